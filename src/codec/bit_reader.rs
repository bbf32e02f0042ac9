//! The bit reader that codecs read through.

use super::Destination;
use crate::{BitOrder, Codec, Result};
use huffkit_core::internal::FieldWidth;
use huffkit_core::io::{self, base::Read};

/// Reads what a [`BitWriter`](crate::BitWriter) wrote, by the same calls in the same order.
///
/// The source may be a `&[u8]`, a file, a socket or any other [`Read`]. It is asked for more only
/// when a call cannot finish with the bytes at hand, so a reader never waits for bits that it does
/// not need. A field or symbol that fails is not consumed: after `Truncated`, the call can be made
/// again once the source has more.
pub struct BitReader<R>(pub(crate) io::BitReader<R>);

impl<R: Read> BitReader<R> {
    /// A reader at the start of a byte.
    pub fn new(source: R, order: BitOrder) -> Result<Self> {
        io::BitReader::new(source, order).map(Self)
    }

    /// The number of bits read. The reader may have taken more from its source.
    pub fn position(&self) -> u64 {
        self.0.position()
    }

    /// Skips what is left of the present byte.
    pub fn align(&mut self) {
        self.0.align();
    }

    /// Reads a field of `count` bits, at most 32.
    pub fn get_bits(&mut self, count: u32) -> Result<u32> {
        self.0.get_bits(count)
    }

    /// Gives the field that [`get_bits`](Self::get_bits) would read, and does not move.
    ///
    /// # Errors
    ///
    /// `Truncated` if fewer than `count` bits are left, and `InvalidArgument` above 32.
    pub fn peek_bits(&mut self, count: u32) -> Result<u32> {
        self.0.peek_bits(count)
    }

    /// Moves `count` bits on, in any source.
    ///
    /// # Errors
    ///
    /// `Truncated` if the input ends first. The reader is then at its end.
    pub fn skip_bits(&mut self, count: u64) -> Result<()> {
        self.0.skip_bits(count)
    }

    /// Moves to a [`position`](Self::position), forwards or back.
    ///
    /// ```
    /// use huffkit::{BitOrder, BitReader};
    ///
    /// let mut reader = BitReader::new(std::io::Cursor::new([0x12, 0x34]), BitOrder::MsbFirst)?;
    /// reader.seek(12)?;
    /// assert_eq!(reader.get_bits(4)?, 4);
    /// reader.seek(4)?;
    /// assert_eq!((reader.peek_bits(8)?, reader.position()), (0x23, 4));
    /// # Ok::<(), huffkit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Truncated` beyond the source's end and `InvalidArgument` before its start, which leave the
    /// reader where it is. `Io` if the source fails.
    #[cfg(not(huffkit_small))]
    pub fn seek(&mut self, position: u64) -> Result<()>
    where
        R: std::io::Seek,
    {
        self.0.seek(position)
    }

    /// Goes on in `source`, and gives the old one back. The bits that the reader has taken from the
    /// old one and not yet read come first. After `Truncated`, those are all that it had left.
    pub fn replace_source(&mut self, source: R) -> R {
        self.0.replace_source(source)
    }

    /// Reads a symbol with the codec's model, which learns it, or under the static engine with its
    /// first table. The table's stop symbol comes like any other.
    pub fn get(&mut self, codec: &mut Codec) -> Result<u32> {
        let start = self.position();
        let symbol = self.0.get(codec.coder()?)?;
        codec
            .tally
            .add_symbol(symbol, self.position() - start)
            .map_err(|error| self.0.fail(error))?;
        Ok(symbol)
    }

    /// Fills `dst` with symbols of the codec's width, and gives the number of bytes written. That
    /// is all of `dst`, unless a table's stop symbol comes first: it is consumed and not stored.
    ///
    /// If a symbol fails, those before it have been consumed and stored, and the codec's
    /// [statistics](Codec::stats) count them.
    pub fn get_all(&mut self, codec: &mut Codec, dst: &mut [u8]) -> Result<usize> {
        let mut written = 0;
        self.get_counted(codec, dst, &mut written).map(|()| written)
    }

    /// [`get_all`](Self::get_all), with the bytes written kept in `written` even after a failure.
    pub(crate) fn get_counted(
        &mut self,
        codec: &mut Codec,
        dst: &mut (impl Destination + ?Sized),
        written: &mut usize,
    ) -> Result<()> {
        let start = self.position();
        let result = self.0.get_all(codec.coder()?, dst.slots(), written);
        codec.tally.add(dst.written(*written), self.position() - start).and(result)
    }

    /// Reads what [`put_q3_field`](crate::BitWriter::put_q3_field) wrote. A signed field is
    /// extended to 32 bits.
    pub fn get_q3_field(&mut self, codec: &mut Codec, bits: i32) -> Result<u32> {
        let (start, width) = (self.position(), FieldWidth::new(bits, self.0.order())?);
        let value = self.0.get_q3_field(codec.container.fields()?, width)?;
        let coded = &width.split(value)[..width.bytes()];
        codec.tally.add(coded, self.position() - start).map_err(|error| self.0.fail(error))?;
        Ok(value)
    }
}

impl<R> core::fmt::Debug for BitReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.0.fmt(f)
    }
}
