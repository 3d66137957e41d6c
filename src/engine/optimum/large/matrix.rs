//! F(x) from a power of the matrix of the recurrences. It leaves out no root, but multiplies its rounding by n.

use num_complex::Complex64;

use super::LongGap;
use super::circle::Sample;
use crate::engine::table::Table;

/// The state at k seats is Iₖ, Iₖ₊₁, Iₖ₊₂, Rₖ, and Lₖ or Oₖ.
const SIZE: usize = 5;
const INNER: usize = 0;
const RIGHT: usize = 3;
const WITH_LEFT_NAPKIN: usize = 4;

type Vector = [Complex64; SIZE];

/// The sum of the `rows`, each times its weight.
fn combine(weights: &Vector, rows: &[Vector; SIZE]) -> Vector {
    std::array::from_fn(|column| weights.iter().zip(rows).map(|(weight, row)| weight * row[column]).sum())
}

impl LongGap {
    /// F(x)/x^centre at x = 1/y. `root` is λ(|x|): divided by it, the powers of the matrix neither grow nor fade.
    pub(super) fn by_matrix(&self, y: Complex64, root: f64, centre: u64) -> Sample {
        let (size, angle) = y.to_polar();
        Sample {
            mantissa: self.over_power(y.inv(), root) * Complex64::cis(angle * centre as f64),
            exponent: (self.n - 1) as f64 * root.log2() + centre as f64 * size.log2(),
        }
    }

    /// The chance that nobody goes without.
    pub(super) fn chance_of_none(&self) -> f64 {
        self.over_power(Complex64::ZERO, 1.0).re
    }

    /// F(x)/`root`ⁿ⁻¹.
    fn over_power(&self, x: Complex64, root: f64) -> Complex64 {
        let [p, q, one] = [self.p, self.q, 1.0].map(|chance| Complex64::from(chance / root));
        let mut step = [[Complex64::ZERO; SIZE]; SIZE];
        step[INNER][INNER + 1] = one;
        step[INNER + 1][INNER + 2] = one;
        step[INNER + 2][INNER] = p * (self.p + self.q * x);
        step[INNER + 2][RIGHT] = q * x;
        step[RIGHT][INNER] = p;
        step[RIGHT][RIGHT] = q;
        step[WITH_LEFT_NAPKIN][WITH_LEFT_NAPKIN] = p;
        step[WITH_LEFT_NAPKIN][if self.table == Table::Outer { RIGHT } else { INNER }] = q;

        // The wanted table, as a sum over the state after some steps. Each power of the matrix takes that further back.
        let mut weights = [Complex64::ZERO; SIZE];
        match self.table {
            Table::Inner => weights[INNER] = Complex64::ONE,
            Table::Right => weights[RIGHT] = Complex64::ONE,
            Table::Left | Table::Outer => weights[WITH_LEFT_NAPKIN] = Complex64::ONE,
            Table::Circle => (weights[WITH_LEFT_NAPKIN], weights[RIGHT]) = (p, q),
        }
        let mut steps = self.n - 1 - u64::from(self.table == Table::Circle);
        while steps > 1 {
            if steps % 2 == 1 {
                weights = combine(&weights, &step);
            }
            step = step.map(|row| combine(&row, &step));
            steps /= 2;
        }
        let one_seat = [x, x, x, Complex64::ONE, Complex64::ONE];
        combine(&weights, &step).iter().zip(one_seat).map(|(weight, value)| weight * value).sum()
    }
}
