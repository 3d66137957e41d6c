//! Sets up the log, which tracing-subscriber writes to standard error.

mod json;
mod output;

use std::backtrace::{Backtrace, BacktraceStatus};
use std::panic::PanicHookInfo;

use tracing::{Dispatch, dispatcher};
use tracing_subscriber::filter::{Directive, EnvFilter};
use tracing_subscriber::fmt::MakeWriter;
use tracing_subscriber::fmt::format::JsonFields;

use super::settings::Log;
pub use output::{FlushGuard, dropped_lines};

/// The tracing target of panics, and of the span that names their request. No filter hides it.
pub const UNFILTERED_TARGET: &str = "maitre::always";

/// Starts the log. Dropping the guard that this returns writes the lines that are still queued.
pub fn start(format: Log) -> Result<FlushGuard, String> {
    let (writer, output) = output::start();
    let levels = std::env::var(EnvFilter::DEFAULT_ENV).unwrap_or_default();
    let started = dispatcher::set_global_default(subscriber(format, &levels, writer));
    started.map_err(|error| format!("Cannot start the log: {error}."))?;
    // The default panic hook writes to standard error directly, and so would block if the reader of the log stalled.
    std::panic::set_hook(Box::new(report));
    for directive in directives(&levels).filter(|text| text.parse::<Directive>().is_err()) {
        tracing::warn!(directive, "ignored a directive of RUST_LOG that cannot be read");
    }
    Ok(output)
}

/// Builds the subscriber. `levels` has the syntax of `RUST_LOG`.
pub fn subscriber(format: Log, levels: &str, writer: impl for<'a> MakeWriter<'a> + Send + Sync + 'static) -> Dispatch {
    let levels = if format == Log::Off { "off" } else { levels };
    // `EnvFilter` drops its own default as soon as there is any directive, even a misspelt level, which it takes for the
    // name of a crate. So the default goes first in the list, where only a later level for everything replaces it.
    // Each directive is parsed alone, because the parser of a whole list reports a bad one in plain text.
    let all = format!("info,{levels},{UNFILTERED_TARGET}=error");
    let filter = directives(&all).flat_map(str::parse).fold(EnvFilter::default(), EnvFilter::add_directive);
    let lines = tracing_subscriber::fmt().with_env_filter(filter).with_writer(writer).with_target(false);
    match format {
        Log::Json => lines.fmt_fields(JsonFields::new()).event_format(json::Line::new()).into(),
        Log::Text | Log::Off => lines.into(),
    }
}

fn directives(levels: &str) -> impl Iterator<Item = &str> {
    levels.split(',').map(str::trim).filter(|text| !text.is_empty())
}

pub fn report(panic: &PanicHookInfo<'_>) {
    let backtrace = Backtrace::capture();
    let backtrace = (backtrace.status() == BacktraceStatus::Captured).then(|| backtrace.to_string());
    tracing::error!(target: UNFILTERED_TARGET, panic = panic.to_string(), backtrace);
}
