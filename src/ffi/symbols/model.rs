//! Changing a model by hand, drawing its tree, and tracing its steps.

use super::deliver;
use crate::Result;
use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::with_codec;
use crate::ffi::pointers::input;
use crate::ffi::status::huffkit_status;
use crate::memory::TryGrow;
use alloc::string::String;
use core::ffi::{c_char, c_void};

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
    unsafe { with_codec(codec, |codec| deliver_text(codec.dot()?, dst, dst_capacity, dst_size)) }
}

/// Writes the tree of `huffkit_codec_dot` in the same way, but as the JSON that docs/symbols.md
/// describes. It has the top `max_nodes` nodes, or with 0 all of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_tree(
    codec: *mut huffkit_codec,
    max_nodes: usize,
    dst: *mut c_char,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| deliver_text(codec.tree(max_nodes)?, dst, dst_capacity, dst_size))
    }
}

/// Codes `src` from its start, and tells of up to `count` symbols from the one at index `first`: the
/// bits sent, their path, and each change of the tree that followed. It writes the JSON that
/// docs/symbols.md describes, in the way of `huffkit_codec_tree`, and leaves the codec as it was.
///
/// It uses a fresh model, the first table or else one made for `src`, or the legacy format. It
/// refuses `deflate`, `zlib` and `gzip`, whose blocks each have a code of their own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_trace(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    first: usize,
    count: usize,
    max_nodes: usize,
    dst: *mut c_char,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let places = first..first.saturating_add(count);
            let text = codec.trace(input(src.cast(), src_size)?, places, max_nodes)?;
            deliver_text(text, dst, dst_capacity, dst_size)
        })
    }
}

/// As `deliver`, with a final zero byte.
unsafe fn deliver_text(
    text: String,
    dst: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> Result<()> {
    let mut text = text.into_bytes();
    text.try_push(0)?;
    // SAFETY: the caller's promise.
    unsafe { deliver(&text, dst.cast(), capacity, size) }
}
