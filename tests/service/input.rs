//! Input as people write it, and what they are told when it is wrong.

use axum::http::{Request, Response};
use bytes::Bytes;
use serde_json::json;

use crate::client::*;

fn post_as(content_type: &str, bytes: Vec<u8>) -> Response<Bytes> {
    send(Request::post("/v1/advice").header("content-type", content_type).body(bytes.into()).unwrap())
}

#[test]
fn spellings_of_one_question_share_its_cache_entry() {
    let first = raw_get("/v1/expectation?n=1000&p=0.3");
    assert_eq!(first.headers()["cache-status"], "maitre; fwd=miss");
    for query in
        ["p=3/10&n=1e+3", "+N+=1,000&P=30%25&table=C&french=&exact=NO&diners=1_000&strategy=Optimal", "n=1000&p=30%&"]
    {
        let again = raw_get(&format!("/v1/expectation?{query}"));
        assert_eq!(
            (again.headers()["cache-status"].to_str().unwrap(), again.body()),
            ("maitre; hit", first.body()),
            "{query}"
        );
    }
}

#[test]
fn a_body_reads_the_same_however_it_was_saved() {
    let clean = raw_post("/v1/advice", r#"{"state":"RL'--","p":"1/10"}"#);
    let text = "{\r\n \" State \": [\"r\", \"L’\", 2], \"p\": 1e-1, \"seat\": null, \"exact\": 0\r\n}\r\n";
    let marked = format!("\u{feff}{text}");
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let single_bytes = |prime| text.chars().map(|symbol| if symbol == '’' { prime } else { symbol as u8 }).collect();
    for (content_type, bytes) in [
        ("application/json", text.into()),
        ("nonsense;;", text.into()),
        ("application/json; charset=utf8mb4", text.into()),
        ("application/json", little(&marked)),
        ("application/json", big(&marked)),
        ("application/json; charset=utf-8", little(&marked)),
        ("application/json; charset=utf-16", big(&marked)),
        ("application/json; charset=windows-1252", marked.clone().into()),
        ("application/json; charset=utf-16", little(text)),
        ("application/json;CHARSET=UTF-16BE", big(text)),
        ("text/plain; charset=\"ISO-8859-1\"", single_bytes(0x92)),
        ("application/x-www-form-urlencoded; charset=macintosh", single_bytes(0xd5)),
    ] {
        let again = post_as(content_type, bytes);
        assert_eq!(again.body(), clean.body(), "{content_type}");
        assert_eq!(again.headers()["cache-status"], "maitre; hit");
    }
}

#[test]
fn a_body_that_does_not_decode_is_told_the_cause_and_the_remedy() {
    let unmarked: Vec<u8> = r#"{"state": "R7"}"#.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (content_type, bytes, parts) in [
        ("application/json", &b"{\"state\": \"RL\x92--\"}"[..], ["not valid UTF-8", "charset=windows-1252"]),
        ("application/json; charset=utf-16le", &unmarked[1..], ["not valid UTF-16LE", "Send UTF-8"]),
        ("application/json", &unmarked, ["zero bytes", "charset=utf-16le"]),
        ("application/json", b"s\0t\0a\0t\0e\0=\x007\0", ["zero bytes", "charset=utf-16le"]),
    ] {
        let problem = json(&post_as(content_type, bytes.into()));
        assert_eq!(problem["status"], 400);
        assert!(parts.iter().all(|part| problem["detail"].as_str().unwrap().contains(part)), "{problem}");
    }
}

#[test]
fn the_maximum_size_of_a_body_also_applies_to_its_text() {
    // Each no-break space is one byte here, and two in UTF-8.
    let padded = |spaces| [b"{\"state\": \"R7\"}  ".into(), vec![0xa0; spaces]].concat();
    let fitting = ((16 << 20) - padded(0).len()) / 2;
    let status = |spaces| post_as("application/json; charset=windows-1252", padded(spaces)).status();
    assert_eq!([status(fitting), status(fitting + 1)], [200, 413]);
}

#[test]
fn a_json_number_is_read_exactly() {
    let answer = json(&raw_post("/v1/advice", r#"{"state": "3", "p": 0.10000000000000000000000001}"#));
    assert_eq!(answer["p"], "10000000000000000000000001/100000000000000000000000000");
}

#[test]
fn questions_that_differ_in_any_way_get_their_own_answers() {
    let advice = |more: serde_json::Value| {
        let mut body = json!({"state": "R7"});
        body.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        ("/v1/advice", body)
    };
    let play = |more: &str, value| ("/v1/play", json!({"preferences": "RLR", more: value}));
    for (path, body) in [
        advice(json!({})),
        advice(json!({"seat": 2})),
        advice(json!({"seat": 3})),
        advice(json!({"distribution": true})),
        advice(json!({"layout": true})),
        play("seed", json!(0)),
        play("french_diners", json!([2])),
        play("seating", json!([1, 2, 3])),
        play("seating", json!([1, 3, 2])),
    ] {
        assert_eq!(raw_post(path, body.to_string()).headers()["cache-status"], "maitre; fwd=miss", "{body}");
    }
}

#[test]
fn each_fault_names_its_field_and_what_to_send() {
    for (path, body, status, field, part) in [
        ("/v1/distribution?n=9&tabel=inner", "", 400, "tabel", "Did you mean `table`?"),
        ("/v1/expectation?n=9&strategy=clairvoiant", "", 400, "strategy", "Did you mean `clairvoyant`?"),
        ("/v1/expectation?n=9&width=3", "", 400, "width", "only `wide-traps`"),
        ("/v1/expectation?n=9&diners=10", "", 400, "diners", "from 1 to 9"),
        ("/v1/expectation/series?from=9&to=3", "", 400, "to", "from 9 up"),
        ("/v1/expectation?n=9&strategy=clairvoyant&table=inner", "", 422, "table", "table=circle"),
        ("/v1/expectation?n=9&strategy=trap-setting&french=0.1", "", 422, "french", "french=0"),
        ("/v1/expectation?n=95&diners=8&strategy=trap-and-reset", "", 422, "n", "96 seats"),
        ("/v1/limit?density=0.5&strategy=clairvoyant", "", 422, "density", "`random`"),
        ("/v1/advice", r#"{"state": "-RL-"}"#, 400, "state", "Seats 2 and 3"),
        ("/v1/advice", r#"{"state": "R-", "state": "L-"}"#, 400, "state", "twice"),
        ("/v1/advice", r#"{"state": "R1,000"}"#, 400, "state", "R1000"),
        ("/v1/advice", r#"{"state": "R1_500L"}"#, 400, "state", "R1000"),
        ("/v1/advice", r#"{"state": ["R", true]}"#, 400, "state", "wrong form"),
        ("/v1/advice", r#"{"state": [-3]}"#, 400, "state", "wrong form"),
        ("/v1/advice", r#"{"state": "RR--", "diners": 1}"#, 400, "diners", "from 2 to 4"),
        ("/v1/advice", r#"{"state": "R24", "diners": 14, "distribution": true}"#, 422, "diners", "11 diners"),
        ("/v1/advice?p=0.3", r#"{"state": "R-"}"#, 400, "p", "in the JSON body"),
        ("/v1/play", r#"{"preferences": "[]"}"#, 400, "preferences", "L or R"),
        ("/v1/play", r#"{"preferences": "RL", "french_diners": [0]}"#, 400, "french_diners", "from 1 to 2"),
        ("/v1/play", r#"{"preferences": "RL", "seating": [1, 1]}"#, 400, "seating", "both seat 1 and seat 2"),
        ("/v1/play", r#"{"preferences": "RL", "seating": [1, 2], "n": 3}"#, 400, "seating", "one number a seat"),
        ("/v1/play", r#"{"preferences": "RL", "seating": [1, 2], "strategy": "random"}"#, 400, "strategy", "`seating`"),
    ] {
        let response = if body.is_empty() { raw_get(path) } else { raw_post(path, body) };
        let problem = json(&response);
        assert_eq!((response.status().as_u16(), problem["field"].as_str()), (status, Some(field)), "{problem}");
        assert!(problem["detail"].as_str().unwrap().contains(part), "{problem}");
    }
}

/// Items of one letter a mark skip the general reader, which a trailing space brings back.
#[test]
fn plain_items_read_as_other_items_do_up_to_the_maximum_size() {
    let advice = |items: &[&str], end: &str| {
        let state: Vec<_> = items.iter().map(|item| format!("{item}{end}")).collect();
        let answer = json(&raw_post("/v1/advice", json!({"state": state}).to_string()));
        (answer["n"].as_u64(), answer["seat"].clone(), answer["code"].clone())
    };
    for (items, n) in [
        (&["R", "-", "2", "LR", "L'", "--"][..], Some(9)),
        (&["999998", "R-"], Some(1_000_000)),
        (&["999999", "R-"], None),
    ] {
        assert_eq!(advice(items, ""), advice(items, " "), "{items:?}");
        assert_eq!(advice(items, "").0, n, "{items:?}");
    }
}
