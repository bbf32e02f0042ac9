//! What Rust needs in place of its standard library: `malloc`, `free` and `abort`.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_void;

unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
    safe fn abort() -> !;
}

/// Only a fault in huffkit leads here. Nothing can unwind without `std`, so no status can be given.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// `malloc` aligns a block for any of C's types that fits it, and this one is Rust's strictest but
/// for the vectors' and `u128`.
const MALLOC_ALIGNMENT: usize = align_of::<u64>();

struct Malloc;

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

// SAFETY: each block is from `malloc`, holds the layout, and goes back to `free`. One that needs more
// alignment than `malloc` gives is cut from a larger one, whose address lies just before it.
unsafe impl GlobalAlloc for Malloc {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, alignment) = (layout.pad_to_align().size(), layout.align());
        if alignment <= MALLOC_ALIGNMENT {
            // Or the compiler would join this call and a clearing into one of `calloc`.
            return core::hint::black_box(malloc(size).cast());
        }
        let whole = malloc(size + alignment);
        if whole.is_null() {
            return whole.cast();
        }
        // SAFETY: the step is from `MALLOC_ALIGNMENT`, which holds a pointer, up to `alignment`.
        unsafe {
            let block = whole.byte_add(alignment - whole.addr() % alignment);
            block.cast::<*mut c_void>().sub(1).write(whole);
            block.cast()
        }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `alloc` gave the block for this layout.
        unsafe {
            free(match layout.align() {
                ..=MALLOC_ALIGNMENT => block.cast(),
                _ => block.cast::<*mut c_void>().sub(1).read(),
            });
        }
    }
}

/// The `core` and `alloc` that come with Rust are built to unwind on a system that can, and name
/// this routine. Nothing unwinds here, so it is never called.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
