//! The generating function of a rule: Σ aₙzⁿ over n ≥ 1, where aₙ is E[count] at n seats or, given an x, E[x^count].

use dashu_int::IBig;

use super::Rule;
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number, Polynomial, Ring, Trivariate, Weighted, sum_of_series};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Odds, OpenHabits, Table};

/// The least p and the least x of each grid that is tried. More may cancel along a curve such as f·p = 1, so these
/// corners are far apart, and on no simple curve.
const GRIDS: [[i64; 2]; 4] = [[211, 307], [601, -1100], [-1300, 7100], [17_000, -53_000]];

/// A grid must have the same degrees in z as a point this far outside it.
const FAR: i64 = 1_000_003;

impl Rule {
    /// A bound on the order of the recurrence of any table, and so on the degree of its denominator.
    ///
    /// There is one unknown series for each kind of row and each length modulo the period. Its equation has the degree
    /// d in z, where its cut takes d seats. What cuts add to an expectation is periodic, which adds one more period.
    pub fn order(&self) -> u64 {
        let period = self.period();
        let cuts = self.cycles.iter().flat_map(|cycle| cycle.iter().cycle().take(period as usize));
        cuts.map(|place| place.distance()).sum::<u64>() + period
    }

    /// Returns the numerator and the denominator in lowest terms. Whole `weights` stand in for the chances, so the
    /// variable is z/s, where s is the sum of one diner's weights. With `has_x`, napkinless weights must include x.
    fn sum(&self, weights: &Odds<IBig>, table: Table, has_x: bool, context: &Context) -> Result<[Polynomial; 2]> {
        // A circle is a row of one seat fewer.
        let longest = self.settled() + 2 * self.order();
        let rows = self.rows_up_to::<Weighted<IBig>>(weights, longest, context)?;
        let term = |length| {
            let Weighted { weight, count } = rows.of(weights, Gap::new(table, length));
            if has_x { weight } else { count }
        };
        let terms: Vec<IBig> = [IBig::ZERO].into_iter().chain((1..=longest).map(term)).collect();
        sum_of_series(&terms, self.order() as usize, context)
    }

    /// The numerator and the denominator in lowest terms, from z⁰ up. The denominator starts with 1.
    pub fn generating_function(
        &self,
        habits: &Habits,
        table: Table,
        x: Option<&Fraction>,
        context: &Context,
    ) -> Result<[Vec<Fraction>; 2]> {
        let (weights, _, unit) =
            habits.odds::<Fraction>().times_for_napkinless(x.unwrap_or(&Fraction::one())).numerators();
        let in_z = |polynomial: Polynomial| {
            let terms = (0..).zip(polynomial.coefficients());
            terms.map(|(power, whole)| Fraction::from_numerator(whole.clone()).times(&unit.power(power))).collect()
        };
        Ok(self.sum(&weights, table, x.is_some(), context)?.map(in_z))
    }

    /// Returns the numerator and the denominator in lowest terms, interpolated from a grid of whole values of p and x.
    ///
    /// The series' coefficient of zᵏ is a polynomial of degree at most k in p and in x. By Fatou's lemma, applied to
    /// the series in z/(px), so are the coefficients of zᵏ in both parts. A square grid with a point for each power of
    /// z thus determines them. At a point where more cancels, the degrees in z fall, and then the next grid is tried.
    pub fn generating_formula(
        &self,
        habits: &OpenHabits,
        table: Table,
        has_x: bool,
        context: &Context,
    ) -> Result<[Trivariate; 2]> {
        let (weights, total) = habits.weights();
        let at = |p: i64, x: i64| {
            let x = if has_x { x.into() } else { IBig::ONE };
            self.sum(&weights.map(|weight| weight.at(p)).times_for_napkinless(&x), table, has_x, context)
        };
        let lengths_of = |parts: &[Polynomial; 2]| parts.each_ref().map(|part| part.coefficients().len());
        for [first_p, first_x] in GRIDS {
            let lengths = lengths_of(&at(first_p + FAR, first_x - FAR)?);
            let side = lengths[0].max(lengths[1]);
            let usable = |p, x| Ok(Some(at(p, x)?).filter(|parts| lengths_of(parts) == lengths));
            let along_x = |p| (first_x..).take(if has_x { side } else { 1 }).map(|x| usable(p, x)).collect();
            let grid: Option<Vec<Vec<_>>> = (first_p..).take(side).map(along_x).collect::<Result<_>>()?;
            let Some(grid) = grid else { continue };
            // The series is in z/total. Both parts are multiplied by a power of the total, to stay whole in z.
            let row = |part: usize, power: usize| {
                let scale = total.coefficient(0).pow(side - 1 - power);
                let values = |at_p: &Vec<[Polynomial; 2]>| {
                    at_p.iter().take(power + 1).map(|parts| parts[part].coefficient(power) * &scale).collect()
                };
                let in_x: Vec<_> =
                    grid[..=power].iter().map(|at_p| Polynomial::through(first_x, values(at_p))).collect();
                let in_p = |j| Polynomial::through(first_p, in_x.iter().map(|it| it.coefficient(j).clone()).collect());
                (0..grid[0].len()).map(in_p).collect()
            };
            return Ok([0, 1].map(|part| Trivariate((0..lengths[part]).map(|power| row(part, power)).collect())));
        }
        Err(Refusal::Internal("a generating function cancels further on every grid"))
    }
}
