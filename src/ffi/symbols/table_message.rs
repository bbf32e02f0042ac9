//! Headerless messages without a codec.
#![allow(dead_code, reason = "the flags are for C, and the core takes them as they are")]

use super::table::huffkit_table;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{buffers, handle, handle_mut, input, out_param};
use crate::ffi::status::huffkit_status;
use crate::{Error, MessageOptions, Result};
use core::ffi::c_void;
use huffkit_core::internal::Buffer;

/// The stop symbol follows the data. With neither this nor the next, the reader knows the size.
pub const HUFFKIT_MESSAGE_END_BY_STOP: u32 = 1;
/// Fewer than eight padding bits, which form no code, follow the data.
pub const HUFFKIT_MESSAGE_END_BY_PADDING: u32 = 2;
/// Bytes fill from the lowest bit up, and not from the highest down.
pub const HUFFKIT_MESSAGE_LSB_FIRST: u32 = 4;
/// The last byte is filled with ones, and not with zeros.
pub const HUFFKIT_MESSAGE_PAD_WITH_ONES: u32 = 8;
/// A whole byte of padding follows codes that end on a byte boundary, as in Teeworlds. A reader
/// takes a message with or without it.
pub const HUFFKIT_MESSAGE_SPARE_BYTE: u32 = 16;

/// Writes the codes of `src`, with no header and no checksum. `flags` is 0, or any
/// `HUFFKIT_MESSAGE_*` joined by `|`.
///
/// The calls of this section allocate nothing and change only their results, so any number of
/// threads may make them on one table. `huffkit_status_string` explains a failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_encode(
    table: *const huffkit_table,
    flags: u32,
    src: *const c_void,
    src_size: usize,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let (table, dst_size) = (&handle(table)?.0, out_param(dst_size)?);
        let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
        dst_size.write(table.encode_bytes(src, dst.slots(), options(flags)?)?);
        Ok(())
    })
}

/// Stores in `*size` the bytes that `huffkit_table_encode` would write.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_encoded_size(
    table: *const huffkit_table,
    flags: u32,
    src: *const c_void,
    src_size: usize,
    size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let (table, src) = (&handle(table)?.0, input(src.cast(), src_size)?);
        out_param(size)?.write(table.encoded_size_of_bytes(src, options(flags)?)?);
        Ok(())
    })
}

/// Reads all of `src` as one message. If no flag says how it ends, `dst_capacity` is its plain
/// size. Bytes after the padding, or padding of the wrong bit, give `HUFFKIT_ERROR_DAMAGED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_decode(
    table: *const huffkit_table,
    flags: u32,
    src: *const c_void,
    src_size: usize,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let (table, dst_size) = (&handle(table)?.0, out_param(dst_size)?);
        let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
        dst_size.write(table.decode_bytes(src, dst.slots(), options(flags)?)?);
        Ok(())
    })
}

/// Reads the message at the front of `src`, and does not look at its padding or at what follows.
/// `*bits_used` gets the bits of its codes, with any stop symbol's. It cannot end by padding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_decode_prefix(
    table: *const huffkit_table,
    flags: u32,
    src: *const c_void,
    src_size: usize,
    bits_used: *mut u64,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let (table, (src, dst)) = (&handle(table)?.0, buffers(src, src_size, dst, dst_capacity)?);
        let (size, bits) = table.decode_prefix_bytes(src, dst.slots(), options(flags)?)?;
        out_param(bits_used)?.write(bits);
        out_param(dst_size)?.write(size);
        Ok(())
    })
}

/// Reads a message that arrives in pieces. `*state` is 0 before its first piece, and is 0 again
/// after its end or after bad input. `last` says that no input follows `src`.
///
/// It stops when all of `src` is consumed, `dst` is full, or the message has ended, which sets
/// `*done`. What follows the message, a spare byte too, is not consumed. If no flag says how the
/// message ends, `dst_capacity` is the plain size that is still to come.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_decode_stream(
    table: *const huffkit_table,
    flags: u32,
    state: *mut u64,
    src: *const c_void,
    src_size: usize,
    consumed: *mut usize,
    dst: *mut c_void,
    dst_capacity: usize,
    written: *mut usize,
    last: i32,
    done: *mut i32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let (table, state) = (&handle(table)?.0, handle_mut(state)?);
        let (src, dst) = buffers(src, src_size, dst, dst_capacity)?;
        let results = (out_param(consumed)?, out_param(written)?, out_param(done)?);
        let progress = table.decode_piece(state, src, dst.slots(), options(flags)?, last != 0)?;
        results.0.write(progress.consumed);
        results.1.write(progress.written);
        results.2.write(progress.done.into());
        Ok(())
    })
}

#[inline(always)]
fn options(flags: u32) -> Result<MessageOptions> {
    let unknown = Error::invalid_argument("a message has an unknown flag, or two endings");
    MessageOptions::from_flags(flags).ok_or(unknown)
}
