//! Generating functions and exact limits.

use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::client::*;

type Polynomial = Vec<RBig>;

fn times(factors: &[&[RBig]]) -> Polynomial {
    let mut product = vec![RBig::ONE];
    for factor in factors {
        let mut next = vec![RBig::ZERO; product.len() + factor.len()];
        for (i, j) in (0..product.len()).flat_map(|i| (0..factor.len()).map(move |j| (i, j))) {
            next[i + j] += &product[i] * &factor[j];
        }
        product = next;
    }
    while product.pop_if(|last| last.is_zero()).is_some() {}
    product
}

fn function(answer: &Value) -> [Polynomial; 2] {
    ["numerator", "denominator"].map(|part| list(answer, part).iter().map(|it| ratio(it.as_str().unwrap())).collect())
}

/// The coefficients of z¹ to z^`last`.
pub fn expansion(answer: &Value, last: usize) -> Vec<RBig> {
    let [numerator, denominator] = function(answer);
    assert!(denominator[0].is_one() && numerator[0].is_zero(), "{answer}");
    let mut series: Vec<RBig> = Vec::new();
    for power in 0..=last {
        let own = numerator.get(power).cloned().unwrap_or_default();
        series.push(denominator[1..].iter().zip(series.iter().rev()).fold(own, |rest, (a, b)| rest - a * b));
    }
    series.split_off(1)
}

/// By Euclid's algorithm.
pub fn is_in_lowest_terms(answer: &Value) -> bool {
    let [mut a, mut b] = function(answer).map(|it| times(&[&it]));
    while let Some(leading) = b.last() {
        while a.len() >= b.len() {
            let factor = a.last().unwrap() / leading;
            a.iter_mut().rev().zip(b.iter().rev()).for_each(|(rest, term)| *rest -= &factor * term);
            a = times(&[&a]);
        }
        (a, b) = (b, a);
    }
    a.len() == 1
}

fn assert_is(query: &str, numerator: &[RBig], denominator: &[RBig]) {
    let answer = get(format!("/v1/generating-function?{query}"));
    let [above, below] = function(&answer);
    assert_eq!(times(&[&above, denominator]), times(&[numerator, &below]), "{answer}");
}

#[test]
fn the_papers_corollary_and_its_function_of_x_and_z() {
    let [o, i] = [0, 1].map(|number| move || RBig::from(number));
    for p in ["1/2", "3/10", "1/7", "0/1", "2277/5000"].map(ratio) {
        let (p, q) = (&p, &(i() - &p));
        let (less_p, less_q) = ([i(), -p], [i(), -q]);
        let above = [o(), i(), o(), o(), -p.sqr()];
        let below = times(&[&[i(), -i()], &[i(), -i()], &less_p, &[i(), p.clone(), p.clone()]]);
        for (table, factor) in [
            ("circle", times(&[&[o(), o(), p * q], &[i() + i(), -i()]])),
            ("outer", vec![o(), o(), p * q]),
            ("left", times(&[&[o(), q.clone()], &less_q])),
            ("right", times(&[&[o(), p.clone()], &less_p])),
            ("inner", times(&[&less_p, &less_q])),
        ] {
            assert_is(&format!("table={table}&p={p}"), &times(&[&factor, &above]), &below);
        }
        for x in ["0", "1", "2", "1/3", "-1", "22/7"].map(ratio) {
            let less = &x - i();
            let above = [o(), i(), o(), p * q * (&x + &less), -p.sqr(), o(), -(p.cubic() * q * &less)];
            let quartic = [i(), -q, o(), -(p * (p + q * &x)), -(p.sqr() * q * &less)];
            assert_is(&format!("p={p}&x={x}"), &above, &times(&[&less_p, &quartic]));
        }
    }
}

#[test]
fn the_longest_rules_expand_to_their_series() {
    for rule in [
        "strategy=custom&places=8,-7,6,-8,7,-8+left:8,7,-8+right:-8,7+outer:-8,8,7,8,-7,8&p=2/7&french=1/3",
        "strategy=wide-traps&width=100&p=2/3",
        "p=3/10&french=0.329670329670329670329670329670",
    ] {
        let series = get(format!("/v1/expectation/series?{rule}&table=outer&from=258&to=258&exact=true"));
        let expanded = expansion(&get(format!("/v1/generating-function?{rule}&table=outer")), 258);
        assert_eq!(expanded[257], exact(&series["points"][0], "expected"), "{rule}");
    }
}

#[test]
fn a_function_is_written_for_programs_and_for_latex() {
    let written = |query| {
        let answer = get(format!("/v1/generating-function?{query}"));
        json!([answer["numerator"], answer["denominator"], answer["text"], answer["latex"]])
    };
    assert_eq!(written("p=0"), json!([["0"], ["1"], "0", "0"]));
    assert_eq!(
        written("p=0&table=inner&x=-1/2"),
        json!([["0", "-1/2"], ["1", "-1"], "(-1/2*z)/(1 - z)", r"\frac{-\frac{1}{2}z}{1 - z}"])
    );
}

#[test]
fn spellings_of_a_rule_share_a_cache_entry() {
    let ask =
        |places: Value| raw_post("/v1/play", json!({"strategy": "custom", "places": places, "roll": 9}).to_string());
    assert_eq!(json(&ask(json!("-2,-3")))["places"], "inner:-2,-3 left:1 right:-1 outer:1");
    for places in [
        json!("inner:-2,-3,-2,-3"),
        json!([-2, -3]),
        json!("left:1, inner:-2,-3"),
        json!(" Left: +1,1; INNER : [−2, -3] "),
        json!("outer:1 -2,-03"),
    ] {
        assert_eq!(ask(places.clone()).headers()["cache-status"], "maitre; hit", "{places}");
    }
}

#[test]
fn a_rule_that_cannot_be_read_is_shown_a_good_one() {
    let unreadable =
        ["0", "-2+-3", "-2,,-3", "2,", "1.5", "--2", "circle:1", "left:", "left:1+left:2", "left1", ":", ";"];
    for (places, status) in
        unreadable.map(|it| (it, 400)).into_iter().chain(["9", "1,2,3,4+left:1,2,3"].map(|it| (it, 422)))
    {
        let problem = json(&raw_get(&format!("/v1/limit?strategy=custom&places={places}")));
        assert_eq!((&problem["status"], &problem["field"]), (&json!(status), &json!("places")), "{places}");
        let good = problem["detail"].as_str().unwrap().split("such as \"").nth(1).unwrap().split('"').next().unwrap();
        get(format!("/v1/limit?strategy=custom&places={}", good.replace(' ', "+")));
    }
}

#[test]
fn a_replay_puts_each_diner_where_the_rule_says_in_the_first_gap() {
    let cycles: [(&str, &[i64]); 4] =
        [("inner", &[8, -2, -3]), ("left", &[2, -1]), ("right", &[-8]), ("outer", &[3, -1])];
    for (table, seed) in TABLES.into_iter().flat_map(|table| (0..4).map(move |seed| (table, seed))) {
        let dinner = json!({"strategy": "custom", "places": "8,-2,-3 left:2,-1 right:-8 outer:3,-1", "table": table,
            "p": 0.7, "french": 0.3, "roll": 30, "seed": seed});
        let mut marks = vec!["-"; 30];
        let played = post("/v1/play", dinner);
        for step in list(&played, "steps") {
            let gap = &post("/v1/advice", json!({"state": marks, "table": table, "french": 0.3}))["gaps"][0];
            let length = count(gap, "length") as i64;
            let cycle = cycles.iter().find(|(kind, _)| gap["table"] == *kind).map_or(&[1][..], |(_, cycle)| cycle);
            let place = cycle[length as usize % cycle.len()];
            let place = if place > 0 { place } else { length + 1 + place }.clamp(1, length);
            assert_eq!(count(step, "seat"), count(gap, "start") + place as usize - 1, "{played}");
            marks[count(step, "seat") - 1] = step["mark"].as_str().unwrap();
        }
    }
}

/// Every step takes an even number of seats, so the parity of a row never changes.
#[test]
fn a_limit_that_depends_on_the_seats_modulo_the_period_has_a_range() {
    let rule = "strategy=custom&places=4+left:-4+right:2,-4+outer:2&p=1/3";
    let limit = get(format!("/v1/limit?{rule}&exact=true"));
    assert!(["proportion", "proportion_exact", "variance"].iter().all(|it| limit[it].is_null()), "{limit}");
    let at = |n: u64| float(&get(format!("/v1/expectation?{rule}&n={n}")), "expected");
    let [even, odd] = [400, 401].map(|n| (at(n + 100) - at(n)) / 100.0);
    assert_close(float(&limit, "low"), even.min(odd), 1e-10, &limit);
    assert_close(float(&limit, "high"), even.max(odd), 1e-10, &limit);
    assert!(exact(&limit, "low") < exact(&limit, "high"));
}

/// The first diner settles whether the row is `left` or `right` for good.
#[test]
fn a_limit_that_depends_on_the_first_diner_is_the_mean_and_has_no_variance() {
    let rule = "strategy=custom&places=left:-1+right:1&p=1/3";
    assert_eq!(get(format!("/v1/limit?{rule}&exact=true"))["proportion_exact"], "0");
    let rule = "strategy=custom&places=inner:1+left:-1+right:2+outer:1&p=1/3";
    let limit = get(format!("/v1/limit?{rule}"));
    let at = |n: u64| float(&get(format!("/v1/expectation?{rule}&n={n}")), "expected");
    assert_close(float(&limit, "proportion"), (at(500) - at(400)) / 100.0, 1e-10, &limit);
    assert!(limit["variance"].is_null(), "{limit}");
}

#[test]
fn exact_limits_at_any_density_are_the_floats_and_their_plans_add_up() {
    for (p, french) in [
        ("1/2", "0"),
        ("3/10", "30/91"),
        ("0.85", "0.07"),
        ("0.29", "0.89"),
        ("1/2", "1"),
        ("1/2", "2/3"),
        ("1", "1/2"),
    ] {
        for density in ["0", "1/4", "0.43", "13/20", "3/4", "0.87", "1"] {
            let query = format!("/v1/limit?p={p}&french={french}&density={density}");
            let (floats, limit) = (get(&query), get(format!("{query}&exact=true")));
            let proportion = exact(&limit, "proportion");
            assert_eq!([exact(&limit, "low"), exact(&limit, "high")], [proportion.clone(), proportion.clone()]);
            assert_close(float(&limit, "proportion"), float(&floats, "proportion"), 1e-11, &query);
            let Some(certificate) = limit.get("certificate") else {
                assert_eq!(density, "0");
                continue;
            };
            let [price, gain, density] =
                [&certificate["price"], &certificate["gain"], &limit["density"]].map(|it| ratio(it.as_str().unwrap()));
            assert_eq!(proportion, &price + gain / &density, "{query}");
            let parts = limit["plan"].as_array().into_iter().flatten();
            let used = parts.fold(RBig::ZERO, |used, part| used + exact(part, "share") * exact(part, "density"));
            assert!(used == density || (used < density && price.is_zero()), "{limit}");
        }
    }
}

#[test]
fn a_series_of_exact_limits_has_the_same_columns_in_every_row() {
    let csv = raw_get("/v1/limit/series.csv?over=density&steps=4&exact=true").into_body();
    let rows: Vec<Vec<&str>> = str::from_utf8(&csv).unwrap().lines().map(|row| row.split(',').collect()).collect();
    let column = |name| {
        let index = rows[0].iter().position(|it| *it == name).unwrap();
        rows[1..].iter().map(move |row| row[index])
    };
    assert!(column("variance_exact").eq(["", "", "", "", "21/512"]));
    assert!(column("proportion_exact").step_by(3).eq(["1/4", "2/9"]));
}
