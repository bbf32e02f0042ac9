//! The fields of Quake III's messages.

use super::reader::huffkit_reader;
use super::writer::huffkit_writer;
use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::with_codec;
use crate::ffi::pointers::{handle_mut, out_param};
use crate::ffi::status::huffkit_status;

/// Writes the low `bits` bits of `value` as a field of a Quake III message. A field has 1 to 32
/// bits; as in the game, -1 to -31 stand for signed fields, which are written the same way.
///
/// The codec is one for `HUFFKIT_FORMAT_Q3_FIXED` with its table, and the writer's order is
/// `HUFFKIT_ORDER_LSB_FIRST`. The game expects a spare byte after fields that end on a byte
/// boundary, so end a message with `huffkit_put_bits(writer, 0, 1)` before the flush.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_put_q3_field(
    writer: *mut huffkit_writer,
    codec: *mut huffkit_codec,
    value: u32,
    bits: i32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            handle_mut(writer)?.put(|writer| writer.put_q3_field(codec, value, bits))
        })
    }
}

/// Reads what `huffkit_put_q3_field` wrote. A signed field is extended to 32 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_get_q3_field(
    reader: *mut huffkit_reader,
    codec: *mut huffkit_codec,
    bits: i32,
    value: *mut u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            out_param(value)?.write(handle_mut(reader)?.0.get_q3_field(codec, bits)?);
            Ok(())
        })
    }
}
