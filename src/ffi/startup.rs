//! Tells the command which standard streams it was started without, and which signals it ignores.
//!
//! Before `main`, Rust's runtime opens `/dev/null` in the place of a closed stream, and output then
//! vanishes without an error. Only a function that the C runtime calls still earlier can tell. The
//! library never registers it: the command does, through the macro.

use std::ffi::c_int;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// A bit for each descriptor.
static CLOSED: AtomicU8 = AtomicU8::new(0);

/// Whether the descriptor 0, 1 or 2 was closed when the program started.
pub fn was_closed(descriptor: c_int) -> bool {
    (0..3).contains(&descriptor) && CLOSED.load(Relaxed) >> descriptor & 1 == 1
}

/// Whether `signal` is ignored, as `nohup` arranges.
pub fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a `sigaction`. Given no new action, the call only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Notes each closed stream, and fills its place with a socket that leads nowhere. Unlike
/// `/dev/null`, that cannot be opened again as `/dev/stdin` or `/dev/stdout`.
pub extern "C" fn note_closed_streams() {
    for descriptor in 0..3 {
        // SAFETY: the call takes no pointer, and only reads the descriptor's flags.
        if unsafe { libc::fcntl(descriptor, libc::F_GETFD) } == -1 {
            CLOSED.fetch_or(1 << descriptor, Relaxed);
            // SAFETY: the call takes no pointer. It gets the lowest free descriptor, this one.
            unsafe { libc::socket(libc::AF_UNIX, libc::SOCK_STREAM, 0) };
        }
    }
}

/// Makes the C runtime call [`note_closed_streams`] when the program starts.
#[doc(hidden)]
#[macro_export]
macro_rules! note_closed_streams_at_start {
    () => {
        // SAFETY: these sections list C functions to call, and this one needs nothing of Rust's
        // runtime.
        #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
        #[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
        #[used]
        static NOTE_CLOSED_STREAMS: extern "C" fn() = $crate::startup::note_closed_streams;
    };
}
