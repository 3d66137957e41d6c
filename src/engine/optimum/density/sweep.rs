//! Working along a long row in one direction: the lower bound.

use super::priced::{BestAtPrice, Payoff, Priced};
use crate::engine::context::Context;
use crate::engine::number::{Number, Ring, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Rows, Side, Table};

/// One diner who sits `leave` empty seats from the near end of a long row, and so leaves a short piece behind.
pub(super) struct Step<T: Tally> {
    pub leave: u64,
    /// The count from this diner and from the piece left behind.
    pub count: T,
    /// The chances that the rest of the row then begins with a napkin, and without. Each is rounded on its own.
    pub to_napkin: T::Chance,
    pub to_bare: T::Chance,
}

/// The steps that leave 0 to `reach` − 1 seats behind, from a near end that is bare or `has_napkin`.
pub(super) fn steps<T: Tally>(
    odds: &Odds<T::Chance>,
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
        let mut ahead = [T::Chance::zero(), T::Chance::zero()];
        let count = T::mix(odds.splits(Gap::new(table, leave + 2), place).map(|(chance, split)| {
            let (piece, rest) =
                if toward == Side::Left { (split.right, split.left) } else { (split.left, split.right) };
            let ahead = &mut ahead[usize::from(rest.table == Table::Outer)];
            *ahead = ahead.plus(chance);
            (chance, pieces.row(piece).clone().shifted(split.napkinless.into()))
        }));
        let [to_bare, to_napkin] = ahead;
        Step { leave, count, to_napkin, to_bare }
    })
}

/// The payoff and the seats of a long stretch of the sweep with these two steps, up to a common factor.
///
/// The near end is a Markov chain of two states. Its stationary weights are `napkin.to_bare` for a bare end, and
/// `bare.to_napkin` for a napkin.
pub(super) fn round<N: Number>(bare: &Step<Payoff<N>>, napkin: &Step<Payoff<N>>) -> (Payoff<N>, N) {
    let weighted = [(&napkin.to_bare, bare), (&bare.to_napkin, napkin)];
    let payoff = Payoff::mix(weighted.map(|(weight, step)| (weight, step.count.clone().and_a_diner())));
    (payoff, N::mix(weighted.map(|(weight, step)| (weight, N::whole(step.leave + 1)))))
}

#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub toward: Side,
    /// The seats that are left behind the next diner, when the near end is bare and when it has its napkin.
    pub leave: [u64; 2],
    /// The price at which the pieces left behind are played, and at which no other sweep is better.
    pub price: f64,
    pub(super) per_seat: Payoff,
}

impl BestAtPrice for Sweep {
    fn price(&self) -> f64 {
        self.price
    }

    fn payoff(&self) -> Payoff {
        self.per_seat
    }
}

impl Sweep {
    /// The sweep that seats nobody, which is best at the price 1, since a diner adds at most 1 to the count.
    pub(super) const IDLE: Self =
        Self { toward: Side::Left, leave: [0; 2], price: 1.0, per_seat: Payoff { napkinless: 0.0, diners: 0.0 } };

    pub fn density(&self) -> f64 {
        self.per_seat.diners
    }

    /// The best sweep at `price` whose steps leave fewer than `reach` seats. Ties go to the first and shortest.
    pub(super) fn best(odds: &Odds<f64>, reach: u64, price: f64, context: &Context) -> Result<Self> {
        let pieces = Priced::new(odds, price, reach - 1, context)?.payoffs;
        let mut best = Self { per_seat: Payoff { napkinless: f64::NEG_INFINITY, diners: 0.0 }, ..Self::IDLE };
        for toward in [Side::Left, Side::Right] {
            let from_napkin: Vec<_> = steps(odds, &pieces, reach, toward, true).collect();
            for bare in steps(odds, &pieces, reach, toward, false) {
                for napkin in &from_napkin {
                    let (payoff, seats) = round(&bare, napkin);
                    let per_seat = payoff.scaled(&(1.0 / seats));
                    if seats > 0.0 && per_seat.beats(&best.per_seat, &price) {
                        best = Self { toward, leave: [bare.leave, napkin.leave], price, per_seat };
                    }
                }
            }
        }
        Ok(best)
    }
}
