//! Properties of the number and state parsers.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::engine::number::{Probability, parse};
use crate::engine::table::{MAX_STORED_SEATS, Mark, State, Table, notation};

fn chance(text: &str) -> Option<Probability> {
    Probability::read(text, 40).ok()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_spelling_of_a_chance_reads_the_same(above in 0..10_000u64) {
        let percent = format!("{}.{:02} %", above / 100, above % 100);
        for text in [format!("0.{above:04}"), format!(",{above:04}0"), format!(" {above} / 10000"), format!("{above}E-4"), percent] {
            prop_assert_eq!(chance(&text), Some(Probability::step(above, 10_000)), "{}", text);
        }
    }

    #[test]
    fn short_and_long_decimals_read_as_their_fractions(decimals in "[0-9]{1,24}|0{0,22}1|9{17,22}") {
        let read = chance(&format!("0.{decimals}")).unwrap();
        prop_assert_eq!(Some(read.clone()), chance(&format!("{decimals}/1{}", "0".repeat(decimals.len()))));
        let below = u128::try_from(read.denominator()).unwrap();
        prop_assert_eq!(Some(read.digits() as u32), (0..).find(|digits| 10u128.pow(*digits) >= below));
    }

    #[test]
    fn every_spelling_of_a_count_reads_the_same(count in prop_oneof![0..10_000u64, any::<u64>()]) {
        let digits = count.to_string();
        let commas = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",");
        for text in [commas.replace(',', "_"), commas.replace(',', " "), commas, format!("{count}.0"), format!("{count}0e-1")] {
            prop_assert_eq!(parse::count(&text), Ok(count), "{}", text);
        }
    }

    #[test]
    fn any_number_is_refused_or_survives_a_round_trip(text in prop_oneof!["[-+0-9.,/%eE_ ]{0,12}", "[-0-9.^*/%²⁻½]{0,7}", "[01]?\\.[0-9]{0,45}", "\\PC{0,8}"]) {
        if let Some(read) = chance(&text) {
            prop_assert!(read <= Probability::ONE);
            prop_assert_eq!(chance(&read.to_string()), Some(read));
        }
        if let (Ok(count), Ok(float)) = (parse::count(&text), text.parse::<f64>()) {
            prop_assert_eq!(count as f64, float);
        }
    }

    #[test]
    fn marks_survive_a_round_trip_with_any_separator(
        marks in prop::collection::vec(select(&Mark::ALL), 0..30), separator in select(&["", " ", ",", ",\r\n"]),
    ) {
        let text = marks.iter().map(|mark| mark.name()).collect::<Vec<_>>().join(separator);
        prop_assert_eq!(&notation::marks(&text).unwrap(), &marks);
        let typed = format!("[{}]", text.to_lowercase().replace('\'', "’").replace('-', "."));
        prop_assert_eq!(notation::marks(&typed).unwrap(), marks);
    }

    #[test]
    fn plain_marks_read_the_same_before_a_space(text in "[-LRX]{0,20}['*2a]?") {
        prop_assert_eq!(notation::marks(&text), notation::marks(&format!("{text} ")));
    }

    #[test]
    fn a_row_with_a_blank_inside_has_one_seat_a_cell(
        ends in prop::collection::vec(prop::collection::vec(select(&Mark::ALL), 1..9), 2), separator in select(&[",", ", ", "\t"]),
    ) {
        let marks = ends.join(&Mark::Empty);
        let row = marks.iter().map(|mark| mark.name().replace('-', "")).collect::<Vec<_>>().join(separator);
        prop_assert_eq!(notation::marks(&row).unwrap(), marks);
    }

    #[test]
    fn any_state_is_refused_or_survives_a_round_trip(text in prop_oneof!["[-LRX'*^.,0-3 \\[\\]]{0,8}", "\\PC{0,8}"], table in select(&Table::ALL)) {
        if let Ok(Ok(state)) = notation::marks(&text).map(|marks| State::new(table, marks, true)) {
            prop_assert!(state.n() <= MAX_STORED_SEATS);
            prop_assert_eq!(state.gaps().iter().map(|placed| placed.gap.length).sum::<u64>(), state.n() - state.seated());
            prop_assert_eq!(notation::marks(&state.to_string()).unwrap(), state.marks());
        }
    }
}
