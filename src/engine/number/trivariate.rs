//! Polynomials in z, x and p with whole coefficients, and those of their factors that are quick to find.

use super::{Polynomial, Ring};

/// Entry `[k][j]` is the polynomial in p that multiplies zᵏxʲ. All rows have the same length, and the last is not 0.
#[derive(Clone, PartialEq)]
pub struct Trivariate(pub Vec<Vec<Polynomial>>);

impl Trivariate {
    /// Returns the gcd of all entries, and what is left of this polynomial. The lowest term of that rest is positive.
    pub fn without_content(&self) -> (Polynomial, Self) {
        let mut entries = self.0.iter().flatten().filter(|entry| !entry.is_zero());
        let Some(lowest) = entries.next() else { return (Polynomial::zero(), Self(Vec::new())) };
        let common = entries.fold(lowest.clone(), |common, entry| entry.cancel(&common)[0].clone());
        let sign = lowest.primitive().0.signum() * common.primitive().0.signum();
        let content = common.times(&Polynomial::new(vec![sign]));
        let divided = |row: &Vec<Polynomial>| row.iter().filter_map(|entry| entry.divided(&content)).collect();
        let rest = Self(self.0.iter().map(divided).collect());
        (content, rest)
    }

    /// Returns the quotient Q of this polynomial P by 1 − c·z, if it is exact. The rows for zᵏ obey Qₖ = Pₖ + c·Qₖ₋₁.
    fn divided(&self, c: &Polynomial) -> Option<Self> {
        let mut rows = self.0.clone();
        for power in 1..rows.len() {
            let (lower, upper) = rows.split_at_mut(power);
            upper[0].iter_mut().zip(&lower[power - 1]).for_each(|(sum, entry)| sum.add_product(c, entry));
        }
        rows.pop()?.iter().all(Ring::is_zero).then_some(Self(rows))
    }

    /// Splits off the powers of x, z, 1 − z, 1 − pz and 1 − (1 − p)z. Returns each with its exponent, then the rest.
    pub fn factors(mut self) -> Vec<(Self, usize)> {
        let leading_zeros = |row: &[Polynomial]| row.iter().take_while(|entry| entry.is_zero()).count();
        let of_x = self.0.iter().map(|row| leading_zeros(row)).min().unwrap_or(0);
        let of_z = self.0.iter().take_while(|row| leading_zeros(row) == row.len()).count();
        self.0 = self.0[of_z..].iter().map(|row| row[of_x..].to_vec()).collect();
        let (zero, one) = (Polynomial::zero, Polynomial::one);
        let mut factors = vec![(Self(vec![vec![zero(), one()]]), of_x), (Self(vec![vec![zero()], vec![one()]]), of_z)];
        for c in [one(), Polynomial::variable(), one().minus(&Polynomial::variable())] {
            let mut exponent = 0;
            while let Some(quotient) = self.divided(&c) {
                (self, exponent) = (quotient, exponent + 1);
            }
            factors.push((Self(vec![vec![one()], vec![zero().minus(&c)]]), exponent));
        }
        factors.into_iter().chain([(self, 1)]).collect()
    }
}
