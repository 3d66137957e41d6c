//! The maximal expectation, or the chance of one count under optimal play, as a polynomial in p.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};

use super::Admitted;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Polynomial, Ring, Tally};
use crate::engine::optimum::algorithm_b::most_napkinless;
use crate::engine::optimum::traps::{Traps, Width};
use crate::engine::refusal::{Bound, Quantity, Result};
use crate::engine::table::{Gap, Odds};

pub const MOST_SEATS: u64 = 1200;
pub const MOST_SEATS_FOR_A_COUNT: u64 = 200;

/// The polynomial that holds for p in a range.
pub struct Piece {
    pub from: &'static str,
    pub to: &'static str,
    polynomial: Polynomial,
}

/// The chance of each count from `first` on.
#[derive(Clone)]
struct ByCount {
    first: u64,
    chances: Vec<Polynomial>,
}

impl ByCount {
    fn of(&self, count: u64) -> Polynomial {
        let found = count.checked_sub(self.first).and_then(|index| self.chances.get(usize::try_from(index).ok()?));
        found.cloned().unwrap_or_else(Polynomial::zero)
    }

    /// Adds `factor` times the chances of `other` + `shift`, which begin no earlier.
    fn add(&mut self, factor: &Polynomial, other: &Self, shift: u64) {
        let start = (other.first + shift - self.first) as usize;
        self.chances.resize(self.chances.len().max(start + other.chances.len()), Polynomial::zero());
        self.chances[start..].iter_mut().zip(&other.chances).for_each(|(sum, term)| sum.add_product(factor, term));
    }
}

impl Tally for ByCount {
    type Chance = Polynomial;

    fn certain(count: u64) -> Self {
        Self { first: count, chances: vec![Polynomial::one()] }
    }
    fn shifted(self, count: u64) -> Self {
        Self { first: self.first + count, ..self }
    }
    fn and(&self, other: &Self) -> Self {
        let (short, long) = if self.chances.len() < other.chances.len() { (self, other) } else { (other, self) };
        let mut sum = Self { first: self.first + other.first, chances: Vec::new() };
        (short.first..).zip(&short.chances).for_each(|(count, chance)| sum.add(chance, long, count));
        sum
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a Polynomial, Self)>) -> Self {
        let mut sum = Self { first: 0, chances: Vec::new() };
        parts.into_iter().for_each(|(chance, part)| sum.add(chance, &part, 0));
        sum
    }
}

/// The work grows with the seats times the coefficients, and for one count also times the counts.
pub fn admit(gap: Gap, count: Option<u64>) -> Result<Admitted<Vec<Piece>>> {
    let (most, growth) = if count.is_some() { (MOST_SEATS_FOR_A_COUNT, 3) } else { (MOST_SEATS, 2) };
    Quantity::Seats.within(gap.length, 1..=u64::MAX)?;
    Quantity::Seats.at_most(gap.length, most, Bound::Plain)?;
    let cost = if is_impossible(gap, count) { Cost::NONE } else { Cost(Cost::share(gap.length, most).0.powi(growth)) };
    Ok(Admitted::new(cost, move |context| answer(gap, count, context)))
}

fn is_impossible(gap: Gap, count: Option<u64>) -> bool {
    count > Some(most_napkinless(gap))
}

/// The chance of `count`, or without one the expectation.
fn answer(gap: Gap, count: Option<u64>, context: &Context) -> Result<Vec<Piece>> {
    let odds = Odds::in_ring(&Polynomial::variable(), &Polynomial::zero());
    let polynomial = |mirrored: bool| -> Result<Polynomial> {
        let traps = Traps { width: Width::BEST, mirrored };
        Ok(match count {
            _ if is_impossible(gap, count) => Polynomial::zero(),
            Some(count) => traps.rows::<ByCount>(&odds, &[gap], context)?.of(&odds, gap).of(count),
            None => traps.rows(&odds, &[gap], context)?.of(&odds, gap),
        })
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
