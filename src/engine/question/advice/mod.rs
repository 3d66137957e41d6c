//! Optimal play from any state. The best seat of an empty table is the advice for the empty state.

mod evaluation;
mod final_count;
pub mod grade;

use std::collections::BTreeMap;

use super::admission::{admit_descriptions, admit_diners, admit_expectation, admit_list, find_capability, is_instant};
use super::distribution::{Distribution, default_least};
use super::remedy::{suggesting_bounds, with_all_remedies};
use super::{Admitted, ExpectationBounds};
use crate::engine::context::Context;
use crate::engine::cost::{Cost, Load};
use crate::engine::number::{Figure, Fraction, Number, Tally, Ties};
use crate::engine::optimum::bounds;
use crate::engine::optimum::sparse::{Adviser, admit_following};
use crate::engine::optimum::{Approach, Policy};
use crate::engine::refusal::{Measure, Quantity, Refusal, Result};
use crate::engine::rule::recurrence_cost;
use crate::engine::strategy::Optimal;
use crate::engine::table::{Dinner, Gap, Habits, MAX_STORED_SEATS, Mark, Odds, PlacedGap, State, gap_counts};
use evaluation::Evaluation;
pub use evaluation::Reason;

/// The most seats for advice that needs no worker. Valuing and writing a seat takes about half a microsecond.
const MAX_TINY_SEATS: u64 = 100;

/// In a state too large to search, valuing this many seats takes as long as its two bounds, whose rows they share.
const VALUED_SEATS_PER_STATE: f64 = 20.0;

/// Reading and writing this many seats would have the full cost.
pub(super) const SEATS_AT_FULL_COST: u64 = 10 * MAX_STORED_SEATS;

/// One thing that the next diner may do.
pub struct Outcome {
    pub seat: u64,
    pub mark: Mark,
    pub probability: Figure,
    pub expected: Figure,
}

/// The advice at one state. Its expectations include the diners who are napkinless already.
pub struct Advice {
    pub state: State,
    pub gaps: Vec<PlacedGap>,
    /// The next diner's seat and the reason for it, or None when everyone is seated.
    pub seat: Option<(u64, Reason)>,
    pub best_seats: Vec<u64>,
    pub ties: Ties,
    pub expected: Figure,
    /// How much less `seat` gives than the advised seat. Only in a state too large to search can this be negative.
    pub shortfall: Figure,
    /// What may happen at `seat`. The list is empty in a [`BestSeat`].
    pub outcomes: Vec<Outcome>,
    pub seats: Option<Vec<(u64, Figure)>>,
    pub distribution: Option<Distribution>,
    pub bounds: Option<ExpectationBounds>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct AdviceOptions {
    pub exact: bool,
    pub all_seats: bool,
    pub distribution: bool,
    /// Whether the caller will describe the table seat by seat, which has a maximum size.
    pub layout: bool,
    /// A seat to use in place of the best.
    pub seat: Option<u64>,
    /// Whether nearly optimal play will do where the search is out of reach. The advice then has its bounds.
    pub bounds: bool,
}

/// The advice for the first diner, who is sure to get a seat.
pub struct BestSeat {
    pub seat: u64,
    pub advice: Advice,
}

/// Admits the advice at `state`. The number of `diners` includes those who are seated already.
pub fn admit(state: State, diners: u64, habits: Habits, options: AdviceOptions) -> Result<Admitted<Advice>> {
    let dinner = Dinner::new(state.table(), state.n(), diners, habits)?;
    admit_at(Some(state), dinner, options)
}

pub fn admit_best_seat(dinner: Dinner, options: AdviceOptions) -> Result<Admitted<BestSeat>> {
    Ok(admit_at(None, dinner, options)?.try_map(|advice| {
        let (seat, _) = advice.seat.ok_or(Refusal::Internal("an empty table has no best seat"))?;
        Ok(BestSeat { seat, advice })
    }))
}

/// Admits the advice at `state`, or at the empty table if that is None. An empty table is built only after admission.
fn admit_at(state: Option<State>, dinner: Dinner, options: AdviceOptions) -> Result<Admitted<Advice>> {
    state.as_ref().map_or(Ok(()), |state| check_next_diner(state, dinner.diners(), options.seat))?;
    let load = suggesting_bounds(options.bounds, |bounds| {
        with_all_remedies(&Optimal, &dinner, |_, tried, left_out| {
            // Once a refusal has asked for a smaller dinner, its empty table stands in for the state that will be sent.
            let state = state.as_ref().filter(|_| (tried.n(), tried.diners()) == (dinner.n(), dinner.diners()));
            let options = AdviceOptions {
                exact: options.exact && !left_out.exact,
                all_seats: options.all_seats && !left_out.all_seats,
                distribution: options.distribution && !left_out.distribution,
                layout: options.layout && !left_out.descriptions,
                bounds,
                ..options
            };
            admit_descriptions(tried, options.layout)?;
            load(state, tried, options)
        })
    })?;
    let advise = if options.exact { advise::<Fraction> } else { advise::<f64> };
    Ok(Admitted::new(load, move |context| advise(state, &dinner, options, context)))
}

/// Checks the number of `diners`, and any `seat` that was chosen for the next one, against the `state`.
fn check_next_diner(state: &State, diners: u64, seat: Option<u64>) -> Result<()> {
    let (seated, n) = (state.seated(), state.n());
    match seat {
        _ if diners < seated => Err(Refusal::TooFewDiners { seated, n }),
        Some(_) if diners == seated => Err(Refusal::EveryoneSeated),
        Some(seat) if !(1..=n).contains(&seat) => Err(Refusal::NoSuchSeat { n }),
        Some(seat) if state.mark(seat) != Mark::Empty => Err(Refusal::SeatTaken(seat)),
        _ => Ok(()),
    }
}

fn load(state: Option<&State>, dinner: &Dinner, options: AdviceOptions) -> Result<Load> {
    let cost = cost(state, dinner, options)?;
    let is_small = dinner.n() <= MAX_TINY_SEATS && !options.exact && !options.distribution;
    Ok(if is_small && is_instant(find_capability(&Optimal, dinner)?, dinner) { Load::Tiny } else { cost.into() })
}

fn cost(state: Option<&State>, dinner: &Dinner, options: AdviceOptions) -> Result<Cost> {
    Quantity::Seats.at_most(dinner.n(), MAX_STORED_SEATS, Measure::Plain)?;
    let seated = state.map_or(0, State::seated);
    let to_come = dinner.diners() - seated;
    let capability = find_capability(&Optimal, dinner)?;
    let mut cost = Cost::share(dinner.n(), SEATS_AT_FULL_COST);
    // The gaps of a table that fills do not change its cost, and a long one takes time to list.
    let gaps = state.filter(|_| dinner.is_sparse()).map_or_else(|| vec![PlacedGap::whole(dinner.gap())], State::gaps);
    let approach = Approach::at(dinner, &gaps, to_come, options.exact, options.bounds);
    if approach.is_bounded() {
        return Ok(cost.and(bounded_cost(&gap_counts(&gaps), to_come, state.is_some(), options)?));
    }
    cost = cost.and(admit_expectation(capability, dinner, to_come, options.exact)?);
    if let Approach::Search(position) = approach {
        if options.distribution {
            cost = cost.and(admit_following(&gaps, to_come, &dinner.habits)?);
        }
        // Valuing other seats reuses most of this search, and by measurement stays within its estimate.
        cost = cost.and(Adviser::admit(&position, &dinner.habits, options.exact)?);
    } else {
        cost = cost.and(Policy::cost(&dinner.habits, to_come, options.exact));
        cost = cost.and(recurrence_cost(&dinner.habits, if options.distribution { to_come } else { 0 }));
    }
    if options.distribution {
        let sizes = capability.distribution.ok_or(Refusal::NoSparseDistribution)?;
        cost = cost.and(admit_diners(sizes, dinner, to_come, options.exact)?);
    }
    if options.all_seats {
        let empty = dinner.n() - seated;
        let digits = if options.exact { dinner.habits.digits() * to_come * empty } else { 0 };
        cost = cost.and(admit_list(Quantity::ValuedSeats, empty, digits)?);
    }
    Ok(cost)
}

/// The cost of advice from bounds, at a state with these `gaps` that is too large to search.
fn bounded_cost(gaps: &BTreeMap<Gap, u64>, to_come: u64, has_outcomes: bool, options: AdviceOptions) -> Result<Cost> {
    let cost = bounds::admit(gaps, to_come, options.exact)?;
    if options.distribution {
        return Err(Refusal::NoDistributionWithBounds);
    }
    let empty = gaps.iter().map(|(gap, copies)| gap.length * copies).sum();
    let valued_seats = if options.all_seats { empty } else { 0 };
    Quantity::ValuedSeats.at_most(valued_seats, bounds::MAX_VALUED_SEATS, Measure::Empty)?;
    // The outcomes of the next seat take at most about as long as the state did.
    Ok(cost.times(1.0 + f64::from(has_outcomes) + valued_seats as f64 / VALUED_SEATS_PER_STATE))
}

/// Computes the advice. Without a `state` it is for the empty table, and has no outcomes, as a [`BestSeat`] needs.
fn advise<N: Number>(
    state: Option<State>,
    dinner: &Dinner,
    options: AdviceOptions,
    context: &Context,
) -> Result<Advice> {
    let has_outcomes = state.is_some();
    let state = state.unwrap_or_else(|| State::empty(dinner.table, dinner.n()));
    let gaps = state.gaps();
    let n = dinner.n();
    let Habits { p, french, .. } = &dinner.habits;
    let so_far = state.count(Mark::is_napkinless);
    let to_come = dinner.diners() - state.seated();
    let open = if to_come == 0 { &[] } else { gaps.as_slice() };
    let mut evaluation = Evaluation::<N>::new(dinner, open, to_come, options.bounds, context)?;

    let best_seats = evaluation.best_seats(open);
    let seat = match options.seat {
        Some(seat) => Some((seat, Reason::Chosen)),
        None => (to_come > 0).then(|| evaluation.advice(open)).transpose()?,
    };
    let in_gap = |seat| open.iter().find_map(|placed| Some((placed.gap, placed.place(seat, n)?)));
    let next = seat.map(|(seat, _)| in_gap(seat).ok_or(Refusal::Internal("the next seat is in no gap"))).transpose()?;

    let (mut expected, mut shortfall) = (evaluation.best.clone().shifted(so_far), N::zero());
    let mut outcomes = Vec::new();
    if let Some(((seat, rule), (gap, place))) = seat.zip(next).filter(|_| has_outcomes) {
        if rule == Reason::Chosen {
            expected = evaluation.value(gap, place)?.shifted(so_far);
            shortfall = evaluation.advised_value()?.shifted(so_far).minus(&expected);
        }
        for (mark, probability) in Odds::<N>::marks(p, french, gap.napkins_at(place)) {
            let expected = evaluation.after(gap, gap.split(place, mark.took()))?.shifted(so_far).figure();
            outcomes.push(Outcome { seat, mark, probability: probability.figure(), expected });
        }
    }
    let mut seats = Vec::new();
    for placed in open.iter().filter(|_| options.all_seats) {
        for place in 1..=placed.gap.length {
            context.check()?;
            seats.push((placed.seat(place, n), evaluation.value(placed.gap, place)?.shifted(so_far).figure()));
        }
    }
    seats.sort_unstable_by_key(|(seat, _)| *seat);
    let distribution =
        options.distribution.then(|| match evaluation.followed(open, seat.map(|(seat, _)| seat), context) {
            Some(pmf) => {
                let pmf = pmf?.shifted(so_far);
                Distribution::new(&pmf, &expected, &pmf.cumulants(), &default_least(N::EXACT), context)
            }
            None => final_count::distribution(dinner, open, next, so_far, &expected, context),
        });
    let distribution = distribution.transpose()?.map(|it| Distribution { ties: it.ties.max(evaluation.ties), ..it });
    let upper = evaluation.upper_bound(open, to_come, context)?.map(|upper| upper.shifted(so_far));
    Ok(Advice {
        seat,
        best_seats,
        ties: distribution.as_ref().map_or(evaluation.ties, |it| it.ties),
        shortfall: shortfall.figure(),
        expected: expected.figure(),
        outcomes,
        seats: options.all_seats.then_some(seats),
        distribution,
        bounds: options.bounds.then(|| ExpectationBounds::around(&expected.figure(), upper)).transpose()?,
        gaps,
        state,
    })
}
