//! The best worth, or expected count, of a ring or a chain of blocks at every size. The parent module defines blocks.

use crate::engine::context::Context;
use crate::engine::number::Number;
use crate::engine::refusal::Result;
use crate::engine::table::Habits;

/// The relative margin per seat for comparing two float worths. A seat adds only a few roundings of ε/2 to each.
const ROUNDING_PER_SEAT: f64 = 16.0 * f64::EPSILON;

/// Lists, for k = 0 to `longest` diners, the chances that all prefer `side` and that not all do. No sum cancels.
pub fn runs<N: Number>(side: &N, other: &N, longest: usize) -> Vec<(N, N)> {
    let next = |(all, not_all): &(N, N)| Some((all.times(side), not_all.plus(&all.times(other))));
    std::iter::successors(Some((N::one(), N::zero())), next).take(longest + 1).collect()
}

/// The best worths. Each list is indexed by the number of seats.
pub struct Maxima<N> {
    /// The best single block among others.
    blocks: Vec<N>,
    /// The best run of blocks inside a ring.
    chains: Vec<N>,
    /// The best ring of one block.
    lone_blocks: Vec<N>,
    pub rings: Vec<N>,
}

impl<N: Number> Maxima<N> {
    pub fn new(habits: &Habits, longest: u64, context: &Context) -> Result<Self> {
        let (rare, common) = habits.rarer_and_commoner::<N>();
        let short = runs(&rare, &common, longest as usize);
        let long = runs(&common, &rare, longest as usize);
        let worth = |a: usize, b: usize| short[a].1.times(&long[b].1);
        // A ring of one block is worth 1 − r^a − (1 − r)^b, with r = min(p, q): its two ends are one diner, who cannot
        // prefer both sides. The small power is taken from the other's complement, so that nothing cancels.
        let alone = |a: usize, b: usize| long[b].1.minus(&short[a].0);
        let nothing = || vec![N::zero(); 2];
        let mut maxima = Self { blocks: nothing(), chains: nothing(), lone_blocks: nothing(), rings: nothing() };
        // `worth` and `alone` rise and then fall along a + b = size, so each best block grows from the one before.
        let mut a = 1;
        let mut lone_a = 1;
        for size in 2..=longest as usize {
            context.check()?;
            a += usize::from(worth(a + 1, size - a - 1) > worth(a, size - a));
            lone_a += usize::from(size > 2 && alone(lone_a + 1, size - lone_a - 1) > alone(lone_a, size - lone_a));
            let split = maxima.splits(size).map(|(_, worth)| worth).fold(N::zero(), N::larger);
            maxima.blocks.push(worth(a, size - a));
            maxima.chains.push(worth(a, size - a).larger(split.clone()));
            maxima.lone_blocks.push(alone(lone_a, size - lone_a));
            maxima.rings.push(alone(lone_a, size - lone_a).larger(split));
        }
        Ok(maxima)
    }

    /// Lists each size for the smallest of two or more blocks in `size` seats, with the best total worth for it.
    fn splits(&self, size: usize) -> impl Iterator<Item = (usize, N)> {
        (2..=size / 2).map(move |first| (first, self.blocks[first].plus(&self.chains[size - first])))
    }
}

impl Maxima<f64> {
    /// The sizes of the first block that floats cannot rule out: `size` itself, and then ascending.
    pub fn contenders(&self, size: usize, is_ring: bool) -> Vec<usize> {
        let (whole, best) = if is_ring { (&self.lone_blocks, &self.rings) } else { (&self.blocks, &self.chains) };
        if best[size] == 0.0 {
            return vec![size];
        }
        let least = best[size] * (1.0 - ROUNDING_PER_SEAT * size as f64);
        let all = [(size, whole[size])].into_iter().chain(self.splits(size));
        all.filter_map(|(first, worth)| (worth >= least).then_some(first)).collect()
    }
}
