//! A code tree as data: a list of nodes, root first.

use crate::Result;
use crate::memory::{self, TryGrow};
use alloc::vec::Vec;
use core::mem;

#[derive(PartialEq, Eq)]
pub struct Node {
    /// It stays with the node as that moves, which its index does not.
    pub id: u32,
    pub weight: u64,
    pub kind: NodeKind,
}

#[derive(PartialEq, Eq)]
pub enum NodeKind {
    /// The indexes of the children behind bits 0 and 1. An incomplete code lacks some.
    Inner([Option<usize>; 2]),
    /// A branch whose children are left out.
    Cut,
    Symbol(u32),
    /// Equally frequent symbols, as rising inclusive ranges.
    Set(Vec<(u32, u32)>),
    /// The way in for symbols that have no leaf.
    Escape,
    /// The end of a message.
    Stop,
}

/// The number of symbols in a set.
pub(crate) fn set_size(ranges: &[(u32, u32)]) -> u64 {
    ranges.iter().map(|&(first, last)| u64::from(last - first) + 1).sum()
}

/// Adds a leaf at the end of `code` to the tree of a prefix code, which starts with no nodes.
pub(crate) fn add_leaf(
    nodes: &mut Vec<Node>,
    code: &mut dyn Iterator<Item = bool>,
    weight: u64,
    kind: NodeKind,
) -> Result<()> {
    let mut at = 0;
    loop {
        if at == nodes.len() {
            nodes.try_push(Node { id: at as u32, weight: 0, kind: NodeKind::Inner([None; 2]) })?;
        }
        let (fresh, node) = (nodes.len(), &mut nodes[at]);
        node.weight = node.weight.saturating_add(weight);
        match (code.next(), &mut node.kind) {
            (Some(bit), NodeKind::Inner(children)) => {
                at = *children[usize::from(bit)].get_or_insert(fresh);
            }
            (_, end) => {
                *end = kind;
                return Ok(());
            }
        }
    }
}

/// Keeps the top `max_nodes` nodes, level by level, and the way down to those with the ids in
/// `named`. A limit of 0 keeps all.
pub(super) fn trim(mut nodes: Vec<Node>, max_nodes: usize, named: &[u32]) -> Result<Vec<Node>> {
    if max_nodes == 0 || nodes.len() <= max_nodes {
        return Ok(nodes);
    }
    let mut parents = memory::filled(0, nodes.len())?;
    for (index, node) in nodes.iter().enumerate() {
        if let NodeKind::Inner(children) = &node.kind {
            children.iter().flatten().for_each(|&child| parents[child] = index);
        }
    }
    let mut leads_to_named = memory::filled(0u8, nodes.len())?;
    for (mut at, _) in nodes.iter().enumerate().filter(|(_, node)| named.contains(&node.id)) {
        while at != 0 {
            at = parents[at];
            leads_to_named[at] = 1;
        }
    }
    let (mut queue, mut kept) = (memory::filled(0usize, 1)?, Vec::new());
    while let Some(&index) = queue.get(kept.len()) {
        let node = &mut nodes[index];
        let mut kind = mem::replace(&mut node.kind, NodeKind::Cut);
        if let NodeKind::Inner(children) = &mut kind {
            if queue.len() + 2 <= max_nodes || leads_to_named[index] != 0 {
                for child in children.iter_mut().flatten() {
                    let place = queue.len();
                    queue.try_push(mem::replace(child, place))?;
                }
            } else {
                kind = NodeKind::Cut;
            }
        }
        kept.try_push(Node { id: node.id, weight: node.weight, kind })?;
    }
    Ok(kept)
}
