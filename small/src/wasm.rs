//! The runtime of a WebAssembly module that imports nothing, and what its host needs besides the
//! header.

use alloc::alloc::{Layout, alloc, dealloc};
use core::sync::atomic::Ordering;

/// Only a fault in huffkit leads here, and the host then throws. As this looks at no message, the
/// module holds none.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}

#[global_allocator]
static ALLOCATOR: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

/// Enough for every type in the header, and for a vector.
const ALIGNMENT: usize = 16;

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(1), ALIGNMENT).ok()
}

/// Gives `size` bytes of the module's memory, or NULL.
#[unsafe(no_mangle)]
extern "C" fn huffkit_wasm_allocate(size: usize) -> *mut u8 {
    // SAFETY: the layout is not empty.
    layout(size).map_or(core::ptr::null_mut(), |layout| unsafe { alloc(layout) })
}

/// Takes back what `huffkit_wasm_allocate` gave for this `size`.
#[unsafe(no_mangle)]
unsafe extern "C" fn huffkit_wasm_release(bytes: *mut u8, size: usize) {
    if let Some(layout) = layout(size) {
        // SAFETY: the caller's promise.
        unsafe { dealloc(bytes, layout) }
    }
}

/// Takes the random number that keeps crafted symbols from colliding in hash tables. A module has
/// no source of its own.
#[unsafe(no_mangle)]
extern "C" fn huffkit_wasm_seed(secret: usize) {
    huffkit_core::internal::HOST_SECRET.store(secret, Ordering::Relaxed);
}
