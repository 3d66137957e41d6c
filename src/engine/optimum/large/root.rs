//! F(x) = A(x)·λ(x)ⁿ, from the largest root alone. The code works with y = 1/x, so that λⁿ and yᵏ are both plain powers.

use num_complex::Complex;
use twofloat::TwoFloat;

use super::LongGap;
use super::circle::Sample;
use crate::engine::table::Table;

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

impl LongGap {
    /// F(x)/x^centre at x = 1/y. Moves `root` from a nearby point to this one.
    pub(super) fn by_root(&self, y: Single, root: &mut Single, centre: u64) -> Sample {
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
        Sample { mantissa: narrow(power) * self.amplitude(y, *root), exponent: exponent as f64 }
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
