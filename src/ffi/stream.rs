//! Streams.

use super::codec::huffkit_codec;
use super::guard::with_codec;
use super::params::choice;
use super::pointers::{buffers, out_param};
use super::status::huffkit_status;
use crate::{Flush, Progress, Result};
use core::ffi::c_void;

/// More input follows, and an unfinished block waits for it.
pub const HUFFKIT_FLUSH_NONE: i32 = 0;
/// Ends the block, so that a decoder can give back all the input so far. It costs a few bytes, and
/// a table under the static engine. A model keeps what it has learnt.
pub const HUFFKIT_FLUSH_BLOCK: i32 = 1;
/// Ends the frame.
pub const HUFFKIT_FLUSH_END: i32 = 2;

const FLUSHES: [(i32, Flush); 3] = [
    (HUFFKIT_FLUSH_NONE, Flush::None),
    (HUFFKIT_FLUSH_BLOCK, Flush::Block),
    (HUFFKIT_FLUSH_END, Flush::End),
];

/// Takes `*src_used` bytes from `src` and puts `*dst_size` bytes of a frame into `dst`. The pieces
/// may have any size, and the frame's bytes do not depend on it.
///
/// `*done` becomes 1 once all of `src` is taken and the `HUFFKIT_FLUSH_*` is complete. Until then,
/// call again with the rest of `src` and the same `flush`. After a finished `HUFFKIT_FLUSH_END` the
/// next call starts another frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_compress_stream(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    src_used: *mut usize,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
    flush: i32,
    done: *mut i32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
            let flush = choice(&FLUSHES, flush.into())?;
            report(src_used, dst_size, done, || codec.compress_stream_into(src, dst, flush))
        })
    }
}

/// Takes `*src_used` bytes of frames from `src` and puts `*dst_size` bytes of content into `dst`.
/// It returns when `src` is used up, `dst` is full, or a frame ends.
///
/// `*done` becomes 1 at the end of a frame. No byte past it is taken, and the next call starts on
/// the next frame. Content is given before its checksum is reached: trust it once `*done` is 1.
/// A nonzero `last` says that no input follows `src`, which makes an unfinished frame an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_decompress_stream(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    src_used: *mut usize,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
    last: i32,
    done: *mut i32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
            report(src_used, dst_size, done, || codec.decompress_stream_into(src, dst, last != 0))
        })
    }
}

/// Checks the three pointers, each NULL or valid, before `step` changes the stream.
unsafe fn report(
    src_used: *mut usize,
    dst_size: *mut usize,
    done: *mut i32,
    step: impl FnOnce() -> Result<Progress>,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let places = unsafe { (out_param(src_used)?, out_param(dst_size)?, out_param(done)?) };
    let progress = step()?;
    places.0.write(progress.consumed);
    places.1.write(progress.written);
    places.2.write(progress.done.into());
    Ok(())
}
