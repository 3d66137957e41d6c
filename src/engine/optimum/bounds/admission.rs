//! Which states get bounds, and how much work they are.

use std::collections::BTreeMap;

use super::reach::{short_stacks, usable_seats, wide_reach};
use super::upper::tabulated_length;
use super::{MAX_DINERS, MAX_EMPTY_SEATS};
use crate::engine::cost::Cost;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::Gap;

/// The lower bound takes about two seconds when usable seats × short stacks × (diners + [`WORK_PER_STACK`]) is this.
const LOWER_WORK_AT_FULL_COST: u64 = 400_000_000;

/// The fixed work of each short stack equals that of this many more diners.
const WORK_PER_STACK: u64 = 10;

/// The upper bound takes about two seconds when the squared length of its longest tabulated row is this large.
const UPPER_WORK_AT_FULL_COST: u64 = 10_000_000;

/// Returns the cost of both bounds for one state that is too large to search, or refuses the state.
pub fn admit(gaps: &BTreeMap<Gap, u64>, to_come: u64, exact: bool) -> Result<Cost> {
    let empty: u64 = gaps.iter().map(|(gap, copies)| gap.length * copies).sum();
    let gap_count: u64 = gaps.values().sum();
    if empty > MAX_EMPTY_SEATS && to_come + gap_count > MAX_DINERS + 1 {
        return Err(Refusal::BoundsTooLarge { max_seats: MAX_EMPTY_SEATS, max_diners: MAX_DINERS });
    }
    if exact {
        return Err(Refusal::NoExactBounds);
    }
    let reach = wide_reach(gaps, to_come);
    let lower = usable_seats(gaps, to_come, reach) * short_stacks(reach) * (to_come + WORK_PER_STACK);
    let upper = tabulated_length(gaps).pow(2);
    Ok(Cost::share(lower, LOWER_WORK_AT_FULL_COST).and(Cost::share(upper, UPPER_WORK_AT_FULL_COST)))
}
