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
//! 1. [`pmf`] cuts the counts into blocks, from the mean outward, until they are too unlikely to matter;
//! 2. [`LongGap::tilt`] finds for each block the radius t that makes it typical;
//! 3. [`LongGap::block`] samples F on that circle, where it fades fast away from the real axis;
//! 4. [`untilt`] sums the samples for each count of the block.
//!
//! The code works with y = 1/x, so that λⁿ and yᵏ are both plain powers.

use std::f64::consts::TAU;

use num_complex::Complex;
use twofloat::TwoFloat;

use crate::engine::budget::Budget;
use crate::engine::number::{Fraction, Number, Pmf, Probability, Ring};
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

struct LongGap {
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

/// The distribution of a gap of at least [`LONG`] seats, down to `floor`. Needs 0 < p < 1.
pub fn pmf<N: Number>(gap: Gap, p: &Probability, floor: f64, budget: &Budget) -> Result<Pmf<N>> {
    let gap = LongGap::new(gap, p);
    let half_block = |count: u64| (HALF_BLOCK * gap.tilt(count).deviation).ceil() as u64;
    let goes_on = |probabilities: &[f64]| probabilities.last().is_none_or(|last| *last >= floor);
    let middle = gap.least() + (gap.n as f64 / gap.seats_per_count(1.0).0) as u64;

    // Downward from the middle, and then upward.
    let mut probabilities = Vec::new();
    let mut first = middle;
    while first > gap.least() && goes_on(&probabilities) {
        budget.check()?;
        let end = first;
        first = end.saturating_sub(2 * half_block(end)).max(gap.least());
        probabilities.extend(gap.block(first, end).into_iter().rev());
    }
    probabilities.reverse();
    loop {
        budget.check()?;
        let start = first + probabilities.len() as u64;
        probabilities.extend(gap.block(start, start + 2 * half_block(start)));
        if !goes_on(&probabilities) {
            return Ok(Pmf::new(first, &probabilities.into_iter().map(N::from_float).collect::<Vec<N>>()));
        }
    }
}

/// exp(`log_scale` − k·`log_radius`) · Re Σⱼ terms[j]·e^(−ijk·`step`), for `length` whole numbers k from `first` on.
///
/// Neighbouring k go together: their sums overlap in the processor, and they share one sine and one exponential.
fn untilt(terms: &[Single], step: f64, log_scale: f64, log_radius: f64, first: f64, length: usize) -> Vec<f64> {
    const LANES: usize = 8;
    let turns: [Single; LANES] = std::array::from_fn(|lane| Single::cis(-step * lane as f64));
    let falls: [f64; LANES] = std::array::from_fn(|lane| (-log_radius * lane as f64).exp());
    let mut values = Vec::with_capacity(length + LANES);
    while values.len() < length {
        let k = first + values.len() as f64;
        let turn = Single::cis(-step * k);
        let scale = (log_scale - k * log_radius).exp();
        let cos = turns.map(|lane| (turn * lane).re);
        let sin = turns.map(|lane| (turn * lane).im);
        let (mut re, mut im) = ([0.0; LANES], [0.0; LANES]);
        for term in terms.iter().rev() {
            for i in 0..LANES {
                (re[i], im[i]) = (re[i] * cos[i] - im[i] * sin[i] + term.re, re[i] * sin[i] + im[i] * cos[i] + term.im);
            }
        }
        values.extend((0..LANES).map(|lane| scale * falls[lane] * re[lane]));
    }
    values.truncate(length);
    values
}

impl LongGap {
    fn new(gap: Gap, p: &Probability) -> Self {
        let rarer = p.rarer();
        // The error of p is multiplied by n too: keep what rounding took off.
        let high: f64 = rarer.to();
        let low = rarer.to::<Fraction>().minus(&Fraction::from_float(high)).to_f64();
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

    /// The tilt whose mean is near `count`, by bisection: s falls from infinity to 3 as the root grows.
    fn tilt(&self, count: u64) -> Tilt {
        let wanted = self.n as f64 / ((count - self.least()) as f64).max(LEAST_TILTED_MEAN);
        let mut low = self.q.max((self.p * self.p).cbrt());
        let mut high = LARGEST_ROOT;
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            if self.seats_per_count(middle).0 > wanted { low = middle } else { high = middle }
        }
        let (seats, fall) = self.seats_per_count(high);
        Tilt { root: high, deviation: (self.n as f64 * fall / seats.powi(3)).sqrt() }
    }

    /// The probabilities of the counts from `start` up to, but without, `end`.
    fn block(&self, start: u64, end: u64) -> Vec<f64> {
        let centre = (start + end) / 2;
        let Tilt { root, deviation } = self.tilt(centre);
        // χ = 0, solved for x.
        let radius = (root - self.q) * (root.powi(3) - self.p * self.p) / (self.p * self.q * (root + self.p));
        // An odd number pairs every point but the first with its conjugate, so half of the circle is enough.
        let points = 2 * (ALIAS_DEVIATIONS * deviation + ALIAS_COUNTS) as u64 + 1;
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
        untilt(&terms, step, log_scale, radius.ln(), start as f64 - centre as f64, (end - start) as usize)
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
