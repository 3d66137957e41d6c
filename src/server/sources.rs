//! Where settings come from: the defaults, then an optional file, then `MAITRE_*` variables, then flags.
//!
//! Keys and variables are turned into flags, so that one parser reads all three. An error is one line for the operator.

use std::collections::BTreeMap;
use std::error::Error;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, CommandFactory, Parser};

use super::settings::Settings;
use crate::text::{excerpt, near_miss};

const PREFIX: &str = "MAITRE_";

/// Reads the settings from all sources. `arguments` begin with the program's name. --help, --version and a misuse of
/// `ask` end the process here.
pub fn read(arguments: &[String], variables: &BTreeMap<String, String>) -> Result<Settings, String> {
    let flags = match Settings::command().try_get_matches_from(arguments) {
        // A question that is badly written exits with 2, like one that the router refuses.
        Err(error) if arguments.iter().any(|word| word == "ask") => error.exit(),
        flags => flags.map_err(one_line)?,
    };
    let is_flagged = |name: &str| flags.value_source(name) == Some(ValueSource::CommandLine);
    let mut variables: BTreeMap<&str, &str> =
        variables.iter().filter_map(|(name, value)| setting_variable(name, value)).collect();
    let port = variables.remove("PORT").filter(|_| !is_flagged("bind")).map(port).transpose()?;
    let mut overrides = Overrides::default();
    let path = flags.get_one::<String>("config").map(String::as_str).or(variables.remove("CONFIG"));
    if let Some(path) = path.filter(|path| !path.is_empty()) {
        overrides.read_file(path, &std::fs::read(path).map_err(|error| format!("Cannot read {path}: {error}."))?)?;
    }
    let spell = |name: &str| format!("{PREFIX}{}", name.to_uppercase());
    variables.iter().try_for_each(|(name, value)| overrides.set(name, value, format!("{PREFIX}{name}"), spell))?;
    overrides.0.retain(|name, _| !is_flagged(name));

    let mut settings = overrides.apply_to(arguments)?;
    settings.bind.set_port(port.unwrap_or(settings.bind.port()));
    Ok(settings)
}

/// If the `variable` is one of our settings, returns its name without the prefix, and its value without quotes.
fn setting_variable<'a>(variable: &'a str, value: &'a str) -> Option<(&'a str, &'a str)> {
    let name = variable.strip_prefix(PREFIX)?;
    // `docker run --env-file`, lists in Compose and cmd.exe all leave the quotes in.
    let value = value.trim();
    let unquoted = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
    let value = unquoted.unwrap_or(value).trim();
    // Kubernetes and Docker links set such variables, not settings, for a service whose name begins with maitre.
    let is_link = ["_SERVICE_", "_PORT_", "_ENV_"].iter().any(|part| variable.contains(part))
        || variable.ends_with("_NAME")
        || ["tcp://", "udp://", "sctp://"].iter().any(|scheme| value.starts_with(scheme));
    (!is_link && !value.is_empty()).then_some((name, value))
}

fn port(text: &str) -> Result<u16, String> {
    text.parse().map_err(|_| format!("{PREFIX}PORT is {:?}. Set it to a port, such as 8080.", excerpt(text)))
}

fn one_line(error: clap::Error) -> String {
    if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) {
        error.exit();
    }
    let text = error.to_string();
    let lines = text.lines().take_while(|line| !line.starts_with("Usage")).filter(|line| !line.is_empty());
    lines.map(|line| line.trim().trim_start_matches("error: ")).collect::<Vec<_>>().join("; ")
}

/// Returns the flags that can also be set in the file or by a variable.
fn settable() -> Vec<Arg> {
    Settings::command().get_arguments().filter(|flag| !flag.get_default_values().is_empty()).cloned().collect()
}

/// Maps each setting that the file or a variable gave to its value as text, and to where it came from.
#[derive(Default)]
struct Overrides(BTreeMap<String, (String, String)>);

impl Overrides {
    /// Records one setting, or refuses an unknown name. For the error message, `source` is the setting as the user
    /// wrote it, and `spell` writes a suggested name in the same style.
    fn set(&mut self, name: &str, value: &str, source: String, spell: impl Fn(&str) -> String) -> Result<(), String> {
        let name = name.trim().to_lowercase().replace('-', "_");
        let flags = settable();
        let guess = near_miss(&name, flags.iter().map(|flag| flag.get_id().as_str()));
        if guess != Some(&name) {
            let guess = guess.map(|guess| format!("Did you mean {}? ", spell(guess))).unwrap_or_default();
            return Err(format!("{source} is not a setting. {guess}`maitre --help` lists them."));
        }
        self.0.insert(name, (value.trim().into(), source));
        Ok(())
    }

    fn read_file(&mut self, path: &str, bytes: &[u8]) -> Result<(), String> {
        // A byte-order mark overrides UTF-8. Bytes that do not decode are replaced, which does no harm in a comment.
        let (text, ..) = encoding_rs::UTF_8.decode(bytes);
        // TOML knows neither old Mac line ends nor the no-break spaces of text copied from a web page.
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
        let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
            let line =
                1 + text.bytes().take(error.span().map_or(0, |span| span.start)).filter(|byte| *byte == b'\n').count();
            format!(
                "Line {line} of {path} is not TOML: {}. Write lines like bind = \"0.0.0.0:8080\", in UTF-8.",
                error.message().trim()
            )
        })?;
        table.iter().try_for_each(|(name, value)| {
            self.set(name, &flag_value(value), format!("{:?} in {path}", excerpt(name)), str::to_owned)
        })
    }

    /// Parses `arguments` with these settings added as flags. Each is first parsed alone, so that an error can name its
    /// source.
    fn apply_to(self, arguments: &[String]) -> Result<Settings, String> {
        let mut arguments = arguments.to_vec();
        for (name, (value, source)) in self.0 {
            let flag = format!("--{}={value}", name.replace('_', "-"));
            if let Err(error) = Settings::try_parse_from(["maitre", &flag]) {
                return Err(format!("{source} is {:?}. {}", excerpt(&value), error.source().unwrap_or(&error)));
            }
            arguments.insert(1, flag);
        }
        Settings::try_parse_from(arguments).map_err(one_line)
    }
}

/// Writes a TOML value as it would be given on the command line.
fn flag_value(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Integer(number) => number.to_string(),
        toml::Value::Float(number) => number.to_string(),
        toml::Value::Array(items) => items.iter().map(flag_value).collect::<Vec<_>>().join(","),
        other => format!("a {}", other.type_str()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::server::settings::Log;

    fn from_file(bytes: &[u8]) -> Result<Settings, String> {
        let mut overrides = Overrides::default();
        overrides.read_file("my.toml", bytes)?;
        overrides.apply_to(&["maitre".into()])
    }

    #[test]
    fn the_default_file_has_each_setting_with_its_default_and_its_help() {
        let text = include_str!("../../config/default.toml");
        let table: toml::Table = text.parse().unwrap();
        assert_eq!(table.len(), settable().len());
        for flag in settable() {
            let name = flag.get_id().as_str();
            assert_eq!(flag.get_default_values(), [flag_value(&table[name]).as_str()]);
            assert!(text.contains(&format!("# {}.\n{name} = ", flag.get_help().unwrap())), "the help of {name}");
        }
    }

    #[test]
    fn a_file_reads_the_same_however_it_was_saved() {
        let text = "# café\r\nqueue\u{a0}= 3\r\nlog = \"JSON\"\r\n";
        let marked = format!("\u{feff}{text}");
        let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let windows = b"# caf\xe9\r\nqueue = 3\r\nlog = 'json'".into();
        let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.into(), little, big, windows, marked.into_bytes()] {
            let settings = from_file(&bytes).unwrap();
            assert_eq!((settings.queue, settings.log), (3, Log::Json));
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

    fn from(arguments: &[&str], variables: &[(&str, &str)]) -> Result<Settings, String> {
        let arguments: Vec<String> = ["maitre"].iter().chain(arguments).map(|it| it.to_string()).collect();
        read(&arguments, &variables.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect())
    }

    #[test]
    fn flags_override_variables_and_service_links_are_ignored() {
        let variables = [
            ("MAITRE_QUEUE", "1"),
            ("MAITRE_WORKERS", "\"5\""),
            ("MAITRE_PORT", "tcp://10.0.0.1:80"),
            ("MAITRE_SERVICE_HOST", "10.0.0.1"),
            ("MAITRE_NAME", "/web/maitre"),
            ("MAITRE_1_NAME", "/web/maitre_1"),
            ("MAITRE_ENV_MAITRE_BIND", "0.0.0.0:80"),
        ];
        let settings = from(&["--queue", "2"], &variables).unwrap();
        assert_eq!((settings.queue, settings.workers, settings.bind.port()), (2, 5, 8080));
    }

    #[test]
    fn the_port_variable_yields_only_to_a_flag() {
        let variables = [("MAITRE_BIND", "0.0.0.0:8080"), ("MAITRE_PORT", "9000")];
        assert_eq!(from(&[], &variables).unwrap().bind.to_string(), "0.0.0.0:9000");
        assert_eq!(from(&["--bind", "127.0.0.1:7"], &variables).unwrap().bind.to_string(), "127.0.0.1:7");
        assert!(from(&[], &[("MAITRE_PORT", "70000")]).err().unwrap().contains("MAITRE_PORT is \"70000\""));
    }

    #[test]
    fn the_idle_time_is_its_own_setting() {
        assert_eq!(from(&["--read-seconds", "600"], &[]).unwrap().idle_seconds.as_secs(), 75);
    }
}
