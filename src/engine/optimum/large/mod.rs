//! The distribution under Algorithm B on a long gap, in time and memory that grow like √n.
//!
//! **The quartic.** Take p ≤ 1/2, and let Iₙ, Lₙ, Rₙ, Oₙ and Cₙ be the probability generating functions, in x, of the
//! five tables of n seats. Algorithm B shuns a napkin where there is one, and else leaves two seats on the diner's
//! right, which count x as an `inner` row and p + qx as a `left` one. So, as in the paper's section 5,
//!
//! ```text
//! Lₙ = p·Lₙ₋₁ + q·Iₙ₋₁    Oₙ = p·Oₙ₋₁ + q·Rₙ₋₁    Iₙ = p(p + qx)·Iₙ₋₃ + qx·Rₙ₋₃
//! Rₙ = q·Rₙ₋₁ + p·Iₙ₋₁    Cₙ = p·Lₙ₋₁ + q·Rₙ₋₁    I₁ = I₂ = I₃ = x,  R₁ = 1.
//! ```
//!
//! Try Iₙ = λⁿ. Then Rₙ = λⁿ·p/(λ − q), and the recurrence of I holds just when λ is a root of
//!
//! ```text
//! χ(λ) = (λ − q)(λ³ − p²) − x·pq(λ + p).
//! ```
//!
//! On a very long gap only the largest root matters, so each table has F(x) = A(x)·λ(x)ⁿ: see [`root`]. On a shorter one
//! F comes from [`matrix`], and that root only chooses the circles.
//!
//! **From F to probabilities.** The chance of the count k is the coefficient of xᵏ. By Cauchy's formula it is the mean
//! of F(x)/xᵏ over any circle |x| = t, and the trapezoid rule finds that mean with a small absolute error beside
//! F(t)/tᵏ. That is a small relative error only where k is typical of the probabilities *tilted* by tᵏ. So:
//!
//! 1. [`LongGap::pmf`] cuts the counts into blocks, from the mean outward, until they are too unlikely to matter;
//! 2. [`LongGap::tilt`] finds for each block the radius t that makes it typical;
//! 3. [`LongGap::circle`] samples F on that circle, where it fades fast away from the real axis;
//! 4. [`Circle::chances`] sums the samples for each count of the block.
//!
//! **Tails.** For |x| < 1 the chance of k or fewer is the coefficient of xᵏ in F(x)/(1 − x), and for |x| > 1 that of k
//! or more is the one in F(x)/(1 − 1/x). So [`LongGap::at`] gets a count and its smaller tail from one circle.

mod circle;
mod matrix;
mod root;

use num_complex::Complex64;
use twofloat::TwoFloat;

use super::algorithm_b::most_napkinless;
use crate::engine::context::Context;
use crate::engine::number::{Chances, Fraction, Number, Pmf, Point, Probability, Ring, Ties};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Table};
use circle::Circle;

/// From this length on, the circles are quicker than the recurrence.
pub const LONG: u64 = 200;

/// From this length on the other roots add less than rounding does, at every count of probability above 1e-315.
pub const VERY_LONG: u64 = 4000;

/// Half the width of a block, in standard deviations of its tilted distribution.
const HALF_BLOCK: f64 = 2.0;

/// The points on a circle are twice this many deviations and twice this many counts. The trapezoid rule confuses
/// counts that lie so far apart: over ten deviations out in a normal tail, and 24 counts in a Poisson one.
const ALIAS_DEVIATIONS: f64 = 6.0;
const ALIAS_COUNTS: f64 = 12.0;

/// A tail takes its circle this many deviations from the mean, or more, and so a factor e^(2/σ) from the pole at 1.
/// Under that tilt it fades by only e² a deviation, so it takes this many times the points, to fade by e⁴⁸.
const POLE_DEVIATIONS: f64 = 2.0;
const TAIL_POINTS: f64 = 2.0;

/// This root tilts toward one napkinless diner in about three seats, the most there can be, or far below 1e-315.
const LARGEST_ROOT: f64 = 1000.0;

/// Enough halvings to narrow the range of roots to a float's precision.
const BISECTIONS: usize = 60;

/// No tilt has a mean of 0 or of n/3, so a block at either end aims this far inside.
const INSIDE: f64 = 0.5;

/// A gap of at least [`LONG`] seats, with 0 < p < 1.
pub struct LongGap {
    /// Mirrored if p was above 1/2.
    table: Table,
    n: u64,
    p: f64,
    q: f64,
    precise_p: TwoFloat,
}

/// A radius, named by its root λ, and the standard deviation of the count under that tilt.
struct Tilt {
    root: f64,
    deviation: f64,
}

impl<N: Number> Chances<N> for LongGap {
    fn at(&self, count: u64) -> Point<N> {
        let point = |chances: [f64; 3]| {
            let [probability, cumulative, at_least] = chances.map(|chance| N::from_float(chance.min(1.0)));
            Point::new(probability, cumulative, at_least)
        };
        if !(self.least()..=self.largest()).contains(&count) {
            return point(if count < self.least() { [0.0, 0.0, 1.0] } else { [0.0, 1.0, 0.0] });
        }
        if self.stands_apart(count) {
            return point([self.chance_of_none(), self.chance_of_none(), 1.0]);
        }
        let excess = (count - self.least()) as f64;
        let mean = self.mean_excess();
        let clearance = POLE_DEVIATIONS * self.tilt(mean).deviation;
        // Below a mean of 1 no tilt is far enough down, and no lower tail is small.
        let is_upper = excess >= mean || mean < 1.0;
        let aim = if is_upper { excess.max(mean + clearance) } else { excess.min(mean - clearance) };
        let circle = self.circle(self.tilt(aim), count, TAIL_POINTS);
        let own = circle.coefficient(|_| Complex64::ONE);
        // The counts beyond this one: x/(1 − x) for those below, and the same in 1/x for those above.
        let beyond = circle.coefficient(|x| if is_upper { 1.0 / (x - 1.0) } else { x / (1.0 - x) });
        let [cumulative, at_least] = if is_upper { [1.0 - beyond, own + beyond] } else { [own + beyond, 1.0 - beyond] };
        point([own, cumulative, if count == self.least() { 1.0 } else { at_least }])
    }

    fn most(&self) -> u64 {
        self.largest()
    }

    fn ties(&self) -> Ties {
        Ties::Exact
    }
}

impl LongGap {
    pub fn new(gap: Gap, p: &Probability) -> Self {
        let rarer = p.rarer();
        // The error of p is multiplied by n too: keep what rounding took off.
        let high: f64 = rarer.to();
        let low = rarer.to::<Fraction>().minus(&Fraction::from_float(high)).float();
        Self {
            table: if p.is_above_half() { gap.table.mirrored() } else { gap.table },
            n: gap.length,
            p: high,
            q: rarer.complement().to(),
            precise_p: TwoFloat::new_add(high, low),
        }
    }

    /// With no napkin at the right end someone goes without; on `left`, unless all reach left. On a very long gap that
    /// has a chance of 2⁻³⁹⁹⁹ at most.
    fn least(&self) -> u64 {
        (self.table == Table::Inner || (self.table == Table::Left && self.n >= VERY_LONG)).into()
    }

    fn largest(&self) -> u64 {
        most_napkinless(Gap::new(self.table, self.n))
    }

    /// About the mean, less the least count.
    fn mean_excess(&self) -> f64 {
        self.n as f64 / self.seats_per_count(1.0).0
    }

    /// The distribution, down to `floor`.
    pub fn pmf<N: Number>(&self, floor: f64, context: &Context) -> Result<Pmf<N>> {
        let middle = self.least() + self.mean_excess() as u64;
        let (lower, upper) = context.both(|| self.below(middle, floor, context), || self.from(middle, floor, context));
        let (lower, upper) = (lower?, upper?);
        let first = middle - lower.iter().map(Vec::len).sum::<usize>() as u64;
        let blocks: Vec<Vec<f64>> = lower.into_iter().rev().chain(upper).collect();
        let probabilities: Vec<N> = blocks.concat().into_iter().map(N::from_float).collect();
        Ok(Pmf::new(first, &probabilities).up_to(self.largest()))
    }

    /// The blocks of counts below `end`, downward.
    fn below(&self, mut end: u64, floor: f64, context: &Context) -> Result<Vec<Vec<f64>>> {
        let mut blocks: Vec<Vec<f64>> = Vec::new();
        while end > self.least() && blocks.last().is_none_or(|block| block.first() >= Some(&floor)) {
            context.check()?;
            let start = end.saturating_sub(self.block_length(end)).max(self.least());
            blocks.push(self.block(start, end));
            end = start;
        }
        Ok(blocks)
    }

    /// The blocks of counts from `start` upward.
    fn from(&self, mut start: u64, floor: f64, context: &Context) -> Result<Vec<Vec<f64>>> {
        let mut blocks: Vec<Vec<f64>> = Vec::new();
        while start <= self.largest() && blocks.last().is_none_or(|block| block.last() >= Some(&floor)) {
            context.check()?;
            // The deviation shrinks toward the largest count, so a block goes at most half of the way there.
            let end = start + self.block_length(start).min((self.largest() + 1 - start).div_ceil(2));
            blocks.push(self.block(start, end));
            start = end;
        }
        Ok(blocks)
    }

    fn block_length(&self, count: u64) -> u64 {
        2 * (HALF_BLOCK * self.tilt((count - self.least()) as f64).deviation).ceil() as u64
    }

    fn block(&self, start: u64, end: u64) -> Vec<f64> {
        let centre = start.midpoint(end);
        let mut chances = self.circle(self.tilt((centre - self.least()) as f64), centre, 1.0).chances(start, end);
        if let Some(first) = chances.first_mut().filter(|_| self.stands_apart(start)) {
            *first = self.chance_of_none();
        }
        chances
    }

    /// Nobody goes without only if no trap is ever set. That may be far less likely than a count of 1, and then no tilt
    /// makes it typical. On a very long gap it is then too unlikely to matter.
    fn stands_apart(&self, count: u64) -> bool {
        count == 0 && self.n < VERY_LONG
    }

    /// s = d ln x / d ln λ, the seats per napkinless diner under the tilt with this root; and −λ·ds/dλ.
    ///
    /// The tilted mean is d ln F / d ln x = n/s, and the variance is its derivative in ln x, n·(−λ·ds/dλ)/s³. By
    /// χ = 0, x is (λ − q)(λ³ − p²)/(pq(λ + p)), so s has one term for each factor.
    fn seats_per_count(&self, root: f64) -> (f64, f64) {
        let p = self.p;
        let q = self.q;
        let cube = root.powi(3);
        let [a, b, c] = [root / (root - q), cube / (cube - p * p), root / (root + p)];
        (a + 3.0 * b - c, a * (a - 1.0) + 9.0 * b * (b - 1.0) + c * (1.0 - c))
    }

    /// The tilt whose mean is near the least count plus `excess`, by bisection: s falls from infinity to 3 as the root grows.
    fn tilt(&self, excess: f64) -> Tilt {
        let wanted = self.n as f64 / excess.clamp(INSIDE, self.n as f64 / 3.0 - INSIDE);
        let mut low = self.q.max((self.p * self.p).cbrt());
        let mut high = LARGEST_ROOT;
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            if self.seats_per_count(middle).0 > wanted { low = middle } else { high = middle }
        }
        let (seats, fall) = self.seats_per_count(high);
        Tilt { root: high, deviation: (self.n as f64 * fall / seats.powi(3)).sqrt() }
    }

    /// The circle of a tilt, with this many `times` the usual points.
    fn circle(&self, Tilt { root, deviation }: Tilt, centre: u64, times: f64) -> Circle {
        // χ = 0, solved for x.
        let radius = (root - self.q) * (root.powi(3) - self.p * self.p) / (self.p * self.q * (root + self.p));
        let half_points = (times * (ALIAS_DEVIATIONS * deviation + ALIAS_COUNTS)) as u64;
        if self.n < VERY_LONG {
            return Circle::new(centre, radius, half_points, |y| self.by_matrix(y, root, centre));
        }
        let mut root = root.into();
        Circle::new(centre, radius, half_points, |y| self.by_root(y, &mut root, centre))
    }
}
