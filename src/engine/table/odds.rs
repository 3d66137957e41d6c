//! The chance of each thing that an arriving diner can do.

use dashu_int::IBig;
use smallvec::SmallVec;

use super::{Diner, Gap, Habits, Mark, Napkins, Side, Split, Table};
use crate::engine::number::{Fraction, Number, Probability, Ring};

/// The chances of taking the left napkin, the right one or none, for each arrangement of napkins beside a seat.
/// Outcomes of chance 0 are left out, so an arrangement has at most two, except under [`Odds::by_mood`].
#[derive(Clone, Debug)]
pub struct Odds<R>([Takes<R>; 4]);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Take {
    side: Option<Side>,
    frustrated: bool,
}

type Takes<R> = SmallVec<[(Take, R); 2]>;

/// The weights of preferring the left and the right napkin, and of being French and not.
type Weights<R> = [[R; 2]; 2];

/// The weight of each of the `events` that some diner brings about, in their order.
fn chances<R: Ring, E: PartialEq>(
    [sides, kinds]: &Weights<R>,
    events: impl IntoIterator<Item = E>,
    event: impl Fn(Diner) -> E,
) -> impl Iterator<Item = (E, R)> {
    let weigh = move |wanted: E| {
        let mut weight = R::zero();
        for (prefers, side) in [Side::Left, Side::Right].into_iter().zip(sides) {
            for (french, kind) in [true, false].into_iter().zip(kinds) {
                if !kind.is_zero() && event(Diner { prefers, french }) == wanted {
                    weight.add_product(side, kind);
                }
            }
        }
        (!weight.is_zero()).then_some((wanted, weight))
    };
    events.into_iter().filter_map(weigh)
}

/// Whole weights, and a function from a product of two to its chance. It rounds once, so a p near 1 loses nothing.
fn whole_weights<N: Number>(p: &Probability, french: &Probability) -> (Weights<IBig>, impl Fn(IBig) -> N) {
    let total = p.denominator() * french.denominator();
    ([p.odds(), french.odds()], move |weight| N::from_fraction(&Fraction::new(weight, total.clone())))
}

impl<R: Ring> Odds<R> {
    /// Odds that are not normalised: each chance is scaled by (left + right)·(French + not French), in `weights`.
    pub(super) fn from_weights(weights: &Weights<R>) -> Self {
        Self::weighed(weights, false, |weight| weight)
    }

    fn weighed<W: Ring>(weights: &Weights<W>, by_mood: bool, chance: impl Fn(W) -> R) -> Self {
        let plain = [Some(Side::Left), Some(Side::Right), None].map(|side| Take { side, frustrated: false });
        let forced = plain[..2].iter().filter(|_| by_mood).map(|take| Take { frustrated: true, ..*take });
        let take = |mark: Mark| Take { side: mark.took(), frustrated: by_mood && mark.is_frustrated() };
        Self(Table::ROWS.map(|seat| {
            let takes =
                chances(weights, plain.into_iter().chain(forced.clone()), |diner| take(diner.reach(seat.ends())));
            takes.map(|(take, weight)| (take, chance(weight))).collect()
        }))
    }

    /// Each way in which a diner at `place` splits `gap`, with its chance.
    #[inline]
    pub fn splits(&self, gap: Gap, place: u64) -> impl Iterator<Item = (&R, Split)> {
        let napkins = gap.napkins_at(place);
        let takes = &self.0[Table::row(napkins.left, napkins.right) as usize];
        takes
            .iter()
            .map(move |(take, chance)| (chance, Split { frustrated: take.frustrated, ..gap.split(place, take.side) }))
    }

    /// The chance of taking the napkin on this `side`, for a diner who has both: p for the left, 1 − p for the right.
    pub fn of_taking(&self, side: Side) -> R {
        let found = self.0[Table::Outer as usize].iter().find(|(take, _)| take.side == Some(side));
        found.map_or_else(R::zero, |(_, chance)| chance.clone())
    }

    /// Multiplies each chance of going napkinless by `factor`. The results are weights, which need not add up to 1.
    pub fn times_for_napkinless(mut self, factor: &R) -> Self {
        for (_, chance) in self.0.iter_mut().flatten().filter(|(take, _)| take.side.is_none()) {
            *chance = chance.times(factor);
        }
        self
    }

    pub fn map<S>(&self, mut convert: impl FnMut(&R) -> S) -> Odds<S> {
        Odds(self.0.each_ref().map(|takes| takes.iter().map(|(take, chance)| (*take, convert(chance))).collect()))
    }
}

impl<N: Number> Odds<N> {
    pub fn new(p: &Probability, french: &Probability) -> Self {
        let (weights, chance) = whole_weights(p, french);
        Self::weighed(&weights, false, chance)
    }

    /// Odds that tell a frustrated diner, who was forced to take a napkin, from one who preferred it.
    pub fn by_mood(Habits { p, french }: &Habits) -> Self {
        let (weights, chance) = whole_weights(p, french);
        Self::weighed(&weights, true, chance)
    }

    /// The chance of each mark beside `napkins`.
    pub fn marks(p: &Probability, french: &Probability, napkins: Napkins) -> Vec<(Mark, N)> {
        let (weights, chance) = whole_weights(p, french);
        let marks = chances(&weights, Mark::ALL, |diner| diner.reach(napkins));
        marks.map(|(mark, weight)| (mark, chance(weight))).collect()
    }

    /// The odds as numerators over a common denominator, then that denominator, and then its inverse.
    pub fn numerators(&self) -> (Odds<N::Numerator>, N::Numerator, N) {
        let mut chances: Vec<N> = self.0.iter().flatten().map(|(_, chance)| chance.clone()).collect();
        chances.push(N::one());
        let (numerators, unit) = N::over_common(&chances);
        let mut taken = 0;
        let odds = self.map(|_| {
            taken += 1;
            numerators[taken - 1].clone()
        });
        (odds, numerators[taken].clone(), unit)
    }
}
