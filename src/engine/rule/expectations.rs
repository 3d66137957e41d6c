//! The expected count under a rule: by the recurrence over gaps, or in O(log n) steps if its traps are narrow.
//!
//! Let r = min(p, 1 − p), and let E(n) be the expectation at n seats. With traps of w ≤ 2 seats, Σ E(n)zⁿ has the
//! denominator (1 − z)²(1 − rz)(1 + rz + … + rzʷ), as in the paper's section 3; French diners change only the
//! numerator. Under [`Pattern::Threshold`] the last factor is 1 − r²(1 − r)z³. The factor (1 − z)² gives E a straight
//! line, and the other two give it a *transient*, which fades like r^(n/2) or faster. Only the transient is found by
//! repeated squaring, which would magnify the rounding of the line.

use std::cell::OnceCell;

use smallvec::{SmallVec, smallvec};

use super::{Pattern, Rule};
use crate::engine::context::Context;
use crate::engine::number::{Number, Ring, Tally, bits_from_top};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Rows, Side, Table};

/// After this many seats a transient is below 2⁻¹⁰⁰ of what it was, which no float can tell from 0.
const FADED: u64 = 200;

/// The coefficients of a short polynomial, from its highest power down.
type Coefficients<R> = SmallVec<[R; 8]>;

fn product<R: Ring>(first: &[R], second: &[R]) -> Coefficients<R> {
    let mut product: Coefficients<R> = smallvec![R::zero(); first.len() + second.len() - 1];
    for (shift, factor) in first.iter().enumerate() {
        product[shift..].iter_mut().zip(second).for_each(|(sum, term)| sum.add_product(factor, term));
    }
    product
}

/// Squares a polynomial. Unlike [`product`], it multiplies each pair of long coefficients only once.
fn square<R: Ring>(factor: &[R]) -> Coefficients<R> {
    let mut square: Coefficients<R> = smallvec![R::zero(); 2 * factor.len() - 1];
    for (i, first) in factor.iter().enumerate() {
        square[2 * i].add_product(first, first);
        let twice = first.plus(first);
        (i + 1..factor.len()).for_each(|j| square[i + j].add_product(&twice, &factor[j]));
    }
    square
}

/// Returns xⁿ modulo a monic polynomial, by repeated squaring. If the result is Σ sᵢxⁱ, then u(n) = Σ sᵢu(i) for any
/// sequence u whose linear recurrence has `modulus` as its characteristic polynomial.
fn power_of_shift<R: Ring>(n: u64, modulus: &[R]) -> Coefficients<R> {
    bits_from_top(n).fold(smallvec![R::one()], |half, odd| {
        let mut power = square(&half);
        power.extend(odd.then(R::zero));
        while power.len() >= modulus.len() {
            let excess = R::zero().minus(&power.remove(0));
            power.iter_mut().zip(&modulus[1..]).for_each(|(sum, term)| sum.add_product(&excess, term));
        }
        power
    })
}

/// The expectation as E(`first` + m) = intercept + m·`slope` + t(m), where t is the transient. With r = a/b, the
/// *scaled transient* u(m) = bᵐt(m) obeys a recurrence with whole coefficients. In floats, a = r and b = 1.
struct ClosedForm<N: Number> {
    first: u64,
    slope: N,
    /// The characteristic polynomial of u. It is (x − a)(x + a) for w = 1, (x − a)(x² + ax + ab) for w = 2, and
    /// (x − a)(x³ − a²(b − a)) at the threshold.
    modulus: Coefficients<N::Numerator>,
    /// `scale` is b, and `unit` is 1/b.
    scale: N,
    unit: N,
    /// The intercept and u(0), u(1), … for each kind of table, found when that table is first asked about.
    starts: [OnceCell<(N, Coefficients<N>)>; Table::ALL.len()],
}

pub struct Expectations<N: Number> {
    odds: Odds<N>,
    /// The expectations of all rows up to the longest gap, or only of the short rows that a closed form starts from.
    rows: Rows<N>,
    closed_form: Option<ClosedForm<N>>,
}

impl<N: Number> Expectations<N> {
    /// The highest degree that a transient's characteristic polynomial can have.
    const ORDER: u64 = 4;

    /// Prepares the expectations of all gaps of up to `longest` seats.
    pub fn new(rule: &Rule, habits: &Habits, longest: u64, context: &Context) -> Result<Self> {
        let odds = habits.odds::<N>();
        let last_start = rule.settled() + Self::ORDER;
        let pattern = rule.narrow_pattern().filter(|_| longest > last_start);
        let rows = rule.rows_up_to(&odds, if pattern.is_some() { last_start } else { longest }, context)?;
        let closed_form = pattern.map(|pattern| ClosedForm::new(pattern, rule.settled(), habits, &rows));
        Ok(Self { odds, rows, closed_form })
    }

    pub fn of(&self, gap: Gap) -> N {
        let by_rows = |length| self.rows.of(&self.odds, Gap::new(gap.table, length));
        match &self.closed_form {
            Some(form) if gap.length > form.first + Self::ORDER => form.of(gap, by_rows),
            _ => by_rows(gap.length),
        }
    }
}

impl<N: Number> ClosedForm<N> {
    fn new(pattern: Pattern, first: u64, habits: &Habits, rows: &Rows<N>) -> Self {
        let (r, s) = habits.rarer_and_commoner::<N>();
        let (numerators, unit) = N::over_common(&[r.clone(), s.clone(), N::one()]);
        let [a, b_less_a, b] = [0, 1, 2].map(|index| &numerators[index]);
        let negative = |number: N::Numerator| N::Numerator::zero().minus(&number);
        // At the threshold both widths have the same slope.
        let (width, of_traps): (u64, Coefficients<_>) = match pattern {
            Pattern::Steady(width) => {
                let powers = (0..width.seats()).map(|power| a.times(&b.power(power)));
                (width.seats(), [Ring::one()].into_iter().chain(powers).collect())
            }
            Pattern::Threshold => {
                (1, smallvec![Ring::one(), Ring::zero(), Ring::zero(), negative(a.times(a).times(b_less_a))])
            }
        };
        // A trap's diner reaches away from it with chance r, which leaves it `open`, and else makes it `inner`. So a
        // trap yields T = r·E(open, w) + s·E(inner, w), where s = 1 − r. With chance s, 1/r diners on average then shun
        // the napkin ahead. A round thus takes w + 1 + s/r = w + 1/r seats, and the slope is rT/(1 + rw).
        let open = if habits.commoner_side() == Side::Left { Table::Right } else { Table::Left };
        let trap = N::mix(
            [(&r, open), (&s, Table::Inner)].map(|(chance, it)| (chance, rows.row(Gap::new(it, width)).clone())),
        );
        let slope = r.times(&trap).over(&N::one().plus(&r.times(&N::whole(width))));
        let modulus = product(&[Ring::one(), negative(a.clone())], &of_traps);
        Self { first, slope, modulus, scale: N::from_numerator(b.clone()), unit, starts: Default::default() }
    }

    /// Returns the intercept c and the first values of u. The *level* ℓ(m) = E(`first` + m) − m·`slope` is c + t(m). If
    /// `modulus` is Σ χₘxᵐ, then Σ χₘbᵐt(m) = 0. So c = Σ χₘbᵐℓ(m) / Σ χₘbᵐ, and u(m) = bᵐ(ℓ(m) − c).
    fn start(&self, by_rows: impl Fn(u64) -> N) -> (N, Coefficients<N>) {
        let steps = 0..self.modulus.len() as u64;
        let levels: Coefficients<N> =
            steps.clone().map(|m| by_rows(self.first + m).minus(&self.slope.times(&N::whole(m)))).collect();
        let scales: Coefficients<N> = steps.map(|m| self.scale.power(m)).collect();
        let terms = self.modulus.iter().rev().zip(&scales);
        let weights: Coefficients<N> =
            terms.map(|(term, scale)| N::from_numerator(term.clone()).times(scale)).collect();
        let intercept = N::mix(weights.iter().zip(levels.iter().cloned())).over(&N::total(&weights));
        let scaled = levels.iter().zip(&scales).map(|(level, scale)| level.minus(&intercept).times(scale)).collect();
        (intercept, scaled)
    }

    fn of(&self, gap: Gap, by_rows: impl Fn(u64) -> N) -> N {
        let steps = gap.length - self.first;
        let (intercept, scaled) = self.starts[gap.table as usize].get_or_init(|| self.start(by_rows));
        let line = intercept.plus(&self.slope.times(&N::whole(steps)));
        if !N::EXACT && steps > FADED {
            return line;
        }
        let shares = power_of_shift(steps, &self.modulus).into_iter().rev().map(N::from_numerator);
        line.plus(&N::mix(scaled.iter().zip(shares)).times(&self.unit.power(steps)))
    }
}
