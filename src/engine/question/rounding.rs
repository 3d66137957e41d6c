//! Tells rounding from a fault, where a proof says that one value cannot exceed another.

use crate::engine::number::{ACCURACY, Number};
use crate::engine::refusal::{Refusal, Result};

/// Accepts a `value` up to `limit`, or a float above it by rounding alone. Otherwise reports `fault` as a bug.
pub fn check_at_most<N: Number>(value: &N, limit: &N, fault: &'static str) -> Result<()> {
    let is_rounding = !N::EXACT && value.float() - limit.float() <= ACCURACY * limit.float();
    if value <= limit || is_rounding { Ok(()) } else { Err(Refusal::Internal(fault)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::number::Fraction;
    use crate::engine::optimum::bounds::UpperBound;
    use crate::engine::question::ExpectationBounds;

    #[test]
    fn only_floats_may_exceed_a_limit_and_only_by_rounding() {
        let is_accepted = |value: f64, limit: f64| check_at_most(&value, &limit, "fault").is_ok();
        assert!(is_accepted(0.0, 0.0) && is_accepted(1.0, 2.0) && is_accepted(2e-40f64.next_up(), 2e-40));
        assert!(!is_accepted(2.000_001e-40, 2e-40) && !is_accepted(1e-300, 0.0) && !is_accepted(f64::NAN, 1.0));
        let [one, above] = [1.0, 1f64.next_up()].map(Fraction::from_float);
        assert!(check_at_most(&one, &one, "fault").is_ok() && check_at_most(&above, &one, "fault").is_err());
    }

    #[test]
    fn bounds_that_cross_are_an_internal_error() {
        let around = |low: f64| ExpectationBounds::around(&low.figure(), Some(UpperBound { high: 3.0, price: 0.25 }));
        assert_eq!(around(3f64.next_up()).unwrap().high.float, 3f64.next_up());
        assert!(matches!(around(3.000_001), Err(Refusal::Internal(_))));
    }
}
