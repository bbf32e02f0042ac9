//! A tree's row of slots as a tracer sees it, and the notes of its changes.

use super::tree::{Content, Leaf, NYT};
use crate::Result;
use crate::memory;
use crate::trace::{Node, NodeKind, StepKind, Watch};
use alloc::vec::Vec;
use core::mem;

/// A note costs a tree that is not watched one test, so notes stay off its commonest path.
pub(crate) trait Row {
    /// A row of no slots, which holds no memory.
    fn new() -> Self
    where
        Self: Sized;

    /// The number of slots.
    fn len(&self) -> usize;

    /// The weight and content of a slot.
    fn slot(&self, slot: usize) -> (u32, Content);

    fn watch(&mut self) -> &mut Watch;

    /// Notes a swap or a slide that took a node `to` one slot `from` another, unless those are the
    /// same. For a split they are the slots of the new branch and the new leaf.
    #[inline(always)]
    fn note_move(&mut self, kind: StepKind, to: usize, from: usize)
    where
        Self: Sized,
    {
        if self.watch().is_some() {
            lend(self, move |row| record_move(row, kind, to, from));
        }
    }

    /// Notes a change to one leaf, or else to the whole tree.
    #[inline(always)]
    fn note(&mut self, kind: StepKind, leaf: Option<Leaf>)
    where
        Self: Sized,
    {
        if self.watch().is_some() {
            lend(self, move |row| record_change(row, kind, leaf));
        }
    }
}

/// Moves the row away for `work`. If its own address were given out, even here, the compiler would
/// have to load its fields again after each store of the coding loops.
#[cold]
#[inline(never)]
fn lend<R: Row>(row: &mut R, work: impl FnOnce(&mut dyn Row)) {
    let mut lent = mem::replace(row, R::new());
    work(&mut lent);
    mem::forget(mem::replace(row, lent));
}

/// The nodes in the order of their slots. A tree knows no symbols, so a leaf's name stands in for
/// its symbol.
#[inline(never)]
pub(crate) fn nodes(row: &dyn Row) -> Result<Vec<Node>> {
    memory::collect((0..row.len()).map(|slot| {
        let (weight, content) = row.slot(slot);
        let kind = match content {
            Content::Branch(pair) => NodeKind::Inner([Some(pair), Some(pair + 1)]),
            Content::Leaf(NYT) => NodeKind::Escape,
            Content::Leaf(leaf) => NodeKind::Symbol(leaf),
        };
        Node { id: id_of(content), weight: weight.into(), kind }
    }))
}

/// A branch keeps its pair of slots wherever it moves, as a leaf does its name.
fn id_of(content: Content) -> u32 {
    match content {
        Content::Branch(pair) => pair as u32 - 1,
        Content::Leaf(leaf) => 2 * leaf + 1,
    }
}

#[cold]
#[inline(never)]
fn record_move(row: &mut dyn Row, kind: StepKind, to: usize, from: usize) {
    let other = match kind {
        _ if to == from => return,
        // The furthest of the nodes that it passed.
        StepKind::Slide if to < from => to + 1,
        StepKind::Slide => to - 1,
        _ => from,
    };
    let ids = [to, other].map(|slot| id_of(row.slot(slot).1));
    record(row, kind, &ids);
}

#[cold]
#[inline(never)]
pub(crate) fn record_change(row: &mut dyn Row, kind: StepKind, leaf: Option<Leaf>) {
    record(row, kind, leaf.map(|leaf| id_of(Content::Leaf(leaf))).as_slice());
}

#[inline(never)]
fn record(row: &mut dyn Row, kind: StepKind, ids: &[u32]) {
    if let Some(mut journal) = row.watch().take() {
        journal.note(kind, ids, &|| nodes(row));
        *row.watch() = Some(journal);
    }
}
