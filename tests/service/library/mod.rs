//! The library gives the answers and the refusals of the service.

mod errors;
mod values;

use std::collections::BTreeSet;

use maitre::{Advice, Bounds, Chance, Dinner, Distribution, Error, Goal, Limit, Simulation, State, Strategy, Table};
use serde_json::{Value, json};

use crate::cases::matches;
use crate::client::{self, TABLES, get, raw_get};

/// The fields that the service writes for these `values`, added to the `others`.
fn as_sent<const N: usize>(mut others: Value, values: [(&str, Option<&maitre::Value>); N]) -> Value {
    for (name, value) in values {
        others[name] = json!(value.map(maitre::Value::float));
        if let Some(fraction) = value.and_then(maitre::Value::fraction) {
            others[format!("{name}_exact")] = json!(fraction);
        }
    }
    others
}

fn ties(are_exact: bool) -> &'static str {
    if are_exact { "exact" } else { "approximate" }
}

fn expected(value: &maitre::Value) -> Value {
    as_sent(json!({}), [("expected", Some(value))])
}

fn distribution(ours: &Distribution) -> Value {
    let mass = |it: &maitre::Mass| {
        let chances = [("probability", Some(&it.probability)), ("cumulative", Some(&it.cumulative))];
        as_sent(json!({"napkinless": it.napkinless}), chances)
    };
    let others = json!({"pmf": ours.pmf.iter().map(mass).collect::<Value>(), "ties": ties(ours.ties_are_exact)});
    as_sent(others, [("mean", Some(&ours.mean)), ("variance", Some(&ours.variance))])
}

fn limit(Limit { proportion, low, high, variance, is_proved, .. }: &Limit) -> Value {
    as_sent(
        json!({"basis": if *is_proved { "proved" } else { "computed" }}),
        [
            ("proportion", proportion.as_ref()),
            ("low", Some(low)),
            ("high", Some(high)),
            ("variance", variance.as_ref()),
        ],
    )
}

fn simulation(ours: &Simulation) -> Value {
    let bars = ours.histogram.iter().map(|(napkinless, count)| json!({"napkinless": napkinless, "count": count}));
    json!({"mean": ours.mean, "standard_error": ours.standard_error, "histogram": bars.collect::<Value>()})
}

fn advice(ours: &Advice) -> Value {
    let outcome = |it: &maitre::Outcome| {
        let values = [("probability", Some(&it.probability)), ("expected", Some(&it.expected))];
        as_sent(json!({"state": it.state.to_string()}), values)
    };
    let outcomes: Value = ours.outcomes.iter().map(outcome).collect();
    let ties = ties(ours.ties_are_exact);
    let others = json!({"seat": ours.seat, "best_seats": ours.best_seats, "ties": ties, "outcomes": outcomes});
    as_sent(others, [("expected", Some(&ours.expected))])
}

fn with_bounds(others: Value, bounds: &Bounds) -> Value {
    as_sent(others, [("low", Some(&bounds.low)), ("high", Some(&bounds.high))])
}

fn goal(ours: &Goal) -> Value {
    let chances = [("probability", Some(&ours.probability)), ("advice_probability", Some(&ours.advice_probability))];
    as_sent(json!({"seat": ours.seat, "best_seats": ours.best_seats}), chances)
}

/// Holds `ours` against what the service says to `request`, to the last bit. Returns whether it is an answer.
#[track_caller]
fn assert_same<T>(request: &str, ours: Result<T, Error>, write: impl Fn(&T) -> Value) -> bool {
    let sent = client::json(&raw_get(&format!("/v1/{request}")));
    let written = ours.as_ref().map_or_else(errors::as_problem, write);
    assert!(matches(&written, &sent, 0.0), "{request}: {written} is not in {sent}");
    ours.is_ok()
}

/// A dinner, and the parameters for its habits and its kind of number.
fn dinner(table: &str, (n, diners, p, french, exact): (u64, u64, &str, &str, bool)) -> (Dinner, String) {
    let dinner = Dinner::new(table.parse().unwrap(), n).unwrap().with_diners(diners).unwrap().with_exact(exact);
    (dinner.with_p(p.parse().unwrap()).with_french(french.parse().unwrap()), format!("p={p}&french={french}"))
}

#[test]
fn every_strategy_has_the_counts_of_the_service() {
    let strategies = [
        (Strategy::Optimal, "optimal"),
        (Strategy::WideTraps { width: 3 }, "wide-traps&width=3"),
        (Strategy::NapkinShunning, "napkin-shunning"),
        (Strategy::TrapSetting, "trap-setting"),
        (Strategy::Random, "random"),
        (Strategy::NonAdaptive, "non-adaptive"),
        (Strategy::Clairvoyant, "clairvoyant"),
        (Strategy::TrapAndReset, "trap-and-reset"),
        (Strategy::Thrifty, "thrifty"),
        (Strategy::Custom("inner:-2,-2,-3 left:2".parse().unwrap()), "custom&places=inner:-2,-2,-3+left:2"),
    ];
    let served = get("/v1/strategies");
    let served = client::list(&served, "strategies").iter().map(|it| it["name"].as_str());
    assert!(served.eq(strategies.iter().map(|(_, query)| query.split('&').next())));

    for (strategy, name) in strategies {
        let mut answered = BTreeSet::new();
        for table in ["circle", "left"] {
            for settings @ (n, diners, _, _, exact) in [
                (9, 9, "0.3", "0", false),
                (9, 9, "2/3", "0", true),
                (9, 9, "1/2", "0.4", true),
                (12, 3, "0.3", "0", true),
                (100, 40, "0.3", "0", false),
                (5_000_000, 5_000_000, "0.3", "0", true),
            ] {
                let (dinner, habits) = dinner(table, settings);
                let dinner = dinner.with_strategy(strategy.clone());
                let played = format!("strategy={name}&{habits}&table={table}&n={n}&diners={diners}");
                let counted = format!("{played}&exact={exact}");
                let mut note = |question, is_answered: bool| answered.extend(is_answered.then_some(question));
                note(0, assert_same(&format!("expectation?{counted}"), dinner.expectation(), expected));
                note(1, assert_same(&format!("distribution?{counted}"), dinner.distribution(), distribution));
                let request = format!("simulation?{played}&trials=50&seed=7");
                note(2, assert_same(&request, dinner.simulation(50, 7), simulation));
                if table == "circle" {
                    let at = format!("limit?strategy={name}&{habits}&exact={exact}&density");
                    note(3, assert_same(&format!("{at}={diners}/{n}"), dinner.limit(), limit));
                    note(3, assert_same(&format!("{at}=0"), dinner.limit_at(Chance::from_ratio(0, 1).unwrap()), limit));
                }
            }
        }
        assert_eq!(answered.len(), if strategy == Strategy::Thrifty { 2 } else { 4 }, "{name} has {answered:?}");
    }
}

#[test]
fn optimal_play_is_that_of_the_service_at_every_step_of_a_game() {
    for table in TABLES {
        for settings @ (n, diners, _, _, exact) in
            [(1, 1, "1", "0", true), (9, 9, "0.3", "0", false), (9, 9, "2/3", "0.4", true), (12, 5, "1/2", "0", true)]
        {
            let (dinner, habits) = dinner(table, settings);
            let full = format!("table={table}&{habits}&exact={exact}");
            let query = format!("{full}&diners={diners}");
            assert!(assert_same(&format!("expectation?n={n}&{query}"), dinner.expectation(), expected));
            assert!(assert_same(&format!("distribution?n={n}&{query}"), dinner.distribution(), distribution));
            assert!(assert_same(&format!("best-seat?n={n}&{query}"), dinner.best_seat(), |it| {
                let others = json!({"seat": it.seat, "best_seats": it.best_seats, "ties": ties(it.ties_are_exact)});
                as_sent(others, [("expected", Some(&it.expected))])
            }));

            let mut next = Some(n.to_string().parse::<State>().unwrap());
            while let Some(state) = next {
                let request = format!("advice?state={state}&{query}");
                assert!(assert_same(&request, dinner.advice(&state), advice));
                for seat in 0..=n + 1 {
                    assert_same(&format!("{request}&seat={seat}"), dinner.seat_value(&state, seat), expected);
                }
                for count in (0..=3).filter(|_| diners == n) {
                    let request = format!("goal?state={state}&{full}&napkinless={count}");
                    assert!(assert_same(&request, dinner.goal(&state, count), goal));
                }
                next = dinner.advice(&state).unwrap().outcomes.pop().map(|outcome| outcome.state);
            }
        }
    }
}

#[test]
fn the_bounds_are_those_of_the_service() {
    for table in TABLES {
        for (settings @ (n, diners, _, _, exact), is_answered) in [
            ((9, 9, "0.3", "0", true), true),
            ((12, 5, "1/2", "0", true), true),
            ((60, 30, "0.3", "0.4", false), true),
            ((60, 30, "0.3", "0", true), false),
            ((2000, 500, "0.3", "0", false), false),
        ] {
            let (dinner, habits) = dinner(table, settings);
            let query = format!("table={table}&{habits}&diners={diners}&exact={exact}&bounds=true");
            let write = |bounds: &Bounds| with_bounds(json!({}), bounds);
            assert_eq!(assert_same(&format!("expectation?n={n}&{query}"), dinner.bounds(), write), is_answered);
            let state = format!("-R{}", n - 2);
            let ours = dinner.advice_with_bounds(&state.parse().unwrap());
            let write = |(ours, bounds): &(Advice, Bounds)| with_bounds(advice(ours), bounds);
            assert_eq!(assert_same(&format!("advice?state={state}&{query}"), ours, write), is_answered);
        }
    }
}

#[test]
fn a_row_has_a_limit_only_where_it_is_that_of_the_circle() {
    let at = |table, strategy: &Strategy| Dinner::new(table, 1_000_000).unwrap().with_strategy(strategy.clone());
    for strategy in [Strategy::Optimal, Strategy::WideTraps { width: 5 }] {
        let row = at(Table::Left, &strategy);
        let proportion = row.limit().unwrap().proportion.unwrap().float();
        client::assert_close(row.expectation().unwrap().float() / 1e6, proportion, 1e-4, format!("{strategy:?}"));
    }
    for strategy in [Strategy::Custom("inner:-3".parse().unwrap()), Strategy::Clairvoyant, Strategy::Thrifty] {
        assert_eq!(at(Table::Outer, &strategy).limit().unwrap_err().field(), Some("table"));
        assert!(at(Table::Circle, &strategy).limit().is_ok());
    }
}
