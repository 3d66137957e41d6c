//! The short gaps on top of a stack, which is a state's gaps with the shortest on top.
//!
//! A diner near the end of a gap leaves a piece of at most [`WIDEST_REACH`] seats, which is worked on first and breaks
//! into smaller ones. How that goes does not depend on the gaps below. So the stacks of short gaps and their moves are
//! listed once, and the list is then run on top of each stack that needs it.

use rustc_hash::FxHashMap;

use super::reach::{NARROW_REACH, WIDEST_REACH};
use super::seating::Seating;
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
    /// The choices at each stack from number 1 on, so stack i has the index i − 1.
    choices: Vec<Choices>,
    /// The stack that a gap makes on top of another stack.
    ids: FxHashMap<(StackId, Gap), StackId>,
    /// The last stack that a piece of up to so many seats can break into, indexed by that length.
    last_ids: [StackId; WIDEST_REACH as usize + 1],
}

impl ShortStacks {
    pub fn new(habits: &Habits) -> Self {
        let odds = habits.odds();
        let mut stacks = Self { choices: Vec::new(), ids: FxHashMap::default(), last_ids: Default::default() };
        for gap in Gap::rows_up_to(WIDEST_REACH) {
            stacks.add(0, gap, &odds, habits.has_french());
            stacks.last_ids[gap.length as usize] = stacks.choices.len();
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
        let places = (1..=gap.length).filter(|place| (place - 1).min(gap.length - place) <= NARROW_REACH);
        let seatings = places.map(|place| Seating::new(odds, gap, place, &mut stack_of)).collect();
        self.choices.push(Choices { abandon: below, seatings });
        self.ids.insert((below, gap), self.choices.len());
        self.choices.len()
    }

    /// Fills `solved` with the lower bound F, by number of diners, for each short stack in turn on top of a stack whose
    /// F is `base`. Only the stacks that come from pieces of up to `longest` seats are solved.
    pub fn solve(&self, base: &[f64], longest: u64, solved: &mut Vec<f64>) {
        let width = base.len();
        solved.clear();
        solved.extend_from_slice(base);
        for Choices { abandon, seatings } in &self.choices[..self.last_ids[longest as usize]] {
            let start = solved.len();
            solved.extend_from_within(abandon * width..(abandon + 1) * width);
            let (earlier, best) = solved.split_at_mut(start);
            for seating in seatings {
                seating.raise(best, |id| &earlier[id * width..]);
            }
        }
    }

    /// The stack whose only short gap is `gap`.
    pub fn id(&self, gap: Gap) -> StackId {
        self.ids.get(&(0, gap)).copied().unwrap_or(0)
    }
}
