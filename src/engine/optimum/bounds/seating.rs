//! One move of the dynamic program in `sweep`, valued for all numbers of diners at once.

use crate::engine::table::{Gap, Odds};

/// A diner at one place of a gap. Each outcome leaves a stack of gaps, for which a `T` stands.
#[derive(Clone, Copy)]
pub struct Seating<T> {
    /// The chance that this diner goes without.
    napkinless: f64,
    /// The chance and the stack of each outcome. If only one is possible, the second is a copy with the chance 0.
    outcomes: [(f64, T); 2],
}

impl<T: Copy + Default> Seating<T> {
    /// `stack_of` is given the longer piece of each outcome and then the shorter one, which goes on top.
    pub fn new(odds: &Odds<f64>, gap: Gap, place: u64, mut stack_of: impl FnMut(Gap, Gap) -> T) -> Self {
        let mut seating = Self { napkinless: 0.0, outcomes: Default::default() };
        for (index, (chance, split)) in odds.splits(gap, place).enumerate() {
            let stack = stack_of(split.left.max(split.right), split.left.min(split.right));
            seating.outcomes[1] = (0.0, stack);
            seating.outcomes[index] = (*chance, stack);
            seating.napkinless += chance * f64::from(split.napkinless);
        }
        seating
    }

    /// Raises each `best[d]` to this move's value with d diners, and says whether the move is best at the largest d.
    ///
    /// The value is E[napkinless + F(stack, d − 1)], where F is the lower bound. `values_of` lists F(stack, ·) from the
    /// same d as `best`. Nearly all the time goes into this loop, which is written so that the compiler vectorises it.
    #[inline]
    pub fn raise<'a>(&self, best: &mut [f64], values_of: impl Fn(T) -> &'a [f64]) -> bool {
        let [(first_chance, first), (second_chance, second)] =
            self.outcomes.map(|(chance, it)| (chance, values_of(it)));
        let mean = |first: f64, second: f64| self.napkinless + first_chance * first + second_chance * second;
        for ((best, first), second) in best[1..].iter_mut().zip(first).zip(second) {
            let value = mean(*first, *second);
            *best = if value > *best { value } else { *best };
        }
        let last = best.len() - 1;
        mean(first[last - 1], second[last - 1]) >= best[last]
    }
}
