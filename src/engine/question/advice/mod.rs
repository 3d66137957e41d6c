//! Optimal play from any state. The best seat of an empty table is the advice for the empty state.

mod evaluation;
mod final_count;

use super::admission::{admit_diners, admit_list, find_offer};
use super::distribution::{Distribution, default_least};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Fraction, Number, Tally, Ties};
use crate::engine::optimum::Policy;
use crate::engine::optimum::sparse::{Adviser, Position, admit_following};
use crate::engine::refusal::{Bound, Quantity, Refusal, Result};
use crate::engine::strategy::OPTIMAL;
use crate::engine::table::{Dinner, Habits, MOST_SEATS, Mark, Odds, PlacedGap, State, gap_counts};
use evaluation::Evaluation;
pub use evaluation::Rule;

/// Valuing and writing a seat takes about half a microsecond.
const MOST_TINY_SEATS: u64 = 100;

/// Reading and writing this many seats would be as much work as is ever accepted.
const SEATS_AT_FULL_COST: u64 = 10 * MOST_SEATS;

/// One thing that the next diner may do.
pub struct Outcome {
    pub mark: Mark,
    pub probability: Figure,
    pub expected: Figure,
}

/// Expectations count the napkinless so far too.
pub struct Advice {
    pub state: State,
    pub gaps: Vec<PlacedGap>,
    /// None when everyone is seated.
    pub seat: Option<(u64, Rule)>,
    pub best_seats: Vec<u64>,
    pub ties: Ties,
    pub expected: Figure,
    /// How much less `seat` gives than the best.
    pub shortfall: Figure,
    pub outcomes: Vec<Outcome>,
    pub seats: Option<Vec<(u64, Figure)>>,
    pub distribution: Option<Distribution>,
}

/// The parts of the advice that are optional.
#[derive(Clone, Copy, Debug, Default)]
pub struct AdviceOptions {
    pub exact: bool,
    pub all_seats: bool,
    pub distribution: bool,
    /// A seat to use in place of the best.
    pub seat: Option<u64>,
}

impl AdviceOptions {
    /// The work at a sparse table, in searches for the best seat. That search drops the worse seats early, so to value
    /// one of them is to search again. All of them share much of that work.
    fn searches(self) -> f64 {
        match self {
            Self { all_seats: true, .. } => 4.0,
            Self { seat: Some(_), .. } => 2.0,
            _ => 1.0,
        }
    }
}

pub struct Question {
    /// None for an empty table, which is laid only once the question is admitted.
    pub state: Option<State>,
    pub dinner: Dinner,
    pub options: AdviceOptions,
}

impl Question {
    pub fn admit(&self) -> Result<Cost> {
        let Self { dinner, options, .. } = self;
        Quantity::Seats.at_most(dinner.n, MOST_SEATS, Bound::Plain)?;
        let seated = self.state.as_ref().map_or(0, State::seated);
        let to_come = self.check_diners(seated)?;
        let offer = find_offer(OPTIMAL, dinner)?;
        let mut cost = admit_diners(offer.expectation, dinner, to_come, options.exact)?;
        cost = cost.and(Cost::share(dinner.n, SEATS_AT_FULL_COST));
        if dinner.is_sparse() {
            let gaps = self.state.as_ref().map_or_else(|| vec![PlacedGap::whole(dinner.gap())], State::gaps);
            if options.distribution {
                cost = cost.and(admit_following(&gaps, to_come, &dinner.habits)?);
            }
            let position = Position::new(&gap_counts(&gaps), to_come, dinner.habits.has_french());
            let search = Adviser::admit(&position, &dinner.habits, options.exact)?;
            cost = cost.and(search.times(options.searches()));
        } else {
            let policies = if options.distribution { 2.0 } else { 1.0 };
            cost = cost.and(Policy::cost(&dinner.habits, to_come).times(policies));
        }
        if options.all_seats {
            let empty = dinner.n - seated;
            let digits = if options.exact { dinner.habits.digits() * to_come * empty } else { 0 };
            cost = cost.and(admit_list(Quantity::ValuedSeats, empty, digits)?);
        }
        if options.distribution {
            let sizes = offer.distribution.ok_or(Refusal::NoSparseDistribution)?;
            cost = cost.and(admit_diners(sizes, dinner, to_come, options.exact)?);
        }
        Ok(cost)
    }

    /// Whether the answer takes microseconds.
    pub fn is_tiny(&self) -> bool {
        let Self { dinner, options, .. } = self;
        dinner.n <= MOST_TINY_SEATS && !options.exact && !options.distribution && OPTIMAL.has_closed_form(dinner)
    }

    /// The diners still to come, if `diners` and `seat` fit the state.
    fn check_diners(&self, seated: u64) -> Result<u64> {
        let Dinner { n, diners, .. } = self.dinner;
        let to_come = diners.checked_sub(seated).ok_or(Refusal::TooFewDiners { seated, n })?;
        let is_taken = |seat| self.state.as_ref().is_some_and(|state| state.mark(seat) != Mark::Empty);
        match self.options.seat {
            Some(_) if to_come == 0 => Err(Refusal::EveryoneSeated),
            Some(seat) if !(1..=n).contains(&seat) => Err(Refusal::NoSuchSeat { n }),
            Some(seat) if is_taken(seat) => Err(Refusal::SeatTaken(seat)),
            _ => Ok(to_come),
        }
    }

    pub fn answer(self, context: &Context) -> Result<Advice> {
        let advise = if self.options.exact { advise::<Fraction> } else { advise::<f64> };
        let state = self.state.unwrap_or_else(|| State::empty(self.dinner.table, self.dinner.n));
        advise(state, &self.dinner, self.options, context)
    }
}

fn advise<N: Number>(state: State, dinner: &Dinner, options: AdviceOptions, context: &Context) -> Result<Advice> {
    let gaps = state.gaps();
    let n = dinner.n;
    let Habits { p, french, .. } = &dinner.habits;
    let so_far = state.count(Mark::is_napkinless);
    let to_come = dinner.diners - state.seated();
    let open = if to_come == 0 { &[] } else { gaps.as_slice() };
    let mut evaluation = Evaluation::<N>::new(dinner, open, to_come, context)?;
    let best = evaluation.best.clone().shifted(so_far);

    let mut best_seats = Vec::new();
    for placed in open {
        best_seats.extend(evaluation.best_places(placed.gap).iter().map(|place| placed.seat(*place, n)));
    }
    best_seats.sort_unstable();
    let seat = options.seat.map(|seat| (seat, Rule::Chosen)).or_else(|| evaluation.advice(open, &best_seats));
    let next = seat.and_then(|(seat, _)| open.iter().find_map(|placed| Some((placed.gap, placed.place(seat, n)?))));

    let mut expected = best.clone();
    let mut outcomes = Vec::new();
    if let Some((gap, place)) = next {
        expected = evaluation.value(gap, place)?.shifted(so_far);
        for (mark, probability) in Odds::<N>::marks(p, french, gap.napkins_at(place)) {
            let expected = evaluation.after(gap, gap.split(place, mark.took()))?.shifted(so_far).figure();
            outcomes.push(Outcome { mark, probability: probability.figure(), expected });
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
    Ok(Advice {
        seat,
        best_seats,
        ties: distribution.as_ref().map_or(evaluation.ties, |it| it.ties),
        shortfall: best.minus(&expected).figure(),
        expected: expected.figure(),
        outcomes,
        seats: options.all_seats.then_some(seats),
        distribution,
        gaps,
        state,
    })
}
