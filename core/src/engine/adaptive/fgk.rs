//! The algorithm of Faller, Gallager and Knuth: a node moves to the end of its block of
//! equal weights before its weight changes, and so does each node above it.
//!
//! A leaf of weight 0 gives its parent the weight of its sibling. That parent is kept just ahead
//! of the last pair, where the sibling can pass it over and the row stays in order.

use super::leaders::Leaders;
use super::row::Row;
use super::slots::{ABSENT, Slots};
use super::tree::{Code, Content, Leaf, NYT, Tree, WeightedLeaf};
use crate::Result;
use crate::bits::{BitReader, BitWriter, Order};
use crate::trace::{StepKind, Watch};
use alloc::vec::Vec;

pub(crate) struct FgkTree {
    slots: Slots,
    leaders: Leaders,
}

impl FgkTree {
    /// Does what `count` calls of [`raise`](Tree::raise) do, in a time that follows the number
    /// of exchanges: between two of them the whole path gains weight at once.
    pub fn raise_by(&mut self, leaf: Leaf, mut count: u32) {
        while count > 0 {
            let (mut slot, mut step) = (self.slots.slot_of(leaf), count);
            while slot != 0 {
                let parent = self.slots.parent(slot);
                if parent != slot - 1 {
                    step = step.min(self.slots.weights[slot - 1] - self.slots.weights[slot]);
                }
                slot = parent;
            }
            slot = self.slots.slot_of(leaf);
            while slot != 0 {
                self.slots.weights[slot] += step;
                slot = self.slots.parent(slot);
            }
            self.slots.weights[0] += step;
            count -= step;
            if count > 0 {
                self.raise(leaf);
                count -= 1;
            }
        }
    }

    /// Rebuilds from halved `leaves`, and then raises `leaf`. It alone may weigh 0, and its parent
    /// then stays where the rebuild put it.
    pub fn rebuild_and_raise(&mut self, leaves: &[WeightedLeaf], leaf: Leaf) {
        self.slots.rebuild(leaves);
        self.slots.note(StepKind::Halve, None);
        self.raise(leaf);
    }

    /// Raises `slot`, which weighs the same as the slot ahead, and every slot above it.
    ///
    /// Ties are so common that this tests for a watch just once, and then hands over to its twin.
    #[inline(never)]
    fn raise_from_tie<const WATCHED: bool>(&mut self, mut slot: usize) {
        if !WATCHED && self.watch().is_some() {
            return self.raise_from_tie::<true>(slot);
        }
        while slot != 0 {
            let mut first = self.leaders.take_first(slot, &self.slots.weights);
            first += usize::from(first == self.slots.parent(slot));
            self.swap::<WATCHED>(slot, first);
            self.slots.weights[first] += 1;
            slot = self.slots.raise_until_near::<0>(self.slots.parent(first), &mut Code::default());
        }
    }

    #[inline(never)]
    fn lower_leaf<const WATCHED: bool>(&mut self, leaf: Leaf) {
        if !WATCHED && self.watch().is_some() {
            return self.lower_leaf::<true>(leaf);
        }
        let (mut slot, len) = (self.slots.slot_of(leaf), self.slots.len());
        let emptied = self.slots.weights[slot] == 1;
        while slot != 0 {
            let weights = &self.slots.weights;
            if slot + 1 < len && weights[slot + 1] == weights[slot] {
                let last = self.leaders.take_last(slot, &weights[..len]);
                self.swap::<WATCHED>(slot, last);
                slot = last;
            }
            self.slots.weights[slot] -= 1;
            slot = self.slots.parent(slot);
        }
        self.slots.weights[0] -= 1;
        if WATCHED {
            self.slots.note(StepKind::Lower, Some(leaf));
        }
        if emptied {
            if leaf != NYT {
                self.slots.merge(leaf);
                if WATCHED {
                    self.slots.note(StepKind::Remove, Some(leaf));
                }
            }
            if let Some((from, to)) = self.parent_of_weightless_leaf() {
                self.swap::<WATCHED>(from, to);
            }
        }
    }

    #[inline(always)]
    fn swap<const WATCHED: bool>(&mut self, from: usize, to: usize) {
        if WATCHED { self.slots.swap(from, to) } else { self.slots.exchange(from, to) }
    }

    #[inline(always)]
    fn raise_slot(&mut self, slot: usize) {
        let tied = self.slots.raise_until_near::<0>(slot, &mut Code::default());
        if tied != 0 {
            self.raise_from_tie::<false>(tied);
        }
        self.slots.weights[0] += 1;
    }

    /// Gives the code that `slot` had, and whether any node may have moved.
    #[inline(always)]
    fn code_and_raise_slot(&mut self, slot: usize) -> (Code, bool) {
        let mut code = Code::default();
        let tied = self.slots.raise_until_near::<0>(slot, &mut code);
        if tied != 0 {
            code = self.slots.code_above(tied, code);
            self.raise_from_tie::<false>(tied);
        }
        self.slots.weights[0] += 1;
        (code, tied != 0)
    }

    /// The slot of a weightless leaf's parent, and the slot where it belongs.
    fn parent_of_weightless_leaf(&self) -> Option<(usize, usize)> {
        let last = self.slots.len() - 1;
        (last > 0 && self.slots.weights[last] == 0).then(|| (self.slots.parent(last), last - 2))
    }
}

impl Row for FgkTree {
    fn new() -> Self {
        Self { slots: Slots::default(), leaders: Leaders::new() }
    }

    fn len(&self) -> usize {
        self.slots.len()
    }

    fn slot(&self, slot: usize) -> (u32, Content) {
        self.slots.slot(slot)
    }

    #[inline(always)]
    fn watch(&mut self) -> &mut Watch {
        self.slots.watch()
    }
}

impl Tree for FgkTree {
    fn reserve(&mut self, leaves: usize) -> Result<()> {
        self.slots.reserve(leaves)
    }

    #[inline(always)]
    fn contains(&self, leaf: Leaf) -> bool {
        self.slots.contains(leaf)
    }

    fn code(&self, leaf: Leaf) -> Code {
        self.slots.code_above(self.slots.slot_of(leaf), Code::default())
    }

    #[inline(always)]
    fn find<O: Order>(&self, window: u64) -> (Leaf, u32) {
        let (leaf, length, _) = self.slots.find::<O>(window);
        (leaf, length)
    }

    #[inline(always)]
    fn code_and_raise(&mut self, leaf: Leaf) -> Code {
        self.code_and_raise_slot(self.slots.slot_of(leaf)).0
    }

    #[inline(always)]
    fn raise(&mut self, leaf: Leaf) {
        self.raise_slot(self.slots.slot_of(leaf));
    }

    // The end of a climb is hard to predict. So this and `get_known` load what the next symbol
    // starts from before they climb, and it is ready when the processor has recovered.
    #[inline(never)]
    fn put_known<O: Order>(&mut self, leaves: &[Leaf], writer: &mut BitWriter<'_, O>) -> usize {
        let slot_at =
            |slots: &Slots, at| leaves.get(at).map_or(ABSENT, |&leaf| slots.slot_of(leaf));
        writer.in_registers(
            #[inline(always)]
            |writer| {
                let (mut done, mut slot) = (0, slot_at(&self.slots, 0));
                while slot != ABSENT {
                    done += 1;
                    let next = slot_at(&self.slots, done);
                    let (code, moved) = self.code_and_raise_slot(slot);
                    slot = if moved { slot_at(&self.slots, done) } else { next };
                    writer.put_code(code.bits, code.length);
                }
                done
            },
        )
    }

    #[inline(never)]
    fn get_known<O: Order>(&mut self, reader: &mut BitReader<'_, O>, leaves: &mut [Leaf]) -> usize {
        let (mut behind, mut window, mut done) = (*reader, reader.window(), 0);
        for room in leaves {
            let (leaf, length, slot) = self.slots.find::<O>(window);
            let mut ahead = behind;
            ahead.skip(length);
            if leaf == NYT || ahead.check().is_err() {
                break;
            }
            (behind, window, *room) = (ahead, ahead.window(), leaf);
            self.raise_slot(slot);
            done += 1;
        }
        *reader = behind;
        done
    }

    fn lower(&mut self, leaf: Leaf) {
        self.lower_leaf::<false>(leaf);
    }

    fn add(&mut self, leaf: Leaf) {
        self.slots.split(self.slots.len() - 1, leaf);
        self.raise_slot(self.slots.len() - 1);
    }

    fn list_leaves(&self, list: &mut Vec<WeightedLeaf>) {
        self.slots.list_leaves(list);
    }

    fn rebuild(&mut self, leaves: &[WeightedLeaf]) {
        self.slots.rebuild(leaves);
        if let Some((from, to)) = self.parent_of_weightless_leaf() {
            self.slots.exchange(from, to);
        }
    }

    fn heap_size(&self) -> usize {
        self.slots.heap_size()
    }
}
