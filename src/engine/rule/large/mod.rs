//! The distribution under narrow traps on a long gap, in time and memory that grow like √n.
//!
//! Let F(x) = E[x^count] be the probability generating function of a gap of n seats. [`transfer`] gives it as a power
//! of a small matrix, and [`sample`] evaluates that, at a few points at a time ([`lanes`]).
//!
//! **From F to probabilities.** The chance of the count k is the coefficient of xᵏ. By Cauchy's formula it is the mean
//! of F(x)/xᵏ over any circle |x| = t, and the trapezoid rule finds that mean with a small absolute error beside
//! F(t)/tᵏ. That is a small relative error only where k is typical of the probabilities *tilted* by tᵏ. So:
//!
//! 1. [`LongGap::pmf`] cuts the counts into blocks, from the mean outward, until they are too unlikely to matter;
//! 2. [`tilt`] finds for each block the radius t that makes it typical;
//! 3. [`LongGap::circle`] samples F on that circle, where it fades fast away from the real axis;
//! 4. [`Circle::chances`] sums the samples for each count of the block.
//!
//! The count is 0 only if no trap ever shuts. That may be far less likely than a count of 1, so its chance is computed
//! separately, as F(0).
//!
//! **Tails.** For |x| < 1 the chance of k or fewer is the coefficient of xᵏ in F(x)/(1 − x), and for |x| > 1 that of k
//! or more is the one in F(x)/(1 − 1/x). So [`LongGap::at`] gets a count and its smaller tail from one circle.

mod circle;
mod degree;
mod lanes;
mod matrix;
mod sample;
mod tilt;
mod transfer;

use std::ops::Range;

use num_complex::Complex64;

use super::Rule;
use crate::engine::context::Context;
use crate::engine::number::{Chances, Number, Pmf, Point, Ties};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits};
use circle::{Circle, Sample};
use lanes::LANES;
use tilt::Tilt;
use transfer::Transfer;

/// The length from which the circles are quicker than the recurrence.
pub const LONG: u64 = 200;

/// The length from which only the largest eigenvalue matters, at every count of probability above 1e-315.
pub const VERY_LONG: u64 = 4000;

/// Half the width of a block, in standard deviations of its tilted distribution.
const HALF_BLOCK: f64 = 2.0;

/// A circle has about 2(6σ + 12) points, where σ is the tilted standard deviation. The trapezoid rule confuses counts
/// that many apart. Such an alias lies over 10σ out in a normal tail, and 24 counts out in a Poisson one.
const ALIAS_DEVIATIONS: f64 = 6.0;
const ALIAS_COUNTS: f64 = 12.0;

/// A tail's tilt moves the mean by at least 2σ, for the standard deviation σ, so its radius is a factor e^(2/σ) from
/// the pole at 1. The tilted tail fades by only e² for each σ, so it takes twice the points, to fade by e⁴⁸.
const POLE_DEVIATIONS: f64 = 2.0;
const TAIL_POINTS: f64 = 2.0;

/// There may be no tilt whose mean is 1 or the largest count, so a block at either end aims this far inside them.
const INSIDE: f64 = 0.5;

/// A smaller mean leaves no room to tilt down for a lower tail. The only small lower tail is then the chance of 0.
const MIN_MEAN_FOR_LOWER_TAILS: f64 = 3.0;

/// A chance whose logarithm is below this is 0 as a float.
const LOG_OF_NOTHING: f64 = -750.0;

/// A gap of at least [`LONG`] seats, with 0 < p < 1.
pub struct LongGap {
    transfer: Transfer,
    is_very_long: bool,
    most: u64,
    untilted: Tilt,
}

impl<N: Number> Chances<N> for LongGap {
    fn at(&self, count: u64) -> Point<N> {
        let chances = match count {
            0 => {
                let none = self.none();
                [none, none, 1.0]
            }
            _ if count > self.most => [0.0, 1.0, 0.0],
            _ => self.with_tails(count),
        };
        let [probability, cumulative, at_least] = chances.map(|chance| N::from_float(chance.min(1.0)));
        Point::new(probability, cumulative, at_least)
    }

    fn most(&self) -> u64 {
        self.most
    }

    fn ties(&self) -> Ties {
        Ties::Exact
    }
}

impl LongGap {
    pub(super) fn new(rule: &Rule, habits: &Habits, gap: Gap, context: &Context) -> Result<Self> {
        let transfer = Transfer::new(rule, habits, gap, context)?;
        let most = transfer.degree().ok_or(Refusal::Internal("no count is possible"))?;
        let untilted = transfer.tilt(0.0);
        Ok(Self { transfer, is_very_long: gap.length >= VERY_LONG, most, untilted })
    }

    /// The chance that nobody goes without.
    fn none(&self) -> f64 {
        let [Sample { mantissa, exponent }, ..] = self.sampler(self.untilted, 0)([Complex64::ZERO; LANES]);
        let root_of_scale = (exponent / 2.0).exp2();
        root_of_scale * mantissa.re * root_of_scale
    }

    /// The chance of a `count` from 1 up, of that many or fewer, and of that many or more.
    fn with_tails(&self, count: u64) -> [f64; 3] {
        let Tilt { mean, deviation, .. } = self.untilted;
        let clearance = POLE_DEVIATIONS * deviation;
        let is_upper = count as f64 >= mean || mean < MIN_MEAN_FOR_LOWER_TAILS;
        let aim = if is_upper { (count as f64).max(mean + clearance) } else { (count as f64).min(mean - clearance) };
        let is_nothing = |tilt: &Tilt| tilt.log_bound(count) < LOG_OF_NOTHING;
        let tilt = self.transfer.tilt_toward(self.inside(aim), self.untilted, is_nothing);
        let (mut own, mut beyond) = (0.0, 0.0);
        if !is_nothing(&tilt) {
            let circle = self.circle(tilt, count, TAIL_POINTS);
            own = circle.coefficient(|_| Complex64::ONE);
            // The chance of a smaller count is a coefficient of F(x)·x/(1 − x), and of a larger one, of F(x)/(x − 1).
            beyond = circle.coefficient(|x| if is_upper { 1.0 / (x - 1.0) } else { x / (1.0 - x) });
        }
        let [cumulative, at_least] = if is_upper { [1.0 - beyond, own + beyond] } else { [own + beyond, 1.0 - beyond] };
        let none = (count == 1).then(|| self.none()).filter(|none| *none < 0.5);
        [own, cumulative, none.map_or(at_least, |none| 1.0 - none)]
    }

    /// The distribution, down to `floor`.
    pub fn pmf<N: Number>(&self, floor: f64, context: &Context) -> Result<Pmf<N>> {
        let tilt = self.tilt(self.untilted.mean, self.untilted);
        let middle = tilt.mean as u64;
        let (lower, upper) = context
            .both(|| self.below(middle, tilt, floor, context), || self.at_or_above(middle, tilt, floor, context));
        let (lower, upper) = (lower?, upper?);
        let first = middle - lower.iter().map(Vec::len).sum::<usize>() as u64;
        let blocks: Vec<Vec<f64>> = lower.into_iter().rev().chain(upper).collect();
        let probabilities: Vec<N> = blocks.concat().into_iter().map(N::from_float).collect();
        Ok(Pmf::new(first, &probabilities).up_to(self.most))
    }

    /// The blocks of counts below `end`, downward.
    fn below(&self, mut end: u64, mut tilt: Tilt, floor: f64, context: &Context) -> Result<Vec<Vec<f64>>> {
        let mut blocks: Vec<Vec<f64>> = Vec::new();
        while end > 0 && blocks.last().is_none_or(|block| block.first() >= Some(&floor)) {
            context.check()?;
            let start = end - block_length(&tilt, end - 1);
            blocks.push(if start == 0 { vec![self.none()] } else { self.block(start..end, &mut tilt) });
            end = start;
        }
        Ok(blocks)
    }

    /// The blocks of counts from `start` upward.
    fn at_or_above(&self, mut start: u64, mut tilt: Tilt, floor: f64, context: &Context) -> Result<Vec<Vec<f64>>> {
        let mut blocks: Vec<Vec<f64>> = Vec::new();
        while start <= self.most && blocks.last().is_none_or(|block| block.last() >= Some(&floor)) {
            context.check()?;
            let end = start + block_length(&tilt, self.most + 1 - start);
            blocks.push(self.block(start..end, &mut tilt));
            start = end;
        }
        Ok(blocks)
    }

    /// The chances of a block of `counts`. Also moves `tilt` from the previous block to this one.
    fn block(&self, counts: Range<u64>, tilt: &mut Tilt) -> Vec<f64> {
        *tilt = self.tilt((counts.start + counts.end - 1) as f64 / 2.0, *tilt);
        self.circle(*tilt, counts.start.midpoint(counts.end), 1.0).chances(counts.start, counts.end)
    }

    fn inside(&self, aim: f64) -> f64 {
        aim.min(self.most as f64 - INSIDE).max(1.0 + INSIDE)
    }

    fn tilt(&self, aim: f64, from: Tilt) -> Tilt {
        self.transfer.tilt_toward(self.inside(aim), from, |_| false)
    }

    /// The circle of a tilt, with this many `times` the usual points.
    fn circle(&self, tilt: Tilt, centre: u64, times: f64) -> Circle {
        let half_points = (times * (ALIAS_DEVIATIONS * tilt.deviation + ALIAS_COUNTS)) as u64;
        Circle::new(centre, tilt.log_radius.exp(), half_points, self.sampler(tilt, centre))
    }

    /// Returns the function that evaluates F(x)/x^`centre` on the circle of a `tilt`.
    fn sampler(&self, tilt: Tilt, centre: u64) -> impl Fn([Complex64; LANES]) -> [Sample; LANES] {
        let origin = self.is_very_long.then(|| self.transfer.origin(tilt, centre));
        move |points| match &origin {
            Some(origin) => self.transfer.sample_by_eigenvalue(points, origin),
            None => self.transfer.sample(points, centre),
        }
    }
}

/// The length of the block after one with this `tilt`: at most half the `room`, as the deviation shrinks near the ends.
fn block_length(tilt: &Tilt, room: u64) -> u64 {
    ((2.0 * HALF_BLOCK * tilt.deviation).ceil() as u64).min(room.div_ceil(2)).max(1)
}
