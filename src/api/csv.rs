//! Lists as CSV. The columns are the fields of the JSON entries, so the two formats cannot drift apart.

use serde::Serialize;
use serde_json::Value;

/// A header row, and one row an entry. Cells hold only our own numbers and names, so none needs quotes.
pub fn write<T: Serialize>(columns_of: &T, entries: &[T]) -> Vec<u8> {
    let row = |entry: &T, cell: fn((String, Value)) -> String| match serde_json::to_value(entry) {
        Ok(Value::Object(fields)) => fields.into_iter().map(cell).collect::<Vec<_>>().join(",") + "\r\n",
        _ => String::new(),
    };
    let value = |(_, value)| match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        number => number.to_string(),
    };
    let mut csv = row(columns_of, |(name, _)| name);
    csv.extend(entries.iter().map(|entry| row(entry, value)));
    csv.into_bytes()
}
