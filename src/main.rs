//! Reads the flags, then serves.

use std::process::ExitCode;

fn main() -> ExitCode {
    match maitre::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("maitre: {reason}");
            ExitCode::FAILURE
        }
    }
}
