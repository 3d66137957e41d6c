//! The lower bound F: the best play of a maitre d' who always works on the shortest gap.
//!
//! He may abandon that gap for good, or seat a diner in it near an end. With gaps S and d diners to come, he expects
//!
//! F(S, d) = max(F(S without its shortest gap, d), max over the places in reach of E[napkinless + F(S′, d − 1)]),
//!
//! where S′ is the gaps that the diner leaves, and F = 0 with no gap or no diner. Pieces are shorter than their gap, so
//! S is a stack with the shortest on top. Each stack that arises is a part of the first, under one long piece and a few
//! short ones. F(stack, ·) is kept as a list over d, so the work is about seats × diners × short stacks.

use std::collections::BTreeMap;

use super::reach::{usable_length, wide_reach};
use super::sweep::{Row, Sweep};
use crate::engine::context::Context;
use crate::engine::optimum::sparse::can_count;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits};

/// The rows of a shorter gap are quick to solve again, and keeping them for hundreds of gaps would take much memory.
const MIN_KEPT_LENGTH: u64 = 16;

/// The value F of some gaps, and how to begin.
#[derive(Clone, Copy, Debug, Default)]
pub struct Solution {
    pub value: f64,
    /// The gap and the place for the next diner at the requested state. None where any seat will do.
    pub first_move: Option<(Gap, u64)>,
}

/// One gap of the stack that was solved last, and the solved rows that could take its place.
struct Level {
    gap: Gap,
    rows: BTreeMap<Gap, Row>,
}

/// Solves one requested state and its outcomes. The long gaps at the bottom, which they share, are solved only once.
pub struct ShortestFirst {
    sweep: Sweep,
    french: bool,
    /// The diners to come at the requested state.
    diners: u64,
    /// The seats that will stay empty. No move changes their number.
    spare_seats: u64,
    /// The stack that was solved last, from the bottom up, and its wide reach.
    levels: Vec<Level>,
    reach: u64,
}

impl ShortestFirst {
    /// Prepares for a state with so many `empty_seats`, and fewer `diners` to come.
    pub fn new(habits: &Habits, empty_seats: u64, diners: u64, context: &Context) -> Self {
        let (sweep, french) = (Sweep::new(habits, context), habits.has_french());
        Self { sweep, french, diners, spare_seats: empty_seats - diners, levels: Vec::new(), reach: 0 }
    }

    /// Returns F and the first move for the `diners` to come. `gaps` maps each row to its number of copies.
    pub fn solve(&mut self, gaps: &BTreeMap<Gap, u64>, diners: u64) -> Result<Solution> {
        let reach = wide_reach(gaps, diners);
        if reach != self.reach {
            (self.levels, self.reach) = (Vec::new(), reach);
        }
        let (mut values, mut first_move, mut seats_below) = (vec![0.0; self.diners as usize + 1], None, 0);
        let french = self.french;
        let longest_first = gaps.iter().rev().flat_map(|(gap, copies)| std::iter::repeat_n(*gap, *copies as usize));
        for (depth, gap) in longest_first.filter(|gap| can_count(*gap, french)).enumerate() {
            let row = self.row(depth, gap, &values, seats_below)?;
            if row.values.last() > values.last() {
                // A place near the right end of the shortened gap stands for the one as near to the real right end.
                let dropped = if row.place > reach + 1 { gap.length - self.shortened(gap).length } else { 0 };
                first_move = Some((gap, row.place + dropped));
            }
            (values, seats_below) = (row.values, seats_below + gap.length);
        }
        Ok(Solution { value: values[diners as usize], first_move })
    }

    fn shortened(&self, gap: Gap) -> Gap {
        Gap::new(gap.table, usable_length(gap, self.diners, self.reach))
    }

    /// Solves `gap` on top of `depth` other gaps, which have the values `below` and so many seats in all.
    fn row(&mut self, depth: usize, gap: Gap, below: &[f64], seats_below: u64) -> Result<Row> {
        let shortened = self.shortened(gap);
        if let Some(level) = self.levels.get_mut(depth)
            && let Some(row) = level.rows.get(&shortened).cloned()
        {
            if std::mem::replace(&mut level.gap, gap) != gap {
                self.levels.truncate(depth + 1);
            }
            return Ok(row);
        }
        self.levels.truncate(depth);
        // Each diner who has sat took a seat that is no longer in the stack.
        let fewest_diners = |seats_on_top: u64| (seats_below + seats_on_top).saturating_sub(self.spare_seats);
        let rows = self.sweep.rows(below, shortened.length, self.reach, fewest_diners)?;
        let row = rows[&shortened].clone();
        if gap.length >= MIN_KEPT_LENGTH {
            self.levels.push(Level { gap, rows });
        }
        Ok(row)
    }
}
