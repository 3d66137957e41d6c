//! The served texts of formulas, evaluated in doubles, against their coefficients in fractions.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::client::*;
use crate::evaluator::evaluate;
use crate::formulas::{custom, function_at, named, number, pieces, wide_traps};

/// Each function of each piece, with the ends of that piece.
fn functions(request: &str) -> Vec<(Value, [f64; 2])> {
    let of_piece = |piece: Value| {
        let range = ["from", "to"].map(|end| number(&piece[end]).to_f64().value());
        let polynomial = json!({"text": piece["text"], "numerator": piece["coefficients"], "denominator": ["1"]});
        let functions = [polynomial, piece["proportion"].clone(), piece["variance"].clone()];
        functions.into_iter().filter(|it| it["text"].is_string()).map(move |it| (it, range))
    };
    pieces(format!("/v1/{request}")).into_iter().flat_map(of_piece).collect()
}

/// Tries the `points` that lie in a piece. They are short in binary, which keeps the fractions short.
fn assert_safe(request: &str, points: &[f64]) {
    let letter = if request.contains("over=french") { "f" } else { "p" };
    for (function, [from, to]) in functions(request) {
        for &x in points.iter().filter(|x| (from..=to).contains(*x)) {
            let wanted = function_at(&function, &RBig::try_from(x).unwrap()).unwrap().to_f64().value();
            if wanted > 1e-200 {
                assert_close(evaluate(&function["text"], &[(letter, x)]), wanted, 1e-9, format!("{request} at {x}"));
            }
        }
    }
}

fn assert_exact(request: &str) {
    let x = ratio("2/7");
    for (function, _) in functions(request) {
        let value = evaluate(&function["text"], &[("p", x.clone()), ("f", x.clone())]);
        assert_eq!(Some(value), function_at(&function, &x), "{request}");
    }
}

/// The fixed chance is the French share under `over=p`, and p under `over=french`.
fn variable(fixed: &'static [&'static str]) -> impl Strategy<Value = String> {
    (select(&["over=p&french", "over=french&p"]), select(fixed)).prop_map(|(name, value)| format!("{name}={value}"))
}

const SHORT: &[&str] = &["0", "0", "1", "1/2", "1/3", "0.47", "0.0001", "0.9999"];
const LONG: &[&str] =
    &["1e-40", "0.9999999999999999999999999999999999999999", "0.4571357135713571357135713571357135713573"];

/// Points next to both ends, in the middle, and anywhere.
fn points() -> impl Strategy<Value = [f64; 6]> {
    (2..300, 2..=53, 1..512, 513..1024).prop_map(|(near_0, near_1, low, high)| {
        let [low, high] = [low, high].map(|step| f64::from(step) / 1024.0);
        [0.5_f64.powi(near_0), low, 0.5, high, 0.9375, 1.0 - 0.5_f64.powi(near_1)]
    })
}

/// These rules are small enough to take any chance in a limit.
fn small_rule() -> impl Strategy<Value = String> {
    let cycle = prop::collection::vec(select(&["1", "-1", "2", "-2", "4", "-4", "-7"]), 3).prop_map(|it| it.join(","));
    let custom = [cycle.clone(), cycle.clone(), cycle].prop_map(|[a, b, c]| format!("{a}+left:{b}+right:{c}"));
    prop_oneof![1 => wide_traps(), 3 => custom.prop_map(|places| format!("custom&places={places}"))]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_polynomial_keeps_its_value_in_doubles(
        strategy in prop_oneof![named("napkin-shunning"), wide_traps(), custom()],
        variable in prop_oneof![3 => variable(SHORT), 1 => variable(LONG)],
        table in select(&TABLES), n in 1..=100u32, share in 0.0..0.4f64, points in points(),
    ) {
        let (seats, query) = (n.div_ceil(3), format!("formula?strategy={strategy}&table={table}&{variable}"));
        let of_a_count = format!("{query}&n={seats}&napkinless={}", (f64::from(seats) * share).round());
        assert_safe(&format!("{query}&n={n}"), &points);
        assert_safe(&of_a_count, &points);
        assert_exact(&of_a_count);
    }

    #[test]
    fn a_limit_keeps_its_value_in_doubles(
        (strategy, variable) in prop_oneof![(custom(), variable(SHORT)), (small_rule(), variable(LONG))],
        points in points(),
    ) {
        let request = format!("limit/formula?strategy={strategy}&{variable}");
        assert_safe(&request, &points);
        assert_exact(&request);
    }
}

#[test]
fn the_largest_formulas_keep_their_values_in_doubles() {
    for request in [
        "formula?n=1000",
        "formula?n=100&napkinless=33",
        "formula?n=100&napkinless=0&table=outer",
        "formula?n=400&strategy=napkin-shunning",
        "formula?n=200&strategy=wide-traps&french=0.4713",
        "limit/formula?strategy=wide-traps&width=60",
        "limit/formula?strategy=wide-traps&width=100&french=0.4713",
        "limit/formula?strategy=wide-traps&width=30&over=french&p=1e-40",
        "limit/formula?over=french&p=0.4571357135713571357135713571357135713573",
    ] {
        assert_safe(request, &[0.5_f64.powi(20), 0.125, 0.375, 0.5, 0.625, 0.875, 1.0 - 0.5_f64.powi(20)]);
    }
}

#[test]
fn a_hundred_seats_at_seven_tenths_are_right_in_doubles() {
    let in_doubles = evaluate(&pieces("/v1/formula?n=100")[1]["text"], &[("p", 0.7)]);
    assert_close(in_doubles, float(&get("/v1/expectation?n=100&p=0.7"), "expected"), 1e-13, "p = 0.7");
}

#[test]
fn powers_give_way_to_another_form_only_where_they_cancel() {
    let written = |request: &str| {
        let last = pieces(format!("/v1/formula?{request}")).pop().unwrap();
        json!([last["text"], last["latex"]])
    };
    assert_eq!(written("n=2&table=left"), json!(["1 - p", "1 - p"]));
    assert_eq!(written("n=4"), json!(["3*p*(1 - p)", "3p(1 - p)"]));
    assert_eq!(
        written("n=4&strategy=custom&french=1/3"),
        json!(["2*p*(1 - p)*(15 - 2*p + 2*p^2)/9", r"\frac{2p(1 - p)(15 - 2p + 2p^{2})}{9}"])
    );
    // With French diners alone, nobody is napkinless only if all reach the same way.
    assert_eq!(
        written("n=12&napkinless=0&strategy=custom&french=1"),
        json!(["(1 - p)^12 + p^12", "(1 - p)^{12} + p^{12}"])
    );
}
