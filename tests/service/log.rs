//! The binary's log: its levels, its fields, and a reader who stalls.

use serde_json::{Value, json};

use crate::server::*;

const TRACE: &str = "4bf92f3577b34da6a3ce929d0e0e4736";

fn last_words(mut server: Server) -> String {
    server.signal("TERM");
    all_of(server.process.stderr.take().unwrap())
}

/// The log of these requests. Each is given without the end of its head.
fn log_of(flags: &[&str], levels: &str, requests: &[&str]) -> String {
    let mut command = maitre(flags);
    command.env("RUST_LOG", levels);
    let server = Server::run(command);
    requests.iter().for_each(|request| _ = all_of(server.send(&format!("{request}\r\nconnection: close\r\n\r\n"))));
    last_words(server)
}

fn parsed(log: &str) -> Vec<Value> {
    log.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

#[test]
fn a_line_has_the_released_fields_then_the_code_and_the_trace() {
    let request =
        format!("GET /v1/limit?p=2 HTTP/1.1\r\nx-request-id: a\r\ntraceparent: 00-{TRACE}-00f067aa0ba902b7-01");
    let text = log_of(&[], "", &[&request]);
    assert_eq!(
        &text[26..].split_once(" micros=").unwrap().0,
        &r#"Z  INFO id="a" method="GET" uri="/v1/limit?p=2" status=400"#
    );
    assert!(text.ends_with(&format!(" code=\"invalid\" trace_id=\"{TRACE}\"\n")), "{text}");

    let line = &parsed(&log_of(&["--log", "json"], "", &[&request]))[0];
    let wanted = json!({"severity": "INFO", "time": line["timestamp"], "timestamp": line["time"].as_str().unwrap(),
        "level": "INFO", "id": "a", "method": "GET", "uri": "/v1/limit?p=2", "status": 400,
        "micros": line["micros"].as_u64().unwrap(), "code": "invalid", "trace_id": TRACE});
    assert_eq!(line, &wanted);
}

#[test]
fn rust_log_sets_the_levels() {
    let requests = ["GET /healthz HTTP/1.1", "GET /metrics HTTP/1.1", "GET /v1/limit HTTP/1.1"];
    for (levels, wanted) in [
        ("", &["INFO"][..]),
        ("tower_http=debug", &["INFO"]),
        ("warning", &["INFO"]),
        ("maitre::compute=debug, ", &["INFO"]),
        ("maitre=debug", &["DEBUG", "DEBUG", "INFO"]),
        ("debug", &["DEBUG", "DEBUG", "INFO"]),
        ("warn", &[]),
        ("tower_http=debug, warn", &[]),
        ("maitre=warn", &[]),
        ("off", &[]),
    ] {
        let lines = parsed(&log_of(&["--log", "json"], levels, &requests));
        let severities: Vec<_> = lines.iter().filter(|it| it["status"].is_u64()).map(|it| &it["severity"]).collect();
        assert_eq!(severities, wanted, "{levels}");
    }
    assert_eq!(log_of(&["--log", "off"], "debug", &requests), "");
}

#[test]
fn a_bad_directive_is_reported_in_json_and_the_others_apply() {
    let lines = parsed(&log_of(&["--log", "json"], "maitre=loud,[{, debug,", &["GET /healthz HTTP/1.1"]));
    let warned: Vec<_> = lines.iter().filter(|it| it["level"] == "WARN").map(|it| &it["directive"]).collect();
    assert_eq!(warned, ["maitre=loud", "[{"]);
    assert!(lines.iter().any(|it| it["uri"] == "/healthz"));
    assert_eq!(log_of(&["--log", "off"], "maitre=loud", &[]), "");
}

#[test]
fn at_debug_spans_show_the_wait_and_the_computation() {
    let lines =
        parsed(&log_of(&["--log", "json"], "debug", &["GET /v1/distribution?n=99 HTTP/1.1\r\nx-request-id: a"]));
    let stages = lines.iter().filter(|line| line["spans"][0]["id"] == "a" && line["micros"].is_u64());
    assert_eq!(stages.map(|line| &line["spans"][1]["name"]).collect::<Vec<_>>(), ["wait", "compute"]);
}

#[test]
fn any_text_stays_one_value_on_one_line() {
    let uri = "/v1/limit?p=\u{1b}\r\"\\\u{7f}\u{85}\u{2028}\u{2029}\u{202e}\u{e0001}½";
    let request = format!("GET {uri} HTTP/1.1");
    for format in ["text", "json"] {
        let log = log_of(&["--log", format], "", &[&request]);
        assert!(log.trim_end().chars().all(|it| it.is_ascii_graphic() || " ½".contains(it)), "{log:?}");
        assert!(if format == "json" { parsed(&log)[0]["uri"] == uri } else { log.contains(&format!("{uri:?}")) });
    }
}

/// More lines than the pipe and the log's queue hold together.
const FLOOD: usize = 10_000;

/// A server whose log has overflowed, and the number of lines that it dropped.
fn flooded() -> (Server, usize) {
    let server = Server::start(&["--log", "json"]);
    let client = server.send("");
    (0..FLOOD).for_each(|_| assert!(exchange(&client, "GET /docs HTTP/1.1\r\n\r\n").starts_with("HTTP/1.1 308")));
    let dropped = server.metric("maitre_log_dropped_lines_total") as usize;
    assert!(dropped > 0);
    (server, dropped)
}

#[test]
fn a_stalled_log_stops_neither_answers_nor_the_end() {
    let (mut server, _) = flooded();
    server.signal("TERM");
    eventually(|| server.process.try_wait().unwrap().is_some_and(|status| status.success()));
}

#[test]
fn every_line_is_written_by_the_end_or_counted_as_dropped() {
    let (server, dropped) = flooded();
    assert_eq!(parsed(&last_words(server)).len() + dropped, FLOOD);
}
