//! A tree in flat arrays, with no rule of its own for how it changes.

use super::tree::{Code, Content, Leaf, WeightedLeaf};
use crate::Result;
use crate::bits::Order;
use crate::memory::TryGrow;

/// Marks a content as a leaf's name rather than a slot.
const LEAF: u32 = 1 << 31;

/// The slot of a leaf that is not in the tree.
const ABSENT: u32 = u32::MAX;

/// The row of slots that [`tree`](super::tree) describes. It need not have the sibling property.
#[derive(Default)]
pub(crate) struct Slots {
    /// By slot.
    pub weights: Vec<u32>,
    contents: Vec<u32>,
    parents: Vec<u32>,
    /// By leaf.
    leaf_slots: Vec<u32>,
    len: usize,
}

impl Slots {
    /// Makes room for `leaves` leaves, with names below that number.
    pub fn reserve(&mut self, leaves: usize) -> Result<()> {
        if leaves > self.leaf_slots.len() {
            for by_slot in [&mut self.weights, &mut self.contents, &mut self.parents] {
                by_slot.try_resize(2 * leaves, 0)?;
            }
            self.leaf_slots.try_resize(leaves, ABSENT)?;
        }
        Ok(())
    }

    pub fn heap_size(&self) -> usize {
        [&self.weights, &self.contents, &self.parents, &self.leaf_slots]
            .iter()
            .map(|array| array.heap_size())
            .sum()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn content(&self, slot: usize) -> Content {
        match self.contents[slot] {
            first_child @ ..LEAF => Content::Branch(first_child as usize),
            marked => Content::Leaf(marked - LEAF),
        }
    }

    /// The root is its own parent.
    #[inline(always)]
    pub fn parent(&self, slot: usize) -> usize {
        self.parents[slot] as usize
    }

    #[inline(always)]
    pub fn contains(&self, leaf: Leaf) -> bool {
        self.slot_of(leaf) != ABSENT as usize
    }

    #[inline(always)]
    pub fn slot_of(&self, leaf: Leaf) -> usize {
        self.leaf_slots[leaf as usize] as usize
    }

    /// Puts the path to `slot` before `code`. Its bits are right only if there are 64 or fewer.
    #[inline(always)]
    pub fn code_above(&self, mut slot: usize, mut code: Code) -> Code {
        while slot != 0 {
            code.climb(slot);
            slot = self.parent(slot);
        }
        code
    }

    /// The leaf whose code starts a reader's `window`, and the length of that code. The answer is
    /// right only if the window holds that many bits.
    #[inline(always)]
    pub fn find<O: Order>(&self, mut window: u64) -> (Leaf, u32) {
        let (mut content, mut length) = (self.contents[0], 0);
        while content < LEAF {
            content = self.contents[content as usize + O::front(window, 1) as usize];
            window = O::advance(window, 1);
            length += 1;
        }
        (content - LEAF, length)
    }

    /// Climbs from `slot`, adding one to each weight and each step to `code`, until the slot
    /// ahead weighs the same. Gives the slot where it stopped, which is 0 if it reached the root.
    /// The weight of that slot is unchanged.
    #[inline(always)]
    pub fn raise_until_tie(&mut self, mut slot: usize, code: &mut Code) -> usize {
        let weights = &mut self.weights[..];
        let parents = &self.parents[..weights.len()];
        while slot != 0 {
            let weight = weights[slot];
            if weights[slot - 1] == weight {
                break;
            }
            weights[slot] = weight + 1;
            code.climb(slot);
            slot = parents[slot] as usize;
        }
        slot
    }

    /// Swaps the contents of two slots, subtrees included. The weights stay.
    #[inline(always)]
    pub fn exchange(&mut self, one: usize, other: usize) {
        let (first, second) = (self.contents[one], self.contents[other]);
        self.place(other, first);
        self.place(one, second);
    }

    /// Turns `slot` into a branch over a new last pair: its old content, and `leaf` at weight 0.
    #[inline]
    pub fn split(&mut self, slot: usize, leaf: Leaf) {
        let pair = self.len;
        self.len += 2;
        self.weights[pair] = self.weights[slot];
        self.weights[pair + 1] = 0;
        self.place(pair, self.contents[slot]);
        self.place(pair + 1, LEAF + leaf);
        self.place(slot, pair as u32);
    }

    /// Removes `leaf`, which is in the last pair. Its sibling takes their parent's place.
    pub fn merge(&mut self, leaf: Leaf) {
        let slot = std::mem::replace(&mut self.leaf_slots[leaf as usize], ABSENT) as usize;
        let sibling = ((slot - 1) ^ 1) + 1;
        self.place(self.parent(slot), self.contents[sibling]);
        self.len -= 2;
    }

    /// Appends the leaves to `list`, which has room for them, in the order of their slots.
    pub fn list_leaves(&self, list: &mut Vec<WeightedLeaf>) {
        // The last slot holds a leaf, so a branch's entry is always overwritten. That spares a
        // test which the processor could not predict.
        let mut next = list.len();
        list.resize(next + self.len.div_ceil(2), WeightedLeaf { leaf: 0, weight: 0 });
        for (&content, &weight) in self.contents[..self.len].iter().zip(&self.weights) {
            list[next] = WeightedLeaf { leaf: content & !LEAF, weight };
            next += usize::from(content >= LEAF);
        }
    }

    /// Builds the Huffman tree of `leaves`, heaviest first, in linear time. Leaves keep their
    /// order, and a branch goes ahead of everything else of its weight.
    pub fn rebuild(&mut self, leaves: &[WeightedLeaf]) {
        self.leaf_slots.fill(ABSENT);
        self.len = 2 * leaves.len() - 1;
        // The leaves left to place, and the end of the pairs that have no parent yet.
        let (mut leaves_left, mut orphans_end) = (leaves.len(), self.len);
        for slot in (0..self.len).rev() {
            let pair = orphans_end.saturating_sub(2);
            let sum = (pair > slot).then(|| self.weights[pair] + self.weights[pair + 1]);
            match (leaves[..leaves_left].last(), sum) {
                (Some(next), sum) if sum.is_none_or(|sum| next.weight <= sum) => {
                    self.weights[slot] = next.weight;
                    self.place(slot, LEAF + next.leaf);
                    leaves_left -= 1;
                }
                (_, sum) => {
                    self.weights[slot] = sum.unwrap_or_default();
                    self.place(slot, pair as u32);
                    orphans_end = pair;
                }
            }
        }
    }

    #[inline(always)]
    fn place(&mut self, slot: usize, content: u32) {
        self.contents[slot] = content;
        if content < LEAF {
            self.parents[content as usize..content as usize + 2].fill(slot as u32);
        } else {
            self.leaf_slots[(content - LEAF) as usize] = slot as u32;
        }
    }
}
