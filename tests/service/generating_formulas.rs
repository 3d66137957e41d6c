//! Generating functions in p and x, against the paper's and against those at single points.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::client::*;
use crate::evaluator::evaluate;
use crate::formulas::{assert_refused, function_at, named, pieces, point_in, wide_traps};

const ROUTE: &str = "generating-function/formula";

/// The paper's G(z), of which its Corollary's five functions are multiples, and its C(x, z).
const G: &str = "z*(1 - p^2*z^3)/((1 - z)^2*(1 - p*z)*(1 + p*z + p*z^2))";
const C: &str = "z*(1 + p*q*(2*x - 1)*z^2 - p^2*z^3 - p^3*q*(x - 1)*z^5)\
                 /((1 - p*z)*(1 - q*z - p*(p + q*x)*z^3 - p^2*q*(x - 1)*z^4))";

/// The served text is no longer than the paper's with 1 − p written out, give or take a few signs.
#[track_caller]
fn assert_is_the_papers(function: &Value, papers: &str) {
    for step in 1..=40 {
        let [p, x, z] = [step, step * step - 300, 7 - step * step * step].map(|it| ratio(&format!("{it}/83")));
        let letters = [("q", RBig::ONE - &p), ("p", p), ("x", x), ("z", z)];
        assert_eq!(evaluate(&function["text"], &letters[1..]), evaluate(&json!(papers), &letters), "{function}");
    }
    assert!(function["text"].as_str().unwrap().len() <= papers.replace('q', "(1 - p)").len() + 10, "{function}");
}

#[test]
fn the_papers_five_functions_of_z_and_its_function_of_x_and_z_are_derived() {
    for (table, factor) in [
        ("circle", "p*q*z^2*(2 - z)"),
        ("outer", "p*q*z^2"),
        ("left", "q*z*(1 - q*z)"),
        ("right", "p*z*(1 - p*z)"),
        ("inner", "(1 - p*z)*(1 - q*z)"),
    ] {
        let [low, _] = &pieces(format!("/v1/{ROUTE}?table={table}"))[..] else { panic!("not two pieces") };
        assert_eq!(low["to"], "1/2");
        assert_is_the_papers(&low["expectation"], &format!("{factor}*{G}"));
    }
    assert_is_the_papers(&pieces(format!("/v1/{ROUTE}"))[0]["distribution"], C);
}

/// The point is `step`/1009 of the way through each piece.
fn assert_agrees(query: &str, step: u32, x: &str) {
    let z = ratio("-5/1013");
    for piece in pieces(format!("/v1/{ROUTE}?{query}")) {
        let p = point_in(&piece, step);
        for (field, option) in [("expectation", ""), ("distribution", x)] {
            let wanted = function_at(&get(format!("/v1/generating-function?{query}&p={p}&x={option}")), &z);
            let letters = [("p", p.clone()), ("x", ratio(x)), ("z", z.clone())];
            assert_eq!(Some(evaluate(&piece[field]["text"], &letters)), wanted, "{query} {field} at {p}, {x}");
        }
    }
}

/// Each rule has an order of at most 25.
fn custom() -> impl Strategy<Value = String> {
    let places = |period: usize| {
        let place = select(&[1, -1, 1, -1, 2, -2, 3, -3, 4, -5, 8_i32][..[11, 9, 6][period - 1]]);
        prop::collection::vec(prop::collection::vec(place, period), 4)
    };
    let order = |cycles: &[Vec<i32>]| cycles[0].len() as i32 + cycles.iter().flatten().map(|it| it.abs()).sum::<i32>();
    (1..=3usize).prop_flat_map(places).prop_filter("order", move |cycles| order(cycles) <= 25).prop_map(|cycles| {
        let cycle = |index: usize| cycles[index].iter().map(i32::to_string).collect::<Vec<_>>().join(",");
        format!("custom&places={}+left:{}+right:{}+outer:{}", cycle(0), cycle(1), cycle(2), cycle(3))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 80, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_generating_formula_is_the_generating_function_at_each_point(
        strategy in prop_oneof![1 => named("optimal"), 2 => wide_traps(), 7 => custom()],
        french in select(&["0", "0", "1", "1/2", "1/3", "0.47", "0.0001"]),
        table in select(&TABLES), step in 1..1009u32, x in select(&["0", "1", "2", "-1", "1/3", "-22/7"]),
    ) {
        let french = if strategy == "optimal" { "0" } else { french };
        assert_agrees(&format!("strategy={strategy}&table={table}&french={french}"), step, x);
    }
}

/// With traps of one seat, more cancels where f·p = 1. Some of these shares put that on the first grid of points.
#[test]
fn a_point_at_which_more_cancels_does_not_spoil_the_formula() {
    for denominator in 2..300 {
        assert_agrees(&format!("strategy=wide-traps&width=1&french=1/{denominator}"), 300, "3");
    }
}

#[test]
fn a_rule_that_leaves_nobody_napkinless_has_the_function_0() {
    assert_eq!(
        pieces(format!("/v1/{ROUTE}?strategy=custom&places=right:1&table=right")),
        [json!({"from": "0", "to": "1", "expectation": {"text": "0", "latex": "0"},
            "distribution": {"text": "z/(1 - z)", "latex": r"\frac{z}{1 - z}"}})]
    );
}

#[test]
fn the_published_maximum_sizes_are_answered_and_larger_rules_are_refused() {
    let published = get("/v1/strategies");
    let limit = |name: &str| count(&published["limits"], &format!("generating_formula_{name}"));
    let traps = |order: usize, digits: usize| {
        format!("strategy=wide-traps&width={}&table=inner&french=0.0{}", order - 5, "3".repeat(digits - 1))
    };
    assert_agrees("strategy=custom&places=inner:-4,2,-3+left:2&french=0.4554", 77, "2");
    assert_agrees(&traps(limit("small_order"), 40), 77, "2");
    assert_agrees(&traps(limit("order"), limit("digits")), 77, "2");
    let too_long = traps(limit("small_order") + 1, limit("digits") + 1);
    assert_refused(&format!("{ROUTE}?{too_long}"), "too-large", "french", &format!(" {} digits", limit("digits")));
    let most = format!("order {},", limit("order"));
    assert_refused(&format!("{ROUTE}?{}", traps(limit("order") + 1, 1)), "too-large", "width", &most);
    assert_refused(&format!("{ROUTE}?strategy=custom&places=8,8,7"), "too-large", "places", &most);
    assert_refused(&format!("{ROUTE}?french=0.1"), "unsupported", "french", "strategy=wide-traps");
}
