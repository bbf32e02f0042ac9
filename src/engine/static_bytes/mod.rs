//! The static engine for bytes: count, build a code, then send the code's bits level by level.
//!
//! A Huffman coder usually sends one symbol's bits after another's, so a decoder finds each code
//! only after the one before. This one sends the first bit of every symbol of a chunk, then the
//! second bit of every symbol that has one, and so on. It spends the same bits, and 64 symbols
//! advance in a few instructions. `docs/format/static-bytes.md` has the layout.

mod chunk;
mod code;
mod counts;
mod lengths;
#[cfg(test)]
mod tests;

use crate::Result;
use crate::simd::{Backend, CHUNK_LANES};
use chunk::Scratch;
use code::Code;

/// The bytes that one table serves by default.
pub(crate) const BLOCK_SIZE: usize = 64 << 10;

/// Codes blocks of 1 byte to 16 MiB. It allocates once, in its first call.
pub(crate) struct ByteCoder {
    backend: Backend,
    scratch: Option<Scratch>,
}

impl ByteCoder {
    pub fn new(backend: Backend) -> Self {
        Self { backend, scratch: None }
    }

    /// Writes the table and the codes of `src`. Gives their size, or `None` if they do not fit.
    pub fn encode(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Option<usize>> {
        self.encode_counted(&counts::estimate(self.backend, src), src, dst)
    }

    /// The same, for a caller that knows how often each byte occurs in `src`.
    pub fn encode_counted(
        &mut self,
        counts: &[u32; 256],
        src: &[u8],
        dst: &mut [u8],
    ) -> Result<Option<usize>> {
        let depths = lengths::from_counts(counts);
        let Some((code, mut size)) = Code::write(&depths, dst) else { return Ok(None) };
        let (table, scratch) = (code.encoding_table(), self.scratch()?);
        for symbols in src.chunks(CHUNK_LANES) {
            match scratch.encode(&code, &table, symbols, &mut dst[size..]) {
                Some(written) => size += written,
                None => return Ok(None),
            }
        }
        Ok(Some(size))
    }

    /// Fills `dst` from the start of `src`, and gives the number of bytes used.
    pub fn decode(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        let (code, mut used) = Code::read(src)?;
        let (map, scratch) = (code.decoding_map(), self.scratch()?);
        for symbols in dst.chunks_mut(CHUNK_LANES) {
            used += scratch.decode(&code, &map, &src[used..], symbols)?;
        }
        Ok(used)
    }

    pub fn heap_size(&self) -> usize {
        self.scratch.as_ref().map_or(0, Scratch::heap_size)
    }

    fn scratch(&mut self) -> Result<&mut Scratch> {
        match &mut self.scratch {
            Some(scratch) => Ok(scratch),
            empty => Ok(empty.insert(Scratch::new(self.backend)?)),
        }
    }
}
