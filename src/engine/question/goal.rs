//! The best chance of ending with at least so many napkinless diners, from any state of a table that fills.

use super::Admitted;
use super::advice::SEATS_AT_FULL_COST;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Fraction, Number, Scalar};
use crate::engine::optimum::GoalSearch;
use crate::engine::refusal::{Measure, Quantity, Result};
use crate::engine::table::{Gap, Habits, Mark, State};

/// The most empty seats, without French diners and with them.
pub const MAX_EMPTY_SEATS: u64 = 32;
pub const MAX_EMPTY_SEATS_WITH_FRENCH: u64 = 24;

/// By measurement, the work grows by about this factor with each empty seat.
const GROWTH_PER_SEAT: f64 = 1.4;

/// At the most empty seats, the search costs this times 1 + d/[`DIGITS_PER_COST`], where p and f have d digits.
const COST_AT_MAX_SEATS: Cost = Cost(0.2);
const DIGITS_PER_COST: f64 = 25.0;

pub struct GoalQuestion {
    pub state: State,
    pub habits: Habits,
    /// The final count to reach, including the diners who are napkinless already.
    pub napkinless: u64,
    pub exact: bool,
}

pub struct Goal {
    pub probability: Figure,
    pub by_advice: Figure,
    /// The seats with the best chance, in ascending order.
    pub best_seats: Vec<u64>,
    /// Every empty seat, with the best chance after it.
    pub seats: Vec<(u64, Figure)>,
}

impl GoalQuestion {
    pub fn admit(self) -> Result<Admitted<Goal>> {
        let empty = self.state.n() - self.state.seated();
        let most = if self.habits.has_french() { MAX_EMPTY_SEATS_WITH_FRENCH } else { MAX_EMPTY_SEATS };
        Quantity::Seats.at_most(empty, most, Measure::Empty)?;
        let search = COST_AT_MAX_SEATS
            .times((1.0 + self.habits.digits() as f64 / DIGITS_PER_COST) / GROWTH_PER_SEAT.powi((most - empty) as i32));
        let cost = search.and(Cost::share(self.state.n(), SEATS_AT_FULL_COST));
        Ok(Admitted::new(cost, move |context| self.answer(context)))
    }

    /// Always in fractions, so ties are exact.
    fn answer(&self, context: &Context) -> Result<Goal> {
        let Self { state, habits, napkinless, exact } = self;
        let needed = napkinless.saturating_sub(state.count(Mark::is_napkinless));
        let placed_gaps = state.gaps();
        let gaps: Vec<Gap> = placed_gaps.iter().map(|placed| placed.gap).collect();
        let mut search = GoalSearch::new(habits, state.n() - state.seated(), context)?;
        let mut seats = Vec::new();
        for (index, placed) in placed_gaps.iter().enumerate() {
            for place in 1..=placed.gap.length {
                seats.push((placed.seat(place, state.n()), search.after(&gaps, index, place, needed)?));
            }
        }
        seats.sort_unstable_by_key(|(seat, _)| *seat);

        let by_advice = search.by_advice(&gaps, needed);
        // A finished table has no seat to try. Its chance is 0 or 1, and `by_advice` has it.
        let best = seats.iter().map(|(_, chance)| chance.clone()).reduce(Fraction::larger).unwrap_or(by_advice.clone());
        let figure = |chance: &Fraction| if *exact { chance.figure() } else { chance.float().figure() };
        Ok(Goal {
            probability: figure(&best),
            by_advice: figure(&by_advice),
            best_seats: seats.iter().filter(|(_, chance)| *chance == best).map(|(seat, _)| *seat).collect(),
            seats: seats.iter().map(|(seat, chance)| (*seat, figure(chance))).collect(),
        })
    }
}
