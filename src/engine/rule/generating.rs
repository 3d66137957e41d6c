//! The generating function of a rule: the sum over n ≥ 1 of zⁿ times the expectation, or times E[x^count].

use dashu_int::IBig;

use super::Rule;
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number, Polynomial, Ring, Tally, rational_function};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Table};

/// Sums over all the ways in which a gap is filled: of their weights, and of their weights times their counts. The
/// weights need not add up to 1.
#[derive(Clone)]
struct Sums {
    weight: IBig,
    count: IBig,
}

impl Tally for Sums {
    type Chance = IBig;

    fn certain(count: u64) -> Self {
        Self { weight: IBig::ONE, count: count.into() }
    }
    fn shifted(self, count: u64) -> Self {
        Self { count: self.count + &self.weight * count, ..self }
    }
    fn and(&self, other: &Self) -> Self {
        Self { weight: &self.weight * &other.weight, count: &self.count * &other.weight + &self.weight * &other.count }
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a IBig, Self)>) -> Self {
        let add = |sum: Self, (factor, part): (&IBig, Self)| Self {
            weight: sum.weight + factor * part.weight,
            count: sum.count + factor * part.count,
        };
        parts.into_iter().fold(Self { weight: IBig::ZERO, count: IBig::ZERO }, add)
    }
}

impl Rule {
    /// A bound on the order of the recurrence of any table, and so on the degree of its denominator.
    ///
    /// There is one unknown series for each kind of row and each length modulo the period, and its equation holds z to
    /// the power of the seats that its cut takes. What the cuts add to an expectation is periodic.
    pub fn order(&self) -> u64 {
        let period = self.period();
        let cuts = self.cycles.iter().flat_map(|cycle| cycle.iter().cycle().take(period as usize));
        cuts.map(|place| place.distance()).sum::<u64>() + period
    }

    /// The numerator and the denominator in lowest terms, from z⁰ up. The denominator starts with 1.
    pub fn generating_function(
        &self,
        habits: &Habits,
        table: Table,
        x: Option<&Fraction>,
        context: &Context,
    ) -> Result<[Vec<Fraction>; 2]> {
        // With whole weights in place of chances, the series is in z times their unit.
        let (odds, _, unit) =
            habits.odds::<Fraction>().times_for_napkinless(x.unwrap_or(&Fraction::one())).numerators();
        // A circle is a row of one seat fewer.
        let longest = self.settled() + 2 * self.order();
        let rows = self.rows_up_to::<Sums>(&odds, longest, context)?;
        let term = |length| {
            let Sums { weight, count } = rows.of(&odds, Gap::new(table, length));
            if x.is_some() { weight } else { count }
        };
        let terms: Vec<IBig> = [IBig::ZERO].into_iter().chain((1..=longest).map(term)).collect();
        let in_z = |polynomial: Polynomial| {
            let terms = (0..).zip(polynomial.coefficients());
            terms.map(|(power, whole)| Fraction::from_numerator(whole.clone()).times(&unit.power(power))).collect()
        };
        Ok(rational_function(&terms, self.order() as usize, context)?.map(in_z))
    }
}
