//! The C runtime that the library itself is linked to.

use super::file::huffkit_stdio_;
use core::ffi::{c_int, c_void};
use libc::FILE;

// The libc crate's declarations do not allow the unwinding that cancels a thread.
unsafe extern "C-unwind" {
    fn fread(buffer: *mut c_void, size: usize, count: usize, file: *mut FILE) -> usize;
    fn fwrite(bytes: *const c_void, size: usize, count: usize, file: *mut FILE) -> usize;
    fn fflush(file: *mut FILE) -> c_int;
}

/// Its calls, and the calling thread's `errno`.
pub(super) fn own() -> huffkit_stdio_ {
    huffkit_stdio_ {
        read: fread,
        write: fwrite,
        flush: fflush,
        has_ended: libc::feof,
        has_failed: libc::ferror,
        cause: __errno_location(),
    }
}

unsafe extern "C" {
    #[cfg_attr(windows, link_name = "_errno")]
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__error")]
    #[cfg_attr(any(target_os = "illumos", target_os = "solaris"), link_name = "___errno")]
    #[cfg_attr(
        any(
            target_os = "android",
            target_os = "netbsd",
            target_os = "openbsd",
            target_os = "cygwin"
        ),
        link_name = "__errno"
    )]
    #[cfg_attr(target_os = "haiku", link_name = "_errnop")]
    #[cfg_attr(target_os = "aix", link_name = "_Errno")]
    safe fn __errno_location() -> *mut c_int;
}
