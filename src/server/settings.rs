//! The settings, declared as command-line flags. Each can also be a variable, or a key in the configuration file.

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use super::memory;
use super::origins::Origins;
use crate::compute::Capacity;
use crate::engine::number::parse;

/// The maximums of the settings lie far past any real use. They only catch slips, such as bytes given for MiB.
const MAX_WORKERS: usize = 256;
const MAX_MIB: usize = 200_000;
const MAX_SECONDS: usize = 86_400;

/// The port that is used when `bind` is an address without one.
const DEFAULT_PORT: u16 = 8080;

/// `BASE_MIB` is the memory of the process with its connections, and `WORKER_MIB` the most that one worker adds.
/// benches/load.py and benches/limits.py measure both.
const BASE_MIB: u64 = 50;
const WORKER_MIB: u64 = 90;

#[derive(Parser)]
#[command(version, about, args_override_self = true, disable_help_subcommand = true)]
#[command(after_help = "Each flag with a value is also a variable: --cache-mib is MAITRE_CACHE_MIB.\n\
                        MAITRE_PORT sets the port alone, unless --bind is given.")]
pub struct Settings {
    /// A TOML file of settings, such as cache_mib = 32.
    #[arg(long, value_name = "FILE")]
    pub config: Option<String>,
    /// The address and port to listen on. 0.0.0.0:8080 lets other machines in, and [::]:8080 adds IPv6.
    #[arg(long, default_value = "127.0.0.1:8080", value_parser = address)]
    pub bind: SocketAddr,
    /// One line a request on standard error: text, json or off. RUST_LOG sets the levels.
    #[arg(long, default_value = "text", value_parser = log)]
    pub log: Log,
    /// The origins whose pages may call the API, such as https://example.org. "*" is any origin.
    #[arg(long, default_value = "*", value_parser = Origins::read)]
    pub cors_origins: Origins,
    /// The threads for heavy questions; as many again serve light ones. 0 is one a core, within any memory limit.
    #[arg(long, default_value = "0", value_parser = count::<0, MAX_WORKERS>)]
    pub workers: usize,
    /// The full-cost questions that may wait for a worker. A cheaper one takes a share of a place. The rest get 503.
    #[arg(long, default_value = "16", value_parser = count::<0, 100_000>)]
    pub queue: usize,
    /// The time for waiting and computing. After it the work stops, and the caller gets 503.
    #[arg(long, default_value = "20", value_parser = seconds::<1>)]
    pub deadline_seconds: Duration,
    /// The time for the headers of a request to arrive, and again for its body.
    #[arg(long, default_value = "10", value_parser = seconds::<1>)]
    pub read_seconds: Duration,
    /// The time that a connection stays open between requests. Keep it above that of any proxy in front.
    #[arg(long, default_value = "75", value_parser = seconds::<1>)]
    pub idle_seconds: Duration,
    /// The time for a client to take an answer.
    #[arg(long, default_value = "60", value_parser = seconds::<1>)]
    pub send_seconds: Duration,
    /// The time after SIGTERM or Ctrl-C in which /readyz fails and new requests are still answered.
    #[arg(long, default_value = "0", value_parser = seconds::<0>)]
    pub drain_seconds: Duration,
    /// The time that requests in flight get to finish after the drain.
    #[arg(long, default_value = "22", value_parser = seconds::<1>)]
    pub shutdown_seconds: Duration,
    /// The memory for cached answers. One larger than half of it is not kept. 0 turns the cache off.
    #[arg(long, default_value = "80", value_parser = count::<0, MAX_MIB>)]
    pub cache_mib: usize,
    /// The memory for large requests and answers on their way. When it is used up, further large ones get 503.
    #[arg(long, default_value = "80", value_parser = count::<1, MAX_MIB>)]
    pub transit_mib: usize,
    /// The largest request body.
    #[arg(long, default_value = "16", value_parser = count::<1, MAX_MIB>)]
    pub body_mib: usize,
    /// The open connections. At this many, a new client takes the place of the longest idle, or waits.
    #[arg(long, default_value = "1000", value_parser = count::<1, 1_000_000>)]
    pub connections: usize,
    /// Asks the server that these settings describe whether it is well, and exits with 0 or 1.
    #[arg(long)]
    pub health_check: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answers one question and exits, without a server. `maitre ask` lists the questions.
    Ask(Ask),
}

/// The arguments of `maitre ask`. clap's own help is off, because a route's help comes from the OpenAPI document.
#[derive(Args)]
#[command(disable_help_flag = true)]
pub struct Ask {
    pub route: Option<String>,
    #[arg(value_name = "NAME=VALUE", value_parser = parameter)]
    pub parameters: Vec<(String, String)>,
    #[arg(short, long)]
    pub help: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Log {
    Text,
    Json,
    Off,
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Settings {
    /// The most memory that the process holds with this many `workers`.
    fn needed_mib(&self, workers: usize) -> u64 {
        BASE_MIB + (self.cache_mib + self.transit_mib) as u64 + WORKER_MIB * workers as u64
    }

    /// Returns one worker for each of the `cores`, or fewer to leave a tenth of the memory `limit` spare; at least one.
    fn workers_within(&self, cores: usize, limit: Option<u64>) -> usize {
        let taken = self.needed_mib(0);
        let fitting = limit.map_or(u64::MAX, |bytes| ((bytes >> 20) * 9 / 10).saturating_sub(taken) / WORKER_MIB);
        fitting.min(cores as u64).clamp(1, MAX_WORKERS as u64) as usize
    }

    fn worker_count(&self) -> usize {
        if self.workers == 0 { self.workers_within(cores(), memory::limit()) } else { self.workers }
    }

    /// The number of threads that serve connections. The allocator keeps pages for each thread, so one a core, which is
    /// tokio's default, would not fit a small memory limit on a large host.
    pub fn async_threads(&self) -> usize {
        self.worker_count().max(2).min(cores())
    }

    /// A sentence for the operator, if these settings may need more memory than the `limit`, which is in bytes.
    pub fn memory_warning(&self, limit: u64) -> Option<String> {
        let (needed, limit) = (self.needed_mib(self.worker_count()), limit >> 20);
        (needed > limit).then(|| {
            format!(
                "The memory limit is {limit} MiB, but these settings may need {needed} MiB, so the process may be killed \
                 under load. Raise the limit, or lower workers, cache_mib or transit_mib."
            )
        })
    }

    pub fn capacity(&self) -> Capacity {
        Capacity {
            workers: self.worker_count(),
            queue: self.queue,
            deadline: self.deadline_seconds,
            cache_bytes: (self.cache_mib as u64) << 20,
            transit_bytes: (self.transit_mib as u64) << 20,
        }
    }
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let found = text.trim().to_socket_addrs().ok().and_then(Iterator::min);
    let bare = || text.trim().trim_matches(['[', ']']).parse().ok().map(|host: IpAddr| (host, DEFAULT_PORT).into());
    found.or_else(bare).ok_or("Set it to an address and a port, such as 0.0.0.0:8080 or [::]:8080.")
}

fn log(text: &str) -> Result<Log, &'static str> {
    match text.trim().to_ascii_lowercase().as_str() {
        "text" => Ok(Log::Text),
        "json" => Ok(Log::Json),
        "off" => Ok(Log::Off),
        _ => Err("Set it to text, json or off."),
    }
}

/// Splits `NAME=VALUE`. A name alone is refused: the router would take it as left out, and so ignore a bare `exact`.
fn parameter(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').map(|(name, value)| (name.into(), value.into()));
    pair.ok_or("Write it like n=8 or exact=true, and quote a value that holds spaces.")
}

fn count<const MIN: usize, const MAX: usize>(text: &str) -> Result<usize, String> {
    let count = parse::count(text).ok().and_then(|count| usize::try_from(count).ok());
    count.filter(|count| (MIN..=MAX).contains(count)).ok_or(format!("Set it to a whole number from {MIN} to {MAX}."))
}

fn seconds<const MIN: usize>(text: &str) -> Result<Duration, String> {
    count::<MIN, MAX_SECONDS>(text).map(|seconds| Duration::from_secs(seconds as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn workers_fit_the_cores_and_the_memory() {
        let usual = Settings::parse_from(["maitre"]);
        for (cores, mib, wanted) in
            [(8, None, 8), (8, Some(512), 2), (8, Some(64), 1), (8, Some(4096), 8), (999, None, 256)]
        {
            assert_eq!(usual.workers_within(cores, mib.map(|mib: u64| mib << 20)), wanted, "{cores} {mib:?}");
        }
        assert_eq!(Settings::parse_from(["maitre", "--cache-mib", "0"]).workers_within(8, Some(512 << 20)), 3);
    }

    #[test]
    fn a_memory_limit_below_the_formula_gets_a_warning() {
        let settings = Settings::parse_from(["maitre", "--workers", "2"]);
        assert_eq!(settings.memory_warning(390 << 20), None);
        let warning = settings.memory_warning(389 << 20).unwrap();
        assert!(warning.contains("is 389 MiB") && warning.contains("need 390 MiB"), "{warning}");
    }

    #[test]
    fn few_workers_get_few_async_threads_however_many_cores_there_are() {
        let threads = |workers| Settings::parse_from(["maitre", "--workers", workers]).async_threads();
        assert_eq!([threads("1"), threads("256")], [cores().min(2), cores().min(256)]);
    }
}
