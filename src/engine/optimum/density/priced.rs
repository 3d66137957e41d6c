//! The best play in short rows, when each diner has a price λ and any gap may stay unfilled. V is its `worth`.

use crate::engine::context::Context;
use crate::engine::number::{Number, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Rows};

/// In floats, a payoff beats another only by more than this share of its own napkinless count.
const ROUNDING: f64 = 4e-15;

/// The expected numbers of napkinless diners and of all diners under some play.
#[derive(Clone, Copy, Debug, Default)]
pub struct Payoff<N = f64> {
    pub napkinless: N,
    pub diners: N,
}

impl<N: Number> Payoff<N> {
    /// Adds the diner whose seating began this play.
    pub fn and_a_diner(self) -> Self {
        Self { diners: self.diners.plus(&N::one()), ..self }
    }

    pub fn scaled(&self, factor: &N) -> Self {
        Self { napkinless: factor.times(&self.napkinless), diners: factor.times(&self.diners) }
    }

    pub fn worth(&self, price: &N) -> N {
        self.napkinless.minus(&price.times(&self.diners))
    }

    pub fn beats(&self, other: &Self, price: &N) -> bool {
        let rounding = N::from_float(if N::EXACT { 0.0 } else { ROUNDING });
        self.worth(price) > other.worth(price).plus(&rounding.times(&self.napkinless))
    }
}

impl<N: Number> Tally for Payoff<N> {
    type Chance = N;

    fn certain(count: u64) -> Self {
        Self { napkinless: N::whole(count), diners: N::zero() }
    }
    fn shifted(self, count: u64) -> Self {
        Self { napkinless: self.napkinless.shifted(count), ..self }
    }
    fn and(&self, other: &Self) -> Self {
        Self { napkinless: self.napkinless.plus(&other.napkinless), diners: self.diners.plus(&other.diners) }
    }
    #[inline]
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a N, Self)>) -> Self {
        parts.into_iter().fold(Self::certain(0), |sum, (chance, part)| sum.and(&part.scaled(chance)))
    }
}

/// V(row) = max(0, max over places of −λ + E[napkinless + V(left piece) + V(right piece)]), and how it is reached.
pub struct Priced {
    pub payoffs: Rows<Payoff>,
    /// The best place in each row, indexed by [`Gap::index`].
    places: Vec<Option<u64>>,
}

impl Priced {
    pub fn new(odds: &Odds<f64>, price: f64, longest: u64, context: &Context) -> Result<Self> {
        let mut places = Vec::new();
        let payoffs = Rows::<Payoff>::up_to(longest, context, |rows, gap| {
            let mut best = Payoff::default();
            let mut best_place = None;
            for place in 1..=gap.length {
                let payoff = rows.seating_at(odds, gap, place).and_a_diner();
                if payoff.beats(&best, &price) {
                    best = payoff;
                    best_place = Some(place);
                }
            }
            places.push(best_place);
            best
        })?;
        Ok(Self { payoffs, places })
    }

    /// The next diner's place in a `row` of one seat or more, or `None` if the row is not worth a diner.
    pub fn place(&self, row: Gap) -> Option<u64> {
        self.places[row.index()]
    }
}

/// A play that is the best one at some price for a diner.
pub trait BestAtPrice: Copy {
    fn price(&self) -> f64;
    fn payoff(&self) -> Payoff;
}

/// Finds the price at which the best play uses just so many `diners`, and the two best plays that tie there.
///
/// `dense` uses more diners than that, and `thin` no more. Take the price at which they tie, and let the best play at
/// that price replace the one on its side, until none is better. The worth of the best play is convex in the price, and
/// each play is one of its tangents. So the result also minimises that worth plus the price of all the `diners`.
pub fn balancing_price<P: BestAtPrice>(
    [mut dense, mut thin]: [P; 2],
    diners: f64,
    best_at: impl Fn(f64) -> Result<P>,
) -> Result<(f64, [P; 2])> {
    loop {
        let (more, less) = (dense.payoff(), thin.payoff());
        let tie = (more.napkinless - less.napkinless) / (more.diners - less.diners);
        // Only rounding could put the tie outside these prices. Held between them, the search must end.
        let price = tie.max(dense.price()).min(thin.price());
        let best = best_at(price)?;
        if ![more, less].iter().all(|kept| best.payoff().beats(kept, &price)) {
            return Ok((price, [dense, thin]));
        }
        *(if best.payoff().diners > diners { &mut dense } else { &mut thin }) = best;
    }
}
