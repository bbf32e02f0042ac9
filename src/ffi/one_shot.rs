//! Whole buffers.

use super::codec::huffkit_codec;
use super::guard::{catch, guard, with_codec};
use super::pointers::{buffers, handle, input, out_param, store_optional};
use super::status::huffkit_status;
use crate::FrameInfo;
use core::ffi::c_void;

/// This many bytes of a frame are always enough for `huffkit_frame_info`.
pub const HUFFKIT_MAX_HEADER_SIZE: usize = 128;

const _: () = assert!(HUFFKIT_MAX_HEADER_SIZE == FrameInfo::MAX_HEADER_SIZE);

/// A capacity that is enough to compress any `src_size` bytes under the codec's present
/// parameters, at once or as a stream without flushes. For frames it is at most
/// `src_size + src_size / 1000 + 64`, plus any prior that is sent.
///
/// It is 0 if `codec` is NULL or the capacity does not fit a `size_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_compress_bound(
    codec: *const huffkit_codec,
    src_size: usize,
) -> usize {
    // SAFETY: the header's rules for pointers.
    catch(|| unsafe { handle(codec) }?.codec.compress_bound(src_size)).unwrap_or(0)
}

/// Compresses `src` into `dst`, and stores the size of the result in `*dst_size`. A capacity of
/// just that size is enough. Bytes at the end of `src` that fill no symbol are kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_compress(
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
            let dst_size = out_param(dst_size)?;
            dst_size.write(codec.compress_into(src, dst)?);
            Ok(())
        })
    }
}

/// Decompresses all the frames in `src` into `dst`, and stores the size of the result in
/// `*dst_size`. Each frame's header says how it was written, whatever the codec was made with.
/// Anything after a frame but another frame is an error. Input that is cut short gives
/// `HUFFKIT_ERROR_TRUNCATED`, however small `dst` is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_decompress(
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
            let dst_size = out_param(dst_size)?;
            dst_size.write(codec.decompress_into(src, dst)?);
            Ok(())
        })
    }
}

/// Stores in `*size` the capacity that `huffkit_decompress` needs for `src`, which holds whole
/// frames, streamed ones too. It adds up the blocks' headers without decoding, and refuses input
/// that is truncated, claims more than its blocks hold, or passes `HUFFKIT_PARAM_OUTPUT_LIMIT`.
///
/// For a legacy format that does not state its size, `*size` is `HUFFKIT_SIZE_UNKNOWN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_decompressed_size(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    size: *mut u64,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let (src, size) = (input(src.cast(), src_size)?, out_param(size)?);
            size.write(codec.decompressed_size(src)?.unwrap_or(u64::MAX));
            Ok(())
        })
    }
}

/// Reads the header of the frame that starts `src`. Any of the three results may be NULL.
///
/// `*content_size` is `HUFFKIT_SIZE_UNKNOWN` for a streamed frame, and otherwise only a claim:
/// size a buffer for untrusted input with `huffkit_decompressed_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_frame_info(
    src: *const c_void,
    src_size: usize,
    engine: *mut i32,
    symbol_bits: *mut u32,
    content_size: *mut u64,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let info = FrameInfo::read(input(src.cast(), src_size)?)?;
        store_optional(engine, info.engine as i32);
        store_optional(symbol_bits, info.width.bits());
        store_optional(content_size, info.content_size.unwrap_or(u64::MAX));
        Ok(())
    })
}
