//! The binary, on loopback: starting, stopping, logging, and clients that misbehave.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

pub fn maitre(flags: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_maitre"));
    command.env_clear().args(flags).current_dir(std::env::temp_dir());
    command
}

pub struct Server {
    process: Child,
    pub address: String,
}

impl Server {
    fn start(flags: &[&str]) -> Self {
        Self::run(maitre(flags))
    }

    pub fn run(mut command: Command) -> Self {
        let mut process =
            command.env("MAITRE_BIND", "127.0.0.1:0").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, address: line.split_once("http://").unwrap().1.trim_end_matches('/').into() }
    }

    fn send(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    fn signal(&self, name: &str) {
        assert!(
            Command::new("sh").arg("-c").arg(format!("kill -{name} {}", self.process.id())).status().unwrap().success()
        );
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = (self.process.kill(), self.process.wait());
    }
}

fn all_of(mut stream: impl Read) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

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
        let output = command.env(variable, "1").output().unwrap();
        let text = all_of(&output.stderr[..]);
        assert!(output.status.code() == Some(1) && text.lines().count() == 1 && text.contains(part), "{text}");
    }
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
fn broken_and_half_sent_requests_get_problems() {
    let server = Server::start(&["--read-seconds", "1"]);
    let post = |length: u64| server.send(&format!("POST /v1/advice HTTP/1.1\r\ncontent-length: {length}\r\n\r\n{{"));
    let cut_off = post(99);
    cut_off.shutdown(Shutdown::Write).unwrap();
    for (stream, status) in [
        (server.send("GET /healthz HTTP/1.1\r\nhost:"), 408),
        (post(99), 408),
        (cut_off, 400),
        (post(1 << 40), 413),
        (server.send("GET /v1/limit?p=1 / 2 HTTP/1.1\r\n\r\n"), 400),
        (server.send(&format!("GET /?{} HTTP/1.1\r\n\r\n", "9".repeat(100_000))), 431),
    ] {
        let text = all_of(stream);
        let (head, body) = text.split_once("\r\n\r\n").unwrap_or_else(|| panic!("no answer, and not {status}"));
        assert!(head.starts_with(&format!("HTTP/1.1 {status}")) && head.contains("application/problem+json"), "{text}");
        assert!(head.contains("access-control-allow-origin: *"), "{text}");
        assert_eq!(serde_json::from_str::<Value>(body).unwrap()["status"], status);
    }
    assert_eq!(all_of(server.send("")), "", "an idle connection is closed without a word");
}

#[test]
fn a_client_that_does_not_read_loses_its_connection() {
    // With one connection allowed, the second client is served only when the first has been dropped.
    let server = Server::start(&["--send-seconds", "1", "--connections", "1", "--read-seconds", "600"]);
    let _deaf = server.send("GET /v1/distribution?n=1e9&min_probability=0 HTTP/1.1\r\n\r\n");
    assert!(all_of(server.send("GET /healthz HTTP/1.1\r\nconnection: close\r\n\r\n")).starts_with("HTTP/1.1 200"));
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
fn cors_can_be_held_to_named_origins() {
    let server = Server::start(&["--cors-origins", "https://A.example/, https://b.example"]);
    let from = |origin| {
        all_of(server.send(&format!("GET /healthz HTTP/1.1\r\norigin: {origin}\r\nconnection: close\r\n\r\n")))
    };
    assert!(from("https://a.example").contains("access-control-allow-origin: https://a.example"));
    assert!(!from("https://c.example").contains("access-control-allow-origin"));
}
