//! `maitre ask`, beside the router that it must agree with.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::client::*;
use crate::server::{Server, all_of, maitre};

fn ask(words: &[&str]) -> Command {
    maitre(&[&["ask"], words].concat())
}

/// The exit status, standard output and standard error.
fn outcome(mut command: Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    (output.status.code().unwrap(), all_of(&output.stdout[..]), all_of(&output.stderr[..]))
}

#[test]
fn an_answer_is_the_bytes_of_http() {
    for (words, path) in [
        (&["expectation", "n=8", "exact=true"][..], "/v1/expectation?n=8&exact=true"),
        (&["/v1/expectation?n=8&p=30%25", "exact=true"], "/v1/expectation?n=8&p=0.3&exact=true"),
        (&["expectation?n=10⁶", "p=30%"], "/v1/expectation?n=1e6&p=0.3"),
        (&["distribution.csv", "n=1e7"], "/v1/distribution.csv?n=1e7"),
        (&["limit/formula"], "/v1/limit/formula"),
        (&["limit?strategy=custom&places=-2,-3+left:2"], "/v1/limit?strategy=custom&places=-2,-3+left:2"),
        (&["limit?strategy=custom&places=-2,-3 left:2"], "/v1/limit?strategy=custom&places=-2,-3+left:2"),
        (&["limit", "strategy=custom", "places=inner:-2,-3 left:2"], "/v1/limit?strategy=custom&places=-2,-3+left:2"),
        (&["expectation", "n=1e+3"], "/v1/expectation?n=1000"),
        (&["advice", "state=RL'500", "p="], "/v1/advice?state=RL'500"),
        (&["simulation", "n=100", "trials=1e4"], "/v1/simulation?n=100&trials=1e4"),
        (&["/openapi.json"], "/openapi.json"),
    ] {
        let wanted = all_of(&raw_get(path).body()[..]);
        assert!(wanted.ends_with('\n') && !wanted.ends_with("\n\n"), "{path}");
        assert_eq!(outcome(ask(words)), (0, wanted, String::new()), "{words:?}");
    }
}

#[test]
fn a_refusal_is_the_detail_of_http() {
    for (words, path) in [
        (&["expectation"][..], "/v1/expectation"),
        (&["expectation", "n=8&p=1"], "/v1/expectation?n=8%26p%3D1"),
        (&["expectation", "n=%38"], "/v1/expectation?n=%2538"),
        (&["expectation?n=8", "n=9"], "/v1/expectation?n=8&n=9"),
        (&["limit?p=1#x", "french=1"], "/v1/limit?p=1%23x&french=1"),
        (&["limit#x", "p=1"], "/v1/limit%23x"),
        (&["distribution.csv", "n=1e12"], "/v1/distribution.csv?n=1e12"),
        (&["expectaton", "n=8"], "/v1/expectaton"),
        (&["expectaton", "--help"], "/v1/expectaton"),
        (&["batch"], "/v1/batch"),
    ] {
        let detail = json(&raw_get(path))["detail"].as_str().unwrap().to_owned();
        assert_eq!(outcome(ask(words)), (2, String::new(), detail + "\n"), "{words:?}");
    }
}

#[test]
fn what_cannot_be_sent_is_refused_too() {
    let every_symbol: String = ('\u{1}'..='\u{ff}').filter(|symbol| *symbol != '?').collect();
    for (words, part) in [
        (&["expectation", "n=8", "exact"][..], "NAME=VALUE"),
        (&["expectation", "--n", "8"], "--n"),
        (&["advice", &format!("state={}", "-".repeat(70_000))], "The maximum is 64 KiB"),
        (&[&every_symbol], "There is nothing at"),
        (&[&format!("limit?{every_symbol}")], "There is no parameter"),
    ] {
        let (status, output, error) = outcome(ask(words));
        assert!(status == 2 && output.is_empty() && error.contains(part), "{status} {error}");
    }
}

#[test]
fn a_deadline_that_passes_is_status_one() {
    let mut command = ask(&["simulation", "n=1e6", "trials=100", "strategy=random"]);
    command.env("MAITRE_DEADLINE_SECONDS", "1").env("MAITRE_WORKERS", "1");
    let (status, output, error) = outcome(command);
    assert!(status == 1 && output.is_empty() && error.contains("deadline"), "{status} {error}");
}

#[test]
fn it_needs_no_port_and_writes_no_log() {
    let server = Server::start(&[]);
    let mut command = ask(&["limit"]);
    command.env("MAITRE_BIND", &server.address).env("MAITRE_LOG", "json").env("RUST_LOG", "trace");
    assert_eq!(outcome(command), (0, all_of(&raw_get("/v1/limit").body()[..]), String::new()));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = ask(&["expectation/series.csv", "to=1e5"]);
    let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    process.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = process.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let mut command = ask(&["limit"]);
    command.stdout(std::fs::File::create("/dev/full").unwrap());
    let (status, _, error) = outcome(command);
    assert!(status == 1 && error.contains("Cannot write the answer"), "{error}");
}

#[test]
fn the_help_has_every_route_and_parameter_of_the_document() {
    let (status, routes, _) = outcome(ask(&[]));
    assert_eq!(outcome(ask(&["--help"])), (status, routes.clone(), String::new()));
    assert!(status == 0 && !routes.contains("batch") && !routes.contains("healthz"), "{routes}");
    for (path, item) in get("/openapi.json")["paths"].as_object().unwrap() {
        let (Some(route), Some(operation)) = (path.strip_prefix("/v1/"), item.get("get")) else { continue };
        let line = routes.lines().find(|line| line.starts_with(&format!("  {route} "))).expect(route);
        assert!(line.ends_with(operation["summary"].as_str().unwrap()), "{line}");
        let (status, help, _) = outcome(ask(&[route, "--help"]));
        assert!(status == 0 && help.ends_with('\n') && !help.ends_with("\n\n"), "{help}");
        for parameter in operation["parameters"].as_array().into_iter().flatten() {
            let [name, description] = ["name", "description"].map(|key| parameter[key].as_str().unwrap());
            assert!(help.contains(&format!("\n  {name}")) && help.contains(&description.replace('\n', " ")), "{help}");
        }
    }
    let (_, help, _) = outcome(ask(&["/v1/expectation?n=8", "p=1", "-h"]));
    for part in ["n [required]", "table [one of: circle, ", "p [default: 1/2]", "exact [true or false]"] {
        assert!(help.contains(part), "{help}");
    }
    assert!(outcome(maitre(&["--help"])).1.contains("\n  ask "));
}
