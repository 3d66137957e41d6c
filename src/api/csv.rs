//! Lists as CSV. The columns are the fields of the JSON entries, so the two formats cannot drift apart.

use serde::Serialize;
use serde_json::Value;

/// An answer that holds one list.
pub trait Listing: Serialize {
    /// An empty list takes its header row from the default entry.
    type Entry: Serialize + Default;

    fn entries(&self) -> &[Self::Entry];

    /// A header row, and one row an entry. Cells hold only our own numbers and names, so none needs quotes.
    fn csv(&self) -> Vec<u8> {
        let row = |entry: &Self::Entry, cell: fn((String, Value)) -> String| match serde_json::to_value(entry) {
            Ok(Value::Object(fields)) => fields.into_iter().map(cell).collect::<Vec<_>>().join(",") + "\r\n",
            _ => String::new(),
        };
        let value = |(_, value)| match value {
            Value::Null => String::new(),
            Value::String(text) => text,
            number => number.to_string(),
        };
        let mut csv = row(self.entries().first().unwrap_or(&Default::default()), |(name, _)| name);
        csv.extend(self.entries().iter().map(|entry| row(entry, value)));
        csv.into_bytes()
    }
}
