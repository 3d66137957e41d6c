//! Many questions in one request.

use serde_json::{Value, json};

use crate::client::*;

fn batch(requests: &[impl AsRef<str>]) -> Vec<Value> {
    let requests: Vec<&str> = requests.iter().map(AsRef::as_ref).collect();
    list(&post("/v1/batch", json!({"requests": requests})), "answers").to_vec()
}

fn misses() -> String {
    let metrics = String::from_utf8(raw_get("/metrics").into_body().into()).unwrap();
    metrics.lines().find_map(|line| line.strip_prefix("maitre_cache_misses_total ")).unwrap().into()
}

#[test]
fn every_json_get_gives_what_it_gives_alone_and_from_the_same_cache() {
    let document = get("/openapi.json");
    let mut requests = vec!["/v1/expectation?n=1e99".to_owned(), "/v1/advice?state=RL".into(), "/v1/play?zzz=1".into()];
    for (path, item) in document["paths"].as_object().unwrap() {
        if path.starts_with("/v1/") && !path.ends_with(".csv") && item["get"].is_object() {
            let parameters = item["get"]["parameters"].as_array().into_iter().flatten();
            requests.push(format!("{path}?{}", example_query(parameters)));
        }
    }
    let answers = batch(&requests);
    let computed = misses();
    for (request, answer) in requests.iter().zip(&answers) {
        let alone = raw_get(request);
        assert_eq!(*answer, json!({"status": alone.status().as_u16(), "body": json(&alone)}), "{request}");
    }
    assert_eq!(answers.iter().filter(|it| it["status"] == 200).count(), requests.len() - 3);
    assert_eq!((answers.len(), misses()), (requests.len(), computed));
}

#[test]
fn a_request_is_read_as_a_browser_would_send_it() {
    let [sent, plain] = [
        " /v1/limit?strategy=custom&places=inner:-2 left:2&p=⅓#top",
        "/v1/limit?strategy=custom&places=-2+left:2&p=1/3",
    ];
    assert_eq!(batch(&[sent]), batch(&[plain]));
    assert_eq!(batch(&[plain])[0]["status"], 200);
    assert_eq!(json(&raw_post("/v1/batch", "requests=/v1/limit"))["answers"][0]["body"]["proportion"], 0.1875);
    assert_eq!(batch(&[format!("{plain}#{}", "x".repeat(70_000))]), batch(&[plain]));
    assert!(batch(&[""; 0]).is_empty());
}

#[test]
fn anything_but_a_json_get_refuses_the_whole_batch_before_any_work() {
    let too_long = format!("/v1/advice?state={}", "R".repeat(70_000));
    let wrong = [
        "/metrics",
        "/healthz",
        "/",
        "",
        "v1/limit",
        "/v1/",
        "/v1/limt",
        "/v1/batch",
        "/v1/../metrics",
        "/v1/limit/../../metrics",
        "//v1/limit",
        "http://127.0.0.1/v1/limit",
        "/v1/distribution.csv?n=3",
        "/v1/distribution?n=3&format=csv",
        "/v1/distribution?n=3&F%4FRMAT=+Csv",
        &too_long,
    ];
    for request in wrong.map(Value::from).into_iter().chain([json!(7), json!(null), json!(["/v1/limit"]), json!({})]) {
        let problem = json(&raw_post("/v1/batch", json!({"requests": ["/v1/limit", request]}).to_string()));
        assert_eq!((&problem["status"], &problem["field"]), (&json!(400), &json!("requests")), "{request:.99}");
    }
    assert_eq!(json(&raw_post("/v1/batch", "{}"))["field"], "requests");
    assert_eq!(misses(), "0");
}

#[test]
fn the_published_limits_hold() {
    let limits = &get("/v1/strategies")["limits"];
    let most = count(limits, "batch_requests");
    let requests: Vec<String> = (1..=most + 1).map(|n| format!("/v1/expectation?n={n}")).collect();
    assert!(batch(&requests[..most]).iter().map(|it| count(&it["body"], "n")).eq(1..=most));
    let padded = vec![format!("/v1/limit?{}", "&".repeat(count(limits, "batch_request_bytes") / most)); most];
    for requests in [requests, padded] {
        let problem = json(&raw_post("/v1/batch", json!({"requests": requests}).to_string()));
        assert_eq!((&problem["status"], &problem["field"]), (&json!(422), &json!("requests")), "{problem}");
    }

    let large = "/v1/play?roll=150000";
    let response = raw_post("/v1/batch", json!({"requests": [large, large, large, "/v1/limit"]}).to_string());
    assert!(response.body().len() <= count(limits, "batch_answer_bytes"));
    let statuses: Vec<_> = list(&json(&response), "answers").iter().map(|it| count(it, "status")).collect();
    assert_eq!(statuses, [200, 200, 422, 200]);
}

#[test]
fn costly_work_stops_once_an_answer_has_no_room() {
    let statuses = |requests: Vec<String>| batch(&requests).iter().map(|it| count(it, "status")).collect::<Vec<_>>();
    let cached = "/v1/simulation?n=1000&trials=1000";
    get(cached);
    // Two of these heavy replays fit. The third shows that the answer is full.
    let heavy = (0..100).map(|seed| format!("/v1/play?roll=150000&seed={seed}"));
    let cheap = [cached.into(), "/v1/limit".into()];
    assert_eq!(statuses(heavy.chain(cheap).collect()), [&[200; 2][..], &[422; 98], &[200; 2]].concat());
    assert_eq!(misses(), (1 + 3 + 1).to_string());

    let light = (0..998).map(|seed| format!("/v1/play?roll=9000&seed={seed}"));
    let statuses = statuses(light.chain([cached.into(), "/v1/expectation?n=8".into()]).collect());
    let fitted = statuses.iter().take_while(|status| **status == 200).count();
    assert_eq!(statuses[fitted..], [vec![422; 998 - fitted], vec![200; 2]].concat());
    assert_eq!(misses(), (5 + fitted + 1 + 1).to_string());
}

/// On loopback, where a caller can leave. Each simulation takes seconds, and alone would have idle workers help it.
#[cfg(unix)]
mod on_a_server {
    use std::net::TcpStream;

    use super::*;
    use crate::server::{Server, all_of, eventually};

    fn send_a_slow_batch(server: &Server) -> TcpStream {
        let slow = (0..998).map(|seed| format!("/v1/simulation?n=1000&trials=100000&seed={seed}"));
        send_batch(server, ["/v1/limit".into()].into_iter().chain(slow).chain(["/v1/limit".into()]).collect())
    }

    fn answers_of(caller: TcpStream) -> Vec<Value> {
        let batch: Value = serde_json::from_str(all_of(caller).split_once("\r\n\r\n").unwrap().1).unwrap();
        list(&batch, "answers").to_vec()
    }

    fn send_batch(server: &Server, requests: Vec<String>) -> TcpStream {
        let body = json!({"requests": requests}).to_string();
        server.send(&format!(
            "POST /v1/batch HTTP/1.1\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}",
            body.len()
        ))
    }

    #[test]
    fn a_batch_holds_one_worker_and_stops_when_its_caller_leaves() {
        let server = Server::start(&["--workers", "3", "--log", "off", "--deadline-seconds", "600"]);
        let heavy_jobs = || server.metric("maitre_jobs_total{lane=\"heavy\"}");
        let caller = send_a_slow_batch(&server);
        eventually(|| heavy_jobs() > 0 && server.metric("maitre_workers_busy") > 0);
        assert_eq!(server.metric("maitre_workers_busy"), 1);
        drop(caller);
        eventually(|| server.metric("maitre_workers_busy") == 0 && server.metric("maitre_transit_bytes") == 0);
        assert!(heavy_jobs() < 5);
    }

    /// The answer has 1.4 MB, which is more than half of the first bound and more than all of the second.
    #[test]
    fn an_answer_that_has_room_in_transit_alone_has_room_in_a_batch() {
        let large = "/v1/play?roll=30000";
        for mib in ["2", "1"] {
            let server = Server::start(&["--transit-mib", mib, "--log", "off"]);
            assert!((1 << 20..2 << 20).contains(&server.get(large).len()));
            eventually(|| server.metric("maitre_transit_bytes") == 0);
            let answers =
                answers_of(send_batch(&server, vec![large.into(), format!("/v1/limit?{}", "&".repeat(20_000))]));
            assert_eq!([&answers[0]["status"], &answers[1]["status"]], [200, 200], "{mib} MiB");
        }
    }

    #[test]
    fn the_deadline_cuts_off_only_what_is_not_answered() {
        let server = Server::start(&["--deadline-seconds", "1", "--log", "off"]);
        let answers = answers_of(send_a_slow_batch(&server));
        assert_eq!((answers.len(), &answers[0]["status"]), (1000, &json!(200)));
        assert!(answers[5..].iter().all(|it| it["status"] == 503 && it["body"]["code"] == "timeout"));
        eventually(|| server.metric("maitre_workers_busy") == 0);
    }
}
