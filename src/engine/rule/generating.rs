//! The generating function of a rule: the sum over n ≥ 1 of zⁿ times the expectation, or times E[x^count].

use dashu_int::IBig;

use super::Rule;
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number, Polynomial, Ring, Weighted, sum_of_series};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Table};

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
        let rows = self.rows_up_to::<Weighted<IBig>>(&odds, longest, context)?;
        let term = |length| {
            let Weighted { weight, count } = rows.of(&odds, Gap::new(table, length));
            if x.is_some() { weight } else { count }
        };
        let terms: Vec<IBig> = [IBig::ZERO].into_iter().chain((1..=longest).map(term)).collect();
        let in_z = |polynomial: Polynomial| {
            let terms = (0..).zip(polynomial.coefficients());
            terms.map(|(power, whole)| Fraction::from_numerator(whole.clone()).times(&unit.power(power))).collect()
        };
        Ok(sum_of_series(&terms, self.order() as usize, context)?.map(in_z))
    }
}
