//! Both bounds are checked against the search, and the upper one against its definition in fractions.

use std::ops::Range;

use dashu_ratio::RBig;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::density::exact_values;
use super::{circle, habits};
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number};
use crate::engine::optimum::Approach;
use crate::engine::optimum::bounds::{BoundedAdviser, UpperBound};
use crate::engine::optimum::density::Priced;
use crate::engine::optimum::sparse::{Position, Search, SearchSizes};
use crate::engine::question::expectation;
use crate::engine::strategy::Optimal;
use crate::engine::table::{Diner, Dinner, Gap, Habits, Mark, PlacedGap, Side, State, Table, gap_counts};

/// Pairs (p, f). In the last two, floats cannot tell a seat from its mirror image, or from seating nobody.
pub const HABITS: [(&str, &str); 9] = [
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

pub struct Case {
    pub dinner: Dinner,
    pub gaps: Vec<PlacedGap>,
    pub to_come: u64,
}

impl Case {
    /// Up to five diners sit at random at a table of `n` seats, and up to `max_to_come` follow.
    pub fn random(dice: &mut Xoshiro256PlusPlus, habits: &Habits, n: u64, max_to_come: u64) -> Self {
        Self::after_random_seats(dice, habits, n, 0..6, max_to_come)
    }

    /// Makes a state by picking a seat a random number of times, within `tries`, and filling it if it is empty.
    fn after_random_seats(
        dice: &mut Xoshiro256PlusPlus,
        habits: &Habits,
        n: u64,
        tries: Range<u64>,
        max_to_come: u64,
    ) -> Self {
        let mut state = State::empty(Table::ALL[dice.random_range(0..5)], n);
        for _ in 0..dice.random_range(tries) {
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

    pub fn empty(dinner: Dinner) -> Self {
        Self { gaps: vec![PlacedGap::whole(dinner.gap())], to_come: dinner.diners(), dinner }
    }

    pub fn lower(&self) -> BoundedAdviser {
        BoundedAdviser::new(&self.dinner, &self.gaps, self.to_come, &Context::default()).unwrap()
    }

    fn upper(&self) -> UpperBound {
        UpperBound::new(&self.dinner.habits, &gap_counts(&self.gaps), self.to_come, &Context::default()).unwrap()
    }

    pub fn label(&self) -> String {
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

/// How far `low` falls short of the optimum, what the advised seat really loses, and the largest error in the
/// `shortfall` of any seat.
fn errors(case: &Case) -> [f64; 3] {
    let (habits, n) = (&case.dinner.habits, case.dinner.n());
    let position = Position::new(&gap_counts(&case.gaps), case.to_come, habits.has_french());
    let (mut search, mut lower) = (Search::<f64>::new(habits, &position, &Context::default()), case.lower());
    let optimum = search.best(&position).unwrap();
    let mut errors = [optimum - lower.low, 0.0, 0.0];
    for placed in &case.gaps {
        for place in 1..=placed.gap.length {
            let after = |(chance, split)| chance * search.after(&position, placed.gap, split).unwrap();
            let loss = optimum - habits.odds::<f64>().splits(placed.gap, place).map(after).sum::<f64>();
            let estimate = lower.advised_value().unwrap() - lower.value(placed.gap, place).unwrap();
            errors[2] = errors[2].max((estimate - loss).abs());
            if placed.seat(place, n) == lower.seat {
                errors[1] = loss;
            }
        }
    }
    errors
}

/// With `--nocapture`, this test prints the table of errors in docs/variants.md.
#[test]
#[ignore = "takes minutes"]
fn the_lower_bound_is_near_the_optimum_just_past_the_search() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(5);
    let all_habits = [("1/2", "0"), ("3/10", "0"), ("1/10", "0"), ("1/2", "1/2"), ("1/4", "1/3")];
    let all_habits = all_habits.map(|(p, french)| habits(p, french));
    let mut just_past = |habits: &Habits, tries: u64| loop {
        let n = dice.random_range(20..50);
        let case = Case::after_random_seats(&mut dice, habits, n, tries..tries + 1, n);
        let room = Position::new(&gap_counts(&case.gaps), case.to_come, habits.has_french()).room();
        let is_past = Approach::at(&case.dinner, &case.gaps, case.to_come, false, true).is_bounded();
        if is_past && room <= SearchSizes::of(habits, false).room + 2 {
            break case;
        }
    };
    let mut sample = |tries| all_habits.iter().cycle().take(100).map(|habits| just_past(habits, tries)).collect();
    let thin = all_habits.iter().flat_map(|habits| {
        let most = SearchSizes::of(habits, false).size;
        (most - 5..most).map(|diners| Case::empty(Dinner::new(Table::Left, 100, diners, habits.clone()).unwrap()))
    });
    let samples: [(&str, Vec<Case>); 4] =
        [("empty", sample(0)), ("4 seats", sample(4)), ("10 seats", sample(10)), ("thin", thin.collect())];
    for (name, cases) in samples {
        let errors: Vec<[f64; 3]> = cases.iter().map(errors).collect();
        let summaries = [0, 1, 2].map(|column| {
            let mut sorted: Vec<f64> = errors.iter().map(|it| it[column]).collect();
            sorted.sort_by(f64::total_cmp);
            assert!(sorted[0] > -1e-12 && sorted[sorted.len() - 1] < 0.15, "{name}: {sorted:?}");
            format!("{:.3}; {:.3}", sorted[sorted.len() / 2], sorted[sorted.len() - 1])
        });
        println!("| {name} | {} |", summaries.join(" | "));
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

/// The maitre d' could leave the spare seats empty in one block. An `outer` row has a napkin more than a circle, so
/// with very few spare seats even its optimum is usually lower: 13/16 against 7/8, for five diners at eight seats.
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
