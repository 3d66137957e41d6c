//! Graded games, and replays as links.

use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::client::*;

/// Holds each step of a graded replay to the advice for that state and seat.
fn check_against_the_advice(dinner: &str, play: &str, is_exact: bool) {
    let dinner = format!("{dinner}&exact={is_exact}");
    let game = get(format!("/v1/play?{dinner}&{play}&grade=true"));
    let steps = list(&game, "steps");
    let mut marks = vec!["-"; count(&game, "n")];
    let names: &[&str] = if is_exact { &["expected_exact", "shortfall_exact"] } else { &["expected", "shortfall"] };
    for step in steps {
        let state = format!("/v1/advice?{dinner}&diners={}&state={}", steps.len(), marks.concat());
        let (best, chosen) = (get(&state), get(format!("{state}&seat={}", step["seat"])));
        assert_eq!(step["best_seat"], best["seat"], "{state}");
        names.iter().for_each(|name| assert_eq!(step[name], chosen[name], "{state} {name}"));
        if step["diner"] == 1 {
            assert_eq!(game["par"], best["expected"]);
        }
        assert!(best["ties"] == "exact" || game["ties"] == "approximate");
        marks[count(step, "seat") - 1] = step["mark"].as_str().unwrap();
    }
    let sum = float(&game, "par") - float(&game, "shortfall") + float(&game, "luck");
    assert!((sum - float(&game, "napkinless")).abs() < 1e-12, "{game}");
    if is_exact {
        let lost = steps.iter().fold(RBig::ZERO, |sum, step| sum + exact(step, "shortfall"));
        assert_eq!(exact(&game, "shortfall"), lost);
        assert_eq!(exact(&game, "par") - lost + exact(&game, "luck"), RBig::from(count(&game, "napkinless")));
    }
}

#[test]
fn each_step_is_the_advice_for_that_state_and_seat() {
    let habits = ["p=1/2", "p=0.8", "p=0", "p=3/10&french=30/91", "p=0.6&french=0.9", "french=1"];
    for (seed, (table, habits)) in TABLES.into_iter().flat_map(|table| habits.map(|it| (table, it))).enumerate() {
        let dinner = format!("table={table}&{habits}");
        for is_exact in [false, true] {
            check_against_the_advice(&dinner, &format!("strategy=random&roll=23&seed={seed}"), is_exact);
            check_against_the_advice(&dinner, &format!("roll=14&seed={seed}"), is_exact);
            check_against_the_advice(
                &dinner,
                &format!("roll=6&seed={seed}&seating=3,0,0,6,1,0,4,0,0,0,0,2,5,0"),
                is_exact,
            );
            check_against_the_advice(&dinner, &format!("roll=5&n=90&seed={seed}"), is_exact);
        }
    }
}

/// With these digits, the first positions are compared in floats and the later ones in fractions.
#[test]
fn a_grade_changes_its_kind_of_search_where_the_advice_does() {
    check_against_the_advice("p=0.499&french=0.001", "strategy=thrifty&roll=10&n=300", false);
}

#[test]
fn optimal_play_has_no_shortfall_and_no_luck_on_average() {
    let luck = (0..64).map(|queue: usize| {
        let preferences: String = (0..6).map(|diner| ['L', 'R'][queue >> diner & 1]).collect();
        let game = get(format!("/v1/play?preferences={preferences}&grade=true&exact=true"));
        assert_eq!(game["shortfall_exact"], "0");
        exact(&game, "luck")
    });
    assert_eq!(luck.fold(RBig::ZERO, |sum, luck| sum + luck), RBig::ZERO);
}

#[test]
fn the_longest_game_is_graded_and_a_longer_one_refused() {
    let most = count(&get("/v1/strategies")["limits"], "graded_diners");
    let game = get(format!("/v1/play?roll={most}&strategy=random&grade=true"));
    assert_close(float(&game, "shortfall"), (0.1875 - 0.1234) * most as f64, 0.05, "what random seating loses");
    assert_eq!(list(&game, "steps")[most - 1]["expected"], float(&game, "napkinless"));
    for query in [format!("roll={}", most + 1), "roll=2000&exact=true".into(), "roll=13&n=99&strategy=thrifty".into()] {
        let problem = json(&raw_get(&format!("/v1/play?{query}&grade=true")));
        assert_eq!((&problem["code"], &problem["field"]), (&json!("too-large"), &json!("grade")), "{problem}");
    }
}

#[test]
fn a_replay_has_no_grade_unless_it_is_asked_for() {
    let game = get("/v1/play?preferences=R&exact=true");
    assert_eq!((&game["steps"], game.get("par")), (&json!([{"diner": 1, "seat": 1, "mark": "R"}]), None));
}

#[test]
fn a_link_gives_the_bytes_of_its_post_and_may_be_kept() {
    let body = json!({"preferences": "RLL", "seating": [2, 0, 1, 3], "french_diners": [1, 2], "grade": true});
    let posted = raw_post("/v1/play", body.to_string());
    let linked = raw_get("/v1/play?preferences=RLL&seating=2,0,1,3&french_diners=1,2&grade=true");
    assert_eq!((linked.body(), linked.headers()["cache-status"].as_bytes()), (posted.body(), &b"maitre; hit"[..]));
    assert!(linked.headers().contains_key("etag"));
}

#[test]
fn a_date_is_the_seed_of_its_digits() {
    let play = |seed: &str| json(&raw_get(&format!("/v1/play?roll=9&seed={seed}")));
    for (date, digits) in [("2026-12-24", "20261224"), ("2028-02-29", "20280229"), ("2026-1-5", "20260105")] {
        assert_eq!((play(date), &play(date)["seed_text"]), (play(digits), &Value::from(digits)));
    }
    for wrong in
        ["2026-02-29", "2026-24-12", "24-12-2026", "26-12-24", "2026-00-10", "2026-12", "2026-12-24T10:00", "-1-2-3"]
    {
        assert!(
            play(wrong)["field"] == "seed" && play(wrong)["detail"].to_string().ends_with(" 2026-12-24.\""),
            "{wrong}"
        );
    }
    assert_eq!(get("/v1/simulation?n=3&trials=1&seed=2026-12-24")["seed"], 20_261_224);
}
