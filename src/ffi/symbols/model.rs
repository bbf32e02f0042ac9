//! Changing a model by hand, and drawing its tree.

use super::deliver;
use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::with_codec;
use crate::ffi::status::huffkit_status;
use crate::memory::TryGrow;
use core::ffi::c_char;

/// Changes the adaptive or set-based model as `huffkit_put_symbol` would, and writes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_learn(
    codec: *mut huffkit_codec,
    symbol: u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, |codec| codec.learn(symbol)) }
}

/// Takes one occurrence of `symbol` out of the adaptive or set-based model. The reader of a stream
/// must do the same at the same place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_forget(
    codec: *mut huffkit_codec,
    symbol: u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, |codec| codec.forget(symbol)) }
}

/// Writes the present tree as a string in Graphviz's DOT language: the model's as the last symbol
/// or frame left it, or under the static engine the first table's. `*dst_size` gets the size with
/// the final zero byte, even after `HUFFKIT_ERROR_BUFFER_TOO_SMALL`, so a capacity of 0 asks for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_dot(
    codec: *mut huffkit_codec,
    dst: *mut c_char,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let mut text = codec.dot()?.into_bytes();
            text.try_push(0)?;
            deliver(&text, dst.cast(), dst_capacity, dst_size)
        })
    }
}
