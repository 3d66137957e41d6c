//! The OpenAPI document. utoipa gives the operations and the answers' schemas; this adds what the parameter lists say,
//! and examples that come from running the endpoints.

use axum::http::StatusCode;
use serde_json::{Map, Value, json};
use utoipa::OpenApi;

use super::ENDPOINTS;
use super::call::Endpoint;
use super::parameter::{FORMAT, Kind, Parameter};
use super::problem::{PROBLEM_JSON, Problem};
use crate::compute::Failure;
use crate::engine::budget::Budget;
use crate::engine::number::written;

#[derive(OpenApi)]
#[openapi(
    info(
        title = "maitre",
        description = "The napkin problems. Diners sit at a table with a napkin between each two seats, and a malicious \
                       maitre d' seats them so as to leave as many as possible without one. Every value is a count or \
                       chance of napkinless diners, and \"best\" means the most. Seats and diners are numbered from 1, \
                       and seats run left to right as the diners see it. Answers begin with the parameters that they \
                       used, in canonical form."
    ),
    tags(
        (name = "Counts", description = "How many diners go without a napkin."),
        (name = "Play", description = "Where to seat the next diner, and whole dinners."),
        (name = "Limits", description = "What happens as the table grows."),
        (name = "Service", description = "What is offered, and how the server is doing."),
    ),
    components(schemas(Problem))
)]
struct Cover;

/// Completes the `routes` that utoipa found.
pub fn document(routes: utoipa::openapi::OpenApi) -> Value {
    let mut cover = Cover::openapi().merge_from(routes);
    (cover.info.license, cover.info.contact) = (None, None);
    let mut document = json!(cover);
    document["components"]["schemas"].as_object_mut().into_iter().flat_map(Map::values_mut).for_each(finish_schema);
    for endpoint in ENDPOINTS {
        for route in (endpoint.routes)().1.paths.keys() {
            let method = if endpoint.example_body.is_some() { "post" } else { "get" };
            describe(endpoint, route, &mut document["paths"][route][method]);
        }
    }
    document
}

/// A field that may be absent is never null; and every `x_exact` means the same.
fn finish_schema(schema: &mut Value) {
    let required = schema["required"].as_array().cloned().unwrap_or_default();
    let properties = schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten();
    for (name, property) in properties.filter(|(name, _)| !required.contains(&json!(name))) {
        let is_null = |it: &Value| it == "null" || it["type"] == "null";
        if let Some(kind) = property["type"].as_array().and_then(|kinds| kinds.iter().find(|it| !is_null(it))) {
            property["type"] = kind.clone();
        }
        if let Some(choice) = property["oneOf"].as_array().and_then(|choices| choices.iter().find(|it| !is_null(it))) {
            *property = choice.clone();
        }
        if let Some(sibling) = name.strip_suffix("_exact") {
            property["description"] = format!("Under `exact`: `{sibling}` as a fraction in lowest terms.").into();
        }
    }
}

impl Parameter {
    fn typed(&self, text: &str) -> Value {
        match self.kind {
            Kind::Count(_) => json!(written::count(text).ok()),
            Kind::Flag | Kind::Numbers => serde_json::from_str(text).unwrap_or_default(),
            Kind::Chance { .. } | Kind::Choice(_) | Kind::Marks => text.into(),
        }
    }

    /// The form in which answers give it.
    fn canonical_schema(&self) -> Value {
        let mut schema = match &self.kind {
            Kind::Count(range) if *range.end() == u64::MAX => json!({"type": "integer", "minimum": range.start()}),
            Kind::Count(range) => json!({"type": "integer", "minimum": range.start(), "maximum": range.end()}),
            Kind::Flag => json!({"type": "boolean"}),
            Kind::Choice(names) => json!({"type": "string", "enum": names()}),
            Kind::Chance { .. } | Kind::Marks => json!({"type": "string"}),
            Kind::Numbers => json!({"type": "array", "items": {"type": "integer", "minimum": 0}}),
        };
        schema["description"] = self.description.into();
        schema
    }

    fn request_schema(&self, in_body: bool) -> Value {
        let mut schema = self.canonical_schema();
        match self.kind {
            Kind::Chance { .. } if in_body => schema["type"] = json!(["string", "number"]),
            Kind::Marks => (schema["type"], schema["items"]) = (json!(["string", "array"]), json!({"type": "string"})),
            _ => {}
        }
        schema["examples"] = json!([self.typed(self.example)]);
        if let Some(default) = self.default {
            schema["default"] = self.typed(default);
        }
        schema
    }
}

/// What the endpoint really says to its example request, with `change` made to it.
fn example(endpoint: &Endpoint, route: &str, change: Option<(&str, &str)>) -> Value {
    let sent = match endpoint.example_body {
        Some(body) => {
            let mut body: Map<String, Value> = serde_json::from_str(body).unwrap_or_default();
            body.extend(change.map(|(name, value)| (name.into(), value.into())));
            Value::Object(body).to_string()
        }
        None => {
            let pairs = endpoint.parameters.iter().map(|parameter| (parameter.name, parameter.example));
            let pairs = pairs.filter(|(name, _)| change.is_none_or(|(changed, _)| changed != *name)).chain(change);
            form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
        }
    };
    match endpoint.job(route, &sent).and_then(|job| Ok((job.work)(&Budget::default())?)) {
        Ok(bytes) => serde_json::from_slice(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into()),
        Err(problem) => json!(problem),
    }
}

fn describe(endpoint: &Endpoint, route: &str, operation: &mut Value) {
    let (parameters, is_post) = (endpoint.parameters, endpoint.example_body.is_some());
    let required: Vec<&str> = parameters.iter().filter(|it| it.required).map(|it| it.name).collect();
    if let Some(body) = endpoint.example_body {
        let properties: Map<_, _> = parameters.iter().map(|it| (it.name.into(), it.request_schema(true))).collect();
        let schema =
            json!({"type": "object", "required": required, "properties": properties, "additionalProperties": false});
        let content = json!({"schema": schema, "example": serde_json::from_str::<Value>(body).ok()});
        operation["requestBody"] = json!({"required": true, "content": {"application/json": content}});
    } else {
        let in_query = |it: &&Parameter| {
            json!({
                "name": it.name, "in": "query", "description": it.description, "required": it.required,
                "schema": it.request_schema(false), "example": it.typed(it.example),
            })
        };
        operation["parameters"] = parameters.iter().map(in_query).collect();
        operation["responses"]["304"] = json!({"description": "`If-None-Match` holds the answer's `ETag`."});
    }

    let header = |description| json!({"description": description, "schema": {"type": "string"}});
    let success = &mut operation["responses"]["200"];
    success["description"] = "The parameters in canonical form, and the answer.".into();
    success["headers"]["Cache-Status"] = header("`maitre; hit` for a question that was already answered (RFC 9211).");
    if !is_post {
        success["headers"]["ETag"] = header("Send it in `If-None-Match` to get 304 for the same answer.");
    }
    let echoed = parameters.iter().filter(|it| it.echoed);
    let echo: Map<_, _> = echoed.map(|it| (it.name.into(), it.canonical_schema())).collect();
    let content = &mut success["content"]["application/json"];
    content["schema"] = json!({"allOf": [{"type": "object", "properties": echo}, content["schema"]]});
    content["example"] = example(endpoint, route, None);
    if parameters.iter().any(|it| it.name == FORMAT.name) {
        let csv = example(endpoint, route, Some((FORMAT.name, "csv")));
        success["content"]["text/csv"] = json!({"schema": {"type": "string"}, "example": csv});
    }

    for (description, example) in errors(endpoint, route) {
        let status = example["status"].to_string();
        let content = json!({"schema": {"$ref": "#/components/schemas/Problem"}, "example": example});
        operation["responses"][status] = json!({"description": description, "content": {PROBLEM_JSON: content}});
    }
    operation["responses"]["503"]["headers"]["Retry-After"] = header("The seconds to wait before trying again.");
}

/// Each error that the endpoint can give, with an example.
fn errors(endpoint: &Endpoint, route: &str) -> Vec<(&'static str, Value)> {
    let run = |change| example(endpoint, route, Some(change));
    let mut errors =
        vec![("`invalid`: malformed, missing, unknown, out of range or impossible.", run(("tabel", "inner")))];
    if endpoint.example_body.is_some() {
        errors.push(("`timeout`: the body came too slowly.", json!(Problem::body_too_slow())));
        errors.push(("`too-large`: the body is past its limit.", json!(Problem::body_too_large(16 << 20))));
    }
    let mut extremes = [("n", "1e99"), ("french", "1e-99")].into_iter().map(run);
    let refusal = extremes.find(|answer| answer["status"] == StatusCode::UNPROCESSABLE_ENTITY.as_u16());
    errors
        .extend(refusal.map(|it| ("`too-large`: past a limit. `unsupported`: a combination that is not offered.", it)));
    errors.push(("`internal`: always a bug.", json!(Problem::from(Failure::Crashed))));
    errors.push((
        "`busy`: no room for the request. `timeout`: the deadline passed.",
        json!(Problem::from(Failure::QUEUE_FULL)),
    ));
    errors
}
