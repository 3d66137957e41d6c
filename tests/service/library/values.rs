//! The library's values are made, read and displayed as its documentation says.

use maitre::{Chance, Dinner, ErrorKind, Table};

use crate::client::{TABLES, get};

#[test]
fn a_value_is_displayed_as_it_was_asked_for() {
    let [float, exact] =
        [false, true].map(|it| Dinner::new(Table::Circle, 8).unwrap().with_exact(it).expectation().unwrap());
    assert_eq!(format!("{float} {exact:>6} {exact:.2}"), "1.453125  93/64 1.45");
}

#[test]
fn a_count_is_found_wherever_the_list_starts() {
    for exact in [false, true] {
        let distribution = Dinner::new(Table::Circle, 100).unwrap().with_exact(exact).distribution().unwrap();
        assert_eq!(distribution.pmf[0].napkinless, if exact { 0 } else { 3 });
        for count in (0..=100).chain([u64::MAX]) {
            assert_eq!(distribution.mass(count), distribution.pmf.iter().find(|mass| mass.napkinless == count));
        }
    }
}

#[test]
fn a_table_is_read_and_written_as_by_the_service() {
    for name in TABLES.into_iter().chain(["C", "round", "Left_Leaning", "R", "INNER", "outer facing"]) {
        let sent = get(format!("/v1/expectation?n=1&table={}", name.replace(' ', "+")));
        assert_eq!(name.parse::<Table>().unwrap().to_string(), sent["table"]);
    }
    let error = "circel".parse::<Table>().unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Invalid, Some("table")));
    assert!(error.to_string().contains("Did you mean `circle`?"), "{error}");
}

#[test]
fn a_chance_is_made_from_a_ratio_or_from_the_decimal_of_a_float() {
    let max = u64::MAX;
    for (above, below, text) in [(0, 7, "0"), (2, 6, "1/3"), (max, max, "1"), (1, max, &format!("1/{max}"))] {
        assert_eq!(Chance::from_ratio(above, below).unwrap().to_string(), text);
    }
    for (float, text) in [(-0.0, "0"), (0.3, "3/10"), (0.125, "1/8"), (1.0, "1"), (2.5e-7, "1/4000000")] {
        assert_eq!(Chance::try_from(float).unwrap().to_string(), text);
    }
    for float in (1..=1000).map(|below| 1.0 / f64::from(below)).chain([1.0f64.next_down(), 1e-40]) {
        assert_eq!(Chance::try_from(float).unwrap().float(), float);
    }
    let ratios = [(0, 0), (1, 0), (3, 2)].map(|(above, below)| Chance::from_ratio(above, below));
    let floats = [f64::NAN, f64::INFINITY, f64::MAX, -0.1, -1e-300, 1.0f64.next_up()].map(Chance::try_from);
    for error in ratios.into_iter().chain(floats).map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.field()), (ErrorKind::Invalid, Some("chance")), "{error}");
    }
    assert_eq!(Chance::try_from(f64::MIN_POSITIVE).unwrap_err().kind(), ErrorKind::TooLarge);
}
