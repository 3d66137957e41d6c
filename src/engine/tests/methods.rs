//! Each fast method against a slow one, on both sides of the switch between them.

use std::collections::BTreeMap;

use crate::engine::budget::Budget;
use crate::engine::number::{Fraction, Number, Pmf, Probability};
use crate::engine::optimum::traps::Traps;
use crate::engine::optimum::{self, large};
use crate::engine::question::{distribution, expectation, simulation};
use crate::engine::refusal::Refusal;
use crate::engine::strategy;
use crate::engine::table::{Dinner, Gap, Habits, Table};

const CHANCES: [&str; 10] = ["1/2", "0.4554", "0.7", "0.1543", "0.99", "1e-3", "1e-4", "0.999999", "1e-12", "1e-40"];

pub fn habits(p: &str, french: &str) -> Habits {
    let read = |text| Probability::read(text, 40).unwrap();
    Habits { p: read(p), french: read(french), width: 2 }
}

fn circle(n: u64, habits: Habits) -> Dinner {
    Dinner { table: Table::Circle, n, diners: n, habits }
}

fn assert_same(got: &Pmf<f64>, wanted: impl Iterator<Item = (u64, f64)>, context: &str) {
    let got: BTreeMap<u64, f64> = got.entries().map(|(count, probability, _)| (count, probability)).collect();
    let wanted: Vec<(u64, f64)> = wanted.filter(|(_, probability)| *probability >= 1e-300).collect();
    assert_eq!(got.values().filter(|probability| **probability >= 1e-300).count(), wanted.len(), "{context}");
    for (count, probability) in wanted {
        assert!((got[&count] / probability - 1.0).abs() < 1e-10, "{context}: {count}: {} {probability}", got[&count]);
    }
}

#[test]
fn the_contour_integral_agrees_with_the_recurrence_down_to_the_far_tails() {
    let budget = Budget::default();
    for p in CHANCES {
        let habits = habits(p, "0");
        let lengths = [large::LONG - 1, large::LONG, large::LONG + 1, 9001];
        let gaps: Vec<Gap> =
            lengths.iter().flat_map(|length| Table::ALL.map(|table| Gap::new(table, *length))).collect();
        let rows = Traps::new(&habits).rows::<Pmf<f64>>(&habits.odds(), &gaps, &budget).unwrap();
        for (gap, got) in gaps.iter().zip(optimum::distribution(&habits, &gaps, 1e-300, &budget).unwrap()) {
            let wanted = rows.of(&habits.odds(), *gap);
            assert_same(&got, wanted.entries().map(|(count, chance, _)| (count, chance)), &format!("{p} {gap:?}"));
        }
    }
}

#[test]
fn the_contour_integral_agrees_with_exact_fractions() {
    let habits = habits("1/3", "0");
    let budget = Budget::default();
    let gaps = Table::ALL.map(|table| Gap::new(table, large::LONG));
    let exact = optimum::distribution::<Fraction>(&habits, &gaps, 0.0, &budget).unwrap();
    for (got, wanted) in optimum::distribution(&habits, &gaps, 1e-300, &budget).unwrap().iter().zip(exact) {
        assert_same(got, wanted.entries().map(|(count, chance, _)| (count, chance.float())), "exact");
    }
}

#[test]
fn a_billion_seats_have_total_one_and_the_expectation_as_mean() {
    let budget = Budget::default();
    for (p, table) in CHANCES.into_iter().chain(["1e-9", "3e-8", "1e-7"]).zip(Table::ALL.into_iter().cycle()) {
        let habits = habits(p, "0");
        let gap = Gap::new(table, 1_000_000_000);
        let pmf: Pmf<f64> = large::LongGap::new(gap, &habits.p).pmf(1e-300, &budget).unwrap();
        let total: f64 = pmf.entries().map(|(_, probability, _)| probability).sum();
        let expected = optimum::values::<f64>(&habits, 0, &budget).unwrap()(gap);
        assert!((total - 1.0).abs() < 1e-11 && (pmf.mean() / expected - 1.0).abs() < 1e-11, "{p} {total} {expected}");
    }
}

#[test]
fn float_expectations_are_within_their_bound_of_exact_ones() {
    // `random` is a straight line past 40 seats.
    for (name, sizes) in
        [("optimal", [7, 8, 9, 2000]), ("random", [39, 40, 41, 90]), ("non-adaptive", [5, 119, 120, 121])]
    {
        let strategy = *strategy::ALL.iter().find(|it| it.about().name == name).unwrap();
        for (p, n) in CHANCES.into_iter().flat_map(|p| sizes.map(|n| (p, n))) {
            let [float, exact] = [false, true].map(|exact| {
                let question = expectation::Question::single(strategy, circle(n, habits(p, "0")), exact);
                question.answer(&Budget::default()).unwrap()[0].expected.float
            });
            assert!((float / exact - 1.0).abs() < 1e-13, "{name} {p} {n}: {float} {exact}");
        }
    }
}

#[test]
fn a_seed_gives_the_same_counts_on_any_number_of_threads() {
    for strategy in strategy::ALL.iter().copied() {
        let n = if strategy.about().offers[0].sparse { 5000 } else { 30 };
        let dinner = Dinner { diners: 30, ..circle(n, habits("0.3", "0")) };
        let question = simulation::Question { strategy, dinner, trials: 12_345, seed: 9 };
        let counts = [0, 1, 4].map(|threads| question.answer(&Budget::default().with_extra_threads(threads)).unwrap());
        assert!(counts[0] == counts[1] && counts[1] == counts[2], "{}", strategy.about().name);
    }
}

#[test]
fn a_stopped_budget_ends_every_long_computation() {
    let budget = Budget::default();
    budget.stop();
    for strategy in strategy::ALL.iter().copied() {
        for offer in strategy.about().offers {
            let habits = habits("0.3", if offer.french { "0.2" } else { "0" });
            let dinner = Dinner { diners: if offer.sparse { 8 } else { 100 }, ..circle(100, habits) };
            let stopped = Some(Refusal::Stopped);
            assert_eq!(
                simulation::Question { strategy, dinner: dinner.clone(), trials: 9, seed: 0 }.answer(&budget).err(),
                stopped
            );
            if strategy.about().is_only_simulated() {
                continue;
            }
            let question = expectation::Question::single(strategy, dinner.clone(), true);
            assert_eq!(question.answer(&budget).err(), stopped);
            let question = distribution::Question { strategy, dinner, least: Probability::ZERO, exact: false };
            assert!(offer.sparse || question.answer(&budget).err() == stopped);
        }
    }
}
