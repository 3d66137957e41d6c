//! Formats log lines as tracing-subscriber's JSON, plus the fields `severity` and `time`, which Google Cloud reads.

use std::fmt;

use tracing::{Event, Level, Subscriber};
use tracing_subscriber::fmt::format::{Format, Json, JsonFields, Writer};
use tracing_subscriber::fmt::time::{FormatTime, SystemTime};
use tracing_subscriber::fmt::{FmtContext, FormatEvent};
use tracing_subscriber::registry::LookupSpan;

pub struct Line(Format<Json, ()>);

impl Line {
    pub fn new() -> Self {
        Self(Format::default().json().flatten_event(true).with_current_span(false).with_target(false).without_time())
    }
}

impl<S: Subscriber + for<'a> LookupSpan<'a>> FormatEvent<S, JsonFields> for Line {
    fn format_event(
        &self,
        context: &FmtContext<'_, S, JsonFields>,
        mut line: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        let (mut time, mut object) = (String::new(), String::new());
        SystemTime.format_time(&mut Writer::new(&mut time))?;
        self.0.format_event(context, Writer::new(&mut object), event)?;
        let severity = match *event.metadata().level() {
            Level::TRACE => "DEBUG",
            Level::WARN => "WARNING",
            other => other.as_str(),
        };
        write!(line, r#"{{"severity":"{severity}","time":"{time}","timestamp":"{time}","#)?;
        for symbol in object.trim_end().chars().skip(1) {
            if is_unprintable(symbol) {
                symbol.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(line, "\\u{unit:04x}"))?;
            } else {
                line.write_char(symbol)?;
            }
        }
        writeln!(line)
    }
}

/// Whether `symbol` is one that the text format escapes too. JSON allows these, but some readers end a line at U+2028,
/// and U+202E reverses the text after it.
fn is_unprintable(symbol: char) -> bool {
    symbol > '~' && symbol.escape_debug().len() > 1
}
