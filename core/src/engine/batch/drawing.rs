//! The present code as a tree, in the form that is drawn.

use super::code::Code;
use super::lengths::MAX_LENGTH;
use crate::Result;
use crate::engine::{Node, NodeKind};
use crate::memory::TryGrow;
use alloc::vec::Vec;

/// The nodes level by level, root first. `leaf` says what a member stands for.
pub(super) fn nodes(code: &Code, leaf: impl Fn(usize) -> Result<NodeKind>) -> Result<Vec<Node>> {
    let (mut nodes, mut level_end) = (Vec::new(), 1);
    // In a canonical code the leaves of a level come before its branches.
    for depth in 0..=MAX_LENGTH {
        for member in code.members().filter(|&member| code.length(member) == depth) {
            let (id, weight) = (2 * member as u32 + 1, code.weight(member).into());
            nodes.try_push(Node { id, weight, kind: leaf(member)? })?;
        }
        let branches = level_end - nodes.len();
        for _ in 0..branches {
            let kind = NodeKind::Inner([Some(level_end), Some(level_end + 1)]);
            nodes.try_push(Node { id: level_end as u32 - 1, weight: 0, kind })?;
            level_end += 2;
        }
    }
    for index in (0..nodes.len()).rev() {
        if let NodeKind::Inner([Some(zero), Some(one)]) = nodes[index].kind {
            nodes[index].weight = nodes[zero].weight + nodes[one].weight;
        }
    }
    Ok(nodes)
}
