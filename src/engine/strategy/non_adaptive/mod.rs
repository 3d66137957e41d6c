//! `non-adaptive`: Pike's problem (the paper's section 1), the best order fixed in advance.
//!
//! Only a diner seated after both neighbours can be napkinless. If arrival times fall for a seats to the left of that
//! diner and b to the right, the left napkin is gone unless all a prefer left, and the right one unless all b prefer
//! right. So an order is a ring of *blocks* of a + b seats, and neighbouring blocks share their first diner.

mod maxima;
pub mod order;

use super::host::{FixedOrder, Hosts, copies_of};
use super::{About, AnySolver, Constructor, Solver, Strategy};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Pmf, Probability, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::strategy::{Asymptotics, Capability, Densities, Limit, MAX_POINTS, MAX_TABLE_SEATS, Sizes};
use crate::engine::table::{Dinner, Habits};
use maxima::{Maxima, runs};
use order::{Block, best_ring};

struct NonAdaptive;

pub const ABOUT: About = About {
    name: "non-adaptive",
    summary: "The best seating order that is fixed before anyone arrives.",
    credit: "Pike's problem, from Winkler's book. The choice among tied orders is a reconstruction.",
    new: Constructor::Plain(|| Box::new(NonAdaptive)),
    capabilities: &[Capability::circle(
        Sizes { float: 30_000, instant: 40, exact: 120, exact_digits: 4800 },
        Sizes { float: 10_000, instant: 40, exact: 120, exact_digits: 4800 },
    )],
    densities: Densities::FULL,
    limit_steps: MAX_POINTS,
};

/// The maximum of [`longest_block`] times the digits of p, for an exact limit. It admits every p from 1e-6.
const MAX_LIMIT_DIGITS: u64 = 120_000;

/// A bound on b in the limit's best block. That b grows like √(2/r), with r = min(p, q), so twice that is enough.
fn longest_block(habits: &Habits) -> u64 {
    let r: f64 = habits.p.rarer().to();
    2 + if r == 0.0 { 0 } else { (8.0 / r).sqrt().min(MAX_TABLE_SEATS as f64).ceil() as u64 }
}

impl<N: Number> Solver<N> for NonAdaptive {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        let maxima = Maxima::<N>::new(&dinner.habits, dinner.n(), context)?;
        Ok(sizes.iter().map(|n| maxima.rings[*n as usize].clone()).collect())
    }

    /// Walks round the ring, with one distribution of the count for each preference of the latest shared diner.
    fn distribution(&self, dinner: &Dinner, _floor: f64, context: &Context) -> Result<Pmf<N>> {
        let (p, q) = dinner.habits.sides::<N>();
        let left = runs(&p, &q, dinner.n() as usize);
        let right = runs(&q, &p, dinner.n() as usize);
        let surely = (N::zero(), N::one());
        // The count in a block, given whether the shared diners at its two ends prefer left.
        let count = |(a, b): Block, start_left: bool, end_left: bool| {
            let (left_stays, left_gone) = if start_left { &left[a - 1] } else { &surely };
            let (right_stays, right_gone) = if end_left { &surely } else { &right[b - 1] };
            Pmf::new(0, &[left_stays.plus(&left_gone.times(right_stays)), left_gone.times(right_gone)])
        };
        let blocks = best_ring(&dinner.habits, dinner.n() as usize, context)?;
        let Some((first, others)) = blocks.split_first() else {
            return Ok(Pmf::certain(0));
        };
        let closed = |start_left: bool| {
            let mut so_far = [true, false].map(|end_left| count(*first, start_left, end_left));
            for block in others {
                context.check()?;
                let joined = |shared: usize, end_left| so_far[shared].and(&count(*block, shared == 0, end_left));
                so_far = [true, false].map(|end_left| Pmf::mix([(&p, joined(0, end_left)), (&q, joined(1, end_left))]));
            }
            Ok(so_far[usize::from(!start_left)].clone())
        };
        Ok(Pmf::mix([(&p, closed(true)?), (&q, closed(false)?)]))
    }
}

impl<N: Number> Asymptotics<N> for NonAdaptive {
    /// The limit is the best count per seat of a block: the maximum over a and b of (1 − r^a)(1 − (1 − r)^b)/(a + b),
    /// with r = min(p, q). Raising a from 3 adds at most a fourteenth to the numerator, and never pays. The best b for
    /// each a is found by bisection.
    fn limit(&self, habits: &Habits, _density: &Probability, _context: &Context) -> Result<Limit<N>> {
        let (r, s) = habits.rarer_and_commoner::<N>();
        let gone = |b: u64| match N::EXACT {
            true => N::one().minus(&s.power(b)),
            false => N::from_float(-(b as f64 * (-r.float()).ln_1p()).exp_m1()),
        };
        let best = |a: u64| {
            let rises = |b: u64| N::one().minus(&gone(b)).times(&r).times(&N::whole(a + b)) > gone(b);
            let (mut low, mut high) = (0u64, longest_block(habits));
            while high - low > 1 {
                let middle = low.midpoint(high);
                if rises(middle) { low = middle } else { high = middle }
            }
            N::one().minus(&r.power(a)).times(&gone(high)).over(&N::whole(a + high))
        };
        Ok(Limit::at(best(1).larger(best(2)).larger(best(3))))
    }
}

impl Strategy for NonAdaptive {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn admit_limit(&self, habits: &Habits, _density: &Probability, exact: bool) -> Result<Cost> {
        let digits = if exact { longest_block(habits) * habits.digits() } else { 0 };
        if digits > MAX_LIMIT_DIGITS {
            Err(Refusal::BlocksTooLong)
        } else {
            Ok(Cost::share(digits, 4 * MAX_LIMIT_DIGITS))
        }
    }

    /// Seats the shared diners first, and then fills each block inward from both ends to the seat that is filled last.
    fn hosts(&self, dinner: &Dinner, context: &Context) -> Result<Hosts> {
        let mut order = vec![1];
        let mut inward = Vec::new();
        let mut start = 1;
        for (a, b) in best_ring(&dinner.habits, dinner.n() as usize, context)? {
            let last = start + a as u64;
            let end = start + (a + b) as u64;
            inward.extend((start + 1..last).chain((last..end).rev()));
            order.extend((end <= dinner.n()).then_some(end));
            start = end;
        }
        let why = "This seat is next in an order that was fixed before anyone came.";
        Ok(copies_of(FixedOrder { seats: [order, inward].concat().into(), why }))
    }
}
