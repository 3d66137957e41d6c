//! Games that are sent in the order of play, and `n` as a check on a state.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::client::*;

/// The detail of a 400 that blames `field`.
#[track_caller]
fn refusal(path: &str, field: &str) -> String {
    let problem = json(&raw_get(path));
    assert_eq!(json!([problem["status"], problem["field"]]), json!([400, field]), "{path}: {problem}");
    problem["detail"].as_str().unwrap().into()
}

fn with(body: &Value, more: Value) -> Value {
    body.as_object().unwrap().clone().into_iter().chain(more.as_object().unwrap().clone()).collect()
}

#[test]
fn moves_get_the_answer_of_the_same_game_sent_as_a_seating() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for table in TABLES.into_iter().cycle().take(150) {
        let n = rng.random_range(1..=10);
        let mut seats: Vec<usize> = (1..=n).collect();
        seats.shuffle(&mut rng);
        seats.truncate(rng.random_range(1..=n));
        let seating: Vec<usize> =
            (1..=n).map(|seat| seats.iter().position(|it| *it == seat).map_or(0, |index| index + 1)).collect();
        let sides: Vec<&str> = seats.iter().map(|_| if rng.random() { "L" } else { "R" }).collect();
        let french: Vec<usize> = (1..=seats.len()).filter(|_| rng.random_ratio(1, 3)).collect();
        let dinner = json!({"table": table, "n": n, "p": "2/5", "french": "1/3", "grade": true, "exact": true});
        let old_way = json!({"preferences": sides, "seating": seating, "diners": n, "french_diners": french});
        let played = post("/v1/play", with(&dinner, old_way));

        let bare: Vec<String> = seats.iter().zip(&sides).map(|(seat, side)| format!("{seat}{side}")).collect();
        let written = |step: &Value| format!("{}{}", step["seat"], step["mark"].as_str().unwrap());
        let marked: Vec<String> = list(&played, "steps").iter().map(written).collect();
        for moves in [json!(bare), json!(bare.join(", ")), json!(marked.join("_")), json!(marked.join(" "))] {
            assert_eq!(post("/v1/play", with(&dinner, json!({"moves": moves, "french_diners": french}))), played);
        }
        // Without `french_diners`, the marks alone lead to the same steps.
        assert_eq!(post("/v1/play", with(&dinner, json!({"moves": marked})))["steps"], played["steps"]);
    }
}

#[test]
fn both_forms_of_a_game_share_one_cache_entry() {
    get("/v1/play?preferences=RL&seating=1,0,0,2&diners=4");
    assert_eq!(raw_get("/v1/play?moves=1r,4l&n=4").headers()["cache-status"], "maitre; hit");
}

#[test]
fn a_game_is_finished_only_when_all_its_diners_sit() {
    for (diners, count, finished) in [("", 8, false), ("all", 8, false), ("3", 3, false), ("2", 2, true)] {
        let play = get(format!("/v1/play?moves=1R_3L&n=8&diners={diners}"));
        assert_eq!(json!([play["diners"], play["finished"], play.get("moves")]), json!([count, finished, null]));
    }
    refusal("/v1/play?moves=1R_3L&n=8&diners=1", "diners");
}

#[test]
fn an_asterisk_makes_a_diner_french_only_beside_a_napkin() {
    for (query, french) in [
        ("moves=1R_2L*", json!([2])),
        ("moves=1R_2L", json!([])),
        ("moves=1R_3L_2L*", json!([])),
        ("moves=1R_2L*_5R&french_diners=3", json!([2, 3])),
        ("moves=1R_2L&french=1", json!([1, 2])),
        ("moves=1R_2L'&french=1&french_diners=1", json!([1])),
    ] {
        assert_eq!(get(format!("/v1/play?n=8&{query}"))["french_diners"], french, "{query}");
    }
    refusal("/v1/play?n=8&moves=1R_2L*&grade=true", "french");
}

#[test]
fn a_move_that_cannot_be_is_named() {
    for (query, words) in [
        ("1R_3L_1L", "Move 3 is 1L, but move 1 took that seat"),
        ("1R_9L", "Move 2 is 9L, but there is no such seat"),
        ("0R", "Move 1 is 0R, but there is no such seat"),
        ("1R_5L*", "Move 2 is 5L*, but that diner gets the preferred napkin. Write 5L,"),
        ("1R_5L'", "Move 2 is 5L', but that diner gets the preferred napkin"),
        ("1R_3L_2R'", "Move 3 is 2R', but that diner gets no napkin. Write 2R*,"),
        ("1R_2L'&french=1", "Move 2 is 2L', but that diner is French"),
        ("1R_2L'&french_diners=2", "Move 2 is 2L', but that diner is French"),
        ("1R_3L_2X", "\"2X\" as move 3"),
        ("1,3,8", "\"1\" as move 1"),
        ("1R3L", "\"1R3L\" as move 1"),
        ("1R_L", "\"L\" as move 2"),
        ("99999999999R", "\"99999999999R\" as move 1"),
        ("1R,,3L", "a diner who is missing"),
        ("_", "has no move"),
        ("1R&preferences=R", "does not go with `preferences`"),
        ("1R&seating=1", "does not go with `seating`"),
        ("1R&roll=1", "does not go with `roll`"),
    ] {
        let detail = refusal(&format!("/v1/play?n=8&moves={query}"), "moves");
        assert!(detail.contains(words), "{detail}");
    }
    refusal("/v1/play?moves=1R", "n");
    assert!(refusal("/v1/play?moves=1R&n=8&strategy=random", "strategy").contains("`moves`"));
    assert_eq!(json(&raw_get("/v1/play?moves=1R&n=1e15"))["code"], "too-large");
}

#[test]
fn n_checks_a_state_and_changes_no_answer() {
    for question in ["advice?state=R7", "goal?napkinless=2&state=R7"] {
        let answer = get(format!("/v1/{question}"));
        assert_eq!((&get(format!("/v1/{question}&n=8")), &answer["n"]), (&answer, &json!(8)));
        let detail = refusal(&format!("/v1/{question}&n=9"), "state");
        assert!(detail.contains("has 8 seats") && detail.contains("is 9"), "{detail}");
    }
    assert_eq!(post("/v1/goal", json!({"state": ["R", 7], "napkinless": 2})), get("/v1/goal?state=R7&napkinless=2"));
}
