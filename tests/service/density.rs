//! The limit at any density, and `thrifty`, who plays for it.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::client::*;

const HABITS: [(f64, f64); 6] = [(0.5, 0.0), (0.3, 0.0), (0.92, 0.0), (0.5, 1.0), (0.25, 0.5), (0.6, 0.1)];

fn limit(query: impl std::fmt::Display) -> Value {
    get(format!("/v1/limit?{query}"))
}

#[test]
fn the_bounds_meet_and_the_plan_seats_the_diners_at_any_p_f_and_density() {
    let mut dice = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut chance = || match dice.random_range(0..8) {
        0 => format!("{}e-{}", dice.random_range(1..10), dice.random_range(1..=40)),
        1 => format!("0.{}", "9".repeat(dice.random_range(1..=40))),
        2 => ["0", "1", "1/2", "2/3"][dice.random_range(0..4)].into(),
        3 => format!("0.00{}", dice.random_range(1..1000)),
        _ => format!("0.{:04}", dice.random_range(1..10_000)),
    };
    for _ in 0..1500 {
        let answer = limit(format!("strategy=thrifty&p={}&french={}&density={}", chance(), chance(), chance()));
        let [low, high] = ["low", "high"].map(|bound| float(&answer, bound));
        assert!(low == float(&answer, "proportion") && low <= high && high <= low * (1.0 + 2e-12), "{answer}");
        let density = ratio(answer["density"].as_str().unwrap()).to_f64().value();
        if density == 0.0 {
            assert!(answer.get("plan").is_none(), "{answer}");
            continue;
        }
        let plan = list(&answer, "plan");
        let covered: f64 = plan.iter().map(|sweep| float(sweep, "share")).sum();
        let seated: f64 = plan.iter().map(|sweep| float(sweep, "share") * float(sweep, "density")).sum();
        assert!(matches!(plan.len(), 1 | 2) && covered < 1.0 + 1e-12 && seated < density * (1.0 + 1e-12), "{answer}");
        assert!(plan[0]["share"] == 1.0 || seated > density * (1.0 - 1e-12), "{answer}");
    }
}

#[test]
fn the_corners_at_a_half_are_single_sweeps() {
    let corners =
        [("15/16", 2, 0), ("3/4", 2, 2), ("13/20", 1, 2), ("29/56", 1, 4), ("61/144", 1, 6), ("125/352", 1, 8)];
    for (density, bare, napkin) in corners {
        let answer = limit(format!("density={density}"));
        let wanted = json!([{"leave_at_bare_end": bare, "leave_at_napkin": napkin, "share": 1.0,
            "density": ratio(density).to_f64().value()}]);
        assert!(crate::cases::matches(&wanted, &answer["plan"], 1e-15), "{answer}");
        assert_eq!(answer["basis"], "computed");
    }
    assert_eq!(limit("density=1")["plan"], limit("density=15/16")["plan"]);
    assert_eq!([&limit("density=1")["basis"], &limit("density=0")["basis"]], ["proved", "computed"]);
}

#[test]
fn the_curve_is_concave_meets_the_paper_at_both_ends_and_is_the_same_mirrored() {
    for (r, f) in [0.5, 0.3, 0.0625].into_iter().flat_map(|r| [0.0, 0.2, 0.7, 1.0].map(|f| (r, f))) {
        let curve = |p: f64| -> Vec<f64> {
            let series = get(format!("/v1/limit/series?over=density&steps=40&p={p}&french={f}"));
            list(&series, "points").iter().map(|point| float(point, "proportion")).collect()
        };
        let s = 1.0 - r;
        let proportions = curve(r);
        let per_seat: Vec<f64> = (0..).zip(&proportions).map(|(step, it)| it * f64::from(step) / 40.0).collect();
        assert!(per_seat.windows(3).all(|it| it[0] + it[2] <= 2.0 * it[1] * (1.0 + 1e-12)), "{r} {f}");
        assert!(per_seat.windows(2).all(|it| it[0] <= it[1] * (1.0 + 1e-12)), "{r} {f}");
        proportions.iter().zip(curve(s)).for_each(|(ours, mirrored)| assert_close(mirrored, *ours, 2e-12, r));

        // The paper's section 6.1: traps of two seats, or of one.
        let wide = (1.0 + r + r * r * f + r * s * f * f) / (1.0 + 2.0 * r);
        let narrow = (1.0 + r * f) / (1.0 + r);
        assert_close(proportions[40], r * s * wide.max(narrow), 1e-12, "full");
        assert_close(float(&limit(format!("p={r}&french={f}&density=1e-40")), "proportion"), proportions[0], 2e-12, r);
        assert!(if f <= r { (proportions[0] - r * s).abs() < 1e-15 } else { proportions[0] > r * s }, "{r} {f}");
    }
}

#[test]
fn thrifty_reaches_the_limit_on_a_hundred_thousand_seats() {
    for (p, french) in HABITS {
        for diners in [2000, 20_000, 45_000, 70_000, 75_000, 90_000, 99_999, 100_000] {
            let habits = format!("strategy=thrifty&p={p}&french={french}");
            let wanted = float(&limit(format!("{habits}&density={diners}/100000")), "proportion") * f64::from(diners);
            let played = get(format!("/v1/simulation?{habits}&n=100000&diners={diners}&trials={}", 1_000_000 / diners));
            let allowed = 0.005 * wanted + 4.0 * float(&played, "standard_error");
            assert!((float(&played, "mean") - wanted).abs() <= allowed, "{habits} {diners}: {wanted} {played:.400}");
        }
    }
    assert_eq!(list(&post("/v1/play", json!({"strategy": "thrifty", "n": 1e6, "roll": 1000})), "steps").len(), 1000);
}

#[test]
fn thrifty_is_near_the_optimum_at_small_tables_and_never_above_it() {
    for (p, french) in HABITS {
        let few = (1..=6).flat_map(|diners| [20, 27].map(|n| (n, diners)));
        for (n, diners) in few.chain([7, 8, 10, 14, 18].map(|diners| (20, diners))).chain([(27, 27)]) {
            let dinner = format!("p={p}&french={french}&n={n}&diners={diners}");
            let best = float(&get(format!("/v1/expectation?{dinner}")), "expected");
            let played = get(format!("/v1/simulation?{dinner}&strategy=thrifty&trials=8000"));
            let mean = float(&played, "mean");
            assert!(0.8 * best <= mean && mean <= best + 4.5 * float(&played, "standard_error"), "{best} {played}");
        }
    }
}

#[test]
fn a_series_over_density_has_the_columns_of_one_over_p_and_then_the_density() {
    let csv = raw_get("/v1/limit/series.csv?over=density&steps=2&p=0.3&strategy=random").into_body();
    let rows: Vec<_> = std::str::from_utf8(&csv).unwrap().lines().collect();
    assert_eq!(rows[0], "p,p_decimal,proportion,low,high,variance,basis,density,density_decimal");
    assert_eq!(rows[1], "3/10,0.3,0.0,0.0,0.0,,proved,0,0.0");
    let point = &get("/v1/limit/series?density=0.6&steps=4&french=0.5")["points"][1];
    assert_eq!(point["high"], limit("density=0.6&p=1/4&french=0.5")["high"]);
}

#[test]
fn what_a_series_varies_cannot_be_sent_and_thrifty_points_to_the_simulation() {
    for (path, code, field, words) in [
        ("limit/series?p=0.3", "invalid", "p", "only where `over` is density"),
        ("limit/series?over=density&density=0.3", "invalid", "density", "only where `over` is p"),
        ("limit/series?over=density&strategy=clairvoyant", "unsupported", "over", "over=p"),
        ("limit/series?over=density&steps=1001", "too-large", "steps", "1,000"),
        ("limit/series?density=0.5&steps=1001", "too-large", "steps", "1,000"),
        ("expectation?strategy=thrifty&n=9&diners=4", "unsupported", "strategy", "/v1/simulation"),
        ("expectation/series?strategy=thrifty&to=9", "unsupported", "strategy", "/v1/simulation"),
        ("distribution?strategy=thrifty&n=9", "unsupported", "strategy", "/v1/simulation"),
        ("simulation?strategy=thrifty&n=1000001&trials=1", "too-large", "n", "1,000,000"),
    ] {
        let problem = json(&raw_get(&format!("/v1/{path}")));
        assert_eq!([&problem["code"], &problem["field"]], [code, field], "{problem}");
        assert!(problem["detail"].as_str().unwrap().contains(words), "{problem}");
    }
}
