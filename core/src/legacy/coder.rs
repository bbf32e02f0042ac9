//! Both directions of one format, for a handle whose parameters change between calls.

use super::reading::Reading;
use super::scheme::Setup;
use super::writing::Writing;
use super::{Fields, Format, Options, TracedWriter, fixed};
use crate::code::Table;
use crate::memory::Boxed;
use crate::simd::output::Buffer;
use crate::{Flush, Progress, Result};
use alloc::borrow::Cow;

/// Writes and reads one format. A call that fails abandons its stream.
pub struct LegacyCoder {
    format: Format,
    setup: Setup,
    writing: Option<Writing>,
    reading: Option<Reading>,
    fields: Option<Boxed<Fields>>,
}

impl LegacyCoder {
    /// Allocates nothing.
    pub fn new(format: Format) -> Self {
        Self { format, setup: Setup::default(), writing: None, reading: None, fields: None }
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// Sets the file name that `sq` stores. The other formats have no use for it.
    pub fn set_name(&mut self, name: &[u8]) -> Result<()> {
        self.setup.set_name(name)?;
        self.writing = None;
        Ok(())
    }

    /// Sets the code of a format that stores none, in place of any earlier one.
    pub fn set_table(&mut self, table: &Table) -> Result<()> {
        self.setup.set_table(self.format, table)?;
        (self.writing, self.reading, self.fields) = (None, None, None);
        Ok(())
    }

    /// Abandons any stream.
    pub fn reset(&mut self) {
        self.writing.iter_mut().for_each(Writing::reset);
        self.reading.iter_mut().for_each(Reading::reset);
    }

    pub fn heap_size(&self) -> usize {
        self.setup.heap_size()
            + self.writing.as_ref().map_or(0, Writing::heap_size)
            + self.reading.as_ref().map_or(0, Reading::heap_size)
            + self.fields.as_ref().map_or(0, |fields| size_of::<Fields>() + fields.heap_size())
    }

    /// A capacity that always suffices to compress `size` bytes, unless it overflows.
    pub fn bound(&self, size: usize) -> Option<usize> {
        self.format.bound(size, &self.setup)
    }

    pub fn compress(
        &mut self,
        options: &Options,
        src: &[u8],
        dst: &mut (impl Buffer + ?Sized),
    ) -> Result<usize> {
        self.writing()?.compress(options, src, dst.slots())
    }

    /// As [`Encoder::compress_stream`](crate::CompressStream::compress_stream).
    pub fn compress_stream(
        &mut self,
        options: &Options,
        src: &[u8],
        dst: &mut (impl Buffer + ?Sized),
        flush: Flush,
    ) -> Result<Progress> {
        self.writing()?.stream(options, src, dst.slots(), flush)
    }

    /// As [`Decoder::decompress`](super::Decoder::decompress), but gives the bytes that it wrote.
    pub fn decompress<'a>(
        &mut self,
        options: &Options,
        src: &[u8],
        dst: &'a mut (impl Buffer + ?Sized),
    ) -> Result<&'a mut [u8]> {
        self.reading()?.decompress(options, src, dst.slots())
    }

    /// As [`Decoder::decompress_stream`](crate::DecompressStream::decompress_stream), with the bytes that it
    /// wrote.
    pub fn decompress_stream<'a>(
        &mut self,
        options: &Options,
        src: &[u8],
        dst: &'a mut (impl Buffer + ?Sized),
        last: bool,
    ) -> Result<(Progress, &'a mut [u8])> {
        self.reading()?.stream(options, src, dst.slots(), last)
    }

    /// The plain size of the whole stream in `src`, if its header or the caller states one.
    pub fn content_size(&mut self, options: &Options, src: &[u8]) -> Result<Option<u64>> {
        self.reading()?.content_size(options, src)
    }

    /// The coder of Quake's fields with this format's table.
    pub fn fields(&mut self) -> Result<&mut Fields> {
        Ok(match &mut self.fields {
            Some(fields) => fields,
            slot => slot.insert(Boxed::new(Fields::new(fixed::given_tree(&self.setup)?)?)?),
        })
    }

    /// A writer of its own for a tracer, as [`TracedWriter::start`] gives it.
    pub(crate) fn traced(
        &self,
        options: &Options,
        src: &mut Cow<'_, [u8]>,
        scratch: &mut [u8],
    ) -> Result<(TracedWriter, u64)> {
        TracedWriter::start(self.format, &self.setup, options, src, scratch)
    }

    fn writing(&mut self) -> Result<&mut Writing> {
        Ok(match &mut self.writing {
            Some(writing) => writing,
            slot => slot.insert(Writing::new(self.format.scheme(), &self.setup)?),
        })
    }

    fn reading(&mut self) -> Result<&mut Reading> {
        Ok(match &mut self.reading {
            Some(reading) => reading,
            slot => slot.insert(Reading::new(self.format.scheme(), &self.setup)?),
        })
    }
}
