//! Turns an answer into the bytes of JSON or CSV.

use serde::Serialize;
use serde_json::Result;

use super::csv;
use crate::compute::Answer;

pub const CSV: &str = "text/csv";
pub const CSV_SUFFIX: &str = ".csv";
pub const JSON: &str = "application/json";

/// Most answers that hold no list fit into this many bytes.
const USUAL_BYTES: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Csv,
}

/// An answer that holds a list, and so can be written as CSV.
pub trait Listing: Serialize {
    type Entry: Serialize;

    fn entries(&self) -> &[Self::Entry];

    /// Returns a dummy entry with the same fields as a real one. A list that can be empty needs it for its CSV header.
    fn blank_entry(&self) -> Option<Self::Entry> {
        None
    }
}

/// Writes one JSON object, with the members of `request` and then those of `answer`, whose lists are expected to take
/// about `list_bytes`. Growing a buffer of many MB would copy it, and hold both copies for a moment.
pub fn json(request: &impl Serialize, answer: &impl Serialize, list_bytes: usize) -> Result<Answer> {
    #[derive(Serialize)]
    struct Joined<A, B> {
        #[serde(flatten)]
        request: A,
        #[serde(flatten)]
        answer: B,
    }

    let mut bytes = Vec::with_capacity(USUAL_BYTES + list_bytes);
    serde_json::to_writer(&mut bytes, &Joined { request, answer })?;
    bytes.push(b'\n');
    Ok(Answer::new(JSON, bytes))
}

/// Writes the same as [`json`], or else CSV with a header row and one row for each entry.
pub fn list(format: Format, request: &impl Serialize, answer: &impl Listing) -> Result<Answer> {
    let entries = answer.entries();
    // The buffer starts an eighth larger than if every entry were as long as the middle one.
    let list_bytes = |entry_bytes: usize| entries.len() * (entry_bytes + entry_bytes / 8);
    let middle = entries.get(entries.len() / 2);
    match format {
        Format::Json => json(request, answer, list_bytes(serde_json::to_vec(&middle)?.len())),
        Format::Csv => {
            let mut row = Vec::new();
            middle.map(|entry| csv::write_row(&mut row, entry)).transpose()?;
            let mut bytes = Vec::with_capacity(USUAL_BYTES + list_bytes(row.len()));
            csv::write_header(&mut bytes, &entries.first().or(answer.blank_entry().as_ref()))?;
            entries.iter().try_for_each(|entry| csv::write_row(&mut bytes, entry))?;
            Ok(Answer::new("text/csv; charset=utf-8", bytes))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default, Serialize)]
    struct Entry {
        count: u64,
        #[serde(skip_serializing_if = "Option::is_none")]
        exact: Option<&'static str>,
        chance: Option<f64>,
    }

    #[derive(Serialize)]
    struct Table {
        rows: Vec<Entry>,
    }

    impl Listing for Table {
        type Entry = Entry;

        fn entries(&self) -> &[Entry] {
            &self.rows
        }

        fn blank_entry(&self) -> Option<Entry> {
            Some(Entry { exact: Some(""), ..Entry::default() })
        }
    }

    #[test]
    fn csv_has_a_header_even_without_entries_and_a_blank_cell_for_null() {
        for length in 0..4 {
            let entry = |count| Entry { count, exact: Some("1/3"), chance: (count != 1).then_some(2.5e-300) };
            let table = Table { rows: (0..length).map(entry).collect() };
            let line = |count| format!("{count},1/3,{}\r\n", if count == 1 { "" } else { "2.5e-300" });
            let wanted = "count,exact,chance\r\n".to_owned() + &(0..length).map(line).collect::<String>();
            assert_eq!(list(Format::Csv, &(), &table).unwrap().bytes(), wanted);
        }
    }
}
