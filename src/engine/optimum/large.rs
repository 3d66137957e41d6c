//! The distribution under Algorithm B on a long gap, in time and memory that grow like √n.
//!
//! Take p ≤ 1/2. The probability generating function F(x) of a gap of n seats obeys a linear recurrence in n with
//!
//! ```text
//! χ(λ) = (λ − q)(λ³ − p²) − x·pq(λ + p),
//! ```
//!
//! and on a long gap only the largest root matters: F(x) = A(x)·λ(x)ⁿ. Cauchy's formula on the circle |x| = t gives
//! the probabilities tilted by tᵏ, with a small absolute error. So each block of counts gets the radius that makes it
//! the bulk of the tilted distribution, where a small absolute error is a small relative one.

use std::f64::consts::TAU;

use num_complex::Complex;
use twofloat::TwoFloat;

use crate::engine::budget::Budget;
use crate::engine::number::{Fraction, Number, Probability, Ring};
use crate::engine::pmf::Pmf;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Table};

/// From this length on the other roots add less than rounding does, at every count of probability above 1e-315.
pub const LONG: u64 = 4000;

/// Half the width of a block, in standard deviations of its tilted distribution.
const HALF_BLOCK: f64 = 2.0;

/// Points of the circle whose term is this small, beside the one on the real axis, end the sum.
const FADED: f64 = 1e-17;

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
        let (turn, scale) = (Single::cis(-step * k), (log_scale - k * log_radius).exp());
        let (cos, sin) = (turns.map(|lane| (turn * lane).re), turns.map(|lane| (turn * lane).im));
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
    fn seats_per_count(&self, root: f64) -> (f64, f64) {
        let (p, q, cube) = (self.p, self.q, root.powi(3));
        let [a, b, c] = [root / (root - q), cube / (cube - p * p), root / (root + p)];
        (a + 3.0 * b - c, a * (a - 1.0) + 9.0 * b * (b - 1.0) + c * (1.0 - c))
    }

    /// The tilt whose mean is near `count`, by bisection: s falls from infinity to 3 as the root grows.
    fn tilt(&self, count: u64) -> Tilt {
        let wanted = self.n as f64 / ((count - self.least()) as f64).max(0.5);
        let (mut low, mut high) = (self.q.max((self.p * self.p).cbrt()), 100.0);
        for _ in 0..60 {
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
        let radius = (root - self.q) * (root.powi(3) - self.p * self.p) / (self.p * self.q * (root + self.p));
        // The trapezoid rule confuses counts that lie `points` apart: put those far out in the tails. An odd number
        // pairs every point but the first with its conjugate.
        let points = 2 * (6.0 * deviation + 12.0) as u64 + 1;
        let step = TAU / points as f64;

        let mut root = Single::from(root);
        let (first, exponent) = self.term(Single::from(1.0 / radius), &mut root, centre);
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
        let (mut power, mut exponent) = (widen(Single::ONE), 0);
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

    /// The derivative of y·χ.
    fn slope(&self, y: Single, root: Single) -> Single {
        y * (root * root * (4.0 * root - 3.0 * self.q) - self.p * self.p) - self.p * self.q
    }

    /// Newton's method on y·χ. The residual is taken in double length, so the root comes out in double length.
    fn refine(&self, y: Single, root: &mut Single) -> Double {
        let (p, q) = (self.precise_p, 1.0 - self.precise_p);
        let mut precise = widen(*root);
        for _ in 0..50 {
            let residual = widen(y) * (precise - q) * (precise * precise * precise - p * p) - (precise + p) * (p * q);
            let step = narrow(residual) / self.slope(y, *root);
            precise -= widen(step);
            *root = narrow(precise);
            // The error left is of the order of the step squared, or of the step times the slope's rounding.
            if step.l1_norm() < 1e-14 {
                break;
            }
        }
        precise
    }

    /// A(x), the residue of the paper's generating function at the largest root.
    fn amplitude(&self, y: Single, root: Single) -> Single {
        let (p, q) = (self.p, self.q);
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
