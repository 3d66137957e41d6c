//! The maximal expectation as a polynomial in p.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};

use crate::engine::budget::{Budget, Cost};
use crate::engine::number::{Polynomial, Ring};
use crate::engine::optimum::traps::Traps;
use crate::engine::refusal::{Bound, Quantity, Result};
use crate::engine::table::{Gap, Habits, Odds};

pub const MOST_SEATS: u64 = 1200;

/// The polynomial that holds for p in a range.
pub struct Piece {
    pub from: &'static str,
    pub to: &'static str,
    polynomial: Polynomial,
}

pub fn admit(gap: Gap) -> Result<Cost> {
    Quantity::Seats.at_most(gap.length, MOST_SEATS, Bound::Plain)?;
    Ok(Cost(Cost::share(gap.length, MOST_SEATS).0.powi(2)))
}

pub fn answer(gap: Gap, budget: &Budget) -> Result<Vec<Piece>> {
    let odds = Odds::in_ring(&Polynomial::variable(), &Polynomial::zero());
    let polynomial = |mirrored: bool| -> Result<Polynomial> {
        Ok(Traps { width: Habits::BEST_WIDTH, mirrored }.rows(&odds, &[gap], budget)?.of(&odds, gap))
    };
    let low = polynomial(false)?;
    let high = polynomial(true)?;
    Ok(match low == high {
        true => vec![Piece { from: "0", to: "1", polynomial: low }],
        false => {
            vec![Piece { from: "0", to: "1/2", polynomial: low }, Piece { from: "1/2", to: "1", polynomial: high }]
        }
    })
}

impl Piece {
    /// From p⁰ up.
    pub fn coefficients(&self) -> Vec<String> {
        match self.polynomial.coefficients() {
            [] => vec!["0".into()],
            coefficients => coefficients.iter().map(IBig::to_string).collect(),
        }
    }

    /// As `4*p - 6*p^2`.
    pub fn text(&self) -> String {
        self.written("*", |power| format!("p^{power}"))
    }

    /// As `4p - 6p^{2}`.
    pub fn latex(&self) -> String {
        self.written("", |power| format!("p^{{{power}}}"))
    }

    fn written(&self, times: &str, raised: impl Fn(usize) -> String) -> String {
        let mut written = String::new();
        for (power, coefficient) in self.polynomial.coefficients().iter().enumerate().filter(|(_, it)| !it.is_zero()) {
            written += match (written.is_empty(), coefficient.sign()) {
                (true, Sign::Positive) => "",
                (true, Sign::Negative) => "-",
                (false, Sign::Positive) => " + ",
                (false, Sign::Negative) => " - ",
            };
            let size = coefficient.unsigned_abs();
            let variable = if power == 1 { "p".into() } else { raised(power) };
            written += &match power {
                0 => size.to_string(),
                _ if size.is_one() => variable,
                _ => format!("{size}{times}{variable}"),
            };
        }
        if written.is_empty() { "0".into() } else { written }
    }
}
