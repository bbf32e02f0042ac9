//! What the formats share that count their input, then write a header and the codes.

use super::scheme::{Decode, Decoded, Encode, Extent, Plain};
use super::traced::Inside;
use super::tree::{SYMBOLS, Tree};
use super::tree_decoder::TreeDecoder;
use super::tree_encoder::TreeEncoder;
use crate::Result;
use crate::bits::{BitReader, BitWriter, Order};
use crate::simd::Backend;

/// Adds the bytes of `data` to `counts`.
pub(super) fn count(backend: Backend, data: &[u8], counts: &mut [u64; SYMBOLS]) {
    for piece in data.chunks(1 << 24) {
        let pairs = counts.iter_mut().zip(backend.count_bytes(piece));
        pairs.for_each(|(total, count)| *total += u64::from(count));
    }
}

impl Plain<'_> {
    /// How often each byte occurs. The end symbol has the count 0.
    pub fn counts(&self) -> [u64; SYMBOLS] {
        let mut counts = [0; SYMBOLS];
        count(self.backend, self.content, &mut counts);
        counts
    }
}

/// Writes the header for an input, and gives the tree to code it with.
type WriteHeader<O> = fn(Plain<'_>, &mut BitWriter<'_, O>) -> Result<Tree>;

/// Reads a header, as [`Decode::start`] does.
type ReadHeader<O> = fn(&mut BitReader<'_, O>, bool) -> Result<(Tree, Extent)>;

/// Writes a header, the code of each byte, and the end symbol if the tree has it.
pub(super) struct StaticWriter<O> {
    header: WriteHeader<O>,
    code: TreeEncoder,
}

impl<O> StaticWriter<O> {
    pub fn new(header: WriteHeader<O>) -> Self {
        Self { header, code: TreeEncoder::default() }
    }
}

impl<O: Order> Encode for StaticWriter<O> {
    type Order = O;

    fn start(&mut self, plain: Plain<'_>, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.code = TreeEncoder::new(&(self.header)(plain, writer)?)?;
        Ok(())
    }

    fn put(&mut self, src: &[u8], writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.code.put(src, writer)
    }

    fn end(&mut self, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.code.put_end(writer);
        Ok(())
    }

    fn inside(&mut self) -> Option<Inside<'_>> {
        Some(Inside::Static(&self.code))
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}

/// Reads what a [`StaticWriter`] writes.
pub(super) struct StaticReader<O> {
    header: ReadHeader<O>,
    code: TreeDecoder,
}

impl<O> StaticReader<O> {
    pub fn new(header: ReadHeader<O>) -> Self {
        Self { header, code: TreeDecoder::default() }
    }
}

impl<O: Order> Decode for StaticReader<O> {
    type Order = O;

    fn start(&mut self, reader: &mut BitReader<'_, O>, last: bool) -> Result<Extent> {
        let (tree, extent) = (self.header)(reader, last)?;
        reader.check()?;
        self.code = TreeDecoder::new(tree);
        Ok(extent)
    }

    fn get(&mut self, reader: &mut BitReader<'_, O>, dst: &mut [u8]) -> Result<Decoded> {
        self.code.get(reader, dst)
    }

    /// A lone leaf is written with a bit a byte, which reading does not need.
    fn spare_bits(&self, size: u64) -> u64 {
        if self.code.lone_byte().is_some() { size } else { 0 }
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}
