//! The threads of Windows itself.

use super::{Job, STACK_SIZE};
use std::ffi::c_void;
use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle, RawHandle};
use std::ptr;

const STACK_SIZE_PARAM_IS_A_RESERVATION: u32 = 0x1_0000;
const INFINITE: u32 = u32::MAX;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CreateThread(
        attributes: *const c_void,
        stack_size: usize,
        start: extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> HandleOrNull;
    fn WaitForSingleObject(object: RawHandle, milliseconds: u32) -> u32;
}

/// Waits for its threads when dropped, so that they end before their job does, even in a panic.
struct Started(Vec<OwnedHandle>);

impl Drop for Started {
    fn drop(&mut self) {
        for thread in &self.0 {
            // SAFETY: the handle is open.
            unsafe { WaitForSingleObject(thread.as_raw_handle(), INFINITE) };
        }
    }
}

extern "system" fn enter(job: *mut c_void) -> u32 {
    // SAFETY: `run` passes a pointer to its job, and waits for this thread before that ends.
    let job = unsafe { *job.cast::<Job<'_>>() };
    job();
    0
}

/// Runs `job` on the calling thread and on up to `helpers` more.
pub fn run(helpers: usize, job: Job<'_>) {
    let argument = (&raw const job).cast_mut().cast();
    let mut started = Started(Vec::new());
    let helpers = started.0.try_reserve_exact(helpers).map_or(0, |()| helpers);
    for _ in 0..helpers {
        let flags = STACK_SIZE_PARAM_IS_A_RESERVATION;
        // SAFETY: the job is `Sync` and outlives `started`. Both other pointers may be NULL.
        let thread = unsafe {
            CreateThread(ptr::null(), STACK_SIZE, enter, argument, flags, ptr::null_mut())
        };
        let Ok(thread) = thread.try_into() else { break };
        started.0.push(thread);
    }
    job();
}

/// Here the standard library allocates nothing for it.
pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
