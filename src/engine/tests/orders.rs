//! The order of `non-adaptive` against a plain search in whole numbers, past the sizes that `exact` accepts.

use dashu_int::IBig;

use super::habits;
use crate::engine::context::Context;
use crate::engine::strategy::non_adaptive::order::{Block, best_ring};

/// The best ring of blocks at each size from 2, for p = left/all. Of tied rings the first is kept.
fn plain_rings(left: u128, all: u128, longest: usize) -> Vec<Vec<Block>> {
    let one = IBig::from(all).pow(2 * longest);
    let powers =
        |side: u128| (0..=longest).map(|k| IBig::from(side).pow(k) * IBig::from(all).pow(longest - k)).collect();
    let p: Vec<IBig> = powers(left);
    let q: Vec<IBig> = powers(all - left);
    let best =
        |options: Vec<(IBig, Vec<Block>)>| options.into_iter().rev().max_by_key(|(worth, _)| worth.clone()).unwrap();
    let mut blocks = vec![(IBig::ZERO, Vec::new()); 2];
    let mut chains = blocks.clone();
    let mut rings = Vec::new();
    for size in 2..=longest {
        let shapes = || (1..size).map(|a| (a, size - a));
        blocks.push(best(shapes().map(|(a, b)| ((&p[0] - &p[a]) * (&q[0] - &q[b]), vec![(a, b)])).collect()));
        let lone = best(shapes().map(|(a, b)| (&one - (&p[a] + &q[b]) * &p[0], vec![(a, b)])).collect());
        let joined = |first: usize| {
            let block = &blocks[first];
            let rest = &chains[size - first];
            (&block.0 + &rest.0, [block.1.clone(), rest.1.clone()].concat())
        };
        let splits: Vec<_> = (2..=size / 2).map(joined).collect();
        rings.push(best([vec![lone], splits.clone()].concat()).1);
        chains.push(best([vec![blocks[size].clone()], splits].concat()));
    }
    rings
}

#[test]
fn the_best_ring_is_that_of_exact_arithmetic() {
    let huge = 10u128.pow(17);
    let plain = [(0, 1), (1, 1), (1, 2), (1, 3), (7, 10), (1, 100), (999, 1000), (1, 10_000)];
    for (left, all) in plain.into_iter().chain([1, huge / 2 - 1, huge / 2 + 1, huge - 1].map(|left| (left, huge))) {
        let habits = habits(&format!("{left}/{all}"), "0");
        for (n, wanted) in (2..).zip(plain_rings(left, all, 130)) {
            assert_eq!(best_ring(&habits, n, &Context::default()).unwrap(), wanted, "{left}/{all} {n}");
        }
    }
}
