//! Sets up the allocator, then serves.

use std::process::ExitCode;

/// The system's allocator may keep, for each thread, the most that this thread ever held.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// mimalloc keeps freed pages for a second, which under load doubles the memory. Without `unsafe`, only a variable can
/// change that, and it is read before `main`. So unless it is set, the process replaces itself once.
fn return_freed_memory_at_once() -> Result<(), String> {
    #[cfg(unix)]
    {
        use std::env;
        use std::os::unix::process::CommandExt;

        const DELAY: &str = "MIMALLOC_PURGE_DELAY";
        let mut arguments = env::args_os();
        if let (None, Ok(program), Some(name)) = (env::var_os(DELAY), env::current_exe(), arguments.next()) {
            let error = std::process::Command::new(program).arg0(name).args(arguments).env(DELAY, "0").exec();
            return Err(format!("Cannot set up the allocator: {error}. Set {DELAY}=0."));
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    match return_freed_memory_at_once().and_then(|()| maitre::run()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("maitre: {reason}");
            ExitCode::FAILURE
        }
    }
}
