//! The best places against a plain search in whole numbers, where rounding fails.

use dashu_int::IBig;

use super::habits;
use crate::engine::context::Context;
use crate::engine::number::Ties;
use crate::engine::optimum::Policy;
use crate::engine::table::{Gap, Table};

/// The best places of each row, by its length and then by the napkins at its ends, for p = p.0/p.1 and f = f.0/f.1.
fn plain_places(p: (u128, u128), f: (u128, u128), longest: usize) -> Vec<[[Vec<u64>; 2]; 2]> {
    let denominator = IBig::from(p.1) * f.1;
    let one = denominator.pow(longest);
    let mut values: Vec<[[IBig; 2]; 2]> = vec![Default::default()];
    let mut places: Vec<[[Vec<u64>; 2]; 2]> = vec![Default::default()];
    for length in 1..=longest {
        values.push(Default::default());
        places.push(Default::default());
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
            places[length][left][right] =
                (1..).zip(&all).filter(|(_, it)| *it == best).map(|(place, _)| place).collect();
            values[length][left][right] = best / &denominator;
        }
    }
    places
}

#[test]
fn the_best_places_are_those_of_exact_arithmetic() {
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
        // Without French diners the places follow a rule, which tells five kinds of p apart.
        ((0, 1), (0, 1), 30),
        ((1, huge), (0, 1), 30),
        ((huge / 2 - 1, huge), (0, 1), 30),
        ((1, 2), (0, 1), 30),
        ((huge / 2 + 1, huge), (0, 1), 30),
        ((huge - 1, huge), (0, 1), 30),
        ((1, 1), (0, 1), 30),
    ] {
        let habits = habits(&format!("{}/{}", p.0, p.1), &format!("{}/{}", f.0, f.1));
        let policy = Policy::new(&habits, Gap::rows_up_to(longest), false, &Context::default()).unwrap();
        for (length, wanted) in (0..).zip(plain_places(p, f, longest as usize)).skip(1) {
            for (left, right) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let gap = Gap::new(Table::row(left == 1, right == 1), length);
                assert_eq!(policy.best_places(gap), wanted[left][right], "{p:?} {f:?} {gap:?}");
                assert_eq!(policy.ties(gap), Ties::Exact, "{p:?} {f:?} {gap:?}");
            }
        }
    }
}
