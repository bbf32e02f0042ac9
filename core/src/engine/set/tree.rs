//! The code tree over the sets: its paths, its rebalancing and its rebuilding.
//!
//! Siblings stand at the nodes `2k` and `2k + 1`, so a node's lowest bit is the step that leads to
//! it. A node holds a *link*: the even number of its first child, or twice a leaf's id plus 1.

use super::{Id, set_capacity};
use crate::Result;
use crate::bits::Order;
use crate::memory::TryGrow;
use crate::trace::StepKind;
use alloc::vec::Vec;

/// The most steps of a path that a code spells out.
pub(super) const MAX_PATH: u32 = 24;

/// How far a change climbs from the leaf that gained and from the one that lost. Migration upsets
/// the tree near its leaves. Higher up, weights drift slowly and can wait for the next rebuild.
const GAIN_REACH: u32 = 3;
const LOSS_REACH: u32 = 1;

pub(super) const ROOT: usize = 1;
/// The node beside the root, and the parent of both. It is also the home of an absent leaf.
const OUTSIDE: usize = 0;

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
    Leaf(Leaf),
}

#[derive(Default)]
pub(super) struct Tree {
    weights: Vec<u64>,
    /// The first node of a free pair links to the next free pair.
    links: Vec<u16>,
    /// The node that holds each link.
    homes: Vec<u16>,
    free: u16,
}

/// Is told of a step, the two links that it concerns, and the weight of the node that climbs.
trait Tell: FnMut(&mut Tree, StepKind, [u16; 2], u64) {}

impl<F: FnMut(&mut Tree, StepKind, [u16; 2], u64)> Tell for F {}

#[inline(always)]
fn link_to(id: Id) -> u16 {
    2 * id + 1
}

impl Tree {
    pub fn heap_size(&self) -> usize {
        self.weights.heap_size() + self.links.heap_size() + self.homes.heap_size()
    }

    /// Makes room for the leaves of just `ids` ids. After a call to shrink, it must be rebuilt.
    pub fn resize(&mut self, ids: usize) -> Result<()> {
        self.weights.truncate(2 * ids);
        self.links.truncate(2 * ids);
        self.homes.truncate(2 * ids);
        set_capacity(&mut self.weights, 2 * ids)?;
        set_capacity(&mut self.links, 2 * ids)?;
        set_capacity(&mut self.homes, 2 * ids)?;
        self.homes.resize(2 * ids, OUTSIDE as u16);
        Ok(())
    }

    pub fn content(&self, node: usize) -> Content {
        match self.links[node] {
            link if link % 2 == 0 => Content::Children([link.into(), usize::from(link) + 1]),
            link => Content::Leaf(Leaf { id: link / 2, weight: self.weights[node] }),
        }
    }

    /// What stands at a node keeps this number as it moves.
    pub fn link(&self, node: usize) -> u16 {
        self.links[node]
    }

    /// The path to a leaf and its length. A path longer than [`MAX_PATH`] is cut to one step more.
    #[inline(always)]
    pub fn path(&self, id: Id) -> (u64, u32) {
        // Most paths fit a fixed number of steps, whose end needs no predicting. The root adds a 1
        // that marks the length, and the steps beyond it add zeros.
        const FIXED_STEPS: u32 = 10;
        let climb = |(node, path), step| (self.parent(node), path | (node as u64 & 1) << step);
        let (mut node, mut path) = (self.home(id), 0);
        for step in 0..FIXED_STEPS {
            (node, path) = climb((node, path), step);
        }
        let mut step = FIXED_STEPS;
        while node != OUTSIDE {
            if step > MAX_PATH {
                return self.long_path(id);
            }
            (node, path) = climb((node, path), step);
            step += 1;
        }
        let length = (path | 1).ilog2();
        (path ^ 1 << length, length)
    }

    #[cold]
    fn long_path(&self, id: Id) -> (u64, u32) {
        let (mut node, mut steps, mut length) = (self.home(id), 0, 0);
        while node != ROOT {
            steps = steps >> 1 | (node as u64) << 63;
            length += 1;
            node = self.parent(node);
        }
        let length = length.min(MAX_PATH + 1);
        (steps >> (64 - length), length)
    }

    /// Follows a reader's window to a leaf and its depth, unless that is above [`MAX_PATH`].
    #[inline(always)]
    pub fn descend<O: Order>(&self, mut window: u64) -> Option<(Id, u32)> {
        let (mut link, mut length) = (usize::from(self.links[ROOT]), 0);
        while link % 2 == 0 {
            link = self.links[link | O::front(window, 1) as usize].into();
            window = O::advance(window, 1);
            length += 1;
        }
        (length <= MAX_PATH).then_some((link as Id / 2, length))
    }

    /// Follows a symbol from one leaf to another, or to the same, given their new weights.
    #[inline(always)]
    pub fn migrate(&mut self, from: Leaf, to: Leaf) {
        self.migrate_and_tell(
            from,
            to,
            #[inline(always)]
            |_, _, _, _| {},
        );
    }

    /// The same, with a call of `note` after each step, which names two links.
    pub fn migrate_watched(
        &mut self,
        from: Leaf,
        to: Leaf,
        note: &mut dyn FnMut(&Self, StepKind, [u16; 2]),
    ) {
        self.migrate_and_tell(from, to, |tree, kind, links, weight| {
            // The climb stores the weight that it carries later, and never reads it.
            let climber = if kind == StepKind::Swap { links[0] } else { links[1] };
            tree.weights[usize::from(tree.homes[usize::from(climber)])] = weight;
            note(tree, kind, links);
        });
    }

    #[inline(always)]
    fn migrate_and_tell(&mut self, from: Leaf, to: Leaf, mut tell: impl Tell) {
        let source = self.home(from.id);
        if from.id != to.id {
            if from.weight == 0 {
                self.homes[usize::from(link_to(from.id))] = OUTSIDE as u16;
            }
            match (self.home(to.id) == OUTSIDE, from.weight == 0) {
                (true, true) => self.attach(source, link_to(to.id)),
                (true, false) => self.split(source, from, to.id),
                (false, true) => self.remove(source),
                (false, false) => self.reweigh(source, from.weight),
            }
        }
        tell(self, StepKind::Migrate, [link_to(from.id), link_to(to.id)], to.weight);
        self.rebalance(self.home(to.id), to.weight, tell);
    }

    #[inline(always)]
    fn home(&self, id: Id) -> usize {
        self.homes[usize::from(link_to(id))].into()
    }

    #[inline(always)]
    fn parent(&self, node: usize) -> usize {
        self.homes[node & !1].into()
    }

    /// Puts a leaf or a pair of children at a node.
    #[inline(always)]
    fn attach(&mut self, node: usize, link: u16) {
        self.links[node] = link;
        self.homes[usize::from(link)] = node as u16;
    }

    /// Turns the node of the leaf `old` into the parent of that leaf and a new one.
    #[inline(always)]
    fn split(&mut self, node: usize, old: Leaf, new: Id) {
        if self.free == 0 {
            debug_assert!(self.links.len() < self.homes.len());
            self.free = self.links.len() as u16;
            self.links.extend([0; 2]);
            self.weights.extend([0; 2]);
        }
        let first = usize::from(self.free);
        self.free = self.links[first];
        self.attach(node, first as u16);
        self.attach(first, link_to(old.id));
        self.attach(first + 1, link_to(new));
        self.weights[first] = old.weight;
    }

    /// Removes a leaf. Its sibling takes their parent's place.
    #[inline(always)]
    fn remove(&mut self, node: usize) {
        let parent = self.parent(node);
        self.attach(parent, self.links[node ^ 1]);
        self.links[node & !1] = self.free;
        self.free = node as u16 & !1;
        self.reweigh(parent, self.weights[node ^ 1]);
    }

    /// Gives a node a new weight, and its nearest ancestors the sum of their children's.
    #[inline(always)]
    fn reweigh(&mut self, mut node: usize, mut weight: u64) {
        for _ in 0..LOSS_REACH {
            if node == ROOT {
                break;
            }
            self.weights[node] = weight;
            weight += self.weights[node ^ 1];
            node = self.parent(node);
        }
        self.weights[node] = weight;
    }

    /// Gives a node a new weight and climbs, exchanging a node that outweighs its uncle with it.
    #[inline(always)]
    fn rebalance(&mut self, mut node: usize, mut weight: u64, mut tell: impl Tell) {
        for _ in 0..GAIN_REACH {
            if node == ROOT {
                break;
            }
            let parent = self.parent(node);
            let uncle = parent ^ 1;
            let uncle_weight = self.weights[uncle];
            if weight > uncle_weight {
                let (rising, sinking) = (self.links[node], self.links[uncle]);
                self.attach(uncle, rising);
                self.attach(node, sinking);
                self.weights[node] = uncle_weight;
                self.weights[parent] = uncle_weight + self.weights[node ^ 1];
                node = uncle;
                tell(self, StepKind::Swap, [rising, sinking], weight);
            } else {
                self.weights[node] = weight;
                weight += self.weights[node ^ 1];
                node = parent;
            }
        }
        self.weights[node] = weight;
    }

    /// Builds Huffman's tree over leaves that weigh less than 2^48, and gives their number. Of two
    /// equal leaves, the later counts as the lighter.
    pub fn rebuild(&mut self, leaves: impl Iterator<Item = Leaf>) -> usize {
        // Nothing outweighs the root's sibling, so the root's children stay where they are.
        self.weights.clear();
        self.weights.push(u64::MAX);
        // Plain numbers sort fastest, so each weight carries its rank, and `homes` the link.
        for (leaf, rank) in leaves.filter(|leaf| leaf.weight > 0).zip(0u16..) {
            self.weights.push(!(leaf.weight << 16) & !0xFFFF | u64::from(rank));
            self.homes[usize::from(rank)] = link_to(leaf.id);
        }
        crate::sort::rising(&mut self.weights[ROOT..]);
        self.links.clear();
        self.links.push(0);
        for weight in &mut self.weights[ROOT..] {
            self.links.push(self.homes[usize::from(*weight as u16)]);
            *weight = !*weight >> 16;
        }
        self.homes.fill(OUTSIDE as u16);
        self.free = 0;
        self.join_leaves();
        self.links.len() / 2
    }

    /// Pairs up the leaves, which stand by falling weight from the root's node on.
    ///
    /// The nodes take their places from the back, lightest first. That never overwrites a leaf that
    /// still waits, and the pairs already placed are the queue of inner nodes.
    fn join_leaves(&mut self) {
        let mut leaf = self.links.len() - 1;
        self.weights.resize(2 * leaf, 0);
        self.links.resize(2 * leaf, 0);
        let mut pair = 2 * leaf - 2;
        for node in (ROOT..2 * leaf).rev() {
            let inner = (pair > node).then(|| self.weights[pair] + self.weights[pair + 1]);
            if let Some(weight) = inner.filter(|&weight| weight < self.weights[leaf]) {
                self.weights[node] = weight;
                self.attach(node, pair as u16);
                pair -= 2;
            } else {
                self.weights[node] = self.weights[leaf];
                self.attach(node, self.links[leaf]);
                leaf -= 1;
            }
        }
    }
}
