//! The OpenAPI document. The types of each endpoint give its operation; this adds what all operations share.

use serde_json::{Value, json};
use utoipa::openapi::path::{Operation, Parameter};
use utoipa::openapi::request_body::RequestBodyBuilder;
use utoipa::openapi::schema::AdditionalProperties;
use utoipa::openapi::{
    AllOfBuilder, ContentBuilder, Header, HeaderBuilder, Object, ObjectBuilder, Ref, RefOr, Required, Response,
    ResponseBuilder, Schema, Type,
};
use utoipa::{OpenApi, PartialSchema};

use super::request::{
    AxisName, Count, DinerNumbers, Seed, StrategyName, TableName, Urls, VariableName, Width, example_body,
};
use super::response::{CSV, JSON, PROBLEM_JSON, Problem};
use crate::compute::Failure;
use crate::engine::refusal::{Measure, Quantity, Refusal};
use crate::engine::table::MAX_STORED_SEATS;
use crate::error::Error;
use crate::text::camel_case;

#[derive(OpenApi)]
#[openapi(
    info(
        title = "maitre",
        description = "Diners sit at a table with a napkin between each two seats. Each reaches left with chance `p` \
                       or else right, takes the other napkin if that one is gone, and is *napkinless* if both are. A \
                       malicious maitre d' seats them one by one, so as to leave as many as possible napkinless. The \
                       *count* is their number, and \"best\" means the highest.\n\n\
                       Seats and diners are numbered from 1, and seats run left to right as the diners see it. A *gap* \
                       is a run of empty seats. A table is *full* if a diner comes for every seat, and otherwise \
                       *sparse*; optimal play then needs a search. A *French* diner takes the preferred napkin or \
                       none. A *limit* is a value for ever larger tables.\n\n\
                       Chances are read exactly: 0.3, 3/10 and 30% are the same. Each parameter has one type here, \
                       and its description names other spellings. Swagger UI's forms check that type, so send other \
                       spellings of a whole number or a list in a POST body or with curl. An answer begins with \
                       the parameters that it used, in a standard form. No authentication is needed."
    ),
    // The URL is relative to the document, so that it also works behind a proxy that adds a prefix.
    servers((url = ".", description = "The server that gave this document.")),
    tags(
        (name = "Counts", description = "How many diners go without a napkin."),
        (name = "Play", description = "Where to seat the next diner, and whole dinners."),
        (name = "Limits", description = "What happens as the table grows."),
        (name = "Service", description = "What is offered, many questions at once, and how the server is doing."),
    ),
    // utoipa collects the schemas of answers, but not those of parameters.
    components(schemas(Problem, AxisName, Count, DinerNumbers, Seed, StrategyName, TableName, Urls, VariableName, Width))
)]
struct ApiDoc;

/// An answer repeats, or echoes, the parameters of its request. The ones listed here are echoed only when they apply,
/// so the schema makes them optional: on the given path, or on every path if that is None.
const SOMETIMES_ECHOED: [(&str, Option<&str>); 14] = [
    ("bounds", None),
    ("width", None),
    ("places", None),
    ("level", None),
    ("x", None),
    ("napkinless", Some("/v1/formula")),
    ("p", Some("/v1/formula")),
    ("french", Some("/v1/formula")),
    ("p", Some("/v1/limit/formula")),
    ("french", Some("/v1/limit/formula")),
    ("p", Some("/v1/limit/series")),
    ("french", Some("/v1/limit/series")),
    ("density", Some("/v1/limit/series")),
    ("strategy", Some("/v1/play")),
];

type Schemas = std::collections::BTreeMap<String, RefOr<Schema>>;

/// Completes the document that utoipa derived from the `routes`.
pub fn document(routes: utoipa::openapi::OpenApi) -> utoipa::openapi::OpenApi {
    let mut document = ApiDoc::openapi().merge_from(routes);
    document.info.license = None;
    document.info.contact = None;
    document.security = Some(Vec::new());
    let schemas = &mut document.components.get_or_insert_default().schemas;
    for (path, item) in document.paths.paths.iter_mut().filter(|(path, _)| path.starts_with("/v1/")) {
        for operation in item.get.iter_mut().chain(&mut item.post) {
            add_echo(path, operation, schemas);
        }
        if let Some(operation) = &mut item.post {
            // A generated client has a method for each id. The plain id goes to the GET of /v1/goal, else to the POST.
            match path.as_str() {
                "/v1/goal" => add_to_name(operation, "_in_body", ", in a body"),
                _ => item.get.iter_mut().for_each(|get| add_to_name(get, "_link", ", as a link")),
            }
            move_parameters_to_body(operation, schemas);
        }
        // The batch is the only path without a GET, and the only one whose response is not cached.
        let is_cached = item.get.is_some();
        for operation in item.get.iter_mut().chain(&mut item.post) {
            if is_cached {
                add_headers(operation);
            }
            add_errors(operation);
            // Swagger UI's forms are easier to fill in when the required parameters come first.
            let is_optional = |it: &RefOr<_>| !matches!(it, RefOr::T(Parameter { required: Required::True, .. }));
            operation.parameters.iter_mut().for_each(|parameters| parameters.sort_by_key(is_optional));
        }
    }
    document
}

/// Builds the schema of a nullable `T`. `Option<T>` gives a `oneOf`, which generated clients wrap in an extra class.
pub fn or_null<T: PartialSchema>(description: &str) -> RefOr<Schema> {
    let mut schema = T::schema();
    if let RefOr::T(Schema::Object(object)) = &mut schema {
        object.schema_type = [Type::Object, Type::Null].into_iter().collect();
        object.description = Some(description.into());
    }
    schema
}

fn inline<T>(item: &mut RefOr<T>) -> Option<&mut T> {
    if let RefOr::T(item) = item { Some(item) } else { None }
}

fn header(description: &str) -> RefOr<Header> {
    HeaderBuilder::new().description(Some(description)).build().into()
}

/// Turns the parameters of a POST into the members of its JSON body, whose schema is named after the operation.
fn move_parameters_to_body(operation: &mut Operation, schemas: &mut Schemas) -> Option<()> {
    let name = camel_case(operation.operation_id.as_ref()?) + "Request";
    let parameters: Vec<Parameter> =
        operation.parameters.take()?.iter_mut().filter_map(inline).map(std::mem::take).collect();
    let example = example_body(&parameters);
    let mut body = ObjectBuilder::new().additional_properties(Some(AdditionalProperties::FreeForm(false)));
    for parameter in &parameters {
        body = body.property(&parameter.name, default_in_words(described_schema(parameter)?));
        if parameter.required == Required::True {
            body = body.required(&parameter.name);
        }
    }
    schemas.insert(name.clone(), body.examples([example.clone()]).into());
    let content = ContentBuilder::new().schema(Some(Ref::from_schema_name(name))).example(Some(example)).build();
    let body = RequestBodyBuilder::new().content(JSON, content).required(Some(Required::True));
    operation.request_body = Some(body.build().into());
    Some(())
}

/// Gives an operation its own id and summary, where a path has both a GET and a POST.
fn add_to_name(operation: &mut Operation, to_id: &str, to_summary: &str) {
    operation.operation_id = operation.operation_id.take().map(|id| id + to_id);
    operation.summary = operation.summary.take().map(|summary| summary + to_summary);
}

fn described_schema(parameter: &Parameter) -> Option<RefOr<Schema>> {
    let mut schema = parameter.schema.clone()?;
    match &mut schema {
        RefOr::Ref(reference) => reference.description = parameter.description.clone()?,
        RefOr::T(Schema::Object(object)) => object.description = parameter.description.clone(),
        RefOr::T(_) => {}
    }
    Some(schema)
}

/// Moves a property's `default` into its description, or openapi-typescript would treat the property as required.
fn default_in_words(mut schema: RefOr<Schema>) -> RefOr<Schema> {
    if let RefOr::T(Schema::Object(Object { default, description: Some(description), .. })) = &mut schema {
        description.extend(default.take().map(|value| format!(" If left out, it is {value}.")));
    }
    schema
}

/// Whether a parameter was marked `write_only`, which here means that it is not echoed. The mark is removed, because
/// OpenAPI Generator's clients drop a list that has it, or do not compile.
fn take_write_only(parameter: &mut Parameter) -> bool {
    match &mut parameter.schema {
        Some(RefOr::Ref(Ref { write_only, .. }) | RefOr::T(Schema::Object(Object { write_only, .. }))) => {
            write_only.take().is_some()
        }
        _ => false,
    }
}

/// The value of `parameter` in the example request: its example, or else its default.
fn example_value(parameter: &Parameter, schemas: &Schemas) -> Option<Value> {
    // utoipa lets an example be set and written, but not read.
    let parameter = json!(parameter);
    let schema = &parameter["schema"];
    let named = json!(schema["$ref"].as_str().and_then(|target| schemas.get(target.rsplit('/').next()?)));
    let given = parameter.get("example").or(schema.get("default")).or(named.get("default"));
    given.cloned().or((schema["type"] == "boolean").then_some(false.into()))
}

/// Adds the echoed parameters, which are all but those marked `write_only`, to the answer's schema and example. The
/// example must already hold any parameter whose default depends on other parameters.
fn add_echo(path: &str, operation: &mut Operation, schemas: &Schemas) -> Option<()> {
    let success = inline(operation.responses.responses.get_mut("200")?)?;
    let content = inline(success.content.get_mut(JSON)?)?;
    let example = content.example.as_mut()?.as_object_mut()?;
    let mut echo = Object::new();
    for parameter in operation.parameters.iter_mut().flatten().filter_map(inline) {
        if take_write_only(parameter) {
            continue;
        }
        let name = &parameter.name;
        echo.properties.insert(name.clone(), described_schema(parameter)?);
        if !SOMETIMES_ECHOED.iter().any(|(other, only)| other == name && only.is_none_or(|only| only == path)) {
            echo.required.push(name.clone());
            example.extend(example_value(parameter, schemas).map(|value| (name.clone(), value)));
        }
    }

    content.schema = Some(AllOfBuilder::new().item(Schema::Object(echo)).item(content.schema.take()?).into());
    success.description = "The parameters in canonical form, and the answer.".into();
    Some(())
}

fn add_headers(operation: &mut Operation) -> Option<()> {
    let success = inline(operation.responses.responses.get_mut("200")?)?;
    success.headers.insert("Cache-Status".into(), header("`maitre; hit` for an answer from the cache (RFC 9211)."));
    if operation.request_body.is_none() {
        success.headers.insert("ETag".into(), header("Send it in `If-None-Match` to get 304 for the same answer."));
    }
    if success.content.contains_key(CSV) {
        success.headers.insert("Content-Disposition".into(), header("The name of the file."));
    }
    Some(())
}

/// Adds a response for each status other than 200, with an example.
fn add_errors(operation: &mut Operation) {
    let too_large = Refusal::TooLarge(Quantity::Seats, Measure::Plain, MAX_STORED_SEATS);
    let mut errors = vec![
        (
            "`invalid`: a parameter is malformed, missing, unknown, out of range or impossible.",
            Error::missing("n", "n=8").into(),
        ),
        (
            "`too-large`: a maximum size is exceeded. `unsupported`: this combination is not offered.",
            Error::from(too_large).into(),
        ),
        ("`internal`: the service has a bug.", Failure::Crashed.into()),
        ("`busy`: the server is overloaded. `timeout`: the deadline passed.", Failure::QueueFull.into()),
    ];
    let responses = &mut operation.responses.responses;
    if operation.request_body.is_some() {
        errors.push(("`timeout`: the body came too slowly.", Problem::body_too_slow()));
        errors.push(("`too-large`: the body exceeds the maximum size.", Problem::body_too_large(16 << 20)));
    } else {
        responses.insert("304".into(), Response::new("`If-None-Match` holds the answer's `ETag`.").into());
    }
    for (description, problem) in errors {
        let content = ContentBuilder::new().schema(Some(Ref::from_schema_name("Problem")));
        let content = content.example(serde_json::to_value(&problem).ok()).build();
        let mut response = ResponseBuilder::new().description(description).content(PROBLEM_JSON, content).build();
        let retry = (problem.status == 503).then(|| header("The seconds to wait before trying again."));
        response.headers.extend(retry.map(|header| ("Retry-After".into(), header)));
        responses.insert(problem.status.to_string(), response.into());
    }
}
