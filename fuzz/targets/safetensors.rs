#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| huffkit_fuzz::safetensors::run(bytes));
