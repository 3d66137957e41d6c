//! Fewer diners than seats, past the reach of brute force.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::client::*;
use crate::literal::Room;
use crate::plain_search::{Gap, PlainSearch};

const HABITS: [(f64, f64); 6] = [(0.5, 0.0), (0.3, 0.0), (0.92, 0.0), (0.5, 0.5), (0.25, 0.9), (0.7, 0.1)];

#[test]
fn empty_circles_agree_with_the_plain_search() {
    for (p, french) in HABITS {
        let mut plain = PlainSearch::new(p, french);
        let endless = if french == 0.0 { 7 } else { 6 };
        let crowded = 16;
        let long = (1..=endless).flat_map(|diners| [20, 27, 40, 61, 1_000_000].map(|n| (n, diners)));
        for (n, diners) in long.chain((1..crowded).map(|diners| (crowded, diners))) {
            let path = format!("/v1/expectation?n={n}&diners={diners}&p={p}&french={french}");
            assert_close(float(&get(&path), "expected"), plain.circle(n, diners), 1e-12, path);
        }
    }
}

#[test]
fn random_states_agree_with_the_plain_search() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(1);
    for (p, french) in HABITS {
        let mut plain = PlainSearch::new(p, french);
        for _ in 0..150 {
            let table = TABLES[dice.random_range(0..5)];
            let n = dice.random_range(14..70);
            let seated = dice.random_range(1..8);
            let to_come = dice.random_range(
                1..=if n < 22 {
                    7
                } else if french == 0.0 {
                    5
                } else {
                    4
                },
            );
            let room = (0..seated).fold(Room::empty(table, n), |room, _| {
                room.with_diner(
                    room.free_seats()[dice.random_range(0..n - seated)],
                    dice.random(),
                    dice.random_bool(french),
                )
            });
            let body = json!({
                "state": room.marks, "table": table, "p": p, "french": french, "diners": seated + to_come, "all_seats": true,
            });
            let advice = post("/v1/advice", body.clone());
            let ends = |table: &str| (matches!(table, "left" | "outer"), matches!(table, "right" | "outer"));
            let gaps = list(&advice, "gaps")
                .iter()
                .map(|gap| (count(gap, "length") as u32, ends(gap["table"].as_str().unwrap())));
            let gaps: Vec<Gap> = gaps.map(|(length, (left, right))| (length, left, right)).collect();
            for (index, gap) in list(&advice, "gaps").iter().enumerate() {
                for place in 1..=gaps[index].0 {
                    let seat = (count(gap, "start") + place as usize - 2) % n + 1;
                    let listed = list(&advice, "seats").iter().find(|it| it["seat"] == seat).unwrap();
                    let wanted = room.napkinless() as f64 + plain.value_of(&gaps, index, place, to_come as u32);
                    assert_close(float(listed, "expected"), wanted, 1e-12, format!("seat {seat} of {body}"));
                }
            }
        }
    }
}

#[test]
fn a_trap_of_seven_is_the_only_best_seat_for_eight_diners() {
    let advice = post("/v1/advice", json!({"state": "R999", "diners": 8, "exact": true}));
    assert_eq!((&advice["best_seats"], &advice["expected_exact"]), (&json!([9]), &json!("109/64")));
}

#[test]
fn trap_and_reset_is_optimal_up_to_seven_diners_and_not_at_eight() {
    let value = |strategy, diners| {
        exact(&get(format!("/v1/expectation?strategy={strategy}&n=1e6&diners={diners}&exact=true")), "expected")
    };
    (1..=7).for_each(|diners| assert_eq!(value("trap-and-reset", diners), value("optimal", diners)));
    assert_eq!((value("trap-and-reset", 8), value("optimal", 8)), (ratio("107/64"), ratio("109/64")));
}

/// Found by the search with its coarse bounds turned off, which takes minutes for ten.
#[test]
fn nine_and_ten_diners_on_the_endless_table() {
    for (diners, expected) in [(9, "249/128"), (10, "565/256")] {
        assert_eq!(get(format!("/v1/expectation?n=1e15&diners={diners}&exact=true"))["expected_exact"], expected);
    }
}

/// The simulation lays only as many seats as can matter; a replay lays them all.
#[test]
fn a_simulation_of_one_dinner_is_the_replay_of_its_seed() {
    for (table, french) in TABLES.into_iter().flat_map(|table| [(table, 0.0), (table, 0.5)]) {
        for (diners, seed) in (1..=6).flat_map(|diners| (0..8).map(move |seed| (diners, seed))) {
            let play =
                post("/v1/play", json!({"roll": diners, "n": 500, "table": table, "french": french, "seed": seed}));
            let once =
                get(format!("/v1/simulation?diners={diners}&n=500&table={table}&french={french}&seed={seed}&trials=1"));
            assert_eq!(
                [float(&once, "mean"), float(&once, "frustrated_mean")],
                [float(&play, "napkinless"), float(&play, "frustrated")]
            );
        }
    }
}

#[test]
fn open_traps_only_add_to_the_count_however_long_the_other_gap_is() {
    let advice = |traps: usize, to_come: usize| {
        let state = format!("R50000L{}", "R1L".repeat(traps));
        post("/v1/advice", json!({"state": state, "diners": 2 + 3 * traps + to_come, "exact": true}))
    };
    for to_come in 1..=6 {
        let plain = advice(0, to_come);
        let trapped = advice(30, to_come);
        assert_eq!(exact(&trapped, "expected"), exact(&plain, "expected") + ratio("30"));
        assert!(list(&trapped, "best_seats").starts_with(list(&plain, "best_seats")));
        assert_eq!(list(&trapped, "best_seats").len(), list(&plain, "best_seats").len() + 30);
    }
}
