//! An allocator that counts, and fails on request. A test program that includes this file by its
//! path gets it as its global allocator.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    /// The number of the one allocation that is to fail.
    static DOOMED: Cell<Option<usize>> = const { Cell::new(None) };
    pub static HELD: Cell<isize> = const { Cell::new(0) };
    pub static PEAK: Cell<isize> = const { Cell::new(0) };
}

/// Keeps its books by thread, so that tests can run side by side.
struct Watchful;

// SAFETY: it passes each request on to the system's allocator, or refuses it.
unsafe impl GlobalAlloc for Watchful {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if DOOMED.get() == Some(ALLOCATIONS.replace(ALLOCATIONS.get() + 1)) {
            return ptr::null_mut();
        }
        HELD.set(HELD.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(HELD.get()));
        // SAFETY: the caller's layout.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: `alloc` had it from there.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watchful = Watchful;

/// Runs `job` with its allocation number `doomed` failing. Also gives the number that it asked for.
pub fn watch<T>(doomed: Option<usize>, job: impl FnOnce() -> T) -> (T, usize) {
    ALLOCATIONS.set(0);
    DOOMED.set(doomed);
    let result = job();
    DOOMED.set(None);
    (result, ALLOCATIONS.get())
}
