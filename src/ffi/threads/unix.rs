//! POSIX threads.

use super::{Job, STACK_SIZE};
use crate::ffi::cancellation::Deferred;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;

/// Joins its threads when dropped, so that they end before their job does, even in a panic.
struct Started(Vec<libc::pthread_t>);

impl Drop for Started {
    fn drop(&mut self) {
        let _deferred = Deferred::new();
        for &thread in &self.0 {
            // SAFETY: each thread was started joinable, and is joined only here.
            unsafe { libc::pthread_join(thread, ptr::null_mut()) };
        }
    }
}

extern "C" fn enter(job: *mut c_void) -> *mut c_void {
    // SAFETY: `run` passes a pointer to its job, and joins this thread before that ends.
    let job = unsafe { *job.cast::<Job<'_>>() };
    job();
    ptr::null_mut()
}

/// Runs `job` on the calling thread and on up to `helpers` more.
pub fn run(helpers: usize, job: Job<'_>) {
    let argument = (&raw const job).cast_mut().cast();
    let mut started = Started(Vec::new());
    let helpers = started.0.try_reserve_exact(helpers).map_or(0, |()| helpers);
    let mut attributes = MaybeUninit::uninit();
    // SAFETY: the attributes are used only between their making and their end. The job is `Sync`
    // and outlives `started`, and success fills `thread`.
    unsafe {
        let attributes = attributes.as_mut_ptr();
        if libc::pthread_attr_init(attributes) == 0 {
            libc::pthread_attr_setstacksize(attributes, STACK_SIZE);
            for _ in 0..helpers {
                let mut thread = MaybeUninit::uninit();
                if libc::pthread_create(thread.as_mut_ptr(), attributes, enter, argument) != 0 {
                    break;
                }
                started.0.push(thread.assume_init());
            }
            libc::pthread_attr_destroy(attributes);
        }
    }
    job();
}

pub fn core_count() -> usize {
    let _deferred = Deferred::new();
    #[cfg(target_os = "linux")]
    // SAFETY: all zeros is an empty set, and the call is given its size.
    unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        if libc::sched_getaffinity(0, size_of_val(&cores), &raw mut cores) == 0 {
            let count = libc::CPU_COUNT(&cores) as usize;
            return crate::quota::cores().map_or(count, |quota| quota.min(count));
        }
    }
    // SAFETY: the call has no preconditions.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }).unwrap_or(1)
}
