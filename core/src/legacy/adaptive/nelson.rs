//! AHUFF, from The Data Compression Book: FGK with an end symbol, and with weights that halve.

use super::coder::{ByteTree, END, LEAVES, Layout};
use super::unscaled::Unscaled;
use crate::Result;
use crate::bits::{BitReader, BitWriter, Msb, Order};
use crate::engine::adaptive::fgk::FgkTree;
use crate::engine::adaptive::row::Row;
use crate::engine::adaptive::tree::{Leaf, NYT, Tree, WeightedLeaf};
use crate::legacy::scheme::Extent;
use crate::memory::{self, TryGrow};
use alloc::vec::Vec;

/// The root's weight at which the weights are halved.
const FULL: u32 = 0x8000;

/// A deeper leaf needs a root of 46,368, the 24th Fibonacci number.
const MAX_CODE_BITS: u128 = 21;

pub(in crate::legacy) struct Nelson;

impl Layout for Nelson {
    type Order = Msb;
    type Tree = HalvingTree;

    const MAX_SIZE: u64 = u64::MAX;

    fn max_coded_size(size: u128) -> u128 {
        (MAX_CODE_BITS * (size + 1) + 8 * size.min(256)).div_ceil(8)
    }

    fn get_header(_: &mut HalvingTree, _: &mut BitReader<'_, Msb>, _last: bool) -> Result<Extent> {
        Ok(Extent::Marked)
    }
}

pub(in crate::legacy) struct HalvingTree {
    tree: Unscaled<FgkTree, false>,
    leaves: Vec<WeightedLeaf>,
}

impl HalvingTree {
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.tree.0.slot(0).0 == FULL
    }

    /// A byte that is new at this moment takes part with weight 0.
    #[cold]
    fn halve_and_count(&mut self, leaf: Leaf) {
        let tree = &mut self.tree.0;
        self.leaves.clear();
        tree.list_leaves(&mut self.leaves);
        self.leaves.iter_mut().for_each(|entry| entry.weight = entry.weight.div_ceil(2));
        if !tree.contains(leaf) {
            self.leaves.push(WeightedLeaf { leaf, weight: 0 });
        }
        tree.rebuild_and_raise(&self.leaves, leaf);
    }
}

impl ByteTree for HalvingTree {
    fn new() -> Result<Self> {
        Ok(Self { tree: Unscaled::new()?, leaves: memory::with_capacity(LEAVES)? })
    }

    fn restart(&mut self) {
        self.tree.0.rebuild(&[END, NYT].map(|leaf| WeightedLeaf { leaf, weight: 1 }));
    }

    #[inline(always)]
    fn contains(&self, leaf: Leaf) -> bool {
        self.tree.contains(leaf)
    }

    #[inline(always)]
    fn put_code<O: Order>(&self, leaf: Leaf, writer: &mut BitWriter<'_, O>) {
        self.tree.put_code(leaf, writer);
    }

    #[inline(always)]
    fn get_code<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Leaf {
        self.tree.get_code(reader)
    }

    fn add(&mut self, leaf: Leaf) -> Result<()> {
        if self.is_full() {
            self.halve_and_count(leaf);
            return Ok(());
        }
        self.tree.add(leaf)
    }

    #[inline(always)]
    fn count(&mut self, leaf: Leaf) -> Result<()> {
        if self.is_full() {
            self.halve_and_count(leaf);
            return Ok(());
        }
        self.tree.count(leaf)
    }

    #[inline(always)]
    fn put_and_count<O: Order>(&mut self, leaf: Leaf, writer: &mut BitWriter<'_, O>) -> Result<()> {
        if self.is_full() {
            self.put_code(leaf, writer);
            self.halve_and_count(leaf);
            return Ok(());
        }
        self.tree.put_and_count(leaf, writer)
    }

    fn row(&mut self) -> &mut dyn Row {
        self.tree.row()
    }

    fn heap_size(&self) -> usize {
        self.tree.heap_size() + self.leaves.heap_size()
    }
}
