//! Served formulas against the paper's, and against the exact answers at single points.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::client::*;

/// Floats cannot tell whether its several fates have the same proportion.
const RULE_IN_DOUBT: &str = "strategy=custom&places=inner:3,-2,3+left:3+right:1+outer:-2,1,3";

pub fn number(text: &Value) -> RBig {
    ratio(text.as_str().unwrap())
}

fn polynomial_at(part: &Value, field: &str, x: &RBig) -> RBig {
    list(part, field).iter().rev().fold(RBig::ZERO, |sum, coefficient| sum * x + number(coefficient))
}

pub fn function_at(function: &Value, x: &RBig) -> Option<RBig> {
    function.is_object().then(|| polynomial_at(function, "numerator", x) / polynomial_at(function, "denominator", x))
}

/// The pieces of an answer, which must cover the range from 0 to 1 in order.
pub fn pieces(path: impl AsRef<str>) -> Vec<Value> {
    let pieces = list(&get(path), "pieces").to_vec();
    let end = pieces.iter().fold(RBig::ZERO, |end, piece| {
        assert!(number(&piece["from"]) == end && end < number(&piece["to"]), "{pieces:?}");
        number(&piece["to"])
    });
    assert_eq!(end, RBig::ONE);
    pieces
}

/// The point that lies `step`/1009 of the way through a `piece`. That prime keeps clear of special values such as 1/2.
pub fn point_in(piece: &Value, step: u32) -> RBig {
    number(&piece["from"]) + (number(&piece["to"]) - number(&piece["from"])) * ratio(&format!("{step}/1009"))
}

/// Twenty points are more than two different functions of such low degrees can share.
#[track_caller]
fn assert_is(function: &Value, wanted: impl Fn(&RBig) -> RBig) {
    assert!(list(function, "numerator").len() <= 8 && list(function, "denominator").len() <= 4, "{function}");
    for x in (1..=20).map(|step| ratio(&format!("{step}/21"))) {
        assert_eq!(function_at(function, &x), Some(wanted(&x)), "{function} at {x}");
    }
}

fn in_powers(x: &RBig, coefficients: &[i8]) -> RBig {
    coefficients.iter().rev().fold(RBig::ZERO, |sum, coefficient| sum * x + RBig::from(*coefficient))
}

#[test]
fn the_main_theorem_and_the_variance_are_the_papers() {
    let [low, high] = &pieces("/v1/limit/formula")[..] else { panic!("not two pieces") };
    assert_eq!(low["to"], "1/2");
    let limit = |r: &RBig| r * in_powers(r, &[1, 0, -1]) / in_powers(r, &[1, 2]);
    let variance = |r: &RBig| limit(r) * in_powers(r, &[1, -1, -2, 3, 8]) / in_powers(r, &[1, 2]).sqr();
    assert_is(&low["proportion"], limit);
    assert_is(&high["proportion"], |p| limit(&(RBig::ONE - p)));
    assert_is(&low["variance"], variance);
    assert_is(&high["variance"], |p| variance(&(RBig::ONE - p)));
    assert_eq!(
        low["proportion"],
        json!({"numerator": ["0", "1", "0", "-1"], "denominator": ["1", "2"],
            "text": "p*(1 - p)*(1 + p)/(1 + 2*p)", "latex": r"\frac{p(1 - p)(1 + p)}{1 + 2p}"})
    );
    assert_eq!(low["variance"]["latex"], r"\frac{p(1 - p)(1 + p)(1 - p - 2p^{2} + 3p^{3} + 8p^{4})}{(1 + 2p)^{3}}");
}

#[test]
fn the_two_french_limits_and_their_threshold_are_the_papers() {
    let next_to_half = format!("{}/1{}", "4".to_owned() + &"9".repeat(39), "0".repeat(40));
    for sent in ["1/2", "1/3", "7/10", "2277/5000", "1/1000000000000", &next_to_half] {
        let p = ratio(sent).min(RBig::ONE - ratio(sent));
        let (q, one) = (RBig::ONE - &p, RBig::ONE);
        let [below, above] = &pieces(format!("/v1/limit/formula?over=french&p={sent}"))[..] else { panic!("{sent}") };
        assert_eq!(number(&below["to"]), &p / (&q * (&one + &p)));
        assert_is(&below["proportion"], |f| &p * &q * (&one + &p + p.sqr() * f + &p * &q * f.sqr()) / (&one + &p + &p));
        assert_is(&above["proportion"], |f| &p * &q * (&one + &p * f) / (&one + &p));
    }
    for p in [0, 1] {
        let [only] = &pieces(format!("/v1/limit/formula?over=french&p={p}"))[..] else { panic!("{p}") };
        assert_eq!(only["proportion"], json!({"numerator": ["0"], "denominator": ["1"], "text": "0", "latex": "0"}));
    }
}

/// Places next to an end are likelier, since they bring about several fates.
pub fn custom() -> impl Strategy<Value = String> {
    let place = prop_oneof![select(&[1, -1]), select(&[2, -2, 4, -4]), (-8..=8).prop_filter("0", |it| *it != 0)];
    let cycle = (select(&[1, 1, 1, 2, 3, 3, 6]), prop::collection::vec(place, 6));
    let cycle = cycle.prop_map(|(period, all)| all[..period].iter().map(i32::to_string).collect::<Vec<_>>().join(","));
    [cycle.clone(), cycle.clone(), cycle.clone(), cycle]
        .prop_map(|[a, b, c, d]| format!("custom&places={a}+left:{b}+right:{c}+outer:{d}"))
}

pub fn wide_traps() -> impl Strategy<Value = String> {
    (1..12).prop_map(|width| format!("wide-traps&width={width}"))
}

/// A strategy, the variable, and the other chance as a parameter. `optimal` comes with those that it takes.
fn formula_of(
    strategies: impl Strategy<Value = String>,
    optimal_takes_french: bool,
) -> impl Strategy<Value = (String, &'static str, String)> {
    let chance = select(&["0", "1", "1/2", "1/3", "0.47", "0.9", "0.0001"]);
    (strategies, any::<bool>(), chance).prop_map(move |(strategy, is_over_p, chance)| match strategy.as_str() {
        "optimal" if is_over_p || !optimal_takes_french => (strategy, "p", "french=0".into()),
        _ if is_over_p => (strategy, "p", format!("french={chance}")),
        _ => (strategy, "french", format!("p={chance}")),
    })
}

pub fn named(name: &str) -> Just<String> {
    Just(name.into())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_formula_of_a_limit_gives_the_exact_limit_and_is_null_with_it(
        (strategy, over, fixed) in formula_of(prop_oneof![1 => named("optimal"), 1 => wide_traps(), 5 => custom()], true),
        step in 1..1009u32,
    ) {
        for piece in pieces(format!("/v1/limit/formula?strategy={strategy}&over={over}&{fixed}")) {
            let x = point_in(&piece, step);
            let limit = get(format!("/v1/limit?strategy={strategy}&{over}={x}&{fixed}&exact=true"));
            for field in ["proportion", "variance"] {
                let wanted = limit[field].is_number().then(|| exact(&limit, field));
                prop_assert_eq!(function_at(&piece[field], &x), wanted, "{} at {}", field, x);
            }
            let in_floats = get(format!("/v1/limit?strategy={strategy}&{over}={x}&{fixed}"));
            if limit["variance"].is_number() {
                assert_close(float(&in_floats, "variance"), float(&limit, "variance"), 1e-9, &x);
            }
        }
    }

    /// These pieces hold at their ends too.
    #[test]
    fn a_formula_gives_the_exact_expectation_and_the_exact_chance_of_a_count(
        (strategy, over, fixed) in formula_of(prop_oneof![named("optimal"), named("napkin-shunning"), wide_traps(), custom()], false),
        table in select(&TABLES), n in prop_oneof![1..8u32, 1..=100u32], seats in 1..24u32, share in 0.0..0.6f64, step in 1..1009u32,
    ) {
        let napkinless = (f64::from(seats) * share).round();
        for (size, route, field) in [
            (format!("n={n}"), "expectation", "expected"),
            (format!("n={seats}&napkinless={napkinless}"), "distribution/point", "probability"),
        ] {
            let query = format!("strategy={strategy}&table={table}&{size}&{fixed}");
            for piece in pieces(format!("/v1/formula?{query}&over={over}")) {
                for x in [0, step, 1009].map(|step| point_in(&piece, step)) {
                    let wanted = exact(&get(format!("/v1/{route}?{query}&{over}={x}&exact=true")), field);
                    prop_assert_eq!(polynomial_at(&piece, "coefficients", &x), wanted, "{} at {}", query, x);
                }
            }
        }
    }
}

/// This also covers the counts that cannot happen, and the shortest tables of every kind.
#[test]
fn under_optimal_the_formula_of_every_count_gives_its_probability() {
    for (table, n) in TABLES.into_iter().flat_map(|table| [1, 2, 3, 4, 7, 12, 26].map(|n| (table, n))) {
        for napkinless in 0..n / 3 + 3 {
            let query = format!("table={table}&n={n}&napkinless={napkinless}");
            let pieces = pieces(format!("/v1/formula?{query}"));
            for p in ["0", "2/7", "1/2", "5/6", "1"].map(ratio) {
                let wanted = exact(&get(format!("/v1/distribution/point?{query}&p={p}&exact=true")), "probability");
                for piece in pieces.iter().filter(|it| (number(&it["from"])..=number(&it["to"])).contains(&p)) {
                    assert_eq!(polynomial_at(piece, "coefficients", &p), wanted, "{query} {p}");
                }
            }
        }
    }
}

#[test]
fn a_rule_without_a_single_limit_or_variance_has_null_for_it() {
    let piece = |places: &str| pieces(format!("/v1/limit/formula?strategy=custom&places={places}")).remove(0);
    let by_remainder = piece("2,-2+left:2+right:2+outer:1");
    assert!(by_remainder["proportion"].is_null() && by_remainder["variance"].is_null(), "{by_remainder}");
    let by_luck = piece("1+left:1+right:2+outer:1");
    assert!(by_luck["proportion"].is_object() && by_luck["variance"].is_null(), "{by_luck}");
}

#[test]
fn a_variance_that_floats_leave_in_doubt_is_found_in_fractions() {
    let variance = |query: String| float(&get(format!("/v1/limit?{query}")), "variance");
    assert_close(variance(format!("{RULE_IN_DOUBT}&p=3/5&french=0.47")), 0.0581186502406144, 1e-15, "several fates");
    let cancelling = "strategy=custom&places=-1,7,1+left:-6,-1+right:-3+outer:-5,1";
    assert_close(variance(format!("{cancelling}&p=0.9999")), 4.997000899811696e-5, 1e-15, "long rounds");

    let widest = "strategy=wide-traps&width=100";
    assert_eq!(variance(widest.into()), variance(format!("{widest}&exact=true")));

    // Under `exact` this rule takes fewer digits.
    let (p, french) = (format!("0.{}", "9".repeat(40)), format!("0.{}1", "0".repeat(39)));
    assert_eq!(json(&raw_get(&format!("/v1/limit?{cancelling}&p={p}&french={french}&exact=true")))["status"], 422);
    assert!(variance(format!("{cancelling}&p={p}&french={french}")) > 0.0);

    let series = |steps| get(format!("/v1/limit/series?{RULE_IN_DOUBT}&french=0.47&steps={steps}"));
    assert!(list(&series(200), "points").iter().all(|point| point["variance"].is_number()));
    assert_eq!(series(200)["points"][120]["variance"], variance(format!("{RULE_IN_DOUBT}&p=3/5&french=0.47")));
    assert_eq!(series(2000)["points"][1200]["variance"], Value::Null);
}

#[test]
fn a_series_over_the_french_share_is_the_limit_at_each_share() {
    let others = ["wide-traps&width=3", "napkin-shunning", "random&density=1/2", "thrifty&density=0.7"];
    for strategy in ["optimal", "optimal&exact=true", "custom&places=2,-3&exact=true"].into_iter().chain(others) {
        let series = get(format!("/v1/limit/series?over=french&steps=8&p=1/3&strategy={strategy}"));
        assert!(series.get("french").is_none() && list(&series, "points").len() == 9);
        for (step, point) in list(&series, "points").iter().enumerate() {
            let mut single = get(format!("/v1/limit?french={step}/8&p=1/3&strategy={strategy}"));
            (single["p_decimal"], single["french_decimal"]) = (json!(1.0 / 3.0), json!(step as f64 / 8.0));
            assert!(crate::cases::matches(point, &single, 0.0) && point["french"].is_string(), "{point} {single}");
        }
    }
    let csv = raw_get("/v1/limit/series.csv?over=french&steps=1");
    assert!(csv.body().starts_with(b"p,p_decimal,proportion,low,high,variance,basis,french,french_decimal\r\n"));
}

#[track_caller]
pub fn assert_refused(path: &str, code: &str, field: &str, naming: &str) {
    let problem = json(&raw_get(&format!("/v1/{path}")));
    assert_eq!((&problem["code"], &problem["field"]), (&json!(code), &json!(field)), "{path}");
    assert!(problem["detail"].as_str().unwrap().contains(naming), "{problem}");
}

#[test]
fn what_has_no_formula_is_refused_and_so_is_a_value_for_the_variable() {
    let those_that_work = "`wide-traps`, `napkin-shunning` and `custom`";
    assert_refused("formula?n=5&french=0.1", "unsupported", "french", those_that_work);
    assert_refused("formula?n=5&over=french", "unsupported", "over", those_that_work);
    assert_refused("limit/formula?french=0.1", "unsupported", "french", "over=french");
    assert_refused("limit/series?over=french&strategy=clairvoyant", "unsupported", "over", "French");
    for route in ["formula?n=5&strategy=custom", "limit/formula?strategy=custom", "limit/series?steps=2"] {
        assert_refused(&format!("{route}&p=0.3"), "invalid", "p", "Leave `p` out");
        assert_refused(&format!("{route}&over=french&french=0"), "invalid", "french", "Leave `french` out");
    }
    for strategy in list(&get("/v1/strategies"), "strategies") {
        for (route, flag) in [
            ("formula?n=5&", "has_formula"),
            ("limit/formula?", "has_limit_formula"),
            ("generating-function/formula?", "has_generating_function"),
        ] {
            let answer = json(&raw_get(&format!("/v1/{route}strategy={}", strategy["name"].as_str().unwrap())));
            assert_eq!(answer["field"], if strategy[flag] == true { Value::Null } else { json!("strategy") });
        }
    }
}

#[test]
fn a_formula_past_a_published_limit_is_refused() {
    let published = get("/v1/strategies");
    let chance = |digits: usize| format!("0.{}", "3".repeat(digits));
    for limit in list(&published, "formula_limits") {
        let french = if limit["french"] == true { chance(count(limit, "digits")) } else { "0".into() };
        // A count above the seats cannot happen, so it is answered at once.
        let napkinless = if limit["napkinless"] == true { "999" } else { "" };
        let query = |n| format!("formula?strategy=custom&places=1&french={french}&napkinless={napkinless}&n={n}");
        let seats = count(limit, "seats");
        get(format!("/v1/{}", query(seats)));
        assert_refused(&query(seats + 1), "too-large", "n", &format!(" {seats} seats"));
    }
    let limit = |name: &str| count(&published["limits"], &format!("limit_formula_{name}"));
    let of_period = |period| format!("custom&places=-2{}", ",-3".repeat(period - 1));
    let of_width = |width| format!("wide-traps&width={width}");
    for [small, large] in
        [[0, 1].map(|more| of_period(limit("period") + more)), [0, 1].map(|more| of_width(limit("width") + more))]
    {
        get(format!("/v1/limit/formula?strategy={small}&french={}", chance(40)));
        get(format!("/v1/limit/formula?strategy={large}&french={}", chance(limit("digits"))));
        for (over, field) in [("p", "french"), ("french", "p")] {
            let path = format!("limit/formula?strategy={large}&over={over}&{field}={}", chance(limit("digits") + 1));
            assert_refused(&path, "too-large", field, &format!(" {} digits", limit("digits")));
        }
    }
}
