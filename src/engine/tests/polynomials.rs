//! The gcd of polynomials against Euclid's algorithm in fractions, and a factored function against its product.

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::engine::number::{Factored, Factors, Polynomial, RationalFunction, Ring};

/// The degree of the gcd of `a` and `b`, by Euclid's algorithm.
fn euclid(a: &Polynomial, b: &Polynomial) -> usize {
    let [mut a, mut b] = [a, b].map(|it| it.coefficients().iter().cloned().map(RBig::from).collect::<Vec<_>>());
    while let Some(top) = b.last() {
        while a.len() >= b.len() {
            let (factor, shift) = (a.last().unwrap() / top, a.len() - b.len());
            a[shift..].iter_mut().zip(&b).for_each(|(sum, term)| *sum -= &factor * term);
            while a.pop_if(|top| top.is_zero()).is_some() {}
        }
        (a, b) = (b, a);
    }
    a.len() - 1
}

/// Coefficients with high powers of 2 give the values at x = 2ᵏ a common factor that the polynomials do not have.
fn polynomial() -> impl Strategy<Value = Polynomial> {
    let term = (-3..=3, select(&[0, 0, 0, 17, 90])).prop_map(|(term, bits): (i32, usize)| IBig::from(term) << bits);
    prop::collection::vec(term, 1..6).prop_map(Polynomial::new).prop_filter("0", |it| !it.is_zero())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn cancelling_leaves_no_common_factor(a in polynomial(), b in polynomial(), shared in polynomial()) {
        let (a, b) = (a.times(&shared), b.times(&shared));
        let [common, ours, theirs] = a.cancel(&b);
        prop_assert_eq!((common.times(&ours), common.times(&theirs)), (a, b));
        prop_assert_eq!(euclid(&ours, &theirs), 0);
        let terms = [ours.coefficients(), theirs.coefficients()].concat().into_iter().filter(|it| !it.is_zero());
        prop_assert_eq!(terms.fold(IBig::ZERO, |common, term| common.gcd(term).into()), IBig::ONE);
        prop_assert!(*common.coefficients().iter().find(|it| !it.is_zero()).unwrap() > IBig::ZERO);
    }

    #[test]
    fn the_factors_multiply_to_the_function(a in polynomial(), b in polynomial(), c in polynomial(), power in 0..4u64) {
        let denominator = b.times(&c.power(power)).primitive().1;
        let Factored { number, above, below } = Factored::from(&RationalFunction::new(&a, &denominator));
        let product = |number: IBig, factors: &Factors| {
            let powers = factors.iter().map(|(factor, exponent)| factor.power(*exponent as u64));
            powers.fold(Polynomial::new(vec![number]), |product, power| product.times(&power))
        };
        let (top, bottom) = (product(number.numerator().clone(), &above), product(number.denominator().clone().into(), &below));
        prop_assert_eq!(top.times(&denominator), bottom.times(&a));
    }
}
