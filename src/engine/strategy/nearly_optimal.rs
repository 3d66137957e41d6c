//! How `optimal` seats a dinner that is at first too large to search, for a caller who accepts bounds.

use super::host::{Host, Turn};
use super::reason;
use crate::engine::context::Context;
use crate::engine::optimum::Approach;
use crate::engine::optimum::bounds::BoundedAdviser;
use crate::engine::optimum::sparse::Adviser;
use crate::engine::refusal::Result;
use crate::engine::table::{Dinner, Table};

/// Takes the seat that the advice names at each state: shortest gap first, until the search takes over.
pub struct NearlyOptimalHost {
    dinner: Dinner,
    context: Context,
    /// The search that found the last seat, if one did.
    search: Option<Adviser>,
}

impl NearlyOptimalHost {
    pub fn new(dinner: &Dinner, context: &Context) -> Self {
        Self { dinner: dinner.clone(), context: context.clone(), search: None }
    }
}

impl Host for NearlyOptimalHost {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        let Self { dinner, context, search } = self;
        let (gaps, habits) = (turn.table.gaps(), &dinner.habits);
        let to_come = dinner.diners() - turn.steps.len() as u64;
        let earlier = search.take();
        let Approach::Search(position) = Approach::at(dinner, &gaps, to_come, false, true) else {
            return Ok(BoundedAdviser::new(dinner, &gaps, to_come, context)?.seat);
        };
        let adviser = match earlier {
            Some(adviser) => adviser.moved_to(&position, habits, context),
            None => Adviser::new(habits, &position, context),
        };
        Ok(search.insert(adviser).lowest_seat(&position, &gaps, dinner.n())?.0)
    }

    fn why(&self, turn: Turn<'_>, seat: u64) -> String {
        if self.search.is_some() {
            return reason::of_search(turn.table, seat, self.dinner.diners());
        }
        if turn.steps.is_empty() && self.dinner.table == Table::Circle {
            return reason::FIRST_DINER.into();
        }
        let words = reason::of_seat(turn.table, seat);
        format!("{words} Too many diners are left to try every seat, so this one is only nearly optimal.")
    }
}
