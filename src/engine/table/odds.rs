//! The chance of each thing that an arriving diner can do.

use super::{Diner, Gap, Mark, Napkins, Side, Split, Table};
use crate::engine::number::{Fraction, Number, Probability, Ring};

/// For each arrangement of napkins beside a seat, the chance of taking the left one, the right one or none.
/// Outcomes of chance 0 are left out, so there are never more than two.
#[derive(Clone, Debug)]
pub struct Odds<R>([Vec<(Option<Side>, R)>; 4]);

/// The chance of each `event` that some diner brings about, in the order of `events`.
fn chances<R: Ring, E: PartialEq>(
    (p, french): (&R, &R),
    events: impl IntoIterator<Item = E>,
    event: impl Fn(Diner) -> E,
) -> Vec<(E, R)> {
    let mut chances: Vec<(E, R)> = events.into_iter().map(|event| (event, R::zero())).collect();
    for (prefers, side_chance) in [(Side::Left, p.clone()), (Side::Right, R::one().minus(p))] {
        for (french, kind_chance) in [(true, french.clone()), (false, R::one().minus(french))] {
            let happened = event(Diner { prefers, french });
            if let Some((_, chance)) = chances.iter_mut().find(|(event, _)| *event == happened) {
                chance.add_product(&side_chance, &kind_chance);
            }
        }
    }
    chances.retain(|(_, chance)| !chance.is_zero());
    chances
}

impl<R: Ring> Odds<R> {
    pub fn in_ring(p: &R, french: &R) -> Self {
        let takes = [Some(Side::Left), Some(Side::Right), None];
        Self(Table::ROWS.map(|seat| chances((p, french), takes, |diner| diner.reach(seat.ends()).took())))
    }

    /// Each way in which a diner at `place` splits `gap`, with its chance.
    #[inline]
    pub fn splits(&self, gap: Gap, place: u64) -> impl Iterator<Item = (&R, Split)> {
        let napkins = gap.napkins_at(place);
        let takes = &self.0[Table::row(napkins.left, napkins.right) as usize];
        takes.iter().map(move |(took, chance)| (chance, gap.split(place, *took)))
    }

    /// The chance of taking the napkin on this `side`, for a diner who has both: p or q.
    pub fn of_taking(&self, side: Side) -> R {
        let found = self.0[Table::Outer as usize].iter().find(|(took, _)| *took == Some(side));
        found.map_or_else(R::zero, |(_, chance)| chance.clone())
    }

    fn map<S>(&self, mut convert: impl FnMut(&R) -> S) -> Odds<S> {
        Odds(self.0.each_ref().map(|takes| takes.iter().map(|(took, chance)| (*took, convert(chance))).collect()))
    }
}

impl<N: Number> Odds<N> {
    /// Worked out exactly and rounded once, so that 1 − p loses nothing when p is near 1.
    pub fn new(p: &Probability, french: &Probability) -> Self {
        Odds::<Fraction>::in_ring(&p.to(), &french.to()).map(N::from_fraction)
    }

    /// The chance of each mark beside `napkins`.
    pub fn marks(p: &Probability, french: &Probability, napkins: Napkins) -> Vec<(Mark, N)> {
        let marks = chances::<Fraction, _>((&p.to(), &french.to()), Mark::ALL, |diner| diner.reach(napkins));
        marks.into_iter().map(|(mark, chance)| (mark, N::from_fraction(&chance))).collect()
    }

    /// The same odds as numerators, with their common denominator and its inverse.
    pub fn numerators(&self) -> (Odds<N::Numerator>, N::Numerator, N) {
        let mut chances: Vec<N> = self.0.iter().flatten().map(|(_, chance)| chance.clone()).collect();
        chances.push(N::one());
        let (numerators, unit) = N::over_common(&chances);
        let mut numerators = numerators.into_iter();
        let mut next = || numerators.next().unwrap_or_else(Ring::one);
        (self.map(|_| next()), next(), unit)
    }
}
