//! The OpenAPI document.

use serde_json::Value;

use crate::client::*;

#[test]
fn the_committed_document_is_the_served_one() {
    let (path, served) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/openapi.json"), raw_get("/openapi.json").into_body());
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(path, &served).unwrap();
    }
    let (committed, served): (Value, Value) =
        (serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap(), serde_json::from_slice(&served).unwrap());
    // The examples hold floats, whose last digit may depend on the platform.
    let same = crate::cases::matches(&committed, &served, 1e-12) && crate::cases::matches(&served, &committed, 1e-12);
    assert!(same, "The document is out of date. Run: UPDATE_OPENAPI=1 cargo test openapi");
}

fn assert_described(schema: &Value) {
    for (name, property) in schema["properties"].as_object().into_iter().flatten() {
        let choices = property["oneOf"].as_array().into_iter().flatten();
        let is_described = |it: &Value| it["description"].is_string() || it["$ref"] == "#/components/schemas/Code";
        assert!(choices.chain([property]).any(is_described), "{name} has no description");
    }
    schema["allOf"].as_array().into_iter().flatten().for_each(assert_described);
}

#[test]
fn everything_has_a_description_and_every_answer_an_example_of_its_status() {
    let document = get("/openapi.json");
    assert!(document["openapi"].as_str().unwrap().starts_with("3.1"));
    document["components"]["schemas"].as_object().unwrap().values().for_each(assert_described);
    for operation in document["paths"].as_object().unwrap().values().flat_map(|path| path.as_object().unwrap().values())
    {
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
