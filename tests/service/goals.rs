//! The best chance of a goal, against a plain search over literal napkins.

use dashu_ratio::RBig;
use serde_json::json;

use crate::client::*;
use crate::literal::{Brute, Room};

/// Gives the number of goals at which the advice is not the best.
fn check_every_goal(brute: &mut Brute, room: &Room, setting: &str) -> usize {
    let query = format!("{setting}&state={}&exact=true", room.marks.concat());
    let advised = exact_pmf(&get(format!("/v1/advice?{query}&distribution=true"))["distribution"]);
    let check = |goal: usize| {
        let answer = get(format!("/v1/goal?{query}&napkinless={goal}&all_seats=true"));
        let best = brute.goal(room, goal);
        let seats: Vec<_> =
            room.free_seats().into_iter().map(|it| (it + 1, brute.goal_after(room, it, goal))).collect();
        let best_seats: Vec<usize> =
            seats.iter().filter(|(_, chance)| *chance == best).map(|(seat, _)| *seat).collect();
        let listed: Vec<_> =
            list(&answer, "seats").iter().map(|it| (count(it, "seat"), exact(it, "probability"))).collect();
        assert_eq!((exact(&answer, "probability"), listed), (best.clone(), seats), "{answer}");
        assert_eq!(
            (&answer["best_seats"], &answer["seat"]),
            (&json!(best_seats), &json!(best_seats.first())),
            "{answer}"
        );
        let by_advice = advised.range(goal..).fold(RBig::ZERO, |sum, (_, chance)| sum + chance);
        assert_eq!(exact(&answer, "advice_probability"), by_advice, "{answer}");
        usize::from(by_advice < best)
    };
    (0..=advised.keys().last().unwrap() + 2).map(check).sum()
}

const HABITS: [(&str, &str); 6] =
    [("1/2", "0"), ("2/7", "0"), ("1", "0"), ("1/2", "2/3"), ("4/5", "1/4"), ("1/3", "1")];

#[test]
fn every_small_state_agrees_with_the_plain_search() {
    for ((p, french), table) in HABITS.into_iter().flat_map(|habits| TABLES.map(|table| (habits, table))) {
        let mut brute = Brute::new(p, french);
        for room in (1..=3).flat_map(|n| brute.reachable(Room::empty(table, n))).collect::<Vec<_>>() {
            check_every_goal(&mut brute, &room, &format!("table={table}&p={p}&french={french}"));
        }
    }
}

/// These are long enough to hold two gaps that are no coins, and for the advice to fall short.
#[test]
fn longer_tables_agree_with_the_plain_search_and_beat_the_advice() {
    let mut beaten = 0;
    for ((p, french), table) in HABITS.into_iter().zip(["circle", "right", "inner", "inner", "circle", "left"]) {
        let mut brute = Brute::new(p, french);
        let n = if french == "0" { 11 } else { 8 };
        let empty = Room::empty(table, n);
        let after = |seat| brute.outcomes(&empty, seat).into_keys();
        for room in (0..n).flat_map(after).chain([empty.clone()]).collect::<Vec<_>>() {
            beaten += check_every_goal(&mut brute, &room, &format!("table={table}&p={p}&french={french}"));
        }
    }
    assert!(beaten > 20, "{beaten}");
}

#[test]
fn floats_name_the_seats_of_fractions_however_near_the_tie() {
    for habits in ["p=1e-30", "p=0.500000000000000000000000000001", "french=1e-30"] {
        let query = format!("/v1/goal?state=L12&napkinless=2&{habits}");
        let (floats, fractions) = (get(&query), get(format!("{query}&exact=true")));
        assert!(["probability", "advice_probability", "best_seats"].iter().all(|name| floats[name] == fractions[name]));
        assert!(floats.get("probability_exact").is_none() && list(&floats, "best_seats").len() < 12, "{floats}");
    }
}

#[test]
fn the_limit_counts_empty_seats() {
    let limits = &get("/v1/strategies")["limits"];
    for (french, most) in [("0", count(limits, "goal_seats")), ("1/3", count(limits, "french_goal_seats"))] {
        let ask =
            |empty| json(&raw_get(&format!("/v1/goal?state={}{empty}&napkinless=5&french={french}", "R".repeat(99))));
        assert!(float(&ask(most), "probability") > float(&ask(most), "advice_probability"));
        let problem = ask(most + 1);
        assert_eq!((&problem["code"], &problem["field"]), (&json!("too-large"), &json!("state")));
        assert!(problem["detail"].to_string().contains(&format!("{most} empty seats")), "{problem}");
    }
    assert_eq!(get("/v1/goal?state=9&napkinless=1e18")["probability"], 0.0);
}
