//! One line of the log, as text or as JSON. Writing to memory cannot fail, so its results are not looked at.

use std::fmt::Debug;
use std::io::Write;
use std::time::{SystemTime, UNIX_EPOCH};

use tracing::Level;
use tracing::field::{Field, Visit};

use crate::server::settings::Log;

const USUAL_BYTES: usize = 256;

pub struct Line {
    bytes: Vec<u8>,
    is_json: bool,
}

impl Line {
    pub fn new(format: Log, time: SystemTime, level: Level) -> Self {
        let mut line = Self { bytes: Vec::with_capacity(USUAL_BYTES), is_json: format == Log::Json };
        let time = humantime::format_rfc3339_micros(time.max(UNIX_EPOCH));
        let level = level.as_str();
        if line.is_json {
            // Google Cloud looks for the level under the name `severity`.
            _ = write!(line.bytes, r#"{{"severity":"{level}","timestamp":"{time}","level":"{level}""#);
        } else {
            _ = write!(line.bytes, "{time}");
            line.add([&"      "[level.len()..], level]);
        }
        line
    }

    pub fn end(mut self) -> Vec<u8> {
        self.add([if self.is_json { "}\n" } else { "\n" }]);
        self.bytes
    }

    #[inline]
    fn add<const COUNT: usize>(&mut self, parts: [&str; COUNT]) {
        parts.iter().for_each(|part| self.bytes.extend_from_slice(part.as_bytes()));
    }

    fn name(&mut self, field: &Field) {
        if self.is_json { self.add([",\"", field.name(), "\":"]) } else { self.add([" ", field.name(), "="]) }
    }
}

impl Visit for Line {
    fn record_u64(&mut self, field: &Field, number: u64) {
        self.name(field);
        self.add([itoa::Buffer::new().format(number)]);
    }

    fn record_str(&mut self, field: &Field, text: &str) {
        self.name(field);
        let is_plain = |byte: u8| byte.is_ascii_graphic() & (byte != b'"') & (byte != b'\\');
        // Without an early exit, many bytes are looked at in one step.
        if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            self.add(["\"", text, "\""]);
        } else if self.is_json {
            _ = serde_json::to_writer(&mut self.bytes, text);
        } else {
            _ = write!(self.bytes, "{text:?}");
        }
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        let text = format!("{value:?}");
        if field.name() == "message" && !self.is_json {
            _ = write!(self.bytes, " {}", text.escape_debug());
        } else {
            self.record_str(field, &text);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use serde_json::{Value, json};
    use tracing::field::FieldSet;

    use super::*;

    fn line(format: Log, level: Level, uri: &str) -> String {
        let callsite = tracing::callsite!(name: "", kind: tracing::metadata::Kind::EVENT, fields:);
        let fields = FieldSet::new(&["message", "uri", "status"], tracing::callsite::Identifier(callsite));
        let mut line = Line::new(format, UNIX_EPOCH + Duration::from_micros(1_798_130_752_000_530), level);
        line.record_debug(&fields.field("message").unwrap(), &format_args!("two words"));
        line.record_str(&fields.field("uri").unwrap(), uri);
        line.record_u64(&fields.field("status").unwrap(), 404);
        String::from_utf8(line.end()).unwrap()
    }

    #[test]
    fn any_text_stays_one_value_on_one_line() {
        let time = "2026-12-24T16:45:52.000530Z";
        for symbol in ('\0'..='\u{100}').chain(['\u{2028}', '\u{202e}', '½', '🙂']) {
            let uri = format!("/a{symbol}b");
            let text = format!(" two words uri={uri:?} status=404\n");
            assert_eq!(line(Log::Text, Level::INFO, &uri), format!("{time}  INFO{text}"));
            assert_eq!(line(Log::Off, Level::ERROR, &uri), format!("{time} ERROR{text}"));
            let json: Value = json!({"severity": "INFO", "timestamp": time, "level": "INFO",
                "message": "two words", "uri": uri, "status": 404});
            assert_eq!(line(Log::Json, Level::INFO, &uri), format!("{json}\n"));
        }
    }
}
