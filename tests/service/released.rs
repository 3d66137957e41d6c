//! The names that released programs use. None of them may go.

use serde_json::Value;

use crate::client::*;

/// Whether some value in `answer` lies at the dotted `path`, which passes through arrays.
fn has_field(answer: &Value, path: &[&str]) -> bool {
    match (answer, path) {
        (_, []) => true,
        (Value::Array(items), _) => items.iter().any(|item| has_field(item, path)),
        (_, [name, rest @ ..]) => answer.get(name).is_some_and(|value| has_field(value, rest)),
    }
}

/// The requests with their fields, and the settings.
fn released() -> (&'static str, &'static str) {
    include_str!("../cases/released.txt").split_once("\n\nsettings\n").unwrap()
}

/// The requests or commands that begin with `start`, each with its names.
fn entries(start: &str) -> Vec<(&'static str, &'static str)> {
    let all = released().0.split("\n\n").skip(1).map(|entry| entry.split_once('\n').unwrap());
    all.filter(|(first_line, _)| first_line.starts_with(start)).collect()
}

/// An unknown route or parameter is refused, so an answer with the fields shows that all of them are still there.
#[test]
fn routes_parameters_fields_and_columns_stay() {
    for (request, names) in entries("/") {
        let response =
            request.split_once(' ').map_or_else(|| raw_get(request), |(path, body)| raw_post(path, body.to_owned()));
        if request.contains("csv") {
            assert_eq!(str::from_utf8(response.body()).unwrap().lines().next(), Some(names.trim()), "{request}");
            continue;
        }
        for name in names.split_whitespace() {
            assert!(has_field(&json(&response), &name.split('.').collect::<Vec<_>>()), "{request} lacks {name}");
        }
    }
    for page in ["/", "/docs/", "/openapi.json"] {
        assert_eq!(raw_get(page).status(), 200, "{page}");
    }
}

#[cfg(unix)]
#[test]
fn commands_stay() {
    assert_eq!(entries("/").len() + entries("maitre ").len(), entries("").len());
    for (command, names) in entries("maitre ") {
        let output = crate::server::maitre(&[]).args(command.split(' ').skip(1)).output().unwrap();
        let answer = serde_json::from_slice(&output.stdout).expect(command);
        assert!(names.split_whitespace().all(|name| has_field(&answer, &[name])), "{command} gives {answer}");
    }
}

#[test]
fn metrics_and_their_labels_stay() {
    raw_get("/v1/expectation?n=many");
    let metrics = String::from_utf8(raw_get("/metrics").into_body().into()).unwrap();
    for start in [
        r#"maitre_requests_total{route="/v1/expectation",status="400"}"#,
        r#"maitre_request_seconds_count{route="/v1/expectation"}"#,
        r#"maitre_refusals_total{code="invalid"}"#,
        "maitre_cache_hits_total ",
        "maitre_cache_misses_total ",
        "maitre_cache_entries ",
        "maitre_cache_bytes ",
        "maitre_queue_depth ",
        "maitre_workers ",
        "maitre_workers_busy ",
        r#"maitre_jobs_total{lane="light"}"#,
        r#"maitre_jobs_total{lane="heavy"}"#,
        "maitre_build_info{version=",
        "maitre_transit_bytes ",
        "maitre_log_dropped_lines_total ",
    ] {
        assert!(metrics.lines().any(|line| line.starts_with(start)), "{start} is not in {metrics}");
    }
}

#[cfg(unix)]
#[test]
fn each_setting_stays_a_flag_a_variable_and_a_key() {
    use std::process::Command;

    use crate::server::{Server, all_of, maitre};

    type Settings<'a> = [(&'a str, &'a str)];
    let as_flags = |settings: &Settings| {
        let mut command = maitre(&[]);
        command
            .args(settings.iter().flat_map(|(key, value)| [format!("--{}", key.replace('_', "-")), (*value).into()]));
        command
    };
    let as_variables = |settings: &Settings| {
        let mut command = maitre(&[]);
        command.envs(settings.iter().map(|(key, value)| (format!("MAITRE_{}", key.to_uppercase()), *value)));
        command
    };
    let as_keys = |settings: &Settings| {
        let file = format!("{}/released.toml", env!("CARGO_TARGET_TMPDIR"));
        let lines: String = settings.iter().map(|(key, value)| format!("{key} = {value:?}\n")).collect();
        std::fs::write(&file, lines).unwrap();
        maitre(&["--config", &file])
    };

    let settings: Vec<_> = released().1.split_whitespace().map(|it| it.split_once('=').unwrap()).collect();
    for source in [&as_flags as &dyn Fn(&Settings) -> Command, &as_variables, &as_keys] {
        // An unknown name would stop the start.
        let server = Server::run_as_set(source(&settings));
        let head = "POST /v1/advice HTTP/1.1\r\norigin: https://example.org\r\ncontent-length: 10000000\r\n\r\n";
        let refusal = all_of(server.send(head));
        assert!(
            refusal.contains("9,437,184 bytes") && refusal.contains("allow-origin: https://example.org"),
            "{refusal}"
        );
        assert!(source(&[("bind", &server.address)]).arg("--health-check").status().unwrap().success());
        // Each value is read, or a bad one would pass.
        for (key, _) in &settings {
            let output = source(&[(key, "no such/value")]).arg("--health-check").output().unwrap();
            let complaint = all_of(&output.stderr[..]).to_lowercase().replace('-', "_");
            assert!(complaint.contains(key) && complaint.contains("no such/value"), "{key}: {complaint}");
        }
    }
}
