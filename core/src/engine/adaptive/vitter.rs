//! Vitter's algorithm: among nodes of one weight, the branches lie ahead of the leaves.
//!
//! A node that changes weight may have to slide past a whole *block*, the nodes of one weight and
//! kind. To make that one step, the tree floats: leaves and branches are each numbered by *rank*
//! in the order of their slots, the branch of rank `r` owns slots `2r + 1` and `2r + 2`, and only
//! a block knows which slots its ranks have now. A slide changes no rank.

use super::row::Row;
use super::tree::{Code, Content, Leaf, NYT, Tree, WeightedLeaf};
use crate::Result;
use crate::bits::Order;
use crate::memory::TryGrow;
use crate::trace::{StepKind, Watch};
use alloc::vec::Vec;

const LEAF: usize = 0;
const BRANCH: usize = 1;

/// No block, or the rank of a leaf that is not in the tree.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Block {
    /// Twice the weight, plus the kind. Keys fall along the row.
    key: u64,
    /// A block that is not in use keeps the next such block here.
    first_slot: u32,
    /// The nodes of the other kind that lie ahead: a node's slot less its rank.
    offset: u32,
    len: u32,
}

impl Block {
    fn kind(self) -> usize {
        (self.key & 1) as usize
    }

    fn weight(self) -> u32 {
        (self.key >> 1) as u32
    }

    fn last_slot(self) -> usize {
        (self.first_slot + self.len - 1) as usize
    }
}

pub(crate) struct VitterTree {
    blocks: Vec<Block>,
    spare_block: u32,
    block_by_slot: Vec<u32>,
    /// Indexed by twice the rank, plus the kind.
    block_by_rank: Vec<u32>,
    leaf_by_rank: Vec<Leaf>,
    rank_by_leaf: Vec<u32>,
    len: usize,
    watch: Watch,
}

impl VitterTree {
    #[inline(always)]
    fn block_at(&self, slot: usize) -> Block {
        self.blocks[self.block_by_slot[slot] as usize]
    }

    /// The index of the block of the node of this kind and rank.
    #[inline(always)]
    fn block_of(&self, kind: usize, rank: usize) -> usize {
        self.block_by_rank[2 * rank + kind] as usize
    }

    #[inline(always)]
    fn block_of_leaf(&self, leaf: Leaf) -> usize {
        self.block_of(LEAF, self.rank_by_leaf[leaf as usize] as usize)
    }

    #[inline(always)]
    fn block_of_parent(&self, slot: usize) -> usize {
        self.block_of(BRANCH, (slot - 1) / 2)
    }

    #[inline(always)]
    fn slot_of(&self, kind: usize, rank: usize) -> usize {
        rank + self.blocks[self.block_of(kind, rank)].offset as usize
    }

    #[inline(always)]
    fn code_above(&self, mut slot: usize, mut code: Code) -> Code {
        while slot != 0 {
            code.climb(slot);
            slot = self.slot_of(BRANCH, (slot - 1) / 2);
        }
        code
    }

    /// Swaps `leaf` with the leaf of another rank in its block.
    #[inline(always)]
    fn move_leaf(&mut self, leaf: Leaf, rank: u32) {
        let old_rank = self.rank_by_leaf[leaf as usize];
        let other = core::mem::replace(&mut self.leaf_by_rank[rank as usize], leaf);
        self.leaf_by_rank[old_rank as usize] = other;
        self.rank_by_leaf[other as usize] = old_rank;
        self.rank_by_leaf[leaf as usize] = rank;
    }

    /// The same as one step of an update: `leaf` goes to `slot`, which is in its `block`.
    #[inline(always)]
    fn swap_leaf(&mut self, leaf: Leaf, block: Block, slot: usize) {
        let from = self.rank_by_leaf[leaf as usize] + block.offset;
        self.move_leaf(leaf, slot as u32 - block.offset);
        self.note_move(StepKind::Swap, slot, from as usize);
    }

    /// Takes one node out of a block's count.
    #[inline(always)]
    fn shrink(&mut self, index: usize) {
        let block = &mut self.blocks[index];
        block.len -= 1;
        if block.len == 0 {
            block.first_slot = core::mem::replace(&mut self.spare_block, index as u32);
        }
    }

    /// Puts a node in `slot`. It joins the block at `neighbour` if there is one with its key.
    #[inline(always)]
    fn seat(&mut self, key: u64, rank: usize, slot: usize, neighbour: usize) {
        let joins = neighbour < self.len && self.block_at(neighbour).key == key;
        let index = if joins {
            let index = self.block_by_slot[neighbour];
            let block = &mut self.blocks[index as usize];
            block.first_slot = block.first_slot.min(slot as u32);
            block.len += 1;
            index
        } else {
            let block =
                Block { key, first_slot: slot as u32, offset: (slot - rank) as u32, len: 1 };
            match self.blocks.get_mut(self.spare_block as usize) {
                Some(spare) => {
                    let next = core::mem::replace(spare, block).first_slot;
                    core::mem::replace(&mut self.spare_block, next)
                }
                None => {
                    self.blocks.push(block);
                    self.blocks.len() as u32 - 1
                }
            }
        };
        self.block_by_slot[slot] = index;
        self.block_by_rank[2 * rank + (key & 1) as usize] = index;
    }

    /// Moves the block just ahead of `slot` one slot back, if it has this key. Gives the slot
    /// that is then free.
    #[inline(always)]
    fn slide_back(&mut self, slot: usize, key: u64) -> usize {
        let Some(&index) = self.block_by_slot.get(slot.wrapping_sub(1)) else { return slot };
        let block = &mut self.blocks[index as usize];
        if block.key != key {
            return slot;
        }
        self.block_by_slot[slot] = index;
        block.first_slot += 1;
        block.offset += 1;
        block.first_slot as usize - 1
    }

    /// Moves the block just behind `slot` one slot ahead, if it has this key. Gives the slot that
    /// is then free.
    #[inline(always)]
    fn slide_ahead(&mut self, slot: usize, key: u64) -> usize {
        if slot + 1 >= self.len || self.block_at(slot + 1).key != key {
            return slot;
        }
        let index = self.block_by_slot[slot + 1];
        self.block_by_slot[slot] = index;
        let block = &mut self.blocks[index as usize];
        block.first_slot -= 1;
        block.offset -= 1;
        block.last_slot() + 1
    }

    /// Raises the first node of a block. Gives the slot that gained weight.
    #[inline(always)]
    fn raise_first(&mut self, index: usize) -> usize {
        let block = self.blocks[index];
        let old_slot = block.first_slot as usize;
        if block.len == 1 && (old_slot == 0 || self.block_at(old_slot - 1).key > block.key + 2) {
            self.blocks[index].key += 2;
            return old_slot;
        }
        self.blocks[index].first_slot += 1;
        self.shrink(index);
        let slot = self.slide_back(old_slot, block.key + 1);
        self.seat(block.key + 2, old_slot - block.offset as usize, slot, slot.wrapping_sub(1));
        self.note_move(StepKind::Slide, slot, old_slot);
        if block.kind() == LEAF { slot } else { old_slot }
    }

    /// Lowers the last node of a block. Gives the slot that lost weight.
    #[inline(always)]
    fn lower_last(&mut self, index: usize) -> usize {
        let block = self.blocks[index];
        let old_slot = block.last_slot();
        self.shrink(index);
        let slot = self.slide_ahead(old_slot, block.key - 1);
        self.seat(block.key - 2, old_slot - block.offset as usize, slot, slot + 1);
        self.note_move(StepKind::Slide, slot, old_slot);
        if block.kind() == LEAF { old_slot } else { slot }
    }

    /// The slot that gains weight is the first of its weight, so its parent leads a block too.
    #[inline(never)]
    fn raise_from(&mut self, mut index: usize) {
        loop {
            let slot = self.raise_first(index);
            if slot == 0 {
                return;
            }
            index = self.block_of_parent(slot);
        }
    }

    /// Raises a leaf and all above it. With `CODED` it gives the code that the leaf had.
    ///
    /// Most nodes are alone in their block and stay so. For them one climb serves both ends, and
    /// changes nothing but keys.
    #[inline(always)]
    fn raise_leaf<const CODED: bool>(&mut self, leaf: Leaf) -> Code {
        let (mut index, mut code) = (self.block_of_leaf(leaf), Code::default());
        let block = self.blocks[index];
        if block.len > 1 || block.first_slot as usize + 2 >= self.len {
            code = if CODED { self.code(leaf) } else { code };
            self.raise_among_equals(leaf);
            return code;
        }
        let blocks = &mut self.blocks[..];
        let slot = loop {
            let Block { key, first_slot, len, .. } = blocks[index];
            let slot = first_slot as usize;
            let Some(&ahead) = self.block_by_slot.get(slot.wrapping_sub(1)) else { break slot };
            if len > 1 || blocks[ahead as usize].key <= key + 2 {
                break slot;
            }
            blocks[index].key = key + 2;
            code.climb(slot);
            index = self.block_by_rank[(slot - 1) | BRANCH] as usize;
        };
        if slot == 0 && blocks[index].len == 1 {
            blocks[index].key += 2;
        } else {
            code = if CODED { self.code_above(slot, code) } else { code };
            self.raise_from(index);
        }
        code
    }

    #[inline(never)]
    fn raise_among_equals(&mut self, leaf: Leaf) {
        let index = self.block_of_leaf(leaf);
        let block = self.blocks[index];
        self.swap_leaf(leaf, block, block.first_slot as usize);
        // Beside a leaf of weight 0 a leaf weighs what its parent does, and must not slide past it.
        if block.first_slot as usize + 2 == self.len && self.block_at(self.len - 1).key == 0 {
            self.raise_from(self.block_of_parent(self.len - 1));
            self.raise_first(index);
        } else {
            self.raise_from(index);
        }
    }

    /// Removes the last leaf, which weighs 0, and the last branch, its parent.
    fn remove_last_leaf(&mut self) {
        let (last, parent) = (self.len - 1, self.block_of_parent(self.len - 1));
        let branch = self.blocks[parent];
        self.shrink(self.block_by_slot[last] as usize);
        self.shrink(parent);
        self.len -= 1;
        self.slide_ahead(branch.last_slot(), branch.key - 1);
        self.len -= 1;
    }
}

impl Row for VitterTree {
    fn new() -> Self {
        Self {
            blocks: Vec::new(),
            spare_block: NONE,
            block_by_slot: Vec::new(),
            block_by_rank: Vec::new(),
            leaf_by_rank: Vec::new(),
            rank_by_leaf: Vec::new(),
            len: 0,
            watch: None,
        }
    }

    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn slot(&self, slot: usize) -> (u32, Content) {
        let block = self.block_at(slot);
        let rank = slot - block.offset as usize;
        match block.kind() {
            LEAF => (block.weight(), Content::Leaf(self.leaf_by_rank[rank])),
            _ => (block.weight(), Content::Branch(2 * rank + 1)),
        }
    }

    #[inline(always)]
    fn watch(&mut self) -> &mut Watch {
        &mut self.watch
    }
}

impl Tree for VitterTree {
    fn reserve(&mut self, leaves: usize) -> Result<()> {
        if leaves > self.rank_by_leaf.len() {
            self.blocks.try_reserve_exact(2 * leaves - self.blocks.len())?;
            self.block_by_slot.try_resize(2 * leaves, NONE)?;
            self.block_by_rank.try_resize(2 * leaves, NONE)?;
            self.leaf_by_rank.try_resize(leaves, NYT)?;
            self.rank_by_leaf.try_resize(leaves, NONE)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn contains(&self, leaf: Leaf) -> bool {
        self.rank_by_leaf[leaf as usize] != NONE
    }

    #[inline(always)]
    fn code(&self, leaf: Leaf) -> Code {
        let rank = self.rank_by_leaf[leaf as usize] as usize;
        self.code_above(self.slot_of(LEAF, rank), Code::default())
    }

    #[inline(always)]
    fn find<O: Order>(&self, mut window: u64) -> (Leaf, u32) {
        let (mut slot, mut length) = (0, 0);
        loop {
            match self.slot(slot).1 {
                Content::Leaf(leaf) => return (leaf, length),
                Content::Branch(pair) => slot = pair + O::front(window, 1) as usize,
            }
            window = O::advance(window, 1);
            length += 1;
        }
    }

    #[inline(always)]
    fn code_and_raise(&mut self, leaf: Leaf) -> Code {
        self.raise_leaf::<true>(leaf)
    }

    #[inline]
    fn raise(&mut self, leaf: Leaf) {
        self.raise_leaf::<false>(leaf);
    }

    fn lower(&mut self, leaf: Leaf) {
        let index = self.block_of_leaf(leaf);
        let block = self.blocks[index];
        self.swap_leaf(leaf, block, block.last_slot());
        let mut slot = self.lower_last(index);
        while slot != 0 {
            slot = self.lower_last(self.block_of_parent(slot));
        }
        self.note(StepKind::Lower, Some(leaf));
        if block.weight() == 1 && leaf != NYT {
            self.move_leaf(leaf, self.len as u32 / 2);
            self.rank_by_leaf[leaf as usize] = NONE;
            self.remove_last_leaf();
            self.note(StepKind::Remove, Some(leaf));
        }
    }

    fn add(&mut self, leaf: Leaf) {
        // The new branch weighs what the lightest leaves do, so it goes ahead of them.
        let (end, rank) = (self.len, self.len / 2);
        let lightest = self.block_at(end - 1).key;
        let slot = self.slide_back(end, lightest);
        self.len += 2;
        self.seat(lightest + 1, rank, slot, slot.wrapping_sub(1));
        self.seat(0, rank + 1, end + 1, end);
        self.leaf_by_rank[rank + 1] = leaf;
        self.rank_by_leaf[leaf as usize] = rank as u32 + 1;
        self.note_move(StepKind::Split, slot, end + 1);
        self.raise(leaf);
    }

    fn list_leaves(&self, list: &mut Vec<WeightedLeaf>) {
        let leaves = self.leaf_by_rank[..self.len.div_ceil(2)].iter().enumerate();
        list.extend(leaves.map(|(rank, &leaf)| WeightedLeaf {
            leaf,
            weight: self.blocks[self.block_of(LEAF, rank)].weight(),
        }));
    }

    fn rebuild(&mut self, leaves: &[WeightedLeaf]) {
        self.rank_by_leaf.fill(NONE);
        self.blocks.clear();
        self.spare_block = NONE;
        self.len = 2 * leaves.len() - 1;
        let (mut leaves_left, mut branches_left) = (leaves.len(), leaves.len() - 1);
        for slot in (0..self.len).rev() {
            let pair = (2 * branches_left).saturating_sub(1);
            let leaf_key =
                leaves[..leaves_left].last().map_or(u64::MAX, |next| 2 * u64::from(next.weight));
            let branch_key = if pair > slot {
                2 * u64::from(self.block_at(pair).weight() + self.block_at(pair + 1).weight()) + 1
            } else {
                u64::MAX
            };
            if leaf_key < branch_key {
                leaves_left -= 1;
                self.leaf_by_rank[leaves_left] = leaves[leaves_left].leaf;
                self.rank_by_leaf[leaves[leaves_left].leaf as usize] = leaves_left as u32;
                self.seat(leaf_key, leaves_left, slot, slot + 1);
            } else {
                branches_left -= 1;
                self.seat(branch_key, branches_left, slot, slot + 1);
            }
        }
    }

    fn heap_size(&self) -> usize {
        let arrays =
            [&self.block_by_slot, &self.block_by_rank, &self.leaf_by_rank, &self.rank_by_leaf];
        self.blocks.heap_size() + arrays.iter().map(|array| array.heap_size()).sum::<usize>()
    }
}
