//! Each question with and without `exact`, on seeded random dinners at the places where floats fail.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::client::*;

/// Next to 0, 1/2 and 1, and a few plain ones.
const CHANCES: [&str; 12] = [
    "0",
    "1/100000000000000000",
    "1/100000",
    "1/100",
    "3/10",
    "49999999999999999/100000000000000000",
    "1/2",
    "50000000000000001/100000000000000000",
    "9/10",
    "99/100",
    "99999999999999999/100000000000000000",
    "1",
];

/// `french` at the paper's threshold r/((1 − r)(1 + r)), on both sides of it, and at the ends of its range.
fn french_chances(p: &str) -> [String; 6] {
    let rarer = ratio(p).min(RBig::ONE - ratio(p));
    let threshold = &rarer / (RBig::ONE - rarer.sqr());
    let near = |step: u8| format!("{}e-18", (&threshold * RBig::from(10u64.pow(18))).floor() + step);
    [threshold.to_string(), near(0), near(1), "1/2".into(), "0.999999999999999999".into(), "1".into()]
}

/// The same seats, words and rows; and numbers within the published accuracy.
#[track_caller]
fn assert_agree(float: &Value, exact: &Value, at: &str) {
    match (float, exact) {
        (Value::Object(float), _) => {
            for (name, value) in float.iter().filter(|(name, _)| !["exact", "min_probability"].contains(&name.as_str()))
            {
                match (name.as_str(), &exact[name]) {
                    ("shortfall", wanted) => {
                        let error = (value.as_f64().unwrap() - wanted.as_f64().unwrap()).abs();
                        assert!(error <= 1e-9 * float["expected"].as_f64().unwrap(), "{at}: shortfall");
                    }
                    ("skewness" | "excess_kurtosis", wanted) if wanted.is_number() => {
                        assert!(crate::cases::matches(&json!({"$near": wanted}), value, 1e-9), "{at}: {name} {value}");
                    }
                    // In advice, floats list only the likely counts.
                    ("pmf", Value::Array(rows)) if !float.contains_key("min_probability") => {
                        let likely = rows.iter().filter(|row| row["probability"].as_f64() >= Some(1e-15 - 1e-24));
                        assert_agree(value, &likely.cloned().collect(), at);
                    }
                    (_, wanted) => assert_agree(value, wanted, &format!("{at} {name}")),
                }
            }
        }
        (Value::Array(float), Value::Array(exact)) => {
            assert_eq!(float.len(), exact.len(), "{at}");
            float.iter().zip(exact).for_each(|(float, exact)| assert_agree(float, exact, at));
        }
        (Value::Number(number), _) if number.is_f64() => {
            assert_close(number.as_f64().unwrap(), exact.as_f64().unwrap(), 1e-9, at);
        }
        _ => assert_eq!(float, exact, "{at}"),
    }
}

/// Asks both ways, halving `n` until an exact answer is within its limit.
fn check(n: usize, ask: impl Fn(usize, bool) -> Value) {
    let exact = ask(n, true);
    if exact["code"] == "too-large" && n > 1 {
        return check(n / 2, ask);
    }
    assert!(exact["status"].is_null(), "{exact}");
    assert_agree(&ask(n, false), &exact, &format!("{:.250}", exact.to_string()));
}

fn check_get(route: &str, size: &str, n: usize, query: &str) {
    check(n, |n, exact| json(&raw_get(&format!("/v1/{route}?{size}={n}&{query}&exact={exact}"))));
}

fn advice(body: Value) -> Value {
    json(&raw_post("/v1/advice", body.to_string()))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn with_french_diners(table in select(&TABLES[1..]), p in select(&CHANCES), french in 0..6usize, n in 4..260usize) {
        let french = &french_chances(p)[french];
        let query = format!("table={table}&p={p}&french={french}");
        check_get("best-seat", "n", n, &format!("{query}&all_seats={}", n < 60));
        check_get("distribution", "n", n / 4, &format!("{query}&min_probability=3e-290"));
        check(n / 3, |n, exact| {
            advice(json!({"state": format!("R{n}L3R2"), "p": p, "french": french, "distribution": true, "exact": exact}))
        });
    }

    /// The sizes lie on both sides of the short rows (5), the closed form (8) and the straight line of `random` (40).
    #[test]
    fn under_every_strategy(p in select(&CHANCES), n in select(&[1, 2, 4, 5, 7, 8, 21, 40, 41, 120][..]), pick in 0..100usize) {
        let strategies = get("/v1/strategies");
        let has_distribution = |it: &&Value| it["offers"][0]["sparse"] == false && it["offers"][0]["distribution"].is_object();
        for strategy in list(&strategies, "strategies").iter().filter(has_distribution) {
            let tables = list(&strategy["offers"][0], "tables");
            let table = tables[pick % tables.len()].as_str().unwrap();
            let query = format!("strategy={}&table={table}&p={p}", strategy["name"].as_str().unwrap());
            check_get("expectation/series", "to", n, &format!("{query}&from={}", n.min(3)));
            let least = ["3e-290", "3e-15", "0.003"][pick % 3];
            let n = if strategy["name"] == "random" { n.min(21) } else { n };
            check_get("distribution", "n", n, &format!("{query}&min_probability={least}"));
        }
        check_get("best-seat", "n", n, &format!("table={}&p={p}&all_seats=true", TABLES[pick % 5]));
    }

    #[test]
    fn at_a_sparse_table(table in select(&TABLES), p in select(&CHANCES), french in 0..9usize, n in 8..30usize, diners in 2..7usize) {
        let french = french_chances(p).get(french).cloned().unwrap_or("0".into());
        let query = format!("table={table}&p={p}&french={french}&diners={diners}");
        check_get("expectation", "n", n, &query);
        check_get("distribution", "n", n, &format!("{query}&min_probability=3e-290"));
        check_get("best-seat", "n", n, &format!("{query}&all_seats=true"));
        check(n, |n, exact| {
            advice(json!({"state": format!("R{n}L4"), "p": p, "french": french, "diners": diners + 2, "exact": exact}))
        });
    }
}

#[test]
fn where_fixed_point_runs_out_at_the_threshold() {
    for n in 194..200 {
        check_get("best-seat", "n", n, "table=inner&p=1/100&french=100/9999");
    }
    check_get("distribution", "n", 198, "p=1/100&french=100/9999&min_probability=3e-290");
}

#[test]
fn ties_are_approximate_only_where_exact_arithmetic_is_out_of_reach() {
    let best = |query: &str| {
        let answer = get(format!("/v1/best-seat?{query}"));
        (answer["ties"].clone(), answer["best_seats"].clone())
    };
    assert_eq!(best("table=inner&n=2402&p=3/10&french=30/91"), (json!("exact"), json!([2400])));
    let long = format!("0.1{}1", "0".repeat(38));
    assert_eq!(best(&format!("table=left&n=1500&p={long}&french=1/2")), (json!("exact"), json!([1])));
    assert_eq!(best(&format!("table=inner&n=3000&p={long}&french=0.01")), (json!("exact"), json!([2998])));
    assert_eq!(best("table=inner&n=10001&french=1/5"), (json!("exact"), json!([3, 9999])));
    assert_eq!(best("table=inner&n=2000&french=2/3"), (json!("exact"), json!((2..2000).collect::<Vec<_>>())));
    // Long fractions have a smaller search.
    assert_eq!(best("table=outer&n=1000&diners=11&p=0.4554").0, "approximate");
    assert_eq!(best("table=outer&n=1000&diners=10&p=0.4554").0, "exact");
}

#[test]
fn cumulative_does_not_depend_on_what_is_listed_and_ends_at_one() {
    for query in ["n=4000&p=0.3", "n=1000000&table=left&p=0.7", "n=30000000&p=0.01", "n=5000&strategy=trap-setting"] {
        let all = get(format!("/v1/distribution?{query}&min_probability=0"));
        let rows = list(&all, "pmf");
        assert_eq!(float(&rows[rows.len() - 1], "cumulative"), 1.0, "{query}");
        assert!(rows.is_sorted_by_key(|row| float(row, "cumulative")), "{query}");
        for least in ["1e-280", "1e-34", "1e-15", "1e-4"] {
            let first = &get(format!("/v1/distribution?{query}&min_probability={least}"))["pmf"][0];
            let below = rows.iter().take_while(|row| count(row, "napkinless") <= count(first, "napkinless"));
            assert_close(float(first, "cumulative"), below.map(|row| float(row, "probability")).sum(), 1e-10, query);
        }
    }
    let from_state = advice(json!({"state": "R999999", "distribution": true}));
    let from_table = get("/v1/distribution?table=right&n=999999");
    assert_agree(&from_state["distribution"]["pmf"], &from_table["pmf"], "advice");
}
