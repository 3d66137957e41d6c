//! The lower bound F is checked against its recurrence in fractions, and its reused rows against a fresh solution.

use std::collections::{BTreeMap, HashMap};

use dashu_ratio::RBig;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::bounds::{Case, HABITS};
use super::habits;
use crate::engine::context::Context;
use crate::engine::optimum::bounds::{Sweep, wide_reach};
use crate::engine::table::{Dinner, Gap, PlacedGap, Side, Split, Table, gap_counts};

/// A row: its seats, whether it has a napkin at its right end and at its left, and its reach. Rows sort in the order
/// in which they are worked on.
type Row = (u64, bool, bool, u64);

/// The recurrence for F as docs/variants.md states it, in fractions, with no gap dropped or shortened.
struct PlainProgram {
    p: RBig,
    french: RBig,
    known: HashMap<(Vec<Row>, u64), RBig>,
}

impl PlainProgram {
    fn new(p: &str, french: &str) -> Self {
        Self { p: p.parse().unwrap(), french: french.parse().unwrap(), known: HashMap::new() }
    }

    fn value(&mut self, mut rows: Vec<Row>, diners: u64) -> RBig {
        rows.retain(|(seats, ..)| *seats > 0);
        rows.sort_unstable();
        if rows.is_empty() || diners == 0 {
            return RBig::ZERO;
        }
        if let Some(known) = self.known.get(&(rows.clone(), diners)) {
            return known.clone();
        }
        let (seats, .., reach) = rows[0];
        let mut best = self.value(rows[1..].to_vec(), diners);
        for place in (1..=seats).filter(|place| (place - 1).min(seats - place) <= reach) {
            best = best.max(self.seating(&rows[1..], rows[0], place, diners));
        }
        self.known.insert((rows, diners), best.clone());
        best
    }

    fn seating(&mut self, others: &[Row], (seats, right, left, reach): Row, place: u64, diners: u64) -> RBig {
        let (p, french) = (self.p.clone(), self.french.clone());
        let mut after = |left_stays, right_stays| {
            let mut pieces = [(place - 1, left_stays, left, reach), (seats - place, right, right_stays, reach)];
            pieces.sort_unstable();
            pieces[0].3 = 3;
            self.value([others, &pieces].concat(), diners - 1)
        };
        let took_left = (place > 1 || left).then(|| after(false, true));
        let took_right = (place < seats || right).then(|| after(true, false));
        let mut wanting = |wanted: &Option<RBig>, other: &Option<RBig>| {
            wanted.clone().unwrap_or_else(|| {
                let without = after(true, true) + RBig::ONE;
                &french * &without + (RBig::ONE - &french) * other.as_ref().unwrap_or(&without)
            })
        };
        &p * wanting(&took_left, &took_right) + (RBig::ONE - &p) * wanting(&took_right, &took_left)
    }
}

fn row_of(gap: Gap, reach: u64) -> Row {
    (gap.length, gap.table.ends().right, gap.table.ends().left, reach)
}

/// At 110 seats the gaps are long enough to be shortened. All these states have the widest reach.
#[test]
fn the_program_agrees_with_its_recurrence_and_its_seat_earns_that() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(2);
    for (p, french) in HABITS {
        let mut plain = PlainProgram::new(p, french);
        for (n, max_to_come) in [(14, 13), (26, 7), (110, 3)].repeat(4) {
            let case = Case::random(&mut dice, &habits(p, french), n, max_to_come);
            let lower = case.lower();
            let (low, seat) = (lower.low, lower.seat);
            let (used, others): (Vec<PlacedGap>, Vec<_>) = case.gaps.iter().partition(|it| it.place(seat, n).is_some());
            let others: Vec<Row> = others.iter().map(|placed| row_of(placed.gap, 19)).collect();
            let (wanted, earned) = if used[0].gap.table == Table::Circle {
                let [left, right] = [false, true].map(|it| plain.value(vec![(n - 1, it, !it, 19)], case.to_come - 1));
                let mean = &plain.p * left + (RBig::ONE - &plain.p) * right;
                (mean.clone(), mean)
            } else {
                let row = row_of(used[0].gap, 19);
                let wanted = plain.value([&others[..], &[row]].concat(), case.to_come);
                (wanted, plain.seating(&others, row, used[0].place(seat, n).unwrap(), case.to_come))
            };
            let (wanted, earned) = (wanted.to_f64().value(), earned.to_f64().value());
            assert!((low - wanted).abs() <= 1e-14 * wanted, "{low} is not {wanted}: {}", case.label());
            assert!(earned >= wanted * (1.0 - 1e-14), "seat {seat} earns {earned} of {wanted}: {}", case.label());
        }
    }
}

/// In real use, only states that are too large for the plain program get these reaches.
#[test]
fn every_row_of_a_sweep_agrees_with_the_recurrence_at_a_lesser_reach() {
    for (p, french, reach, length, diners) in
        [("1/2", "0", 7, 72, 10), ("1/2", "0", 11, 48, 10), ("1/4", "1/3", 8, 50, 5)]
    {
        let mut plain = PlainProgram::new(p, french);
        let mut sweep = Sweep::new(&habits(p, french), &Context::default());
        let rows = sweep.rows(&vec![0.0; diners + 1], length, reach, |_| 0).unwrap();
        assert!(rows.len() as u64 >= 2 * length);
        for (gap, row) in rows {
            for (diners, value) in (0..).zip(row.values) {
                let wanted = plain.value(vec![row_of(gap, reach)], diners).to_f64().value();
                assert!((value - wanted).abs() <= 1e-14 * wanted, "{diners} at {gap:?}, J = {reach}: {value} {wanted}");
            }
        }
    }
}

/// The state in which the next diner has made this `split` at `place` in the gap with this `index`.
fn next_case(case: &Case, index: usize, place: u64, split: Split) -> Case {
    let mut gaps = case.gaps.clone();
    let pieces = gaps.remove(index).pieces(place, split, case.dinner.n());
    gaps.extend(pieces);
    Case { dinner: case.dinner.clone(), gaps, to_come: case.to_come - 1 }
}

/// Values the outcomes of so many random seats, and checks each against the state that it leaves, solved afresh.
fn check_random_outcomes(dice: &mut Xoshiro256PlusPlus, case: &Case, count: usize) {
    let mut lower = case.lower();
    for _ in 0..count {
        let index = dice.random_range(0..case.gaps.len());
        let gap = case.gaps[index].gap;
        let from_an_end = dice.random_range(0..gap.length.min(60));
        let place =
            [1 + from_an_end, gap.length - from_an_end, dice.random_range(1..=gap.length)][dice.random_range(0..3)];
        for (_, split) in case.dinner.habits.odds::<f64>().splits(gap, place) {
            let fresh = next_case(case, index, place, split).lower().low + f64::from(split.napkinless);
            assert_eq!(lower.after(gap, split).unwrap(), fresh, "place {place} of {gap:?}: {}", case.label());
        }
    }
}

#[test]
fn an_outcome_that_shares_rows_with_others_has_the_value_of_a_fresh_state() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(3);
    for (p, french) in &HABITS[..5] {
        for (n, max_to_come) in [(45, 44), (100, 99), (100, 99), (160, 30), (1200, 6)] {
            let case = Case::random(&mut dice, &habits(p, french), n, max_to_come);
            if case.to_come > 1 {
                check_random_outcomes(&mut dice, &case, 12);
            }
        }
    }
}

fn reach_of(case: &Case) -> u64 {
    wide_reach(&gap_counts(&case.gaps), case.to_come)
}

#[test]
fn the_advised_seat_earns_the_lower_bound_where_the_reach_grows() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(4);
    for (p, n, diners, reach) in [("1/2", 1000, 203, 18), ("3/10", 960, 959, 7)] {
        let case = Case::empty(Dinner::new(Table::Left, n, diners, habits(p, "0")).unwrap());
        let mut lower = case.lower();
        let next = next_case(&case, 0, lower.seat, case.dinner.gap().split(lower.seat, Some(Side::Left)));
        assert_eq!((reach_of(&case), reach_of(&next)), (reach, reach + 1));
        assert!(lower.advised_value().unwrap() >= lower.low * (1.0 - 1e-14), "{}", case.label());
        check_random_outcomes(&mut dice, &case, 1);
    }
}

#[test]
fn a_move_within_the_reach_never_shrinks_it() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut grown = 0;
    for (n, max_to_come) in [(1000, 999), (20_000, 95)].repeat(20) {
        let mut case = Case::random(&mut dice, &habits("1/2", "0"), n, max_to_come);
        while case.to_come > 1 {
            let (reach, index) = (reach_of(&case), dice.random_range(0..case.gaps.len()));
            let gap = case.gaps[index].gap;
            let place = dice.random_range(1..=gap.length.min(reach + 1));
            case = next_case(&case, index, place, gap.split(place, Some(Side::Left)));
            assert!(reach_of(&case) >= reach, "{}", case.label());
            grown += reach_of(&case) - reach;
        }
    }
    assert!(grown > 100, "{grown}");
}

#[test]
fn the_reach_is_the_widest_at_a_hundred_seats_and_for_a_hundred_diners_at_an_empty_table() {
    let reach =
        |length, copies, diners| wide_reach(&BTreeMap::from([(Gap::new(Table::Inner, length), copies)]), diners);
    assert_eq!([reach(100, 1, 99), reach(2, 50, 99), reach(1000, 1, 100), reach(10u64.pow(15), 1, 100)], [19; 4]);
    assert_eq!([reach(1000, 1, 999), reach(900, 50, 51)], [7; 2]);
}
