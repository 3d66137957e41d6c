//! The places that may be optimal in each row, narrowed first in fixed point and then exactly.
//!
//! Two places can differ by less than any fixed precision: at the threshold of the paper's section 6.1, by a term
//! that fades geometrically with the length. So rounded values only rule places out. Each pass values the places that
//! are left, and goes on to longer rows until its work or its memory is spent.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::maxima::Maxima;
use crate::engine::context::Context;
use crate::engine::number::{FIXED_BITS, Fraction, Ring};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Table};

/// The longest row that gets a shortlist. Exact values outgrow their memory before this, even at p = 1/2.
pub const LONGEST: u64 = 10_000;

/// Handling a number costs about as much as adding this many more bits of it.
const OVERHEAD_BITS: u64 = 1024;

/// The bits added up in fixed point, and again in the exact passes: about a second each. In fixed point it is
/// enough for every place of every row of 2,000 seats, the longest distribution.
const MOST_WORK: u64 = 15_000_000_000;

/// The bits that a pass may hold: 64 MiB.
const MOST_MEMORY: u64 = 1 << 29;

pub struct Shortlists {
    /// By length − 1, then by table.
    places: Vec<[Vec<u16>; 4]>,
    /// Up to this length, just the optimal places are left.
    decided: u64,
}

/// What all passes share.
struct Task<'a> {
    floats: &'a Maxima<f64>,
    /// Multiplied by `denominator`.
    odds: Odds<IBig>,
    denominator: IBig,
    longest: u64,
    /// Whether to go on whatever it costs.
    unbounded: bool,
    context: &'a Context,
}

impl Shortlists {
    /// For rows of up to `longest` seats, as far as they are in reach; all of them under `exact`.
    /// The list of a row does not depend on `longest`.
    pub fn new(habits: &Habits, floats: &Maxima<f64>, longest: u64, exact: bool, context: &Context) -> Result<Self> {
        let (odds, denominator, _) = habits.odds::<Fraction>().numerators();
        let task = Task { floats, odds, denominator, longest, unbounded: exact, context };
        let mut lists = Self { places: Vec::new(), decided: 0 };
        lists.narrow(&task, IBig::ONE << FIXED_BITS, true, &mut 0)?;

        // Exact values are whole multiples of 1/`one`. Where many places tie they have short denominators, and
        // elsewhere mostly that of p grows. So `one` starts small, and doubles in length when it proves too coarse.
        let mut one = IBig::ONE;
        let mut work = 0;
        while let Some(indivisible) = lists.narrow(&task, one.clone(), false, &mut work)? {
            let of_p = IBig::from(habits.p.denominator().clone());
            let is_enough = (indivisible * &of_p % &task.denominator).is_zero();
            one *= if is_enough { &of_p } else { &task.denominator }.power(lists.decided + 1);
        }
        Ok(lists)
    }

    /// One pass with values multiplied by `one`. Unless it `rounds`, it stops at the first value that `one` cannot
    /// express, and returns it.
    fn narrow(&mut self, task: &Task<'_>, one: IBig, rounds: bool, work: &mut u64) -> Result<Option<IBig>> {
        let bits = one.bit_len() as u64;
        let mut maxima = Maxima::empty(task.odds.clone(), task.denominator.clone(), one, task.longest);
        for length in 1..=task.longest {
            task.context.check()?;
            // Each length keeps four terms.
            if !task.unbounded && (*work > MOST_WORK || 4 * length * bits > MOST_MEMORY) {
                break;
            }
            let gaps = Table::ROWS.map(|table| Gap::new(table, length));
            if length > self.places.len() as u64 {
                self.places.push(gaps.map(|gap| task.floats.contenders(gap).map(|place| place as u16).collect()));
            }
            // Each diner's division loses less than one unit.
            let slack = &task.denominator * if rounds { length } else { 0 };
            let best = gaps.map(|gap| {
                let places = &mut self.places[length as usize - 1][gap.table as usize];
                if length <= self.decided {
                    return maxima.weighted(gap, u64::from(places[0]));
                }
                *work += places.len() as u64 * (bits + OVERHEAD_BITS);
                keep_best(places, &slack, |place| maxima.weighted(gap, place))
            });
            if !rounds {
                self.decided = self.decided.max(length);
                if let Some(indivisible) = best.iter().find(|best| !(*best % &task.denominator).is_zero()) {
                    return Ok(Some(indivisible.clone()));
                }
            }
            maxima.grow(length, &best);
            maxima.rows.forget(length - 1);
        }
        Ok(None)
    }

    /// The places of a row that are not ruled out, ascending; None past the reach of every pass.
    pub fn of(&self, gap: Gap) -> Option<&[u16]> {
        Some(&self.places.get(gap.length as usize - 1)?[gap.table as usize])
    }

    pub fn is_decided(&self, gap: Gap) -> bool {
        gap.length <= self.decided
    }
}

/// Keeps the `places` within `slack` of the best, and returns its value.
fn keep_best(places: &mut Vec<u16>, slack: &IBig, value: impl Fn(u64) -> IBig) -> IBig {
    let values: Vec<IBig> = places.iter().map(|place| value(u64::from(*place))).collect();
    let best = values.iter().max().cloned().unwrap_or_default();
    let least = &best - slack;
    *places = places.iter().zip(&values).filter_map(|(place, value)| (*value >= least).then_some(*place)).collect();
    best
}
