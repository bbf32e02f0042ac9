//! What the adaptive trees have in common.
//!
//! A tree is a row of *slots*. Slot 0 is the root, and slots 1 and 2, 3 and 4 and so on are pairs
//! of siblings: the odd one is behind bit 0, the even one behind bit 1. Under the *sibling
//! property* weights never rise along the row, which makes the tree a Huffman tree. Its weights
//! have 32 bits, so no code has more than 47.

use super::row::Row;
use crate::Result;
use crate::bits::{BitReader, BitWriter, Order};
use alloc::vec::Vec;

/// The name of a leaf, which stays with it as it moves. A tree keeps a table by these numbers.
pub(crate) type Leaf = u32;

/// The leaf that stands for every symbol *not yet transmitted*. A tree starts as this leaf, at
/// weight 0.
pub(crate) const NYT: Leaf = 0;

/// A path from the root, with its first step in the highest of `length` bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Code {
    pub bits: u64,
    pub length: u32,
}

impl Code {
    /// Puts the step into `slot` before the others.
    #[inline(always)]
    pub fn climb(&mut self, slot: usize) {
        self.bits |= (!slot as u64 & 1).wrapping_shl(self.length);
        self.length += 1;
    }

    /// The same path where the odd slots are behind bit 1.
    #[inline(always)]
    pub fn mirrored(self) -> Self {
        Self { bits: self.bits ^ ((1 << self.length) - 1), ..self }
    }
}

/// What a slot holds besides its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Leaf(Leaf),
    /// The first slot of its pair of children.
    Branch(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WeightedLeaf {
    pub leaf: Leaf,
    pub weight: u32,
}

/// A tree that keeps the sibling property as weights change by one.
///
/// A [new](Row::new) one is for [`reserve`](Self::reserve) and [`rebuild`](Self::rebuild) to fill,
/// and only the first of those allocates. Between updates only the NYT leaf may weigh 0.
pub(crate) trait Tree: Row {
    /// Makes room for `leaves` leaves, with names below that number.
    fn reserve(&mut self, leaves: usize) -> Result<()>;

    fn contains(&self, leaf: Leaf) -> bool;

    fn code(&self, leaf: Leaf) -> Code;

    /// The leaf whose code starts a reader's `window`, and the length of that code.
    fn find<O: Order>(&self, window: u64) -> (Leaf, u32);

    /// Adds one to a leaf's weight, and gives the code that it had before.
    fn code_and_raise(&mut self, leaf: Leaf) -> Code;

    /// Adds one to a leaf's weight.
    fn raise(&mut self, leaf: Leaf);

    /// Writes and raises each of `leaves`, up to the first that is not in the tree. Gives their
    /// number.
    fn put_known<O: Order>(&mut self, leaves: &[Leaf], writer: &mut BitWriter<'_, O>) -> usize {
        for (done, &leaf) in leaves.iter().enumerate() {
            if !self.contains(leaf) {
                return done;
            }
            let code = self.code_and_raise(leaf);
            writer.put_code(code.bits, code.length);
        }
        leaves.len()
    }

    /// Reads and raises leaves until `leaves` is full, or the next code is the NYT leaf's or is cut
    /// short. Gives their number.
    fn get_known<O: Order>(&mut self, reader: &mut BitReader<'_, O>, leaves: &mut [Leaf]) -> usize {
        for (done, room) in leaves.iter_mut().enumerate() {
            let (leaf, length) = self.find::<O>(reader.window());
            if leaf == NYT || u64::from(length) > reader.remaining() {
                return done;
            }
            reader.skip(length);
            self.raise(leaf);
            *room = leaf;
        }
        leaves.len()
    }

    /// Takes one from a leaf's weight. At 0 a leaf other than the NYT leaf leaves the tree.
    fn lower(&mut self, leaf: Leaf);

    /// Adds a leaf of weight 1.
    fn add(&mut self, leaf: Leaf);

    /// Appends the leaves to `list`, which has room for them, in the order of their slots.
    fn list_leaves(&self, list: &mut Vec<WeightedLeaf>);

    /// Starts again from `leaves`, heaviest first.
    fn rebuild(&mut self, leaves: &[WeightedLeaf]);

    fn heap_size(&self) -> usize;
}
