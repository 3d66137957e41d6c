//! Input as people write it, and what they are told when it is wrong.

use serde_json::json;

use crate::client::*;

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
    let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let windows = text.chars().map(|symbol| if symbol == '’' { 0x92 } else { symbol as u8 }).collect();
    for bytes in [text.into(), little(text), little(&marked), big, windows, marked.into_bytes()] {
        let again = raw_post("/v1/advice", bytes);
        assert_eq!((again.headers()["cache-status"].to_str().unwrap(), again.body()), ("maitre; hit", clean.body()));
    }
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
