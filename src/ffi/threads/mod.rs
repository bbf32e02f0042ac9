//! Threads that end before the call that starts them.
//!
//! `std::thread` aborts the program when it cannot allocate, so this goes to the system's calls.

#[cfg(any(unix, windows))]
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use huffkit_core::frame::Threads;

/// The default is often 8 MiB, and the C library keeps ended threads' stacks. Under a limit on
/// memory, they would take what one thread needs to do the work after all.
#[cfg(any(unix, windows))]
const STACK_SIZE: usize = 2 << 20;

#[cfg(any(unix, windows))]
type Job<'a> = &'a (dyn Fn() + Sync);

/// Up to `count` threads, or for 0 as many as the calling thread has cores to run on, within
/// any quota.
#[cfg(any(unix, windows))]
pub(crate) fn up_to(count: usize) -> Threads {
    let count = if count == 0 {
        system::core_count().clamp(1, huffkit_core::frame::MAX_THREADS)
    } else {
        count
    };
    Threads { count, launch: system::run }
}

#[cfg(not(any(unix, windows)))]
pub(crate) fn up_to(count: usize) -> Threads {
    Threads::standard(count)
}
