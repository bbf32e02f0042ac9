//! Decoding any prefix code, in both bit orders.
//!
//! A [`MultiTable`] gives all the whole symbols in the next few bits at once. What it lacks, which
//! is long codes and marks, comes from a [`SingleTable`]. Without the feature `fast`, all does.

mod kernels;
mod multi;
mod single;

pub(crate) use multi::Size;

use super::Codeword;
use crate::bits::{BitReader, Msb, Order};
use crate::memory::{self, TryGrow};
use crate::simd::output::{Buffer, Output};
use crate::{BitOrder, Error, FAST, Result, Width};
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use multi::{Geometry, MultiTable, ShortCode};
use single::SingleTable;

/// Why [`Decoder::decode`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The output has no room for another symbol.
    Full,
    /// It read the code of a value too great for the width.
    Mark(u64),
    /// The bits that remain are no whole code, but more input could make them one.
    Starved,
    /// No code starts with the next bits, if zeros follow the input.
    Invalid,
}

impl Halt {
    /// The failure for a caller that did not expect this halt.
    pub fn error(self) -> Error {
        match self {
            Self::Full => Error::BUFFER_TOO_SMALL,
            Self::Starved => Error::TRUNCATED,
            Self::Mark(_) => Error::damaged("the input holds a code that stands for no data"),
            Self::Invalid => Error::damaged("the input holds bits that are no code of the table"),
        }
    }
}

pub(crate) struct Decoder {
    width: Width,
    single: SingleTable,
    geometry: Geometry,
    columns: Vec<u8>,
    /// For the highest bit first, then for the lowest.
    starts: [kernels::Start; 2],
}

impl Decoder {
    /// Codes of up to this length take one look-up in a [wide](Size::Wide) table.
    pub const LOOKUP_BITS: u32 = Geometry(Size::Wide, BitOrder::MsbFirst).bits();
    /// The most words in a [compact](Self::compact) decoder.
    pub const MAX_COMPACT_WORDS: usize = 320;
    /// The most input that [`decode_start`](Self::decode_start) takes on.
    pub const MAX_START_SIZE: usize = 2048;
    /// A mark that fits no width.
    pub const STOP: u64 = 1 << 32;
    /// The value of a code that is followed by a symbol's plain bits. It is never given as a mark.
    pub const ESCAPE: u64 = 1 << 33;

    /// A decoder that is quickest on streams in `order`. It reads the other order too.
    ///
    /// Refuses words that form no prefix code. The code may be incomplete, and values may repeat.
    pub fn new(words: &[Codeword], width: Width, order: BitOrder, size: Size) -> Result<Self> {
        let single = SingleTable::new(words, if FAST { 11 } else { 8 })?;
        Self::over(single, words, width, Geometry(size, order))
    }

    /// The quickest decoder that fits `budget` bytes of heap, or else the smallest.
    pub fn compact(
        words: &[Codeword],
        width: Width,
        order: BitOrder,
        budget: usize,
    ) -> Result<Self> {
        if !FAST {
            return Self::new(words, width, order, Size::Narrow);
        }
        // The subtables grow with the alphabet, and leave a large one less room for its root.
        let single = SingleTable::new(words, if words.len() <= 160 { 8 } else { 6 })?;
        let geometry =
            Geometry::choose(words, width, order, budget.saturating_sub(single.heap_size()));
        Self::over(single, words, width, geometry)
    }

    fn over(
        single: SingleTable,
        words: &[Codeword],
        width: Width,
        geometry: Geometry,
    ) -> Result<Self> {
        if !FAST {
            let starts: [kernels::Start; 2] = [|_, _, _| (0, 0); 2];
            return Ok(Self { width, single, geometry, columns: Vec::new(), starts });
        }
        let mut room = memory::filled(ShortCode::default(), words.len().min(1 << geometry.bits()))?;
        let mut columns = memory::filled(0, geometry.size())?;
        geometry.build(words.iter().copied(), width, &mut room, &mut columns);
        Ok(Self { width, single, geometry, columns, starts: kernels::starts(geometry) })
    }

    /// Decodes symbols into `dst`, and gives the number of bytes written and why it stopped. The
    /// reader is left behind the last whole code. Other bytes of `dst` may change too.
    pub fn decode<O: Order>(
        &self,
        reader: &mut BitReader<'_, O>,
        dst: &mut (impl Buffer + ?Sized),
    ) -> (usize, Halt) {
        self.decode_with(reader, dst.slots(), None)
    }

    /// Like [`decode`](Self::decode), but any mark stands for the symbol `marked`, if there is one.
    #[inline]
    pub fn decode_with<O: Order>(
        &self,
        reader: &mut BitReader<'_, O>,
        dst: &mut [MaybeUninit<u8>],
        marked: Option<u32>,
    ) -> (usize, Halt) {
        self.decode_through(self.multi(), reader, dst, marked)
    }

    /// The same with a wide table that it builds on the stack, in a few microseconds. `words` are
    /// those of this compact decoder.
    #[inline(never)]
    pub fn decode_widened<O: Order>(
        &self,
        words: impl Iterator<Item = Codeword> + Clone,
        reader: &mut BitReader<'_, O>,
        dst: &mut [MaybeUninit<u8>],
        marked: Option<u32>,
    ) -> (usize, Halt) {
        let geometry = Geometry(Size::Wide, O::BIT_ORDER);
        let mut room = [ShortCode::default(); Self::MAX_COMPACT_WORDS];
        let mut columns = [0; Geometry(Size::Wide, BitOrder::MsbFirst).size()];
        geometry.build(words, self.width, &mut room, &mut columns);
        self.decode_through(MultiTable { geometry, columns: &columns }, reader, dst, marked)
    }

    /// Decodes for as long as that is easy, which for most messages is to their last symbol. Gives
    /// the bits read and the bytes written.
    #[inline(always)]
    pub fn decode_start(
        &self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        order: BitOrder,
    ) -> (u64, usize) {
        self.starts[usize::from(order == BitOrder::LsbFirst)](self, src, dst)
    }

    /// Reads one symbol or mark. The reader does not move on failure.
    #[inline(always)]
    pub fn next<O: Order>(&self, reader: &mut BitReader<'_, O>) -> core::result::Result<u64, Halt> {
        let (mut value, length) = self.single.find(upright(reader)).ok_or(Halt::Invalid)?;
        let mut after = *reader;
        after.skip(length);
        if value == Self::ESCAPE {
            value = after.get_bits(self.width.bits());
        }
        after.check().or(Err(Halt::Starved))?;
        *reader = after;
        Ok(value)
    }

    /// The first byte of output that the reader's next bits give, if their code is short.
    #[inline(always)]
    pub fn peek_byte<O: Order>(&self, reader: &BitReader<'_, O>) -> Option<u8> {
        if FAST { self.multi().first_byte::<O>(reader.window()) } else { None }
    }

    /// Whether some code starts with all the bits that are left to a reader that met
    /// [`Halt::Invalid`]. `words` are the decoder's own.
    pub fn could_continue<O: Order>(
        &self,
        words: impl Iterator<Item = Codeword>,
        reader: &BitReader<'_, O>,
    ) -> bool {
        let count = reader.remaining();
        count < 32 && self.single.continues(words, upright(reader), count as u32)
    }

    /// Whether the last seven bits of `byte`, from the highest down, begin with a whole code.
    pub fn is_code_in_seven_bits(&self, byte: u8) -> bool {
        self.next(&mut BitReader::<Msb>::at(&[byte], 1)).is_ok()
    }

    pub fn is_compact(&self) -> bool {
        !matches!(self.geometry.0, Size::Game | Size::Wide)
    }

    pub fn heap_size(&self) -> usize {
        self.single.heap_size() + self.columns.heap_size()
    }

    /// The symbol whose code starts `window`, which is in order `T`, and the length of that code.
    #[inline(never)]
    fn find_symbol<T: Order>(&self, window: u64) -> Option<(u32, u32)> {
        let (value, length) =
            self.single.find(if T::MSB_FIRST { window } else { window.reverse_bits() })?;
        (value <= self.width.max_symbol().into()).then_some((value as u32, length))
    }

    #[inline(always)]
    fn multi(&self) -> MultiTable<'_> {
        MultiTable { geometry: self.geometry, columns: &self.columns }
    }

    fn decode_through<O: Order>(
        &self,
        multi: MultiTable<'_>,
        reader: &mut BitReader<'_, O>,
        dst: &mut [MaybeUninit<u8>],
        marked: Option<u32>,
    ) -> (usize, Halt) {
        let (symbol_size, greatest) = (self.width.bytes(), self.width.max_symbol().into());
        let (src, mut written) = (reader.source(), 0);
        loop {
            if FAST {
                let (position, size) =
                    multi.decode::<O>(self, src, reader.position(), &mut dst[written..]);
                *reader = BitReader::at(src, position);
                written += size;
            }
            loop {
                let Some(room) = dst.get_mut(written..written + symbol_size) else {
                    return (written, Halt::Full);
                };
                match (self.next(reader), marked) {
                    (Ok(value), _) if value <= greatest => store(room, value as u32),
                    (Ok(_), Some(symbol)) => store(room, symbol),
                    (Ok(value), None) => return (written, Halt::Mark(value)),
                    (Err(halt), _) => return (written, halt),
                }
                written += symbol_size;
                if dst.len() - written >= kernels::MAX_STORE {
                    break;
                }
            }
        }
    }
}

/// The reader's window, with its first bit highest.
#[inline(always)]
fn upright<O: Order>(reader: &BitReader<'_, O>) -> u64 {
    if O::MSB_FIRST { reader.window() } else { reader.window().reverse_bits() }
}

/// Fills `room`, of 1, 2 or 4 bytes, without a call to `memcpy`.
#[inline(always)]
fn store(room: &mut [MaybeUninit<u8>], symbol: u32) {
    let bytes = symbol.to_le_bytes();
    match room.len() {
        1 => room.write_bytes(&bytes[..1]),
        2 => room.write_bytes(&bytes[..2]),
        _ => room.write_bytes(&bytes),
    };
}
