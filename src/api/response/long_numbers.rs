//! Keeps the text of a formula within the range of doubles, and exact.
//!
//! The decimals of a fixed chance give a formula whole numbers with thousands of digits, but a double ends near 10³⁰⁸.
//! So both parts of such a quotient are divided by the same power of 10, and each number is written in short runs.

use super::expression::{Base, Product, Quotient};

/// The maximum magnitude (about the number of digits) of a denominator, and the most digits in one run. The rest of a
/// double's range is left for the binomial coefficients in a numerator.
const MAX_DIGITS: usize = 200;

/// Returns the largest ⌊log₁₀ |number|⌋ among the `terms`, whose numbers are integers.
fn magnitude(terms: &[Product]) -> usize {
    terms.iter().map(|term| term.number.trim_start_matches('-').len() - 1).max().unwrap_or(0)
}

impl Product {
    fn magnitude(&self) -> usize {
        let of_sums = self.factors.iter().map(|factor| match factor {
            (Base::Sum(terms), exponent) => magnitude(terms) * exponent,
            _ => 0,
        });
        magnitude(std::slice::from_ref(self)) + of_sums.sum::<usize>()
    }

    /// Divides this product by at least 10^`wanted`, and returns the exponent that was used. It is exactly `wanted`
    /// unless a long sum has an exponent above 1, which happens only in a denominator.
    ///
    /// The number and then each sum are divided in turn, each until one digit is left. The number takes any rest.
    fn shrink(&mut self, wanted: usize) -> usize {
        self.shift = magnitude(std::slice::from_ref(self)).min(wanted);
        let mut taken = self.shift;
        for factor in &mut self.factors {
            let (Base::Sum(terms), exponent) = factor else { continue };
            let shift = magnitude(terms).min(wanted.saturating_sub(taken).div_ceil(*exponent));
            terms.iter_mut().for_each(|term| term.shift = shift);
            taken += shift * *exponent;
        }
        self.shift += wanted.saturating_sub(taken);
        taken.max(wanted)
    }
}

impl Quotient {
    /// Divides both parts of a [`Quotient::factored`] function by one power of 10, if its denominator is too long.
    pub fn within_doubles(mut self) -> Self {
        let shift = self.below.shrink(self.below.magnitude().saturating_sub(MAX_DIGITS));
        self.above.shrink(shift);
        self
    }
}

/// Writes `digits`/10^`shift` in runs. If a run had three digits, 12345678/10⁵ would be `(123 + (456 + 78/10^2)/10^3)`.
pub fn shifted(digits: &str, shift: usize) -> String {
    let padded = format!("{}{digits}", "0".repeat((shift + 1).saturating_sub(digits.len())));
    let (whole, mut decimals) = padded.split_at(padded.len() - shift);
    decimals = decimals.trim_end_matches('0');
    let (mut written, mut closing) = (String::new(), String::new());
    let mut run = whole;
    while !decimals.is_empty() {
        written += &format!("({} + ", without_leading_zeros(run));
        (run, decimals) = decimals.split_at(decimals.len().min(MAX_DIGITS));
        closing = format!("/10^{}){closing}", run.len());
    }
    written + without_leading_zeros(run) + &closing
}

fn without_leading_zeros(digits: &str) -> &str {
    Some(digits.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0")
}
