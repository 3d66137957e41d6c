//! The priced bound against the exact search, and the certificate where it must fail.

use dashu_ratio::RBig;

use super::habits;
use crate::engine::context::Context;
use crate::engine::optimum::density::certificate::{Claim, values_above};
use crate::engine::optimum::density::{bounds, bounds_within};
use crate::engine::question::expectation;
use crate::engine::strategy::{Limit, Optimal};
use crate::engine::table::{Dinner, Gap, Habits, Table};

const HABITS: [(&str, &str); 6] =
    [("1/2", "0"), ("3/10", "0"), ("19/20", "0"), ("1/2", "1"), ("1/4", "1/3"), ("3/5", "9/10")];

fn assert_never_below_the_exact_search(habits: &Habits) {
    let context = Context::default();
    let odds = habits.odds();
    let priced = |step| (step, values_above(&odds, step, 40, &context).unwrap());
    let priced: Vec<_> = (0..=40).map(|step| priced(f64::from(step) / 100.0)).collect();
    let crowded = (1..=14).flat_map(|n| (1..=n).map(move |diners| (n, diners)));
    for (n, diners) in crowded.chain([20, 40].into_iter().flat_map(|n| (1..=5).map(move |diners| (n, diners)))) {
        for table in Table::ALL {
            let dinner = Dinner::new(table, n, diners, habits.clone()).unwrap();
            let question = expectation::admit(Box::new(Optimal), dinner, false).unwrap();
            let searched = question.answer(&context).unwrap().expected.float;
            for (price, values) in &priced {
                // The value of a circle does not charge for its first diner.
                let charged = diners - u64::from(table == Table::Circle);
                let bound = values.of(&odds, Gap::new(table, n)) + price * charged as f64;
                assert!(searched <= bound * (1.0 + 1e-14), "{habits:?} {table:?} {n} {diners} {price}");
            }
        }
    }
}

/// On one thread this test would outlast all the others here.
#[test]
fn the_priced_bound_is_never_below_the_exact_search() {
    std::thread::scope(|scope| {
        for (p, french) in HABITS {
            scope.spawn(move || assert_never_below_the_exact_search(&habits(p, french)));
        }
    });
}

/// V in fractions: a row's best expected count less `price` a diner, indexed by length, left napkin and right napkin.
pub(super) fn exact_values(p: &RBig, french: &RBig, price: &RBig, longest: usize) -> Vec<[[RBig; 2]; 2]> {
    let mut values: Vec<[[RBig; 2]; 2]> = vec![Default::default()];
    for length in 1..=longest {
        let row = |left: usize, right: usize| {
            let value = |place: usize| {
                let after = |l: usize, r: usize| &values[place - 1][left][l] + &values[length - place][r][right];
                let took_left = (place > 1 || left == 1).then(|| after(0, 1));
                let took_right = (place < length || right == 1).then(|| after(1, 0));
                let without = after(1, 1) + RBig::ONE;
                let reach = |wanted: &Option<RBig>, other: &Option<RBig>| {
                    let instead = || french * &without + (RBig::ONE - french) * other.as_ref().unwrap_or(&without);
                    wanted.clone().unwrap_or_else(instead)
                };
                p * reach(&took_left, &took_right) + (RBig::ONE - p) * reach(&took_right, &took_left) - price
            };
            (1..=length).map(value).fold(RBig::ZERO, RBig::max)
        };
        values.push([0, 1].map(|left| [0, 1].map(|right| row(left, right))));
    }
    values
}

#[test]
fn rounded_values_lie_just_above_the_exact_ones() {
    for (p, french) in HABITS.into_iter().chain([("1/1000000000000", "1/7")]) {
        let odds = habits(p, french).odds();
        let plan = bounds(&habits(p, french), 0.6, &Context::default()).unwrap().plan;
        let exact = exact_values(&p.parse().unwrap(), &french.parse().unwrap(), &plan.price.try_into().unwrap(), 16);
        let rounded = values_above(&odds, plan.price, 16, &Context::default()).unwrap();
        for gap in Gap::rows_up_to(16) {
            let ends = gap.table.ends();
            let exact = &exact[gap.length as usize][usize::from(ends.left)][usize::from(ends.right)];
            let excess = RBig::try_from(*rounded.row(gap)).unwrap() - exact;
            assert!(excess >= RBig::ZERO && excess.to_f64().value() < 1e-13, "{p} {french} {gap:?}");
        }
    }
}

fn is_certified(habits: &Habits, price: f64, gain: f64, reach: u64) -> bool {
    Claim { price, gain }.certify(&habits.odds(), reach, &Context::default()).unwrap().is_some()
}

#[test]
fn a_certificate_with_a_lower_gain_is_rejected() {
    for (habits, density) in HABITS.iter().flat_map(|(p, f)| [0.5, 0.7, 0.9, 1.0].map(|it| (habits(p, f), it))) {
        let plan = bounds(&habits, density, &Context::default()).unwrap().plan;
        assert!(is_certified(&habits, plan.price * (1.0 + 1e-11), plan.gain * (1.0 + 1e-11), 48));
        for reach in [2, 6, 48] {
            // Where the gain is 0 it is the price that cannot be lower.
            let price = if plan.gain == 0.0 { plan.price * (1.0 - 1e-12) } else { plan.price };
            let gain = (plan.gain - 1e-13).max(0.0);
            assert!(!is_certified(&habits, price, gain, reach), "{habits:?} {density} {reach}");
        }
    }
}

/// At p = 1/2 and price 1/8 the best sweep gains 1/6 − (3/4)/8 = 7/96 a seat: its napkinless less the price times its
/// diners. At density 0 the least valid price is p(1 − p).
#[test]
fn the_float_just_below_an_exact_bound_is_rejected() {
    let below = |exact: &str| {
        let exact: RBig = exact.parse().unwrap();
        let nearest = exact.to_f64().value();
        if RBig::try_from(nearest).unwrap() < exact { nearest } else { nearest.next_down() }
    };
    let even = habits("1/2", "0");
    assert!(!is_certified(&even, 0.125, below("7/96"), 6) && is_certified(&even, 0.125, 7.0 / 96.0 + 1e-13, 6));
    for (p, pq) in [("1/2", "1/4"), ("3/10", "21/100"), ("1e-9", "999999999/1000000000000000000")] {
        assert!(!is_certified(&habits(p, "0"), below(pq), 0.0, 6), "{p}");
        assert!(is_certified(&habits(p, "0"), below(pq) * (1.0 + 1e-12), 0.0, 6), "{p}");
    }
}

#[test]
fn bounds_that_do_not_meet_stay_apart() {
    let even = habits("1/2", "0");
    let limit = Limit::from(bounds(&even, 0.3, &Context::default()).unwrap()).proportion.unwrap();
    let short = Limit::from(bounds_within(&[6], &even, 0.3, &Context::default()).unwrap());
    assert_eq!(short.proportion, None);
    assert!(short.low < limit - 1e-3 && limit < short.high && short.high < 0.26, "{short:?}");
}
