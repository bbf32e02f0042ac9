//! Removes the unfinished output file when a signal ends the command.

use signal_hook::consts::{SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;
use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, process, thread};

struct Cleanup {
    watching: bool,
    file: Option<PathBuf>,
}

static CLEANUP: Mutex<Cleanup> = Mutex::new(Cleanup { watching: false, file: None });

fn cleanup() -> MutexGuard<'static, Cleanup> {
    CLEANUP.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `create` and marks the file that it made for removal, with no gap for a signal between.
pub fn remove_on_signal<T>(create: impl FnOnce() -> io::Result<(T, PathBuf)>) -> io::Result<T> {
    let mut cleanup = cleanup();
    if !cleanup.watching {
        watch()?;
        cleanup.watching = true;
    }
    let (file, path) = create()?;
    cleanup.file = Some(path);
    Ok(file)
}

/// Runs `settle`, which renames or removes the marked file, and takes the mark off.
pub fn release<T>(settle: impl FnOnce() -> T) -> T {
    let mut cleanup = cleanup();
    cleanup.file = None;
    settle()
}

/// Ends as a C program does when its reader has gone: silently, by the signal.
pub fn end_on_closed_pipe() -> ! {
    end_by(SIGPIPE)
}

fn watch() -> io::Result<()> {
    let ignored = ignored_signals();
    let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ];
    let mut signals =
        Signals::new(wanted.iter().filter(|&signal| ignored >> (signal - 1) & 1 == 0))?;
    thread::Builder::new().stack_size(128 << 10).spawn(move || {
        // With SIGXFSZ caught, the write that passes the file size limit fails and says why.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            end_by(signal);
        }
    })?;
    Ok(())
}

/// A bit for each signal that the parent chose to ignore, as `nohup` does. Only Linux tells.
fn ignored_signals() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}

/// Dying by the signal itself tells a shell to stop its loop too.
fn end_by(signal: c_int) -> ! {
    // The lock is held to the end, so that no other file is made or renamed.
    let cleanup = cleanup();
    if let Some(path) = &cleanup.file {
        let _ = fs::remove_file(path);
    }
    let _ = emulate_default_handler(signal);
    process::exit(128 + signal)
}
