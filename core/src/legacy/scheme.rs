//! What a format implements. The drivers add buffers, streaming and limits.

use super::packets::Packets;
use super::traced::Inside;
use super::tree::Tree;
use super::{Format, fixed, sq};
use crate::bits::{BitReader, BitWriter, Carry, Order};
use crate::code::Table;
use crate::memory::{self, TryGrow};
use crate::simd::Backend;
use crate::{Engine, Error, ErrorKind, Result};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// The most bits that any format spends on one byte: a path past 256 other leaves, and a literal.
pub(super) const MAX_BYTE_BITS: usize = 272;

/// The most bytes that [`Encode::start`] or [`Encode::end`] writes.
pub(super) const MAX_HEADER: usize = 4200;

/// One format. The drivers call what it makes, and add buffers, streaming and limits.
pub(super) trait Scheme: Sync {
    fn preview(&self) -> Preview;

    fn engine(&self) -> Engine {
        Engine::Static
    }

    /// Whether the format has a point to [`flush`](Encode::flush) at.
    fn can_flush(&self) -> bool {
        false
    }

    /// The longest input that the format can hold.
    fn max_size(&self) -> u64 {
        u64::MAX
    }

    /// The most bytes written for an input of this size, if it is never flushed.
    fn bound(&self, size: u128, setup: &Setup) -> u128;

    fn encoder(&self, setup: &Setup) -> Result<Box<dyn AnyEncoder>>;

    fn decoder(&self, setup: &Setup) -> Result<Box<dyn AnyDecoder>>;

    /// Whether a file that has the format's magic number is of this format. Only formats that
    /// share theirs need to look.
    fn claims(&self, _prefix: &[u8]) -> bool {
        true
    }
}

/// What a writer must know of its input before its first byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preview {
    Nothing,
    Size,
    Content,
}

/// What the caller gave, beyond the data.
#[derive(Default)]
pub(super) struct Setup {
    /// The code of a format that stores none.
    pub tree: Option<Tree>,
    /// The length of its longest code.
    pub depth: u16,
    pub packets: Option<Packets>,
    /// The file name that `sq` stores.
    pub name: Vec<u8>,
}

impl Setup {
    pub fn set_name(&mut self, name: &[u8]) -> Result<()> {
        sq::check_name(name)?;
        self.name = memory::collect(name.iter().copied())?;
        Ok(())
    }

    pub fn set_table(&mut self, format: Format, table: &Table) -> Result<()> {
        table.check()?;
        let tree = fixed::tree_for(format, table)?;
        (self.depth, self.packets) = (tree.depth()?, Packets::new(&tree, format)?);
        self.tree = Some(tree);
        Ok(())
    }

    pub fn heap_size(&self) -> usize {
        self.name.heap_size()
            + self.tree.as_ref().map_or(0, Tree::heap_size)
            + self.packets.as_ref().map_or(0, Packets::heap_size)
    }
}

/// The input ahead of a writer, as far as its format's [`Preview`] goes.
#[derive(Clone, Copy)]
pub(super) struct Plain<'a> {
    pub size: u64,
    pub content: &'a [u8],
    pub backend: Backend,
}

/// A format's writer. One value writes many streams in turn.
pub(super) trait Encode: Send + Sync + 'static {
    type Order: Order;

    /// Forgets any earlier stream and writes the header.
    fn start(&mut self, plain: Plain<'_>, writer: &mut BitWriter<'_, Self::Order>) -> Result<()>;

    /// Writes the next piece of the input.
    fn put(&mut self, src: &[u8], writer: &mut BitWriter<'_, Self::Order>) -> Result<()>;

    /// Writes all that a reader needs to give back the input so far, up to a byte boundary.
    fn flush(&mut self, _writer: &mut BitWriter<'_, Self::Order>) -> Result<()> {
        Ok(())
    }

    /// Writes what follows the last byte. The driver then pads with zeros, so a format with a
    /// spare byte writes one zero bit here.
    fn end(&mut self, _writer: &mut BitWriter<'_, Self::Order>) -> Result<()> {
        Ok(())
    }

    /// The tree that it codes with, if it has just one.
    fn inside(&mut self) -> Option<Inside<'_>> {
        None
    }

    /// The heap bytes held beyond the value itself.
    fn heap_size(&self) -> usize {
        0
    }
}

/// How a reader finds the end of the data.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    /// By the size that the caller gives.
    Given,
    /// By the size in the header.
    Counted(u64),
    /// By an end symbol.
    Marked,
    /// By an end symbol, which must come at the size in the header.
    MarkedAt(u64),
}

/// What one call of [`Decode::get`] did.
#[derive(Clone, Copy)]
pub(super) struct Decoded {
    pub written: usize,
    /// The end symbol was read. It need not be looked for when there is no room for a byte. If it
    /// is, the next call reports it again.
    pub ended: bool,
}

/// How things stand when the input has ended and [`Decode::get`] asks for more.
#[derive(Clone, Copy)]
pub(super) struct InputEnd {
    pub unread_bits: u64,
    /// The caller gave a plain size, and just that much has been decoded.
    pub has_given_size: bool,
}

/// A format's reader. One value reads many streams in turn.
pub(super) trait Decode: Send + Sync + 'static {
    type Order: Order;

    /// Says which instructions the next stream may use.
    fn set_backend(&mut self, _backend: Backend) {}

    /// Forgets any earlier stream and reads the header. The reader is at the stream's first byte,
    /// and `last` says that it holds all the input there is. Without `last`, `Truncated` asks to
    /// be called again from the start with more.
    fn start(&mut self, reader: &mut BitReader<'_, Self::Order>, last: bool) -> Result<Extent>;

    /// Decodes until `dst`, which is never empty, is full, or the end symbol is read, or the next
    /// code is cut short. That is no error: the reader and the state stay as before that code.
    fn get(&mut self, reader: &mut BitReader<'_, Self::Order>, dst: &mut [u8]) -> Result<Decoded>;

    /// Whether the data is complete, though the input has ended before any end symbol.
    fn may_end(&self, _: InputEnd) -> bool {
        false
    }

    /// How many bits the writer puts after the last code of `size` bytes, before it pads. They
    /// are skipped if they are there.
    fn spare_bits(&self, _size: u64) -> u64 {
        0
    }

    /// The heap bytes held beyond the value itself.
    fn heap_size(&self) -> usize {
        0
    }
}

/// One call of an [`Encode`].
#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    Start(Plain<'a>),
    Put(&'a [u8]),
    Flush,
    End,
}

/// An [`Encode`] of either bit order.
pub(super) trait AnyEncoder: Send + Sync {
    /// Gives the whole bytes written, and leaves the rest in `carry`.
    fn perform(
        &mut self,
        task: Task<'_>,
        carry: &mut Carry,
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<usize>;
    fn inside(&mut self) -> Option<Inside<'_>>;
    fn heap_size(&self) -> usize;
}

/// A [`Decode`] of either bit order. `position` counts bits of `src`.
pub(super) trait AnyDecoder: Send + Sync {
    fn start(
        &mut self,
        src: &[u8],
        position: &mut u64,
        last: bool,
        backend: Backend,
    ) -> Result<Extent>;
    fn get(&mut self, src: &[u8], position: &mut u64, dst: &mut [u8]) -> Result<Decoded>;
    fn may_end(&self, end: InputEnd) -> bool;
    fn spare_bits(&self, size: u64) -> u64;
    fn heap_size(&self) -> usize;
}

pub(super) fn boxed_encoder(encoder: impl Encode) -> Result<Box<dyn AnyEncoder>> {
    Ok(memory::boxed(encoder)?)
}

pub(super) fn boxed_decoder(decoder: impl Decode) -> Result<Box<dyn AnyDecoder>> {
    Ok(memory::boxed(decoder)?)
}

impl<E: Encode> AnyEncoder for [E; 1] {
    fn perform(
        &mut self,
        task: Task<'_>,
        carry: &mut Carry,
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<usize> {
        let mut writer = BitWriter::resume(dst, *carry);
        match task {
            Task::Start(plain) => self[0].start(plain, &mut writer)?,
            Task::Put(src) => self[0].put(src, &mut writer)?,
            Task::Flush => self[0].flush(&mut writer)?,
            Task::End => {
                self[0].end(&mut writer)?;
                return writer.finish(false).ok_or(Error::BUFFER_TOO_SMALL);
            }
        }
        let size;
        (size, *carry) = writer.suspend().ok_or(Error::BUFFER_TOO_SMALL)?;
        Ok(size)
    }

    fn inside(&mut self) -> Option<Inside<'_>> {
        self[0].inside()
    }

    fn heap_size(&self) -> usize {
        size_of::<E>() + self[0].heap_size()
    }
}

impl<D: Decode> AnyDecoder for [D; 1] {
    fn start(
        &mut self,
        src: &[u8],
        position: &mut u64,
        last: bool,
        backend: Backend,
    ) -> Result<Extent> {
        self[0].set_backend(backend);
        let mut reader = BitReader::new(src);
        let extent = self[0].start(&mut reader, last);
        // Whatever was concluded from the zeros past the end, the cause is that input is missing.
        reader.check()?;
        *position = if extent.is_ok() { reader.position() } else { 0 };
        extent
    }

    fn get(&mut self, src: &[u8], position: &mut u64, dst: &mut [u8]) -> Result<Decoded> {
        let mut reader = BitReader::at(src, *position);
        let decoded = self[0].get(&mut reader, dst)?;
        *position = reader.position();
        Ok(decoded)
    }

    fn may_end(&self, end: InputEnd) -> bool {
        self[0].may_end(end)
    }

    fn spare_bits(&self, size: u64) -> u64 {
        self[0].spare_bits(size)
    }

    fn heap_size(&self) -> usize {
        size_of::<D>() + self[0].heap_size()
    }
}

/// The failure for data that passes a format's [`max_size`](Scheme::max_size).
pub(super) fn too_long(max_size: u64) -> Error {
    Error::new(ErrorKind::LimitPassed, "this format holds at most {} bytes").with([max_size])
}

/// Reads a magic number, or fails with `message` at the first byte that differs.
pub(super) fn expect_magic<O: Order>(
    magic: &[u8],
    message: &'static str,
    reader: &mut BitReader<'_, O>,
) -> Result<()> {
    if magic.iter().all(|&byte| reader.get_bits(8) == u64::from(byte)) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::NotAFrame, message))
}
