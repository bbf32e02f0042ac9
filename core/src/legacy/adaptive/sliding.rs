//! Vitter's algorithm for bytes, with the NYT leaf at weight 0 and weights that only grow.
//!
//! It makes the same tree as the engine's `VitterTree`. That one slides a node past a block in one
//! step, and pays for it at every level of every code. Here a node passes its neighbours one by
//! one, of which there are at most 256, and codes are followed twice as fast.

use super::coder::{ByteTree, LEAVES};
use crate::Result;
use crate::bits::{BitReader, BitWriter, Order};
use crate::engine::adaptive::row::Row;
use crate::engine::adaptive::slots::Slots;
use crate::engine::adaptive::tree::{Code, Content, Leaf, NYT, WeightedLeaf};
use crate::trace::StepKind;

/// A branch passes the leaves that weigh one more than it does.
const REACH: u32 = 1;

/// An odd slot is behind bit 1.
pub(in crate::legacy) struct SlidingTree {
    slots: Slots,
}

impl SlidingTree {
    fn is_leaf(&self, slot: usize) -> bool {
        matches!(self.slots.content(slot), Content::Leaf(_))
    }

    /// The first slot of the block with this weight and kind that ends just ahead of `slot`.
    fn block_ahead(&self, slot: usize, weight: u32, of_leaves: bool) -> usize {
        let is_in = |&at: &usize| self.slots.weights[at] == weight && self.is_leaf(at) == of_leaves;
        slot - (1..slot).rev().take_while(is_in).count()
    }

    /// Raises the first node of a block. Gives the parent of the slot that gained weight.
    fn slide_and_raise(&mut self, slot: usize) -> usize {
        let (weight, is_leaf) = (self.slots.weights[slot], self.is_leaf(slot));
        let passed_weight = weight + u32::from(!is_leaf);
        let target = self.block_ahead(slot, passed_weight, !is_leaf);
        (target..slot).rev().for_each(|at| self.slots.exchange(at, at + 1));
        self.slots.weights[slot] = passed_weight;
        self.slots.weights[target] = weight + 1;
        self.slots.note_move(StepKind::Slide, target, slot);
        self.slots.parent(if is_leaf { target } else { slot })
    }

    /// Raises `slot`, which may have to move, and the slots above it but for the root.
    #[inline(never)]
    fn raise_crowded(&mut self, mut slot: usize) {
        if self.is_leaf(slot) {
            let first = self.block_ahead(slot, self.slots.weights[slot], true);
            self.slots.swap(slot, first);
            slot = first;
            // Beside the NYT leaf a leaf weighs what its parent does, and must not slide past it.
            if slot + 2 == self.slots.len() {
                self.raise_crowded(self.slots.parent(slot));
                self.slide_and_raise(slot);
                return;
            }
        }
        while slot != 0 {
            let parent = self.slide_and_raise(slot);
            slot = self.slots.raise_until_near::<REACH>(parent, &mut Code::default());
        }
    }

    #[inline(always)]
    fn code_and_raise(&mut self, leaf: Leaf) -> Code {
        let mut code = Code::default();
        let crowded = self.slots.raise_until_near::<REACH>(self.slots.slot_of(leaf), &mut code);
        if crowded != 0 {
            code = self.slots.code_above(crowded, code);
            self.raise_crowded(crowded);
        }
        self.slots.weights[0] += 1;
        code
    }
}

impl ByteTree for SlidingTree {
    const IS_MIRRORED: bool = true;

    fn new() -> Result<Self> {
        let mut slots = Slots::default();
        slots.reserve(LEAVES)?;
        Ok(Self { slots })
    }

    fn restart(&mut self) {
        self.slots.rebuild(&[WeightedLeaf { leaf: NYT, weight: 0 }]);
    }

    #[inline(always)]
    fn contains(&self, leaf: Leaf) -> bool {
        self.slots.contains(leaf)
    }

    fn put_code<O: Order>(&self, leaf: Leaf, writer: &mut BitWriter<'_, O>) {
        let code = self.slots.code_above(self.slots.slot_of(leaf), Code::default()).mirrored();
        writer.put_code(code.bits, code.length);
    }

    #[inline(always)]
    fn get_code<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Leaf {
        let (leaf, length, _) = self.slots.find::<O>(!reader.window());
        reader.skip(length);
        leaf
    }

    fn add(&mut self, leaf: Leaf) -> Result<()> {
        self.slots.split(self.slots.len() - 1, leaf);
        self.count(leaf)
    }

    #[inline(always)]
    fn count(&mut self, leaf: Leaf) -> Result<()> {
        let slot = self.slots.slot_of(leaf);
        let crowded = self.slots.raise_until_near::<REACH>(slot, &mut Code::default());
        if crowded != 0 {
            self.raise_crowded(crowded);
        }
        self.slots.weights[0] += 1;
        Ok(())
    }

    #[inline(always)]
    fn put_and_count<O: Order>(&mut self, leaf: Leaf, writer: &mut BitWriter<'_, O>) -> Result<()> {
        let code = self.code_and_raise(leaf).mirrored();
        writer.put_code(code.bits, code.length);
        Ok(())
    }

    fn row(&mut self) -> &mut dyn Row {
        &mut self.slots
    }

    fn heap_size(&self) -> usize {
        self.slots.heap_size()
    }
}
