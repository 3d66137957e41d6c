//! Optimal play with French diners. Nothing is proved here, so every place of every gap is tried.

use dashu_int::IBig;

use super::algorithm_b::Traps;
use crate::engine::budget::Budget;
use crate::engine::dinner::Habits;
use crate::engine::number::{Fraction, Number, Ring, Scalar};
use crate::engine::recurrence::Rows;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Napkins, Odds, Table};

/// Up to this length places are compared in integers. A distribution depends on which of two nearly tied places is
/// used, and floats cannot tell them apart when p is extreme; so this is also the longest distribution.
pub const PRECISE_LENGTH: u64 = 2000;

/// The binary places of those integers, unless they are to be exact.
const PRECISE_BITS: usize = 768;

/// In floats, two places in a gap of k seats tie when they differ by a relative (k + 10) times this or less.
const FLOAT_TIE: f64 = 1e-15;

/// The maximal expectation of every row, multiplied by `one`.
struct Maxima<S: Scalar> {
    /// Multiplied by `denominator`.
    odds: Odds<S>,
    denominator: S,
    one: S,
    rows: Rows<S>,
    /// Indexed by the far napkin, then by the seats; `after` runs backwards so that both are read forwards.
    before: [Vec<S>; 2],
    after: [Vec<S>; 2],
}

/// The largest `before[i] + after[i]`. Independent lanes let the compiler use vector instructions.
fn largest_sum<S: Scalar>(before: &[S], after: &[S]) -> S {
    let ((before, before_rest), (after, after_rest)) = (before.as_chunks::<8>(), after.as_chunks::<8>());
    let mut lanes: [S; 8] = std::array::from_fn(|_| S::zero());
    for (before, after) in before.iter().zip(after) {
        for (lane, best) in lanes.iter_mut().enumerate() {
            *best = std::mem::replace(best, S::zero()).larger(before[lane].plus(&after[lane]));
        }
    }
    before_rest.iter().zip(after_rest).map(|(a, b)| a.plus(b)).chain(lanes).fold(S::zero(), S::larger)
}

impl<S: Scalar> Maxima<S> {
    /// A diner at an inside place has both napkins, so that place is worth one term for the seats before it plus one
    /// for the seats after it. Each term depends only on the number of those seats and on the napkin at their far end.
    fn new(odds: Odds<S>, denominator: S, one: S, longest: u64, budget: &Budget) -> Result<Self> {
        let top = longest as usize;
        let terms = [false, true].map(|_| vec![S::zero(); top + 1]);
        let mut maxima = Self { odds, denominator, one, rows: Rows::new(), before: terms.clone(), after: terms };
        for length in 1..=top {
            budget.check()?;
            let best = Table::ROWS.map(|table| {
                let gap = Gap::new(table, length as u64);
                let (before, after) = maxima.inside_terms(gap);
                let ends = maxima.weighted(gap, 1).larger(maxima.weighted(gap, gap.length));
                largest_sum(before, after).larger(ends).over(&maxima.denominator)
            });
            maxima.rows.grow(|_, gap| best[gap.table as usize].clone());
            for far in [false, true] {
                let (index, seats) = (usize::from(far), length as u64 + 1);
                maxima.before[index][length] = maxima.weighted(Gap::new(Table::row(far, true), seats), seats);
                maxima.after[index][top - length] = maxima.weighted(Gap::new(Table::row(true, far), seats), 1);
            }
        }
        Ok(maxima)
    }

    /// The two terms of each place from 2 to the last but one.
    fn inside_terms(&self, gap: Gap) -> (&[S], &[S]) {
        let (Napkins { left, right }, inside) = (gap.table.ends(), gap.length.saturating_sub(2) as usize);
        let (before, after) = (&self.before[usize::from(left)], &self.after[usize::from(right)]);
        (&before[1..=inside], &after[after.len() - 1 - inside..after.len() - 1])
    }

    /// The first place of `gap`, from `start` on, whose [`Maxima::weighted`] value is `enough`.
    fn first_reaching(&self, gap: Gap, start: u64, enough: &S) -> Option<u64> {
        let at_end = |place| Some(place).filter(|place| *place >= start && self.weighted(gap, *place) >= *enough);
        let (before, after) = self.inside_terms(gap);
        let inside = || {
            let mut terms = before.iter().zip(after).skip(start.max(2) as usize - 2);
            terms.position(|(before, after)| before.plus(after) >= *enough).map(|index| start.max(2) + index as u64)
        };
        at_end(1).or_else(inside).or_else(|| at_end(gap.length))
    }

    /// The value of `place`, multiplied by `one` and by `denominator`.
    fn weighted(&self, gap: Gap, place: u64) -> S {
        let mut sum = S::zero();
        for (chance, split) in self.odds.splits(gap, place) {
            let pieces = self.rows.row(split.left).plus(self.rows.row(split.right));
            sum.add_product(chance, &if split.napkinless { pieces.plus(&self.one) } else { pieces });
        }
        sum
    }
}

/// The maximal expectation of any gap of up to `longest` seats.
pub fn values<N: Number>(habits: &Habits, longest: u64, budget: &Budget) -> Result<impl Fn(Gap) -> N + use<N>> {
    // A gap of k seats is worth a whole multiple of unitᵏ, so in these units every division is exact.
    let (odds, denominator, unit) = habits.odds::<N>().numerators();
    let (one, scale) = (denominator.power(longest), unit.power(longest));
    let maxima = Maxima::new(odds, denominator, one, longest, budget)?;
    Ok(move |gap: Gap| match gap.table {
        Table::Circle => N::from_numerator(maxima.weighted(gap, 1)).times(&unit).times(&scale),
        _ => N::from_numerator(maxima.rows.row(gap).clone()).times(&scale),
    })
}

/// Decides which places are optimal. The verdict on a gap depends on that gap alone, so all questions agree.
pub struct Judge {
    exact: bool,
    short: Maxima<IBig>,
    long: Maxima<f64>,
}

impl Judge {
    /// For gaps of these `lengths`.
    pub fn new(habits: &Habits, lengths: impl Iterator<Item = u64>, exact: bool, budget: &Budget) -> Result<Self> {
        let (short, long): (Vec<u64>, Vec<u64>) = lengths.partition(|length| exact || *length <= PRECISE_LENGTH);
        let [short, long] = [short, long].map(|lengths| lengths.into_iter().max().unwrap_or(0));
        let (odds, denominator, _) = habits.odds::<Fraction>().numerators();
        let one = if exact { denominator.power(short) } else { IBig::ONE << PRECISE_BITS };
        let short = Maxima::new(odds, denominator, one, short, budget)?;
        Ok(Self { exact, short, long: Maxima::new(habits.odds(), 1.0, 1.0, long, budget)? })
    }

    /// The first optimal place of `gap` from `start` on.
    pub fn next_best(&self, gap: Gap, start: u64) -> Option<u64> {
        let Self { exact, short, long } = self;
        if gap.table == Table::Circle {
            (start <= gap.length).then_some(start)
        } else if *exact || gap.length <= PRECISE_LENGTH {
            // Each diner's division loses less than one unit.
            let slack = IBig::from(if *exact { 0 } else { gap.length });
            short.first_reaching(gap, start, &((short.rows.row(gap) - slack) * &short.denominator))
        } else {
            long.first_reaching(gap, start, &(long.rows.row(gap) * (1.0 - FLOAT_TIE * (gap.length + 10) as f64)))
        }
    }

    /// `usual` if that place is optimal, else the leftmost that is.
    pub fn place(&self, gap: Gap, usual: u64) -> u64 {
        self.next_best(gap, usual).filter(|place| *place == usual).or_else(|| self.next_best(gap, 1)).unwrap_or(usual)
    }

    /// [`Judge::place`] for every row, starting from the place of `traps`.
    pub fn places(&self, traps: Traps, longest: u64, budget: &Budget) -> Result<Vec<[u64; 4]>> {
        let places = (1..=longest).map(|length| {
            budget.check()?;
            Ok(Table::ROWS.map(|table| Gap::new(table, length)).map(|gap| self.place(gap, traps.place(gap))))
        });
        places.collect()
    }
}
