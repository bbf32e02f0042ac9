//! The bit writer that codecs write through.

use crate::{BitOrder, Codec, Result};
use huffkit_core::internal::FieldWidth;
use huffkit_core::io::{self, base::Write};

/// Writes symbols and raw bits into one stream. Each symbol is coded by the codec passed with it,
/// so codecs of any engines and widths can take turns.
///
/// The sink may be a `&mut [u8]`, a `Vec<u8>`, a file or any other [`Write`]. Bits wait in a
/// buffer, so end with [`finish`](Self::finish) or [`flush`](Self::flush). A refused symbol leaves
/// the writer usable. Once the sink has failed, every call fails.
///
/// ```
/// use huffkit::{BitOrder, BitReader, BitWriter, Codec, Engine, Width};
///
/// let mut codec = Codec::new(Engine::Adaptive, Width::U16)?;
/// let mut writer = BitWriter::new(Vec::new(), BitOrder::MsbFirst)?;
/// writer.put_bits(5, 3)?;
/// writer.put(&mut codec, 1000)?;
/// let bytes = writer.finish(false)?;
///
/// codec.reset();
/// let mut reader = BitReader::new(&bytes[..], BitOrder::MsbFirst)?;
/// assert_eq!(reader.get_bits(3)?, 5);
/// assert_eq!(reader.get(&mut codec)?, 1000);
/// # Ok::<(), huffkit::Error>(())
/// ```
pub struct BitWriter<W>(io::BitWriter<W>);

impl<W: Write> BitWriter<W> {
    /// A writer at the start of a byte.
    pub fn new(sink: W, order: BitOrder) -> Result<Self> {
        io::BitWriter::new(sink, order).map(Self)
    }

    /// The number of bits written, padding included.
    pub fn position(&self) -> u64 {
        self.0.position()
    }

    /// Writes `value` in `count` bits, at most 32: its highest bit first under
    /// [`BitOrder::MsbFirst`], and its lowest first under [`BitOrder::LsbFirst`].
    pub fn put_bits(&mut self, value: u32, count: u32) -> Result<()> {
        self.0.put_bits(value, count)
    }

    /// Writes `symbol` with the codec's model, which learns it, or under the static engine with
    /// its first table.
    pub fn put(&mut self, codec: &mut Codec, symbol: u32) -> Result<()> {
        let start = self.position();
        self.0.put(codec.coder()?, symbol)?;
        codec.tally.add_symbol(symbol, self.position() - start).map_err(|error| self.0.fail(error))
    }

    /// Writes each symbol of `src`, which has the codec's width. If one is refused, those before
    /// it have been written.
    pub fn put_all(&mut self, codec: &mut Codec, src: &[u8]) -> Result<()> {
        io::BitWriter::<W>::batches(src, codec.width())?.try_for_each(|batch| {
            let start = self.position();
            self.0.put_batch(codec.coder()?, batch)?;
            codec.tally.add(batch, self.position() - start).map_err(|error| self.0.fail(error))
        })
    }

    /// Writes the low `bits` bits of `value` as a field of a Quake III message. A field has 1 to 32
    /// bits; as in the game, -1 to -31 stand for signed fields, which are written the same way.
    ///
    /// The codec is one for [`Q3Fixed`](crate::Format::Q3Fixed) with its table, and the writer's order is
    /// [`BitOrder::LsbFirst`]. The game expects a spare byte after fields that end on a byte
    /// boundary, so end a message with one zero bit.
    ///
    /// ```
    /// use huffkit::{BitOrder, BitReader, BitWriter, Codec, Format, Table};
    ///
    /// let mut codec = Codec::legacy(Format::Q3Fixed)?;
    /// let counts = [(0, 3), (1, 1), (2, 2), (3, 1)];
    /// codec.add_table(&Table::from_counts(&counts, &codec.table_options())?)?;
    ///
    /// let mut writer = BitWriter::new(Vec::new(), BitOrder::LsbFirst)?;
    /// writer.put_q3_field(&mut codec, 0x1D, 11)?;
    /// writer.put_bits(0, 1)?;
    /// let message = writer.finish(false)?;
    ///
    /// let mut reader = BitReader::new(&message[..], BitOrder::LsbFirst)?;
    /// assert_eq!(reader.get_q3_field(&mut codec, 11)?, 0x1D);
    /// # Ok::<(), huffkit::Error>(())
    /// ```
    pub fn put_q3_field(&mut self, codec: &mut Codec, value: u32, bits: i32) -> Result<()> {
        let (start, width) = (self.position(), FieldWidth::new(bits, self.0.order())?);
        self.0.put_q3_field(codec.container.fields()?, value, width)?;
        let coded = &width.split(value)[..width.bytes()];
        codec.tally.add(coded, self.position() - start).map_err(|error| self.0.fail(error))
    }

    /// Fills the last byte with `padding` bits, and passes everything on through the sink. Writing
    /// may go on; the reader then calls [`align`](crate::BitReader::align) at this place.
    pub fn flush(&mut self, padding: bool) -> Result<()> {
        self.0.flush(padding)
    }

    /// [Flushes](Self::flush), and gives the sink back.
    pub fn finish(self, padding: bool) -> Result<W> {
        self.0.finish(padding)
    }
}

impl<W> core::fmt::Debug for BitWriter<W> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.0.fmt(f)
    }
}
