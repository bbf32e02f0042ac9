//! The writer and the reader that all the adaptive formats share.

use crate::bits::{BitReader, BitWriter, Order};
use crate::engine::adaptive::row::Row;
use crate::engine::adaptive::tree::{Leaf, NYT};
use crate::legacy::scheme::{
    AnyDecoder, AnyEncoder, Decode, Decoded, Encode, Extent, Plain, Preview, Scheme, Setup,
    boxed_decoder, boxed_encoder, too_long,
};
use crate::legacy::traced::Inside;
use crate::{Engine, Error, Result};
use alloc::boxed::Box;

/// The leaf that ends the data, in a format that has one.
pub(in crate::legacy) const END: Leaf = 257;

/// The NYT leaf, the bytes and [`END`].
pub(super) const LEAVES: usize = 258;

pub(in crate::legacy) fn leaf_of(byte: u8) -> Leaf {
    Leaf::from(byte) + 1
}

/// A format's tree, and how it changes.
pub(in crate::legacy) trait ByteTree: Sized + Send + Sync + 'static {
    /// Whether an odd slot is behind bit 1.
    const IS_MIRRORED: bool = false;

    /// A tree to be [restarted](Self::restart) before its first use.
    fn new() -> Result<Self>;

    fn restart(&mut self);

    fn contains(&self, leaf: Leaf) -> bool;

    fn put_code<O: Order>(&self, leaf: Leaf, writer: &mut BitWriter<'_, O>);

    fn get_code<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Leaf;

    /// Counts a byte that has no leaf.
    fn add(&mut self, leaf: Leaf) -> Result<()>;

    /// Counts a byte that has a leaf.
    fn count(&mut self, leaf: Leaf) -> Result<()>;

    /// Writes a leaf's code and counts it, which one climb can do.
    fn put_and_count<O: Order>(&mut self, leaf: Leaf, writer: &mut BitWriter<'_, O>) -> Result<()>;

    fn row(&mut self) -> &mut dyn Row;

    fn heap_size(&self) -> usize;
}

/// What surrounds a format's codes. The defaults are those of a format with nothing there.
pub(in crate::legacy) trait Layout: Sync + 'static {
    type Order: Order;
    type Tree: ByteTree;

    const PREVIEW: Preview = Preview::Nothing;
    const MAX_SIZE: u64;

    /// Whether a new byte goes highest bit first, rather than lowest.
    const HIGH_BIT_FIRST: bool = true;

    /// The most bytes written for an input of this size.
    fn max_coded_size(size: u128) -> u128;

    fn put_header(_size: u64, _: &mut BitWriter<'_, Self::Order>) {}

    /// As [`Decode::start`]. It may use the tree to try a reading out.
    fn get_header(
        _: &mut Self::Tree,
        _: &mut BitReader<'_, Self::Order>,
        _last: bool,
    ) -> Result<Extent> {
        Ok(Extent::Given)
    }

    /// As [`Decode::spare_bits`].
    fn spare_bits(_size: u64) -> u32 {
        0
    }
}

impl<L: Layout> Scheme for L {
    fn preview(&self) -> Preview {
        L::PREVIEW
    }

    fn engine(&self) -> Engine {
        Engine::Adaptive
    }

    fn max_size(&self) -> u64 {
        L::MAX_SIZE
    }

    fn bound(&self, size: u128, _: &Setup) -> u128 {
        L::max_coded_size(size)
    }

    fn encoder(&self, _: &Setup) -> Result<Box<dyn AnyEncoder>> {
        boxed_encoder(Coder::<L> { tree: L::Tree::new()?, size: 0 })
    }

    fn decoder(&self, _: &Setup) -> Result<Box<dyn AnyDecoder>> {
        boxed_decoder(Coder::<L> { tree: L::Tree::new()?, size: 0 })
    }
}

struct Coder<L: Layout> {
    tree: L::Tree,
    /// The bytes coded so far.
    size: u64,
}

impl<L: Layout> Coder<L> {
    fn restart(&mut self) {
        self.tree.restart();
        self.size = 0;
    }
}

impl<L: Layout> Encode for Coder<L> {
    type Order = L::Order;

    fn start(&mut self, plain: Plain<'_>, writer: &mut BitWriter<'_, L::Order>) -> Result<()> {
        self.restart();
        L::put_header(plain.size, writer);
        Ok(())
    }

    fn put(&mut self, src: &[u8], writer: &mut BitWriter<'_, L::Order>) -> Result<()> {
        self.size += src.len() as u64;
        for &byte in src {
            let leaf = leaf_of(byte);
            if self.tree.contains(leaf) {
                self.tree.put_and_count(leaf, writer)?;
            } else {
                self.tree.put_code(NYT, writer);
                writer.put_code(literal::<L>(byte).into(), 8);
                self.tree.add(leaf)?;
            }
        }
        Ok(())
    }

    fn end(&mut self, writer: &mut BitWriter<'_, L::Order>) -> Result<()> {
        if self.tree.contains(END) {
            self.tree.put_code(END, writer);
        }
        writer.put_bits(0, L::spare_bits(self.size));
        Ok(())
    }

    fn inside(&mut self) -> Option<Inside<'_>> {
        let (is_mirrored, is_msb_first) = (L::Tree::IS_MIRRORED, L::Order::MSB_FIRST);
        Some(Inside::Adaptive { row: self.tree.row(), is_mirrored, is_msb_first })
    }

    fn heap_size(&self) -> usize {
        self.tree.heap_size()
    }
}

impl<L: Layout> Decode for Coder<L> {
    type Order = L::Order;

    fn start(&mut self, reader: &mut BitReader<'_, L::Order>, last: bool) -> Result<Extent> {
        let extent = L::get_header(&mut self.tree, reader, last)?;
        self.restart();
        Ok(extent)
    }

    fn get(&mut self, reader: &mut BitReader<'_, L::Order>, dst: &mut [u8]) -> Result<Decoded> {
        if dst.len() as u64 > L::MAX_SIZE - self.size {
            return Err(too_long(L::MAX_SIZE));
        }
        let decoded = get_bytes::<L>(&mut self.tree, reader, dst)?;
        self.size += decoded.written as u64;
        Ok(decoded)
    }

    fn spare_bits(&self, size: u64) -> u64 {
        L::spare_bits(size).into()
    }

    fn heap_size(&self) -> usize {
        self.tree.heap_size()
    }
}

/// As [`Decode::get`].
#[inline(never)]
pub(super) fn get_bytes<L: Layout>(
    tree: &mut L::Tree,
    reader: &mut BitReader<'_, L::Order>,
    dst: &mut [u8],
) -> Result<Decoded> {
    let mut ahead = *reader;
    for (written, slot) in dst.iter_mut().enumerate() {
        let leaf = tree.get_code(&mut ahead);
        let byte = match leaf {
            NYT => literal::<L>(ahead.get_code(8) as u8),
            _ => (leaf - 1) as u8,
        };
        if ahead.check().is_err() {
            return Ok(Decoded { written, ended: false });
        }
        *reader = ahead;
        match leaf {
            END => return Ok(Decoded { written, ended: true }),
            NYT if tree.contains(leaf_of(byte)) => {
                let message = "byte {} is sent as new, but it has a code";
                return Err(Error::damaged(message).with([byte.into()]));
            }
            NYT => tree.add(leaf_of(byte))?,
            _ => tree.count(leaf)?,
        }
        *slot = byte;
    }
    Ok(Decoded { written: dst.len(), ended: false })
}

/// Turns a new byte into the code that sends it, and back.
fn literal<L: Layout>(byte: u8) -> u8 {
    if L::HIGH_BIT_FIRST { byte } else { byte.reverse_bits() }
}
