//! Holds back the signals that end the command, until its unfinished file is removed.
//!
//! No thread waits for them, since there are places where none can start. A handler notes the
//! signal, the next read or write fails, and the command ends once that failure has cleaned up.

use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::flag;
use signal_hook::low_level::emulate_default_handler;
use std::ffi::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::{io, process};

const FATAL: [c_int; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

static HANDLERS_ARE_SET: AtomicBool = AtomicBool::new(false);
static END_AT_ONCE: AtomicBool = AtomicBool::new(true);
/// The signal that has been held back, or 0.
static CAUGHT: AtomicUsize = AtomicUsize::new(0);

/// Holds signals back while it lives. Dropping it ends the command if one came.
pub struct Hold(());

impl Hold {
    pub fn new() -> io::Result<Self> {
        if !HANDLERS_ARE_SET.swap(true, SeqCst) {
            set_handlers()?;
        }
        END_AT_ONCE.store(false, SeqCst);
        Ok(Self(()))
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        END_AT_ONCE.store(true, SeqCst);
        match CAUGHT.load(SeqCst) {
            0 => {}
            signal => end_by(signal as c_int),
        }
    }
}

pub(super) fn are_held() -> bool {
    !END_AT_ONCE.load(SeqCst)
}

/// Fails if a signal is waiting to end the command.
pub fn check() -> io::Result<()> {
    if CAUGHT.load(SeqCst) == 0 { Ok(()) } else { Err(io::Error::other("ended by a signal")) }
}

/// Ends as a C program does when its reader has gone: silently, by the signal.
pub fn end_on_closed_pipe() -> ! {
    end_by(SIGPIPE)
}

fn set_handlers() -> io::Result<()> {
    static FILE_TOO_LARGE: AtomicBool = AtomicBool::new(false);
    for signal in FATAL.into_iter().filter(|&signal| !huffkit::startup::is_ignored(signal)) {
        flag::register_conditional_default(signal, &END_AT_ONCE)?;
        flag::register_usize(signal, &CAUGHT, signal as usize)?;
    }
    // With this one caught, the write that passes the file size limit fails and says why.
    flag::register(SIGXFSZ, &FILE_TOO_LARGE).map(drop)
}

/// Dying by the signal itself tells a shell to stop its loop too.
fn end_by(signal: c_int) -> ! {
    let _ = emulate_default_handler(signal);
    process::exit(128 + signal)
}
