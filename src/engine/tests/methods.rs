//! Each fast method against a slow one, on both sides of the switch between them.

use std::collections::BTreeMap;

use super::{circle, habits, named};
use crate::engine::context::Context;
use crate::engine::number::{Chances, Fraction, Number, Pmf, Point, Probability};
use crate::engine::optimum::Policy;
use crate::engine::question::distribution::DistributionQuestion;
use crate::engine::question::formula::FormulaQuestion;
use crate::engine::question::goal::GoalQuestion;
use crate::engine::question::limit_formula::LimitFormulaQuestion;
use crate::engine::question::play::{Arrivals, PlayQuestion, Seating};
use crate::engine::question::simulation::SimulationQuestion;
use crate::engine::question::{expectation, joint};
use crate::engine::refusal::Refusal;
use crate::engine::rule::{Expectations, Rule, Width, has_circles, large};
use crate::engine::strategy::{self, Limit};
use crate::engine::table::{Gap, Habits, OpenHabits, Rows, State, Table, Variable};

const CHANCES: [&str; 10] = ["1/2", "0.4554", "0.7", "0.1543", "0.99", "1e-3", "1e-4", "0.999999", "1e-12", "1e-40"];

/// Pairs (p, f) for each pattern of traps on either side, near the threshold, and with few French diners or nearly all.
const FRENCH: [(&str, &str); 14] = [
    ("3/10", "30/91"),
    ("7/10", "30/91"),
    ("3/10", "0.3296703296703296703296703296703296703297"),
    ("0.4999999999", "0.6666666664444444444740740740691358024698"),
    ("1/2", "2/3"),
    ("1/2", "9/10"),
    ("1/2", "1e-9"),
    ("0.4554", "1"),
    ("0.8", "0.1"),
    ("0.17", "0.999999"),
    ("1e-3", "1e-40"),
    ("1e-12", "1000000000000/999999999999999999999999"),
    ("0.999999", "1/2"),
    ("1e-40", "1/3"),
];

fn optimal(habits: &Habits) -> Rule {
    Policy::new(habits, &Context::default()).unwrap().rule()
}

fn all_habits() -> impl Iterator<Item = Habits> {
    CHANCES.map(|p| (p, "0")).into_iter().chain(FRENCH).map(|(p, french)| habits(p, french))
}

fn assert_same(got: &Pmf<f64>, wanted: impl Iterator<Item = (u64, f64)>, floor: f64, case: &str) {
    let got: BTreeMap<u64, f64> = got.entries().map(|(count, probability, _)| (count, probability)).collect();
    let wanted: Vec<(u64, f64)> = wanted.filter(|(_, probability)| *probability >= floor).collect();
    assert!(got.values().filter(|probability| **probability >= floor).count() <= wanted.len(), "{case}");
    for (count, probability) in wanted {
        let got = got.get(&count).unwrap_or(&0.0);
        assert!((got / probability - 1.0).abs() < 1e-10, "{case}: {count}: {got:e} {probability:e}");
    }
}

fn on_every_table(lengths: impl IntoIterator<Item = u64>) -> Vec<Gap> {
    lengths.into_iter().flat_map(|length| Table::ALL.map(|table| Gap::new(table, length))).collect()
}

/// Checks each gap's distribution and, if the gap is long, single counts: every `stride`-th and those at the ends.
fn assert_like_the_recurrence(rule: &Rule, habits: &Habits, gaps: &[Gap], stride: usize) {
    let context = Context::default().with_extra_threads(1);
    let rows = rule.rows::<Pmf<f64>>(&habits.odds(), gaps, &context).unwrap();
    for gap in gaps {
        let case = format!("{habits:?} {gap:?}");
        let wanted = rows.of(&habits.odds(), *gap);
        // The first floor is about the lowest at which the contour integral is used with French diners.
        let floors = [(-(gap.length as f64) / 5.501).exp().max(1e-300), 1e-300];
        for floor in floors.into_iter().filter(|floor| gap.length <= 400 || has_circles(habits, gap.length, *floor)) {
            let got = rule.distributions(habits, &[*gap], floor, &context).unwrap().remove(0);
            assert_same(&got, wanted.entries().map(|(count, chance, _)| (count, chance)), floor, &case);
            assert_eq!(got.most(), wanted.most(), "{case}");
        }
        let Some(long) = rule.long_gap(habits, *gap, 1e-312, &context).unwrap() else { continue };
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
    for habits in all_habits().chain([habits("0.43016", "0")]) {
        assert_like_the_recurrence(&optimal(&habits), &habits, &gaps, 211);
    }
    for habits in CHANCES.map(|p| habits(p, "0")) {
        assert_like_the_recurrence(&Rule::traps(Width::ONE, &habits), &habits, &on_every_table([200, 331, 999]), 211);
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_contour_integral_agrees_with_the_recurrence_at_many_lengths() {
    let gaps = on_every_table((large::LONG..260).chain((260..1600).step_by(31)).chain((1600..4300).step_by(241)));
    let hundredths = (1..=50).map(|p| format!("{p}/100"));
    for p in hundredths.chain((3..=40).map(|power| format!("{}e-{power}", power % 9 + 1))) {
        for habits in ["0", "1e-9", "0.3", "0.9"].map(|french| habits(&p, french)) {
            assert_like_the_recurrence(&optimal(&habits), &habits, &gaps, 7);
        }
    }
}

#[test]
fn many_gaps_at_once_are_as_each_alone() {
    let context = Context::default();
    let habits = habits("0.4554", "0");
    let rule = optimal(&habits);
    let gaps = on_every_table(large::LONG..large::LONG + 9);
    for (gap, wanted) in gaps.iter().zip(rule.distributions::<f64>(&habits, &gaps, 1e-300, &context).unwrap()) {
        let got = rule.distributions(&habits, &[*gap], 1e-300, &context).unwrap();
        assert_same(&got[0], wanted.entries().map(|(count, chance, _)| (count, chance)), 1e-300, &format!("{gap:?}"));
    }
}

#[test]
fn the_series_gives_the_fractions_of_the_recurrence() {
    let context = Context::default();
    let gaps = on_every_table((1..=20).chain(99..=101));
    for p in CHANCES.into_iter().chain(["0", "1", "2/3"]) {
        let habits = habits(p, "0");
        let rule = optimal(&habits);
        let rows = rule.rows::<Pmf<Fraction>>(&habits.odds(), &gaps, &context).unwrap();
        for (gap, got) in gaps.iter().zip(rule.distributions::<Fraction>(&habits, &gaps, 0.0, &context).unwrap()) {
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
    let rule = optimal(&habits);
    let exact = rule.distributions::<Fraction>(&habits, &gaps, 0.0, &context).unwrap();
    for (got, wanted) in rule.distributions(&habits, &gaps, 1e-300, &context).unwrap().iter().zip(exact) {
        assert_same(got, wanted.entries().map(|(count, chance, _)| (count, chance.float())), 1e-300, "exact");
    }
}

#[test]
fn a_billion_seats_have_total_one_and_the_mean_and_variance_of_the_other_methods() {
    let context = Context::default();
    let poisson = ["1e-9", "3e-8", "1e-7"].map(|p| habits(p, "0"));
    let with_tables =
        |habits: Habits| on_every_table([1_000_000_000]).into_iter().map(move |gap| (habits.clone(), gap));
    for (habits, gap) in all_habits().chain(poisson).flat_map(with_tables) {
        let rule = optimal(&habits);
        let pmf: Pmf<f64> = rule.distributions(&habits, &[gap], 1e-300, &context).unwrap().remove(0);
        let total: f64 = pmf.entries().map(|(_, probability, _)| probability).sum();
        let expected = Expectations::<f64>::new(&rule, &habits, gap.length, &context).unwrap().of(gap);
        assert!((total - 1.0).abs() < 1e-11 && (pmf.mean() / expected - 1.0).abs() < 1e-11, "{habits:?} {total}");
        // The ends of the table add a constant to the variance.
        let per_seat = Limit::<f64>::of_rule(&rule, &habits, &context).unwrap().variance.unwrap();
        assert!((pmf.cumulants().variance() / per_seat - 1e9).abs() < 20.0, "{habits:?} {gap:?} {per_seat}");
    }
}

#[test]
fn the_closed_form_gives_the_expectations_of_the_recurrence() {
    let context = Context::default();
    let gaps = on_every_table([1, 5, 10, 11, 12, 13, 14, 40, 150, 206, 207, 208, 209, 450, 700]);
    for habits in all_habits() {
        for rule in [optimal(&habits), Rule::traps(Width::ONE, &habits), Rule::traps(Width::BEST, &habits)] {
            let rows = Rows::<f64>::under_rule(&habits.odds(), 700, &context, |gap| rule.place(gap)).unwrap();
            let closed = Expectations::<f64>::new(&rule, &habits, 700, &context).unwrap();
            for gap in &gaps {
                let wanted = rows.of(&habits.odds(), *gap);
                assert!((closed.of(*gap) - wanted).abs() <= 1e-12 * wanted, "{habits:?} {gap:?}");
            }
        }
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
        let n = if about.capabilities[0].sparse { 5000 } else { 30 };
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
    let goal = GoalQuestion {
        state: State::empty(Table::Circle, 24),
        habits: habits("0.3", "0"),
        napkinless: 5,
        exact: false,
    };
    assert_eq!(goal.admit().unwrap().answer(&context).err(), cancelled);
    for (about, capability) in
        strategy::ALL.iter().flat_map(|about| about.capabilities.iter().map(move |capability| (about, capability)))
    {
        let strategy = || named(about.name);
        let open = || OpenHabits { over: Variable::P, fixed: Probability::ZERO };
        let formula =
            FormulaQuestion { strategy: strategy(), gap: Gap::new(Table::Circle, 9), habits: open(), count: None };
        assert!(formula.admit().map_or(true, |it| it.answer(&context).err() == cancelled));
        let formula = LimitFormulaQuestion { strategy: strategy(), habits: open() };
        assert!(formula.admit().map_or(true, |it| it.answer(&context).err() == cancelled));
        let habits = habits("0.3", if capability.french { "0.2" } else { "0" });
        let dinner = circle(100, if capability.sparse { 8 } else { 100 }, habits);
        let question = SimulationQuestion { strategy: strategy(), dinner: dinner.clone(), trials: 9, seed: 0 };
        assert_eq!(question.admit().unwrap().answer(&context).err(), cancelled);
        assert_eq!(strategy().solver().is_some(), capability.expectation.is_some(), "{}", about.name);
        if capability.expectation.is_some() {
            assert_eq!(expectation::admit(strategy(), dinner.clone(), true).unwrap().answer(&context).err(), cancelled);
        }
        let arrivals = Arrivals::Drawn(8);
        let (table, n, habits) = (dinner.table, if capability.sparse { 100 } else { 8 }, dinner.habits.clone());
        let seating = Seating::By(strategy());
        let game = PlayQuestion {
            seating,
            table,
            n,
            diners: 8,
            habits,
            arrivals,
            seed: 0,
            explain: false,
            layout: false,
            grade: true,
            exact: false,
            bounds: false,
        };
        assert_eq!(game.admit().unwrap().answer(&context).err(), cancelled);
        if capability.joint.is_some() {
            let dinner = circle(40, 40, dinner.habits.clone());
            let question =
                DistributionQuestion { strategy: strategy(), dinner, least: Probability::ZERO, exact: false };
            assert_eq!(joint::admit(question).unwrap().answer(&context).err(), cancelled);
        }
        if capability.distribution.is_some() && !capability.sparse {
            let question =
                DistributionQuestion { strategy: strategy(), dinner, least: Probability::ZERO, exact: false };
            assert_eq!(question.admit().unwrap().answer(&context).err(), cancelled);
        }
    }
}
