//! A formula as sums and products, from which both notations are written.

use crate::engine::number::{Factored, Factors, Polynomial, RationalFunction, Ring, Trivariate};

/// The base of a power in a [`Product`].
pub enum Base {
    Letter(&'static str),
    /// 1 minus the letter, as in `1 - p`.
    Complement(&'static str),
    Sum(Vec<Product>),
}

/// A number times some powers, each of which is a base and its exponent.
pub struct Product {
    /// An integer or a fraction in decimal digits, such as `-3` or `1/6`.
    pub number: String,
    /// The text notation divides `number` by 10^`shift`; LaTeX does not. The shifts in a quotient cancel each other.
    pub shift: usize,
    pub factors: Vec<(Base, usize)>,
}

pub struct Quotient {
    pub above: Product,
    pub below: Product,
}

/// Returns the terms cₖxᵏ of a polynomial, where x is the `letter` and c₀, c₁, … are the `coefficients`.
fn powers(letter: &'static str, coefficients: impl Iterator<Item = Product>) -> impl Iterator<Item = Product> {
    coefficients.enumerate().map(move |(power, coefficient)| coefficient.times(Base::Letter(letter), power))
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

    /// Multiplies this product by (the sum of the `terms`)^`exponent`. Terms that are 0 are left out.
    fn times_sum(self, terms: impl Iterator<Item = Self>, exponent: usize) -> Self {
        let mut terms: Vec<Self> = terms.filter(|term| term.number != "0").collect();
        match &mut terms[..] {
            [only] if only.number == "1" => {
                only.factors.drain(..).fold(self, |product, (base, power)| product.times(base, power * exponent))
            }
            _ => self.times(Base::Sum(terms), exponent),
        }
    }

    /// Multiplies this product by `polynomial`^`exponent`. With x for the `letter`, the polynomial is written in powers
    /// of x, unless those could cancel badly for x from 0 to 1. It then takes the Bernstein form Σ bₖxᵏ(1 − x)ᵐ⁻ᵏ,
    /// where m is its degree and the bₖ are integers.
    fn times_polynomial(self, letter: &'static str, polynomial: &Polynomial, exponent: usize) -> Self {
        let Some(form) = polynomial.bernstein_if_powers_cancel() else {
            return self.times_sum(powers(letter, polynomial.coefficients().iter().map(Self::new)), exponent);
        };
        let terms = powers(letter, form.iter().map(Self::new)).zip((0..form.len()).rev());
        self.times_sum(terms.map(|(term, rest)| term.times(Base::Complement(letter), rest)), exponent)
    }

    fn in_p(polynomial: &Polynomial) -> Self {
        Quotient::factored("p", &RationalFunction::new(polynomial, &Polynomial::one())).above
    }

    /// Returns Σ cⱼxʲ, where the `coefficients` c₀, c₁, … are polynomials in p, with their common factor in front.
    fn in_x(coefficients: Vec<Polynomial>) -> Self {
        let (content, Trivariate(rest)) = Trivariate(vec![coefficients]).without_content();
        Self::in_p(&content).times_sum(powers("x", rest.iter().flatten().map(Self::in_p)), 1)
    }
}

impl Quotient {
    /// Returns the quotient of two polynomials in p, x and z. Each is partly factored, with factors in powers of z.
    pub fn of_trivariates(parts: &[Trivariate; 2]) -> Self {
        let [(top, numerator), (bottom, denominator)] = parts.each_ref().map(Trivariate::without_content);
        let contents = Self::factored("p", &RationalFunction::new(&top, &bottom));
        if top.is_zero() {
            return contents;
        }
        let with = |content: Product, rest: Trivariate| {
            rest.factors().into_iter().fold(content, |product, (Trivariate(rows), exponent)| {
                product.times_sum(powers("z", rows.into_iter().map(Product::in_x)), exponent)
            })
        };
        Self { above: with(contents.above, numerator), below: with(contents.below, denominator) }
    }

    /// Returns the quotient of two unfactored polynomials in `letter`, given by their coefficients from the power 0 up.
    pub fn of_powers(letter: &'static str, parts: [&[String]; 2]) -> Self {
        let [above, below] =
            parts.map(|part| Product::new(&1).times_sum(powers(letter, part.iter().map(Product::new)), 1));
        Self { above, below }
    }

    /// Returns a `function` of the chance `letter` in factored form, like `p*(1 - p)/(3*(1 + 2*p)^2)`.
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
