//! `non-adaptive`: Pike's problem, the best order fixed in advance.
//!
//! Only a diner seated after both neighbours can be napkinless. If arrival times fall for a seats to the left of that
//! diner and b to the right, the left napkin is gone unless all a prefer left, and the right one unless all b prefer
//! right. So an order is a ring of *blocks* of a + b seats, and neighbouring blocks share their first diner.

use super::host::{FixedOrder, Hosts, copies_of};
use super::{About, Solver, Strategy};
use crate::engine::budget::Budget;
use crate::engine::dinner::{Dinner, Habits};
use crate::engine::limit::{Densities, Limit};
use crate::engine::number::{Fraction, Number, Probability};
use crate::engine::offer::{MOST_POINTS, Offer, Sizes};
use crate::engine::pmf::Pmf;
use crate::engine::recurrence::Tally;
use crate::engine::refusal::Result;

pub struct NonAdaptive;

/// Up to this size the order is chosen exactly, with or without `exact`, so that every question gets the same order.
const EXACT_ORDER: u64 = 120;

const ABOUT: About = About {
    name: "non-adaptive",
    summary: "The best seating order that is fixed before anyone arrives.",
    credit: "Pike's problem, from Winkler's book. The choice among tied orders is a reconstruction.",
    has_width: false,
    offers: &[Offer::circle(
        Sizes { float: 30_000, instant: 40, exact: EXACT_ORDER, exact_digits: 4800 },
        Sizes { float: 10_000, instant: 40, exact: EXACT_ORDER, exact_digits: 4800 },
    )],
    densities: Densities::FULL,
    limit_steps: MOST_POINTS,
};

/// The seats (a, b) over which arrival times fall to the left and to the right.
type Block = (usize, usize);

/// For k diners: the chance that all prefer one side, and the chance that not all do, summed so as not to cancel.
fn runs<N: Number>(side: &N, other: &N, longest: usize) -> Vec<(N, N)> {
    let next = |(all, not_all): &(N, N)| Some((all.times(side), not_all.plus(&all.times(other))));
    std::iter::successors(Some((N::one(), N::zero())), next).take(longest + 1).collect()
}

/// The best orders of all circles up to a size.
struct Orders<N> {
    /// For each size, the best block.
    blocks: Vec<Block>,
    /// For each size, the best value of a ring, and the size of its first block.
    rings: Vec<(N, usize)>,
    /// For each size, the best value of a run of blocks inside a ring, and the size of its first block.
    chains: Vec<(N, usize)>,
}

impl<N: Number> Orders<N> {
    fn new(habits: &Habits, longest: u64, budget: &Budget) -> Result<Self> {
        let (p, q) = habits.sides::<N>();
        let (left, right) = (runs(&p, &q, longest as usize), runs(&q, &p, longest as usize));
        let worth = |(a, b): Block| left[a].1.times(&right[b].1);
        let nothing = vec![(N::zero(), 0), (N::zero(), 1)];
        let mut orders = Self { blocks: vec![(0, 0), (1, 0)], rings: nothing.clone(), chains: nothing };
        let mut worths = vec![N::zero(); 2];
        for size in 2..=longest as usize {
            budget.check()?;
            // Both factors are log-concave, so the best block grows from the one before.
            let (a, b) = orders.blocks[size - 1];
            let block = if b > 0 && worth((a + 1, b)) > worth((a, b + 1)) { (a + 1, b) } else { (a, b + 1) };
            orders.blocks.push(block);
            worths.push(worth(block));
            let better = |best: (N, usize), next: (N, usize)| if next.0 > best.0 { next } else { best };
            let splits = (2..=size / 2).map(|first| (worths[first].plus(&orders.chains[size - first].0), first));
            let split = splits.reduce(better);
            // A ring of one block has one first diner, who cannot prefer both sides: 1 − p^a − q^b. The subtraction
            // takes the small power from the other's complement, so that it does not cancel.
            let alone =
                |(a, b): Block| if p <= q { right[b].1.minus(&left[a].0) } else { left[a].1.minus(&right[b].0) };
            let ring = (alone(Self::lone_block(&left, &right, size)), size);
            orders.rings.push(split.clone().into_iter().fold(ring, better));
            orders.chains.push(split.into_iter().fold((worths[size].clone(), size), better));
        }
        Ok(orders)
    }

    /// The block of `size` with the least p^a + q^b. That sum is convex in a: stop where it no longer falls.
    fn lone_block(left: &[(N, N)], right: &[(N, N)], size: usize) -> Block {
        let falls = |a: &usize| {
            let fall = left[*a].0.times(&left[1].1);
            fall > right[size - a - 1].0.times(&right[1].1)
        };
        let a = 1 + (1..size - 1).take_while(falls).count();
        (a, size - a)
    }

    fn ring(&self, habits: &Habits, n: usize) -> Vec<Block> {
        let mut first = self.rings[n].1;
        if first == n && n > 1 {
            let (p, q) = habits.sides::<N>();
            return vec![Self::lone_block(&runs(&p, &q, n), &runs(&q, &p, n), n)];
        }
        let (mut blocks, mut rest) = (Vec::new(), n);
        while rest > 1 {
            blocks.push(self.blocks[first]);
            rest -= first;
            first = self.chains[rest].1;
        }
        blocks
    }
}

fn best_ring(dinner: &Dinner, budget: &Budget) -> Result<Vec<Block>> {
    let (habits, n) = (&dinner.habits, dinner.n);
    Ok(match n <= EXACT_ORDER {
        true => Orders::<Fraction>::new(habits, n, budget)?.ring(habits, n as usize),
        false => Orders::<f64>::new(habits, n, budget)?.ring(habits, n as usize),
    })
}

impl<N: Number> Solver<N> for NonAdaptive {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], budget: &Budget) -> Result<Vec<N>> {
        let orders = Orders::<N>::new(&dinner.habits, dinner.n, budget)?;
        Ok(sizes.iter().map(|n| orders.rings[*n as usize].0.clone()).collect())
    }

    /// Walks round the ring, keeping the count apart for each preference of the latest shared diner.
    fn distribution(&self, dinner: &Dinner, _floor: f64, budget: &Budget) -> Result<Pmf<N>> {
        let (p, q) = dinner.habits.sides::<N>();
        let (left, right) = (runs(&p, &q, dinner.n as usize), runs(&q, &p, dinner.n as usize));
        let surely = (N::zero(), N::one());
        // The count in a block, given whether the shared diners at its two ends prefer left.
        let count = |(a, b): Block, start_left: bool, end_left: bool| {
            let (left_stays, left_gone) = if start_left { &left[a - 1] } else { &surely };
            let (right_stays, right_gone) = if end_left { &surely } else { &right[b - 1] };
            Pmf::new(0, &[left_stays.plus(&left_gone.times(right_stays)), left_gone.times(right_gone)])
        };
        let blocks = best_ring(dinner, budget)?;
        let Some((first, others)) = blocks.split_first() else {
            return Ok(Pmf::certain(0));
        };
        let closed = |start_left: bool| {
            let mut so_far = [true, false].map(|end_left| count(*first, start_left, end_left));
            for block in others {
                budget.check()?;
                let joined = |shared: usize, end_left| so_far[shared].and(&count(*block, shared == 0, end_left));
                so_far = [true, false].map(|end_left| Pmf::mix([(&p, joined(0, end_left)), (&q, joined(1, end_left))]));
            }
            Ok(so_far[usize::from(!start_left)].clone())
        };
        Ok(Pmf::mix([(&p, closed(true)?), (&q, closed(false)?)]))
    }
}

impl Strategy for NonAdaptive {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    /// The maximum of (1 − r^a)(1 − (1 − r)^b)/(a + b). With r ≤ 1/2, raising a from 3 adds at most a
    /// fourteenth to the numerator, and never pays. The best b grows like √(2/r), so it is bisected.
    fn limit(&self, habits: &Habits, _density: &Probability, _budget: &Budget) -> Result<Limit> {
        let r: f64 = habits.p.rarer().to();
        let log_common = (-r).ln_1p();
        let best = |a: f64| {
            let gone = |b: f64| -(b * log_common).exp_m1();
            let rises = |b: f64| (1.0 - gone(b)) * r * (a + b) > gone(b);
            let (mut low, mut high) = (0.0, 2.0 + (8.0 / r).sqrt().min(1e15).ceil());
            while high - low > 1.0 {
                let middle = (0.5 * (low + high)).floor();
                if rises(middle) { low = middle } else { high = middle }
            }
            (1.0 - r.powf(a)) * gone(high) / (a + high)
        };
        Ok(Limit::at(best(1.0).max(best(2.0)).max(best(3.0))))
    }

    /// First the shared diners; then, in each block, inward from both ends to the seat that is filled last.
    fn hosts(&self, dinner: &Dinner, budget: &Budget) -> Result<Hosts> {
        let (mut order, mut inward, mut start) = (vec![1], Vec::new(), 1);
        for (a, b) in best_ring(dinner, budget)? {
            let (last, end) = (start + a as u64, start + (a + b) as u64);
            inward.extend((start + 1..last).chain((last..end).rev()));
            order.extend((end <= dinner.n).then_some(end));
            start = end;
        }
        Ok(copies_of(FixedOrder([order, inward].concat().into())))
    }
}
