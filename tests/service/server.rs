//! Starts the binary on loopback, and speaks raw HTTP to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

pub fn maitre(flags: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_maitre"));
    command.env_clear().args(flags).current_dir(std::env::temp_dir());
    command
}

/// Its standard error is a pipe that stalls until the test reads it.
pub struct Server {
    pub process: Child,
    pub address: String,
}

impl Server {
    pub fn start(flags: &[&str]) -> Self {
        Self::run(maitre(flags))
    }

    pub fn run(mut command: Command) -> Self {
        command.env("MAITRE_BIND", "127.0.0.1:0");
        Self::run_as_set(command)
    }

    pub fn run_as_set(mut command: Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, address: line.split_once("http://").unwrap().1.trim_end_matches('/').into() }
    }

    pub fn send(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect_timeout(&self.address.parse().unwrap(), Duration::from_secs(10)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    /// The whole response, on a connection of its own.
    pub fn get(&self, path: &str) -> String {
        all_of(self.send(&format!("GET {path} HTTP/1.1\r\nconnection: close\r\n\r\n")))
    }

    pub fn metric(&self, name: &str) -> u64 {
        let text = self.get("/metrics");
        text.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).expect(name)
    }

    pub fn signal(&self, name: &str) {
        assert!(
            Command::new("sh").arg("-c").arg(format!("kill -{name} {}", self.process.id())).status().unwrap().success()
        );
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = (self.process.kill(), self.process.wait());
    }
}

pub fn all_of(mut stream: impl Read) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

/// The head of the next response, and not a byte more.
pub fn head_of(mut stream: &TcpStream) -> String {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        let mut ahead = [0; 1024];
        let arrived = stream.peek(&mut ahead).unwrap();
        assert!(arrived > 0, "closed after {head:?}");
        let mut taken = 0;
        while taken < arrived && !head.ends_with("\r\n\r\n") {
            head.push(ahead[taken].into());
            taken += 1;
        }
        stream.read_exact(&mut ahead[..taken]).unwrap();
    }
    head
}

/// Sends a request on an open connection, takes the whole response, and gives its head.
pub fn exchange(mut stream: &TcpStream, request: &str) -> String {
    stream.write_all(request.as_bytes()).unwrap();
    let head = head_of(stream);
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")).unwrap();
    stream.read_exact(&mut vec![0; length.parse().unwrap()]).unwrap();
    head
}

#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let mut tries = std::iter::repeat_with(|| std::thread::sleep(Duration::from_millis(10))).take(6000);
    assert!(tries.any(|()| holds()));
}
