//! `bounds=true`: nearly optimal play at a sparse table that is too large for the search.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::client::*;

/// `request` with some `more` fields.
fn with(request: &Value, more: Value) -> Value {
    let fields = request.as_object().unwrap().iter().chain(more.as_object().unwrap());
    fields.map(|(name, value)| (name.clone(), value.clone())).collect()
}

fn advice(request: &Value, more: Value) -> Value {
    post("/v1/advice", with(request, more))
}

fn is_past_the_search(answer: &Value) -> bool {
    answer.get("price").is_some()
}

fn assert_bounds(dinner: &str, field: &str, wanted: impl std::ops::RangeBounds<f64>) {
    let answer = get(format!("/v1/expectation?{dinner}&bounds=true"));
    assert!(wanted.contains(&float(&answer, field)) && float(&answer, "low") < float(&answer, "high"), "{answer}");
    assert_eq!(answer["expected"], answer["low"]);
    assert_close(float(&answer, "proportion"), float(&answer, "low") / float(&answer, "diners"), 1e-15, dinner);
}

/// The figures come from other programs for the same two recurrences.
#[test]
fn the_bounds_at_some_circles_are_those_of_an_independent_program() {
    for (dinner, field, value) in [
        ("n=30&diners=20", "low", 4.418835),
        ("n=40&diners=13", "low", 2.952637),
        ("n=60&diners=15", "low", 3.449463),
        ("n=200&diners=60", "low", 14.656943),
        ("n=1e6&diners=13", "low", 2.952148),
        ("n=1e6&diners=100", "low", 24.694861),
        ("n=1e6&diners=40&p=2/5&french=1/2", "low", 9.592293),
        ("n=30&diners=20", "high", 4.580348),
        ("n=40&diners=13", "high", 3.228824),
        ("n=40&diners=39&p=0.3", "high", 6.727852),
        ("n=60&diners=30", "high", 7.257246),
        ("n=200&diners=140", "high", 31.666667),
        ("n=200&diners=100&p=0.3&french=0.5", "high", 21.046228),
        ("n=900&diners=630", "high", 142.5),
    ] {
        assert_bounds(dinner, field, value - 5e-7..value + 5e-7);
    }
}

/// The figures come from the same programs, with J = 11 for the first and J = 7 for the others.
#[test]
fn a_wider_reach_gives_no_less() {
    for (dinner, low) in [
        ("n=1000&diners=300", 74.404042),
        ("n=40&diners=39&p=0.3", 6.636720),
        ("n=60&diners=30", 7.036013),
        ("n=200&diners=140", 31.504619),
        ("n=200&diners=100&p=0.3&french=0.5", 20.941891),
        ("n=900&diners=630", 142.337998),
    ] {
        assert_bounds(dinner, "low", low - 5e-7..);
    }
}

#[test]
fn low_is_never_below_the_expectation_of_trap_and_reset() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(3);
    let mut dinners = vec![(100, "1/2".to_owned()), (13, "1/2".into()), (30, "1e-9".into()), (20, "1".into())];
    dinners.extend((0..30).map(|_| (dice.random_range(13..=60_usize), format!("{}/100", dice.random_range(1..100)))));
    for (diners, p) in dinners {
        let n = 4 * diners * diners.div_ceil(3) + dice.random_range(0..1000);
        let dinner = format!("/v1/expectation?n={n}&diners={diners}&p={p}");
        let (bounded, simple) =
            (get(format!("{dinner}&bounds=true")), get(format!("{dinner}&strategy=trap-and-reset")));
        assert!(float(&bounded, "low") >= float(&simple, "expected") * (1.0 - 1e-13), "{bounded} {simple}");
    }
}

#[test]
fn every_route_gives_the_same_bounds_and_seat_for_an_empty_table() {
    for table in TABLES {
        let dinner = format!("table={table}&diners=22&p=0.6&french=0.25&bounds=true");
        let expectation = get(format!("/v1/expectation?n=36&{dinner}"));
        let best = get(format!("/v1/best-seat?n=36&{dinner}&all_seats=true"));
        let advice = get(format!("/v1/advice?state=36&{dinner}&all_seats=true"));
        let game = get(format!("/v1/play?n=36&roll=1&grade=true&{dinner}"));
        for field in ["low", "high", "price", "bounds"] {
            assert!([&best, &advice, &game].iter().all(|it| it[field] == expectation[field]), "{table} {field}");
        }
        assert!([&best["expected"], &advice["expected"], &game["par"]].iter().all(|it| **it == expectation["low"]));
        assert!([&best, &advice, &game].iter().all(|it| it["ties"] == "approximate"));
        assert_eq!((&best["best_seats"], &advice["best_seats"]), (&json!([best["seat"]]), &json!([best["seat"]])));
        assert_eq!((&advice["seat"], &game["steps"][0]["seat"]), (&best["seat"], &best["seat"]));
        assert_eq!((&advice["rule"], &advice["shortfall"]), (&json!("shortest-first"), &json!(0.0)));
        assert_eq!(advice["seats"], best["seats"]);
    }
}

#[test]
fn where_the_optimum_is_known_it_is_both_bounds_and_nothing_else_changes() {
    for (path, optimum) in [
        ("expectation?n=1e9", "expected"),
        ("expectation?n=40&diners=6&exact=true", "expected"),
        ("best-seat?n=14&diners=9&french=0.5&all_seats=true", "expected"),
        ("advice?state=R9&exact=true&distribution=true", "expected"),
        ("advice?state=R30&diners=6&seat=2&distribution=true", "expected"),
        ("advice?state=RX2&table=inner&diners=2&french=1", "expected"),
        ("play?n=15&roll=8&grade=true&exact=true&explain=true", "par"),
    ] {
        let (plain, mut bounded) = (get(format!("/v1/{path}")), get(format!("/v1/{path}&bounds=true")));
        let fields = bounded.as_object_mut().unwrap();
        assert_eq!(fields.remove("bounds"), Some(json!(true)));
        for (bound, kind) in [("low", ""), ("high", ""), ("low", "_exact"), ("high", "_exact")] {
            assert_eq!(
                fields.remove(&format!("{bound}{kind}")).as_ref(),
                plain.get(format!("{optimum}{kind}")),
                "{path}"
            );
        }
        assert_eq!(bounded, plain);
    }
}

fn mean_of_outcomes(advice: &Value) -> f64 {
    list(advice, "outcomes").iter().map(|outcome| float(outcome, "probability") * float(outcome, "expected")).sum()
}

/// Plays one game with random reaches, and with `stray` as the chance of a random seat. Gives how often an outcome of
/// a state past the search was within it.
fn check_each_step(dice: &mut Xoshiro256PlusPlus, dinner: &Value, n: usize, stray: f64) -> usize {
    let (mut state, mut switches) = (json!(n.to_string()), 0);
    loop {
        let here = with(dinner, json!({"state": state}));
        let advised = advice(&here, json!({}));
        // From here on the search goes on, and other tests check it.
        if !is_past_the_search(&advised) {
            return switches;
        }
        let (low, high) = (float(&advised, "low"), float(&advised, "high"));
        let gap = &list(&advised, "gaps")[dice.random_range(0..list(&advised, "gaps").len())];
        let any_seat = (count(gap, "start") + dice.random_range(0..count(gap, "length")) - 1) % n + 1;
        let is_advised = !dice.random_bool(stray);
        let seat = if is_advised { count(&advised, "seat") } else { any_seat };
        let chosen = advice(&here, json!({"seat": seat}));
        for outcome in list(&chosen, "outcomes") {
            let (value, next) = (float(outcome, "expected"), advice(dinner, json!({"state": outcome["state"]})));
            // Where the search takes over, the outcome still has the value F, which the optimum may beat.
            let is_searched = !is_past_the_search(&next);
            assert!(value == float(&next, "low") || (is_searched && value < float(&next, "low") + 1e-12), "{next}");
            switches += usize::from(is_searched);
        }
        let (best, mean) = (mean_of_outcomes(&advised), mean_of_outcomes(&chosen));
        assert!(best >= low * (1.0 - 1e-13) && best <= high && mean <= high, "{advised}");
        assert!(!is_advised || (chosen["shortfall"] == 0.0 && chosen["outcomes"] == advised["outcomes"]), "{chosen}");
        assert_close(float(&chosen, "expected"), mean, 1e-13, &chosen);
        assert!((float(&chosen, "shortfall") - (best - mean)).abs() < 1e-12, "{chosen}");
        assert_eq!((&chosen["low"], &chosen["high"]), (&chosen["expected"], &advised["high"]));
        let outcomes = list(&chosen, "outcomes");
        state = outcomes[dice.random_range(0..outcomes.len())]["state"].clone();
    }
}

#[test]
fn a_step_of_the_advice_never_lowers_the_mean_of_low_even_where_the_search_takes_over() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut switches = 0;
    for (index, (p, french)) in [(0.5, 0.0), (0.3, 0.0), (0.8, 0.5), (0.5, 1.0), (0.0, 0.5)].into_iter().enumerate() {
        for (offset, (n, diners, stray)) in
            [(48, 18, 0.0), (50, 24, 0.4), (50, 38, 0.8), (1500, 24, 0.1)].into_iter().enumerate()
        {
            let table = TABLES[(index + offset) % 5];
            let dinner = json!({"table": table, "diners": diners, "p": p, "french": french, "bounds": true});
            switches += check_each_step(&mut dice, &dinner, n, stray);
        }
    }
    assert!(switches >= 15, "{switches}");
}

#[test]
fn all_seats_values_each_seat_as_choosing_it_does_and_one_may_beat_the_advice() {
    let request = json!({"state": "R4R9L12L5R6", "diners": 22, "bounds": true});
    let all = advice(&request, json!({"all_seats": true}));
    assert_eq!(list(&all, "seats").len(), 36);
    let shortfalls = list(&all, "seats").iter().map(|valued| {
        let chosen = advice(&request, json!({"seat": valued["seat"]}));
        assert_eq!((&chosen["expected"], &chosen["best_seats"]), (&valued["expected"], &all["best_seats"]));
        float(&chosen, "shortfall")
    });
    assert!(shortfalls.fold(0.0, f64::min) < -1e-3);
}

/// Some outcomes of this state are within the search. Were they searched, they would flatter the seats that lead there.
#[test]
fn all_seats_are_measured_alike_next_to_the_search() {
    let request = json!({"table": "inner", "state": "3LR3R3R3R4LR4LR4", "diners": 28, "bounds": true});
    let all = advice(&request, json!({"all_seats": true}));
    let shortfall = |seat: &Value| float(&advice(&request, json!({"seat": seat})), "shortfall");
    assert!(is_past_the_search(&all) && shortfall(&all["seat"]) == 0.0 && shortfall(&json!(7)) > 0.0);
    for valued in list(&all, "seats") {
        assert_eq!(shortfall(&valued["seat"]), mean_of_outcomes(&all) - float(valued, "expected"));
    }
}

#[test]
fn a_replay_follows_the_advice_and_a_grade_uses_its_values() {
    for (table, french, strategy) in [("circle", 0.0, "optimal"), ("inner", 0.5, "optimal"), ("circle", 0.0, "thrifty")]
    {
        let dinner = json!({"table": table, "diners": 24, "p": 0.4, "french": french, "bounds": true});
        let options = json!({"n": 60, "roll": 24, "strategy": strategy, "grade": true, "explain": true});
        let game = post("/v1/play", with(&dinner, options));
        let mut marks = vec!["-"; 60];
        let mut lost = 0.0;
        for (step, words) in list(&game, "steps").iter().zip(list(&game, "explanations")) {
            let advised = advice(&dinner, json!({"state": marks}));
            let chosen = advice(&dinner, json!({"state": marks, "seat": step["seat"]}));
            assert_eq!(step["best_seat"], advised["seat"]);
            assert_close(float(step, "expected"), float(&chosen, "expected"), 1e-13, step);
            assert!((float(step, "shortfall") - float(&chosen, "shortfall")).abs() < 1e-12, "{step}");
            if strategy == "optimal" {
                assert_eq!(step["seat"], advised["seat"]);
                assert_eq!(step["shortfall"], 0.0);
                let is_unsure = is_past_the_search(&advised) && advised["gaps"][0]["table"] != "circle";
                assert_eq!(words.as_str().unwrap().contains("nearly optimal"), is_unsure);
            }
            marks[count(step, "seat") - 1] = step["mark"].as_str().unwrap();
            lost += float(step, "shortfall");
        }
        let sum = float(&game, "par") - float(&game, "shortfall") + float(&game, "luck");
        assert!((sum - float(&game, "napkinless")).abs() < 1e-12 && (lost - float(&game, "shortfall")).abs() < 1e-12);
    }
}

/// The status and the field of a refusal, and whether it suggests `bounds`.
fn refusal(path: &str) -> (usize, String, bool) {
    let problem = json(&raw_get(&format!("/v1/{path}")));
    let detail = problem["detail"].as_str().unwrap_or_else(|| panic!("{path} is accepted"));
    (count(&problem, "status"), problem["field"].as_str().unwrap().into(), detail.contains("bounds=true"))
}

#[test]
fn a_refusal_names_bounds_just_where_they_would_be_accepted() {
    for (path, field, are_accepted) in [
        ("expectation?n=30&diners=20", "diners", true),
        ("expectation?n=1e15&diners=100", "diners", true),
        ("best-seat?n=60&diners=20&all_seats=true", "diners", true),
        ("advice?state=R29&diners=20&seat=9", "diners", true),
        ("play?n=60&roll=2&diners=20", "diners", true),
        ("play?n=60&roll=2&diners=20&strategy=thrifty&grade=true", "grade", true),
        ("expectation?n=2000&diners=500", "diners", false),
        ("expectation?n=30&diners=20&exact=true", "diners", false),
        ("expectation?n=30&diners=20&strategy=thrifty", "strategy", false),
        ("best-seat?n=200&diners=20&all_seats=true", "diners", false),
        ("advice?state=R29&diners=20&distribution=true", "diners", false),
        ("play?n=200&roll=20", "roll", false),
        ("distribution?n=30&diners=20", "diners", false),
        ("simulation?n=30&diners=20", "diners", false),
    ] {
        assert_eq!(refusal(path), (422, field.into(), are_accepted), "{path}");
        assert_eq!(raw_get(&format!("/v1/{path}&bounds=true")).status() == 200, are_accepted, "{path}");
    }
}

#[test]
fn past_the_search_there_are_no_fractions_and_no_distribution() {
    for (path, status, field) in [
        ("expectation?n=30&diners=20&exact=true", 422, "exact"),
        ("expectation?n=1000&diners=900&exact=true", 422, "exact"),
        ("expectation?n=40&diners=12&p=0.123&exact=true", 422, "exact"),
        ("best-seat?n=30&diners=20&exact=true", 422, "exact"),
        ("advice?state=R29&diners=20&exact=true", 422, "exact"),
        ("advice?state=R29&diners=20&distribution=true", 422, "distribution"),
        ("expectation?n=30&strategy=random", 400, "bounds"),
    ] {
        assert_eq!(refusal(&format!("{path}&bounds=true")), (status, field.into(), false), "{path}");
    }
}

#[test]
fn the_published_limits_of_bounds_are_accepted_and_one_more_is_refused() {
    let limits = &get("/v1/strategies")["limits"];
    let [seats, diners, valued] = ["bounds_seats", "bounds_diners", "bounds_valued_seats"].map(|it| count(limits, it));
    assert!(seats >= 1000 && diners >= 100 && valued >= 60);
    type PathOfSize = fn(usize) -> String;
    let paths: [(PathOfSize, usize, &str); 6] = [
        (|empty| format!("advice?state=R{empty}&diners=200&seat=500"), seats, "diners"),
        (|diners| format!("expectation?n=1e15&diners={diners}&table=inner&french=0.5"), diners, "diners"),
        (|diners| format!("advice?state=R2000R3R3&diners={}", diners + 1), diners, "diners"),
        (|n| format!("best-seat?n={n}&diners=30&all_seats=true"), valued, "all_seats"),
        (|n| format!("play?n={n}&roll=3&diners=30"), valued, "n"),
        (|n| format!("play?n={n}&roll=3&diners=30&strategy=random&grade=true"), valued, "grade"),
    ];
    for (path, limit, field) in paths {
        assert_eq!(refusal(&path(limit)).0, 422);
        assert_eq!(get(format!("/v1/{}&bounds=true", path(limit)))["bounds"], true);
        assert_eq!(refusal(&format!("{}&bounds=true", path(limit + 1))), (422, field.into(), false), "{}", path(limit));
    }
}

#[test]
fn a_game_with_the_most_diners_at_a_long_table_can_be_played_to_its_end() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(2);
    let dinner = json!({"diners": get("/v1/strategies")["limits"]["bounds_diners"], "bounds": true});
    let mut answer = advice(&dinner, json!({"state": "5000"}));
    while answer["finished"] == false {
        let outcomes = list(&answer, "outcomes");
        answer = advice(&dinner, json!({"state": outcomes[dice.random_range(0..outcomes.len())]["state"]}));
    }
    assert_eq!((&answer["seated"], float(&answer, "low")), (&dinner["diners"], float(&answer, "napkinless")));
}
