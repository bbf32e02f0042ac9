//! Any sequence of valid C calls. `c/calls.c` makes them.

unsafe extern "C" {
    fn run_calls(choices: *const u8, size: usize);
}

pub fn run(bytes: &[u8]) {
    // SAFETY: it reads `size` bytes, and keeps no pointer to them.
    unsafe { run_calls(bytes.as_ptr(), bytes.len()) }
}
