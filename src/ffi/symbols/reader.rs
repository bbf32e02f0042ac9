//! The bit reader.

use crate::ffi::cancellation::Deferred;
use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::{guard, with_codec};
use crate::ffi::params::{BIT_ORDERS, choice};
use crate::ffi::pointers::{
    NULL, buffers, construct, free_handle, handle, handle_mut, input, out_param,
};
use crate::ffi::status::huffkit_status;
use crate::{BitReader, Error, ErrorKind, Result};
use core::ffi::c_void;
use huffkit_core::io::base::{self as io, Read};

/// Reads what a `huffkit_writer` wrote, by the matching calls in the same order. A field or symbol
/// that fails is not consumed: after `HUFFKIT_ERROR_TRUNCATED`, the call can be made again once the
/// callback has more.
pub struct huffkit_reader(pub(super) BitReader<Source>);

/// Stores up to `capacity` bytes and returns their number: 0 at the end of the input, and less than
/// 0 on failure. It is called only when the bytes at hand are too few, and need give only one. It
/// must not throw, jump out, or use the reader or the codec.
pub type huffkit_read_callback =
    Option<extern "C" fn(context: *mut c_void, buffer: *mut c_void, capacity: usize) -> isize>;

pub(super) enum Source {
    /// The caller's memory, and how many of its bytes have been taken.
    Memory(*const [u8], usize),
    Callback(extern "C" fn(*mut c_void, *mut c_void, usize) -> isize, *mut c_void),
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Memory(bytes, taken) => {
                // SAFETY: the call that took the pointer has checked it, and the caller keeps the
                // bytes valid.
                let rest = &unsafe { &**bytes }[*taken..];
                let size = rest.len().min(buffer.len());
                buffer[..size].copy_from_slice(&rest[..size]);
                *taken += size;
                Ok(size)
            }
            Self::Callback(read, context) => {
                let _deferred = Deferred::new();
                let size = read(*context, buffer.as_mut_ptr().cast(), buffer.len());
                size.try_into().map_err(|_| io::ErrorKind::Other.into())
            }
        }
    }
}

impl huffkit_reader {
    fn new(source: Source, bit_order: i32) -> Result<Self> {
        BitReader::new(source, choice(&BIT_ORDERS, bit_order.into())?).map(Self)
    }

    fn seek(&mut self, position: u64) -> Result<()> {
        let reader = &mut self.0.0;
        let (now, next_byte) = (reader.position(), reader.taken());
        let Source::Memory(bytes, taken) = *reader.source_mut() else {
            let ahead = position.checked_sub(now);
            let message = "a reader with a callback can only seek forwards";
            return reader.skip_bits(ahead.ok_or(Error::invalid_argument(message))?);
        };
        // A reader that has failed stays failed.
        reader.skip_bits(0)?;
        let first_byte = next_byte - taken as u64;
        if position.div_ceil(8) > first_byte + bytes.len() as u64 {
            return Err(Error::new(ErrorKind::Truncated, "that position lies beyond the input"));
        }
        if position < now.min(first_byte * 8) {
            return Err(Error::invalid_argument("that position lies in an earlier buffer"));
        }
        if !reader.seek_at_hand(position) {
            *reader.source_mut() = Source::Memory(bytes, (position / 8 - first_byte) as usize);
            reader.restart(position / 8);
            reader.skip_bits(position % 8)?;
        }
        Ok(())
    }
}

/// Makes a reader of `src`, which must stay valid and unchanged while the reader is used.
/// `bit_order` is a `HUFFKIT_ORDER_*`. After a failure `*reader` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_new(
    src: *const c_void,
    src_size: usize,
    bit_order: i32,
    reader: *mut *mut huffkit_reader,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        construct(reader, || {
            huffkit_reader::new(Source::Memory(input(src.cast::<u8>(), src_size)?, 0), bit_order)
        })
    })
}

/// Makes a reader that gets its bytes from `callback`. `context`, which may be NULL, is only
/// passed on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_new_callback(
    callback: huffkit_read_callback,
    context: *mut c_void,
    bit_order: i32,
    reader: *mut *mut huffkit_reader,
) -> huffkit_status {
    let make = || huffkit_reader::new(Source::Callback(callback.ok_or(NULL)?, context), bit_order);
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { construct(reader, make) })
}

/// Frees a reader. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_free(reader: *mut huffkit_reader) {
    // SAFETY: the header's rules for pointers: the caller gives up a handle that it was given.
    unsafe { free_handle(reader) }
}

/// Skips what is left of the present byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_align(reader: *mut huffkit_reader) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { handle_mut(reader) }.map(|reader| reader.0.align()))
}

/// The number of bits read, or 0 for NULL. The reader may have taken more from its callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_position(reader: *const huffkit_reader) -> u64 {
    // SAFETY: the header's rules for pointers.
    unsafe { handle(reader) }.map_or(0, |reader| reader.0.position())
}

/// Moves to a position as `huffkit_reader_position` counts it, forwards or back. One beyond the end
/// gives `HUFFKIT_ERROR_TRUNCATED`, and one in an earlier buffer `HUFFKIT_ERROR_INVALID_ARGUMENT`;
/// the reader then stays. With a callback it moves only forwards, and as far as the input goes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_seek(
    reader: *mut huffkit_reader,
    position: u64,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { handle_mut(reader) }?.seek(position))
}

/// Goes on in the stream's next buffer. The bits left of the old one are copied and come first, so
/// it may be freed after the call, or reused before it if a read has given
/// `HUFFKIT_ERROR_TRUNCATED`. The position counts on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_feed(
    reader: *mut huffkit_reader,
    src: *const c_void,
    src_size: usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers, and the old buffer is valid if any of it is left.
    guard(|| unsafe {
        let (reader, src) = (&mut handle_mut(reader)?.0.0, input(src.cast::<u8>(), src_size)?);
        if let Source::Memory(bytes, taken) = *reader.source_mut()
            && taken < bytes.len()
        {
            reader.append(&(&*bytes)[taken..])?;
        }
        reader.replace_source(Source::Memory(src, 0));
        Ok(())
    })
}

/// Starts another stream at the first bit of `src`, as a new reader would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_reader_reset(
    reader: *mut huffkit_reader,
    src: *const c_void,
    src_size: usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let (reader, src) = (&mut handle_mut(reader)?.0.0, input(src.cast::<u8>(), src_size)?);
        reader.replace_source(Source::Memory(src, 0));
        reader.restart(0);
        Ok(())
    })
}

/// Stores the field that `huffkit_get_bits` would read, and does not move.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_peek_bits(
    reader: *mut huffkit_reader,
    count: u32,
    value: *mut u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        out_param(value)?.write(handle_mut(reader)?.0.peek_bits(count)?);
        Ok(())
    })
}

/// Reads a field of `count` bits, at most 32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_get_bits(
    reader: *mut huffkit_reader,
    count: u32,
    value: *mut u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        out_param(value)?.write(handle_mut(reader)?.0.get_bits(count)?);
        Ok(())
    })
}

/// Reads a symbol with the codec's model, which learns it, or under the static engine with its
/// first table. The table's stop symbol comes like any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_get_symbol(
    reader: *mut huffkit_reader,
    codec: *mut huffkit_codec,
    symbol: *mut u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            out_param(symbol)?.write(handle_mut(reader)?.0.get(codec)?);
            Ok(())
        })
    }
}

/// Fills the `dst_capacity` bytes of `dst` with symbols of the codec's width, and stores the bytes
/// written in `*dst_size`. They are fewer only if a table's stop symbol comes first: it is consumed
/// and not stored. If a symbol fails, those before it have been consumed and stored, and
/// `*dst_size` gets their size even so.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_get_symbols(
    reader: *mut huffkit_reader,
    codec: *mut huffkit_codec,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let (_, dst) = buffers(core::ptr::null(), 0, dst, dst_capacity)?;
            let written = out_param(dst_size)?.write(0);
            handle_mut(reader)?.0.get_counted(codec, dst, written)
        })
    }
}
