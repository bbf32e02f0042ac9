//! Headerless messages through a codec.

use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::{catch, with_codec};
use crate::ffi::pointers::{buffers, handle, out_param};
use crate::ffi::status::huffkit_status;
use core::ffi::c_void;
use huffkit_core::internal::Buffer;

/// A capacity that is enough to encode any `src_size` bytes as a message. It is 0 if `codec` is
/// NULL or has no table, or if the capacity does not fit a `size_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_message_bound(
    codec: *const huffkit_codec,
    src_size: usize,
) -> usize {
    // SAFETY: the header's rules for pointers.
    catch(|| unsafe { handle(codec) }?.codec.message_bound(src_size)).unwrap_or(0)
}

/// Writes the codes of `src` from the codec's first table, with no header and no checksum, as
/// protocols do. `HUFFKIT_PARAM_BIT_ORDER`, `_ENDING` and `_PADDING_BIT` apply.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_message_encode(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
            out_param(dst_size)?.write(codec.encode_message_to(src, dst.slots())?);
            Ok(())
        })
    }
}

/// Reads all of `src` as one message. Under `HUFFKIT_ENDING_COUNT`, set `HUFFKIT_PARAM_PLAIN_SIZE`
/// first. Eight or more bits after the last code, or padding of the wrong bit, give
/// `HUFFKIT_ERROR_DAMAGED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_message_decode(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
            out_param(dst_size)?.write(codec.decode_message_to(src, dst)?);
            Ok(())
        })
    }
}
