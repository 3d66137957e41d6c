//! The maximal expectation, or the chance of one count under optimal play, as a polynomial in p.

use dashu_int::IBig;

use super::Admitted;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{ByCount, Polynomial, Ring};
use crate::engine::refusal::{Bound, Quantity, Result};
use crate::engine::rule::{Rule, Width};
use crate::engine::table::{Gap, Odds, Side};

pub const MAX_SEATS: u64 = 1200;
pub const MAX_SEATS_FOR_A_COUNT: u64 = 200;

/// The polynomial that holds for p in a range.
pub struct Piece {
    pub from: &'static str,
    pub to: &'static str,
    polynomial: Polynomial,
}

/// The work grows with the seats times the coefficients, and for one count also times the counts.
pub fn admit(gap: Gap, count: Option<u64>) -> Result<Admitted<Vec<Piece>>> {
    let (most, growth) = if count.is_some() { (MAX_SEATS_FOR_A_COUNT, 3) } else { (MAX_SEATS, 2) };
    Quantity::Seats.within(gap.length, 1..=u64::MAX)?;
    Quantity::Seats.at_most(gap.length, most, Bound::Plain)?;
    let cost = if is_impossible(gap, count) { Cost::NONE } else { Cost(Cost::share(gap.length, most).0.powi(growth)) };
    Ok(Admitted::new(cost, move |context| answer(gap, count, context)))
}

/// If every trap shuts, an `inner` row has one napkinless diner in three seats, and one in what is left over. An end
/// with a napkin takes one more diner to bare it. A circle's first diner leaves one such end.
fn is_impossible(gap: Gap, count: Option<u64>) -> bool {
    let ends = gap.table.ends();
    count > Some(gap.length.saturating_sub(u64::from(ends.left) + u64::from(ends.right)).div_ceil(3))
}

/// The chance of `count`, or without one the expectation.
fn answer(gap: Gap, count: Option<u64>, context: &Context) -> Result<Vec<Piece>> {
    let odds = Odds::in_ring(&Polynomial::variable(), &Polynomial::zero());
    let polynomial = |end: Side| -> Result<Polynomial> {
        let traps = Rule::traps_at(end, Width::BEST);
        Ok(match count {
            _ if is_impossible(gap, count) => Polynomial::zero(),
            Some(count) => traps.rows::<ByCount<_>>(&odds, &[gap], context)?.of(&odds, gap).of(count),
            None => traps.rows(&odds, &[gap], context)?.of(&odds, gap),
        })
    };
    let low = polynomial(Side::Right)?;
    let high = polynomial(Side::Left)?;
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
        self.polynomial.coefficients().iter().map(IBig::to_string).collect()
    }
}
