//! `pthread_cancel` ends a thread by unwinding it, which aborts where a panic would be caught. So a
//! cancellation point is either outside every guard, as in `file`, or put off by `Deferred`.

use core::ffi::c_int;

/// While it lives, a request to cancel this thread waits.
pub(super) struct Deferred {
    previous: c_int,
}

impl Deferred {
    pub fn new() -> Self {
        let disable = if cfg!(target_vendor = "apple") { 0 } else { 1 };
        Self { previous: set_state(disable) }
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        set_state(self.previous);
    }
}

/// Gives the state before.
#[cfg(all(unix, not(any(target_os = "android", huffkit_small))))]
fn set_state(state: c_int) -> c_int {
    unsafe extern "C" {
        fn pthread_setcancelstate(state: c_int, old: *mut c_int) -> c_int;
    }
    let mut previous = state;
    // SAFETY: the pointer is to a local, and the call is no cancellation point.
    unsafe { pthread_setcancelstate(state, &raw mut previous) };
    previous
}

#[cfg(not(all(unix, not(any(target_os = "android", huffkit_small)))))]
fn set_state(state: c_int) -> c_int {
    state
}
