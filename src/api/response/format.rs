//! Answers as bytes. The columns of CSV are the fields of the JSON entries, so the two cannot drift apart.
//!
//! Writing plain structs to memory cannot fail, so its results are not looked at.

use serde::Serialize;

use super::row::{self, Format};
use crate::compute::{Answer, Part};
use crate::engine::context::Context;

pub const CSV: &str = "text/csv";
pub const CSV_SUFFIX: &str = ".csv";
pub const JSON: &str = "application/json";

/// Room for most answers that hold no list.
const USUAL_BYTES: usize = 1024;

/// Fewer entries are written in less time than it takes to start a thread.
const LEAST_HALVED: usize = 1000;

#[derive(Serialize)]
struct Echoed<R, T> {
    #[serde(flatten)]
    request: R,
    #[serde(flatten)]
    answer: T,
}

/// One object, with the members of `request` and of `answer`.
fn object(request: &impl Serialize, answer: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    _ = serde_json::to_writer(&mut bytes, &Echoed { request, answer });
    bytes
}

pub fn json(request: &impl Serialize, answer: &impl Serialize) -> Answer {
    let mut bytes = object(request, answer);
    bytes.push(b'\n');
    Answer::new(JSON, bytes)
}

/// An answer whose last member is a list.
pub trait Listing: Serialize {
    /// An empty list takes its header row from the default entry.
    type Entry: Serialize + Default + Sync;

    fn entries(&mut self) -> &mut Vec<Self::Entry>;
}

/// The same bytes as [`json`] gives, but sooner; or a header row, and one row an entry.
pub fn list(format: Format, request: &impl Serialize, mut answer: impl Listing, context: &Context) -> Answer {
    let entries = std::mem::take(answer.entries());
    let (media_type, start, end) = match format {
        Format::Json => {
            let mut start = object(request, &answer);
            start.truncate(start.len() - "]}".len());
            (JSON, start, "]}\n")
        }
        Format::Csv => ("text/csv; charset=utf-8", header(entries.first().unwrap_or(&Default::default())), ""),
    };
    if entries.len() < LEAST_HALVED {
        return Answer::new(media_type, rows(start, format, &entries, end));
    }
    let (first, second) = entries.split_at(entries.len() / 2);
    let between = if format == Format::Json { "," } else { "" };
    let (first, second) = context
        .both(|| Part::from(rows(start, format, first, between)), || Part::from(rows(Vec::new(), format, second, end)));
    Answer::in_parts(media_type, first, second)
}

fn header(entry: &impl Serialize) -> Vec<u8> {
    let entry = serde_json::json!(entry);
    let names: Vec<&str> = entry.as_object().into_iter().flat_map(|fields| fields.keys().map(String::as_str)).collect();
    (names.join(",") + "\r\n").into()
}

/// `bytes`, then the `entries`, then `end`.
fn rows(mut bytes: Vec<u8>, format: Format, entries: &[impl Serialize], end: &str) -> Vec<u8> {
    // So that the bytes are seldom moved as they grow: an eighth more than if all rows were as long as the middle one.
    let mut middle = Vec::new();
    if let Some(entry) = entries.get(entries.len() / 2) {
        _ = row::write(&mut middle, format, entry);
    }
    bytes.reserve(entries.len() * (middle.len() + middle.len() / 8) + end.len());
    for (index, entry) in entries.iter().enumerate() {
        if format == Format::Json && index > 0 {
            bytes.push(b',');
        }
        _ = row::write(&mut bytes, format, entry);
    }
    bytes.extend_from_slice(end.as_bytes());
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compute::MemoryPool;

    #[derive(Clone, Default, Serialize)]
    struct Entry {
        count: u64,
        #[serde(skip_serializing_if = "Option::is_none")]
        exact: Option<&'static str>,
        chance: Option<f64>,
    }

    #[derive(Clone, Serialize)]
    struct Table {
        rows: Vec<Entry>,
    }

    impl Listing for Table {
        type Entry = Entry;

        fn entries(&mut self) -> &mut Vec<Entry> {
            &mut self.rows
        }
    }

    #[test]
    fn a_list_is_written_as_serde_json_writes_it_on_one_thread_or_two() {
        let request = serde_json::json!({"state": "]}"});
        let lengths = [0, 1, 2, LEAST_HALVED - 1, LEAST_HALVED, LEAST_HALVED + 1];
        let sent = |answer: Answer| answer.send(&MemoryPool::new(1 << 20)).unwrap().concat();
        for (length, threads) in lengths.into_iter().flat_map(|length| [(length as u64, 0), (length as u64, 1)]) {
            let entry = |count| Entry { count, exact: Some("1/3"), chance: (count != 1).then_some(2.5e-300) };
            let table = Table { rows: (0..length).map(entry).collect() };
            let context = Context::default().with_extra_threads(threads);
            assert_eq!(sent(list(Format::Json, &request, table.clone(), &context)), sent(json(&request, &table)));

            let header = if length == 0 { "count,chance\r\n" } else { "count,exact,chance\r\n" };
            let line = |count| format!("{count},1/3,{}\r\n", if count == 1 { "" } else { "2.5e-300" });
            let wanted = header.to_owned() + &(0..length).map(line).collect::<String>();
            assert_eq!(sent(list(Format::Csv, &request, table, &context)), wanted.as_bytes());
        }
    }
}
