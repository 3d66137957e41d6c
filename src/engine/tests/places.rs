//! The optimal rule against the plain maximum over every seat, in whole numbers.

use dashu_int::IBig;
use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::habits;
use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number};
use crate::engine::optimum::Policy;
use crate::engine::rule::{Expectations, Rule, Width};
use crate::engine::table::{Gap, Table};

type Ratio = (u128, u128);
type Maximum = (Vec<u64>, RBig);

/// The best places of each row and their value, by its length and then by the napkins at its ends.
fn plain_maxima(p: Ratio, f: Ratio, longest: usize) -> Vec<[[Maximum; 2]; 2]> {
    let denominator = IBig::from(p.1) * f.1;
    let one = denominator.pow(longest);
    let mut values: Vec<[[IBig; 2]; 2]> = vec![Default::default()];
    let mut maxima: Vec<[[Maximum; 2]; 2]> = vec![Default::default()];
    for length in 1..=longest {
        values.push(Default::default());
        maxima.push(Default::default());
        for (left, right) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let value = |place: usize| {
                let after = |l: usize, r: usize| &values[place - 1][left][l] + &values[length - place][r][right];
                let took_left = (place > 1 || left == 1).then(|| after(0, 1));
                let took_right = (place < length || right == 1).then(|| after(1, 0));
                let reach = |wanted: &Option<IBig>, other: &Option<IBig>| match wanted {
                    Some(value) => value * f.1,
                    None => {
                        let without = after(1, 1) + &one;
                        &without * f.0 + other.as_ref().unwrap_or(&without) * (f.1 - f.0)
                    }
                };
                reach(&took_left, &took_right) * p.0 + reach(&took_right, &took_left) * (p.1 - p.0)
            };
            let all: Vec<IBig> = (1..=length).map(value).collect();
            let best = all.iter().max().unwrap();
            let places = (1..).zip(&all).filter(|(_, it)| *it == best).map(|(place, _)| place).collect();
            values[length][left][right] = best / &denominator;
            maxima[length][left][right] = (places, RBig::from_parts_signed(best / &denominator, one.clone()));
        }
    }
    maxima
}

fn assert_is_the_plain_maximum(p: Ratio, f: Ratio, longest: u64) {
    let context = Context::default();
    let habits = habits(&format!("{}/{}", p.0, p.1), &format!("{}/{}", f.0, f.1));
    let policy = Policy::new(&habits, &context).unwrap();
    let (rule, algorithm_b) = (policy.rule(), Rule::traps(Width::BEST, &habits));
    let exact = Expectations::<Fraction>::new(&rule, &habits, longest, &context).unwrap();
    let floats = Expectations::<f64>::new(&rule, &habits, longest, &context).unwrap();
    for (length, maxima) in (0..).zip(plain_maxima(p, f, longest as usize)).skip(1) {
        for (left, right) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let gap = Gap::new(Table::row(left == 1, right == 1), length);
            let (places, value) = &maxima[left][right];
            let case = format!("{p:?} {f:?} {gap:?}");
            assert_eq!(&policy.best_places(gap), places, "{case}");
            assert!(Policy::max_best_places(&habits, gap.table).is_none_or(|most| places.len() as u64 <= most));
            let usual = algorithm_b.place(gap);
            assert_eq!(rule.place(gap), if places.contains(&usual) { usual } else { places[0] }, "{case}");
            let value = Fraction::from(value);
            assert!(exact.of(gap) == value, "{case}");
            assert!((floats.of(gap) - value.float()).abs() <= 1e-13 * value.float(), "{case}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// The threshold is t = r/(1 − r²), where r = min(p, 1 − p) = `rare`/`all`, and f = t(1 + `side`/`nearness`).
    #[test]
    fn next_to_the_threshold_the_rule_is_the_plain_maximum(
        (rare, all) in (2..60u128).prop_flat_map(|all| (1..=all / 2, Just(all))),
        is_mirrored: bool,
        nearness in prop_oneof![2..40u128, (1..13u32).prop_map(|digits| 10u128.pow(digits))],
        side in select(&[-1, 0, 1]),
    ) {
        let f = (rare * all * nearness.saturating_add_signed(side), (all * all - rare * rare) * nearness);
        assert_is_the_plain_maximum((if is_mirrored { all - rare } else { rare }, all), f, 60);
    }
}

/// Some of these chances tie the traps of one and two seats in a row longer than four seats.
#[test]
fn at_all_simple_chances_the_rule_is_the_plain_maximum() {
    let chances = || (1..=8).flat_map(|all| (0..=all).map(move |part| (part, all)));
    chances().for_each(|p| chances().for_each(|f| assert_is_the_plain_maximum(p, f, 16)));
}

#[test]
fn where_rounding_fails_the_rule_is_the_plain_maximum() {
    let huge = 10u128.pow(18);
    for (p, f, longest) in [
        ((1, 100), (100, 9999), 260),
        ((1, 10), (1, 2), 260),
        ((2, 3), (3, 8), 200),
        ((1, 2), (2, 3), 100),
        ((1, 1), (1, 3), 100),
        ((1, 3), (1, 1), 100),
        ((1, huge), (huge, huge * huge - 1), 60),
        ((huge / 2 + 1, huge), (2, 3), 60),
        ((1, 3), (huge - 1, huge), 60),
        ((3, 10), (30 * huge * 10u128.pow(12) + 1, 91 * huge * 10u128.pow(12)), 110),
        ((3, 10), (30 * huge * 10u128.pow(12) - 1, 91 * huge * 10u128.pow(12)), 110),
        ((huge / 2 - 1, huge), (huge * (huge / 2 - 1), huge * huge - (huge / 2 - 1).pow(2)), 40),
        ((huge / 2 - 1, huge), (2, 3), 40),
        ((0, 1), (0, 1), 30),
        ((1, huge), (0, 1), 30),
        ((huge / 2 - 1, huge), (0, 1), 30),
        ((1, 2), (0, 1), 30),
        ((huge / 2 + 1, huge), (0, 1), 30),
        ((huge - 1, huge), (0, 1), 30),
        ((1, 1), (0, 1), 30),
    ] {
        assert_is_the_plain_maximum(p, f, longest);
    }
}
