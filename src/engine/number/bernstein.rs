//! A polynomial Σ aⱼ·xʲ of degree m as Σ bₖ·xᵏ(1 − x)ᵐ⁻ᵏ, which is its Bernstein form with the binomials inside the bₖ.
//!
//! A chance or a mean is a sum of such products with positive weights. So from x = 0 to 1 these terms hardly cancel,
//! while the powers of x may cancel in hundreds of digits.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::Polynomial;

/// Powers of x are shorter to write, so they may lose this many times as much to rounding as the Bernstein form.
const MAX_LOSS: u32 = 1000;

/// Raises the degree of a Bernstein form by one, and keeps its value: it is multiplied by x + (1 − x).
fn raise(form: &mut Vec<IBig>) {
    form.push(IBig::ZERO);
    for power in (1..form.len()).rev() {
        let (lower, upper) = form.split_at_mut(power);
        upper[0] += &lower[power - 1];
    }
}

/// Returns the bₖ for these `coefficients` aⱼ: bₖ = Σ aⱼ·C(m − j, k − j) over j ≤ k, where C is a binomial coefficient.
fn bernstein(coefficients: &[IBig]) -> Vec<IBig> {
    let mut form = Vec::with_capacity(coefficients.len());
    for (power, coefficient) in coefficients.iter().enumerate() {
        raise(&mut form);
        form[power] += coefficient;
    }
    form
}

fn sizes(coefficients: &[IBig]) -> Vec<IBig> {
    coefficients.iter().map(Abs::abs).collect()
}

impl Polynomial {
    /// Returns the bₖ, unless Σ |aⱼ|·xʲ ≤ [`MAX_LOSS`]·Σ |bₖ|·xᵏ(1 − x)ᵐ⁻ᵏ is sure to hold from x = 0 to 1.
    ///
    /// The two sums bound the rounding errors of the two forms. They are compared term by term as Bernstein forms, one
    /// degree higher so that a single bₖ of 0 does not decide.
    pub fn bernstein_if_powers_cancel(&self) -> Option<Vec<IBig>> {
        let (form, powers) = (bernstein(self.coefficients()), sizes(self.coefficients()));
        let is_lossy = |of_powers: &IBig, of_form: &IBig| *of_powers > of_form.abs() * MAX_LOSS;
        // The last terms are the sums at x = 1. They settle most long polynomials, without a second conversion.
        if is_lossy(&powers.iter().sum(), form.last()?) {
            return Some(form);
        }
        let mut bounds = [bernstein(&powers), sizes(&form)];
        bounds.iter_mut().for_each(raise);
        bounds[0].iter().zip(&bounds[1]).any(|(of_powers, of_form)| is_lossy(of_powers, of_form)).then_some(form)
    }
}
