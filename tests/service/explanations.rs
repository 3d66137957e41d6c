//! An explanation fits the outcomes beside it.

use serde_json::{Value, json};

use crate::client::*;
use crate::literal::Room;

fn assert_explained(advice: &Value) {
    let says = |words| advice["explanation"].as_str().unwrap().contains(words);
    if advice["finished"] == true {
        return assert!(says("Everyone is seated") && list(advice, "outcomes").is_empty());
    }
    let seat = count(advice, "seat");
    let n = count(advice, "n");
    let place = |gap: &Value| (seat + n - count(gap, "start")) % n + 1;
    let gap = list(advice, "gaps").iter().find(|gap| place(gap) <= count(gap, "length")).unwrap();
    let before = place(gap) - 1;
    let after = count(gap, "length") - place(gap);
    let left_leftover = before == 0 && (gap["table"] == "left" || gap["table"] == "outer");
    let right_leftover = after == 0 && (gap["table"] == "right" || gap["table"] == "outer");
    let wastes_a_napkin = list(advice, "outcomes").iter().any(|outcome| {
        let took = |marks: [&str; 2]| marks.contains(&outcome["mark"].as_str().unwrap());
        (left_leftover && !took(["L", "R'"])) || (right_leftover && !took(["R", "L'"]))
    });
    let is_true = match advice["rule"].as_str().unwrap() {
        "first-diner" => gap["table"] == "circle" && list(advice, "best_seats").len() == n,
        "shun-napkin" => {
            (left_leftover || right_leftover)
                && says(if wastes_a_napkin { "nobody can ever use" } else { "sure to take" })
        }
        "set-trap" => list(advice, "gaps").iter().all(|gap| gap["table"] == "inner") && (before == 2 || after == 2),
        "fill-gap" => gap["table"] == "inner" && count(gap, "length") < 3,
        rule => rule == "search" && list(advice, "best_seats").contains(&json!(seat)),
    };
    assert!(is_true, "{advice}");
}

#[test]
fn every_explanation_fits_the_outcomes_beside_it() {
    for table in TABLES {
        for (p, french) in ["0", "0.3", "1"].into_iter().flat_map(|p| [(p, "0"), (p, "0.9")]) {
            for n in 1..=6 {
                // Every state of up to one diner, and all that the advice makes of it.
                let empty = Room::empty(table, n);
                let firsts = (0..n).flat_map(|seat| [true, false].map(|left| empty.with_diner(seat, left, false)));
                let mut states: Vec<Value> = firsts.chain([empty.clone()]).map(|room| json!(room.marks)).collect();
                while let Some(state) = states.pop() {
                    let advice = post("/v1/advice", json!({"state": state, "table": table, "p": p, "french": french}));
                    assert_explained(&advice);
                    states.extend(list(&advice, "outcomes").iter().map(|outcome| outcome["state"].clone()));
                }
            }
        }
    }
}

#[test]
fn only_a_strategy_is_said_to_have_fixed_its_order_beforehand() {
    let says_so = |body: Value| post("/v1/play", body)["explanations"][1].as_str().unwrap().contains("before anyone");
    assert!(says_so(json!({"preferences": "RLL", "strategy": "non-adaptive", "explain": true})));
    assert!(!says_so(json!({"preferences": "RLL", "seating": [1, 3, 2], "explain": true})));
}
