//! Polynomials and their quotients, as computer algebra systems read them and in LaTeX.

use crate::engine::number::{Factored, Factors, RationalFunction};

/// A way to write a formula.
#[derive(Clone, Copy)]
pub enum Notation {
    /// As in `4*p - 1/6*p^2`.
    Text,
    /// As in `4p - \frac{1}{6}p^{2}`.
    Latex,
}

/// The `coefficients` as they are served: the polynomial 0 has one.
pub fn at_least_one(coefficients: Vec<String>) -> Vec<String> {
    if coefficients.is_empty() { vec!["0".into()] } else { coefficients }
}

/// Those of the numerator and of the denominator of a `function`.
pub fn coefficients(function: &RationalFunction) -> [Vec<String>; 2] {
    function.coefficients().map(|part| at_least_one(part.iter().map(ToString::to_string).collect()))
}

impl Notation {
    pub const BOTH: [Self; 2] = [Self::Text, Self::Latex];

    fn times(self) -> &'static str {
        match self {
            Self::Text => "*",
            Self::Latex => "",
        }
    }

    fn power(self, base: &str, exponent: usize) -> String {
        match self {
            _ if exponent == 1 => base.into(),
            Self::Text => format!("{base}^{exponent}"),
            Self::Latex => format!("{base}^{{{exponent}}}"),
        }
    }

    /// In text, the caller adds any brackets that the two parts need.
    pub fn quotient(self, above: &str, below: &str) -> String {
        match self {
            Self::Text => format!("{above}/{below}"),
            Self::Latex => format!("\\frac{{{above}}}{{{below}}}"),
        }
    }

    /// Puts a sum or a product into brackets where it is one part of a quotient. LaTeX needs none there.
    pub fn grouped(self, part: String) -> String {
        match self {
            Self::Text => format!("({part})"),
            Self::Latex => part,
        }
    }

    /// The `coefficients` are whole numbers or fractions, from that of the power 0 up.
    pub fn polynomial(self, variable: &str, coefficients: &[String]) -> String {
        let mut written = String::new();
        for (power, coefficient) in coefficients.iter().enumerate().filter(|(_, it)| *it != "0") {
            let size = coefficient.trim_start_matches('-');
            written += match (written.is_empty(), size == coefficient) {
                (true, true) => "",
                (true, false) => "-",
                (false, true) => " + ",
                (false, false) => " - ",
            };
            let number = size.split_once('/').map_or_else(|| size.into(), |(above, below)| self.quotient(above, below));
            written += &match power {
                0 => number,
                _ if size == "1" => self.power(variable, power),
                _ => format!("{number}{}{}", self.times(), self.power(variable, power)),
            };
        }
        if written.is_empty() { "0".into() } else { written }
    }

    /// The terms of the product of a whole `number` and the `factors`. Each sum among them is in brackets, unless it is
    /// `bare` and the only term.
    fn product(self, variable: &str, number: String, factors: &Factors, bare: bool) -> Vec<String> {
        let number = (number != "1" || factors.is_empty()).then_some(number);
        let is_alone = bare && number.is_none() && matches!(factors[..], [(_, 1)]);
        let factors = factors.iter().map(|(factor, exponent)| {
            let coefficients: Vec<String> = factor.coefficients().iter().map(ToString::to_string).collect();
            let base = self.polynomial(variable, &coefficients);
            self.power(&if is_alone || base == variable { base } else { format!("({base})") }, *exponent)
        });
        number.into_iter().chain(factors).collect()
    }

    /// Writes a function that is not negative, like `p*(1 - p)/(3*(1 + 2*p)^2)`.
    pub fn factored(self, variable: &str, Factored { number, above, below }: &Factored) -> String {
        let (top, bottom) = (number.numerator().to_string(), number.denominator().to_string());
        if bottom == "1" && below.is_empty() {
            return self.product(variable, top, above, true).join(self.times());
        }
        let bare = matches!(self, Self::Latex);
        let (above, below) = (self.product(variable, top, above, bare), self.product(variable, bottom, below, bare));
        let divisor = below.join(self.times());
        self.quotient(&above.join(self.times()), &if below.len() > 1 { self.grouped(divisor) } else { divisor })
    }
}
