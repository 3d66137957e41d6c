//! How far from an end of a gap the next diner may sit. A *reach* is the most empty seats that lie between them.

use std::collections::BTreeMap;

use super::MAX_DINERS;
use crate::engine::table::Gap;

/// The reach in the shorter of the two pieces that a diner leaves, and in all that this piece breaks into.
pub const NARROW_REACH: u64 = 3;

/// The range of the wide reach J, which applies in each gap of the requested state and in its longer piece.
const LEAST_WIDE_REACH: u64 = 7;
pub const WIDEST_REACH: u64 = 19;

/// The work budget for choosing J: just enough for [`MAX_DINERS`] at an endless table to have the widest reach.
const MAX_WORK: u64 = (WIDEST_REACH + 1) * (MAX_DINERS + 1) * MAX_DINERS * short_stacks(WIDEST_REACH);

/// Returns J for so many `diners` at these `gaps`: the widest reach whose work fits the budget, or else the least.
///
/// A move within a reach never raises the work at that reach. So J never shrinks while the advice is followed.
pub fn wide_reach(gaps: &BTreeMap<Gap, u64>, diners: u64) -> u64 {
    let fits = |reach: &u64| usable_seats(gaps, diners, *reach) * diners * short_stacks(*reach) <= MAX_WORK;
    (LEAST_WIDE_REACH..=WIDEST_REACH).rev().find(fits).unwrap_or(LEAST_WIDE_REACH)
}

/// The number of stacks of short gaps that arise at a wide `reach`, without French diners.
pub const fn short_stacks(reach: u64) -> u64 {
    32 * reach - 157
}

/// Each of the `diners` uses up at most `reach` + 1 seats of a gap, so to them all longer gaps of one kind are alike.
pub fn usable_length(gap: Gap, diners: u64, reach: u64) -> u64 {
    gap.length.min((reach + 1) * (diners + 1))
}

/// The sum of [`usable_length`] over all the `gaps`: the seats that the lower bound has to work through.
pub fn usable_seats(gaps: &BTreeMap<Gap, u64>, diners: u64, reach: u64) -> u64 {
    gaps.iter().map(|(gap, copies)| usable_length(*gap, diners, reach) * copies).sum()
}
