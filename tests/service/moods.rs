//! Frustrated diners: against published figures, against fractions where floats are strained, and in the limit.

use serde_json::{Value, json};

use crate::cases::matches;
use crate::client::*;

const PER_SEAT: [&str; 5] = ["proportion", "variance", "frustrated", "frustrated_variance", "covariance"];

const USUAL: [&str; 7] = [
    "p=1/2",
    "p=2/7&french=1/3",
    "p=5/6",
    "p=3/10&french=30/91",
    "p=1/2&french=2/3",
    "p=0.4&french=1",
    "p=1&french=1/2",
];
const EXTREME: [&str; 5] = [
    "p=1e-20",
    "p=1e-9&french=0.3",
    "p=0.99999999999999999999&french=0.9",
    "p=0.3&french=0.99999999999999999999",
    "p=1e-9&french=1e-9",
];

/// What [`PER_SEAT`] names, for a whole table.
fn totals(query: &str) -> [f64; 5] {
    let joint = get(format!("/v1/distribution/joint?{query}&min_probability=1"));
    let (napkinless, frustrated) = (&joint["napkinless"], &joint["frustrated"]);
    let [a, b, c, d] = [(napkinless, "mean"), (napkinless, "variance"), (frustrated, "mean"), (frustrated, "variance")];
    [a, b, c, d, (&joint, "covariance")].map(|(part, name)| float(part, name))
}

/// Claesson and Petersen, *Conway's napkin problem*, section 5.
#[test]
fn random_seating_has_the_published_limits() {
    let (e, root) = (1f64.exp(), 0.5f64.exp());
    let published = [
        (2.0 - root).powi(2),
        (3.0 - e) * (2.0 - root).powi(2),
        6.0 * root - e - 7.0,
        6.0 * e * root - e * e - e - 38.0 * root + 46.0,
        -(2.0 - root) * (e * root - 3.0 * e - 5.0 * root + 12.0),
    ];
    let limit = get("/v1/limit?strategy=random");
    for ((name, wanted), total) in PER_SEAT.into_iter().zip(published).zip(totals("strategy=random&n=30")) {
        assert_close(float(&limit, name), wanted, 1e-12, name);
        assert_close(total / 30.0, wanted, 1e-12, name);
    }
    let happy = &get("/v1/distribution/joint?strategy=random&n=30")["happy"];
    assert_close(float(happy, "mean") / 30.0, 4.0 - 2.0 * root, 1e-12, "happy");
}

#[test]
fn a_limit_is_what_each_further_seat_adds() {
    for habits in USUAL {
        for (strategy, n) in [("optimal", 90), ("wide-traps&width=1", 90), ("wide-traps&width=3", 180), ("random", 24)]
        {
            let query = format!("strategy={strategy}&{habits}");
            let limit = get(format!("/v1/limit?{query}"));
            // Three seats are one period at the threshold.
            let [fewer, more] = [n, n + 3].map(|n| totals(&format!("{query}&n={n}")));
            for (index, name) in PER_SEAT.into_iter().enumerate() {
                assert_close(float(&limit, name), (more[index] - fewer[index]) / 3.0, 1e-9, format!("{query} {name}"));
            }
        }
    }
}

#[test]
fn the_limit_of_random_seating_is_that_of_a_larger_circle_at_extreme_habits() {
    for habits in EXTREME {
        let limit = get(format!("/v1/limit?strategy=random&{habits}"));
        for (name, total) in PER_SEAT.into_iter().zip(totals(&format!("strategy=random&{habits}&n=31"))) {
            assert_close(float(&limit, name), total / 31.0, 1e-11, format!("{habits} {name}"));
        }
    }
}

#[test]
fn floats_agree_with_fractions() {
    for habits in USUAL.into_iter().chain(EXTREME) {
        for strategy in ["optimal", "wide-traps&width=1", "wide-traps&width=40"] {
            let query = format!("/v1/limit?strategy={strategy}&{habits}");
            let (floats, fractions) = (get(&query), get(format!("{query}&exact=true")));
            for name in PER_SEAT {
                assert_close(
                    float(&floats, name),
                    exact(&fractions, name).to_f64().value(),
                    1e-11,
                    format!("{query} {name}"),
                );
            }
        }
        for (strategy, table) in [("optimal", "circle"), ("napkin-shunning", "inner"), ("random", "left")] {
            let query = format!("/v1/distribution/joint?strategy={strategy}&table={table}&{habits}&n=11");
            let floats = get(format!("{query}&min_probability=0"));
            let mut fractions = get(format!("{query}&min_probability=1e-300&exact=true"));
            without_fractions(&mut fractions);
            assert!(matches(&fractions, &floats, 1e-11), "{floats}\n{fractions}");
        }
    }
}

fn without_fractions(answer: &mut Value) {
    match answer {
        Value::Object(members) => {
            members.retain(|name, _| !name.ends_with("exact") && name != "min_probability");
            members.values_mut().for_each(without_fractions);
        }
        Value::Array(items) => items.iter_mut().for_each(without_fractions),
        _ => {}
    }
}

#[test]
fn other_limits_have_no_frustrated_diners() {
    for query in
        ["strategy=custom", "strategy=thrifty", "strategy=trap-setting", "density=0.9", "strategy=random&density=0.5"]
    {
        let limit = get(format!("/v1/limit?{query}"));
        assert!(PER_SEAT[2..].iter().all(|name| limit.get(name) == Some(&Value::Null)), "{limit}");
    }
    assert_eq!(get("/v1/limit?strategy=custom&exact=true").get("covariance_exact"), Some(&Value::Null));
    assert_eq!(get("/v1/limit?strategy=random&density=0.5")["variance"], Value::Null);
}

#[test]
fn the_list_is_also_csv_and_keeps_its_header_when_empty() {
    let csv =
        |query: &str| String::from_utf8(raw_get(&format!("/v1/distribution/joint.csv?{query}")).into_body().into());
    assert_eq!(csv("n=2&strategy=random").unwrap(), "napkinless,frustrated,probability\r\n0,0,0.5\r\n0,1,0.5\r\n");
    assert_eq!(
        csv("n=9&exact=true&min_probability=1").unwrap(),
        "napkinless,frustrated,probability,probability_exact\r\n"
    );
}

#[test]
fn the_two_distributions_are_cached_side_by_side() {
    let status = |route| raw_get(&format!("/v1/{route}?n=8")).headers()["cache-status"].clone();
    let statuses = ["distribution", "distribution/joint", "distribution", "distribution/joint"].map(status);
    assert_eq!(statuses, ["maitre; fwd=miss", "maitre; fwd=miss", "maitre; hit", "maitre; hit"]);
    assert_eq!(
        get("/v1/distribution/joint?n=1")["pmf"],
        json!([{"napkinless": 0, "frustrated": 0, "probability": 1.0}])
    );
}
