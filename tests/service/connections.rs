//! What only shows on the wire: connections that are kept, closed or crowded, and clients that misbehave.

use std::io::Write;
use std::net::{Shutdown, TcpStream};
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;

use crate::server::*;

const HEALTH: &str = "GET /healthz HTTP/1.1\r\n\r\n";
const OK: &str = "HTTP/1.1 200";

fn idle(server: &Server) -> TcpStream {
    let stream = server.send("");
    assert!(exchange(&stream, HEALTH).starts_with(OK));
    stream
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
        assert!(head.contains("access-control-allow-origin: *") && head.contains("\r\ndate: "), "{text}");
        for header in ["connection: close", "x-request-id: ", "vary: accept-encoding", "-options: nosniff"] {
            assert!(head.contains(header), "{text}");
        }
        assert_eq!(serde_json::from_str::<Value>(body).unwrap()["status"], status);
    }
    assert_eq!(all_of(server.send("")), "", "a silent connection is closed without a word");
}

#[test]
fn an_unreadable_request_gets_one_response_with_its_id_and_is_counted() {
    let server = Server::start(&[]);
    let before = [HEALTH, "HEAD /healthz HTTP/1.1\r\n\r\n", "GET /healthz HTTP/1.0\r\nconnection: keep-alive\r\n\r\n"];
    for (first, method) in before.into_iter().flat_map(|first| [(first, "GET"), (first, "HEAD"), (first, "OPTIONS")]) {
        let mut stream = server.send("");
        if first.starts_with("HEAD") {
            stream.write_all(first.as_bytes()).unwrap();
            head_of(&stream);
        } else {
            exchange(&stream, first);
        }
        write!(stream, "{method} /v1/limit?p=1 / 2 HTTP/1.0\r\nX-Request-Id: mine\r\n\r\n").unwrap();
        let text = all_of(stream);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        assert!(head.starts_with("HTTP/1.1 400") && head.contains("x-request-id: mine"), "{text}");
        assert!(if method == "HEAD" { body.is_empty() } else { serde_json::from_str::<Value>(body).is_ok() }, "{text}");
    }
    assert_eq!(server.metric(r#"maitre_requests_total{route="/v1/limit",status="400"}"#), 9);
    assert_eq!(server.metric(r#"maitre_refusals_total{code="invalid"}"#), 9);

    let pipelined =
        all_of(server.send("HEAD /healthz HTTP/1.1\r\nx-request-id: mine\r\n\r\nGET /a b HTTP/1.1\r\n\r\n"));
    assert_eq!(
        [" 200 ", " 400 ", "mine", "\"code\""].map(|part| pipelined.matches(part).count()),
        [1; 4],
        "{pipelined}"
    );
}

#[test]
fn a_character_that_no_url_may_hold_is_named_and_its_advice_works() {
    let server = Server::start(&[]);
    for (state, advice, mended) in [
        ("R 7", "a space. Leave it out, or write it as %20", "R%207"),
        ("\"R7\"", "a quotation mark. Leave it out", "R7"),
        ("<R7", "'<', which no value needs", "R7"),
    ] {
        assert!(server.get(&format!("/v1/advice?state={state}")).contains(advice), "{state}");
        assert!(server.get(&format!("/v1/advice?state={mended}")).starts_with(OK), "{state}");
    }
}

#[test]
fn long_heads_count_as_transit_until_they_are_answered() {
    let server = Server::start(&["--transit-mib", "1", "--read-seconds", "600"]);
    let start = format!("GET /healthz?{}", "9".repeat(9000));
    let end = " HTTP/1.1\r\nx-request-id: mine\r\n\r\n";
    // The first four are not counted.
    let unfinished: Vec<_> = (0..4 + 16).map(|_| server.send(&start)).collect();
    eventually(|| server.metric("maitre_transit_bytes") == 1 << 20);

    let refusal = all_of(server.send(&format!("{start}{end}")));
    for part in ["HTTP/1.1 503", "retry-after: 2", "x-request-id: mine", r#""code":"busy""#] {
        assert!(refusal.contains(part), "{refusal}");
    }
    assert!(unfinished.iter().all(|stream| exchange(stream, end).starts_with(OK)));
    eventually(|| server.metric("maitre_transit_bytes") == 0);
    assert!(exchange(&unfinished[0], &format!("{start}{end}")).starts_with(OK));
}

#[test]
fn a_long_head_does_not_shut_out_its_own_answer() {
    let server = Server::start(&["--transit-mib", "1"]);
    let request = format!("GET /v1/advice?state=R999999 HTTP/1.1\r\ncookie: {}\r\n\r\n", "9".repeat(9000));
    assert!(exchange(&server.send(""), &request).starts_with(OK));
}

#[test]
fn a_client_that_does_not_read_loses_its_connection() {
    // With one connection allowed, the second client is served only when the first has been dropped.
    let server = Server::start(&["--send-seconds", "1", "--connections", "1", "--read-seconds", "600"]);
    let _deaf = server.send("GET /v1/distribution?n=1e9&min_probability=0 HTTP/1.1\r\n\r\n");
    assert!(server.get("/healthz").starts_with(OK));
}

#[test]
fn idle_connections_and_slow_headers_each_have_their_own_time() {
    let server = Server::start(&["--read-seconds", "1", "--idle-seconds", "600"]);
    let kept = idle(&server);
    let mut slow = idle(&server);
    sleep(Duration::from_millis(500));
    slow.write_all(b"GET /healthz HT").unwrap();
    assert!(all_of(slow).starts_with("HTTP/1.1 408"));
    assert!(exchange(&kept, HEALTH).starts_with(OK));

    let server = Server::start(&["--read-seconds", "600", "--idle-seconds", "1"]);
    assert_eq!(all_of(idle(&server)), "");
}

#[test]
fn a_client_still_taking_its_answer_is_not_idle() {
    let server = Server::start(&["--idle-seconds", "1"]);
    let slow = server.send("GET /v1/distribution?n=1e9&min_probability=0 HTTP/1.1\r\n\r\n");
    head_of(&slow);
    sleep(Duration::from_millis(1500));
    assert!(serde_json::from_str::<Value>(&all_of(slow)).is_ok());
}

#[test]
fn at_the_cap_the_longest_idle_connection_gives_way() {
    let server = Server::start(&["--connections", "3", "--read-seconds", "600"]);
    let busy = server.send("GET /healthz HT");
    let newer = idle(&server);
    let older = idle(&server);
    sleep(Duration::from_millis(50));
    exchange(&newer, HEALTH);
    let newcomer = idle(&server);
    assert_eq!(all_of(older), "");
    sleep(Duration::from_millis(700));
    for (stream, request) in [(busy, "TP/1.1\r\n\r\n"), (newer, HEALTH), (newcomer, HEALTH)] {
        assert!(exchange(&stream, request).starts_with(OK));
    }
}

/// macOS holds every backlog to 128.
#[cfg(target_os = "linux")]
#[test]
fn the_backlog_holds_a_burst_of_clients() {
    let server = Server::start(&["--log", "off"]);
    server.signal("STOP");
    let burst: Vec<_> = (0..300).map(|_| server.send(HEALTH)).collect();
    server.signal("CONT");
    assert!(burst.iter().all(|stream| head_of(stream).starts_with(OK)));
}

#[test]
fn a_class_that_asks_at_once_is_answered() {
    let server = Server::start(&["--workers", "1", "--deadline-seconds", "600", "--log", "off"]);
    let game = "preferences=RLLRRLRLLR&seating=1,3,5,7,9,2,4,6,8,10,0,0,0,0,0,0";
    let class = [
        (30, "advice?state=R19&diners=13&all_seats=true"),
        (30, "advice?state=R59&diners=15&all_seats=true&bounds=true"),
        (30, "goal?state=24&napkinless=5"),
        (100, &format!("play?{game}&grade=true")),
    ];
    // Each has another p, so that none joins an equal request.
    let requests = class.iter().flat_map(|(count, path)| (0..*count).map(move |i| format!("{path}&p=0.4{i:02}1")));
    let clients: Vec<_> = requests.map(|it| (server.send(&format!("GET /v1/{it} HTTP/1.1\r\n\r\n")), it)).collect();
    for (client, request) in clients {
        assert!(head_of(&client).starts_with(OK), "{request}");
    }
}

#[test]
fn a_connection_is_announced_as_closing_just_when_a_body_was_left_unread() {
    let server = Server::start(&[]);
    for (start, status) in
        [("POST /nothing", 404), ("POST /v1/limit", 405), ("POST /v1/advice?p=1", 400), ("GET /healthz", 200)]
    {
        let head = exchange(&server.send(""), &format!("{start} HTTP/1.1\r\ncontent-length: 9\r\n\r\n"));
        assert!(head.starts_with(&format!("HTTP/1.1 {status}")) && head.contains("connection: close"), "{head}");
    }
    let kept = server.send("");
    for request in [
        "GET /nothing HTTP/1.1\r\n\r\n",
        "POST /v1/advice HTTP/1.1\r\ncontent-length: 2\r\n\r\n{}",
        "POST /v1/advice HTTP/1.1\r\ntransfer-encoding: chunked\r\n\r\n2\r\n{}\r\n0\r\n\r\n",
        &HEALTH.repeat(2),
        "",
    ] {
        assert!(!exchange(&kept, request).contains("connection: close"), "{request}");
    }
}

#[test]
fn to_close_the_sending_half_is_to_hang_up() {
    let server = Server::start(&[]);
    let client = server.send("GET /v1/distribution?n=1000&p=0.4554&exact=true HTTP/1.1\r\n\r\n");
    client.shutdown(Shutdown::Write).unwrap();
    assert_eq!(all_of(client), "");
    eventually(|| server.metric("maitre_workers_busy") == 0);
    assert_eq!(server.metric("maitre_cache_entries"), 0);
}

#[test]
fn bytes_after_a_request_do_not_hide_that_its_client_has_left() {
    let server = Server::start(&["--deadline-seconds", "600"]);
    let get = "GET /v1/simulation?n=1000&trials=1e5 HTTP/1.1\r\n\r\n";
    let body = "n=27&roll=18&grade=true";
    let post = format!("POST /v1/play HTTP/1.1\r\ncontent-length: {}\r\n\r\n{body}", body.len());
    for request in [get, &post] {
        for (at_once, later) in [("\r\n", ""), ("", "\r\n"), (HEALTH, "")] {
            let mut client = server.send(&format!("{request}{at_once}"));
            eventually(|| server.metric("maitre_workers_busy") > 0);
            client.write_all(later.as_bytes()).unwrap();
            drop(client);
            eventually(|| server.metric("maitre_workers_busy") == 0);
            assert_eq!(server.metric("maitre_cache_entries"), 0, "{request}{at_once}{later}");
        }
    }
    let patient = server.send("");
    assert!(exchange(&patient, "GET /v1/distribution?n=1e8 HTTP/1.1\r\n\r\n\r\n").starts_with(OK));
    assert!(exchange(&patient, HEALTH).starts_with(OK));
}

#[test]
fn a_304_has_the_vary_of_its_200_and_no_length() {
    let server = Server::start(&["--cors-origins", "https://a.example"]);
    for path in ["/v1/limit", "/v1/expectation/series?to=500", "/openapi.json"] {
        for method in ["GET", "HEAD"] {
            let head = |more| head_of(&server.send(&format!("{method} {path} HTTP/1.1\r\n{more}\r\n")));
            let vary = |head: &str| head.lines().filter(|line| line.starts_with("vary: ")).collect::<String>();
            let full = head("");
            let known = head("if-none-match: *\r\n");
            assert!(vary(&full).contains("accept-encoding") && vary(&full) == vary(&known), "{full}{known}");
            assert!(full.contains("content-length: ") && known.starts_with("HTTP/1.1 304"), "{full}{known}");
            assert!(!known.contains("content-length") && !known.contains("transfer-encoding"), "{known}");
        }
    }
}

#[test]
fn cors_can_be_held_to_named_origins_even_where_the_request_is_unreadable() {
    let server = Server::start(&["--cors-origins", "[\"https://A.example:443/\"]", "--read-seconds", "1"]);
    let long = format!("/?{}", "9".repeat(100_000));
    for (origin, is_allowed) in [("https://a.example", true), ("https://c.example", false)] {
        for (path, end, status) in
            [("/", "\r\n", 200), ("/?p=1 / 2", "\r\n", 400), (&long, "\r\n", 431), ("/", "", 408)]
        {
            let stream = server.send("");
            exchange(&stream, "GET /healthz HTTP/1.1\r\norigin: https://a.example\r\n\r\n");
            let head = exchange(&stream, &format!("GET {path} HTTP/1.1\r\nOrigin: {origin}\r\n{end}"));
            let allowed = head.lines().find_map(|line| line.strip_prefix("access-control-allow-origin: "));
            assert!(
                head.starts_with(&format!("HTTP/1.1 {status}")) && allowed == is_allowed.then_some(origin),
                "{head}"
            );
        }
    }
}
