//! The engine guards itself: against questions that make no sense, and against states that cannot happen.

use rand::SeedableRng;

use super::{circle, habits, named};
use crate::engine::context::Context;
use crate::engine::number::Probability;
use crate::engine::optimum::sparse::{Position, Search};
use crate::engine::question::best_seats;
use crate::engine::question::formula::FormulaQuestion;
use crate::engine::question::limit::{Axis, LimitQuestion};
use crate::engine::question::simulation::SimulationQuestion;
use crate::engine::refusal::{Quantity, Refusal};
use crate::engine::rule::Width;
use crate::engine::strategy::host::{AnyHost, Prng, Step, Turn};
use crate::engine::table::{Diner, Dinner, Gap, OpenHabits, Series, Side, State, Table, Variable};

#[test]
fn a_size_that_makes_no_sense_is_refused() {
    let even = || habits("1/2", "0");
    let series = |from, to, stride| Series::new(Table::Circle, even(), from, to, stride).err();
    let limit = LimitQuestion { strategy: named("optimal"), habits: even(), density: Probability::ONE, exact: false };
    let simulation = SimulationQuestion { strategy: named("random"), dinner: circle(8, 8, even()), trials: 0, seed: 0 };
    let formula = FormulaQuestion {
        strategy: named("optimal"),
        gap: Gap::new(Table::Circle, 0),
        habits: OpenHabits { over: Variable::P, fixed: Probability::ZERO },
        count: None,
    };
    for (refusal, wanted) in [
        (Dinner::new(Table::Circle, 0, 0, even()).err(), Quantity::Seats),
        (Dinner::new(Table::Circle, 8, 0, even()).err(), Quantity::Diners),
        (Dinner::new(Table::Circle, 8, 9, even()).err(), Quantity::Diners),
        (series(0, 8, 1), Quantity::Seats),
        (series(9, 8, 1), Quantity::Seats),
        (series(1, 8, 0), Quantity::Stride),
        (best_seats::admit(circle(8, 4, even()).into(), false, false).err(), Quantity::Diners),
        (formula.admit().err(), Quantity::Seats),
        (limit.admit_series(Axis::P, 0).err(), Quantity::Steps),
        (simulation.admit().err(), Quantity::Trials),
    ] {
        assert!(matches!(refusal, Some(Refusal::OutOfRange(quantity, _)) if quantity == wanted), "{refusal:?}");
    }
    assert_eq!([0, 1, 100, 101].map(|seats| Width::new(seats).is_some()), [false, true, true, false]);
}

#[test]
fn a_search_that_finds_no_seat_is_a_fault() {
    let position = Position::new(&[(Gap::new(Table::Circle, 9), 1)].into(), 3, false);
    let mut search = Search::<f64>::new(&habits("1/2", "0"), &position, &Context::default());
    assert!(matches!(search.lowest_seat(&position, &[], 9), Err(Refusal::Internal(_))));
}

#[test]
fn a_host_who_has_no_gap_left_is_a_fault() {
    for name in ["optimal", "thrifty"] {
        let hosts = named(name).hosts(&circle(1, 1, habits("1/2", "0")), &Context::default()).unwrap();
        let AnyHost::Ordinary(mut host) = hosts() else { panic!("{name} sees no preference") };
        let mut table = State::empty(Table::Circle, 1);
        let rng = &mut Prng::seed_from_u64(0);
        let seat = host.seat(Turn { table: &table, steps: &[], rng }).unwrap();
        let steps = [Step { seat, mark: table.seat(seat, Diner { prefers: Side::Left, french: false }) }];
        assert!(matches!(host.seat(Turn { table: &table, steps: &steps, rng }), Err(Refusal::Internal(_))), "{name}");
    }
}
