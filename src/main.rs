//! Sets up the allocator, then runs the program.

use std::process::ExitCode;

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

/// The system's allocator may keep, for each thread, the most that this thread ever held.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

// libmimalloc-sys has no names for these options. They are places in `mi_option_e` of the version that Cargo.toml pins.
const PURGE_DELAY_MS: mi_option_t = 15;
const ARENA_MAX_OBJECT_KIB: mi_option_t = 45;

/// Makes freed memory go back to the system soon. By default mimalloc keeps it for a second, which under load can
/// double the memory of the process.
#[expect(unsafe_code, reason = "mimalloc's options have only a C interface")]
fn configure_allocator() {
    // SAFETY: Setting an option is unsafe only beside other threads, and none has been started yet.
    unsafe {
        // The next request can reuse freed pages within this time, without the cost of faulting them in again.
        mi_option_set_default(PURGE_DELAY_MS, 10);
        // Larger blocks are mapped one by one, and are unmapped as soon as they are freed.
        mi_option_set_default(ARENA_MAX_OBJECT_KIB, 4 << 10);
    }
    // Where the kernel always uses huge pages, one byte in use would hold 2 MiB. A sandbox may refuse the call.
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_thp_disable(true);
}

fn main() -> ExitCode {
    configure_allocator();
    match maitre::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("maitre: {reason}");
            ExitCode::FAILURE
        }
    }
}
