//! Answers as bytes. The columns of CSV are the fields of the JSON entries, so the two cannot drift apart.

use serde::Serialize;
use serde::ser::Error as _;
use serde_json::{Error, Map, Result, Value};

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

/// One object with the members of two.
pub fn joined(first: impl Serialize, second: impl Serialize) -> impl Serialize {
    #[derive(Serialize)]
    struct Joined<A, B> {
        #[serde(flatten)]
        first: A,
        #[serde(flatten)]
        second: B,
    }
    Joined { first, second }
}

/// The members of `request`, and then those of `answer`.
pub fn json(request: &impl Serialize, answer: &impl Serialize) -> Result<Answer> {
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    serde_json::to_writer(&mut bytes, &joined(request, answer))?;
    bytes.push(b'\n');
    Ok(Answer::new(JSON, bytes))
}

/// An answer that holds a list.
pub trait Listing: Serialize {
    type Entry: Serialize + Sync;

    /// The list's name among the members, and its entries.
    fn list(&mut self) -> (&'static str, &mut Vec<Self::Entry>);

    /// If the list can be empty: an entry with the fields that any would have, for the header row.
    fn blank_entry(&self) -> Option<Self::Entry> {
        None
    }
}

/// What [`json`] gives, but sooner and with the list last; or a header row, and one row an entry.
pub fn list(format: Format, request: &impl Serialize, mut answer: impl Listing, context: &Context) -> Result<Answer> {
    let (name, entries) = answer.list();
    let entries = std::mem::take(entries);
    let (media_type, start, end) = match format {
        Format::Json => (JSON, up_to_the_list(&joined(request, answer), name)?, "]}\n"),
        Format::Csv => ("text/csv; charset=utf-8", header(&entries.first().or(answer.blank_entry().as_ref()))?, ""),
    };
    if entries.len() < LEAST_HALVED {
        return Ok(Answer::new(media_type, rows(start, format, &entries, end)?));
    }
    let (first, second) = entries.split_at(entries.len() / 2);
    let between = if format == Format::Json { "," } else { "" };
    let part = |start, entries, end| rows(start, format, entries, end).map(Part::from);
    let (first, second) = context.both(|| part(start, first, between), || part(Vec::new(), second, end));
    Ok(Answer::in_parts(media_type, first?, second?))
}

fn members(object: &impl Serialize) -> Result<Map<String, Value>> {
    match serde_json::to_value(object)? {
        Value::Object(members) => Ok(members),
        _ => Err(Error::custom("only a struct has members")),
    }
}

/// Opens `object`, writes all its other members, and opens the one called `list`.
fn up_to_the_list(object: &impl Serialize, list: &str) -> Result<Vec<u8>> {
    let mut others = members(object)?;
    others.shift_remove(list).ok_or_else(|| Error::custom("the list is no member"))?;
    let others: String = others.into_iter().map(|(name, value)| format!("{}:{value},", Value::from(name))).collect();
    Ok(format!("{{{others}{}:[", Value::from(list)).into())
}

fn header(entry: &impl Serialize) -> Result<Vec<u8>> {
    let names: Vec<String> = members(entry)?.into_iter().map(|(name, _)| name).collect();
    Ok((names.join(",") + "\r\n").into())
}

/// `bytes`, then the `entries`, then `end`.
fn rows(mut bytes: Vec<u8>, format: Format, entries: &[impl Serialize], end: &str) -> Result<Vec<u8>> {
    // So that the bytes are seldom moved as they grow: an eighth more than if all rows were as long as the middle one.
    let mut middle = Vec::new();
    if let Some(entry) = entries.get(entries.len() / 2) {
        row::write(&mut middle, format, entry)?;
    }
    bytes.reserve(entries.len() * (middle.len() + middle.len() / 8) + end.len());
    for (index, entry) in entries.iter().enumerate() {
        if format == Format::Json && index > 0 {
            bytes.push(b',');
        }
        row::write(&mut bytes, format, entry)?;
    }
    bytes.extend_from_slice(end.as_bytes());
    Ok(bytes)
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
        #[serde(skip_serializing_if = "Vec::is_empty")]
        later: Vec<u64>,
    }

    impl Listing for Table {
        type Entry = Entry;

        fn list(&mut self) -> (&'static str, &mut Vec<Entry>) {
            ("rows", &mut self.rows)
        }

        fn blank_entry(&self) -> Option<Entry> {
            Some(Entry { exact: Some(""), ..Entry::default() })
        }
    }

    fn sent(answer: Result<Answer>) -> Vec<u8> {
        answer.unwrap().send(&MemoryPool::new(1 << 20)).unwrap().concat()
    }

    #[test]
    fn a_list_need_not_be_the_last_member() {
        let table = Table { rows: vec![Entry::default()], later: vec![7] };
        let bytes = sent(list(Format::Json, &Map::new(), table, &Context::default()));
        assert_eq!(str::from_utf8(&bytes).unwrap().trim(), r#"{"later":[7],"rows":[{"count":0,"chance":null}]}"#);
    }

    #[test]
    fn a_list_is_written_as_serde_json_writes_it_on_one_thread_or_two() {
        let request = serde_json::json!({"state": "]}"});
        let lengths = [0, 1, 2, LEAST_HALVED - 1, LEAST_HALVED, LEAST_HALVED + 1];
        for (length, threads) in lengths.into_iter().flat_map(|length| [(length as u64, 0), (length as u64, 1)]) {
            let entry = |count| Entry { count, exact: Some("1/3"), chance: (count != 1).then_some(2.5e-300) };
            let table = Table { rows: (0..length).map(entry).collect(), later: Vec::new() };
            let context = Context::default().with_extra_threads(threads);
            assert_eq!(sent(list(Format::Json, &request, table.clone(), &context)), sent(json(&request, &table)));

            let line = |count| format!("{count},1/3,{}\r\n", if count == 1 { "" } else { "2.5e-300" });
            let wanted = "count,exact,chance\r\n".to_owned() + &(0..length).map(line).collect::<String>();
            assert_eq!(sent(list(Format::Csv, &request, table, &context)), wanted.as_bytes());
        }
    }
}
