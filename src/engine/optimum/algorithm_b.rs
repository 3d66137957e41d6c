//! The paper's Algorithm B, optimal on a full table without French diners (its section 4).

use std::cell::OnceCell;

use super::traps::Traps;
use crate::engine::context::Context;
use crate::engine::number::{Number, Probability, Ring, Tally, bits_from_top};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Rows, Table};

/// From this length on, every row follows the closed form.
const REGULAR: u64 = 5;

/// Every optimal place in `gap`, by the inequalities of the paper's section 4. In a gap of under five seats any other
/// place loses p, q, pq, p²q or pq².
pub fn best_places(gap: Gap, p: &Probability) -> Vec<u64> {
    let last = gap.length;
    let all = 1..=gap.length;
    match gap.table {
        Table::Circle => all.collect(),
        Table::Left if last == 2 && *p != Probability::ONE => vec![1],
        Table::Right if last == 2 && !p.is_zero() => vec![2],
        // When everyone reaches the same way, no other seat changes the count.
        _ if last == 1 || p.rarer().is_zero() => all.collect(),
        Table::Left => vec![1],
        Table::Right => vec![last],
        Table::Outer => vec![1, last],
        Table::Inner if last <= 3 => all.collect(),
        Table::Inner if last == 4 => vec![2, 3],
        Table::Inner if *p == Probability::half() && last > 5 => vec![3, last - 2],
        Table::Inner if p.is_above_half() => vec![3],
        Table::Inner => vec![last - 2],
    }
}

/// The largest count that can happen in `gap`. If every trap shuts, an `inner` row has one napkinless diner in three
/// seats, and one in what is left over. An end with a napkin takes one more diner to bare it. A circle's first diner
/// leaves one such end.
pub fn most_napkinless(gap: Gap) -> u64 {
    let ends = gap.table.ends();
    gap.length.saturating_sub(u64::from(ends.left) + u64::from(ends.right)).div_ceil(3)
}

/// The maximal expectation at any length, in O(log n) steps.
///
/// The generating functions of the paper's section 3 have the denominator (1 − z)²(1 − rz)(1 + rz + rz²). So E(n) is
/// a line of slope r(1 − r²)/(1 + 2r) plus a transient t(n), which fades like r^(n/2).
/// Multiplying out the last two factors gives t(n + 3) = r²·t(n) − r(1 − r)·t(n + 1).
pub struct Expectations<N: Number> {
    odds: Odds<N>,
    rows: Rows<N>,
    slope: N,
    /// With r = a/b, the scaled transient bⁿ·t(n) has the integer recurrence coefficients a²b and a(b − a).
    recurrence: [N::Numerator; 2],
    /// 1/b.
    unit: N,
    /// r, 1 − r and b.
    chances: (N, N, N::Numerator),
    /// For each table, once it is asked about.
    starts: [OnceCell<(N, [N; 3])>; Table::ALL.len()],
}

impl<N: Number> Expectations<N> {
    pub fn new(habits: &Habits, context: &Context) -> Result<Self> {
        let odds = habits.odds::<N>();
        let traps = Traps::best(habits);
        let rows = Rows::<N>::under_rule(&odds, REGULAR + 2, context, |gap| traps.place(gap))?;
        let (r, s) = habits.rarer_and_commoner::<N>();
        let slope = r.times(&s).times(&N::one().plus(&r)).over(&N::one().plus(&r).plus(&r));
        let (numerators, unit) = N::over_common(&[r.clone(), s.clone(), N::one()]);
        let [a, b_less_a, b] = [0, 1, 2].map(|index| &numerators[index]);
        let recurrence = [a.times(a).times(b), a.times(b_less_a)];
        Ok(Self { odds, rows, slope, recurrence, unit, chances: (r, s, b.clone()), starts: Default::default() })
    }

    /// The line at `REGULAR`, and the first three scaled transients.
    fn start(&self, table: Table) -> (N, [N; 3]) {
        let (r, s, b) = &self.chances;
        // Less the slope, a value is the line's start plus a transient. The recurrence at n = REGULAR − 1 cancels
        // the transients, and its coefficients sum to 1 + rs − r² = s(1 + 2r).
        let level = |length: u64| {
            let rise = self.slope.times(&N::whole(length).minus(&N::whole(REGULAR)));
            self.rows.of(&self.odds, Gap::new(table, length)).minus(&rise)
        };
        let filtered =
            level(REGULAR + 2).plus(&r.times(s).times(&level(REGULAR))).minus(&r.times(r).times(&level(REGULAR - 1)));
        let line = filtered.over(&s.times(&N::one().plus(r).plus(r)));
        let scaled = |step: u64| level(REGULAR + step).minus(&line).times(&N::from_numerator(b.power(step)));
        (line.clone(), [0, 1, 2].map(scaled))
    }

    pub fn of(&self, gap: Gap) -> N {
        if gap.length <= REGULAR + 2 {
            return self.rows.of(&self.odds, gap);
        }
        let steps = gap.length - REGULAR;
        let (line, transients) = self.starts[gap.table as usize].get_or_init(|| self.start(gap.table));
        let shares = self.power_of_shift(steps).map(N::from_numerator);
        let transient = N::mix(transients.iter().zip(shares)).times(&self.unit.power(steps));
        line.plus(&self.slope.times(&N::whole(steps))).plus(&transient)
    }

    /// xⁿ modulo x³ = c − d·x: the share of each of the first three terms in the n-th.
    fn power_of_shift(&self, n: u64) -> [N::Numerator; 3] {
        let [c, d] = &self.recurrence;
        let twice = |product: N::Numerator| product.plus(&product);
        bits_from_top(n).fold([Ring::one(), Ring::zero(), Ring::zero()], |[u, v, w]: [N::Numerator; 3], bit| {
            let cubic = twice(v.times(&w));
            let quartic = w.times(&w);
            let [u, v, w] = [
                u.times(&u).plus(&c.times(&cubic)),
                twice(u.times(&v)).minus(&d.times(&cubic)).plus(&c.times(&quartic)),
                twice(u.times(&w)).plus(&v.times(&v)).minus(&d.times(&quartic)),
            ];
            if bit { [c.times(&w), u.minus(&d.times(&w)), v] } else { [u, v, w] }
        })
    }
}
