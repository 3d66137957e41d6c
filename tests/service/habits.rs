//! Requests as spreadsheets, R, shells and PDF readers write them.

use axum::http::Request;
use serde_json::{Value, json};

use crate::client::*;

fn detail(method: &str, path: &str, body: impl Into<Vec<u8>>) -> String {
    let response = send(Request::builder().method(method).uri(path).body(body.into().into()).unwrap());
    assert_eq!(response.status(), 400, "{path}: {:?}", response.body());
    json(&response)["detail"].as_str().unwrap().into()
}

fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

#[test]
fn a_state_reads_the_same_in_json_in_a_form_and_in_a_link() {
    for (sent, state) in [
        ("R,,,L,", "R--L-"),
        (",R, ,\r\n", "-R--"),
        ("\tR\t\tL\t\r\n", "-R-L-"),
        ("\t\t\t", "----"),
        (",,", "---"),
        ("(R,,2.0)", "R---"),
        ("R,\t\t-", "R-"),
        ("R3.00L", "R---L"),
        ("R,1.0,1.0", "R--"),
        ("R2.", "R---"),
        ("R.1.", "R---"),
        ("0,R,R,,0", "RR-"),
        ("0\t\tR\t0", "-R"),
        ("0,,,,0", "---"),
        ("L0L2", "LL--"),
        ("R__L", "R--L"),
        ("R,_,3", "R----"),
        ("3_R", "----R"),
        ("2-1", "----"),
        ("R R^* L 1", "RR*L-"),
        ("R L‘ L´ L^′ -", "RL'L'L'-"),
    ] {
        assert_eq!(post("/v1/advice", json!({"state": sent}))["state"], state, "{sent:?}");
        assert_eq!(post("/v1/advice", json!({"state": [sent]}))["state"], state, "{sent:?}");
        assert_eq!(json(&raw_post("/v1/advice", format!("state={sent}")))["state"], state, "{sent:?}");
        assert_eq!(get(format!("/v1/advice?state={}", encoded(sent)))["state"], state, "{sent:?}");
        let url = format!("/v1/advice?state={sent}");
        for requests in [json!(url), json!([url]), json!([url, "/v1/limit\t"])] {
            assert_eq!(
                post("/v1/batch", json!({"requests": requests}))["answers"][0]["body"]["state"],
                state,
                "{sent:?}"
            );
        }
    }
}

#[test]
fn each_blank_item_of_an_array_is_an_empty_seat() {
    for (sent, state) in [(json!(["R", null]), "R-"), (json!(["", "R", " ", 2.0]), "-R---"), (json!(3.0), "---")] {
        assert_eq!(post("/v1/advice", json!({"state": sent}))["state"], state, "{sent}");
    }
    for seating in [json!([null, 2.0, "", 1, null]), json!("\t2\t\t1\t"), json!(["{0, 2.0,, 1, -}"])] {
        let play = post("/v1/play", json!({"preferences": "RL", "seating": seating}));
        assert_eq!(play["seating"], json!([0, 2, 0, 1, 0]), "{seating}");
    }
}

#[test]
fn the_items_of_an_array_are_read_one_by_one() {
    for (sent, n) in [
        (json!(["R", 5, 100]), 106),
        (json!(["R1", "000000001", 1000]), 1003),
        (json!([null, 3, null]), 5),
        (json!([null]), 1),
        (json!([""]), 1),
        (json!([[null]]), 1),
    ] {
        assert_eq!(post("/v1/advice", json!({"state": sent}))["n"], n, "{sent}");
    }
    for sent in [json!(["R", "'"]), json!(["R", "*", "L"]), json!(["R", 0, 0]), json!(["R", "1,000"])] {
        assert!(detail("POST", "/v1/advice", json!({"state": sent}).to_string()).starts_with("`state` is"), "{sent}");
    }
    let play = post("/v1/play", json!({"preferences": "R".repeat(1000), "french_diners": [" 2 ", "1,000"]}));
    assert_eq!(play["french_diners"], json!([2, 1000]));
    // This is how R writes a missing value.
    let absent = json!({"roll": 3, "p": [null], "n": [null], "seating": [null], "preferences": [""]});
    assert_eq!(post("/v1/play", absent), post("/v1/play", json!({"roll": 3})));
}

#[test]
fn stray_separators_are_passed_over_where_they_cannot_be_seats_or_diners() {
    for (preferences, french) in [("R,L,R,", "(1,,3)"), (",,R,L,R,,", "1,3,"), ("R\tL\tR\t\t", ",1,3")] {
        let play = post("/v1/play", json!({"preferences": preferences, "french_diners": french}));
        assert_eq!(json!([play["preferences"], play["french_diners"], play["n"]]), json!(["RLR", [1, 3], 3]));
    }
}

#[test]
fn a_blank_item_is_not_blamed_on_a_dash() {
    let french = detail("POST", "/v1/play", r#"{"preferences": "RL", "french_diners": [2, null]}"#);
    assert!(french.contains("has a blank as item 2"), "{french}");
    let preferences = detail("POST", "/v1/play", r#"{"preferences": ["R", null]}"#);
    assert!(preferences.contains("has a blank") && !preferences.contains('-'), "{preferences}");
}

#[test]
fn a_state_with_two_readings_is_refused() {
    for state in ["R2.5", "R1.05", "R1.0.1", "R1.000", "R^", "R10^2"] {
        let detail = detail("POST", "/v1/advice", json!({"state": state}).to_string());
        assert!(detail.starts_with(&format!("`state` is \"{state}\"")), "{detail}");
    }
}

#[test]
fn input_with_two_readings_is_refused_with_both() {
    let zeros = json!([["R", 0, "R", 0], [0, "R", "R", 0], "R,0,R", "R 0.0 -", "0,R,-", "0,R,0,0", "R000", "0,0,0", 0]);
    let numbers = json!([[1, 5, 2, 8], [1, 0, 0, 2], [1, null, 2], "(2, 1)", "1 - 2", "0,1,0", "1.0\t2.0"]);
    let blanks = json!(["R,R,R,", ",R,-", ",R,-,", "R\t-\t", "[R,-,]", "R,-,\r\n"]);
    let missing = json!(["R,,L", ",R, ,L,", "R\t\tL", ["R", null, "L"], ["R", "L", ""]]);
    for (route, field, values, readings) in [
        ("advice", "state", zeros, ["no seat", "an empty seat"]),
        ("advice", "state", numbers, ["one long gap", "a seating"]),
        ("advice", "state", json!(["1R_3L", "r_3", "RR’_3", "1R_3L_2L*_4R", "X_1"]), ["an empty seat", "moves"]),
        ("advice", "state", blanks, ["a stray separator", "an empty seat"]),
        ("play", "seating", json!(["1,2,", ",1,2", "\t1\t2\t", "(1,0,2,)"]), ["a stray separator", "an empty seat"]),
        ("play", "preferences", missing, ["a stray separator", "a diner who is missing"]),
    ] {
        for value in values.as_array().unwrap() {
            let problem = json(&raw_post(&format!("/v1/{route}"), json!({field: value}).to_string()));
            assert_eq!(json!([problem["status"], problem["field"]]), json!([400, field]), "{value}");
            assert!(readings.iter().all(|it| problem["detail"].as_str().unwrap().contains(it)), "{problem}");
        }
    }
}

#[test]
fn a_comma_in_x_is_a_decimal_point_only_where_it_cannot_separate_thousands() {
    let path = |x: &str| format!("/v1/generating-function?x={}", encoded(x));
    for (x, readings) in [("1,500", "1.500 or 1500"), ("-12,000", "-12.000 or -12000"), ("1,500%", "1.500% or 1500%")] {
        assert!(detail("GET", &path(x), "").contains(readings), "{x}");
    }
    for (x, read) in [("1.500", "3/2"), ("1500", "1500"), ("1,5", "3/2"), ("1,5000", "3/2"), ("0,125", "1/8")] {
        assert_eq!(get(path(x))["x"], read);
    }
}

#[test]
fn every_value_may_be_boxed_or_in_a_form() {
    let advice = json!({"state": "R7", "table": "outer", "p": 0.3, "diners": 4, "exact": true, "seat": 3});
    let play = json!({"roll": 5, "strategy": "wide-traps", "width": 3, "seed": 7, "layout": true});
    for (path, body) in [("/v1/advice", advice), ("/v1/play", play)] {
        let members = || body.as_object().unwrap().iter();
        let boxed: Value = members().map(|(name, value)| (name, json!([value]))).collect();
        let form: Vec<_> = members().map(|(name, value)| format!("{name}={value}").replace('"', "")).collect();
        assert_eq!(post(path, boxed), post(path, body.clone()));
        assert_eq!(json(&raw_post(path, form.join("&") + "\r\n")), post(path, body.clone()));
    }
    assert!(detail("POST", "/v1/advice", r#"{"state": "R7", "p": [0.3, 0.4]}"#).contains("[0.3, 0.4]"));
}

#[test]
fn powers_and_fraction_signs_are_read_exactly() {
    for (field, sent, read) in [
        ("n", "10**6", json!(1_000_000)),
        ("n", "10¹²", json!(1_000_000_000_000u64)),
        ("n", "2^{10}", json!(1024)),
        ("n", "2.5 × 10³", json!(2500)),
        ("n", "3*10**2", json!(300)),
        ("p", "⅔", json!("2/3")),
        ("p", "12½%", json!("1/8")),
        ("p", "1⁄7", json!("1/7")),
        ("p", "10⁻³", json!("1/1000")),
        ("p", "3/2^2", json!("3/4")),
        ("french", "2**(-3)", json!("1/8")),
    ] {
        let n = if field == "n" { "" } else { "&n=9" };
        assert_eq!(get(format!("/v1/expectation?{field}={}{n}", encoded(sent)))[field], read, "{sent}");
    }
    for sent in ["10^-1", "-2^2", "2^3^2", "10^6+1", "1,000*10^3", "10^", "²", "1½", "10⁶0", "2^0.5", "all"] {
        assert!(detail("GET", &format!("/v1/expectation?n={}", encoded(sent)), "").contains(sent), "{sent}");
    }
    assert_eq!(json(&raw_get("/v1/expectation?n=9**99999999999"))["code"], "too-large");
}

#[test]
fn all_diners_are_as_if_left_out() {
    for path in ["expectation?n=8", "best-seat?n=8", "simulation?n=8&trials=1", "advice?state=R7"] {
        assert_eq!(get(format!("/v1/{path}&diners=All")), get(format!("/v1/{path}")));
    }
}

#[test]
fn a_get_with_a_body_is_refused_unless_the_body_says_nothing() {
    for path in ["/v1/limit", "/v1/limit/series.csv", "/v1/strategies", "/v1/advice?state=R7"] {
        for body in ["p=0.3", r#"{"p":0.3}"#] {
            let detail = detail("GET", path, body);
            assert!(detail.contains(body) && detail.contains("in the URL"), "{detail}");
        }
        assert!(detail("GET", path, " ".repeat(999) + "p=0.3").contains("in the URL"));
        for body in ["{ }\n", "null"] {
            assert_eq!(send(Request::get(path).body(body.into()).unwrap()).body(), raw_get(path).body());
        }
    }
}

#[test]
fn a_refusal_names_the_cause() {
    for (body, cause) in [
        (&b"'{state:R7}'"[..], "cmd.exe"),
        (b"{state:R7}", "PowerShell"),
        (br#"{\"state\":\"R7\"}"#, "Windows"),
        (b"\x1f\x8b\x08\x00\x00", "compressed"),
        (b"--x\r\nContent-Disposition: form-data; name=\"state\"", "multipart"),
        (b"state=R7;p=0.3", "semicolon"),
        (b"[object Object]", "\"[object Object]\". It is neither"),
    ] {
        assert!(detail("POST", "/v1/advice", body).contains(cause), "{cause}");
    }
    for query in ["n=8;p=0.3", "n=8&amp;p=0.3"] {
        assert!(detail("GET", &format!("/v1/expectation?{query}"), "").contains("semicolon"));
    }
}

#[test]
fn only_a_near_miss_is_offered() {
    for (query, guess) in [
        ("simulation?n=8&exact=true", None),
        ("limit?q=0.3", None),
        ("limit?strategy=best", None),
        ("limit?densty=1", Some("density")),
        ("limit?strategy=trap_seting", Some("trap-setting")),
        ("best-seat?n=8&allSeats=1", Some("all_seats")),
    ] {
        let detail = detail("GET", &format!("/v1/{query}"), "");
        assert_eq!(detail.split_once("Did you mean `").and_then(|(_, rest)| rest.split('`').next()), guess, "{detail}");
    }
}
