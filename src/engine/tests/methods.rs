//! Each fast method against a slow one, on both sides of the switch between them.

use std::collections::BTreeMap;

use super::{circle, habits, named};
use crate::engine::context::Context;
use crate::engine::number::{Chances, Fraction, Number, Pmf, Point, Probability};
use crate::engine::optimum::traps::Traps;
use crate::engine::optimum::{self, large};
use crate::engine::question::distribution::DistributionQuestion;
use crate::engine::question::expectation;
use crate::engine::question::simulation::SimulationQuestion;
use crate::engine::refusal::Refusal;
use crate::engine::strategy;
use crate::engine::table::{Gap, Table};

const CHANCES: [&str; 10] = ["1/2", "0.4554", "0.7", "0.1543", "0.99", "1e-3", "1e-4", "0.999999", "1e-12", "1e-40"];

fn assert_same(got: &Pmf<f64>, wanted: impl Iterator<Item = (u64, f64)>, case: &str) {
    let got: BTreeMap<u64, f64> = got.entries().map(|(count, probability, _)| (count, probability)).collect();
    let wanted: Vec<(u64, f64)> = wanted.filter(|(_, probability)| *probability >= 1e-300).collect();
    assert!(got.values().filter(|probability| **probability >= 1e-300).count() <= wanted.len(), "{case}");
    for (count, probability) in wanted {
        let got = got.get(&count).unwrap_or(&0.0);
        assert!((got / probability - 1.0).abs() < 1e-10, "{case}: {count}: {got:e} {probability:e}");
    }
}

fn on_every_table(lengths: impl IntoIterator<Item = u64>) -> Vec<Gap> {
    lengths.into_iter().flat_map(|length| Table::ALL.map(|table| Gap::new(table, length))).collect()
}

/// The list and, where the gap is long, every `stride`-th count and those at the ends on their own.
fn assert_like_the_recurrence(p: &str, gaps: &[Gap], stride: usize) {
    let context = Context::default().with_extra_threads(1);
    let habits = habits(p, "0");
    let rows = Traps::best(&habits).rows::<Pmf<f64>>(&habits.odds(), gaps, &context).unwrap();
    for gap in gaps {
        let case = format!("{p} {gap:?}");
        let wanted = rows.of(&habits.odds(), *gap);
        let got = optimum::distribution(&habits, &[*gap], 1e-300, &context).unwrap().remove(0);
        assert_same(&got, wanted.entries().map(|(count, chance, _)| (count, chance)), &case);
        assert_eq!(got.most(), wanted.most(), "{case}");
        let Some(long) = optimum::long_gap::<f64>(&habits, *gap) else { continue };
        let most = wanted.most();
        for count in (0..most).step_by(stride).chain([1, 2, 3, most - 2, most - 1, most, most + 1]) {
            let chances = |point: Point<f64>| [point.probability, point.cumulative, point.at_least];
            for (got, wanted) in chances(long.at(count)).into_iter().zip(chances(wanted.at(count))) {
                let is_near = (got / wanted - 1.0).abs() < 1e-10 || got.max(wanted) < 1e-300;
                assert!(is_near, "{case}: {count}: {got:e} {wanted:e}");
            }
        }
    }
}

#[test]
fn the_contour_integral_agrees_with_the_recurrence_down_to_the_far_tails() {
    let switches = [large::LONG, large::VERY_LONG].into_iter().flat_map(|switch| switch - 1..=switch + 2);
    let gaps = on_every_table(switches.chain([331, 999, 1000, 1001, 1499, 9001]));
    // At p = 0.43016 two roots meet as x goes to 0.
    for p in CHANCES.into_iter().chain(["0.43016"]) {
        assert_like_the_recurrence(p, &gaps, 211);
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_contour_integral_agrees_with_the_recurrence_at_many_lengths() {
    let gaps = on_every_table((large::LONG..260).chain((260..1600).step_by(31)).chain((1600..4000).step_by(241)));
    let hundredths = (1..=50).map(|p| format!("{p}/100"));
    for p in hundredths.chain((3..=40).map(|power| format!("{}e-{power}", power % 9 + 1))) {
        assert_like_the_recurrence(&p, &gaps, 7);
    }
}

#[test]
fn many_gaps_at_once_are_as_each_alone() {
    let context = Context::default();
    let habits = habits("0.4554", "0");
    let gaps = on_every_table(large::LONG..large::LONG + 9);
    for (gap, wanted) in gaps.iter().zip(optimum::distribution::<f64>(&habits, &gaps, 1e-300, &context).unwrap()) {
        let got = optimum::distribution(&habits, &[*gap], 1e-300, &context).unwrap();
        assert_same(&got[0], wanted.entries().map(|(count, chance, _)| (count, chance)), &format!("{gap:?}"));
    }
}

#[test]
fn the_series_gives_the_fractions_of_the_recurrence() {
    let context = Context::default();
    let gaps = on_every_table((1..=20).chain(99..=101));
    for p in CHANCES.into_iter().chain(["0", "1", "2/3"]) {
        let habits = habits(p, "0");
        let rows = Traps::best(&habits).rows::<Pmf<Fraction>>(&habits.odds(), &gaps, &context).unwrap();
        for (gap, got) in gaps.iter().zip(optimum::distribution::<Fraction>(&habits, &gaps, 0.0, &context).unwrap()) {
            let wanted = rows.of(&habits.odds(), *gap);
            assert!(got.entries().eq(wanted.entries()) && got.most() == wanted.most(), "{p} {gap:?}");
        }
    }
}

#[test]
fn the_contour_integral_agrees_with_exact_fractions() {
    let habits = habits("1/3", "0");
    let context = Context::default();
    let gaps = on_every_table([large::LONG, large::VERY_LONG - 1, large::VERY_LONG]);
    let exact = optimum::distribution::<Fraction>(&habits, &gaps, 0.0, &context).unwrap();
    for (got, wanted) in optimum::distribution(&habits, &gaps, 1e-300, &context).unwrap().iter().zip(exact) {
        assert_same(got, wanted.entries().map(|(count, chance, _)| (count, chance.float())), "exact");
    }
}

#[test]
fn a_billion_seats_have_total_one_and_the_expectation_as_mean() {
    let context = Context::default();
    for (p, table) in CHANCES.into_iter().chain(["1e-9", "3e-8", "1e-7"]).zip(Table::ALL.into_iter().cycle()) {
        let habits = habits(p, "0");
        let gap = Gap::new(table, 1_000_000_000);
        let pmf: Pmf<f64> = large::LongGap::new(gap, &habits.p).pmf(1e-300, &context).unwrap();
        let total: f64 = pmf.entries().map(|(_, probability, _)| probability).sum();
        let expected = optimum::values::<f64>(&habits, 0, &context).unwrap()(gap);
        assert!((total - 1.0).abs() < 1e-11 && (pmf.mean() / expected - 1.0).abs() < 1e-11, "{p} {total} {expected}");
    }
}

#[test]
fn float_expectations_are_within_their_bound_of_exact_ones() {
    // `random` is a straight line past 40 seats.
    for (name, sizes) in
        [("optimal", [7, 8, 9, 2000]), ("random", [39, 40, 41, 90]), ("non-adaptive", [5, 119, 120, 121])]
    {
        let strategy = named(name);
        let solver = strategy.solver().unwrap();
        for (p, n) in CHANCES.into_iter().flat_map(|p| sizes.map(|n| (p, n))) {
            let dinner = circle(n, n, habits(p, "0"));
            let float: Vec<f64> = solver.expectations(&dinner, &[n], &Context::default()).unwrap();
            let exact: Vec<Fraction> = solver.expectations(&dinner, &[n], &Context::default()).unwrap();
            assert!((float[0] / exact[0].float() - 1.0).abs() < 1e-13, "{name} {p} {n}: {float:?} {exact:?}");
        }
    }
}

#[test]
fn a_seed_gives_the_same_counts_on_any_number_of_threads() {
    for about in strategy::ALL {
        let n = if about.offers[0].sparse { 5000 } else { 30 };
        let counts = [0, 1, 4].map(|threads| {
            let dinner = circle(n, 30, habits("0.3", "0"));
            let question = SimulationQuestion { strategy: named(about.name), dinner, trials: 12_345, seed: 9 };
            question.admit().unwrap().answer(&Context::default().with_extra_threads(threads)).unwrap()
        });
        assert!(counts[0] == counts[1] && counts[1] == counts[2], "{}", about.name);
    }
}

#[test]
fn cancelling_ends_every_long_computation() {
    let context = Context::default();
    context.cancel();
    let cancelled = Some(Refusal::Cancelled);
    for (about, offer) in strategy::ALL.iter().flat_map(|about| about.offers.iter().map(move |offer| (about, offer))) {
        let strategy = || named(about.name);
        let habits = habits("0.3", if offer.french { "0.2" } else { "0" });
        let dinner = circle(100, if offer.sparse { 8 } else { 100 }, habits);
        let question = SimulationQuestion { strategy: strategy(), dinner: dinner.clone(), trials: 9, seed: 0 };
        assert_eq!(question.admit().unwrap().answer(&context).err(), cancelled);
        assert_eq!(strategy().solver().is_some(), offer.expectation.is_some(), "{}", about.name);
        if offer.expectation.is_some() {
            assert_eq!(expectation::admit(strategy(), dinner.clone(), true).unwrap().answer(&context).err(), cancelled);
        }
        if offer.distribution.is_some() && !offer.sparse {
            let question =
                DistributionQuestion { strategy: strategy(), dinner, least: Probability::ZERO, exact: false };
            assert_eq!(question.admit().unwrap().answer(&context).err(), cancelled);
        }
    }
}
