//! What an answer prints is safe to send back.

use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::client::*;

fn point(query: String) -> Value {
    get(format!("/v1/distribution/point?{query}"))
}

/// Of a float as JSON has it.
fn significant_digits(float: &Value) -> usize {
    let text = float.to_string();
    text.split('e').next().unwrap().replace('.', "").trim_matches('0').len()
}

#[test]
fn a_printed_cumulative_gives_its_count_again() {
    let mut tried = 0;
    for dinner in
        ["n=3&p=0.3", "n=28&p=0.262", "n=150&p=0.77", "n=260&p=0.01", "n=3000&p=0.4554", "n=40&strategy=random"]
    {
        let answer = get(format!("/v1/distribution?{dinner}&min_probability=1e-30"));
        let pmf = list(&answer, "pmf");
        let is_shared = |entry: &Value| pmf.iter().filter(|it| it["cumulative"] == entry["cumulative"]).count() > 1;
        for entry in pmf.iter().filter(|it| significant_digits(&it["cumulative"]) >= 15 && !is_shared(it)) {
            let got = point(format!("{dinner}&level={}", entry["cumulative"]));
            assert_eq!(got["napkinless"], entry["napkinless"], "{dinner} {entry}");
            assert_eq!(point(format!("{dinner}&level={}", got["level"].as_str().unwrap())), got);
            tried += 1;
        }
    }
    assert!(tried > 200, "{tried}");
}

/// The decimals of 17 digits on the two sides of `value`, which lies between 0.1 and 1.
fn beside(value: &RBig) -> [String; 2] {
    let below = u64::try_from((value * RBig::from(10u64.pow(17))).floor()).unwrap();
    [below, below + 1].map(|digits| format!("0.{digits}"))
}

#[test]
fn a_printed_level_may_lie_above_by_a_billionth_of_the_smaller_tail() {
    for count in [3, 5] {
        let dinner = "n=28&p=0.262";
        let cumulative = exact(&point(format!("{dinner}&napkinless={count}&exact=true")), "cumulative");
        let tail = cumulative.clone().min(RBig::ONE - &cumulative);
        let [reached, just_above] = beside(&cumulative);
        let [within, beyond] = beside(&(&cumulative + tail / RBig::from(10u64.pow(9))));
        for (level, wanted, ties) in [
            (reached, count, "exact"),
            (just_above.clone(), count, "approximate"),
            (within, count, "approximate"),
            (beyond, count + 1, "exact"),
            (format!("{just_above}&exact=true"), count + 1, "exact"),
            (format!("{just_above}1"), count + 1, "exact"),
        ] {
            let got = point(format!("{dinner}&level={level}"));
            assert_eq!((&got["napkinless"], &got["ties"]), (&json!(wanted), &json!(ties)), "{level}");
        }
    }
    for (level, wanted) in [("0.58000000000001", 1), ("0.580000000000001", 0), ("58.0000000000001%25", 0)] {
        assert_eq!(point(format!("n=3&p=0.3&level={level}"))["napkinless"], wanted, "{level}");
    }
}

#[test]
fn fifteen_nines_are_still_judged_by_their_tail() {
    let count = |level| count(&point(format!("n=1e9&level={level}")), "napkinless");
    assert_eq!(count("0.999999999999999"), count("0.99999999999999900000000000001"));
}

#[test]
fn the_text_of_a_seed_replays_its_dinner() {
    let played = post("/v1/play", json!({"roll": 60, "seed": u64::MAX - 1}));
    assert_eq!(post("/v1/play", json!({"roll": 60, "seed": played["seed_text"]})), played);
    assert_eq!(get("/v1/simulation?n=5&trials=1&seed=1e19")["seed_text"], "10000000000000000000");
}

#[test]
fn seed_text_stands_for_seed_and_must_agree_with_it() {
    const ODD: u64 = (1 << 53) + 1;
    for path in ["/v1/play?roll=9", "/v1/simulation?n=9&trials=9"] {
        let first = raw_get(&format!("{path}&seed={ODD}"));
        for seed in [format!("seed_text={ODD}"), format!("seed={ODD}&seed_text={ODD}")] {
            let again = raw_get(&format!("{path}&{seed}"));
            assert_eq!((again.body(), again.headers()["cache-status"].as_bytes()), (first.body(), &b"maitre; hit"[..]));
        }
        for seeds in [format!("seed={}&seed_text={ODD}", ODD - 1), "seed=0&seed_text=1".into(), "seed_text=x".into()] {
            let problem = json(&raw_get(&format!("{path}&{seeds}")));
            assert_eq!(json!([problem["status"], problem["field"]]), json!([400, "seed_text"]), "{problem}");
        }
    }
}

/// As the guide says.
#[test]
fn a_seed_fixes_the_queue_of_diners() {
    let queue = |query: &str| {
        let played = json(&raw_post("/v1/play", format!("seed=5&{query}")));
        played["preferences"].as_str().unwrap().to_owned()
    };
    let usual = queue("roll=40");
    for other in ["roll=40&strategy=random", "roll=40&table=inner", "roll=70&n=99&strategy=thrifty"] {
        assert!(queue(other).starts_with(&usual), "{other}");
    }
    let mut leftward = usual.chars().zip(queue("roll=40&p=0.7").into_bytes());
    assert!(leftward.all(|(before, after)| before == 'R' || after == b'L'));
    assert!(queue("roll=40&french=0.1") == queue("roll=40&french=0.9") && queue("roll=40&french=0.1") != usual);
    let first = post("/v1/play", json!({"roll": 400, "seed": 5, "strategy": "random"}));
    assert_eq!(
        float(&get("/v1/simulation?n=400&seed=5&strategy=random&trials=1"), "mean"),
        float(&first, "napkinless")
    );
}

#[test]
fn a_series_lists_the_best_seats_of_each_table() {
    for table in TABLES {
        for habits in ["p=0", "p=0.5", "p=0.7", "p=1/2&french=2/3", "p=3/10&french=30/91", "french=1"] {
            let query = format!("table={table}&{habits}&to=14&all_best=true");
            let csv = raw_get(&format!("/v1/best-seat/series.csv?{query}")).into_body();
            let mut rows = str::from_utf8(&csv).unwrap().lines();
            assert_eq!(rows.next(), Some("n,seat,expected,best_seats"));
            for point in list(&get(format!("/v1/best-seat/series?{query}")), "points") {
                let alone = get(format!("/v1/best-seat?table={table}&{habits}&n={}", point["n"]));
                assert_eq!(point["best_seats"], alone["best_seats"], "{query}");
                let seats: Vec<String> = list(point, "best_seats").iter().map(Value::to_string).collect();
                assert_eq!(rows.next().unwrap().rsplit(',').next(), Some(seats.join(" ").as_str()));
            }
        }
    }
}

#[test]
fn the_listed_best_seats_have_their_published_limit() {
    let most = count(&get("/v1/strategies")["limits"], "listed_best_seats");
    let status = |query: String| raw_get(&format!("/v1/best-seat/series.csv?all_best=true&{query}")).status();
    let to = (1..).take_while(|n| n * (n + 1) / 2 <= most).count();
    assert_eq!(status(format!("to={to}")), 200);
    for habits in ["", "table=left&p=1", "table=inner&french=2/3"] {
        assert_eq!(status(format!("to={}&{habits}", to + 1)), 422, "{habits}");
    }
    assert_eq!(status("to=100000&table=inner".into()), 200);
}
