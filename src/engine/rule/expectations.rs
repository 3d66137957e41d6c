//! The expectation under a rule: by the recurrence, and under narrow traps in O(log n) steps.
//!
//! With traps of w seats, the generating functions have the denominator (1 − z)²(1 − rz)(1 + rz + … + rzʷ), as in the
//! paper's section 3; French diners change only the numerators. At the threshold the last factor is 1 − r²(1 − r)z³.
//! So E(n) is a straight line plus a transient, which fades like r^(n/2) or faster and obeys the recurrence of the
//! last two factors. Keeping the line apart stops the squaring from magnifying its rounding.

use std::cell::OnceCell;

use smallvec::{SmallVec, smallvec};

use super::{Pattern, Rule};
use crate::engine::context::Context;
use crate::engine::number::{Number, Ring, Tally, bits_from_top};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Rows, Side, Table};

/// After this many seats a transient is below 2⁻¹⁰⁰ of what it was, which no float can tell from 0.
const FADED: u64 = 200;

/// A short polynomial, from its highest power down.
type Coefficients<R> = SmallVec<[R; 8]>;

fn product<R: Ring>(first: &[R], second: &[R]) -> Coefficients<R> {
    let mut product: Coefficients<R> = smallvec![R::zero(); first.len() + second.len() - 1];
    for (shift, factor) in first.iter().enumerate() {
        product[shift..].iter_mut().zip(second).for_each(|(sum, term)| sum.add_product(factor, term));
    }
    product
}

/// Like [`product`], with each pair of long numbers multiplied once.
fn square<R: Ring>(factor: &[R]) -> Coefficients<R> {
    let mut square: Coefficients<R> = smallvec![R::zero(); 2 * factor.len() - 1];
    for (i, first) in factor.iter().enumerate() {
        square[2 * i].add_product(first, first);
        let twice = first.plus(first);
        (i + 1..factor.len()).for_each(|j| square[i + j].add_product(&twice, &factor[j]));
    }
    square
}

/// xⁿ modulo a monic `modulus`: the share of each of the first terms of its recurrence in the n-th, the last first.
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

/// E(`first` + m) = line + m·slope + t(m).
struct ClosedForm<N: Number> {
    first: u64,
    slope: N,
    /// With r = a/b, the scaled transient bᵐ·t(m) has this whole characteristic polynomial.
    modulus: Coefficients<N::Numerator>,
    /// b, and 1/b.
    scale: N,
    unit: N,
    /// For each table, once it is asked about: the line, and the first scaled transients.
    starts: [OnceCell<(N, Coefficients<N>)>; Table::ALL.len()],
}

pub struct Expectations<N: Number> {
    odds: Odds<N>,
    /// Every row that is asked about, or else those that the closed form starts from.
    rows: Rows<N>,
    closed_form: Option<ClosedForm<N>>,
}

impl<N: Number> Expectations<N> {
    /// No transient obeys a longer recurrence.
    const ORDER: u64 = 4;

    /// For gaps of up to `longest` seats.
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
        // A round sets one trap, and takes w + 1/r seats on average. Only positive terms enter, so a tiny r loses nothing.
        let open = if habits.commoner_side() == Side::Left { Table::Right } else { Table::Left };
        let trap = N::mix(
            [(&r, open), (&s, Table::Inner)].map(|(chance, it)| (chance, rows.row(Gap::new(it, width)).clone())),
        );
        let slope = r.times(&trap).over(&N::one().plus(&r.times(&N::whole(width))));
        let modulus = product(&[Ring::one(), negative(a.clone())], &of_traps);
        Self { first, slope, modulus, scale: N::from_numerator(b.clone()), unit, starts: Default::default() }
    }

    /// Less the slope, a value is the line's start plus a transient, and the recurrence cancels the transients.
    fn start(&self, by_rows: impl Fn(u64) -> N) -> (N, Coefficients<N>) {
        let steps = 0..self.modulus.len() as u64;
        let levels: Coefficients<N> =
            steps.clone().map(|m| by_rows(self.first + m).minus(&self.slope.times(&N::whole(m)))).collect();
        let scales: Coefficients<N> = steps.map(|m| self.scale.power(m)).collect();
        let terms = self.modulus.iter().rev().zip(&scales);
        let weights: Coefficients<N> =
            terms.map(|(term, scale)| N::from_numerator(term.clone()).times(scale)).collect();
        let line = N::mix(weights.iter().zip(levels.iter().cloned())).over(&N::total(&weights));
        let transients = levels.iter().zip(&scales).map(|(level, scale)| level.minus(&line).times(scale)).collect();
        (line, transients)
    }

    fn of(&self, gap: Gap, by_rows: impl Fn(u64) -> N) -> N {
        let steps = gap.length - self.first;
        let (line, transients) = self.starts[gap.table as usize].get_or_init(|| self.start(by_rows));
        let straight = line.plus(&self.slope.times(&N::whole(steps)));
        if !N::EXACT && steps > FADED {
            return straight;
        }
        let shares = power_of_shift(steps, &self.modulus).into_iter().rev().map(N::from_numerator);
        straight.plus(&N::mix(transients.iter().zip(shares)).times(&self.unit.power(steps)))
    }
}
