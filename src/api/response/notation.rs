//! Polynomials and their quotients, as computer algebra systems read them and in LaTeX.

use super::expression::{Base, Product, Quotient};
use super::long_numbers::shifted;
use crate::engine::number::RationalFunction;

/// A way to write a formula.
#[derive(Clone, Copy)]
enum Notation {
    /// Plain text, such as `4*p - 1/6*p^2`.
    Text,
    /// LaTeX, such as `4p - \frac{1}{6}p^{2}`.
    Latex,
}

/// Returns the `coefficients` as they are served: the zero polynomial, which has none, gets a single "0".
pub fn at_least_one(coefficients: Vec<String>) -> Vec<String> {
    if coefficients.is_empty() { vec!["0".into()] } else { coefficients }
}

/// Returns the coefficients of the numerator and of the denominator of a `function`.
pub fn coefficients(function: &RationalFunction) -> [Vec<String>; 2] {
    function.coefficients().map(|part| at_least_one(part.iter().map(ToString::to_string).collect()))
}

impl Quotient {
    /// Writes the quotient as text and in LaTeX.
    pub fn written(&self) -> [String; 2] {
        [Notation::Text, Notation::Latex].map(|notation| notation.formula(self))
    }
}

impl Notation {
    fn times(self) -> &'static str {
        match self {
            Self::Text => "*",
            Self::Latex => "",
        }
    }

    fn power(self, base: String, exponent: usize) -> String {
        match self {
            _ if exponent == 1 => base,
            Self::Text => format!("{base}^{exponent}"),
            Self::Latex => format!("{base}^{{{exponent}}}"),
        }
    }

    /// Writes `above` over `below`. In text, the caller adds any brackets that the two parts need.
    fn quotient(self, above: &str, below: &str) -> String {
        match self {
            Self::Text => format!("{above}/{below}"),
            Self::Latex => format!("\\frac{{{above}}}{{{below}}}"),
        }
    }

    fn base(self, base: &Base) -> String {
        match base {
            Base::Letter(letter) => (*letter).into(),
            Base::Complement(letter) => format!("1 - {letter}"),
            Base::Sum(terms) => self.sum(terms),
        }
    }

    /// Writes the number of a `product` without its sign, and then each of its powers.
    fn factors(self, Product { number, shift, factors }: &Product) -> Vec<String> {
        let size = number.trim_start_matches('-');
        let number = match (self, size.split_once('/')) {
            (Self::Text, _) if *shift > 0 => Some(shifted(size, *shift)),
            (_, Some((above, below))) => Some(self.quotient(above, below)),
            _ => (size != "1" || factors.is_empty()).then(|| size.into()),
        };
        let powers = factors.iter().map(|(base, exponent)| match base {
            Base::Letter(_) => self.power(self.base(base), *exponent),
            _ => self.power(format!("({})", self.base(base)), *exponent),
        });
        number.into_iter().chain(powers).collect()
    }

    fn sum(self, terms: &[Product]) -> String {
        let mut written = String::new();
        for term in terms {
            written += match (written.is_empty(), term.number.starts_with('-')) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            written += &self.factors(term).join(self.times());
        }
        if written.is_empty() { "0".into() } else { written }
    }

    /// Writes a `product` that stands alone, so that a single sum needs no brackets.
    fn bare(self, product: &Product) -> String {
        match &product.factors[..] {
            [(base, 1)] if product.number == "1" && product.shift == 0 => self.base(base),
            _ => self.sum(std::slice::from_ref(product)),
        }
    }

    fn formula(self, Quotient { above, below }: &Quotient) -> String {
        match self {
            _ if below.is_one() => self.bare(above),
            Self::Latex => self.quotient(&self.bare(above), &self.bare(below)),
            Self::Text => {
                let (above, below) = (self.sum(std::slice::from_ref(above)), self.factors(below));
                let divisor = below.join(self.times());
                self.quotient(&above, &if below.len() > 1 { format!("({divisor})") } else { divisor })
            }
        }
    }
}
