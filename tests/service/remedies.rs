//! What an answer says in words is true: a refusal's advice works, and an explanation fits its outcomes.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::*;
use crate::literal::Room;

type Fields = BTreeMap<String, String>;

fn fields(query: &str) -> Fields {
    form_urlencoded::parse(query.as_bytes()).into_owned().collect()
}

fn ask(route: &str, fields: &Fields) -> Value {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
    json(&match route {
        "advice" | "play" => raw_post(&format!("/v1/{route}"), json!(fields).to_string()),
        _ => raw_get(&format!("/v1/{route}?{query}")),
    })
}

/// The request with as little in `field` as its other fields allow.
fn with_least(field: &str, sent: &Fields) -> Fields {
    assert!(sent.contains_key(field), "`{field}` is not in {sent:?}");
    let diners = sent.get("diners").or(sent.get("roll")).map_or(0, |diners| diners.parse::<u64>().unwrap());
    let least = match field {
        "n" if sent.get("strategy").is_some_and(|it| it == "trap-and-reset") => "1000000".into(),
        "n" => (diners + 1).to_string(),
        "to" => sent.get("from").cloned().unwrap_or("1".into()),
        "state" => "R-".into(),
        "preferences" => "R".into(),
        _ => "2".into(),
    };
    sent.clone().into_iter().chain([(field.into(), least)]).collect()
}

/// Each request that the advice of `problem` suggests.
fn suggestions(problem: &Value, sent: &Fields) -> Vec<Fields> {
    let field = problem["field"].as_str().unwrap();
    let follow = |advice: &str| {
        let mut next = sent.clone();
        if advice.contains(&format!("less in `{field}`")) || advice.contains("Round it") {
            next = if advice.contains("Round") { next } else { with_least(field, sent) };
            next.entry(field.into()).and_modify(|value| value.truncate(7));
        }
        if advice.contains(&format!("Leave `{field}` out")) || advice.contains("Leave it out") {
            next.remove(field);
        }
        if advice.contains("as many diners as seats") {
            next.remove(if sent.contains_key("diners") { "diners" } else { "n" });
        }
        if advice.contains("fewer diners than seats (") {
            next.insert("diners".into(), "2".into());
        }
        let settings = advice.split(' ').filter_map(|word| word.trim_end_matches(['.', ',']).split_once('='));
        next.extend(settings.filter(|(name, _)| *name != "exact").map(|(name, value)| (name.into(), value.into())));
        next
    };
    let alternatives = problem["detail"].as_str().unwrap().split(", or ").map(follow);
    alternatives.filter(|next| next != sent).collect()
}

/// Each piece of advice must mend its fault. A further refusal may only be for another fault.
fn assert_mended(route: &str, sent: &Fields, mended: &[&Value]) {
    let problem = ask(route, sent);
    if problem["status"].is_null() {
        return assert!(!mended.is_empty(), "{route} {sent:?} is accepted");
    }
    assert!(!mended.contains(&&problem["field"]), "{route} {sent:?}: {problem}");
    let suggestions = suggestions(&problem, sent);
    assert!(!suggestions.is_empty(), "{route} {sent:?} has no advice to follow: {problem}");
    for next in suggestions {
        assert_mended(route, &next, &[mended, &[&problem["field"]]].concat());
    }
}

#[test]
fn following_the_advice_of_a_refusal_gives_an_accepted_request() {
    let long_preferences = format!("play?strategy=trap-and-reset&n=1000000&preferences={}", "R".repeat(866));
    for request in [
        "simulation?strategy=trap-and-reset&n=1e9&diners=866&trials=1",
        "simulation?strategy=trap-and-reset&n=1000&diners=866&trials=1",
        "simulation?strategy=trap-and-reset&n=100&diners=30&trials=1",
        "simulation?strategy=random&n=2000000&diners=1500000&trials=1",
        "simulation?strategy=random&n=2000000&diners=5&trials=1",
        "simulation?n=1e9&diners=2000000&trials=1",
        "simulation?n=100&diners=40&trials=1",
        "simulation?n=2000000&trials=1",
        "simulation?n=1000&trials=1e9",
        "play?strategy=trap-and-reset&n=1000000&roll=866",
        "play?strategy=trap-and-reset&n=2000000&roll=9",
        &long_preferences,
        "play?n=100&roll=40",
        "play?roll=2000000",
        "play?n=100&roll=40&strategy=clairvoyant",
        "play?n=100001&roll=2&layout=true",
        "play?n=100001&roll=2&explain=true",
        "play?preferences=RLR&french_diners=1&strategy=clairvoyant",
        "expectation?n=1e16",
        "expectation?n=1e16&diners=3",
        "expectation?n=100&diners=13",
        "expectation?n=100&diners=50&strategy=napkin-shunning",
        "expectation?n=9&diners=5&strategy=trap-setting&table=left&french=0.5",
        "expectation?n=100&strategy=trap-and-reset",
        "expectation?n=9&width=3",
        "expectation?n=601&french=0.5&exact=true",
        "expectation?n=9&p=0.77777777777777777777777777777777777777777",
        "expectation/series?from=40000&to=50000&french=0.5",
        "expectation/series?from=5&to=200000",
        "expectation/series?to=9&step=1e16",
        "best-seat?n=2000000",
        "best-seat?n=100000&diners=2000&exact=true",
        "best-seat?n=100001&all_seats=true",
        "best-seat?n=2000&all_seats=true&exact=true",
        "advice?state=R40000&french=0.5",
        "advice?state=R99&diners=40",
        "advice?state=R24&diners=14&distribution=true",
        "distribution?n=9&diners=4&strategy=random",
        "distribution?n=25&diners=14",
        "distribution/point?n=1e6&level=1e-400",
        "best-seat/series?to=200000",
        "formula?n=300&napkinless=4",
        "distribution?n=401&strategy=random",
        "distribution?n=9&strategy=non-adaptive&table=inner",
        "formula?n=1201",
        "limit?strategy=clairvoyant&density=0&french=0.5",
        "limit?strategy=trap-and-reset",
        "limit/series?steps=1e6",
        "limit/series?steps=1e4&density=0.9",
        "limit/series?steps=2&p=0.3",
        "limit/series?steps=2&over=density&density=0.5",
        "limit/series?steps=2&over=density&strategy=trap-setting",
        "expectation?n=9&strategy=thrifty",
    ] {
        let (route, query) = request.split_once('?').unwrap();
        assert_mended(route, &fields(query), &[]);
    }
}

#[test]
fn trap_and_reset_seats_as_many_diners_as_its_refusal_says() {
    let simulate =
        |diners| ask("simulation", &fields(&format!("strategy=trap-and-reset&n=1e9&trials=1&diners={diners}")));
    assert_eq!(simulate(866)["field"], "diners");
    assert!(simulate(866)["detail"].as_str().unwrap().starts_with("The limit is 865 diners"));
    assert_eq!(simulate(865)["diners"], 865);
}

fn assert_explained(advice: &Value) {
    let says = |words| advice["explanation"].as_str().unwrap().contains(words);
    if advice["finished"] == true {
        return assert!(says("Everyone is seated") && list(advice, "outcomes").is_empty());
    }
    let seat = count(advice, "seat");
    let n = count(advice, "n");
    let place = |gap: &Value| (seat + n - count(gap, "start")) % n + 1;
    let gap = list(advice, "gaps").iter().find(|gap| place(gap) <= count(gap, "length")).unwrap();
    let before = place(gap) - 1;
    let after = count(gap, "length") - place(gap);
    let left_leftover = before == 0 && (gap["table"] == "left" || gap["table"] == "outer");
    let right_leftover = after == 0 && (gap["table"] == "right" || gap["table"] == "outer");
    let wastes_a_napkin = list(advice, "outcomes").iter().any(|outcome| {
        let took = |marks: [&str; 2]| marks.contains(&outcome["mark"].as_str().unwrap());
        (left_leftover && !took(["L", "R'"])) || (right_leftover && !took(["R", "L'"]))
    });
    let is_true = match advice["rule"].as_str().unwrap() {
        "first-diner" => gap["table"] == "circle" && list(advice, "best_seats").len() == n,
        "shun-napkin" => {
            (left_leftover || right_leftover)
                && says(if wastes_a_napkin { "nobody can ever use" } else { "sure to take" })
        }
        "set-trap" => list(advice, "gaps").iter().all(|gap| gap["table"] == "inner") && (before == 2 || after == 2),
        "fill-gap" => gap["table"] == "inner" && count(gap, "length") < 3,
        rule => rule == "search" && list(advice, "best_seats").contains(&json!(seat)),
    };
    assert!(is_true, "{advice}");
}

#[test]
fn every_explanation_fits_the_outcomes_beside_it() {
    for table in TABLES {
        for (p, french) in ["0", "0.3", "1"].into_iter().flat_map(|p| [(p, "0"), (p, "0.9")]) {
            for n in 1..=6 {
                // Every state of up to one diner, and all that the advice makes of it.
                let empty = Room::empty(table, n);
                let firsts = (0..n).flat_map(|seat| [true, false].map(|left| empty.with_diner(seat, left, false)));
                let mut states: Vec<Value> = firsts.chain([empty.clone()]).map(|room| json!(room.marks)).collect();
                while let Some(state) = states.pop() {
                    let advice = post("/v1/advice", json!({"state": state, "table": table, "p": p, "french": french}));
                    assert_explained(&advice);
                    states.extend(list(&advice, "outcomes").iter().map(|outcome| outcome["state"].clone()));
                }
            }
        }
    }
}
