//! The bit writer.

use crate::ffi::cancellation::Deferred;
use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::{guard, with_codec};
use crate::ffi::params::{BIT_ORDERS, choice};
use crate::ffi::pointers::{
    NULL, construct, free_handle, handle, handle_mut, input, uninitialised,
};
use crate::ffi::status::huffkit_status;
use crate::{BitWriter, Error, Result};
use core::ffi::c_void;
use huffkit_core::io::base::{self as io, Write};

/// Writes symbols and raw bits into one stream. Each symbol is coded by the codec passed with it,
/// so codecs of any engines and widths can take turns. Bits wait in a buffer until
/// `huffkit_writer_flush`.
///
/// A refused symbol or field leaves the writer usable. Once its memory is full or its callback has
/// failed, every call fails.
pub struct huffkit_writer {
    writer: BitWriter<Sink>,
    /// The bits that the sink can take, so that the call that passes them is the one to fail.
    capacity: u64,
}

/// Takes all `size` bytes and returns `size`, as `fwrite` does. Any other result is a failure. It
/// must not throw, jump out, or use the writer or the codec.
pub type huffkit_write_callback =
    Option<extern "C" fn(context: *mut c_void, data: *const c_void, size: usize) -> usize>;

pub(super) enum Sink {
    /// What is left of the caller's memory. The caller may read what is behind it at any time.
    Memory(*mut u8, usize),
    Callback(extern "C" fn(*mut c_void, *const c_void, usize) -> usize, *mut c_void),
}

impl Write for Sink {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        match self {
            Self::Memory(next, room) if data.len() <= *room => {
                // SAFETY: `huffkit_writer_new` has checked the pointer, and the caller keeps `room`
                // bytes valid. `data` is the writer's own buffer.
                unsafe { next.copy_from_nonoverlapping(data.as_ptr(), data.len()) };
                (*next, *room) = (next.wrapping_add(data.len()), *room - data.len());
                Ok(data.len())
            }
            Self::Memory(..) => Ok(0),
            Self::Callback(write, context) => {
                let _deferred = Deferred::new();
                let taken = write(*context, data.as_ptr().cast(), data.len());
                if taken == data.len() { Ok(taken) } else { Err(io::ErrorKind::Other.into()) }
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl huffkit_writer {
    fn new(sink: Sink, bit_order: i32, capacity: u64) -> Result<Self> {
        let writer = BitWriter::new(sink, choice(&BIT_ORDERS, bit_order.into())?)?;
        Ok(Self { writer, capacity })
    }

    /// Runs a call that writes.
    pub(super) fn put(
        &mut self,
        call: impl FnOnce(&mut BitWriter<Sink>) -> Result<()>,
    ) -> Result<()> {
        self.check_capacity()?;
        call(&mut self.writer)?;
        self.check_capacity()
    }

    fn check_capacity(&self) -> Result<()> {
        if self.writer.position() <= self.capacity { Ok(()) } else { Err(Error::BUFFER_TOO_SMALL) }
    }
}

/// Makes a writer into `dst`, which must stay valid while the writer is used. `bit_order` is a
/// `HUFFKIT_ORDER_*`. After a failure `*writer` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_writer_new(
    dst: *mut c_void,
    dst_capacity: usize,
    bit_order: i32,
    writer: *mut *mut huffkit_writer,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        construct(writer, || {
            let sink = Sink::Memory(
                uninitialised(dst.cast::<u8>(), dst_capacity)?.as_mut_ptr().cast(),
                dst_capacity,
            );
            huffkit_writer::new(sink, bit_order, (dst_capacity as u64).saturating_mul(8))
        })
    })
}

/// Makes a writer that passes its bytes to `callback`. `context`, which may be NULL, is only
/// passed on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_writer_new_callback(
    callback: huffkit_write_callback,
    context: *mut c_void,
    bit_order: i32,
    writer: *mut *mut huffkit_writer,
) -> huffkit_status {
    let make =
        || huffkit_writer::new(Sink::Callback(callback.ok_or(NULL)?, context), bit_order, u64::MAX);
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { construct(writer, make) })
}

/// Frees a writer, without a flush. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_writer_free(writer: *mut huffkit_writer) {
    // SAFETY: the header's rules for pointers: the caller gives up a handle that it was given.
    unsafe { free_handle(writer) }
}

/// Fills the last byte with `padding_bit`, 0 or 1, and passes every byte on. Writing may go on; the
/// reader then calls `huffkit_reader_align` at this place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_writer_flush(
    writer: *mut huffkit_writer,
    padding_bit: i32,
) -> huffkit_status {
    guard(|| {
        if !(0..=1).contains(&padding_bit) {
            return Err(Error::invalid_argument("a padding bit is 0 or 1"));
        }
        // SAFETY: the header's rules for pointers.
        unsafe { handle_mut(writer) }?.put(|writer| writer.flush(padding_bit == 1))
    })
}

/// The number of bits written, or 0 for NULL. After a flush it is 8 times the size in bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_writer_position(writer: *const huffkit_writer) -> u64 {
    // SAFETY: the header's rules for pointers.
    unsafe { handle(writer) }.map_or(0, |handle| handle.writer.position())
}

/// Writes `value` in `count` bits, at most 32: its highest bit first under
/// `HUFFKIT_ORDER_MSB_FIRST`, and its lowest first under `HUFFKIT_ORDER_LSB_FIRST`. A value that
/// does not fit is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_put_bits(
    writer: *mut huffkit_writer,
    value: u32,
    count: u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { handle_mut(writer) }?.put(|writer| writer.put_bits(value, count)))
}

/// Writes `symbol` with the codec's model, which learns it, or under the static engine with its
/// first table. The model goes on from symbol to symbol until `huffkit_codec_reset`, a frame, or a
/// change of its parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_put_symbol(
    writer: *mut huffkit_writer,
    codec: *mut huffkit_codec,
    symbol: u32,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, |codec| handle_mut(writer)?.put(|w| w.put(codec, symbol))) }
}

/// Writes each symbol in the `src_size` bytes of `src`, which have the codec's width. If one is
/// refused, those before it have been written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_put_symbols(
    writer: *mut huffkit_writer,
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let src = input(src.cast(), src_size)?;
            handle_mut(writer)?.put(|writer| writer.put_all(codec, src))
        })
    }
}
