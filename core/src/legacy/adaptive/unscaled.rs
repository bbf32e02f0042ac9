//! The textbook coder: the NYT leaf weighs 0 and weights only grow. Quake III, Tamayo and One Odd
//! Sock describe their updates differently, but each makes the same tree as the engine does.

use super::coder::{ByteTree, LEAVES};
use crate::Result;
use crate::bits::{BitReader, BitWriter, Order};
use crate::engine::adaptive::row::Row;
use crate::engine::adaptive::tree::{Code, Leaf, NYT, Tree, WeightedLeaf};

/// A tree's weights have 32 bits.
pub(super) const MAX_SIZE: u64 = u32::MAX as u64;

/// The most bytes that the codes of `size` bytes take.
///
/// A leaf with the share p of the weight lies at most 2 + 1.45 log2(1/p) deep. Summed over an
/// input, that is below 14 bits a byte and 47 more for each distinct one. The NYT code and a new byte
/// take at most 55 bits.
pub(super) fn bound(size: u128) -> u128 {
    (14 * size + (47 + 55) * size.min(256)).div_ceil(8)
}

/// Under `MIRRORED` an odd slot is behind bit 1.
pub(in crate::legacy) struct Unscaled<T, const MIRRORED: bool>(pub T);

impl<T, const MIRRORED: bool> Unscaled<T, MIRRORED> {
    #[inline(always)]
    fn write<O: Order>(code: Code, writer: &mut BitWriter<'_, O>) {
        let code = if MIRRORED { code.mirrored() } else { code };
        writer.put_code(code.bits, code.length);
    }
}

impl<T: Tree + Send + Sync + 'static, const MIRRORED: bool> ByteTree for Unscaled<T, MIRRORED> {
    const IS_MIRRORED: bool = MIRRORED;

    fn new() -> Result<Self> {
        let mut tree = T::new();
        tree.reserve(LEAVES)?;
        Ok(Self(tree))
    }

    fn restart(&mut self) {
        self.0.rebuild(&[WeightedLeaf { leaf: NYT, weight: 0 }]);
    }

    #[inline(always)]
    fn contains(&self, leaf: Leaf) -> bool {
        self.0.contains(leaf)
    }

    #[inline(always)]
    fn put_code<O: Order>(&self, leaf: Leaf, writer: &mut BitWriter<'_, O>) {
        Self::write(self.0.code(leaf), writer);
    }

    #[inline(always)]
    fn get_code<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Leaf {
        let window = reader.window();
        let (leaf, length) = self.0.find::<O>(if MIRRORED { !window } else { window });
        reader.skip(length);
        leaf
    }

    fn add(&mut self, leaf: Leaf) -> Result<()> {
        self.0.add(leaf);
        Ok(())
    }

    #[inline(always)]
    fn count(&mut self, leaf: Leaf) -> Result<()> {
        self.0.raise(leaf);
        Ok(())
    }

    #[inline(always)]
    fn put_and_count<O: Order>(&mut self, leaf: Leaf, writer: &mut BitWriter<'_, O>) -> Result<()> {
        Self::write(self.0.code_and_raise(leaf), writer);
        Ok(())
    }

    fn row(&mut self) -> &mut dyn Row {
        &mut self.0
    }

    fn heap_size(&self) -> usize {
        self.0.heap_size()
    }
}
