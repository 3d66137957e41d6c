//! Optimal play against brute force, and against the paper's recurrences.

use std::collections::BTreeSet;

use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::client::*;
use crate::literal::{Brute, Room};

const HABITS: [(&str, &str); 8] =
    [("1/2", "0"), ("2/7", "0"), ("9/10", "0"), ("0", "0"), ("1/2", "2/3"), ("3/5", "1/4"), ("1/5", "1"), ("1", "1/2")];

/// Checks what best-seat and advice share.
fn check_seats(answer: &Value, brute: &mut Brute, room: &Room, to_come: usize) {
    let best = brute.value(room, to_come);
    let values: Vec<_> =
        room.free_seats().into_iter().map(|seat| (seat + 1, brute.value_of(room, seat, to_come))).collect();
    let best_seats: Vec<usize> = values.iter().filter(|(_, value)| *value == best).map(|(seat, _)| *seat).collect();
    let listed: Vec<_> = list(answer, "seats").iter().map(|it| (count(it, "seat"), exact(it, "expected"))).collect();
    assert_eq!(
        (exact(answer, "expected"), listed, &answer["best_seats"]),
        (best, values, &json!(best_seats)),
        "{answer}"
    );
    assert!(best_seats.contains(&count(answer, "seat")), "{answer}");
}

#[test]
fn every_small_empty_table_agrees_with_brute_force() {
    for ((p, french), table) in HABITS.into_iter().flat_map(|habits| TABLES.map(|table| (habits, table))) {
        let mut brute = Brute::new(p, french);
        for (n, diners) in (1..=7).flat_map(|n| (1..=n).map(move |diners| (n, diners))) {
            let room = Room::empty(table, n);
            let query = format!("table={table}&n={n}&diners={diners}&p={p}&french={french}");
            let best = get(format!("/v1/best-seat?{query}&exact=true&all_seats=true"));
            check_seats(&best, &mut brute, &room, diners);
            assert_eq!(get(format!("/v1/expectation?{query}&exact=true"))["expected_exact"], best["expected_exact"]);
            let in_floats = get(format!("/v1/best-seat?{query}"));
            assert_close(float(&in_floats, "expected"), float(&best, "expected"), 1e-13, &query);
            assert_eq!((&in_floats["seat"], &in_floats["best_seats"]), (&best["seat"], &best["best_seats"]), "{query}");
        }
    }
}

#[test]
fn advice_on_every_small_state_agrees_with_brute_force() {
    for ((p, french), table) in HABITS.into_iter().flat_map(|habits| TABLES.map(|table| (habits, table))) {
        let mut brute = Brute::new(p, french);
        let largest = if french == "0" { 5 } else { 4 };
        for room in (1..=largest).flat_map(|n| brute.reachable(Room::empty(table, n))).collect::<Vec<_>>() {
            let n = room.marks.len();
            let free = room.free_seats().len();
            for to_come in 1..=free {
                let advice = post(
                    "/v1/advice",
                    json!({
                        "state": room.marks, "table": table, "p": p, "french": french, "diners": n - free + to_come,
                        "exact": true, "all_seats": true,
                    }),
                );
                check_seats(&advice, &mut brute, &room, to_come);
                let outcomes = brute.outcomes(&room, count(&advice, "seat") - 1).into_iter();
                let wanted = outcomes.map(|(next, chance)| {
                    (json!(next.marks.concat()).to_string(), chance, brute.value(&next, to_come - 1))
                });
                let got = list(&advice, "outcomes")
                    .iter()
                    .map(|it| (it["state"].to_string(), exact(it, "probability"), exact(it, "expected")));
                assert_eq!(got.collect::<BTreeSet<_>>(), wanted.collect(), "{advice}");
            }
        }
    }
}

#[test]
fn distributions_are_those_of_following_the_advice() {
    for ((p, french), table) in HABITS.into_iter().flat_map(|habits| TABLES.map(|table| (habits, table))) {
        let brute = Brute::new(p, french);
        let advice = |room: &Room, seat: Option<usize>| {
            post(
                "/v1/advice",
                json!({
                    "state": room.marks, "table": table, "p": p, "french": french, "exact": true, "distribution": true, "seat": seat,
                }),
            )
        };
        let follow = |room: &Room| vec![count(&advice(room, None), "seat") - 1];
        for n in 1..=7 {
            let answer = get(format!("/v1/distribution?table={table}&n={n}&p={p}&french={french}&exact=true"));
            assert_eq!(exact_pmf(&answer), brute.distribution(&Room::empty(table, n), n, &follow), "{answer}");
        }
        for room in brute.reachable(Room::empty(table, 4)) {
            let free = room.free_seats();
            for seat in free.iter().map(|seat| Some(seat + 1)).chain([None]) {
                let choose =
                    |now: &Room| seat.filter(|_| *now == room).map_or_else(|| follow(now), |seat| vec![seat - 1]);
                let answer = advice(&room, seat);
                assert_eq!(
                    exact_pmf(&answer["distribution"]),
                    brute.distribution(&room, free.len(), &choose),
                    "{answer}"
                );
            }
        }
    }
}

#[test]
fn a_state_is_accepted_just_when_it_can_arise() {
    const MARKS: [&str; 8] = ["-", "L", "R", "L'", "R'", "L*", "R*", "X"];
    for (french, table, n) in
        ["0", "1/2"].into_iter().flat_map(|f| TABLES.into_iter().flat_map(move |t| (1..=4).map(move |n| (f, t, n))))
    {
        let rooms = Brute::new("1/2", french).reachable(Room::empty(table, n));
        for index in 0..8usize.pow(n as u32) {
            let marks: Vec<&str> = (0..n).map(|seat| MARKS[index >> (3 * seat) & 7]).collect();
            let fits = |(ours, theirs): (&&str, &&str)| ours == theirs || (*ours == "X" && theirs.ends_with('*'));
            let can_arise = rooms.iter().any(|room| marks.iter().zip(&room.marks).all(fits));
            let response =
                raw_post("/v1/advice", json!({"state": marks, "table": table, "french": french}).to_string());
            assert_eq!(response.status(), if can_arise { 200 } else { 400 }, "{marks:?} {table} french={french}");
            assert!(can_arise || json(&response)["field"] == "state");
        }
    }
}

/// The paper's recurrences: the value of each seat in rows of up to `longest`, by [left napkin][right napkin][length].
fn seat_values(p: &RBig, longest: usize) -> [[Vec<Vec<RBig>>; 2]; 2] {
    let mut seats: [[Vec<Vec<RBig>>; 2]; 2] = [0, 1].map(|_| [0, 1].map(|_| vec![vec![]]));
    let mut best = [0, 1].map(|_| [0, 1].map(|_| vec![RBig::ZERO]));
    for (n, (left, right)) in (1..=longest).flat_map(|n| [(0, 0), (0, 1), (1, 0), (1, 1)].map(|ends| (n, ends))) {
        let value = |seat: usize| {
            let takes_left = &best[left][0][seat - 1] + &best[1][right][n - seat];
            let takes_right = &best[left][1][seat - 1] + &best[0][right][n - seat];
            match (left == 1 || seat > 1, right == 1 || seat < n) {
                (true, true) => p * takes_left + (RBig::ONE - p) * takes_right,
                (true, false) => takes_left,
                (false, true) => takes_right,
                (false, false) => RBig::ONE,
            }
        };
        let values: Vec<RBig> = (1..=n).map(value).collect();
        best[left][right].push(values.iter().max().unwrap().clone());
        seats[left][right].push(values);
    }
    seats
}

#[test]
fn the_fast_path_agrees_with_the_maximum_over_all_seats() {
    for (p, longest) in [("1/2", 300), ("2/5", 200), ("7/8", 200), ("1", 30), ("1/1000000000000000000000000000000", 30)]
    {
        let seats = seat_values(&ratio(p), longest);
        for (table, left, right) in [("inner", 0, 0), ("right", 0, 1), ("left", 1, 0), ("outer", 1, 1)] {
            for (n, values) in seats[left][right].iter().enumerate().skip(1) {
                let best = values.iter().max().unwrap();
                let query = format!("table={table}&n={n}&p={p}");
                assert_eq!(exact(&get(format!("/v1/expectation?{query}&exact=true")), "expected"), *best, "{query}");
                let answer = get(format!("/v1/best-seat?{query}"));
                assert_eq!(
                    answer["best_seats"],
                    (1..=n).filter(|seat| values[seat - 1] == *best).collect::<Value>(),
                    "{query}"
                );
                assert_close(float(&answer, "expected"), best.to_f64().value(), 1e-13, &query);
            }
        }
    }
}
