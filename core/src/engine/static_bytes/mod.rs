//! The static engine for bytes: count, build a code, then send the code's bits level by level.
//!
//! A Huffman coder usually sends one symbol's bits after another's, so a decoder finds each code
//! only after the one before. This one sends the first bit of every symbol of a chunk, then the
//! second bit of every symbol that has one, and so on. It spends the same bits, and 64 symbols
//! advance in a few instructions. `docs/format/static-bytes.md` has the layout.

mod chunk;
mod code;
mod counts;
mod flatten;
mod lean;
mod lengths;
mod plan;
mod table;
#[cfg(test)]
mod tests;

use crate::memory::TryGrow;
use crate::simd::output::Buffer;
use crate::simd::{Backend, Bytes, CHUNK_LANES, Leaves, PartialCrc, Plane};
use crate::{FAST, Result};
use alloc::vec::Vec;
use chunk::{STAGE_PLANES, Scratch};
use code::Shape;
use core::mem::MaybeUninit;
use lean::LeanCode;
use lengths::Aim;
use table::{Lengths, MAX_STAGES};

/// The bytes that one table serves by default.
pub(crate) const BLOCK_SIZE: usize = 64 << 10;

/// Codes blocks of 1 byte to 16 MiB. It allocates once, in its first call.
pub(crate) struct ByteCoder {
    backend: Backend,
    /// Whether to fetch the memory that later chunks and blocks will need.
    pub looks_ahead: bool,
    encoding: Vec<(Shape, [u8; 256])>,
    decoding: Vec<(Shape, Leaves)>,
    planes: Vec<Plane>,
    bytes: Vec<Bytes>,
    /// Takes the place of those four in a build without the feature `fast`.
    lean: LeanCode,
}

impl ByteCoder {
    pub fn new(backend: Backend) -> Self {
        Self {
            backend,
            looks_ahead: false,
            encoding: Vec::new(),
            decoding: Vec::new(),
            planes: Vec::new(),
            bytes: Vec::new(),
            lean: LeanCode::default(),
        }
    }

    /// Writes the table and the codes of `src`. Gives their size, or `None` if they do not fit.
    pub fn encode(
        &mut self,
        src: &[u8],
        dst: &mut (impl Buffer + ?Sized),
    ) -> Result<Option<usize>> {
        self.encode_checked(src, &mut PartialCrc::after(None), dst.slots())
    }

    /// The same, and adds some of `src` to `crc` on the way.
    pub fn encode_checked(
        &mut self,
        src: &[u8],
        crc: &mut PartialCrc,
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<Option<usize>> {
        self.prepare()?;
        let lengths = lengths::for_block(self.backend, src, self.bytes.first_mut());
        self.encode_with(&lengths, src, crc, dst)
    }

    /// Encodes with the smallest code, for a caller that knows how often each byte occurs.
    pub fn encode_counted(
        &mut self,
        counts: &[u32; 256],
        src: &[u8],
        dst: &mut (impl Buffer + ?Sized),
    ) -> Result<Option<usize>> {
        self.prepare()?;
        let lengths = lengths::from_counts(counts, Aim::Size);
        self.encode_with(&lengths, src, &mut PartialCrc::after(None), dst.slots())
    }

    fn encode_with(
        &mut self,
        lengths: &Lengths,
        src: &[u8],
        crc: &mut PartialCrc,
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<Option<usize>> {
        let Some(mut size) = lengths.write(self.backend, dst) else { return Ok(None) };
        if !FAST {
            return Ok(self.lean.build(self.backend, lengths)?.encode(src, dst, size));
        }
        code::stages(self.backend, lengths, |number, stage| {
            self.encoding[number].0 = stage.shape();
            stage.write_codes(&mut self.encoding[number].1);
        })?;
        let limit = if lengths.present()[2..] == [0, 0] { 128 } else { 256 };
        for symbols in src.chunks(CHUNK_LANES) {
            let scratch = Scratch {
                planes: self.planes.as_chunks_mut().0,
                bytes: &mut self.bytes,
                looks_ahead: self.looks_ahead,
            };
            let (symbols, dst) = ((symbols, limit), &mut dst[size..]);
            match chunk::encode(self.backend, &self.encoding, symbols, scratch, crc, dst) {
                Some(written) => size += written,
                None => return Ok(None),
            }
        }
        Ok(Some(size))
    }

    /// Fills `dst` from the start of `src`, and gives the number of bytes used.
    pub fn decode(&mut self, src: &[u8], dst: &mut (impl Buffer + ?Sized)) -> Result<usize> {
        self.decode_checked(src, &mut None, dst.slots())
    }

    /// The same, and adds all of `dst` to `crc` if there is one.
    pub fn decode_checked(
        &mut self,
        src: &[u8],
        crc: &mut Option<u32>,
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<usize> {
        let mut lengths = Lengths::default();
        let mut used = lengths.read(self.backend, src)?;
        if !FAST {
            let (used, symbols) =
                self.lean.build(self.backend, &lengths)?.decode(src, used, dst)?;
            *crc = crc.map(|crc| self.backend.crc32c(crc, symbols));
            return Ok(used);
        }
        self.prepare()?;
        code::stages(self.backend, &lengths, |number, stage| {
            self.decoding[number].0 = stage.shape();
            stage.write_leaves(self.backend, &mut self.decoding[number].1);
        })?;
        for symbols in dst.chunks_mut(CHUNK_LANES) {
            let scratch = Scratch {
                planes: self.planes.as_chunks_mut().0,
                bytes: &mut self.bytes,
                looks_ahead: self.looks_ahead,
            };
            used +=
                chunk::decode(self.backend, &self.decoding, &src[used..], scratch, crc, symbols)?;
        }
        Ok(used)
    }

    pub fn heap_size(&self) -> usize {
        let tables = self.encoding.heap_size() + self.decoding.heap_size();
        tables + self.planes.heap_size() + self.bytes.heap_size() + self.lean.heap_size()
    }

    /// Makes sure of all the memory that a block can need.
    fn prepare(&mut self) -> Result<()> {
        if FAST && self.bytes.is_empty() { self.allocate() } else { Ok(()) }
    }

    #[cold]
    fn allocate(&mut self) -> Result<()> {
        self.encoding.try_resize(MAX_STAGES, (Shape::default(), [0; 256]))?;
        self.decoding.try_resize(MAX_STAGES, (Shape::default(), Leaves::EMPTY))?;
        self.planes.try_resize(MAX_STAGES * STAGE_PLANES, Plane::EMPTY)?;
        self.bytes.try_resize(MAX_STAGES, Bytes::EMPTY)
    }
}
