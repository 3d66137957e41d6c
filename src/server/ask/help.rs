//! The help of `maitre ask`, in the words of the OpenAPI document.

use serde_json::Value;

const USAGE: &str = "Usage: maitre ask ROUTE [NAME=VALUE]...\n   \
                     as: maitre ask expectation n=8 exact=true\n\n\
                     `maitre ask ROUTE --help` lists the parameters of a route.\n\nRoutes:\n";

/// Lists the routes under /v1/ that take a GET.
pub fn routes(document: &Value) -> String {
    let line = |(path, item): (&String, &Value)| {
        Some(format!("  {:<24} {}\n", path.strip_prefix("/v1/")?, item["get"]["summary"].as_str()?))
    };
    let lines = document["paths"].as_object().into_iter().flatten().filter_map(line);
    USAGE.to_owned() + &lines.collect::<String>()
}

/// Describes the GET at `path` and its parameters, if there is one.
pub fn parameters(document: &Value, path: &str) -> Option<String> {
    let operation = document["paths"][path].get("get")?;
    let route = path.trim_start_matches("/v1/");
    let usage = format!("Usage: maitre ask {route} [NAME=VALUE]...");
    let about = [words(&operation["summary"]), words(&operation["description"]), usage];
    let parameters = operation["parameters"].as_array().into_iter().flatten().map(|it| describe(document, it));
    Some(about.into_iter().filter(|text| !text.is_empty()).chain(parameters).collect::<Vec<_>>().join("\n\n"))
}

fn describe(document: &Value, parameter: &Value) -> String {
    let schema = &parameter["schema"];
    let named = schema["$ref"].as_str().and_then(|name| document.pointer(name.trim_start_matches('#')));
    let schema = named.unwrap_or(schema);
    let choices = schema["enum"].as_array().map(|names| names.iter().map(words).collect::<Vec<_>>().join(", "));
    let notes = [
        (parameter["required"] == true).then(|| " [required]".into()),
        (schema["type"] == "boolean").then(|| " [true or false]".into()),
        choices.map(|names| format!(" [one of: {names}]")),
        schema.get("default").map(|value| format!(" [default: {}]", words(value))),
        parameter.get("example").map(|value| format!(" [example: {}]", words(value))),
    ];
    let notes: String = notes.into_iter().flatten().collect();
    format!("  {}{notes}\n      {}", words(&parameter["name"]), words(&parameter["description"]))
}

/// Writes a value on one line and without quotes. The document's texts break where their source lines did.
fn words(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.split_whitespace().collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}
