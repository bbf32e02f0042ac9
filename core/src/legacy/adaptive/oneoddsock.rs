//! One Odd Sock's Dynamic Huffman class: bare codes, with no header and no end.
//!
//! With the NYT leaf's weight at zero it is plain FGK. Under its default policy that weight moves,
//! and the class then loses the order of its slots. Its searches must be followed step by step,
//! and a code may be as long as there are leaves.

use super::coder::{ByteTree, LEAVES, Layout};
use super::unscaled::{self, Unscaled};
use crate::bits::{BitReader, BitWriter, MAX_BITS, Msb, Order};
use crate::engine::adaptive::fgk::FgkTree;
use crate::engine::adaptive::row::Row;
use crate::engine::adaptive::slots::Slots;
use crate::engine::adaptive::tree::{Code, Content, Leaf, NYT, WeightedLeaf};
use crate::memory::{self, TryGrow};
use crate::trace::StepKind;
use crate::{Error, ErrorKind, Result};
use alloc::vec::Vec;

const TANGLED: Error = Error::new(
    ErrorKind::LimitPassed,
    "oneoddsock cannot hold this data: the format's update would break its own tree",
);

/// The weights compared at a time along a block of equal ones.
const STRIDE: usize = 16;

pub(in crate::legacy) struct ZeroNyt;

impl Layout for ZeroNyt {
    type Order = Msb;
    type Tree = Unscaled<FgkTree, false>;

    const MAX_SIZE: u64 = unscaled::MAX_SIZE;

    fn max_coded_size(size: u128) -> u128 {
        unscaled::bound(size)
    }
}

pub(in crate::legacy) struct MovingNyt;

impl Layout for MovingNyt {
    type Order = Msb;
    type Tree = LooseTree;

    /// The root also carries the NYT leaf's weight, which is at most 256.
    const MAX_SIZE: u64 = unscaled::MAX_SIZE - 256;

    /// Without the sibling property, only the number of leaves limits the length of a code.
    fn max_coded_size(size: u128) -> u128 {
        (size * size.min(256)).div_ceil(8) + size.min(256)
    }
}

pub(in crate::legacy) struct LooseTree {
    slots: Slots,
    /// The slots that a search behind a branch passes over.
    skipped: Vec<usize>,
}

impl LooseTree {
    /// Raises `slot` and the slots above it, until one must look further than the slot ahead.
    /// Gives that slot, or 0.
    #[inline(always)]
    fn raise_until_search(&mut self, mut slot: usize, code: &mut Code) -> usize {
        while slot != 0 {
            let (weight, parent) = (self.slots.weights[slot], self.slots.parent(slot));
            // The search passes over a parent just ahead, and then perhaps over that one's parent.
            let mut ahead = slot - 1;
            if ahead == parent && ahead != 0 {
                ahead -= 1;
                if ahead == self.slots.parent(parent) && ahead != 0 {
                    break;
                }
            }
            if self.slots.weights[ahead] == weight {
                break;
            }
            self.slots.weights[slot] = weight + 1;
            code.climb(slot);
            slot = parent;
        }
        slot
    }

    #[inline(always)]
    fn raise(&mut self, slot: usize) -> Result<()> {
        let slot = self.raise_until_search(slot, &mut Code::default());
        self.finish_raising(slot)
    }

    #[inline(always)]
    fn finish_raising(&mut self, mut slot: usize) -> Result<()> {
        while slot != 0 {
            let target = self.search_ahead(slot);
            if target != slot && self.is_below(target, slot) {
                return Err(TANGLED);
            }
            self.slots.swap(slot, target);
            self.slots.weights[target] += 1;
            slot = self.raise_until_search(self.slots.parent(target), &mut Code::default());
        }
        self.slots.weights[0] += 1;
        Ok(())
    }

    /// The furthest slot of equal weight ahead, passing over ancestors while they come in order.
    #[inline(always)]
    fn search_ahead(&self, slot: usize) -> usize {
        let weights = &self.slots.weights;
        let (mut target, mut mark, mut at) = (slot, self.slots.parent(slot), slot - 1);
        while at != 0 {
            if at == mark {
                mark = self.slots.parent(mark);
            } else if weights[at] == weights[slot] {
                let lowest = if mark < at { mark + 1 } else { 1 };
                let all_equal =
                    |part: &[u32]| part.iter().fold(true, |all, &w| all & (w == weights[slot]));
                while at >= lowest + STRIDE && all_equal(&weights[at - STRIDE..at]) {
                    at -= STRIDE;
                }
                target = at;
            } else {
                break;
            }
            at -= 1;
        }
        target
    }

    /// Whether `slot` lies in the subtree of `top`, which weighs the same and is being raised.
    fn is_below(&self, mut slot: usize, top: usize) -> bool {
        while slot != top && slot != 0 && self.slots.weights[slot] <= self.slots.weights[top] + 1 {
            slot = self.slots.parent(slot);
        }
        slot == top
    }

    /// Follows the raising of the leaf `raised`.
    #[cold]
    fn lower_nyt(&mut self, raised: Leaf) {
        self.slots.note(StepKind::Raise, Some(raised));
        let mut slot = self.slots.slot_of(NYT);
        while slot != 0 {
            let target = self.search_behind(slot);
            self.slots.swap(slot, target);
            self.slots.weights[target] -= 1;
            slot = self.slots.parent(target);
        }
        self.slots.weights[0] -= 1;
        self.slots.note(StepKind::Lower, Some(NYT));
    }

    /// The furthest slot of equal weight behind, passing over descendants level by level until
    /// a leaf among them blocks the list.
    fn search_behind(&mut self, slot: usize) -> usize {
        const BLOCKER: usize = usize::MAX;
        let entries = |slot| match self.slots.content(slot) {
            Content::Branch(pair) => [pair, pair + 1],
            Content::Leaf(_) => [BLOCKER; 2],
        };
        self.skipped.clear();
        self.skipped.extend(entries(slot));
        let (mut target, mut front) = (slot, 0);
        for at in slot + 1..self.slots.len() {
            if at == self.skipped[front] {
                front += 1;
                self.skipped.extend(entries(at));
            } else if self.slots.weights[at] == self.slots.weights[slot] {
                target = at;
            } else {
                break;
            }
        }
        target
    }

    #[inline(always)]
    fn finish_counting(&mut self, leaf: Leaf, slot: usize) -> Result<()> {
        self.finish_raising(slot)?;
        if self.slots.weights[self.slots.slot_of(NYT)] > 0 {
            self.lower_nyt(leaf);
        }
        Ok(())
    }

    /// Writes a path of any length, in pieces that the writer can take.
    #[cold]
    fn put_path<O: Order>(&self, mut slot: usize, writer: &mut BitWriter<'_, O>) {
        let mut code = Code::default();
        while slot != 0 && code.length < MAX_BITS {
            code.climb(slot);
            slot = self.slots.parent(slot);
        }
        if slot != 0 {
            self.put_path(slot, writer);
        }
        writer.put_code(code.bits, code.length);
    }

    #[cold]
    fn find_deep<O: Order>(&self, mut reader: BitReader<'_, O>) -> (Leaf, u32) {
        let (mut slot, mut length) = (0, 0);
        loop {
            match self.slots.content(slot) {
                Content::Leaf(leaf) => return (leaf, length),
                Content::Branch(pair) => slot = pair + reader.get_bits(1) as usize,
            }
            length += 1;
        }
    }
}

impl ByteTree for LooseTree {
    fn new() -> Result<Self> {
        let mut slots = Slots::default();
        slots.reserve(LEAVES)?;
        Ok(Self { slots, skipped: memory::with_capacity(4 * LEAVES)? })
    }

    fn restart(&mut self) {
        self.slots.rebuild(&[WeightedLeaf { leaf: NYT, weight: 0 }]);
    }

    #[inline(always)]
    fn contains(&self, leaf: Leaf) -> bool {
        self.slots.contains(leaf)
    }

    fn put_code<O: Order>(&self, leaf: Leaf, writer: &mut BitWriter<'_, O>) {
        self.put_path(self.slots.slot_of(leaf), writer);
    }

    #[inline(always)]
    fn get_code<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Leaf {
        let (leaf, length) = match self.slots.find::<O>(reader.window()) {
            (_, length, _) if length > MAX_BITS => self.find_deep(*reader),
            (leaf, length, _) => (leaf, length),
        };
        reader.skip(length);
        leaf
    }

    fn add(&mut self, leaf: Leaf) -> Result<()> {
        self.raise(self.slots.slot_of(NYT))?;
        self.slots.note(StepKind::Raise, Some(NYT));
        let last = self.slots.len() - 1;
        if let Content::Branch(_) = self.slots.content(last) {
            return Err(TANGLED);
        }
        self.slots.split(last, leaf);
        self.raise(last + 2)
    }

    #[inline(always)]
    fn count(&mut self, leaf: Leaf) -> Result<()> {
        let slot = self.raise_until_search(self.slots.slot_of(leaf), &mut Code::default());
        self.finish_counting(leaf, slot)
    }

    #[inline(always)]
    fn put_and_count<O: Order>(&mut self, leaf: Leaf, writer: &mut BitWriter<'_, O>) -> Result<()> {
        let mut code = Code::default();
        let slot = self.raise_until_search(self.slots.slot_of(leaf), &mut code);
        match self.slots.code_above(slot, code) {
            code if code.length <= MAX_BITS => writer.put_code(code.bits, code.length),
            _ => self.put_code(leaf, writer),
        }
        self.finish_counting(leaf, slot)
    }

    fn row(&mut self) -> &mut dyn Row {
        &mut self.slots
    }

    fn heap_size(&self) -> usize {
        self.slots.heap_size() + self.skipped.heap_size()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_of_every_length_to_256_bits_are_written_and_read() {
        let mut tree = LooseTree::new().unwrap();
        tree.restart();
        (1..=256).for_each(|leaf| tree.slots.split(tree.slots.len() - 1, leaf));
        for leaf in 0..=256 {
            let mut bytes = [0; 32];
            let mut writer = BitWriter::<Msb>::new(&mut bytes);
            tree.put_code(leaf, &mut writer);
            let length = writer.position();
            writer.finish(false).unwrap();
            let mut reader = BitReader::<Msb>::new(&bytes);
            assert_eq!((tree.get_code(&mut reader), reader.position()), (leaf, length));
            assert_eq!(length, u64::from(leaf + 1).min(256));
        }
    }
}
