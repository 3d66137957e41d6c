//! The sizes that must work, and the refusals past the published limits.

use serde_json::json;

use crate::client::*;

#[track_caller]
fn assert_too_large(path: &str) -> String {
    let problem = json(&raw_get(path));
    assert_eq!((&problem["status"], &problem["code"]), (&json!(422), &json!("too-large")), "{path}");
    problem["detail"].as_str().unwrap().replace(',', "")
}

#[test]
fn one_past_each_published_limit_is_refused_with_that_limit() {
    for strategy in list(&get("/v1/strategies"), "strategies") {
        let name = strategy["name"].as_str().unwrap();
        for offer in list(strategy, "offers")
            .iter()
            .filter(|offer| offer["sparse"] == false && offer["expectation"]["float"] != 0)
        {
            let french = if offer["french"] == true { "1/2" } else { "0" };
            let routes = ["expectation", "distribution", "distribution/joint"].into_iter();
            for (route, kind) in routes.flat_map(|it| [(it, "float"), (it, "exact")]) {
                let sizes = &offer[route.trim_start_matches("distribution/")];
                if sizes.is_null() {
                    assert_eq!(strategy["has_joint_distribution"], false);
                    continue;
                }
                let exact = kind == "exact";
                let digits = if french == "0" { 1 } else { 2 };
                let by_digits = if exact { count(sizes, "exact_digits") / digits } else { usize::MAX };
                let limit = count(sizes, kind).min(by_digits);
                let detail = assert_too_large(&format!(
                    "/v1/{route}?strategy={name}&french={french}&exact={exact}&n={}",
                    limit + 1
                ));
                assert!(detail.contains(&format!(" {limit} ")), "{detail}");
            }
        }
    }
}

#[test]
fn combinations_and_absurd_sizes_are_refused() {
    let long = format!("0.{}", "7".repeat(40));
    for path in [
        &format!("/v1/distribution?n=1000&exact=true&p={long}"),
        &format!("/v1/expectation?n=9&p={long}7"),
        "/v1/expectation/series?to=100000&exact=true",
        "/v1/expectation/series?to=100001",
        "/v1/expectation/series?from=1e30&to=1e30",
        "/v1/expectation/series?to=1e30&step=1e30",
        "/v1/expectation/series?to=1e30&step=1e15",
        "/v1/best-seat?n=100000&all_seats=true&exact=true",
        "/v1/best-seat?n=1e30&diners=1e30",
        "/v1/expectation?n=1e30&diners=1e29&strategy=trap-and-reset",
        "/v1/expectation?n=1e30&diners=3",
        "/v1/expectation?n=100&diners=13",
        "/v1/simulation?n=1000&trials=100001",
        "/v1/simulation?n=1e30&diners=1e19",
        "/v1/simulation?n=1e30&diners=3",
        "/v1/limit/series?steps=1e30",
        "/v1/formula?n=1e30",
    ] {
        assert_too_large(path);
    }
}

#[test]
fn the_cost_of_a_search_is_read_from_the_posted_state() {
    let status = |state: String, to_come: usize| {
        let diners = state.matches(['L', 'R']).count() + to_come;
        raw_post("/v1/advice", json!({"state": state, "diners": diners}).to_string()).status()
    };
    assert_eq!(status("R".repeat(5000) + "12", 10), 200);
    assert_eq!(status("R1L".repeat(5000), 4000), 200);
    assert_eq!(status((20..60).map(|length| format!("R{length}")).collect(), 8), 422);
}

#[test]
fn a_million_seats_are_played_and_advised() {
    let play = post("/v1/play", json!({"roll": 1_000_000}));
    assert_close(count(&play, "napkinless") as f64, 187_500.0, 0.01, "a replay");
    let advice = post("/v1/advice", json!({"state": "R3".repeat(250_000), "distribution": true}));
    let one = get("/v1/distribution?table=right&n=3");
    assert_close(float(&advice["distribution"], "variance"), 250_000.0 * float(&one, "variance"), 1e-9, "many gaps");
    assert_eq!(list(&get("/v1/best-seat?n=100000&table=inner&all_seats=true"), "seats").len(), 100_000);
}

#[test]
fn long_gaps_in_a_state_add_up() {
    let advice = post("/v1/advice", json!({"state": "R300000L5000R77", "p": 0.3, "distribution": true}));
    let variance = |(table, n)| float(&get(format!("/v1/distribution?table={table}&n={n}&p=0.3")), "variance");
    let gaps: Vec<_> =
        list(&advice, "gaps").iter().map(|gap| (gap["table"].as_str().unwrap(), count(gap, "length"))).collect();
    assert_eq!(gaps, [("inner", 300_000), ("outer", 5000), ("right", 77)]);
    assert_close(float(&advice["distribution"], "variance"), gaps.into_iter().map(variance).sum(), 1e-9, "variance");
}

#[test]
fn the_variance_of_a_state_survives_an_extreme_p() {
    for (table, state) in
        TABLES.into_iter().flat_map(|table| ["3", "4", "5", "2R3", "3L4R2"].map(|state| (table, state)))
    {
        for p in ["1e-17", "1e-40", "0.99999999999999999999"] {
            let [float_variance, exact_variance] = [false, true].map(|exact| {
                let body = json!({"state": state, "table": table, "p": p, "distribution": true, "exact": exact});
                float(&post("/v1/advice", body)["distribution"], "variance")
            });
            assert_close(float_variance, exact_variance, 1e-12, format!("{table} {state} {p}"));
        }
    }
}

fn jobs(lane: &str) -> u64 {
    let metrics = String::from_utf8(raw_get("/metrics").into_body().into()).unwrap();
    let name = format!("maitre_jobs_total{{lane=\"{lane}\"}} ");
    metrics.lines().find_map(|line| line.strip_prefix(&name)).unwrap().parse().unwrap()
}

fn heavy_jobs() -> u64 {
    jobs("heavy")
}

#[test]
fn an_exact_series_of_limits_is_checked_on_a_light_worker() {
    let series = format!("/v1/limit/series?steps=1000&exact=true&french=0.{}", "7".repeat(40));
    assert_too_large(&series);
    assert_eq!((jobs("light"), heavy_jobs()), (1, 0));
    assert_eq!(post("/v1/batch", json!({"requests": [series]}))["answers"][0]["status"], 422);
    assert_eq!((jobs("light"), heavy_jobs()), (2, 0));
}

#[test]
fn digits_and_options_count_in_the_choice_of_a_lane() {
    let long = format!("p=1e-40&french=0.{}", "7".repeat(40));
    let is_heavy = |path: String| {
        let before = heavy_jobs();
        get(format!("/v1/{path}"));
        heavy_jobs() > before
    };
    for question in [
        "expectation?n=50",
        "best-seat?n=50&table=inner",
        "best-seat/series?from=50&to=50&table=inner",
        "advice?state=L50",
    ] {
        assert!(!is_heavy(format!("{question}&p=0.3&french=0.5&exact=true")), "{question}");
        assert!(
            !is_heavy(format!("{question}&{long}")) && is_heavy(format!("{question}&{long}&exact=true")),
            "{question}"
        );
    }
    assert!(!is_heavy("distribution?n=3000".into()) && is_heavy("distribution?n=3000&french=0.5".into()));
    assert!(is_heavy("advice?state=L15&diners=10".into()));
    let simulation = "simulation?n=28809&diners=120&trials=500&strategy=";
    assert!(!is_heavy(format!("{simulation}random")) && is_heavy(format!("{simulation}thrifty")));
    assert!(!is_heavy("advice?state=L999&diners=7".into()));
    assert!(is_heavy("advice?state=L999&diners=7&all_seats=true".into()));
    for impossible in ["formula?n=200&napkinless=1e18", "distribution/point?n=2000&french=0.5&napkinless=2001"] {
        assert!(!is_heavy(impossible.into()), "{impossible}");
    }
}

#[test]
fn a_count_has_the_formula_0_just_when_it_cannot_happen() {
    for (table, n) in TABLES.into_iter().flat_map(|table| (1..=9).map(move |n| (table, n))) {
        let pmf = exact_pmf(&get(format!("/v1/distribution?table={table}&n={n}&exact=true")));
        for count in 0..=n + 1 {
            let formula = get(format!("/v1/formula?table={table}&n={n}&napkinless={count}"));
            assert_eq!(formula["pieces"][0]["text"] != "0", pmf.contains_key(&count), "{formula}");
        }
    }
}

#[test]
fn a_table_too_large_to_describe_is_refused_before_any_job() {
    assert_too_large("/v1/advice?state=RR999998&layout=true");
    let problem = json(&raw_post("/v1/play", "roll=1e6&explain=true"));
    assert_eq!((&problem["field"], heavy_jobs()), (&json!("explain"), 0));
}
