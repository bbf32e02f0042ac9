//! Writing and reading symbols with a table.

use super::Table;
use crate::bits::{BitReader, MAX_BITS, Order};
use crate::code::encoder::Sink;
use crate::code::{Decoder, Halt};
use crate::simd::output::Buffer;
use crate::{Error, ErrorKind, FAST, Result, Width};

/// With this many bytes of input, a compact table decodes as many itself. If there is then room for
/// `LONG_OUTPUT` more, it goes on with a wide one.
const LONG_INPUT: usize = Decoder::MAX_START_SIZE;
const LONG_OUTPUT: usize = 16 << 10;

impl Table {
    /// The most bits that one symbol takes.
    pub(crate) fn max_symbol_bits(&self) -> u32 {
        self.0.longest.max(self.escape().map_or(0, |(_, length)| length + self.width().bits()))
    }

    /// The bits that the whole symbols of `src` take.
    #[inline]
    pub(crate) fn cost(&self, src: &[u8]) -> Result<u64> {
        if FAST
            && self.width() == Width::U8
            && let Some(bits) = self.byte_encoder().cost(src)
        {
            return Ok(bits);
        }
        self.cost_of_each(src)
    }

    fn cost_of_each(&self, src: &[u8]) -> Result<u64> {
        let mut bits = 0;
        let add = |symbol| {
            bits += u64::from(match self.entry(symbol) {
                Some(entry) => entry.length,
                None => self.escape_for(symbol)?.1 + self.width().bits(),
            });
            Ok(())
        };
        self.width().read_each(src, add).map(|()| bits)
    }

    /// Writes one symbol, or nothing if it cannot be coded.
    #[inline(always)]
    pub(crate) fn put<O: Order>(&self, symbol: u32, sink: &mut impl Sink<O>) -> Result<()> {
        if let Some(entry) = self.entry(symbol) {
            sink.put_bits(O::flip(entry.code.into(), entry.length), entry.length);
        } else {
            let (code, length) = self.escape_for(symbol)?;
            sink.put_bits(O::flip(code.into(), length), length);
            sink.put_bits(symbol.into(), self.width().bits());
        }
        Ok(())
    }

    /// Writes the whole symbols of `src`, up to the first that cannot be coded.
    pub(crate) fn put_all<O: Order>(&self, src: &[u8], sink: &mut impl Sink<O>) -> Result<()> {
        if !FAST {
            return self.width().read_each(src, |symbol| self.put(symbol, sink));
        }
        if self.width() != Width::U8 {
            return sink.in_registers(|sink| {
                self.width().read_each(
                    src,
                    #[inline(always)]
                    |symbol| self.put(symbol, sink),
                )
            });
        }
        let mut rest = src;
        while !rest.is_empty() {
            rest = &rest[self.byte_encoder().encode(rest, sink)..];
            // Rare bytes come in runs, as in text of another script.
            while let [rare, after @ ..] = rest
                && self.byte_encoder().length(*rare) > MAX_BITS
            {
                self.put((*rare).into(), sink)?;
                rest = after;
            }
        }
        Ok(())
    }

    /// Reads one symbol, which may be the stop. The reader does not move on failure.
    #[inline]
    pub(crate) fn get<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        // One step, where a compact table's small root would take several.
        if self.width() == Width::U8
            && !self.0.has_repeats
            && let Some(byte) = self.0.decoder.peek_byte(reader)
            && let length = self.byte_encoder().length(byte)
            && u64::from(length) <= reader.remaining()
        {
            reader.skip(length);
            return Ok(byte.into());
        }
        match (self.next(reader).map_err(Halt::error)?, self.stop()) {
            (Self::STOP, Some(stop)) => Ok(stop),
            (symbol, _) => Ok(symbol as u32),
        }
    }

    /// Reads a symbol, or [`STOP`](Self::STOP). The reader does not move on failure.
    #[inline]
    pub(super) fn next<O: Order>(
        &self,
        reader: &mut BitReader<'_, O>,
    ) -> core::result::Result<u64, Halt> {
        self.0.decoder.next(reader).map_err(|halt| self.refine(halt, reader))
    }

    /// [`Decoder::decode`], in which the only mark is the stop
    /// symbol, if `heed_stop` is set or it does not fit the width. It is [`Halt::Invalid`] only if
    /// no further input could make a code.
    #[inline]
    pub(crate) fn decode_some<O: Order>(
        &self,
        reader: &mut BitReader<'_, O>,
        dst: &mut (impl Buffer + ?Sized),
        heed_stop: bool,
    ) -> (usize, Halt) {
        let (decoder, dst) = (&self.0.decoder, dst.slots());
        let is_data = |&stop: &u32| !heed_stop && stop <= self.width().max_symbol();
        let marked = self.stop().filter(is_data);
        let may_be_long = FAST
            && dst.len() >= LONG_INPUT + LONG_OUTPUT
            && reader.remaining() >= 8 * LONG_INPUT as u64
            && decoder.is_compact();
        // Large buffers prove nothing, since a stop symbol may come at once.
        let first_size = if may_be_long { LONG_INPUT } else { dst.len() };
        let (mut size, mut halt) = decoder.decode_with(reader, &mut dst[..first_size], marked);
        if may_be_long && halt == Halt::Full {
            let words = self.0.definition.marked_words();
            let rest = decoder.decode_widened(words, reader, &mut dst[size..], marked);
            (size, halt) = (size + rest.0, rest.1);
        }
        (size, self.refine(halt, reader))
    }

    /// Tells bits that are no code from those that are no code yet.
    #[inline]
    fn refine<O: Order>(&self, halt: Halt, reader: &BitReader<'_, O>) -> Halt {
        let could_continue = || self.0.decoder.could_continue(self.0.definition.words(), reader);
        if halt == Halt::Invalid && could_continue() { Halt::Starved } else { halt }
    }

    fn escape_for(&self, symbol: u32) -> Result<(u32, u32)> {
        let template = match self.escape() {
            Some(escape) if symbol <= self.width().max_symbol() => return Ok(escape),
            Some(_) => "symbol {} is too great for the table's width",
            None => "symbol {} has no code in the table, and the table has no escape",
        };
        Err(Error::new(ErrorKind::UnknownSymbol, template).with([symbol.into()]))
    }
}
