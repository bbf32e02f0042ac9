//! The version of the header and of the library.

use core::ffi::c_char;

/// The version of this header. Within a major version, the ABI only grows.
pub const HUFFKIT_VERSION_MAJOR: u32 = 1;
/// Raised when calls or parameters are added.
pub const HUFFKIT_VERSION_MINOR: u32 = 1;
/// Raised for mended faults.
pub const HUFFKIT_VERSION_PATCH: u32 = 0;
/// The three parts as one number, for comparing.
pub const HUFFKIT_VERSION_NUMBER: u32 =
    HUFFKIT_VERSION_MAJOR * 10000 + HUFFKIT_VERSION_MINOR * 100 + HUFFKIT_VERSION_PATCH;

/// The `HUFFKIT_VERSION_NUMBER` of the library that is running.
#[unsafe(no_mangle)]
pub extern "C" fn huffkit_version_number() -> u32 {
    HUFFKIT_VERSION_NUMBER
}

/// The version of the library that is running, as static text such as "1.0.0".
#[unsafe(no_mangle)]
pub extern "C" fn huffkit_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
