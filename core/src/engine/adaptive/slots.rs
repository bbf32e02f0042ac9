//! A tree in flat arrays, with no rule of its own for how it changes.

use super::row::Row;
use super::tree::{Code, Content, Leaf, WeightedLeaf};
use crate::Result;
use crate::bits::Order;
use crate::memory::TryGrow;
use crate::trace::{StepKind, Watch};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The slot of a leaf that is not in the tree.
pub(super) const ABSENT: usize = u32::MAX as usize;

/// The row of slots that [`tree`](super::tree) describes. It need not have the sibling property.
#[derive(Default)]
pub(crate) struct Slots {
    /// By slot.
    pub weights: Vec<u32>,
    /// By slot: the first of a branch's children, or for a leaf a pair of numbers past the slots.
    contents: Vec<u32>,
    /// By slot, and then by those numbers, so that a leaf and a branch are moved alike.
    parents: Vec<u32>,
    /// The content that stands for leaf 0.
    first_leaf: usize,
    len: usize,
    watch: Watch,
}

impl Row for Slots {
    fn new() -> Self {
        Self::default()
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    fn slot(&self, slot: usize) -> (u32, Content) {
        (self.weights[slot], self.content(slot))
    }

    #[inline(always)]
    fn watch(&mut self) -> &mut Watch {
        &mut self.watch
    }
}

impl Slots {
    /// Makes room for `leaves` leaves, with names below that number.
    pub fn reserve(&mut self, leaves: usize) -> Result<()> {
        let (old, new) = (self.first_leaf, 2 * leaves);
        if new > old {
            // In this order a failure leaves no array too short for `weights`.
            self.parents.try_resize(2 * new, ABSENT as u32)?;
            self.contents.try_resize(new, 0)?;
            self.weights.try_resize(new, 0)?;
            self.parents.copy_within(old..2 * old, new);
            for content in self.contents[..self.len].iter_mut().filter(|at| **at as usize >= old) {
                *content += (new - old) as u32;
            }
            (self.parents[0], self.first_leaf) = (0, new);
        }
        Ok(())
    }

    pub fn heap_size(&self) -> usize {
        self.weights.heap_size() + self.contents.heap_size() + self.parents.heap_size()
    }

    #[inline(always)]
    pub fn content(&self, slot: usize) -> Content {
        match self.contents[slot] as usize {
            pair if pair < self.first_leaf => Content::Branch(pair),
            content => Content::Leaf(self.leaf_in(content)),
        }
    }

    /// The root is its own parent.
    #[inline(always)]
    pub fn parent(&self, slot: usize) -> usize {
        self.parents[slot] as usize
    }

    #[inline(always)]
    pub fn contains(&self, leaf: Leaf) -> bool {
        self.slot_of(leaf) != ABSENT
    }

    #[inline(always)]
    pub fn slot_of(&self, leaf: Leaf) -> usize {
        self.parent(self.content_of(leaf))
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

    /// The leaf whose code starts a reader's `window`, the length of that code, and the leaf's
    /// slot. The answer is right only if the window holds that many bits.
    #[inline(always)]
    pub fn find<O: Order>(&self, mut window: u64) -> (Leaf, u32, usize) {
        let contents = &self.contents[..self.first_leaf];
        let (mut slot, mut content, mut length) = (0, contents[0] as usize, 0);
        loop {
            let child = content + O::front(window, 1) as usize;
            // A leaf's content is past the slots, so one test finds leaves and checks bounds.
            let Some(&below) = contents.get(child) else {
                return (self.leaf_in(content), length, slot);
            };
            (slot, content) = (child, below as usize);
            window = O::advance(window, 1);
            length += 1;
        }
    }

    /// Climbs from `slot`, adding one to each weight and each step to `code`, until the slot
    /// ahead is heavier by `GAP` or less. Gives the slot where it stopped, which is 0 if it reached
    /// the root. The weight of that slot is unchanged.
    #[inline(always)]
    pub fn raise_until_near<const GAP: u32>(&mut self, mut slot: usize, code: &mut Code) -> usize {
        let weights = &mut self.weights[..];
        let parents = &self.parents[..weights.len()];
        while slot != 0 {
            let (weight, parent) = (weights[slot], parents[slot]);
            if weights[slot - 1].wrapping_sub(weight) <= GAP {
                break;
            }
            weights[slot] = weight + 1;
            code.climb(slot);
            slot = parent as usize;
        }
        slot
    }

    /// Swaps the contents of two slots, subtrees included. The weights stay.
    #[inline(always)]
    pub fn exchange(&mut self, one: usize, other: usize) {
        let (first, second) = (self.contents[one], self.contents[other]);
        self.place(other, first as usize);
        self.place(one, second as usize);
    }

    /// Takes a node `from` its slot `to` another of the same weight, as one step of an update.
    #[inline(always)]
    pub fn swap(&mut self, from: usize, to: usize) {
        self.exchange(from, to);
        self.note_move(StepKind::Swap, to, from);
    }

    /// Turns `slot` into a branch over a new last pair: its old content, and `leaf` at weight 0.
    #[inline]
    pub fn split(&mut self, slot: usize, leaf: Leaf) {
        let pair = self.len;
        self.len += 2;
        self.weights[pair] = self.weights[slot];
        self.weights[pair + 1] = 0;
        self.place(pair, self.contents[slot] as usize);
        self.place(pair + 1, self.content_of(leaf));
        self.place(slot, pair);
        self.note_move(StepKind::Split, slot, pair + 1);
    }

    /// Removes `leaf`, which is in the last pair. Its sibling takes their parent's place.
    #[inline(always)]
    pub fn merge(&mut self, leaf: Leaf) {
        let content = self.content_of(leaf);
        let slot = core::mem::replace(&mut self.parents[content], ABSENT as u32) as usize;
        let sibling = ((slot - 1) ^ 1) + 1;
        self.place(self.parent(slot), self.contents[sibling] as usize);
        self.len -= 2;
    }

    /// Appends the leaves to `list`, which has room for them, in the order of their slots.
    pub fn list_leaves(&self, list: &mut Vec<WeightedLeaf>) {
        // The last slot holds a leaf, so a branch's entry is always overwritten. That spares a
        // test which the processor could not predict.
        let mut next = list.len();
        list.resize(next + self.len.div_ceil(2), WeightedLeaf { leaf: 0, weight: 0 });
        for (&content, &weight) in self.contents[..self.len].iter().zip(&self.weights) {
            list[next] = WeightedLeaf { leaf: self.leaf_in(content as usize), weight };
            next += usize::from(content as usize >= self.first_leaf);
        }
    }

    /// Builds the Huffman tree of `leaves`, heaviest first, in linear time. Leaves keep their
    /// order, and a branch goes ahead of everything else of its weight.
    pub fn rebuild(&mut self, leaves: &[WeightedLeaf]) {
        for &content in &self.contents[..self.len] {
            self.parents[content as usize] = ABSENT as u32;
        }
        self.len = 2 * leaves.len() - 1;
        // The leaves left to place, and the end of the pairs that have no parent yet.
        let (mut leaves_left, mut orphans_end) = (leaves.len(), self.len);
        for slot in (0..self.len).rev() {
            let (next, pair) =
                (leaves[leaves_left.saturating_sub(1)], orphans_end.saturating_sub(2));
            let sum = self.weights[pair].wrapping_add(self.weights[pair + 1]);
            let is_leaf = (leaves_left > 0) & ((pair <= slot) | (next.weight <= sum));
            self.weights[slot] = select_unpredictable(is_leaf, next.weight, sum);
            self.place(slot, select_unpredictable(is_leaf, self.content_of(next.leaf), pair));
            leaves_left -= usize::from(is_leaf);
            orphans_end -= 2 * usize::from(!is_leaf);
        }
    }

    #[inline(always)]
    fn content_of(&self, leaf: Leaf) -> usize {
        self.first_leaf + 2 * leaf as usize
    }

    #[inline(always)]
    fn leaf_in(&self, content: usize) -> Leaf {
        (content.wrapping_sub(self.first_leaf) / 2) as Leaf
    }

    #[inline(always)]
    fn place(&mut self, slot: usize, content: usize) {
        self.contents[slot] = content as u32;
        self.parents[content..content + 2].fill(slot as u32);
    }
}
