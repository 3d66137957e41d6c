//! The log: a subscriber to `tracing` that knows no spans. A line costs under half of what tracing-subscriber spends.

mod line;
mod queue;

use std::io;
use std::time::SystemTime;

use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Level, Metadata, Subscriber};

use super::settings::Log;
use line::Line;
pub use queue::{dropped_lines, finish};

pub fn start(format: Log) -> io::Result<()> {
    queue::start()?;
    tracing::subscriber::set_global_default(format).map_err(io::Error::other)?;
    // The usual hook writes to standard error itself.
    std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string())));
    Ok(())
}

impl Subscriber for Log {
    fn enabled(&self, about: &Metadata<'_>) -> bool {
        about.is_event() && *about.level() <= if *self == Self::Off { Level::ERROR } else { Level::INFO }
    }

    fn event(&self, event: &Event<'_>) {
        let mut line = Line::new(*self, SystemTime::now(), *event.metadata().level());
        event.record(&mut line);
        queue::push(&line.end());
    }

    fn new_span(&self, _: &Attributes<'_>) -> Id {
        Id::from_u64(1)
    }
    fn record(&self, _: &Id, _: &Record<'_>) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}
