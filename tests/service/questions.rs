//! Points, levels and shapes at their edges; sparse distributions and best seats against other routes.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::client::*;
use crate::literal::Room;

fn point(query: impl std::fmt::Display) -> Value {
    get(format!("/v1/distribution/point?{query}"))
}

#[test]
fn a_point_of_a_long_table_agrees_with_the_list_in_both_tails() {
    let chances = ["0.5", "0.4554", "0.93", "1e-3", "2e-4", "1e-6", "3e-9", "1e-12", "1e-40"];
    for (index, (p, n)) in chances.into_iter().flat_map(|p| [4000, 50_000, 1_000_000].map(|n| (p, n))).enumerate() {
        let dinner = format!("table={}&n={n}&p={p}", TABLES[index % 5]);
        let whole = get(format!("/v1/distribution?{dinner}&min_probability=0"));
        let pmf = list(&whole, "pmf");
        let mut at_least = 0.0;
        for (from_top, entry) in pmf.iter().rev().enumerate() {
            at_least += float(entry, "probability");
            if from_top % pmf.len().div_ceil(80) == 0 || from_top + 3 > pmf.len() {
                let got = point(format!("{dinner}&napkinless={}", entry["napkinless"]));
                ["probability", "cumulative"]
                    .iter()
                    .for_each(|it| assert_close(float(&got, it), float(entry, it), 1e-10, &got));
                // The list stops at 1e-300, and so does this sum.
                assert!((float(&got, "at_least") - at_least).abs() <= 1e-10 * at_least + 1e-298, "{at_least} {got}");
            }
        }
    }
}

#[test]
fn counts_far_outside_the_range_are_answered() {
    for n in [8u64, 5000, 1_000_000_000] {
        for count in [(n / 3 + 2).to_string(), (n + 1).to_string(), "1e18".into()] {
            let got = point(format!("n={n}&napkinless={count}"));
            assert_eq!(["probability", "cumulative", "at_least"].map(|it| float(&got, it)), [0.0, 1.0, 0.0], "{got}");
        }
        let got = point(format!("table=inner&n={n}&napkinless=0"));
        assert_eq!(["probability", "cumulative", "at_least"].map(|it| float(&got, it)), [0.0, 0.0, 1.0], "{got}");
    }
    for (p, step) in ["0.5", "0.1", "1e-5", "1e-40"].into_iter().flat_map(|p| (0..=24u64).map(move |step| (p, step))) {
        let got = point(format!("n=999999999&p={p}&napkinless={}", 333_333_333 * step / 24));
        let [own, cumulative, at_least] = ["probability", "cumulative", "at_least"].map(|it| float(&got, it));
        assert!(own <= cumulative.min(at_least) && (cumulative + at_least - own - 1.0).abs() < 1e-10, "{got}");
        assert!(step == 0 || own == 0.0, "{got}");
    }
}

#[test]
fn a_level_of_one_gives_the_largest_possible_count_however_unlikely() {
    for (table, n) in TABLES.into_iter().flat_map(|table| (3997..4003).map(move |n| (table, n))) {
        let short = get(format!("/v1/distribution?table={table}&n={}&p=0.3&exact=true", n - 3990));
        let largest = exact_pmf(&short).into_keys().last().unwrap() + 1330;
        assert_eq!(count(&point(format!("table={table}&n={n}&p=0.3&level=1")), "napkinless"), largest);
    }
}

#[test]
fn a_level_beside_a_cumulative_is_compared_in_fractions_where_they_are_in_reach() {
    let dinner = "n=300&p=0.4554";
    let cumulative = exact(&point(format!("{dinner}&napkinless=60&exact=true")), "cumulative");
    let hair = ratio(&format!("1/1{}", "0".repeat(900)));
    for (level, wanted) in [(&cumulative - &hair, 60), (&cumulative + &hair, 61), (cumulative, 60)] {
        let got = point(format!("{dinner}&level={level}"));
        assert_eq!((count(&got, "napkinless"), &got["ties"]), (wanted, &json!("exact")));
        assert!(got.get("cumulative_exact").is_none());
    }
    assert_eq!(point("n=8&level=17/32")["napkinless"], 1);
    assert_eq!(point("n=8&level=1e-400")["napkinless"], 0);

    let listed = point("n=1e6&napkinless=187400");
    let got = point(format!("n=1e6&level={}", listed["cumulative"]));
    assert_eq!((&got["napkinless"], &got["ties"]), (&json!(187_400), &json!("approximate")));
}

#[test]
fn faults_are_named() {
    for (path, code, field, words) in [
        ("distribution/point?n=8&level=0", "invalid", "level", "above 0"),
        ("distribution/point?n=8&level=1.5", "invalid", "level", "above 1"),
        ("distribution/point?n=8&level=0.5&napkinless=1", "invalid", "level", "Leave one"),
        ("distribution/point?n=8", "invalid", "napkinless", "`level`"),
        ("distribution/point?n=8&napkinless=-1", "invalid", "napkinless", "negative"),
        ("distribution/point?n=1e6&level=1e-301", "too-large", "level", "1e-300"),
        ("distribution/point?n=1000000001&napkinless=1", "too-large", "n", "1,000,000,000"),
        ("distribution?n=22&diners=12", "too-large", "diners", "11 diners"),
        ("distribution?n=18&diners=9&french=0.5", "too-large", "diners", "8 diners"),
        ("distribution?n=1e15&diners=20001&strategy=trap-and-reset", "too-large", "diners", "20,000"),
        ("distribution?n=9&diners=4&strategy=random", "unsupported", "diners", "/v1/simulation"),
        ("formula?n=201&napkinless=3", "too-large", "n", "200"),
        ("best-seat/series?to=100001", "too-large", "to", "100,000"),
        ("best-seat/series?from=1000001&to=1000001", "too-large", "from", "1,000,000"),
        ("best-seat/series?from=1e6&to=1000001&french=0.5", "too-large", "to", "1,000,000"),
    ] {
        let problem = json(&raw_get(&format!("/v1/{path}")));
        assert_eq!([&problem["code"], &problem["field"]], [code, field], "{problem}");
        assert!(problem["detail"].as_str().unwrap().contains(words), "{problem}");
    }
}

/// Past a few hundred seats each cumulant is a straight line in n, so two exact distributions give it for any n.
#[test]
fn the_shape_of_a_billion_seats_continues_that_of_exact_distributions() {
    for p in ["0.5", "0.4554", "0.99", "1e-9"] {
        let cumulants = |n: u64| {
            let answer = get(format!("/v1/distribution?n={n}&p={p}&exact=true&min_probability=1"));
            let variance = float(&answer, "variance");
            [
                variance,
                float(&answer, "skewness") * variance.powf(1.5),
                float(&answer, "excess_kurtosis") * variance.powi(2),
            ]
        };
        let [short, long] = [200, 400].map(cumulants);
        let [second, third, fourth] = [0, 1, 2].map(|it| long[it] + (long[it] - short[it]) * (1e9 - 400.0) / 200.0);
        for least in ["1e-15", "1"] {
            let answer = get(format!("/v1/distribution?n=1e9&p={p}&min_probability={least}"));
            let misses = [
                float(&answer, "skewness") - third / second.powf(1.5),
                float(&answer, "excess_kurtosis") - fourth / second.powi(2),
            ];
            assert!(misses.iter().all(|miss| miss.abs() < 1e-10), "{p} {misses:?}");
        }
    }
}

/// The distribution of the final count, by asking for advice after every outcome.
fn followed(mut body: Value) -> BTreeMap<usize, RBig> {
    let advice = post("/v1/advice", body.clone());
    if advice["finished"] == true {
        return [(count(&advice, "napkinless"), RBig::ONE)].into();
    }
    body["seat"] = Value::Null;
    let mut pmf = BTreeMap::<usize, RBig>::new();
    for outcome in list(&advice, "outcomes") {
        body["state"] = outcome["state"].clone();
        for (count, chance) in followed(body.clone()) {
            *pmf.entry(count).or_default() += chance * exact(outcome, "probability");
        }
    }
    pmf
}

#[test]
fn the_distribution_of_a_sparse_state_is_that_of_following_the_advice() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(2);
    for round in 0..240 {
        let (p, french) = [("1/2", 0.0), ("3/10", 0.0), ("4/5", 0.5), ("1/2", 0.25)][round % 4];
        let table = if round % 3 == 0 { TABLES[dice.random_range(1..5)] } else { "circle" };
        let n = [14, 25, 60, 300][dice.random_range(0..4)];
        let seated = dice.random_range(0..if n == 60 { 30 } else { 5 });
        let to_come = dice.random_range(0..=if french == 0.0 && n < 60 { 7 } else { 4 }).max(usize::from(seated == 0));
        let room = (0..seated).fold(Room::empty(table, n), |room, taken| {
            room.with_diner(room.free_seats()[dice.random_range(0..n - taken)], dice.random(), dice.random_bool(french))
        });
        let seat = (round % 5 == 0 && to_come > 0).then(|| room.free_seats()[dice.random_range(0..n - seated)] + 1);
        let mut body = json!({"state": room.marks, "table": table, "p": p, "french": french, "seat": seat,
            "diners": seated + to_come, "exact": true});
        let wanted = followed(body.clone());
        body["distribution"] = true.into();
        assert_eq!(exact_pmf(&post("/v1/advice", body.clone())["distribution"]), wanted, "{body}");
    }
}

#[test]
fn a_sparse_distribution_is_the_same_at_every_long_table() {
    let pmf = |n: &str| exact_pmf(&get(format!("/v1/distribution?n={n}&diners=8&exact=true")));
    assert_eq!(pmf("1e15"), followed(json!({"state": "1000", "diners": 8, "exact": true})));
    assert_eq!(pmf("1e15"), pmf("1e6"));
}

#[test]
fn a_series_of_best_seats_is_the_best_seat_of_each_table() {
    for (table, (p, french)) in TABLES.into_iter().flat_map(|table| {
        [("1/2", "0"), ("0.8", "0"), ("0", "0"), ("3/10", "30/91"), ("0.6", "0.9"), ("0.3", "1")].map(|it| (table, it))
    }) {
        for (sizes, exact) in [("to=16", true), ("from=90&to=300&step=100", false)] {
            let query = format!("table={table}&p={p}&french={french}&exact={exact}");
            for point in list(&get(format!("/v1/best-seat/series?{query}&{sizes}")), "points") {
                let single = get(format!("/v1/best-seat?{query}&n={}", point["n"]));
                assert!(crate::cases::matches(point, &single, 0.0), "{point} {single}");
            }
        }
    }
    assert_eq!(list(&get("/v1/best-seat/series?table=inner&to=100000"), "points")[99_999]["seat"], 99_998);
}
