//! Settings: the built-in defaults, then an optional file, then `MAITRE_*` variables, then flags.
//!
//! config/default.toml is the one list of them. Its comments are also the text of `--help`.

use std::collections::BTreeMap;
use std::net::{SocketAddr, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::time::Duration;

use axum::http::HeaderValue;
use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::api::text::{decode, excerpt, nearest};
use crate::compute::Capacity;
use crate::engine::number::written;

const DEFAULTS: &str = include_str!("../../config/default.toml");
const PREFIX: &str = "MAITRE_";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Log {
    Text,
    Json,
    Off,
}

pub struct Settings {
    pub bind: SocketAddr,
    pub log: Log,
    /// None for any origin.
    pub cors_origins: Option<Vec<HeaderValue>>,
    pub capacity: Capacity,
    pub read_timeout: Duration,
    pub send_timeout: Duration,
    pub shutdown_timeout: Duration,
    pub most_body_bytes: usize,
    pub connections: usize,
}

/// The name, default and comment of each setting.
fn catalog() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let lines = DEFAULTS.lines().zip(DEFAULTS.lines().skip(1));
    lines.filter_map(|(comment, line)| {
        let (name, default) = line.split_once(" = ").filter(|_| !line.starts_with('#'))?;
        Some((name, default.trim_matches(['[', '"', ']']), comment.trim_start_matches("# ")))
    })
}

pub fn command() -> Command {
    let flag = |(name, default, help): (&'static str, &str, &str)| {
        Arg::new(name).long(name.replace('_', "-")).value_name("VALUE").help(format!("{help} [default: {default}]"))
    };
    let health_check = "Asks the server that these settings describe whether it is well, and exits with 0 or 1.";
    Command::new("maitre")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help("Each flag with a value is also a variable: --cache-mib is MAITRE_CACHE_MIB.")
        .args_override_self(true)
        .arg(
            Arg::new("config")
                .long("config")
                .value_name("FILE")
                .help("A TOML file of settings, such as cache_mib = 32."),
        )
        .args(catalog().map(flag))
        .arg(Arg::new("health_check").long("health-check").action(ArgAction::SetTrue).help(health_check))
}

/// The text of each setting, and where it came from.
struct Layers(BTreeMap<&'static str, (String, String)>);

impl Layers {
    fn defaults() -> Self {
        Self(catalog().map(|(name, default, _)| (name, (default.into(), name.into()))).collect())
    }

    /// `source` names the setting as the user did, and `spell` writes any other name in that style.
    fn set(&mut self, name: &str, value: &str, source: String, spell: impl Fn(&str) -> String) -> Result<(), String> {
        let name = name.trim().to_lowercase().replace('-', "_");
        let Some(setting) = self.0.get_mut(name.as_str()) else {
            let guess = spell(nearest(&name, self.0.keys().copied()));
            return Err(format!("{source} is not a setting. Did you mean {guess}? `maitre --help` lists them."));
        };
        *setting = (value.trim().into(), source);
        Ok(())
    }

    fn read_file(&mut self, path: &str, bytes: &[u8]) -> Result<(), String> {
        // TOML knows neither old Mac line ends nor the no-break spaces of text copied from a web page.
        let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
        let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
            let line =
                1 + text.bytes().take(error.span().map_or(0, |span| span.start)).filter(|byte| *byte == b'\n').count();
            format!(
                "Line {line} of {path} is not TOML: {}. Write lines like bind = \"0.0.0.0:8080\".",
                error.message().trim()
            )
        })?;
        table.iter().try_for_each(|(name, value)| {
            self.set(name, &plain(value), format!("{:?} in {path}", excerpt(name)), str::to_owned)
        })
    }

    fn read_variable(&mut self, variable: &str, value: &str) -> Result<(), String> {
        // Kubernetes and Docker links describe a service named maitre in variables like these.
        let is_link = variable.contains("_SERVICE_") || variable.contains("_PORT_") || value.starts_with("tcp://");
        match variable.strip_prefix(PREFIX) {
            Some(name) if name != "CONFIG" && !is_link && !value.trim().is_empty() => {
                self.set(name, value, variable.into(), |name| format!("{PREFIX}{}", name.to_uppercase()))
            }
            _ => Ok(()),
        }
    }

    fn get<T>(&self, name: &str, wanted: &str, read: impl Fn(&str) -> Option<T>) -> Result<T, String> {
        let (value, source) = self.0.get(name).ok_or(name)?;
        read(value).ok_or_else(|| format!("{source} is {:?}. Set it to {wanted}.", excerpt(value)))
    }

    fn count(&self, name: &str, range: RangeInclusive<u64>) -> Result<u64, String> {
        let wanted = format!("a whole number from {} to {}", range.start(), range.end());
        self.get(name, &wanted, |text| written::count(text).ok().filter(|count| range.contains(count)))
    }

    fn settings(&self) -> Result<Settings, String> {
        let seconds = |name| self.count(name, 1..=86_400).map(Duration::from_secs);
        let bytes = |name, least| self.count(name, least..=200_000).map(|mib| mib << 20);
        let workers = match self.count("workers", 0..=256)? {
            0 => std::thread::available_parallelism().map_or(1, |cores| cores.get().min(256)),
            workers => workers as usize,
        };
        let logs = [("text", Log::Text), ("json", Log::Json), ("off", Log::Off)];
        let log = |text: &str| logs.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, log)| *log);
        Ok(Settings {
            bind: self.get("bind", "an address and a port, such as 0.0.0.0:8080", |text| {
                text.to_socket_addrs().ok()?.min()
            })?,
            log: self.get("log", "text, json or off", log)?,
            cors_origins: self.get("cors_origins", "\"*\", or to origins such as https://example.org", origins)?,
            capacity: Capacity {
                workers,
                queue: self.count("queue", 0..=100_000)? as usize,
                deadline: seconds("deadline_seconds")?,
                cache_bytes: bytes("cache_mib", 0)?,
                transit_bytes: bytes("transit_mib", 1)?,
            },
            read_timeout: seconds("read_seconds")?,
            send_timeout: seconds("send_seconds")?,
            shutdown_timeout: seconds("shutdown_seconds")?,
            most_body_bytes: bytes("body_mib", 1)? as usize,
            connections: self.count("connections", 1..=1_000_000)? as usize,
        })
    }
}

/// A TOML value as it would be written in a variable.
fn plain(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Integer(number) => number.to_string(),
        toml::Value::Float(number) => number.to_string(),
        toml::Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(","),
        other => format!("a {}", other.type_str()),
    }
}

/// Origins between commas, in the form in which browsers send them.
fn origins(text: &str) -> Option<Option<Vec<HeaderValue>>> {
    let origins: Vec<&str> = text.split([',', ' ']).filter(|origin| !origin.is_empty()).collect();
    let origin = |text: &&str| {
        let origin = text.trim_end_matches('/').to_lowercase();
        origin.split_once("://").filter(|(_, host)| !host.contains(['/', '*']))?;
        HeaderValue::try_from(origin).ok()
    };
    if origins.contains(&"*") { Some(None) } else { origins.iter().map(origin).collect::<Option<_>>().map(Some) }
}

impl Settings {
    pub fn defaults() -> Result<Self, String> {
        Layers::defaults().settings()
    }

    /// An error is one line for the operator.
    pub fn read(flags: &ArgMatches, variables: &BTreeMap<String, String>) -> Result<Self, String> {
        let mut layers = Layers::defaults();
        let path = flags.get_one::<String>("config").or(variables.get("MAITRE_CONFIG"));
        if let Some(path) = path.filter(|path| !path.is_empty()) {
            layers.read_file(path, &std::fs::read(path).map_err(|error| format!("Cannot read {path}: {error}."))?)?;
        }
        variables.iter().try_for_each(|(variable, value)| layers.read_variable(variable, value))?;
        for (name, ..) in catalog() {
            if let Some(value) = flags.get_one::<String>(name) {
                layers.set(name, value, format!("--{}", name.replace('_', "-")), str::to_owned)?;
            }
        }
        layers.settings()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_file(bytes: &[u8]) -> Result<Settings, String> {
        let mut layers = Layers::defaults();
        layers.read_file("my.toml", bytes)?;
        layers.settings()
    }

    #[test]
    fn the_catalog_reads_the_defaults_as_toml_does() {
        let table: toml::Table = DEFAULTS.parse().unwrap();
        let by_toml: BTreeMap<_, _> = table.iter().map(|(name, value)| (name.as_str(), plain(value))).collect();
        assert_eq!(catalog().map(|(name, default, _)| (name, default.into())).collect::<BTreeMap<_, _>>(), by_toml);
    }

    #[test]
    fn a_file_reads_the_same_however_it_was_saved() {
        let text = "# café\r\nqueue\u{a0}= 3\r\nlog = \"JSON\"\r\n";
        let marked = format!("\u{feff}{text}");
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.into(), little(text), little(&marked), big, marked.into_bytes()] {
            let settings = from_file(&bytes).unwrap();
            assert_eq!((settings.capacity.queue, settings.log), (3, Log::Json));
        }
    }

    #[test]
    fn a_fault_in_a_file_is_one_line_that_says_where() {
        for (text, part) in [
            ("qeue = 3", "Did you mean queue?"),
            ("queue = -1", "\"queue\" in my.toml is \"-1\""),
            ("\nbind = 0.0.0.0:80", "Line 2 of my.toml"),
            ("cors_origins = [\"example.org\"]", "such as https://example.org"),
        ] {
            let fault = from_file(text.as_bytes()).err().unwrap();
            assert!(fault.contains(part) && !fault.contains('\n'), "{fault}");
        }
    }

    #[test]
    fn flags_override_variables_and_service_links_are_ignored() {
        let variables = [
            ("MAITRE_QUEUE", "1"),
            ("MAITRE_WORKERS", "5"),
            ("MAITRE_PORT", "tcp://10.0.0.1:80"),
            ("MAITRE_SERVICE_HOST", "10.0.0.1"),
        ];
        let variables = variables.map(|(name, value)| (name.into(), value.into())).into();
        let settings = Settings::read(&command().get_matches_from(["maitre", "--queue", "2"]), &variables).unwrap();
        assert_eq!((settings.capacity.queue, settings.capacity.workers), (2, 5));
    }
}
