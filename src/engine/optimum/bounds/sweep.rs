//! The lower bound F for the rows of every length on top of one stack of gaps, from the shortest row up.

use std::collections::{BTreeMap, VecDeque};

use super::MAX_VALUED_SEATS;
use super::seating::Seating;
use super::short_stacks::ShortStacks;
use crate::engine::context::Context;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Table};

/// The solution for one row on top of a stack.
#[derive(Clone)]
pub struct Row {
    /// F for 0, 1, 2, … diners. Only the numbers of diners who can be left at this row are solved.
    pub values: Vec<f64>,
    /// The next diner's place when all the diners are still to come. It means nothing if abandoning the row is better.
    pub place: u64,
}

pub struct Sweep {
    odds: Odds<f64>,
    short_stacks: ShortStacks,
    /// The values of the short stacks on top of each kind of row. They are kept only to reuse the memory.
    on_top: [Vec<f64>; 4],
    context: Context,
}

impl Sweep {
    pub fn new(habits: &Habits, context: &Context) -> Self {
        let short_stacks = ShortStacks::new(habits);
        Self { odds: habits.odds(), short_stacks, on_top: Default::default(), context: context.clone() }
    }

    /// Solves the rows of up to `length` seats at a wide `reach`, each on top of the stack whose values are `below`.
    /// At least `fewest_diners(seats)` diners are still to come when a row of so many seats is on top.
    ///
    /// Each finished row is the longer piece of some moves in the next `reach` + 1 lengths, and raises those.
    ///
    /// Only the longest rows are returned. They include the longer piece of every move within the reach, and of every
    /// move at all in a row of up to [`MAX_VALUED_SEATS`] seats.
    pub fn rows(
        &mut self,
        below: &[f64],
        length: u64,
        reach: u64,
        fewest_diners: impl Fn(u64) -> u64,
    ) -> Result<BTreeMap<Gap, Row>> {
        let Self { odds, short_stacks, on_top, context } = self;
        let shortest_kept = length - length.div_ceil(2).min(MAX_VALUED_SEATS / 2);
        let abandoned = || Table::ROWS.map(|_| Row { values: below.to_vec(), place: 1 });
        let (mut finished, mut unfinished, mut kept) = (abandoned(), VecDeque::new(), BTreeMap::new());
        for longer in 0..length {
            context.check()?;
            // A diner uses up at most `reach` + 1 seats, so it takes this many to bring a kept row down to this piece.
            let gone = shortest_kept.saturating_sub(longer + 1) / (reach + 1);
            let diners = fewest_diners(longer) as usize..below.len() - gone as usize;
            let longest_shorter = reach.min(longer).min(length - longer - 1);
            for (piece, solved) in finished.iter().zip(&mut *on_top) {
                short_stacks.solve(&piece.values[diners.clone()], longest_shorter, solved);
            }
            let stack_of =
                |longer: Gap, shorter| &on_top[longer.table as usize][short_stacks.id(shorter) * diners.len()..];
            unfinished.resize_with((length - longer).min(reach + 1) as usize, abandoned);
            for (shorter, rows) in (0..=longest_shorter).zip(&mut unfinished) {
                for (table, row) in Table::ROWS.into_iter().zip(rows) {
                    // The last of equally good moves is kept: the nearest to an end, and the left one.
                    for place in [longer + 1, shorter + 1] {
                        let seating = Seating::new(odds, Gap::new(table, longer + 1 + shorter), place, stack_of);
                        if seating.raise(&mut row.values[diners.clone()], |values| values) {
                            row.place = place;
                        }
                    }
                }
            }
            finished = unfinished.pop_front().unwrap_or_else(abandoned);
            if longer + 1 >= shortest_kept {
                kept.extend(Table::ROWS.map(|table| Gap::new(table, longer + 1)).into_iter().zip(finished.clone()));
            }
        }
        Ok(kept)
    }
}
