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
        let state = format!("/v1/advice?{dinner}&diners={}&state={}", game["diners"], marks.concat());
        let (best, chosen) = (get(&state), get(format!("{state}&seat={}", step["seat"])));
        assert_eq!(step["best_seat"], best["seat"], "{state}");
        names.iter().for_each(|name| assert_eq!(step[name], chosen[name], "{state} {name}"));
        if step["diner"] == 1 {
            assert_eq!(game["par"], best["expected"]);
        }
        assert!(best["ties"] == "exact" || game["ties"] == "approximate");
        marks[count(step, "seat") - 1] = step["mark"].as_str().unwrap();
    }
    let end = get(format!("/v1/advice?{dinner}&diners={}&state={}", game["diners"], marks.concat()));
    assert_eq!((&game["finished"], &game[names[0]]), (&end["finished"], &end[names[0]]), "{game}");
    assert!(game["finished"] == false || float(&game, "expected") == float(&game, "napkinless"), "{game}");
    let sum = float(&game, "par") - float(&game, "shortfall") + float(&game, "luck");
    assert!((sum - float(&game, "expected")).abs() < 1e-12, "{game}");
    if is_exact {
        let lost = steps.iter().fold(RBig::ZERO, |sum, step| sum + exact(step, "shortfall"));
        assert_eq!(exact(&game, "shortfall"), lost);
        assert_eq!(exact(&game, "par") - lost + exact(&game, "luck"), exact(&game, "expected"));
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
            for unfinished in ["roll=5&diners=23&strategy=random", "roll=2&diners=6&seating=0,2,0,0,1,0,0,0,0"] {
                check_against_the_advice(&dinner, &format!("{unfinished}&seed={seed}"), is_exact);
            }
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
fn three_optimal_moves_of_twelve_are_no_mistake() {
    let sent = "/v1/play?preferences=RLL&seating=1,0,0,0,0,0,0,0,3,0,0,2&grade=true&exact=true";
    let game = get(format!("{sent}&diners=12"));
    assert_eq!(json!([game["finished"], game["shortfall_exact"]]), json!([false, "0"]));
    assert_eq!(game["par_exact"], get("/v1/expectation?n=12&exact=true")["expected_exact"]);
    assert_eq!(get(format!("{sent}&diners=all")), game);
    assert_eq!(json!([get(sent)["diners"], get(sent)["finished"]]), json!([3, true]));
}

#[test]
fn a_wrong_number_of_diners_is_refused_by_name() {
    for (query, status, field) in [
        ("preferences=RLL&diners=2", 400, "diners"),
        ("roll=3&diners=2&n=9", 400, "diners"),
        ("roll=3&diners=10&n=9", 400, "diners"),
        ("preferences=RL&seating=1,0,2&diners=4", 400, "diners"),
        ("preferences=RL&seating=1,3,2&diners=3", 400, "seating"),
        ("roll=3&diners=1e30", 422, "diners"),
        ("roll=3&diners=40&n=99", 422, "diners"),
        ("roll=3&diners=all&n=1e7", 422, "n"),
    ] {
        let problem = json(&raw_get(&format!("/v1/play?{query}")));
        assert_eq!(json!([problem["status"], problem["field"]]), json!([status, field]), "{query}: {problem}");
    }
}

#[test]
fn a_game_that_cannot_happen_is_replayed_but_not_graded() {
    for (query, field, diner) in [
        ("p=0", "p", "Diner 2 "),
        ("p=1", "p", "Diner 1 "),
        ("french_diners=3", "french", "Diner 3 "),
        ("french=1&french_diners=1,2,3", "french", "Diner 4 "),
    ] {
        for seats in ["&seating=1,2,3,4", ""] {
            let game = format!("/v1/play?preferences=RLLR&{query}{seats}");
            assert_eq!(get(&game)["preferences"], "RLLR");
            let problem = json(&raw_get(&format!("{game}&grade=true")));
            assert_eq!(json!([problem["status"], problem["field"]]), json!([400, field]), "{problem}");
            assert!(problem["detail"].as_str().unwrap().starts_with(diner), "{problem}");
        }
    }
}

#[test]
fn where_all_diners_are_french_none_is_frustrated() {
    let game = get("/v1/play?preferences=RLLR&seating=1,2,3,4&french=1&grade=true&exact=true");
    assert_eq!(json!([game["frustrated"], game["napkinless"], game["french_diners"]]), json!([0, 1, [1, 2, 3, 4]]));
    assert_eq!(json!([game["par_exact"], game["luck_exact"]]), json!(["1", "0"]));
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
    let body =
        json!({"preferences": "RLL", "seating": [2, 0, 1, 3], "french_diners": [1, 2], "french": 0.5, "grade": true});
    let posted = raw_post("/v1/play", body.to_string());
    let linked = raw_get("/v1/play?preferences=RLL&seating=2,0,1,3&french_diners=1,2&french=0.5&grade=true");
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
