//! The library's errors name the field at fault, and speak to a Rust caller.

use maitre::{Chance, Dinner, Error, ErrorKind, Places, State, Strategy, Table};
use serde_json::{Value, json};

use super::assert_same;

fn circle(n: u64, diners: u64) -> Dinner {
    Dinner::new(Table::Circle, n).unwrap().with_diners(diners).unwrap()
}

fn state(text: &str) -> State {
    text.parse().unwrap()
}

/// The fields that the service sends for the same fault. Only the words differ, and ours must not be those of HTTP.
pub fn as_problem(error: &Error) -> Value {
    let text = error.to_string();
    assert!(["/v1/", "=", "Send ", "`exact`"].iter().all(|word| !text.contains(word)), "{text}");
    let code = match error.kind() {
        ErrorKind::Invalid => "invalid",
        ErrorKind::TooLarge => "too-large",
        ErrorKind::Unsupported => "unsupported",
        _ => panic!("{text}"),
    };
    json!({"code": code, "field": error.field()})
}

#[test]
fn the_refusals_are_those_of_the_service() {
    let max = u64::MAX;
    let under = |strategy| circle(9, 9).with_strategy(strategy);
    let long_rule = Strategy::Custom("inner:-8,-7,-6,8,7,6 left:8 right:-8 outer:8".parse().unwrap());
    let long_p = "0.1234567890123456789012345678901234567891";
    let refusals: [(Option<Error>, &str); 23] = [
        (Dinner::new(Table::Left, 0).err(), "expectation?n=0"),
        (circle(8, 8).with_diners(9).err(), "expectation?n=8&diners=9"),
        (circle(max, max).expectation().err(), "expectation?n=1e99"),
        (circle(max, max).best_seat().err(), "best-seat?n=1e99"),
        (circle(max, max).simulation(1, 0).err(), "simulation?n=1e99&trials=1"),
        (circle(max, 3).expectation().err(), "expectation?n=1e99&diners=3"),
        (circle(max, 50).bounds().err(), "expectation?n=1e99&diners=50&bounds=true"),
        (circle(25, 14).distribution().err(), "distribution?n=25&diners=14"),
        (circle(9, 9).simulation(0, 0).err(), "simulation?n=9&trials=0"),
        (circle(9, 9).simulation(max, 0).err(), "simulation?n=9&trials=1e99"),
        (circle(4, 4).advice(&state("RL--")).err(), "advice?state=RL--"),
        (circle(4, 1).advice(&state("RR--")).err(), "advice?state=RR--&diners=1"),
        (
            circle(600_000, 600_000).with_p("0.4554".parse().unwrap()).with_exact(true).advice(&state("600000")).err(),
            "advice?state=600000&p=0.4554&exact=true",
        ),
        (circle(33, 33).goal(&state("33"), 1).err(), "goal?state=33&napkinless=1"),
        (circle(1000, 1).with_exact(true).limit().err(), "limit?density=0.001&exact=true"),
        (under(Strategy::WideTraps { width: 0 }).limit().err(), "limit?strategy=wide-traps&width=0"),
        (under(Strategy::WideTraps { width: 101 }).limit().err(), "limit?strategy=wide-traps&width=101"),
        (
            under(Strategy::NonAdaptive).with_p("1e-12".parse().unwrap()).with_exact(true).limit().err(),
            "limit?strategy=non-adaptive&p=1e-12&exact=true",
        ),
        (
            under(long_rule).with_p(long_p.parse().unwrap()).with_exact(true).limit().err(),
            &format!("limit?strategy=custom&places=inner:-8,-7,-6,8,7,6+left:8+right:-8+outer:8&p={long_p}&exact=true"),
        ),
        ("RQ".parse::<State>().err(), "advice?state=RQ"),
        ("R1000000".parse::<State>().err(), "advice?state=R1000000"),
        ("inner:0".parse::<Places>().err(), "limit?strategy=custom&places=inner:0"),
        ("inner:9".parse::<Places>().err(), "limit?strategy=custom&places=inner:9"),
    ];
    for (error, request) in refusals {
        assert_same(request, Err(error.expect(request)), Value::clone);
    }
}

#[test]
fn a_question_is_never_answered_for_another_dinner() {
    let (random, start) = (circle(4, 4).with_strategy(Strategy::Random), state("R---"));
    let unsupported = |field| json!({"code": "unsupported", "field": field});
    for error in [
        random.best_seat().err(),
        random.advice(&start).err(),
        random.seat_value(&start, 2).err(),
        random.bounds().err(),
        random.advice_with_bounds(&start).err(),
        random.goal(&start, 1).err(),
    ] {
        assert_eq!(as_problem(&error.unwrap()), unsupported("strategy"));
    }
    assert_eq!(as_problem(&circle(4, 3).goal(&start, 1).unwrap_err()), unsupported("diners"));
    let longer = circle(5, 5);
    for error in [longer.advice(&start).err(), longer.advice(&state("")).err(), longer.goal(&start, 1).err()] {
        assert_eq!(as_problem(&error.unwrap()), json!({"code": "invalid", "field": "state"}));
    }
    assert_eq!(as_problem(&"".parse::<Chance>().unwrap_err()), json!({"code": "invalid", "field": "chance"}));
}

#[test]
fn the_advice_of_an_error_is_in_the_names_of_the_library() {
    let row = Dinner::new(Table::Left, 9).unwrap().with_french("1/2".parse().unwrap());
    for (error, advice) in [
        (circle(60, 30).expectation().err(), "`Dinner::bounds` encloses the expectation"),
        (circle(60, 30).best_seat().err(), "`Dinner::advice_with_bounds` gives a seat"),
        (circle(2000, 500).expectation().err(), "`Dinner::limit_at` has the share for any `density`"),
        (circle(5000, 5000).with_exact(true).distribution().err(), "with `with_exact(true)`"),
        (circle(9, 9).with_strategy(Strategy::Random).with_exact(true).limit().err(), "Leave `with_exact` out."),
        (circle(9, 9).with_strategy(Strategy::Thrifty).expectation().err(), "`Dinner::simulation` has its mean"),
        (circle(9, 9).with_strategy(Strategy::TrapAndReset).limit().err(), "`Dinner::limit_at` for the density 0."),
        (circle(9, 4).with_strategy(Strategy::TrapAndReset).expectation().err(), "Ask with an `n` of 32 or more."),
        (
            row.with_strategy(Strategy::NonAdaptive).expectation().err(),
            "`Strategy::NonAdaptive` is not offered for this dinner. Ask with `Table::Circle` and no French diners. Or \
             just use `Strategy::Optimal`.",
        ),
    ] {
        let text = error.expect(advice).to_string();
        assert!(text.contains(advice), "{text}");
    }
}
