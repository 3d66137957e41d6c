//! The library gives the answers and the refusals of the service.

use maitre::{Chance, Dinner, Error, ErrorKind, State, Table};
use serde_json::{Value, json};

use crate::cases::matches;
use crate::client::{self, TABLES, get, raw_get};

/// `value` as the service writes it.
fn as_sent(name: &str, value: &maitre::Value) -> Value {
    let exact = value.fraction().map(|fraction| (format!("{name}_exact"), json!(fraction)));
    [(name.to_owned(), json!(value.float()))].into_iter().chain(exact).collect()
}

#[track_caller]
fn assert_holds(answer: &Value, parts: impl IntoIterator<Item = Value>) {
    parts.into_iter().for_each(|part| assert!(matches(&part, answer, 0.0), "{part} is not in {answer}"));
}

fn ties(are_exact: bool) -> Value {
    json!({"ties": if are_exact { "exact" } else { "approximate" }})
}

fn assert_same_answers(dinner: &Dinner, n: u64, query: &str) {
    let ask = |path: &str| get(format!("/v1/{path}?n={n}&{query}"));
    assert_holds(&ask("expectation"), [as_sent("expected", &dinner.expectation().unwrap())]);

    let best = dinner.best_seat().unwrap();
    let seats = json!({"seat": best.seat, "best_seats": best.best_seats});
    assert_holds(&ask("best-seat"), [seats, as_sent("expected", &best.expected), ties(best.ties_are_exact)]);

    let ours = dinner.distribution().unwrap();
    let sent = ask("distribution");
    assert_holds(&sent, [as_sent("mean", &ours.mean), as_sent("variance", &ours.variance), ties(ours.ties_are_exact)]);
    assert_eq!(client::list(&sent, "pmf").len(), ours.pmf.len());
    for (sent, mass) in client::list(&sent, "pmf").iter().zip(&ours.pmf) {
        let chances = [as_sent("probability", &mass.probability), as_sent("cumulative", &mass.cumulative)];
        assert_holds(sent, chances.into_iter().chain([json!({"napkinless": mass.napkinless})]));
    }

    let mut next = Some(n.to_string().parse::<State>().unwrap());
    while let Some(state) = next {
        let advice = dinner.advice(&state).unwrap();
        let sent = get(format!("/v1/advice?state={state}&{query}"));
        let states: Vec<_> = advice.outcomes.iter().map(|it| json!({"state": it.state.to_string()})).collect();
        let seats = json!({"seat": advice.seat, "best_seats": advice.best_seats, "outcomes": states});
        assert_holds(&sent, [seats, as_sent("expected", &advice.expected), ties(advice.ties_are_exact)]);
        for (sent, outcome) in client::list(&sent, "outcomes").iter().zip(&advice.outcomes) {
            assert_holds(sent, [as_sent("probability", &outcome.probability), as_sent("expected", &outcome.expected)]);
        }
        next = advice.outcomes.last().map(|outcome| outcome.state.clone());
    }
}

#[test]
fn the_four_answers_are_those_of_the_service() {
    let tables = [Table::Circle, Table::Left, Table::Right, Table::Inner, Table::Outer];
    for (table, name) in tables.into_iter().zip(TABLES) {
        for (n, diners, p, french, exact) in
            [(1, 1, "1", "0", true), (9, 9, "0.3", "0", false), (9, 9, "2/3", "0.4", true), (12, 5, "1/2", "0", true)]
        {
            let dinner = Dinner::new(table, n).unwrap().with_diners(diners).unwrap().with_exact(exact);
            let dinner = dinner.with_p(p.parse().unwrap()).with_french(french.parse().unwrap());
            assert_same_answers(
                &dinner,
                n,
                &format!("table={name}&diners={diners}&p={p}&french={french}&exact={exact}"),
            );
        }
    }
}

#[test]
fn the_refusals_are_those_of_the_service() {
    let circle = |n| Dinner::new(Table::Circle, n).unwrap();
    let advice = |n, diners, state: &str| circle(n).with_diners(diners).unwrap().advice(&state.parse().unwrap()).err();
    let refusals: [(Option<Error>, ErrorKind, &str); 9] = [
        (circle(8).with_diners(9).err(), ErrorKind::Invalid, "expectation?n=8&diners=9"),
        (circle(u64::MAX).expectation().err(), ErrorKind::TooLarge, "expectation?n=1e99"),
        (circle(u64::MAX).best_seat().err(), ErrorKind::TooLarge, "best-seat?n=1e99"),
        (
            circle(u64::MAX).with_diners(3).unwrap().expectation().err(),
            ErrorKind::TooLarge,
            "expectation?n=1e99&diners=3",
        ),
        (circle(5000).with_exact(true).distribution().err(), ErrorKind::TooLarge, "distribution?n=5000&exact=true"),
        (advice(4, 4, "RL--"), ErrorKind::Invalid, "advice?state=RL--"),
        (advice(4, 1, "RR--"), ErrorKind::Invalid, "advice?state=RR--&diners=1"),
        ("RQ".parse::<State>().err(), ErrorKind::Invalid, "advice?state=RQ"),
        ("R1000000".parse::<State>().err(), ErrorKind::TooLarge, "advice?state=R1000000"),
    ];
    for (error, kind, request) in refusals {
        let error = error.expect(request);
        let sent = client::json(&raw_get(&format!("/v1/{request}")));
        assert_eq!((error.kind(), error.field()), (kind, sent["field"].as_str()), "{request}");
    }
    for error in [Dinner::new(Table::Left, 0).err(), advice(4, 4, "R"), advice(4, 4, ""), "".parse::<Chance>().err()] {
        assert_eq!(error.unwrap().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn a_value_is_displayed_as_it_was_asked_for() {
    let [float, exact] =
        [false, true].map(|it| Dinner::new(Table::Circle, 8).unwrap().with_exact(it).expectation().unwrap());
    assert_eq!(format!("{float} {exact:>6} {exact:.2}"), "1.453125  93/64 1.45");
}

#[test]
fn a_count_is_found_wherever_the_list_starts() {
    for exact in [false, true] {
        let distribution = Dinner::new(Table::Circle, 100).unwrap().with_exact(exact).distribution().unwrap();
        assert_eq!(distribution.pmf[0].napkinless, if exact { 0 } else { 3 });
        for count in (0..=100).chain([u64::MAX]) {
            assert_eq!(distribution.mass(count), distribution.pmf.iter().find(|mass| mass.napkinless == count));
        }
    }
}

#[test]
fn a_table_is_read_and_written_as_by_the_service() {
    for name in TABLES.into_iter().chain(["C", "round", "Left_Leaning", "R", "INNER", "outer facing"]) {
        let sent = get(format!("/v1/expectation?n=1&table={}", name.replace(' ', "+")));
        assert_eq!(name.parse::<Table>().unwrap().to_string(), sent["table"]);
    }
    let error = "circel".parse::<Table>().unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Invalid, Some("table")));
    assert!(error.to_string().contains("Did you mean `circle`?"), "{error}");
}

#[test]
fn a_chance_is_made_from_a_ratio_or_from_the_decimal_of_a_float() {
    let max = u64::MAX;
    for (above, below, text) in [(0, 7, "0"), (2, 6, "1/3"), (max, max, "1"), (1, max, &format!("1/{max}"))] {
        assert_eq!(Chance::from_ratio(above, below).unwrap().to_string(), text);
    }
    for (float, text) in [(-0.0, "0"), (0.3, "3/10"), (0.125, "1/8"), (1.0, "1"), (2.5e-7, "1/4000000")] {
        assert_eq!(Chance::try_from(float).unwrap().to_string(), text);
    }
    for float in (1..=1000).map(|below| 1.0 / f64::from(below)).chain([1.0f64.next_down(), 1e-40]) {
        assert_eq!(Chance::try_from(float).unwrap().float(), float);
    }
    let ratios = [(0, 0), (1, 0), (3, 2)].map(|(above, below)| Chance::from_ratio(above, below));
    let floats = [f64::NAN, f64::INFINITY, f64::MAX, -0.1, -1e-300, 1.0f64.next_up()].map(Chance::try_from);
    for error in ratios.into_iter().chain(floats).map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.field()), (ErrorKind::Invalid, Some("chance")), "{error}");
    }
    assert_eq!(Chance::try_from(f64::MIN_POSITIVE).unwrap_err().kind(), ErrorKind::TooLarge);
}
