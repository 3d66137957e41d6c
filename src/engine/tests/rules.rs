//! Limits of seeded rules in floats, against fractions.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::habits;
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number};
use crate::engine::rule::{Places, Rule, Width};
use crate::engine::strategy::Limit;

/// Places next to an end are likelier, since they give the Markov chain rare transitions and several closed classes.
fn places() -> impl Strategy<Value = Places> {
    let place = prop_oneof![select(&[1, -1]), select(&[2, -2, 4, -4]), (-8..=8).prop_filter("0", |it| *it != 0)];
    let cycle = (select(&[1, 1, 2, 3, 6]), prop::collection::vec(place, 6));
    let cycle = cycle.prop_map(|(period, all)| all[..period].iter().map(i32::to_string).collect::<Vec<_>>().join(","));
    [cycle.clone(), cycle.clone(), cycle.clone(), cycle]
        .prop_map(|[a, b, c, d]| format!("{a} left:{b} right:{c} outer:{d}").parse().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn limits_in_floats_are_those_in_fractions(
        places in places(),
        p in select(&["1/2", "0.3", "0", "1", "0.99999", "1e-12", "1e-40"]),
        french in select(&["0", "0", "1/3", "1", "1e-40", "0.999999999999"]),
    ) {
        prop_assert_eq!(places.to_string().parse(), Ok(places.clone()));
        let (rule, habits, context) = (Rule::from(&places), habits(p, french), Context::default());
        let floats = Limit::<f64>::of_rule(&rule, &habits, &context).unwrap();
        let exact = Limit::<Fraction>::of_rule(&rule, &habits, &context).unwrap();
        let is_near = |float: f64, exact: &Fraction| (float - exact.float()).abs() <= 1e-10 * exact.float();
        prop_assert!(is_near(floats.low, &exact.low) && is_near(floats.high, &exact.high), "{}", places);
        // Floats may not find the variance, and may treat closed classes with nearly equal shares as one.
        if let Some((float, exact)) = floats.variance.zip(exact.variance) {
            prop_assert!(is_near(float, &exact), "{} {}", places, float);
        }
    }
}

/// The cost of these traps does not allow for computing the variance again in fractions, so floats must find it.
#[test]
fn traps_of_up_to_fifty_seats_leave_no_variance_in_doubt() {
    let chances = ["0", "1e-40", "1e-6", "0.02", "0.3", "0.49", "1/2", "0.9", "0.999999", "1"];
    for (width, p, french) in
        [1, 2, 3, 20, 50].into_iter().flat_map(|w| chances.map(|p| chances.map(|f| (w, p, f)))).flatten()
    {
        let habits = habits(p, french);
        let rule = Rule::traps(Width::new(width).unwrap(), &habits);
        let limit = Limit::<f64>::of_rule(&rule, &habits, &Context::default()).unwrap();
        assert!(limit.variance.is_some() && !limit.is_variance_in_doubt, "{width} {p} {french}");
    }
}

#[test]
fn a_variance_that_floats_would_lose_is_left_to_fractions() {
    let rule = Rule::from(&"-1,7,1 left:-6,-1 right:-3 outer:-5,1".parse().unwrap());
    let floats = |p| Limit::<f64>::of_rule(&rule, &habits(p, "0"), &Context::default()).unwrap().variance;
    let exact = Limit::<Fraction>::of_rule(&rule, &habits("0.9999", "0"), &Context::default()).unwrap().variance;
    assert!(floats("0.9999").is_none() && floats("0.7").is_some());
    assert!((exact.unwrap().float() / 4.997000899811696e-5 - 1.0).abs() < 1e-15);
}
