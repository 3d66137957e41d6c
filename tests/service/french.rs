//! The paper's observations on French diners, and the sizes at which they are served.

use dashu_ratio::RBig;
use serde_json::json;

use crate::client::*;

#[test]
fn traps_narrow_to_one_seat_above_the_threshold() {
    // f = p/(q(1 + p)) is 2/3 at p = 1/2, and 30/91 at p = 3/10.
    for (p, below, above) in [("1/2", "0.66", "0.67"), ("3/10", "0.32", "0.34")] {
        for n in 200..206 {
            let best = |french| get(format!("/v1/best-seat?table=inner&n={n}&p={p}&french={french}"));
            assert!(list(&best(below), "best_seats").contains(&json!(n - 2)), "{}", best(below));
            assert!(list(&best(above), "best_seats").contains(&json!(n - 1)), "{}", best(above));
            assert!(!list(&best(above), "best_seats").contains(&json!(n - 2)), "{}", best(above));
        }
    }
}

#[test]
fn at_the_threshold_the_best_seats_have_a_period_of_three() {
    for n in 12..60 {
        let answer = get(format!("/v1/best-seat?table=inner&n={n}&p=3/10&french=30/91&exact=true"));
        assert_eq!(answer["best_seats"], json!([if n % 3 == 2 { n - 2 } else { n - 1 }]));
    }
    assert_close(float(&get("/v1/limit?p=3/10&french=30/91"), "proportion"), 0.3 / 1.69, 1e-14, "p/(1 + p)²");
}

#[test]
fn a_million_seats_tell_the_threshold_from_its_neighbours() {
    let series = |french: &str| {
        let answer = get(format!("/v1/best-seat/series?table=inner&from=999998&to=1e6&p=3/10&french={french}"));
        assert_eq!(answer["ties"], "exact");
        list(&answer, "points").iter().map(|point| count(point, "n") - count(point, "seat")).collect::<Vec<_>>()
    };
    assert_eq!(series("30/91"), [2, 1, 1]);
    assert_eq!(series("0.3296703296703296703296703296703296703296"), [2, 2, 2]);
    assert_eq!(series("0.3296703296703296703296703296703296703297"), [1, 1, 1]);
}

#[test]
fn a_million_diners_are_seated_and_go_without_as_expected() {
    for (p, french) in [("3/10", "30/91"), ("1/2", "9/10"), ("0.8", "0.1")] {
        let played = post("/v1/play", json!({"roll": 1_000_000, "p": p, "french": french}));
        let count = count(&played, "napkinless");
        let point = get(format!("/v1/distribution/point?n=1e6&p={p}&french={french}&napkinless={count}"));
        assert!(float(&point, "cumulative").min(float(&point, "at_least")) > 1e-3, "{point}");
    }
}

#[test]
fn at_a_half_and_two_thirds_every_inside_seat_ties_and_the_proportion_is_two_ninths() {
    for n in 3..40 {
        assert_eq!(get(format!("/v1/expectation?n={n}&french=2/3&exact=true"))["proportion_exact"], "2/9");
        let answer = get(format!("/v1/best-seat?table=inner&n={n}&french=2/3"));
        assert!((2..n).all(|seat| list(&answer, "best_seats").contains(&json!(seat))), "{answer}");
    }
}

#[test]
fn the_slope_of_the_expectation_is_the_limit_that_the_sweeps_certify() {
    assert_close(float(&get("/v1/limit?french=2/3"), "proportion"), 2.0 / 9.0, 1e-14, "threshold");
    for (p, french) in
        ["0.05", "0.3", "0.5", "0.8"].into_iter().flat_map(|p| ["0.02", "0.3", "2/3", "0.9", "1"].map(|f| (p, f)))
    {
        let at = |n| float(&get(format!("/v1/expectation?n={n}&p={p}&french={french}")), "expected");
        let limit = get(format!("/v1/limit?p={p}&french={french}"));
        assert_close((at(1200) - at(600)) / 600.0, float(&limit, "proportion"), 1e-9, &limit);
        assert_eq!(limit["basis"], "proved");
        let swept = get(format!("/v1/limit?p={p}&french={french}&strategy=thrifty"));
        assert_close(float(&swept, "high"), float(&limit, "proportion"), 1e-9, &swept);
    }
}

#[test]
fn when_all_are_french_each_napkin_is_contested_with_chance_pq() {
    for n in 2..20 {
        let answer = get(format!("/v1/expectation?n={n}&p=3/10&french=1&exact=true"));
        assert_eq!(exact(&answer, "expected"), RBig::from(n) * ratio("21/100"));
    }
}

#[test]
fn the_best_seats_in_a_gap_do_not_depend_on_the_other_gaps() {
    for state in ["R100L", "R100LR2001L"] {
        let advice = post("/v1/advice", json!({"state": state, "p": "3/10", "french": "30/91"}));
        assert_eq!((&advice["seat"], &advice["best_seats"][0]), (&json!(100), &json!(100)), "{state}");
    }
}

#[test]
fn napkin_shunning_has_a_limit_just_where_its_expectation_is_a_straight_line() {
    for (p, french) in ["0", "3/10", "1/2", "1"].into_iter().flat_map(|p| ["0", "30/91", "2/3", "1"].map(|f| (p, f))) {
        let query = format!("strategy=napkin-shunning&p={p}&french={french}");
        let series = get(format!("/v1/expectation/series?{query}&from=20&to=60&exact=true"));
        let rise = |pair: &[serde_json::Value]| exact(&pair[1], "expected") - exact(&pair[0], "expected");
        let rises: Vec<RBig> = list(&series, "points").windows(2).map(rise).collect();
        let limit = get(format!("/v1/limit?{query}"));
        if rises.iter().all(|rise| *rise == rises[0]) {
            assert_close(float(&limit, "proportion"), rises[0].to_f64().value(), 1e-15, &query);
        } else {
            assert!(limit["proportion"].is_null(), "{query}");
        }
    }
}
