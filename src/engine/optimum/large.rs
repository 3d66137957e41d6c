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
//! On a long gap only the largest root matters, so each table has F(x) = A(x)·λ(x)ⁿ: see [`LongGap::amplitude`].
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
//!
//! The code works with y = 1/x, so that λⁿ and yᵏ are both plain powers.

use std::f64::consts::TAU;

use num_complex::Complex;
use twofloat::TwoFloat;

use crate::engine::budget::Budget;
use crate::engine::number::{Chances, Fraction, Number, Pmf, Point, Probability, Ring, Ties};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Table};

/// From this length on the other roots add less than rounding does, at every count of probability above 1e-315.
pub const LONG: u64 = 4000;

/// Half the width of a block, in standard deviations of its tilted distribution.
const HALF_BLOCK: f64 = 2.0;

/// Points of the circle whose term is this small, beside the one on the real axis, end the sum.
const FADED: f64 = 1e-17;

/// The points on a circle are twice this many deviations and twice this many counts. The trapezoid rule confuses
/// counts that lie so far apart: over ten deviations out in a normal tail, and 24 counts in a Poisson one.
const ALIAS_DEVIATIONS: f64 = 6.0;
const ALIAS_COUNTS: f64 = 12.0;

/// A tail takes its circle this many deviations from the mean, or more, and so a factor e^(2/σ) from the pole at 1.
/// Under that tilt it fades by only e² a deviation, so it takes this many times the points, to fade by e⁴⁸.
const POLE_DEVIATIONS: f64 = 2.0;
const TAIL_POINTS: f64 = 2.0;

/// This root tilts toward one napkinless diner in about three seats, the most there can be, and far below 1e-315.
const LARGEST_ROOT: f64 = 100.0;

/// Enough halvings to narrow the range of roots to a float's precision.
const BISECTIONS: usize = 60;

/// No tilt has a mean of 0, so a block at the least count aims this much above it.
const LEAST_TILTED_MEAN: f64 = 0.5;

/// After a Newton step this small, the error is of the order of its square, or of it times the slope's rounding.
const LAST_STEP: f64 = 1e-14;

/// From a neighbouring point Newton's method takes a handful of steps. This only bounds the loop.
const MOST_NEWTON_STEPS: usize = 50;

type Single = Complex<f64>;
/// λⁿ multiplies the error of λ by n, so it needs twice the precision.
type Double = Complex<TwoFloat>;

fn widen(z: Single) -> Double {
    Complex::new(z.re.into(), z.im.into())
}

fn narrow(z: Double) -> Single {
    Complex::new(z.re.hi(), z.im.hi())
}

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

/// Samples of F(x)/x^`centre` on the upper half of a circle, each relative to the one on the real axis.
struct Circle {
    centre: u64,
    radius: f64,
    /// The angle between two samples.
    step: f64,
    log_scale: f64,
    terms: Vec<Single>,
}

impl Circle {
    /// For the counts `centre` + k from `start` up to `end`: exp(`log_scale`)/radiusᵏ · Re Σⱼ terms[j]·e^(−ijk·step).
    ///
    /// Neighbouring k go together: their sums overlap in the processor, and they share one sine and one exponential.
    fn chances(&self, start: u64, end: u64) -> Vec<f64> {
        const LANES: usize = 8;
        let length = (end - start) as usize;
        let log_radius = self.radius.ln();
        let turns: [Single; LANES] = std::array::from_fn(|lane| Single::cis(-self.step * lane as f64));
        let falls: [f64; LANES] = std::array::from_fn(|lane| (-log_radius * lane as f64).exp());
        let mut values = Vec::with_capacity(length + LANES);
        while values.len() < length {
            let k = (start + values.len() as u64) as f64 - self.centre as f64;
            let turn = Single::cis(-self.step * k);
            let scale = (self.log_scale - k * log_radius).exp();
            let cos = turns.map(|lane| (turn * lane).re);
            let sin = turns.map(|lane| (turn * lane).im);
            let (mut re, mut im) = ([0.0; LANES], [0.0; LANES]);
            for term in self.terms.iter().rev() {
                for i in 0..LANES {
                    (re[i], im[i]) =
                        (re[i] * cos[i] - im[i] * sin[i] + term.re, re[i] * sin[i] + im[i] * cos[i] + term.im);
                }
            }
            values.extend((0..LANES).map(|lane| scale * falls[lane] * re[lane]));
        }
        values.truncate(length);
        values
    }

    /// The coefficient of x^`centre` in F(x)·`factor`(x). Past the range of floats the terms mean nothing.
    fn coefficient(&self, factor: impl Fn(Single) -> Single) -> f64 {
        let x = |point: u32| Single::from_polar(self.radius, self.step * f64::from(point));
        let sum: f64 = (0..).zip(&self.terms).map(|(point, term)| (term * factor(x(point))).re).sum();
        (self.log_scale.exp() * sum).max(0.0)
    }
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
        let excess = (count - self.least()) as f64;
        let mean = self.mean_excess();
        let clearance = POLE_DEVIATIONS * self.tilt(mean).deviation;
        // Below a mean of 1 no tilt is far enough down, and no lower tail is small.
        let is_upper = excess >= mean || mean < 1.0;
        let aim = if is_upper { excess.max(mean + clearance) } else { excess.min(mean - clearance) };
        let circle = self.circle(self.tilt(aim), count, TAIL_POINTS);
        let own = circle.coefficient(|_| Single::ONE);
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

    /// With no napkin at the right end someone goes without (on `left`, unless all reach left: a chance of 2⁻³⁹⁹⁹).
    fn least(&self) -> u64 {
        (!self.table.ends().right).into()
    }

    /// If every trap shuts, an `inner` row has one napkinless diner in three seats, and one in what is left over. An
    /// end with a napkin takes one more diner to bare it. A circle's first diner leaves one such end.
    fn largest(&self) -> u64 {
        let ends = self.table.ends();
        (self.n - u64::from(ends.left) - u64::from(ends.right)).div_ceil(3)
    }

    /// About the mean, less the least count.
    fn mean_excess(&self) -> f64 {
        self.n as f64 / self.seats_per_count(1.0).0
    }

    /// The distribution, down to `floor`.
    pub fn pmf<N: Number>(&self, floor: f64, budget: &Budget) -> Result<Pmf<N>> {
        let tilt = |count: u64| self.tilt((count - self.least()) as f64);
        let half_block = |count: u64| (HALF_BLOCK * tilt(count).deviation).ceil() as u64;
        let block = |start: u64, end: u64| {
            let centre = start.midpoint(end);
            self.circle(tilt(centre), centre, 1.0).chances(start, end)
        };
        let goes_on = |probabilities: &[f64]| probabilities.last().is_none_or(|last| *last >= floor);

        // Downward from the middle, and then upward.
        let mut probabilities = Vec::new();
        let mut first = self.least() + self.mean_excess() as u64;
        while first > self.least() && goes_on(&probabilities) {
            budget.check()?;
            let end = first;
            first = end.saturating_sub(2 * half_block(end)).max(self.least());
            probabilities.extend(block(first, end).into_iter().rev());
        }
        probabilities.reverse();
        loop {
            budget.check()?;
            let start = first + probabilities.len() as u64;
            probabilities.extend(block(start, start + 2 * half_block(start)));
            if !goes_on(&probabilities) {
                let probabilities: Vec<N> = probabilities.into_iter().map(N::from_float).collect();
                return Ok(Pmf::new(first, &probabilities).up_to(self.largest()));
            }
        }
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
        let wanted = self.n as f64 / excess.max(LEAST_TILTED_MEAN);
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
        // An odd number pairs every point but the first with its conjugate, so half of the circle is enough.
        let points = 2 * (times * (ALIAS_DEVIATIONS * deviation + ALIAS_COUNTS)) as u64 + 1;
        let step = TAU / points as f64;

        let mut root = Single::from(root);
        let (first, exponent) = self.term(Single::from(1.0 / radius), &mut root, centre);
        // Each term is relative to the one on the real axis, which has no conjugate and so counts half.
        let mut terms = vec![Single::from(0.5)];
        for point in 1..=points / 2 {
            let (term, own) = self.term(Single::from_polar(1.0 / radius, -step * point as f64), &mut root, centre);
            let term = term / first.re * ((own - exponent) as f64).exp2();
            if term.l1_norm() < FADED {
                break;
            }
            terms.push(term);
        }
        let log_scale = exponent as f64 * 2f64.ln() + (2.0 * first.re / points as f64).ln();
        Circle { centre, radius, step, log_scale, terms }
    }

    /// F(x)/x^centre at x = 1/y, as a mantissa and a power of two. Moves `root` from a nearby point to this one.
    fn term(&self, y: Single, root: &mut Single, centre: u64) -> (Single, i64) {
        let precise_root = self.refine(y, root);
        let mut power = widen(Single::ONE);
        let mut exponent = 0;
        // λⁿ and y^centre are each astronomical and nearly cancel, so they are raised together.
        for bit in (0..=self.n.ilog2()).rev() {
            power = power * power;
            for (factor, times) in [(precise_root, self.n), (widen(y), centre)] {
                if times >> bit & 1 == 1 {
                    power *= factor;
                }
            }
            let size = narrow(power).l1_norm().log2() as i32;
            power = power.scale(2f64.powi(-size).into());
            exponent = 2 * exponent + i64::from(size);
        }
        (narrow(power) * self.amplitude(y, *root), exponent)
    }

    /// The derivative of y·χ in λ.
    fn slope(&self, y: Single, root: Single) -> Single {
        y * (root * root * (4.0 * root - 3.0 * self.q) - self.p * self.p) - self.p * self.q
    }

    /// Newton's method on y·χ. The residual is taken in double length, so the root comes out in double length.
    fn refine(&self, y: Single, root: &mut Single) -> Double {
        let p = self.precise_p;
        let q = 1.0 - self.precise_p;
        let mut precise = widen(*root);
        for _ in 0..MOST_NEWTON_STEPS {
            let residual = widen(y) * (precise - q) * (precise * precise * precise - p * p) - (precise + p) * (p * q);
            let step = narrow(residual) / self.slope(y, *root);
            precise -= widen(step);
            *root = narrow(precise);
            if step.l1_norm() < LAST_STEP {
                break;
            }
        }
        precise
    }

    /// A(x) at the largest root.
    ///
    /// Summing the recurrences of I and R over n ≥ 1 gives Σ Iₙzⁿ = x·z(1 + pz + pz²)/(z⁴·χ(1/z)). Its residue at
    /// z = 1/λ adds λⁿ·x(λ² + pλ + p)/χ′(λ) to Iₙ. Putting that into the other recurrences gives their factors.
    fn amplitude(&self, y: Single, root: Single) -> Single {
        let p = self.p;
        let q = self.q;
        let inner = (root * root + p * root + p) / self.slope(y, root);
        let left = inner * q / (root - p);
        // inner·p/(λ − q), rewritten with χ = 0 because λ − q cancels when p is small.
        let right = inner * y * (root.powi(3) - p * p) / (q * (root + p));
        match self.table {
            Table::Inner => inner,
            Table::Left => left,
            Table::Right => right,
            Table::Outer => right * q / (root - p),
            Table::Circle => (p * left + q * right) / root,
        }
    }
}
