//! Greenlaw's SQueeze: a checksum, a name and a tree, then the codes of run-length coded bytes.

mod runs;
mod stored_tree;

use super::scheme::{
    AnyDecoder, AnyEncoder, Decode, Decoded, Encode, Extent, InputEnd, Plain, Preview, Scheme,
    Setup, boxed_decoder, boxed_encoder, expect_magic,
};
use super::traced::Inside;
use super::tree::SYMBOLS;
use super::tree_decoder::TreeDecoder;
use super::tree_encoder::TreeEncoder;
use super::two_pass;
use crate::bits::{BitReader, BitWriter, Lsb};
use crate::memory::{self, TryGrow};
use crate::{Error, ErrorKind, Result};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use runs::{Expander, Shortener};

pub(super) const MAGIC: &[u8] = b"\x76\xFF";
const MAX_NAME: usize = 1024;

/// The bytes that pass between run-length and Huffman coding at a time.
const PIECE: usize = 8192;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Squeeze {
    File,
    /// Starts at the tree, since the archive has the name and a checksum of its own.
    ArcMember,
}

impl Scheme for Squeeze {
    fn preview(&self) -> Preview {
        Preview::Content
    }

    fn bound(&self, size: u128, setup: &Setup) -> u128 {
        let before_tree = if *self == Self::File { 5 + setup.name.len() } else { 0 };
        let header = before_tree + 2 + 4 * stored_tree::MAX_NODES;
        // Run-length coding at most doubles the input.
        header as u128 + (2 * size + 1) * u128::from(stored_tree::MAX_LENGTH) / 8
    }

    fn encoder(&self, setup: &Setup) -> Result<Box<dyn AnyEncoder>> {
        boxed_encoder(Writer {
            kind: *self,
            name: memory::collect(setup.name.iter().copied())?,
            runs: Shortener::default(),
            code: TreeEncoder::default(),
            shortened: memory::filled(0, Shortener::bound(PIECE))?,
        })
    }

    fn decoder(&self, _: &Setup) -> Result<Box<dyn AnyDecoder>> {
        boxed_decoder(Reader {
            kind: *self,
            code: TreeDecoder::default(),
            shortened: memory::filled(0, PIECE)?,
            state: ReadState::default(),
        })
    }
}

pub(super) fn check_name(name: &[u8]) -> Result<()> {
    if name.len() > MAX_NAME || name.contains(&0) {
        let error = Error::invalid_argument("a stored name has at most {} bytes, none of them 0");
        return Err(error.with([MAX_NAME as u64]));
    }
    Ok(())
}

/// The bytes that are coded for `src`.
pub(super) fn shorten(src: &[u8]) -> Result<Vec<u8>> {
    let (mut runs, mut shortened) = (Shortener::default(), Vec::new());
    let mut room = memory::filled(0, Shortener::bound(PIECE))?;
    for piece in src.chunks(PIECE) {
        let size = runs.feed(piece, &mut room);
        shortened.try_extend(&room[..size])?;
    }
    let size = runs.finish(&mut room);
    shortened.try_extend(&room[..size]).map(|()| shortened)
}

fn checksum(start: u16, data: &[u8]) -> u16 {
    data.iter().fold(start, |sum, &byte| sum.wrapping_add(byte.into()))
}

struct Writer {
    kind: Squeeze,
    name: Vec<u8>,
    runs: Shortener,
    code: TreeEncoder,
    shortened: Vec<u8>,
}

impl Encode for Writer {
    type Order = Lsb;

    fn start(&mut self, plain: Plain<'_>, writer: &mut BitWriter<'_, Lsb>) -> Result<()> {
        self.runs = Shortener::default();
        let mut counts = [0; SYMBOLS];
        for piece in plain.content.chunks(PIECE) {
            let size = self.runs.feed(piece, &mut self.shortened);
            two_pass::count(plain.backend, &self.shortened[..size], &mut counts);
        }
        let size = self.runs.finish(&mut self.shortened);
        two_pass::count(plain.backend, &self.shortened[..size], &mut counts);
        let mut tree = stored_tree::build(&counts)?;

        if self.kind == Squeeze::File {
            writer.put_aligned(MAGIC);
            writer.put_bits(checksum(0, plain.content).into(), 16);
            writer.put_aligned(&self.name);
            writer.put_bits(0, 8);
        }
        stored_tree::write(&tree, writer);
        if plain.size == 0 {
            // The empty input has no bits at all, not even for its end.
            tree = Default::default();
        }
        self.code = TreeEncoder::new(&tree)?;
        Ok(())
    }

    fn put(&mut self, src: &[u8], writer: &mut BitWriter<'_, Lsb>) -> Result<()> {
        src.chunks(PIECE).try_for_each(|piece| {
            let size = self.runs.feed(piece, &mut self.shortened);
            self.code.put(&self.shortened[..size], writer)
        })
    }

    fn end(&mut self, writer: &mut BitWriter<'_, Lsb>) -> Result<()> {
        let size = self.runs.finish(&mut self.shortened);
        self.code.put(&self.shortened[..size], writer)?;
        self.code.put_end(writer);
        Ok(())
    }

    fn inside(&mut self) -> Option<Inside<'_>> {
        Some(Inside::Static(&self.code))
    }

    fn heap_size(&self) -> usize {
        self.name.heap_size() + self.code.heap_size() + self.shortened.heap_size()
    }
}

/// Reads what comes before the tree, and gives the checksum.
fn read_file_header(reader: &mut BitReader<'_, Lsb>) -> Result<u16> {
    expect_magic(MAGIC, "not an sq file: it does not start with 76 FF", reader)?;
    let stored_sum = reader.get_bits(16) as u16;
    if (0..=MAX_NAME).all(|_| reader.get_bits(8) != 0) {
        let error = Error::damaged("the stored name does not end within {} bytes");
        return Err(error.with([MAX_NAME as u64]));
    }
    Ok(stored_sum)
}

#[derive(Default)]
struct ReadState {
    runs: Expander,
    /// The part of `shortened` that is yet to be expanded.
    waiting: Range<usize>,
    /// The end symbol follows what waits.
    ended: bool,
    sum: u16,
    stored_sum: Option<u16>,
}

struct Reader {
    kind: Squeeze,
    code: TreeDecoder,
    shortened: Vec<u8>,
    state: ReadState,
}

impl Decode for Reader {
    type Order = Lsb;

    fn start(&mut self, reader: &mut BitReader<'_, Lsb>, _last: bool) -> Result<Extent> {
        let stored_sum =
            (self.kind == Squeeze::File).then(|| read_file_header(reader)).transpose()?;
        self.state = ReadState { stored_sum, ..Default::default() };
        let tree = stored_tree::read(reader)?;
        reader.check()?;
        self.code = TreeDecoder::new(tree);
        Ok(Extent::Marked)
    }

    fn get(&mut self, reader: &mut BitReader<'_, Lsb>, dst: &mut [u8]) -> Result<Decoded> {
        let state = &mut self.state;
        let mut written = 0;
        loop {
            let (waiting, room) = (&self.shortened[state.waiting.clone()], &mut dst[written..]);
            let (read, size) = state.runs.expand(waiting, room)?;
            state.waiting.start += read;
            state.sum = checksum(state.sum, &room[..size]);
            written += size;
            if written == dst.len() {
                return Ok(Decoded { written, ended: false });
            }
            if state.ended {
                state.runs.finish()?;
                if let Some(stored_sum) = state.stored_sum.filter(|&sum| sum != state.sum) {
                    let message = "the data sums to {}, and its checksum is {}";
                    let error = Error::new(ErrorKind::ChecksumMismatch, message);
                    return Err(error.with([state.sum.into(), stored_sum.into()]));
                }
                return Ok(Decoded { written, ended: true });
            }
            let decoded = self.code.get(reader, &mut self.shortened)?;
            if decoded.written == 0 && !decoded.ended {
                return Ok(Decoded { written, ended: false });
            }
            (state.waiting, state.ended) = (0..decoded.written, decoded.ended);
        }
    }

    /// ARC stops writing with the last byte that holds data, which cuts the end symbol short. Only
    /// the size in the archive tells that from a truncated member.
    fn may_end(&self, end: InputEnd) -> bool {
        self.kind == Squeeze::ArcMember && end.has_given_size && self.state.runs.finish().is_ok()
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size() + self.shortened.heap_size()
    }
}
