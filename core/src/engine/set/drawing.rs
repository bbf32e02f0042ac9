//! The present tree, in the form that is drawn.

use super::tree::{Content, Leaf, ROOT, Tree};
use super::{Id, SetModel};
use crate::Result;
use crate::engine::{Node, NodeKind};
use crate::memory::{self, TryGrow};
use alloc::vec::Vec;
use core::ops::Range;

impl SetModel {
    /// The nodes level by level, root first.
    #[inline(never)]
    pub(super) fn draw(&self, tree: &Tree) -> Result<Vec<Node>> {
        let listed = self.sorted_symbols(1..self.sets.roster().len() + 1)?;
        let (mut queue, mut nodes) = (memory::filled(ROOT, 1)?, Vec::new());
        while let Some(&index) = queue.get(nodes.len()) {
            let (weight, kind) = match tree.content(index) {
                Content::Children(children) => {
                    queue.try_extend(&children)?;
                    (0, NodeKind::Inner([Some(queue.len() - 2), Some(queue.len() - 1)]))
                }
                Content::Leaf(Leaf { id, weight }) if self.is_pool(id) => {
                    (weight, NodeKind::Set(self.unlisted(id, &listed)?))
                }
                Content::Leaf(Leaf { id, weight }) => (weight, NodeKind::Set(self.members(id)?)),
            };
            nodes.try_push(Node { id: tree.link(index).into(), weight, kind })?;
        }
        // The tree's own inner weights lag behind its leaves.
        for index in (0..nodes.len()).rev() {
            if let NodeKind::Inner(children) = nodes[index].kind {
                nodes[index].weight =
                    children.iter().flatten().map(|&child| nodes[child].weight).sum();
            }
        }
        Ok(nodes)
    }

    fn sorted_symbols(&self, places: Range<usize>) -> Result<Vec<u32>> {
        let mut symbols = memory::collect(places.map(|place| self.sets.roster().symbol(place)))?;
        crate::sort::rising(&mut symbols);
        Ok(symbols)
    }

    fn members(&self, id: Id) -> Result<Vec<(u32, u32)>> {
        let set = self.sets.get(id);
        let symbols = self.sorted_symbols(set.start as usize..set.end as usize)?;
        let ranges = symbols.chunk_by(|&low, &high| high - low == 1);
        memory::collect(ranges.map(|range| (range[0], range[range.len() - 1])))
    }

    /// A pool's ranges, less the sorted symbols of `listed`.
    fn unlisted(&self, id: Id, listed: &[u32]) -> Result<Vec<(u32, u32)>> {
        let mut ranges = Vec::new();
        for (first, last) in self.pools.ranges(id) {
            let holes = listed[listed.partition_point(|&symbol| symbol < first)..].iter();
            let holes =
                holes.take_while(|&&symbol| symbol <= last).map(|&symbol| u64::from(symbol));
            let mut next = u64::from(first);
            for hole in holes.chain([u64::from(last) + 1]) {
                if next < hole {
                    ranges.try_push((next as u32, (hole - 1) as u32))?;
                }
                next = hole + 1;
            }
        }
        Ok(ranges)
    }
}
