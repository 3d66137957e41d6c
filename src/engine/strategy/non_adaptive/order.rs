//! The best ring of blocks, decided exactly at every size.
//!
//! Floats rule out most rings, and fixed point nearly all the others. Rings with the same blocks tie, and what is
//! left is compared in fractions. Of tied rings the first is kept: one block, else the one with the smallest block.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::maxima::Maxima;
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number, Ring};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::Habits;

/// The binary places at which near-ties are first compared: enough for the fifth power of the smallest p.
const FIXED_BITS: usize = 768;

/// Each power in fixed point loses under one unit a seat, so the last 32 binary places hold all of a ring's rounding.
const UNSURE_BITS: usize = 32;

/// A block (a, b): arrival times fall over a seats to the left of its last diner, and over b seats to the right.
pub type Block = (usize, usize);

/// A multiset of blocks. Their order does not change their worth, which is their expected count.
#[derive(Clone, Default)]
struct Chain {
    copies: BTreeMap<Block, u64>,
    /// Whether this is one block that closes on itself.
    is_lone: bool,
    /// The worth in fixed point, with [`FIXED_BITS`] binary places.
    worth: IBig,
}

/// The chance that block (a, b) has a napkinless diner: (1 − p^a)(1 − q^b), or 1 − p^a − q^b if it is the whole ring.
/// `all_left` is p^a and `all_right` is q^b, both scaled by `one`. The result is scaled by the square of `one`.
fn block_worth<R: Ring>(is_lone: bool, all_left: &R, all_right: &R, one: &R) -> R {
    match is_lone {
        true => one.minus(all_left).minus(all_right).times(one),
        false => one.minus(all_left).times(&one.minus(all_right)),
    }
}

struct Comparator {
    sides: [Fraction; 2],
    /// The powers of p and of q, in fixed point.
    powers: [Vec<IBig>; 2],
}

impl Comparator {
    fn new(habits: &Habits, longest: usize) -> Self {
        let sides: [Fraction; 2] = habits.sides().into();
        let powers = Fraction::over_common(&sides).0;
        let denominator = IBig::total(&powers);
        let powers = [0, 1].map(|side| {
            let next = |power: &IBig| Some(power * &powers[side] / &denominator);
            std::iter::successors(Some(IBig::ONE << FIXED_BITS), next).take(longest + 1).collect()
        });
        Self { sides, powers }
    }

    fn single(&self, (a, b): Block, is_lone: bool) -> Chain {
        let [left, right] = &self.powers;
        let worth = block_worth(is_lone, &left[a], &right[b], &left[0]) >> FIXED_BITS;
        Chain { copies: [((a, b), 1)].into(), is_lone, worth }
    }

    fn exact_worth(&self, chain: &Chain) -> Fraction {
        let [p, q] = &self.sides;
        let mut sum = Fraction::zero();
        for ((a, b), copies) in &chain.copies {
            let worth = block_worth(chain.is_lone, &p.power(*a as u64), &q.power(*b as u64), &Fraction::one());
            sum.add_product(&Fraction::whole(*copies), &worth);
        }
        sum
    }

    /// Returns `next` if it is worth more than `best`, and else `best`.
    fn better(&self, best: Chain, next: Chain) -> Chain {
        let lead = &next.worth - &best.worth;
        let wins = match lead.bit_len() > UNSURE_BITS {
            true => lead > IBig::ZERO,
            false => next.copies != best.copies && self.exact_worth(&next) > self.exact_worth(&best),
        };
        if wins { next } else { best }
    }

    /// The best block that has one seat more than `block`, which is the best of its size.
    fn grown(&self, block: &Chain) -> Chain {
        let (a, b) = block.copies.keys().next().copied().unwrap_or_default();
        self.better(self.single((a, b + 1), block.is_lone), self.single((a + 1, b), block.is_lone))
    }
}

impl Chain {
    fn with(mut self, other: &Self) -> Self {
        for (block, copies) in &other.copies {
            *self.copies.entry(*block).or_default() += copies;
        }
        Self { worth: self.worth + &other.worth, ..self }
    }
}

/// The blocks of the best order for a circle of `n`, from left to right and beginning with the smallest.
///
/// Neighbouring blocks share a diner, so the distribution depends on their order round the table, though the mean does
/// not. They grow to the right up to p = 1/2 and to the left above it, which makes the ring at 1 − p the mirror image.
pub fn best_ring(habits: &Habits, n: usize, context: &Context) -> Result<Vec<Block>> {
    if n < 2 {
        return Ok(Vec::new());
    }
    let floats = Maxima::<f64>::new(habits, n as u64, context)?;
    let comparator = Comparator::new(habits, n);
    // Both lists go by size, from 2. Blocks are grown only as needed: long ones may differ too little for fixed point.
    let mut blocks = vec![comparator.single((1, 1), false)];
    let mut chains: Vec<Chain> = Vec::new();
    for size in 2..=n {
        context.check()?;
        let contenders = floats.contenders(size, size == n).into_iter().map(|first| {
            if first == n {
                return (2..n).fold(comparator.single((1, 1), true), |block, _| comparator.grown(&block));
            }
            while blocks.len() + 2 <= first {
                blocks.push(comparator.grown(&blocks[blocks.len() - 1]));
            }
            let rest = if first == size { Chain::default() } else { chains[size - first - 2].clone() };
            rest.with(&blocks[first - 2])
        });
        let best = contenders.reduce(|best, next| comparator.better(best, next));
        chains.push(best.ok_or(Refusal::Internal("every first block was ruled out"))?);
    }
    let mut ring = Vec::from_iter(chains.pop().ok_or(Refusal::Internal("no ring was found"))?.copies);
    if let (true, [_smallest, others @ ..]) = (habits.p.is_above_half(), &mut ring[..]) {
        others.reverse();
    }
    Ok(ring.into_iter().flat_map(|(block, copies)| std::iter::repeat_n(block, copies as usize)).collect())
}
