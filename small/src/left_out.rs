//! What stands in for the modules of the C layer that need an operating system.

use super::codec::huffkit_codec;
use super::guard::with_codec;
use super::pointers::NULL;
use super::status::huffkit_status;
use crate::Error;
use core::ffi::c_void;

pub(crate) mod threads {
    use huffkit_core::frame::Threads;

    /// The parameter is only a limit, and one thread writes the same bytes.
    pub(crate) fn up_to(_count: usize) -> Threads {
        Threads { count: 1, launch: |_, job| job() }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn huffkit_code_file_(
    codec: *mut huffkit_codec,
    _decompresses: i32,
    src: *mut c_void,
    dst: *mut c_void,
    _runtime: *const c_void,
) -> huffkit_status {
    const NO_FILES: Error =
        Error::left_out("this build leaves out the calls on files: use the streaming calls");
    let error = if src.is_null() || dst.is_null() { NULL } else { NO_FILES };
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, |_| Err(error)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn huffkit_compress_file(
    codec: *mut huffkit_codec,
    src: *mut c_void,
    dst: *mut c_void,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { huffkit_code_file_(codec, 0, src, dst, core::ptr::null()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn huffkit_decompress_file(
    codec: *mut huffkit_codec,
    src: *mut c_void,
    dst: *mut c_void,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { huffkit_code_file_(codec, 1, src, dst, core::ptr::null()) }
}
