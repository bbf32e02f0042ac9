//! Another project's Rust archive, with its own allocator calls and its own unwinding.

#[unsafe(no_mangle)]
pub extern "C" fn other_digits(number: u32) -> usize {
    std::panic::set_hook(Box::new(|_| {}));
    std::panic::catch_unwind(|| {
        assert_ne!(number, 0);
        number.to_string().len()
    })
    .unwrap_or(0)
}
