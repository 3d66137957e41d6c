//! Properties of optimal play on seeded random questions.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::client::*;
use crate::literal::Room;

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_distribution_sums_to_one_has_the_expectation_as_mean_and_mirrors(
        table in select(&TABLES), size in 0.0..7.0, p in 0..=1000,
    ) {
        let n = 10f64.powf(size) as u64;
        let answer = get(format!("/v1/distribution?table={table}&n={n}&p={p}/1000&min_probability=1e-25"));
        let moment = |power| list(&answer, "pmf").iter().map(|it| float(it, "probability") * float(it, "napkinless").powi(power)).sum();
        let expected = float(&get(format!("/v1/expectation?table={table}&n={n}&p={p}/1000")), "expected");
        assert_close(moment(0), 1.0, 1e-11, "sum");
        assert_close(moment(1), expected, 1e-11, "mean");
        let mirror = get(format!("/v1/distribution?table={}&n={n}&p={}/1000&min_probability=1e-25", mirrored(table), 1000 - p));
        prop_assert!(crate::cases::matches(&answer["pmf"], &mirror["pmf"], 1e-11));
    }

    #[test]
    fn outcomes_average_to_the_advice_and_are_states_to_post_next(
        table in select(&TABLES), n in 8..60usize, p in 0..=10, french in select(&["0", "1/3"]),
        diners in prop::collection::vec((0..60usize, any::<bool>()), 0..8), pick in 0..60usize,
    ) {
        let free_seat = |room: &Room, pick: usize| room.free_seats()[pick % room.free_seats().len()];
        let room = diners.iter().fold(Room::empty(table, n), |room, (pick, left)| room.with_diner(free_seat(&room, *pick), *left, false));
        let ask = |state, seat| {
            post("/v1/advice", json!({"state": state, "table": table, "p": format!("{p}/10"), "french": french, "exact": true, "seat": seat}))
        };
        let best = ask(json!(room.marks), None);
        let advice = ask(json!(room.marks), Some(free_seat(&room, pick) + 1));
        prop_assert_eq!(&advice["state"], &json!(room.marks.concat()));
        prop_assert_eq!(exact(&advice, "shortfall"), exact(&best, "expected") - exact(&advice, "expected"));
        let mut average = RBig::ZERO;
        for outcome in list(&advice, "outcomes") {
            prop_assert_eq!(&ask(outcome["state"].clone(), None)["expected_exact"], &outcome["expected_exact"]);
            average += exact(outcome, "probability") * exact(outcome, "expected");
        }
        prop_assert_eq!(average, exact(&advice, "expected"));
    }

    #[test]
    fn a_replay_follows_the_advice(
        table in select(&TABLES), preferences in "[LR]{1,14}", p in 0..=10, french in select(&["0", "1/3", "9/10"]), spare in 0..2usize,
    ) {
        let p = format!("{p}/10");
        let diners = preferences.len();
        let play = post("/v1/play", json!({"preferences": preferences, "table": table, "p": p, "french": french, "n": diners + spare}));
        let mut marks = vec![json!("-"); diners + spare];
        for step in list(&play, "steps") {
            let advice = post("/v1/advice", json!({"state": marks, "table": table, "p": p, "french": french, "diners": diners}));
            prop_assert_eq!(&advice["seat"], &step["seat"]);
            marks[count(step, "seat") - 1] = step["mark"].clone();
        }
    }
}
