//! The short gaps on top of a stack.
//!
//! A diner near the end of a gap leaves a piece of at most [`REACH`] seats, which is worked on first and breaks into
//! smaller ones. How that goes does not depend on the gaps below. So the stacks of short gaps and their moves are listed
//! once, and the list is then run on top of each stack that needs it.

use rustc_hash::FxHashMap;

use super::seating::{REACH, Seating};
use crate::engine::optimum::sparse::can_count;
use crate::engine::table::{Gap, Habits, Odds};

/// A stack of short gaps, by its number. Number 0 has no gaps, and every stack depends only on lower numbers.
type StackId = usize;

/// What can be done with the top gap of a stack.
struct Choices {
    abandon: StackId,
    seatings: Vec<Seating<StackId>>,
}

pub struct ShortStacks {
    /// For the stacks from number 1 on.
    choices: Vec<Choices>,
    /// The stack that a gap makes on top of another stack.
    ids: FxHashMap<(StackId, Gap), StackId>,
}

impl ShortStacks {
    pub fn new(habits: &Habits) -> Self {
        let odds = habits.odds();
        let mut stacks = Self { choices: Vec::new(), ids: FxHashMap::default() };
        for gap in Gap::rows_up_to(REACH) {
            stacks.add(0, gap, &odds, habits.has_french());
        }
        stacks
    }

    /// The stack with `gap` on top of `below`. A gap that can never count is abandoned at once.
    fn add(&mut self, below: StackId, gap: Gap, odds: &Odds<f64>, french: bool) -> StackId {
        if !can_count(gap, french) {
            return below;
        }
        if let Some(id) = self.ids.get(&(below, gap)) {
            return *id;
        }
        let mut stack_of = |longer, shorter| {
            let with_longer = self.add(below, longer, odds, french);
            self.add(with_longer, shorter, odds, french)
        };
        let seatings = (1..=gap.length).map(|place| Seating::new(odds, gap, place, &mut stack_of)).collect();
        self.choices.push(Choices { abandon: below, seatings });
        self.ids.insert((below, gap), self.choices.len());
        self.choices.len()
    }

    /// Fills `solved` with F(stack, ·) for each short stack in turn, on top of one whose values are `base`.
    pub fn solve(&self, base: &[f64], solved: &mut Vec<f64>) {
        let width = base.len();
        solved.clear();
        solved.extend_from_slice(base);
        for Choices { abandon, seatings } in &self.choices {
            let start = solved.len();
            solved.extend_from_within(abandon * width..(abandon + 1) * width);
            let (earlier, best) = solved.split_at_mut(start);
            for seating in seatings {
                seating.raise(best, |id| &earlier[id * width..]);
            }
        }
    }

    /// The values in `solved` of the stack whose only short gap is `gap`.
    pub fn values<'a>(&self, solved: &'a [f64], gap: Gap) -> &'a [f64] {
        let width = solved.len() / (self.choices.len() + 1);
        &solved[self.ids.get(&(0, gap)).map_or(0, |id| id * width)..][..width]
    }
}
