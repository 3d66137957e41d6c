//! The OpenAPI document.

use serde_json::Value;

use crate::client::*;

#[test]
fn the_committed_document_is_the_served_one() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/openapi.json");
    let served = raw_get("/openapi.json").into_body();
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(path, &served).unwrap();
    }
    let committed: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let served: Value = serde_json::from_slice(&served).unwrap();
    assert!(committed == served, "The document is out of date. Run: UPDATE_OPENAPI=1 cargo test openapi");
}

fn operations(document: &Value) -> impl Iterator<Item = (&String, &Value)> {
    let paths = document["paths"].as_object().unwrap().iter();
    paths.flat_map(|(path, item)| item.as_object().unwrap().values().map(move |operation| (path, operation)))
}

/// `schema`, or the one that it refers to.
fn resolved<'a>(schema: &'a Value, document: &'a Value) -> &'a Value {
    schema["$ref"].as_str().map_or(schema, |target| document.pointer(&target[1..]).expect(target))
}

fn assert_described(schema: &Value, document: &Value) {
    for (name, property) in schema["properties"].as_object().into_iter().flatten() {
        let is_described =
            |it: &Value| it["description"].is_string() || resolved(it, document)["description"].is_string();
        assert!(is_described(property), "{name} has no description");
    }
    schema["allOf"].as_array().into_iter().flatten().for_each(|part| assert_described(part, document));
}

#[test]
fn everything_has_a_description_and_every_answer_an_example_of_its_status() {
    let document = get("/openapi.json");
    assert!(document["openapi"].as_str().unwrap().starts_with("3.1"));
    document["components"]["schemas"]
        .as_object()
        .unwrap()
        .values()
        .for_each(|schema| assert_described(schema, &document));
    for (_, operation) in operations(&document) {
        assert!(operation["summary"].is_string() && operation["description"].is_string());
        for (status, response) in operation["responses"].as_object().unwrap() {
            assert_ne!(response["description"], "");
            for example in response["content"].as_object().into_iter().flatten().map(|(_, content)| &content["example"])
            {
                assert!(!example.is_null());
                assert_eq!(example["status"].as_u64().unwrap_or(200).to_string(), *status, "{example}");
            }
        }
    }
}

/// Only a field of an answer may also be null.
fn assert_one_type_each(part: &Value, may_be_null: bool) {
    assert!(part.get("oneOf").or(part.get("anyOf")).is_none(), "{part}");
    assert!(part["type"].as_array().is_none_or(|types| may_be_null && types[1..] == ["null"]), "{part}");
    assert!(part["type"] != "integer" || part["format"] == "int64", "Make it a u64: {part}");
    assert!(part["content"].as_object().is_none_or(|media_types| media_types.len() == 1), "{part}");
    for (name, member) in part.as_object().into_iter().flatten() {
        assert_one_type_each(member, may_be_null && name != "parameters" && !name.ends_with("Request"));
    }
    part.as_array().into_iter().flatten().for_each(|item| assert_one_type_each(item, may_be_null));
}

#[test]
fn the_document_suits_client_generators() {
    let document = get("/openapi.json");
    assert_one_type_each(&document, true);
    assert_eq!(document["security"], serde_json::json!([]));
    assert!(!document.to_string().contains("writeOnly"));
    for (name, body) in document["components"]["schemas"].as_object().unwrap() {
        assert!(!name.ends_with("Request") || !body.to_string().contains("\"default\":"), "{name}");
    }
    for (path, operation) in operations(&document) {
        assert_eq!(operation.to_string().contains("text/csv"), path.ends_with(".csv"), "{path}");
    }
}

#[test]
fn a_whole_number_or_a_list_with_other_spellings_says_that_the_form_refuses_them() {
    let document = get("/openapi.json");
    for (_, operation) in operations(&document) {
        for parameter in operation["parameters"].as_array().into_iter().flatten() {
            let schema = resolved(&parameter["schema"], &document);
            let is_checked = schema["type"] == "integer" || schema["type"] == "array";
            for description in [parameter, schema].map(|it| it["description"].as_str().unwrap_or_default()) {
                let words = description.replace('\n', " ");
                let has_spellings = ["`all`", "a date", "as text", "one string"].iter().any(|it| words.contains(it));
                assert!(!(is_checked && has_spellings) || words.contains("Swagger UI's form"), "{words}");
            }
        }
    }
}

fn has_property(schema: &Value, name: &str, document: &Value) -> bool {
    let schema = resolved(schema, document);
    let mut parts = schema["allOf"].as_array().into_iter().flatten();
    schema["properties"].get(name).is_some() || parts.any(|part| has_property(part, name, document))
}

/// Whether `answer` holds `example`, which may leave out fields, and the end of a list but not all of it.
fn shows(example: &Value, answer: &Value) -> bool {
    match (example, answer) {
        (Value::Object(fields), _) => {
            fields.iter().all(|(name, it)| answer.get(name).is_some_and(|got| shows(it, got)))
        }
        (Value::Array(some), Value::Array(all)) => {
            let is_a_start = some.len() <= all.len() && some.is_empty() == all.is_empty();
            is_a_start && some.iter().zip(all).all(|(example, answer)| shows(example, answer))
        }
        _ => crate::cases::matches(example, answer, 1e-12),
    }
}

#[test]
fn every_example_is_what_its_request_gets_and_the_echo_is_as_described() {
    let document = get("/openapi.json");
    for (path, operation) in operations(&document).filter(|(path, _)| path.starts_with("/v1/")) {
        let url = format!("{path}?{}", example_query(operation["parameters"].as_array().into_iter().flatten()));
        let content = &operation["responses"]["200"]["content"];
        if let Some(csv) = content["text/csv"]["example"].as_str() {
            assert!(raw_get(&url).body().starts_with(csv.as_bytes()), "{path}");
            continue;
        }
        let body = operation["requestBody"]["content"]["application/json"].get("example");
        let answer = body.map_or_else(|| get(&url), |body| post(path, body.clone()));
        assert!(shows(&content["application/json"]["example"], &answer), "{path}: {answer}");

        let [echo, own] = [0, 1].map(|part| resolved(&content["application/json"]["schema"]["allOf"][part], &document));
        for (name, value) in answer.as_object().unwrap() {
            let echoed = echo["properties"].get(name);
            assert_ne!(echoed.is_some(), has_property(own, name, &document), "{path}: {name}");
            let default = echoed.and_then(|it| it.get("default").or(resolved(it, &document).get("default")));
            assert!(default.is_none_or(|default| default == value), "{path}: the default of {name}");
        }
    }
}

#[test]
fn an_echoed_field_is_required_just_when_every_answer_has_it() {
    let document = get("/openapi.json");
    let is_question = |(path, _): &(&String, &Value)| path.starts_with("/v1/") && !path.ends_with(".csv");
    for (path, operation) in operations(&document).filter(is_question) {
        let Some(parameters) = operation["parameters"].as_array() else { continue };
        let url = format!("{path}?{}", example_query(parameters.iter()));
        // The smallest request echoes least, but for these options, which each take the place of a parameter.
        let answers = ["", "seating=1,2,3", "over=density&steps=1", "over=french&strategy=custom"]
            .map(|more| raw_get(&format!("{url}{more}")));
        let answers: Vec<Value> = answers.iter().filter(|it| it.status() == 200).map(json).collect();
        let echo = &operation["responses"]["200"]["content"]["application/json"]["schema"]["allOf"][0];
        for name in echo["properties"].as_object().into_iter().flat_map(|properties| properties.keys()) {
            let is_required = echo["required"].as_array().unwrap().contains(&name.as_str().into());
            let is_in_all = answers.iter().all(|answer| answer.get(name).is_some());
            assert_eq!(is_required, is_in_all, "{path}: see SOMETIMES_ECHOED for {name}");
        }
    }
}

#[test]
fn each_operation_lists_just_the_parameters_that_it_takes() {
    let document = get("/openapi.json");
    for (path, operation) in operations(&document).filter(|(path, _)| path.starts_with("/v1/")) {
        let body = &operation["requestBody"]["content"]["application/json"]["schema"];
        let members = resolved(body, &document)["properties"].as_object().into_iter().flatten();
        let parameters = operation["parameters"].as_array().into_iter().flatten();
        let parameters = parameters.map(|it| it["name"].as_str().unwrap());
        let mut listed: Vec<&str> = members.map(|(name, _)| name.as_str()).chain(parameters).collect();
        // The download stands for it.
        listed.extend(document["paths"].get(path.replace(".csv", "") + ".csv").map(|_| "format"));

        let refusal = json(&if body.is_null() { raw_get(&format!("{path}?zzz=1")) } else { raw_post(path, "zzz=1") });
        let taken = refusal["detail"].as_str().unwrap().split_once("takes: ").unwrap().1.trim_end_matches('.');
        let mut taken: Vec<&str> = taken.split(", ").filter(|name| *name != "none").collect();
        listed.sort_unstable();
        taken.sort_unstable();
        assert_eq!(listed, taken, "{path}");
    }
}

/// Whether every whole number in `answer` fits an int64. `seed` is declared as another type.
fn fits_int64(answer: &Value) -> bool {
    match answer {
        Value::Object(fields) => fields.iter().all(|(name, value)| name == "seed" || fits_int64(value)),
        Value::Array(items) => items.iter().all(fits_int64),
        other => other.is_i64() || !other.is_u64(),
    }
}

#[test]
fn no_answer_has_an_integer_past_its_declared_type() {
    let document = get("/openapi.json");
    for (path, operation) in operations(&document).filter(|(path, _)| !path.ends_with(".csv")) {
        let parameters = || operation["parameters"].as_array().into_iter().flatten();
        for huge in parameters().filter(|it| resolved(&it["schema"], &document)["type"] == "integer") {
            let others = example_query(parameters().filter(|it| *it != huge));
            for value in ["9223372036854775807", "9223372036854775808", "1e30"] {
                let url = format!("{path}?{others}{}={value}", huge["name"].as_str().unwrap());
                let answer = json(&raw_get(&url));
                assert!(fits_int64(&answer) && answer["status"] != 500, "{url}: {answer}");
            }
        }
    }
    assert_eq!(get("/v1/goal?state=5&napkinless=9223372036854775807")["napkinless"], i64::MAX);
    assert_eq!(json(&raw_get("/v1/distribution/point?n=5&napkinless=1e30"))["field"], "napkinless");
}
