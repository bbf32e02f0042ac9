//! Reading bits from any source.

use super::base::{self as io, Read};
use super::{Coder, check_field_size, io_failure};
use crate::bits::{self, Order};
use crate::code::Halt;
#[cfg(feature = "legacy")]
use crate::legacy::{FieldWidth, Fields};
use crate::memory::TryGrow;
use crate::simd::output::Output;
use crate::symbol::check_whole_symbols;
use crate::{BitOrder, Error, ErrorKind, Result, memory};
use alloc::vec::Vec;
use core::mem::MaybeUninit;
#[cfg(feature = "std")]
use std::io::{Seek, SeekFrom};

const BUFFER_SIZE: usize = 4096;

/// Buffers the input of `huffkit::BitReader`. It asks its source for more only when a call cannot
/// finish with the bytes at hand, and a field or symbol that fails is not consumed.
pub struct BitReader<R> {
    source: R,
    order: BitOrder,
    buffer: Vec<u8>,
    filled: usize,
    /// In bits from the start of the buffer.
    at: u64,
    /// The bytes that have left the buffer.
    dropped: u64,
    /// Why a symbol was consumed and never given.
    failure: Option<Error>,
}

impl<R: Read> BitReader<R> {
    /// A reader at the start of a byte.
    pub fn new(source: R, order: BitOrder) -> Result<Self> {
        let buffer = memory::filled(0, BUFFER_SIZE)?;
        Ok(Self { source, order, buffer, filled: 0, at: 0, dropped: 0, failure: None })
    }

    /// The number of bits read. The reader may have taken more from its source.
    pub fn position(&self) -> u64 {
        self.dropped * 8 + self.at
    }

    /// Skips what is left of the present byte.
    pub fn align(&mut self) {
        self.at = self.at.next_multiple_of(8);
    }

    /// Reads a field of `count` bits, at most 32.
    pub fn get_bits(&mut self, count: u32) -> Result<u32> {
        check_field_size(count)?;
        with_order!(self.order, O => self.read::<O, _>(|reader| {
            let field = reader.get_bits(count);
            reader.check().map(|()| field as u32)
        }))
    }

    /// The same, without moving.
    pub fn peek_bits(&mut self, count: u32) -> Result<u32> {
        let field = self.get_bits(count)?;
        self.at -= u64::from(count);
        Ok(field)
    }

    /// Moves `count` bits on. If the input ends first, the reader is left at its end.
    pub fn skip_bits(&mut self, mut count: u64) -> Result<()> {
        self.failure.map_or(Ok(()), Err)?;
        loop {
            let step = count.min(self.filled as u64 * 8 - self.at);
            (self.at, count) = (self.at + step, count - step);
            if count == 0 {
                return Ok(());
            }
            self.fetch()?;
        }
    }

    /// The source, which may have given more than was read.
    pub fn source_mut(&mut self) -> &mut R {
        &mut self.source
    }

    /// The number of bytes that the sources have given.
    pub fn taken(&self) -> u64 {
        self.dropped + self.filled as u64
    }

    /// Goes on with `source`, after the bits already taken from the old one, which it gives back.
    pub fn replace_source(&mut self, source: R) -> R {
        core::mem::replace(&mut self.source, source)
    }

    /// Takes `bytes` as if the source had given them.
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.drop_spent();
        let filled = self.filled + bytes.len();
        if filled > self.buffer.len() {
            self.buffer.try_resize(filled, 0)?;
        }
        self.buffer[self.filled..filled].copy_from_slice(bytes);
        self.filled = filled;
        Ok(())
    }

    /// Forgets the bytes at hand and any failure. The source's next byte has the number `next`.
    pub fn restart(&mut self, next: u64) {
        (self.filled, self.at, self.dropped, self.failure) = (0, 0, next, None);
    }

    /// Moves to `position` if the bytes at hand reach it.
    pub fn seek_at_hand(&mut self, position: u64) -> bool {
        let at = position.checked_sub(self.dropped * 8).filter(|&at| at <= self.filled as u64 * 8);
        at.map(|at| self.at = at).is_some()
    }

    /// Moves to `position`, counted as [`position`](Self::position) counts. If the source does not
    /// reach it, the reader stays where it is.
    #[cfg(feature = "std")]
    pub fn seek(&mut self, position: u64) -> Result<()>
    where
        R: Seek,
    {
        self.failure.map_or(Ok(()), Err)?;
        if self.seek_at_hand(position) {
            return Ok(());
        }
        let failure = |error: io::Error| {
            let numbered = "the bit reader's source cannot seek (system error {})";
            io_failure(&error, "the bit reader's source cannot seek", numbered)
        };
        let now = self.source.stream_position().map_err(failure)?;
        let message = "that position lies before the start of the bit reader's source";
        let target = (now.saturating_add(position / 8).checked_sub(self.taken()))
            .ok_or(Error::invalid_argument(message))?;
        let end = self.source.seek(SeekFrom::End(0)).map_err(failure)?;
        let is_inside = target.saturating_add((position % 8).min(1)) <= end;
        self.source.seek(SeekFrom::Start(if is_inside { target } else { now })).map_err(failure)?;
        if !is_inside {
            return Err(Error::TRUNCATED);
        }
        self.restart(position / 8);
        self.skip_bits(position % 8)
    }

    /// Reads one symbol. A table's stop symbol comes like any other.
    #[inline]
    pub fn get(&mut self, mut coder: Coder<'_>) -> Result<u32> {
        with_order!(self.order, O => self.read::<O, _>(|reader| match &mut coder {
            Coder::Table(table) => table.get(reader),
            Coder::Model(model) => model.get(reader),
        }))
    }

    /// Fills `dst` with symbols, unless a table's stop symbol comes first. `written` counts the
    /// bytes, even after a failure.
    pub fn get_all(
        &mut self,
        coder: Coder<'_>,
        dst: &mut [MaybeUninit<u8>],
        written: &mut usize,
    ) -> Result<()> {
        check_whole_symbols(coder.width(), dst.len())?;
        with_order!(self.order, O => self.fill::<O>(coder, dst, written))
    }

    /// Reads a field of a Quake III message.
    #[cfg(feature = "legacy")]
    #[inline]
    pub fn get_q3_field(&mut self, fields: &mut Fields, width: FieldWidth) -> Result<u32> {
        self.read::<bits::Lsb, _>(|reader| fields.get(width, reader))
    }

    /// The order that it reads in.
    pub fn order(&self) -> BitOrder {
        self.order
    }

    fn fill<O: Order>(
        &mut self,
        coder: Coder<'_>,
        dst: &mut [MaybeUninit<u8>],
        written: &mut usize,
    ) -> Result<()> {
        let width = coder.width();
        match coder {
            Coder::Model(model) => width.write_each(dst.write_repeated(0), || {
                let symbol = self.read::<O, _>(|reader| model.get(reader))?;
                *written += width.bytes();
                Ok(symbol)
            }),
            Coder::Table(table) => loop {
                let (size, halt) = self.read::<O, _>(|reader| {
                    Ok(table.decode_some(reader, &mut dst[*written..], true))
                })?;
                *written += size;
                match halt {
                    Halt::Full | Halt::Mark(_) => return Ok(()),
                    Halt::Starved => self.fetch()?,
                    Halt::Invalid => return Err(halt.error()),
                }
            },
        }
    }

    /// Runs `work`, and again from the same place with more input each time that it fails as
    /// truncated. The reader moves only if it succeeds. `O` is the reader's order.
    #[inline(always)]
    fn read<O: Order, T>(
        &mut self,
        mut work: impl FnMut(&mut bits::BitReader<'_, O>) -> Result<T>,
    ) -> Result<T> {
        if let Some(error) = self.failure {
            return Err(error);
        }
        loop {
            let mut reader = bits::BitReader::at(&self.buffer[..self.filled], self.at);
            match work(&mut reader) {
                Ok(value) => {
                    self.at = reader.position();
                    return Ok(value);
                }
                Err(error) if error.kind() == ErrorKind::Truncated => self.fetch()?,
                Err(error) => return Err(error),
            }
        }
    }

    /// Makes every later call fail.
    pub fn fail(&mut self, error: Error) -> Error {
        *self.failure.insert(error)
    }

    fn drop_spent(&mut self) {
        let spent = (self.at / 8) as usize;
        self.buffer.copy_within(spent..self.filled, 0);
        self.filled -= spent;
        self.at %= 8;
        self.dropped += spent as u64;
    }

    /// Asks the source once for more bytes.
    fn fetch(&mut self) -> Result<()> {
        self.drop_spent();
        let room = &mut self.buffer[self.filled..];
        self.filled += loop {
            match self.source.read(room) {
                Ok(0) => return Err(Error::TRUNCATED),
                Ok(size) if size <= room.len() => break size,
                Ok(_) => {
                    let message = "the bit reader's source claims more bytes than it had room for";
                    return Err(Error::new(ErrorKind::Io, message));
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let numbered = "the bit reader's source failed (system error {})";
                    return Err(io_failure(&error, "the bit reader's source failed", numbered));
                }
            }
        };
        Ok(())
    }
}

impl<R> core::fmt::Debug for BitReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("BitReader").field("order", &self.order).finish_non_exhaustive()
    }
}
