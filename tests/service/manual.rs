//! Runs every curl command in the README and the docs.
//!
//! A command is a line that starts with `curl`. The `#` lines after it are its answer, or a part of it.

use serde_json::Value;

use crate::cases::matches;
use crate::client::*;

/// Gives the number of commands.
fn run_commands(page: &str) -> usize {
    let lines: Vec<&str> = page.lines().collect();
    let commands = lines.iter().enumerate().filter(|(_, line)| line.starts_with("curl "));
    let run = |(index, command): (usize, &&str)| {
        let path = command.split_once("127.0.0.1:8080").unwrap().1.split(['\'', ' ']).next().unwrap();
        assert!(!path.contains('?') || command.contains("'http"), "a shell would split {command}");
        let body = command.split_once(" -d '").map(|(_, rest)| rest.trim_end_matches('\'').to_owned());
        let response = body.map_or_else(|| raw_get(path), |body| raw_post(path, body));
        let shown: String = lines[index + 1..].iter().map_while(|line| line.strip_prefix('#')).collect();
        let shown: Value = if shown.is_empty() { Value::Null } else { serde_json::from_str(&shown).expect(command) };
        assert_eq!(u64::from(response.status().as_u16()), shown["status"].as_u64().unwrap_or(200), "{command}");
        assert!(shown.is_null() || matches(&shown, &json(&response), 1e-12), "{command} gives {:?}", response.body());
    };
    commands.map(run).count()
}

#[test]
fn the_readme_is_true() {
    assert!(run_commands(include_str!("../../README.md")) >= 4);
}

#[cfg(unix)]
#[test]
fn the_readme_shows_what_ask_prints() {
    let (_, example) = include_str!("../../README.md").split_once("\nmaitre ask ").unwrap();
    let [words, shown] = [0, 1].map(|index| example.lines().nth(index).unwrap());
    let output = crate::server::maitre(&["ask"]).args(words.split(' ')).output().unwrap();
    let shown = serde_json::from_str(shown.strip_prefix('#').unwrap()).unwrap();
    assert!(matches(&shown, &serde_json::from_slice(&output.stdout).unwrap(), 1e-12), "{output:?}");
}

#[test]
fn the_readme_shows_this_use_of_the_library() -> Result<(), maitre::Error> {
    let dinner = maitre::Dinner::new(maitre::Table::Circle, 8)?.with_p("1/2".parse()?).with_exact(true);
    assert_eq!(dinner.expectation()?.fraction(), Some("93/64"));
    assert_eq!(dinner.best_seat()?.seat, 1);
    assert_eq!(dinner.advice(&"R-------".parse()?)?.seat, Some(8));
    assert_eq!(dinner.distribution()?.mass(2).map(|mass| mass.probability.float()), Some(0.46875));

    let (_, shown) = include_str!("../../README.md").split_once("```rust").unwrap();
    let mut lines = shown.lines().take_while(|line| *line != "```");
    assert!(lines.all(|line| include_str!("manual.rs").contains(line)));
    Ok(())
}

/// The numbers in `text`, which may be written as 1,200 or as 10¹⁵.
fn numbers_in(text: &str) -> Vec<u64> {
    let raised = |symbol| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == symbol);
    let number = |word: &str| {
        let digits: u64 = word.replace(|symbol: char| !symbol.is_ascii_digit(), "").parse().ok()?;
        Some(digits.pow(word.chars().filter_map(raised).reduce(|sum, digit| 10 * sum + digit).unwrap_or(1) as u32))
    };
    text.split(' ').filter(|word| !word.starts_with('`')).filter_map(number).collect()
}

#[test]
fn the_readme_has_the_published_maximum_sizes() {
    let published = get("/v1/strategies");
    let at = |path: &str| published.pointer(path).and_then(Value::as_u64).expect(path);
    let offer = |path: &str| at(&format!("/strategies/0/offers/0/{path}"));
    let limit = |name: &str| at(&format!("/limits/{name}"));
    // The README's exact sizes are for a p of four digits.
    let exact = |answer: &str| offer(&format!("{answer}/exact")).min(offer(&format!("{answer}/exact_digits")) / 4);
    let both = |answer: &str| vec![offer(&format!("{answer}/float")), exact(answer)];
    // The searches in floats are the first, and with French diners the third.
    let search = |row: usize, name: &str| at(&format!("/search_limits/{row}/{name}"));
    let searched = [0, 2].map(|row| [search(row, "size"), search(row, "room")]);
    let followed = [0, 2].map(|row| [search(row, "distribution_diners"), search(row, "distribution_room")]);
    assert_eq!(limit("points"), at("/strategies/0/limit_steps"));
    let wanted = [
        both("expectation"),
        vec![offer("seats"), exact("expectation")],
        both("distribution"),
        both("joint"),
        vec![limit("goal_seats"), limit("french_goal_seats")],
        vec![limit("formula_seats")],
        vec![limit("points")],
        vec![offer("seats"), limit("graded_diners"), (limit("listed_digits") / 4).isqrt()],
        vec![limit("seatings")],
        vec![limit("batch_requests")],
        searched.concat(),
        followed.concat(),
        vec![limit("bounds_diners"), limit("bounds_seats")],
        vec![limit("bounds_valued_seats")],
    ];
    let rows = include_str!("../../README.md").lines().filter(|line| line.starts_with('|'));
    assert_eq!(rows.map(numbers_in).filter(|numbers| !numbers.is_empty()).collect::<Vec<_>>(), wanted);
}

#[test]
fn the_docs_are_true() {
    let files =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap().map(|file| file.unwrap().path());
    let pages = files.filter(|path| path.extension().is_some_and(|kind| kind == "md"));
    assert!(pages.map(|path| run_commands(&std::fs::read_to_string(path).unwrap())).sum::<usize>() >= 20);
}
