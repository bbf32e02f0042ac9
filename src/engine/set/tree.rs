//! The code tree over the sets: its paths, its rebalancing and its rebuilding.

use super::{Id, set_capacity};
use crate::Result;
use crate::bits::Order;
use crate::memory::{self, TryGrow};
use std::cmp::Reverse;

/// The most steps of a path that a code spells out.
pub(super) const MAX_PATH: u32 = 24;

/// A set or a pool, as the tree sees it. One of weight 0 is empty, and has no place in the tree.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub id: Id,
    pub weight: u64,
}

/// What stands at a node.
pub(super) enum Content {
    /// The nodes behind bits 0 and 1.
    Children([usize; 2]),
    Leaf(Id),
}

pub(super) const ROOT: usize = 1;
/// The index of no node.
const ABSENT: u16 = 0;
/// Marks a link that holds a leaf's id.
const LEAF: u32 = 1 << 16;

#[derive(Clone, Copy)]
struct Node {
    weight: u64,
    /// The first child, or `LEAF` and an id. In the first node of a free pair, the next free pair.
    link: u32,
    parent: u32,
}

/// Stands beside the root, where nothing can outweigh it.
const SENTINEL: Node = Node { weight: u64::MAX, link: 0, parent: 0 };

/// Siblings stand at indexes `2k` and `2k + 1`, so a node's lowest bit is the step that leads to it.
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The node of each id.
    homes: Vec<u16>,
    free: u32,
}

impl Tree {
    pub fn new() -> Result<Self> {
        Ok(Self { nodes: memory::filled(SENTINEL, 2)?, homes: Vec::new(), free: 0 })
    }

    pub fn heap_size(&self) -> usize {
        self.nodes.heap_size() + self.homes.heap_size()
    }

    /// Makes room for the leaves of just `ids` ids. Only a cleared tree can shrink.
    pub fn resize(&mut self, ids: usize) -> Result<()> {
        set_capacity(&mut self.nodes, 2 * ids)?;
        self.homes.truncate(ids);
        set_capacity(&mut self.homes, ids)?;
        self.homes.resize(ids, ABSENT);
        Ok(())
    }

    pub fn node(&self, index: usize) -> (u64, Content) {
        let Node { weight, link, .. } = self.nodes[index];
        let first = link as usize;
        let inner = link < LEAF;
        (
            weight,
            if inner { Content::Children([first, first + 1]) } else { Content::Leaf(link as Id) },
        )
    }

    /// The path to a leaf and its length. Of a long path, the first 64 steps are kept.
    #[inline(always)]
    pub fn path(&self, id: Id) -> (u64, u32) {
        let (mut index, mut steps, mut length) = (self.home(id), 0u64, 0);
        while index != ROOT {
            steps = steps >> 1 | (index as u64) << 63;
            length += 1;
            index = self.nodes[index].parent as usize;
        }
        (steps, length)
    }

    /// Follows a reader's window to a leaf and its depth, unless that is above [`MAX_PATH`].
    #[inline(always)]
    pub fn descend<O: Order>(&self, mut window: u64) -> Option<(Id, u32)> {
        let (mut link, mut length) = (self.nodes[ROOT].link, 0);
        while link < LEAF {
            link = self.nodes[link as usize | O::front(window, 1) as usize].link;
            window = O::advance(window, 1);
            length += 1;
        }
        (length <= MAX_PATH).then_some((link as Id, length))
    }

    /// Follows a symbol from one leaf to another, or to the same, given their new weights.
    #[inline(always)]
    pub fn migrate(&mut self, from: Leaf, to: Leaf) {
        let source = self.home(from.id);
        if from.id != to.id {
            if from.weight == 0 {
                self.homes[usize::from(from.id)] = ABSENT;
            }
            match (self.home(to.id) == usize::from(ABSENT), from.weight == 0) {
                (true, true) => self.attach(source, LEAF | u32::from(to.id)),
                (true, false) => self.split(source, from, to.id),
                (false, true) => self.remove(source),
                (false, false) => self.reweigh(source, from.weight),
            }
        }
        self.rebalance(self.home(to.id), to.weight);
    }

    #[inline(always)]
    fn home(&self, id: Id) -> usize {
        self.homes[usize::from(id)].into()
    }

    /// Puts a leaf or a pair of children at a node.
    #[inline(always)]
    fn attach(&mut self, index: usize, link: u32) {
        self.nodes[index].link = link;
        if link < LEAF {
            self.nodes[link as usize].parent = index as u32;
            self.nodes[link as usize + 1].parent = index as u32;
        } else {
            self.homes[usize::from(link as Id)] = index as u16;
        }
    }

    /// Turns the node of the leaf `old` into the parent of that leaf and a new one.
    #[inline(always)]
    fn split(&mut self, index: usize, old: Leaf, new: Id) {
        if self.free == 0 {
            debug_assert!(self.nodes.len() + 2 <= self.nodes.capacity());
            self.free = self.nodes.len() as u32;
            self.nodes.extend([SENTINEL; 2]);
        }
        let first = self.free as usize;
        self.free = self.nodes[first].link;
        let parent = index as u32;
        self.nodes[index].link = first as u32;
        self.nodes[first] = Node { weight: old.weight, link: LEAF | u32::from(old.id), parent };
        self.nodes[first + 1] = Node { weight: 0, link: LEAF | u32::from(new), parent };
        self.homes[usize::from(old.id)] = first as u16;
        self.homes[usize::from(new)] = first as u16 + 1;
    }

    /// Removes a leaf. Its sibling takes their parent's place.
    #[inline(always)]
    fn remove(&mut self, index: usize) {
        let sibling = self.nodes[index ^ 1];
        self.attach(sibling.parent as usize, sibling.link);
        self.nodes[index & !1].link = self.free;
        self.free = index as u32 & !1;
        self.reweigh(sibling.parent as usize, sibling.weight);
    }

    /// Gives a node a new weight, and its ancestors the difference.
    #[inline(always)]
    fn reweigh(&mut self, mut index: usize, weight: u64) {
        let change = weight.wrapping_sub(self.nodes[index].weight);
        while index != ROOT {
            let node = &mut self.nodes[index];
            node.weight = node.weight.wrapping_add(change);
            index = node.parent as usize;
        }
    }

    /// Gives a node a new weight and climbs, exchanging each node that outweighs its uncle with it.
    #[inline(always)]
    fn rebalance(&mut self, mut index: usize, mut weight: u64) {
        while index != ROOT {
            let parent = self.nodes[index].parent as usize;
            let uncle = parent ^ 1;
            if weight > self.nodes[uncle].weight {
                let (rising, sinking) = (self.nodes[index].link, self.nodes[uncle]);
                self.attach(uncle, rising);
                self.attach(index, sinking.link);
                self.nodes[index].weight = sinking.weight;
                self.nodes[parent].weight = sinking.weight + self.nodes[index ^ 1].weight;
                index = uncle;
            } else {
                self.nodes[index].weight = weight;
                weight += self.nodes[index ^ 1].weight;
                index = parent;
            }
        }
        self.nodes[ROOT].weight = weight;
    }

    /// Drops every node. The tree must be rebuilt before its next use.
    pub fn clear(&mut self) {
        self.nodes.truncate(ROOT);
        self.homes.fill(ABSENT);
        self.free = 0;
    }

    /// Builds Huffman's tree in a cleared one. Of two equal leaves, the later counts as lighter.
    pub fn rebuild(&mut self, leaves: impl Iterator<Item = Leaf>) {
        for (leaf, rank) in leaves.filter(|leaf| leaf.weight > 0).zip(0..) {
            let link = LEAF | u32::from(leaf.id);
            self.nodes.push(Node { weight: leaf.weight, link, parent: rank });
        }
        self.nodes[ROOT..].sort_unstable_by_key(|node| (Reverse(node.weight), node.parent));
        // The nodes take their places from the back, lightest first. That never overwrites a leaf
        // that still waits, and the pairs already placed are the queue of inner nodes.
        let mut leaf = self.nodes.len() - 1;
        self.nodes.resize(2 * leaf, SENTINEL);
        let mut pair = self.nodes.len() - 2;
        for index in (ROOT..self.nodes.len()).rev() {
            let inner =
                (pair > index).then(|| self.nodes[pair].weight + self.nodes[pair + 1].weight);
            let (weight, link) = match inner {
                Some(weight) if weight < self.nodes[leaf].weight => {
                    pair -= 2;
                    (weight, pair as u32 + 2)
                }
                _ => {
                    leaf -= 1;
                    (self.nodes[leaf + 1].weight, self.nodes[leaf + 1].link)
                }
            };
            self.nodes[index].weight = weight;
            self.attach(index, link);
        }
    }
}
