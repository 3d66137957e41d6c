//! A refusal's advice works.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::*;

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

/// Sets `field` to as little as the other fields allow.
fn lessen(field: &str, next: &mut Fields, stays_sparse: bool) {
    let number = |name: &str| next.get(name).map(|text| text.parse::<f64>().unwrap() as u64);
    let least = match field {
        "n" if stays_sparse && next.get("strategy").is_some_and(|it| it == "trap-and-reset") => "1000000".into(),
        "n" if stays_sparse => (number("diners").or(number("roll")).unwrap() + 1).to_string(),
        "to" => next.get("from").cloned().unwrap_or("2".into()),
        "state" => "R-".into(),
        "preferences" => "RR".into(),
        _ => "2".into(),
    };
    // The number of trials has a default that can be too large.
    assert!(next.insert(field.into(), least).is_some() || field == "trials", "`{field}` is not in {next:?}");
}

/// The names between backquotes that follow each `start` in `advice`, as in "`from` and `to`".
fn named_after<'a>(start: &str, advice: &'a str) -> Vec<&'a str> {
    let names = |(at, found): (usize, &str)| {
        let list = advice[at + found.len()..].split_inclusive("` and `");
        list.scan(true, |goes_on, part| {
            let (name, rest) = part.split_once('`').filter(|_| *goes_on)?;
            *goes_on = rest == " and `";
            Some(name)
        })
    };
    advice.match_indices(&format!("{start} `")).flat_map(names).collect()
}

/// The request that results from doing all that `advice` says.
fn followed(advice: &str, problem: &Value, sent: &Fields) -> Fields {
    let mut next = sent.clone();
    let field = problem["field"].as_str().unwrap();
    let counted_by = if sent.contains_key("roll") { "roll" } else { "diners" };
    let fills = advice.contains("with as many diners as seats") || advice.contains("and as many diners as seats");
    if advice.contains("with fewer diners than seats") || advice.contains("and fewer diners than seats") {
        next.insert(counted_by.into(), "1".into());
    }
    let mut lessened = named_after("less in", advice);
    lessened.sort_by_key(|field| ["n", "to"].contains(field));
    let stays_sparse = !fills && next.contains_key(counted_by) && next.get(counted_by) != sent.get("n");
    lessened.into_iter().for_each(|field| lessen(field, &mut next, stays_sparse));
    if fills {
        next.insert(counted_by.into(), next["n"].clone());
    }
    if advice.contains("Round it") {
        next.entry(field.into()).and_modify(|value| value.truncate(6));
    }
    for chance in named_after("Send the", advice) {
        next.insert(chance.into(), "1/2".into());
    }
    let left_out = [named_after("eave", advice), named_after("without", advice)].concat();
    next.retain(|name, _| !(left_out.contains(&name.as_str()) || (name == field && advice.contains("Leave it out"))));
    let settings = advice.split(' ').filter_map(|word| word.trim_end_matches(['.', ',']).split_once('='));
    next.extend(settings.filter(|(name, _)| *name != "exact").map(|(name, value)| (name.into(), value.into())));
    next
}

/// The ways in which a `detail` can be followed. "Or just" begins a way of its own. "Or else leave `grade` out" stands
/// for what was said before it about the grade, and the rest of the advice holds either way.
fn ways_in(detail: &str) -> Vec<String> {
    const NO_GRADE: &str = " Or else leave `grade` out.";
    let mut ways: Vec<String> = detail.replace(NO_GRADE, "").split(" Or just ").map(String::from).collect();
    // Of two levels that are suggested, the later would overwrite the earlier.
    if ways[0].contains(", or level=1.") {
        ways.push(ways[0].replace(", or level=1.", "."));
    }
    if detail.contains(NO_GRADE) {
        let others = ways[0].split("This dinner is too large to grade.").next().unwrap();
        ways.push(others.replace("Send the `", "") + NO_GRADE);
    }
    ways
}

/// If the request is refused, each way that the refusal suggests must lead to an answer. Gives how many there were.
fn follow_the_advice(route: &str, sent: &Fields) -> usize {
    let problem = ask(route, sent);
    let Some(detail) = problem["detail"].as_str() else { return 0 };
    let ways = ways_in(detail).into_iter().map(|way| followed(&way, &problem, sent));
    let ways: Vec<Fields> = ways.filter(|next| next != sent).collect();
    for next in &ways {
        let again = ask(route, next);
        assert!(again["status"].is_null(), "{route} {sent:?}: {detail}\n{next:?}: {again}");
    }
    assert!(!ways.is_empty() || detail.contains("/v1/"), "{route} {sent:?} has no advice to follow: {detail}");
    ways.len()
}

/// Each dinner has a fault for some strategy, and many have several.
#[test]
fn no_advice_on_any_strategy_leads_to_a_second_refusal() {
    let strategies = get("/v1/strategies");
    let mut ways = 0;
    for strategy in list(&strategies, "strategies") {
        let width = if strategy["has_width"] == true { "&width=3" } else { "" };
        for habits in ["", "&french=0.5", "&table=inner", "&table=left&french=0.5&p=0"] {
            let mut follow = |route: &str, size: &str| {
                let query = format!("strategy={}{width}{habits}&{size}", strategy["name"].as_str().unwrap());
                let mut sent = fields(&query);
                sent.retain(|name, _| name != "table" || !route.starts_with("limit"));
                sent.retain(|name, _| name != "p" || route != "limit/series" || size.contains("over"));
                sent.retain(|name, _| name != "french" || !size.contains("over=french"));
                ways += follow_the_advice(route, &sent);
            };
            for (n, diners) in [(9, 9), (9, 4), (100, 40), (3_000_000, 3_000_000), (3_000_000, 2_500_000)] {
                let dinner = if n == diners { format!("n={n}") } else { format!("n={n}&diners={diners}") };
                follow("expectation", &format!("{dinner}&exact=true"));
                follow("distribution", &format!("{dinner}&exact=true"));
                follow("distribution/joint", &dinner);
                follow("distribution/point", &format!("{dinner}&level=1e-400"));
                follow("simulation", &format!("{dinner}&trials=100"));
                follow("play", &format!("n={n}&roll={diners}"));
            }
            follow("expectation", "n=40000");
            for range in ["to=9", "to=200000", "from=3000000&to=3000001&exact=true"] {
                follow("expectation/series", range);
            }
            for density in ["0", "0.5", "1"] {
                follow("limit", &format!("density={density}"));
                follow("limit/series", &format!("density={density}&steps=200000"));
            }
            follow("limit/series", "over=density&steps=2");
            follow("limit/series", "over=french&steps=2");
        }
    }
    assert!(ways > 1000, "{ways}");
}

/// Each option has maximum sizes of its own, so several may stand in the way of one question.
#[test]
fn no_advice_on_any_set_of_options_leads_to_a_second_refusal() {
    let advice = ["exact", "bounds", "all_seats", "distribution", "layout"];
    let play = ["exact", "bounds", "grade", "layout", "explain"];
    let mut ways = 0;
    for (route, options, dinners) in [
        ("expectation", &advice[..2], "n=2000&diners=500 n=9&diners=4&strategy=trap-setting n=1e6&strategy=random"),
        ("best-seat", &advice[..3], "n=200&diners=30 n=2000&diners=500 n=100001&diners=2 n=2000000"),
        ("advice", &advice, "state=R199&diners=30 state=R1999&diners=500 state=R100001&diners=2 state=R100001"),
        ("play", &play, "n=200&roll=30 n=200&roll=30&strategy=thrifty n=100001&roll=14&strategy=random"),
        ("play", &play, "preferences=L&n=2&p=0&strategy=wide-traps preferences=LR&n=100001&french_diners=1"),
        ("play", &play, "preferences=LR&p=0&french_diners=1&strategy=clairvoyant moves=1L&n=100001&p=0"),
    ] {
        for dinner in dinners.split(' ') {
            for set in 0..1 << options.len() {
                let chosen = options.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
                let mut sent = fields(dinner);
                sent.extend(chosen.map(|(_, name)| (name.to_string(), "true".into())));
                ways += follow_the_advice(route, &sent);
            }
        }
    }
    assert!(ways > 300, "{ways}");
}

#[test]
fn exact_is_no_fault_in_a_replay_without_a_grade() {
    let replay = |exact: bool| get(format!("/v1/play?n=40&roll=14&diners=30&bounds=true&exact={exact}"));
    assert_eq!(replay(true)["steps"], replay(false)["steps"]);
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
        "play?roll=10001&grade=true",
        "play?roll=2000&grade=true&exact=true&strategy=random",
        "play?n=100&roll=40&grade=true&strategy=thrifty",
        "goal?state=33&napkinless=1",
        "play?roll=2000000",
        "play?roll=2000000&diners=2000000&n=2000000",
        "play?roll=2&diners=10001&grade=true",
        "play?roll=2&diners=40&n=100",
        "play?n=100&roll=40&strategy=clairvoyant",
        "play?n=100001&roll=2&layout=true",
        "play?n=100001&roll=2&explain=true&layout=true",
        "play?roll=2000000&strategy=clairvoyant",
        "simulation?n=2000000",
        "expectation?strategy=trap-setting&french=0.5&n=100000",
        "best-seat/series?to=3000&all_best=true",
        "play?preferences=RLR&french_diners=1&strategy=clairvoyant",
        "expectation?n=1e16",
        "expectation?n=1e16&diners=3",
        "expectation?n=100&diners=13",
        "expectation?n=2000&diners=500&bounds=true",
        "expectation?n=2000&diners=500&bounds=true&exact=true",
        "expectation?n=1e16&diners=500&bounds=true",
        "expectation?n=9&strategy=random&bounds=true",
        "best-seat?n=2000000&diners=500&bounds=true",
        "best-seat?n=500&diners=50&bounds=true&all_seats=true",
        "advice?state=R99&diners=40&bounds=true&distribution=true",
        "play?n=500&roll=200&bounds=true",
        "play?n=500&roll=20&bounds=true&strategy=thrifty&grade=true",
        "expectation?n=100&diners=50&strategy=napkin-shunning",
        "expectation?n=9&diners=5&strategy=trap-setting&table=left&french=0.5",
        "expectation?n=100&strategy=trap-and-reset",
        "expectation?n=9&width=3",
        "expectation?n=500001&french=0.5&exact=true",
        "expectation?n=9&p=0.77777777777777777777777777777777777777777",
        "expectation/series?from=4000&to=5000&french=0.5&exact=true&strategy=wide-traps",
        "expectation/series?from=5&to=200000",
        "expectation/series?to=9&step=1e16",
        "best-seat?n=2000000",
        "best-seat?n=100000&diners=2000&exact=true",
        "best-seat?n=100001&all_seats=true",
        "best-seat?n=2000&all_seats=true&exact=true",
        "advice?state=R400&french=0.5&exact=true&distribution=true",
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
        "formula?n=9&french=0.5",
        "formula?n=500&over=french&napkinless=3",
        "formula?n=9&strategy=random",
        "formula?n=500&strategy=random",
        "formula?n=101&strategy=custom&french=0.33333",
        "limit/formula?french=0.5",
        "limit/formula?strategy=napkin-shunning",
        "limit/formula?strategy=wide-traps&width=31&french=0.333333",
        "generating-function/formula?french=0.5",
        "generating-function/formula?strategy=random",
        "generating-function/formula?strategy=wide-traps&width=21&french=0.333333333",
        "generating-function/formula?strategy=custom&places=8,8,7",
        "limit?strategy=random&exact=true",
        "limit?strategy=napkin-shunning&exact=true",
        "limit?density=0.001&exact=true",
        "limit?strategy=non-adaptive&p=1e-12&exact=true",
        "limit/series?steps=2000&exact=true",
        "limit/series?steps=500&over=density&exact=true",
        "expectation?n=9&places=2",
        "expectation?n=9&diners=4&strategy=custom&places=2",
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
        assert!(follow_the_advice(route, &fields(query)) > 0, "{request}");
    }
}

#[test]
fn trap_and_reset_seats_as_many_diners_as_its_refusal_says() {
    let simulate =
        |diners| ask("simulation", &fields(&format!("strategy=trap-and-reset&n=1e9&trials=1&diners={diners}")));
    assert_eq!(simulate(866)["field"], "diners");
    assert!(simulate(866)["detail"].as_str().unwrap().starts_with("The maximum is 865 diners"));
    assert_eq!(simulate(865)["diners"], 865);
}

#[test]
fn a_refusal_speaks_of_what_was_asked_and_names_what_works() {
    let detail = |route, query| ask(route, &fields(query))["detail"].as_str().unwrap().to_owned();
    for query in ["n=1000001&diners=1e6", "n=1e9&diners=2e6", "n=100&diners=13"] {
        let detail = detail("expectation", query);
        assert!(
            ["12 diners", "27 seats", "/v1/limit", "`thrifty`, which is only a lower estimate"]
                .iter()
                .all(|it| detail.contains(it)),
            "{detail}"
        );
        assert!(!detail.contains("gaps") && !detail.contains("row") && !detail.contains("000"), "{detail}");
    }
    assert!(detail("expectation", "n=100&diners=13&table=inner").contains("a row"));
    assert!(detail("expectation", "n=9&diners=4&strategy=random&french=0.5").contains("Ask with french=0. Or"));
    assert!(!detail("expectation", "n=100&diners=40&strategy=trap-setting").contains("optimal"));
}

#[test]
fn a_missing_feature_is_met_with_the_strategies_that_have_it() {
    let published = get("/v1/strategies");
    for (route, query, flag) in [
        ("distribution/joint", "n=9", "has_joint_distribution"),
        ("formula", "n=9", "has_formula"),
        ("formula", "n=500", "has_formula"),
        ("limit/formula", "", "has_limit_formula"),
        ("generating-function", "", "has_generating_function"),
        ("generating-function/formula", "", "has_generating_function"),
    ] {
        let problem = ask(route, &fields(&format!("strategy=clairvoyant&{query}")));
        let (_, advice) = problem["detail"].as_str().unwrap().split_once(". ").unwrap();
        for strategy in list(&published, "strategies") {
            let name = format!("`{}`", strategy["name"].as_str().unwrap());
            assert_eq!(strategy[flag], advice.contains(&name), "{name} in {advice}");
        }
        assert!(advice.ends_with("`. Ask with strategy=optimal."), "{advice}");
    }
}
