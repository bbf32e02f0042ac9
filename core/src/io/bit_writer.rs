//! Writing bits to any sink.

use super::base::{self as io, Write};
use super::{Coder, check_field_size, io_failure};
use crate::bits::{self, Carry, Order};
use crate::engine::MAX_SYMBOL_BITS;
#[cfg(feature = "legacy")]
use crate::legacy::{FieldWidth, Fields};
use crate::symbol::check_whole_symbols;
use crate::{BitOrder, Error, Result, Width, memory};
use alloc::vec::Vec;

/// The most symbols that are coded between two looks at the buffer.
const BATCH: usize = 256;
/// The room that a batch may need.
const BATCH_ROOM: usize = BATCH * MAX_SYMBOL_BITS / 8 + 1;
/// The buffer is passed on once it holds this many bytes.
const PIECE: usize = 4096;

/// Buffers the codes and fields of `huffkit::BitWriter` on their way to a sink.
pub struct BitWriter<W> {
    sink: W,
    order: BitOrder,
    buffer: Vec<u8>,
    filled: usize,
    carry: Carry,
    /// The bytes that the sink has taken.
    passed: u64,
    failure: Option<Error>,
}

impl<W: Write> BitWriter<W> {
    /// A writer at the start of a byte.
    pub fn new(sink: W, order: BitOrder) -> Result<Self> {
        let buffer = memory::filled(0, PIECE + BATCH_ROOM)?;
        let carry = Carry::default();
        Ok(Self { sink, order, buffer, filled: 0, carry, passed: 0, failure: None })
    }

    /// The number of bits written, padding included.
    pub fn position(&self) -> u64 {
        (self.passed + self.filled as u64) * 8 + u64::from(self.carry.count())
    }

    /// Writes `value` in `count` bits, at most 32: its highest bit first under
    /// [`BitOrder::MsbFirst`], and its lowest first under [`BitOrder::LsbFirst`].
    pub fn put_bits(&mut self, value: u32, count: u32) -> Result<()> {
        check_field_size(count)?;
        if u64::from(value) >> count != 0 {
            return Err(Error::invalid_argument("{} does not fit a field of {} bits")
                .with([value.into(), count.into()]));
        }
        with_order!(self.order, O => self.write::<O>(|writer| {
            writer.put_bits(value.into(), count);
            Ok(())
        }))
    }

    /// Writes one symbol.
    #[inline]
    pub fn put(&mut self, coder: Coder<'_>, symbol: u32) -> Result<()> {
        with_order!(self.order, O => self.write::<O>(|writer| match coder {
            Coder::Table(table) => table.put(symbol, writer),
            Coder::Model(model) => model.put(symbol, writer),
        }))
    }

    /// The pieces of `src`, whole symbols of `width`, that [`put_batch`](Self::put_batch) takes.
    pub fn batches(src: &[u8], width: Width) -> Result<core::slice::Chunks<'_, u8>> {
        check_whole_symbols(width, src.len()).map(|()| src.chunks(BATCH * width.bytes()))
    }

    /// Writes the symbols of `batch`, up to the first that is refused.
    pub fn put_batch(&mut self, coder: Coder<'_>, batch: &[u8]) -> Result<()> {
        let width = coder.width();
        with_order!(self.order, O => self.write::<O>(|writer| match coder {
            Coder::Table(table) => table.put_all(batch, writer),
            Coder::Model(model) => model.inner.put_all(width, batch, writer),
        }))
    }

    /// Writes a field of a Quake III message.
    #[cfg(feature = "legacy")]
    #[inline]
    pub fn put_q3_field(
        &mut self,
        fields: &mut Fields,
        value: u32,
        width: FieldWidth,
    ) -> Result<()> {
        self.write::<bits::Lsb>(|writer| fields.put(value, width, writer))
    }

    /// The order that it writes in.
    pub fn order(&self) -> BitOrder {
        self.order
    }

    /// Fills the last byte with `padding` bits, and passes everything on through the sink. Writing
    /// may go on; the reader then calls `align` at this place.
    pub fn flush(&mut self, padding: bool) -> Result<()> {
        let count = self.carry.count().wrapping_neg() % 8;
        self.put_bits(u32::from(padding) * ((1 << count) - 1), count)?;
        self.pass_on()?;
        self.sink.flush().map_err(|error| self.fail(sink_failure(&error)))
    }

    /// [Flushes](Self::flush), and gives the sink back.
    pub fn finish(mut self, padding: bool) -> Result<W> {
        self.flush(padding).map(|()| self.sink)
    }

    /// Runs `work`, which writes no more than a batch can. `O` is the writer's order.
    #[inline(always)]
    fn write<O: Order>(
        &mut self,
        work: impl FnOnce(&mut bits::BitWriter<'_, O>) -> Result<()>,
    ) -> Result<()> {
        if self.filled >= PIECE || self.failure.is_some() {
            self.pass_on()?;
        }
        let mut writer = bits::BitWriter::resume(&mut self.buffer[self.filled..], self.carry);
        let result = work(&mut writer);
        let (size, carry) = writer.suspend().ok_or(Error::BUFFER_TOO_SMALL)?;
        self.filled += size;
        self.carry = carry;
        result
    }

    fn pass_on(&mut self) -> Result<()> {
        self.failure.map_or(Ok(()), Err)?;
        let written = self.sink.write_all(&self.buffer[..self.filled]);
        written.map_err(|error| self.fail(sink_failure(&error)))?;
        self.passed += core::mem::take(&mut self.filled) as u64;
        Ok(())
    }

    /// Makes every later call fail.
    pub fn fail(&mut self, error: Error) -> Error {
        *self.failure.insert(error)
    }
}

fn sink_failure(error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::WriteZero => Error::BUFFER_TOO_SMALL,
        _ => io_failure(
            error,
            "the bit writer's sink failed, or took fewer bytes than it was given",
            "the bit writer's sink failed (system error {})",
        ),
    }
}

impl<W> core::fmt::Debug for BitWriter<W> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("BitWriter").field("order", &self.order).finish_non_exhaustive()
    }
}
