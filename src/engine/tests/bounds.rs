//! Both bounds with the search switched off: beside the search, and beside their definitions in fractions.

use std::collections::HashMap;

use dashu_ratio::RBig;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::density::exact_values;
use super::{circle, habits};
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number};
use crate::engine::optimum::bounds::{BoundedAdviser, UpperBound, is_near_the_search, is_past_the_search};
use crate::engine::optimum::density::Priced;
use crate::engine::optimum::sparse::{Position, Search};
use crate::engine::question::expectation;
use crate::engine::strategy::Optimal;
use crate::engine::table::{Diner, Dinner, Gap, Habits, Mark, PlacedGap, Side, State, Table, gap_counts};

/// In the last two, seats differ by less than floats can tell: beside their mirror images, and beside doing nothing.
const HABITS: [(&str, &str); 9] = [
    ("1/2", "0"),
    ("3/10", "0"),
    ("9/10", "0"),
    ("1/2", "1"),
    ("1/4", "1/3"),
    ("0", "0"),
    ("1", "1/2"),
    ("50000000000000001/100000000000000000", "0"),
    ("1/100000000000000000", "1/2"),
];

struct Case {
    dinner: Dinner,
    gaps: Vec<PlacedGap>,
    to_come: u64,
}

impl Case {
    /// Up to five diners sit at random at a table of `n` seats, and up to `max_to_come` follow.
    fn random(dice: &mut Xoshiro256PlusPlus, habits: &Habits, n: u64, max_to_come: u64) -> Self {
        let mut state = State::empty(Table::ALL[dice.random_range(0..5)], n);
        for _ in 0..dice.random_range(0..6) {
            let seat = dice.random_range(1..=n);
            let prefers = if dice.random() { Side::Left } else { Side::Right };
            if state.mark(seat) == Mark::Empty {
                state.seat(seat, Diner { prefers, french: habits.has_french() && dice.random() });
            }
        }
        let to_come = dice.random_range(1..=max_to_come.min(n - state.seated() - 1));
        let dinner = Dinner::new(state.table(), n, state.seated() + to_come, habits.clone()).unwrap();
        Self { dinner, gaps: state.gaps(), to_come }
    }

    fn empty(dinner: Dinner) -> Self {
        Self { gaps: vec![PlacedGap::whole(dinner.gap())], to_come: dinner.diners(), dinner }
    }

    fn lower(&self) -> BoundedAdviser {
        BoundedAdviser::new(&self.dinner, &self.gaps, self.to_come, &Context::default()).unwrap()
    }

    fn upper(&self) -> UpperBound {
        UpperBound::new(&self.dinner.habits, &gap_counts(&self.gaps), self.to_come, &Context::default()).unwrap()
    }

    fn label(&self) -> String {
        format!("{:?}, {} to come at {:?}", self.dinner.habits, self.to_come, self.gaps)
    }
}

fn exactly(float: f64) -> RBig {
    float.try_into().unwrap()
}

#[test]
fn the_bounds_enclose_the_optimum_of_random_states() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut short, mut states) = (0.0, 0.0);
    for (p, french) in HABITS {
        let habits = habits(p, french);
        for (n, max_to_come) in [(12, 11), (18, 17), (45, 6), (1500, 5)].repeat(10) {
            let case = Case::random(&mut dice, &habits, n, max_to_come);
            let position = Position::new(&gap_counts(&case.gaps), case.to_come, habits.has_french());
            let optimum = Search::<Fraction>::new(&habits, &position, &Context::default()).best(&position).unwrap();
            let (low, high) = (case.lower().low, case.upper().high);
            assert!(low <= optimum.float() * (1.0 + 1e-14), "{}", case.label());
            assert!(optimum <= Fraction::from(&exactly(high)), "{}", case.label());
            (short, states) = (short + optimum.float() - low, states + 1.0);
        }
    }
    assert!(short / states < 0.01, "the play is short of the optimum by {} on average", short / states);
}

/// A request at a state that is not near the search waits in the queue as a cheap one.
#[test]
fn no_move_reaches_the_search_from_a_state_that_is_not_near_it() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut far_states = 0;
    for habits in [habits("1/2", "0"), habits("1/4", "1/3")] {
        for _ in 0..1500 {
            let n = dice.random_range(28..60);
            let Case { gaps, to_come, .. } = Case::random(&mut dice, &habits, n, 25);
            if is_near_the_search(&gap_counts(&gaps), to_come, &habits) {
                continue;
            }
            far_states += 1;
            for (index, placed) in gaps.iter().enumerate() {
                for place in 1..=placed.gap.length {
                    for (_, split) in habits.odds::<f64>().splits(placed.gap, place) {
                        let mut after = gaps.clone();
                        after.remove(index);
                        after.extend(placed.pieces(place, split, n));
                        assert!(is_past_the_search(&gap_counts(&after), to_come - 1, &habits, false), "{after:?}");
                    }
                }
            }
        }
    }
    assert!(far_states > 1000, "{far_states}");
}

/// A row: its seats, and whether it has a napkin at its right end and at its left. Rows sort as the program has them.
type Row = (u64, bool, bool);

/// The recurrence for F as docs/variants.md states it, in fractions, with no gap dropped or shortened.
struct PlainProgram {
    p: RBig,
    french: RBig,
    known: HashMap<(Vec<Row>, u64), RBig>,
}

impl PlainProgram {
    fn value(&mut self, mut rows: Vec<Row>, diners: u64) -> RBig {
        rows.retain(|(seats, ..)| *seats > 0);
        rows.sort_unstable();
        if rows.is_empty() || diners == 0 {
            return RBig::ZERO;
        }
        if let Some(known) = self.known.get(&(rows.clone(), diners)) {
            return known.clone();
        }
        let seats = rows[0].0;
        let mut best = self.value(rows[1..].to_vec(), diners);
        for place in (1..=seats).filter(|place| (place - 1).min(seats - place) <= 7) {
            best = best.max(self.seating(&rows[1..], rows[0], place, diners));
        }
        self.known.insert((rows, diners), best.clone());
        best
    }

    fn seating(&mut self, others: &[Row], (seats, right, left): Row, place: u64, diners: u64) -> RBig {
        let (p, french) = (self.p.clone(), self.french.clone());
        let mut after = |left_stays, right_stays| {
            self.value(
                [others, &[(place - 1, left_stays, left), (seats - place, right, right_stays)]].concat(),
                diners - 1,
            )
        };
        let took_left = (place > 1 || left).then(|| after(false, true));
        let took_right = (place < seats || right).then(|| after(true, false));
        let mut reach = |wanted: &Option<RBig>, other: &Option<RBig>| {
            wanted.clone().unwrap_or_else(|| {
                let without = after(true, true) + RBig::ONE;
                &french * &without + (RBig::ONE - &french) * other.as_ref().unwrap_or(&without)
            })
        };
        &p * reach(&took_left, &took_right) + (RBig::ONE - &p) * reach(&took_right, &took_left)
    }
}

fn row_of(gap: Gap) -> Row {
    (gap.length, gap.table.ends().right, gap.table.ends().left)
}

/// At 70 seats the gaps are long enough to be shortened.
#[test]
fn the_program_agrees_with_its_recurrence_and_its_seat_earns_that() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(2);
    for (p, french) in HABITS {
        let mut plain = PlainProgram { p: p.parse().unwrap(), french: french.parse().unwrap(), known: HashMap::new() };
        for (n, max_to_come) in [(14, 13), (24, 6), (70, 3)].repeat(5) {
            let case = Case::random(&mut dice, &habits(p, french), n, max_to_come);
            let BoundedAdviser { low, seat, .. } = case.lower();
            let (used, others): (Vec<PlacedGap>, Vec<_>) = case.gaps.iter().partition(|it| it.place(seat, n).is_some());
            let others: Vec<Row> = others.iter().map(|placed| row_of(placed.gap)).collect();
            let (wanted, earned) = if used[0].gap.table == Table::Circle {
                let [left, right] = [false, true].map(|it| plain.value(vec![(n - 1, it, !it)], case.to_come - 1));
                let mean = &plain.p * left + (RBig::ONE - &plain.p) * right;
                (mean.clone(), mean)
            } else {
                let row = row_of(used[0].gap);
                let wanted = plain.value([&others[..], &[row]].concat(), case.to_come);
                (wanted, plain.seating(&others, row, used[0].place(seat, n).unwrap(), case.to_come))
            };
            let (wanted, earned) = (wanted.to_f64().value(), earned.to_f64().value());
            assert!((low - wanted).abs() <= 1e-14 * wanted, "{low} is not {wanted}: {}", case.label());
            assert!(earned >= wanted * (1.0 - 1e-14), "seat {seat} earns {earned} of {wanted}: {}", case.label());
        }
    }
}

#[test]
fn the_upper_bound_is_just_above_the_exact_sum_at_its_price_and_no_price_is_better() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(3);
    for (p, french) in HABITS.repeat(4) {
        let case = Case::random(&mut dice, &habits(p, french), 20, 19);
        let (p, french): (RBig, RBig) = (p.parse().unwrap(), french.parse().unwrap());
        let sum_at = |price: f64| {
            let price = exactly(price);
            let values = exact_values(&p, &french, &price, 20);
            let value = |PlacedGap { gap, .. }: &PlacedGap| match gap.table {
                Table::Circle => {
                    (&p * &values[19][1][0] + (RBig::ONE - &p) * &values[19][0][1] - &price).max(RBig::ZERO)
                }
                row => values[gap.length as usize][usize::from(row.ends().left)][usize::from(row.ends().right)].clone(),
            };
            case.gaps.iter().map(value).fold(&price * RBig::from(case.to_come), |sum, value| sum + value)
        };
        let UpperBound { high, price } = case.upper();
        assert!(exactly(high) >= sum_at(price), "{}", case.label());
        // The sum is convex in the price, so a minimum among its neighbours is the least of all.
        for near in [price, price + 1.0 / 1024.0, (price - 1.0 / 1024.0).max(0.0)] {
            assert!(high <= sum_at(near).to_f64().value() + 1e-12, "{near}: {}", case.label());
        }
    }
}

#[test]
fn the_certificate_for_gaps_too_long_to_tabulate_is_just_above_their_values() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(4);
    let extreme = [("1e-40", "0"), ("1e-40", "1e-40"), ("0.999", "1"), ("0", "1"), ("1/2", "2/3"), ("0.01", "0.01")];
    for (p, french) in HABITS.into_iter().chain(extreme) {
        let habits = habits(p, french);
        let odds = habits.odds();
        // The fewer the diners, the higher the price that the ends of the gaps can pay.
        for max_to_come in [1, 6, 90] {
            let mut case = Case::random(&mut dice, &habits, 400, max_to_come);
            case.gaps.iter_mut().max_by_key(|placed| placed.gap.length).unwrap().gap.length += 1000;
            let UpperBound { high, price } = case.upper();
            let values = Priced::new(&odds, price, 400, &Context::default()).unwrap().payoffs;
            let value = |PlacedGap { gap, .. }: &PlacedGap| {
                let first_diner = if gap.table == Table::Circle { price } else { 0.0 };
                (values.of(&odds, Gap::new(gap.table, gap.length.min(400))).worth(&price) - first_diner).max(0.0)
            };
            let sum = case.gaps.iter().map(value).sum::<f64>() + price * case.to_come as f64;
            assert!(sum <= high * (1.0 + 1e-13) && high <= sum * (1.0 + 1e-9), "{high} {sum}: {}", case.label());
        }
    }
}

/// He could leave the spare seats empty in one block. An `outer` row has a napkin more than a circle, so with very few
/// spare seats even its optimum is usually lower: 13/16 against 7/8, for five diners at eight seats.
#[test]
fn the_lower_bound_is_never_below_the_optimum_of_a_full_circle_with_as_many_diners() {
    for p in ["1e-6", "0.01", "0.1", "0.3", "0.5", "0.95"] {
        for french in ["0", "0.02", "0.5", "1"] {
            for diners in [2, 5, 13, 39] {
                let full = expectation::admit(Box::new(Optimal), circle(diners, diners, habits(p, french)), false);
                let full = full.unwrap().answer(&Context::default()).unwrap().expected.float;
                let rows = [(Table::Left, 1), (Table::Right, 1), (Table::Inner, 1), (Table::Outer, diners)];
                for (table, spare) in
                    [1, 2, 9, 30, 1_000_000].map(|spare| (Table::Circle, spare)).into_iter().chain(rows)
                {
                    let case = Case::empty(Dinner::new(table, diners + spare, diners, habits(p, french)).unwrap());
                    assert!(case.lower().low >= full * (1.0 - 1e-12), "{}", case.label());
                }
            }
        }
    }
}

#[test]
fn both_bounds_stop_when_they_are_cancelled() {
    let context = Context::default();
    context.cancel();
    let Case { dinner, gaps, to_come } = Case::empty(circle(60, 30, habits("1/2", "0")));
    assert!(BoundedAdviser::new(&dinner, &gaps, to_come, &context).is_err());
    assert!(UpperBound::new(&dinner.habits, &gap_counts(&gaps), to_come, &context).is_err());
}
