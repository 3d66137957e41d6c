//! Working along a long row in one direction: the lower bound.

use super::priced::{Payoff, Priced};
use crate::engine::context::Context;
use crate::engine::number::Tally;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Rows, Side, Table};

/// One diner at a long row, who leaves a short piece behind.
pub(super) struct Step<T> {
    /// The diner's own fate, and the piece.
    pub count: T,
    /// The chances that the rest of the row then begins with a napkin, and without. Each is rounded on its own.
    pub to_napkin: f64,
    pub to_bare: f64,
}

/// The steps that leave 0 to `reach` − 1 seats behind, from a near end that is bare or `has_napkin`.
pub(super) fn steps<T: Tally<Chance = f64>>(
    odds: &Odds<f64>,
    pieces: &Rows<T>,
    reach: u64,
    toward: Side,
    has_napkin: bool,
) -> impl Iterator<Item = Step<T>> {
    (0..reach).map(move |leave| {
        // One seat ahead stands for the rest of the row.
        let (table, place) = match toward {
            Side::Left => (Table::row(true, has_napkin), 2),
            Side::Right => (Table::row(has_napkin, true), leave + 1),
        };
        let mut ahead = [0.0; 2];
        let count = T::mix(odds.splits(Gap::new(table, leave + 2), place).map(|(chance, split)| {
            let (piece, rest) =
                if toward == Side::Left { (split.right, split.left) } else { (split.left, split.right) };
            ahead[usize::from(rest.table == Table::Outer)] += chance;
            (chance, pieces.row(piece).clone().shifted(split.napkinless.into()))
        }));
        Step { count, to_napkin: ahead[1], to_bare: ahead[0] }
    })
}

#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub toward: Side,
    /// The seats that are left behind the next diner, when the near end is bare and when it has its napkin.
    pub leave: [u64; 2],
    /// The price at which the pieces are finished, and at which no other sweep is better.
    pub price: f64,
    pub(super) per_seat: Payoff,
}

impl Sweep {
    /// Seats nobody, which is best when a diner costs as much as a napkinless one brings.
    pub(super) const IDLE: Self =
        Self { toward: Side::Left, leave: [0; 2], price: 1.0, per_seat: Payoff { napkinless: 0.0, diners: 0.0 } };

    pub fn density(&self) -> f64 {
        self.per_seat.diners
    }

    /// The best sweep at `price` that leaves fewer than `reach` seats. Of equal ones it is the first and shortest.
    ///
    /// The near end is a Markov chain of two states. In the long run it is bare in proportion to the chance of turning
    /// bare, and has its napkin in proportion to the chance of getting one.
    pub(super) fn best(odds: &Odds<f64>, reach: u64, price: f64, context: &Context) -> Result<Self> {
        let pieces = Priced::new(odds, price, reach - 1, context)?.payoffs;
        let mut best = Self { per_seat: Payoff { napkinless: f64::NEG_INFINITY, diners: 0.0 }, ..Self::IDLE };
        for toward in [Side::Left, Side::Right] {
            let from_napkin: Vec<_> = steps(odds, &pieces, reach, toward, true).collect();
            for (at_bare, bare) in (0..).zip(steps(odds, &pieces, reach, toward, false)) {
                for (at_napkin, napkin) in (0..).zip(&from_napkin) {
                    let seats = napkin.to_bare * (at_bare + 1) as f64 + bare.to_napkin * (at_napkin + 1) as f64;
                    let payoffs = [(&napkin.to_bare, bare.count), (&bare.to_napkin, napkin.count)];
                    let per_seat =
                        Payoff::mix(payoffs.map(|(weight, payoff)| (weight, payoff.and_a_diner()))).scaled(1.0 / seats);
                    if seats > 0.0 && per_seat.beats(best.per_seat, price) {
                        best = Self { toward, leave: [at_bare, at_napkin], price, per_seat };
                    }
                }
            }
        }
        Ok(best)
    }
}
