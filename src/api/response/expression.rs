//! A formula as sums and products, from which both notations are written.

use crate::engine::number::{Factored, Factors, Polynomial, RationalFunction};

/// What a factor is a power of.
pub enum Base {
    Letter(&'static str),
    /// This stands for 1 minus the letter.
    Complement(&'static str),
    Sum(Vec<Product>),
}

/// A number times powers.
pub struct Product {
    /// The number is whole or a fraction, in decimal digits.
    pub number: String,
    /// In text, the number is divided by this power of 10. The shifts in a quotient cancel each other.
    pub shift: usize,
    pub factors: Vec<(Base, usize)>,
}

pub struct Quotient {
    pub above: Product,
    pub below: Product,
}

/// Returns the terms of a polynomial with these `coefficients`, from that of the power 0 up.
fn powers(letter: &'static str, coefficients: &[impl ToString]) -> impl Iterator<Item = Product> {
    coefficients.iter().enumerate().map(move |(power, number)| Product::new(number).times(Base::Letter(letter), power))
}

impl Product {
    fn new(number: &impl ToString) -> Self {
        Self { number: number.to_string(), shift: 0, factors: Vec::new() }
    }

    pub fn is_one(&self) -> bool {
        self.number == "1" && self.factors.is_empty()
    }

    fn times(mut self, base: Base, exponent: usize) -> Self {
        self.factors.extend((exponent > 0).then_some((base, exponent)));
        self
    }

    /// Multiplies this by a power of the sum of the `terms`, without those that are 0.
    fn times_sum(mut self, terms: impl Iterator<Item = Self>, exponent: usize) -> Self {
        let mut terms: Vec<Self> = terms.filter(|term| term.number != "0").collect();
        match &mut terms[..] {
            [only] if only.number == "1" => {
                self.factors.extend(only.factors.drain(..).map(|(base, power)| (base, power * exponent)));
                self
            }
            _ => self.times(Base::Sum(terms), exponent),
        }
    }

    /// Multiplies this by a power of a `polynomial`, in a form whose terms do not cancel from 0 to 1.
    fn times_polynomial(self, letter: &'static str, polynomial: &Polynomial, exponent: usize) -> Self {
        let Some(form) = polynomial.bernstein_if_powers_cancel() else {
            return self.times_sum(powers(letter, polynomial.coefficients()), exponent);
        };
        let terms = powers(letter, &form).zip((0..form.len()).rev());
        self.times_sum(terms.map(|(term, rest)| term.times(Base::Complement(letter), rest)), exponent)
    }
}

impl Quotient {
    /// Returns the quotient of two polynomials, in plain powers.
    pub fn of_powers(letter: &'static str, parts: [&[String]; 2]) -> Self {
        let [above, below] = parts.map(|part| Product::new(&1).times_sum(powers(letter, part), 1));
        Self { above, below }
    }

    /// Returns a `function` of a chance as a product, like `p*(1 - p)/(3*(1 + 2*p)^2)`.
    pub fn factored(letter: &'static str, function: &RationalFunction) -> Self {
        let Factored { number, above, below } = function.into();
        let with = |number: Product, factors: Factors| {
            factors.iter().fold(number, |product, (base, exponent)| product.times_polynomial(letter, base, *exponent))
        };
        Self {
            above: with(Product::new(number.numerator()), above),
            below: with(Product::new(number.denominator()), below),
        }
    }
}
