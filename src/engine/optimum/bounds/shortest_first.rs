//! The lower bound F: the best play of a maitre d' who always works on the shortest gap.
//!
//! He may abandon that gap for good, or seat a diner in it with at most [`REACH`] empty seats to one side:
//!
//! F(S, d) = max(F(S without its shortest gap, d), max over those places of E[napkinless + F(S′, d − 1)]).
//!
//! The pieces of a gap are shorter than it, so the gaps S form a stack with the shortest on top. Each stack that can
//! arise is a part of the first one, with one long piece and a few short ones on it. F(stack, ·) is kept as a list over
//! the number of diners, so the work is about seats × diners, times the number of short stacks.

use std::collections::{BTreeMap, VecDeque};

use super::seating::{REACH, Seating};
use super::short_stacks::ShortStacks;
use crate::engine::context::Context;
use crate::engine::number::Tally;
use crate::engine::optimum::sparse::can_count;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Table};

/// A row on top of some stack.
#[derive(Clone)]
struct Row {
    /// F for 0, 1, 2, … diners.
    values: Vec<f64>,
    /// Where the next diner sits when all are still to come. It means nothing if abandoning the row is better.
    place: u64,
}

/// The value F of some gaps, and how to begin.
#[derive(Clone, Copy, Debug)]
pub struct Solution {
    pub value: f64,
    /// The gap and the place for the next diner. None where any seat will do.
    pub first_move: Option<(Gap, u64)>,
}

pub struct ShortestFirst {
    odds: Odds<f64>,
    french: bool,
    short_stacks: ShortStacks,
    /// For each kind of row, the values of the short stacks on top of it. They are kept only to reuse the memory.
    on_top: [Vec<f64>; 4],
    context: Context,
}

impl ShortestFirst {
    pub fn new(habits: &Habits, context: &Context) -> Self {
        let short_stacks = ShortStacks::new(habits);
        Self {
            odds: habits.odds(),
            french: habits.has_french(),
            short_stacks,
            on_top: Default::default(),
            context: context.clone(),
        }
    }

    /// For the `diners` who are still to come to these `gaps`, each with its number of copies.
    pub fn solve(&mut self, gaps: &BTreeMap<Gap, u64>, diners: u64) -> Result<Solution> {
        let mut values = vec![0.0; diners as usize + 1];
        let mut first_move = None;
        let mut seats_above = usable_seats(gaps, diners);
        let longest_first = gaps.iter().rev().flat_map(|(gap, copies)| std::iter::repeat_n(*gap, *copies as usize));
        for gap in longest_first {
            let length = usable_length(gap, diners);
            seats_above -= length;
            if diners == 0 || !can_count(gap, self.french) {
                continue;
            }
            if gap.table == Table::Circle {
                // The first diner may sit anywhere, and leaves one row.
                let rows = self.rows_on(&values, length - 1, 1)?;
                let after = |row: Gap| rows[row.table as usize].values[diners as usize - 1];
                let value = f64::mix(self.odds.splits(gap, 1).map(|(chance, split)| (chance, after(split.right))));
                return Ok(Solution { value, first_move });
            }
            let row = self.rows_on(&values, length, seats_above)?[gap.table as usize].clone();
            // A place near the right end of the shortened gap stands for the one as near to the real right end.
            let real = |place| if place > REACH + 1 { place + gap.length - length } else { place };
            if row.values.last() > values.last() {
                first_move = Some((gap, real(row.place)));
            }
            values = row.values;
        }
        Ok(Solution { value: values[diners as usize], first_move })
    }

    /// The four rows of one `length`, each on top of the stack whose values are `below`.
    ///
    /// The rows are finished from the shortest up. Each finished one is the longer piece of some moves in the next
    /// [`REACH`] + 1 lengths, and raises those. There are `seats_above` this gap in the first stack.
    fn rows_on(&mut self, below: &[f64], length: u64, seats_above: u64) -> Result<[Row; 4]> {
        let Self { odds, short_stacks, on_top, context, .. } = self;
        let abandoned = || Table::ROWS.map(|_| Row { values: below.to_vec(), place: 1 });
        let mut finished = abandoned();
        let mut unfinished = VecDeque::new();
        for longer in 0..length {
            context.check()?;
            // Each diner fills a seat, so no fewer than this are left when a piece of this length is reached.
            let fewest = (below.len() - 1).saturating_sub((seats_above + length - longer) as usize);
            for (piece, solved) in finished.iter().zip(&mut *on_top) {
                short_stacks.solve(&piece.values[fewest..], solved);
            }
            let stack_of = |longer: Gap, shorter| short_stacks.values(&on_top[longer.table as usize], shorter);
            unfinished.resize_with((length - longer).min(REACH + 1) as usize, abandoned);
            for (shorter, rows) in (0..=longer).zip(&mut unfinished) {
                for (table, row) in Table::ROWS.into_iter().zip(rows) {
                    // Of equally good moves the last is kept: the nearest to an end, and the left one.
                    for place in [longer + 1, shorter + 1] {
                        let seating = Seating::new(odds, Gap::new(table, longer + 1 + shorter), place, stack_of);
                        if seating.raise(&mut row.values[fewest..], |values| values) {
                            row.place = place;
                        }
                    }
                }
            }
            finished = unfinished.pop_front().unwrap_or_else(abandoned);
        }
        Ok(finished)
    }
}

/// Each of the `diners` uses up at most [`REACH`] + 1 seats of a gap, so to them all longer gaps are alike.
fn usable_length(gap: Gap, diners: u64) -> u64 {
    gap.length.min((REACH + 1) * (diners + 1))
}

/// The seats that the program has to work through.
pub fn usable_seats(gaps: &BTreeMap<Gap, u64>, diners: u64) -> u64 {
    gaps.iter().map(|(gap, copies)| usable_length(*gap, diners) * copies).sum()
}
