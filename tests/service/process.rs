//! The binary, on loopback: starting and stopping.

use std::io::{Read, Write};

use serde_json::Value;

use crate::server::*;

#[test]
fn a_bad_start_is_one_line() {
    let server = Server::start(&[]);
    for (mut command, variable, part) in [
        (maitre(&["--bind", &server.address]), "OTHER", "Cannot listen"),
        (maitre(&["--bnid", "x"]), "OTHER", "--bind"),
        (maitre(&["--config", "absent.toml"]), "OTHER", "Cannot read absent.toml"),
        (maitre(&["--log", "xml"]), "OTHER", "text, json or off"),
        (maitre(&[]), "MAITRE_WORKER", "Did you mean MAITRE_WORKERS?"),
    ] {
        let output = command.env(variable, "0").output().unwrap();
        let text = all_of(&output.stderr[..]);
        assert!(output.status.code() == Some(1) && text.lines().count() == 1 && text.contains(part), "{text}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_cannot_start_are_one_line_too() {
    let output = maitre(&[]).env("RUST_MIN_STACK", (1u64 << 60).to_string()).output().unwrap();
    let text = all_of(&output.stderr[..]);
    assert!(
        output.status.code() == Some(1) && text.lines().count() == 1 && text.contains("Cannot start threads"),
        "{text}"
    );
}

#[test]
fn help_version_and_the_health_check() {
    assert!(all_of(&maitre(&["--help"]).output().unwrap().stdout[..]).contains("--cache-mib"));
    assert!(all_of(&maitre(&["--version"]).output().unwrap().stdout[..]).contains(env!("CARGO_PKG_VERSION")));
    let server = Server::start(&[]);
    let mut check = maitre(&["--health-check", "--bind", &server.address]);
    assert!(check.output().unwrap().status.success());
    server.signal("STOP");
    assert!(!check.output().unwrap().status.success());
}

#[test]
fn a_signal_finishes_requests_in_flight_and_exits_zero_whatever_others_do() {
    for signal in ["TERM", "INT"] {
        let mut server = Server::start(&["--shutdown-seconds", "3", "--read-seconds", "600", "--log", "json"]);
        let head =
            "POST /v1/advice HTTP/1.1\r\nexpect: 100-continue\r\ncontent-length: 14\r\nx-request-id: mine\r\n\r\n";
        let [mut in_flight, _stuck] = [0, 1].map(|_| {
            let mut stream = server.send(head);
            stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
            stream
        });
        let idle = server.send("GET /healthz HTTP/1.1\r\n\r\n");
        idle.peek(&mut [0]).unwrap();
        server.signal(signal);
        assert!(all_of(idle).starts_with("HTTP/1.1 200"));
        in_flight.write_all(br#"{"state":"R7"}"#).unwrap();
        assert!(all_of(in_flight).contains("\"seat\":8"));
        assert!(server.process.wait().unwrap().success());
        let logs = all_of(server.process.stderr.take().unwrap());
        let mut lines = logs.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        assert!(lines.any(|line| line["id"] == "mine" && line["status"] == 200), "{logs}");
    }
}

#[test]
fn the_port_variable_moves_the_health_check() {
    let server = Server::start(&[]);
    let port = server.address.rsplit(':').next().unwrap();
    let mut check = maitre(&["--health-check"]);
    assert!(check.env("MAITRE_BIND", "127.0.0.1:0").env("MAITRE_PORT", port).status().unwrap().success());
}

#[test]
fn during_the_drain_only_readiness_fails() {
    let mut server = Server::start(&["--drain-seconds", "600"]);
    assert!(server.get("/readyz").starts_with("HTTP/1.1 200"));
    server.signal("TERM");
    eventually(|| server.get("/readyz").starts_with("HTTP/1.1 503"));
    assert!(server.get("/healthz").starts_with("HTTP/1.1 200") && server.get("/v1/limit").contains("0.1875"));
    assert_eq!(server.metric("maitre_refusals_total{code=\"busy\"}"), 0);
    server.signal("INT");
    eventually(|| server.process.try_wait().unwrap().is_some_and(|status| status.success()));

    let mut server = Server::start(&["--drain-seconds", "1"]);
    server.signal("TERM");
    eventually(|| server.process.try_wait().unwrap().is_some_and(|status| status.success()));
}

#[test]
fn a_further_ctrl_c_ends_the_shutdown() {
    let mut server = Server::start(&["--shutdown-seconds", "600", "--read-seconds", "600"]);
    let stuck = server.send("POST /v1/advice HTTP/1.1\r\nexpect: 100-continue\r\ncontent-length: 9\r\n\r\n");
    head_of(&stuck);
    let idle = server.send("GET /healthz HTTP/1.1\r\n\r\n");
    head_of(&idle);
    server.signal("INT");
    all_of(idle);
    server.signal("INT");
    assert_eq!(server.process.wait().unwrap().code(), Some(130));
}

#[test]
fn a_bare_address_takes_the_port_variable_and_two_colons_serve_both_kinds() {
    let mut command = maitre(&[]);
    command.env("MAITRE_BIND", "::").env("MAITRE_PORT", "0");
    let server = Server::run_as_set(command);
    let port = server.address.strip_prefix("127.0.0.1:").unwrap();
    assert!(port != "8080" && server.get("/healthz").starts_with("HTTP/1.1 200"));
    let mut check = maitre(&["--health-check"]);
    let has_ipv6 = std::net::TcpListener::bind("[::1]:0").is_ok();
    for (address, is_served) in [("[::]", true), ("::1", has_ipv6)] {
        assert_eq!(
            check.env("MAITRE_BIND", address).env("MAITRE_PORT", port).output().unwrap().status.success(),
            is_served
        );
    }
}
