//! Headers, formats, pages and errors from every layer.

use axum::body::Body;
use axum::http::Request;
use serde_json::json;

use crate::client::*;

fn with_header(path: &str, name: &str, value: &str) -> axum::http::Response<bytes::Bytes> {
    send(Request::get(path).header(name, value).body(Body::empty()).unwrap())
}

fn text(path: &str) -> String {
    String::from_utf8(raw_get(path).into_body().into()).unwrap()
}

#[test]
fn errors_from_every_layer_are_problems_with_cors() {
    let nested = format!("{{\"state\": {}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    for (response, status, code) in [
        (raw_get("/v1/best_seat"), 404, "not-found"),
        (raw_get("/docs/nothing.js"), 404, "not-found"),
        (raw_get("/v1/batch"), 405, "method-not-allowed"),
        (raw_post("/metrics", ""), 405, "method-not-allowed"),
        (raw_post("/", ""), 405, "method-not-allowed"),
        (raw_post("/v1/advice", vec![b' '; 17 << 20]), 413, "too-large"),
        (raw_post("/v1/advice", "{\"state\": \"R"), 400, "invalid"),
        (raw_post("/v1/advice", "R7"), 400, "invalid"),
        (raw_post("/v1/advice", nested), 400, "invalid"),
        (raw_get("/v1/expectation?n=%ff%00"), 400, "invalid"),
    ] {
        let problem = json(&response);
        assert_eq!(
            (response.status().as_u16(), &problem["status"], &problem["code"]),
            (status, &json!(status), &json!(code))
        );
        assert_eq!(response.headers()["content-type"], "application/problem+json");
        assert_eq!(response.headers()["access-control-allow-origin"], "*");
        let exposed = "cache-status,content-disposition,etag,retry-after,x-request-id";
        assert_eq!(response.headers()["access-control-expose-headers"], exposed);
    }
    assert!(text("/v1/best_seat").contains("Did you mean /v1/best-seat?"));
    assert!(!text("/wp-login.php").contains("Did you mean"));
    assert_eq!(raw_get("/v1/batch").headers()["allow"], "POST");
    assert!(text("/v1/batch").contains("POST a JSON body"));
    assert!(json(&raw_post("/v1/limit", ""))["detail"].as_str().unwrap().contains("Use GET"));
}

#[test]
fn a_preflight_allows_a_json_post() {
    let request = Request::options("/v1/advice").header("origin", "https://example.org");
    let response = send(request.header("access-control-request-method", "POST").body(Body::empty()).unwrap());
    assert!(response.status().is_success());
    assert!(response.headers()["access-control-allow-methods"].to_str().unwrap().contains("POST"));
    assert_eq!(response.headers()["access-control-allow-headers"], "*,authorization");
    assert_eq!((response.headers()["allow"].to_str().unwrap(), response.body().len()), ("POST,GET,HEAD", 0));
}

#[test]
fn a_matching_etag_gets_304() {
    let response = raw_get("/v1/limit");
    assert_eq!(response.headers()["cache-control"], "public, max-age=86400");
    let tags = format!("\"other\", {}", response.headers()["etag"].to_str().unwrap());
    let again = with_header("/v1/limit?p=0.5", "if-none-match", &tags);
    assert_eq!((again.status().as_u16(), again.body().len()), (304, 0));
    assert_eq!(with_header("/v1/limit?p=0.4", "if-none-match", &tags).status(), 200);
}

#[test]
fn the_list_of_strategies_is_revalidated_before_each_use() {
    let response = raw_get("/v1/strategies");
    let again = with_header("/v1/strategies", "if-none-match", response.headers()["etag"].to_str().unwrap());
    assert_eq!(again.status(), 304);
    assert_eq!([&response, &again].map(|it| &it.headers()["cache-control"]), ["no-cache"; 2]);
}

#[test]
fn large_answers_are_compressed_on_request() {
    let path = "/v1/expectation/series?to=5000";
    let plain = raw_get(path);
    let packed = with_header(path, "accept-encoding", "gzip");
    assert_eq!(packed.headers()["content-encoding"], "gzip");
    // A gzip stream ends with the length of its content.
    assert!(packed.body().ends_with(&(plain.body().len() as u32).to_le_bytes()));
    assert!(packed.body().len() < plain.body().len() / 2);
    let head = send(Request::head(path).header("accept-encoding", "gzip").body(Body::empty()).unwrap());
    assert_eq!((&head.headers()["content-encoding"], head.body().len()), (&packed.headers()["content-encoding"], 0));
    assert!(!head.headers().contains_key("content-length") && !packed.headers().contains_key("content-length"));
}

#[test]
fn plain_downloads_in_progress_leave_the_compressors_to_others() {
    let path = "/v1/expectation/series?to=500";
    let _unread: Vec<_> = (0..100).map(|_| begin(Request::get(path).body(Body::empty()).unwrap())).collect();
    assert_eq!(with_header(path, "accept-encoding", "gzip").headers()["content-encoding"], "gzip");
}

#[test]
fn a_client_that_accepts_no_coding_gets_the_plain_response() {
    for path in ["/v1/limit", "/v1/expectation/series?to=500", "/v1/limit?p=2"] {
        for codings in ["identity;q=0", "*;q=0", "br, identity;q=0"] {
            let plain = raw_get(path);
            let response = with_header(path, "accept-encoding", codings);
            assert_eq!((response.status(), response.body()), (plain.status(), plain.body()));
        }
    }
}

#[test]
fn every_error_code_is_counted_from_zero() {
    let metrics = text("/metrics");
    for code in
        ["invalid", "not-found", "method-not-allowed", "too-large", "unsupported", "busy", "timeout", "internal"]
    {
        assert!(metrics.contains(&format!("maitre_refusals_total{{code=\"{code}\"}} 0\n")), "{code}");
    }
}

#[test]
fn a_first_scrape_has_the_build_and_zeros_in_either_format() {
    let open = with_header("/metrics", "accept", "application/openmetrics-text;version=1.0.0;q=0.5,*/*;q=0.1");
    for (response, media_type) in [(open, "application/openmetrics-text;"), (raw_get("/metrics"), "text/plain;")] {
        assert!(response.headers()["content-type"].to_str().unwrap().starts_with(media_type));
        let metrics = str::from_utf8(response.body()).unwrap();
        for part in [
            concat!("maitre_build_info{version=\"", env!("CARGO_PKG_VERSION"), "\"} 1\n"),
            "maitre_requests_total{route=\"/v1/distribution.csv\",status=\"200\"} 0\n",
        ] {
            assert!(metrics.contains(part), "{part} is not in {metrics}");
        }
        let families: Vec<&str> = metrics.split("# TYPE ").skip(1).collect();
        assert!(families.len() > 10 && metrics.ends_with("\n# EOF\n"));
        for family in families {
            let name = family.split(' ').next().unwrap();
            assert!(family.lines().nth(1).is_some_and(|sample| sample.starts_with(name)), "{name} has no samples");
        }
        assert_eq!(metrics.contains("\nprocess_resident_memory_bytes "), cfg!(target_os = "linux"));
    }
    assert!(text("/metrics").contains("le=\"65.536\""));
}

#[test]
fn csv_has_a_header_row_and_one_row_an_entry() {
    assert_eq!(raw_get("/v1/limit/series?format=CSV").headers()["content-type"], "text/csv; charset=utf-8");
    assert_eq!(
        text("/v1/expectation/series?from=3&to=4&format=csv"),
        "n,expected,proportion\r\n3,0.5,0.16666666666666666\r\n4,0.75,0.1875\r\n"
    );
    assert_eq!(text("/v1/distribution?n=9&min_probability=1&format=csv"), "napkinless,probability,cumulative\r\n");
    assert_eq!(
        text("/v1/distribution?n=9&min_probability=1&exact=true&format=csv"),
        "napkinless,probability,probability_exact,cumulative,cumulative_exact\r\n"
    );
    assert_eq!(
        text("/v1/limit/series?strategy=napkin-shunning&steps=1&format=csv").lines().nth(1),
        Some("0,0.0,0.0,0.0,0.0,,computed")
    );
}

#[test]
fn each_list_is_a_named_download_with_the_text_of_format_csv() {
    for (path, query, name) in [
        ("/v1/distribution", "n=9", "distribution.csv"),
        ("/v1/expectation/series", "to=9", "expectation-series.csv"),
        ("/v1/limit/series", "steps=2", "limit-series.csv"),
    ] {
        let plain = raw_get(&format!("{path}?{query}&format=csv"));
        for more in ["", "&Format=CSV", "&format="] {
            let download = raw_get(&format!("{path}.csv?{query}{more}"));
            assert_eq!(download.body(), plain.body());
            assert_eq!(download.headers()["cache-status"], "maitre; hit");
            assert_eq!(download.headers()["content-disposition"], format!("attachment; filename=\"{name}\""));
        }
        let refusal = raw_get(&format!("{path}.csv?{query}&format=json"));
        assert!(json(&refusal)["field"] == "format" && !refusal.headers().contains_key("content-disposition"));
    }
}

#[test]
fn advice_as_a_link_is_the_posted_answer_and_may_be_cached() {
    let posted = raw_post("/v1/advice", r#"{"state": "RL'--", "p": 0.3, "seat": 3, "layout": true}"#);
    let link = "/v1/advice?state=RL%272&p=3/10&seat=3&layout=yes";
    let linked = raw_get(link);
    assert_eq!(linked.body(), posted.body());
    assert_eq!(linked.headers()["cache-status"], "maitre; hit");
    assert_eq!(linked.headers()["cache-control"], "public, max-age=86400");
    assert_eq!(with_header(link, "if-none-match", linked.headers()["etag"].to_str().unwrap()).status(), 304);
}

#[test]
fn a_request_id_is_kept_only_if_it_is_plain() {
    let id = |sent| with_header("/healthz", "x-request-id", sent).headers()["x-request-id"].clone();
    assert_eq!(id("abc-1"), "abc-1");
    assert!(id("a\" status=500").as_bytes().iter().all(u8::is_ascii_digit));
}

#[test]
fn metrics_count_by_route_and_never_by_what_was_sent() {
    ["/v1/limit", "/v1/limit", "/v1/limit?p=2", "/secret", "/docs/", "/docs/secret"]
        .iter()
        .for_each(|path| _ = raw_get(path));
    let metrics = text("/metrics");
    for line in [
        "maitre_requests_total{route=\"/v1/limit\",status=\"200\"} 2",
        "maitre_request_seconds_count{route=\"/v1/limit\"} 3",
        "maitre_requests_total{route=\"/docs/\",status=\"200\"} 1",
        "maitre_requests_total{route=\"unknown\",status=\"404\"} 2",
        "maitre_refusals_total{code=\"invalid\"} 1",
        "maitre_cache_hits_total 1",
        "maitre_cache_entries 1",
        "maitre_queue_depth 0",
    ] {
        assert!(metrics.lines().any(|it| it == line), "{line} is not in {metrics}");
    }
    assert!(!metrics.contains("secret"));
}

#[test]
fn every_file_of_both_pages_is_served_under_a_policy() {
    let web = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/web")).unwrap();
    let is_shown = |name: &String| [".html", ".css", ".js", ".svg"].iter().any(|kind| name.ends_with(kind));
    let names = web.map(|file| file.unwrap().file_name().display().to_string()).filter(is_shown);
    let explorer =
        names.filter(|name| name != "eslint.config.js").map(|name| format!("/{}", name.replace("index.html", "")));
    let swagger = text("/docs/");
    let links = swagger.split('"').filter(|part| [".js", ".css", ".png"].iter().any(|kind| part.ends_with(kind)));
    for path in explorer.chain(links.map(|link| format!("/docs/{link}").replace("/docs/..", ""))) {
        let response = raw_get(&path);
        assert_eq!(response.status(), 200, "{path}");
        assert!(response.headers()["content-security-policy"].to_str().unwrap().starts_with("default-src '"));
    }
}

#[test]
fn a_layout_says_who_took_each_napkin() {
    let layout = &post("/v1/advice", json!({"state": "RL'-", "table": "outer", "layout": true}))["layout"];
    let napkins = list(layout, "napkins").iter().map(|it| json!([it["left_seat"], it["right_seat"], it["taken_by"]]));
    assert_eq!(json!(napkins.collect::<Vec<_>>()), json!([[null, 1, null], [1, 2, 1], [2, 3, 2], [3, null, null]]));
    assert_eq!(layout["marks"], json!(["R", "L'", "-"]));
}
