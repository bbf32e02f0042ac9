//! Code lengths for a block, without allocating. On a short message this is most of the work, so
//! it trades the exact optimum under the length limit, which tables have, for speed.

use super::counts;
use super::flatten::{LeafCounts, flatten};
use super::plan::{LIMIT, Plan};
use super::table::Lengths;
use crate::simd::{Backend, Bytes};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Size,
    /// Gives up a few thousandths of the size where that saves a level.
    Speed,
}

/// In a shorter block, looking for a quicker code takes longer than the code saves.
const MIN_SIZE_FOR_SPEED: usize = 16 << 10;

// Kept apart, the steps need not have all their arrays on a small stack at once.
#[cfg_attr(not(feature = "fast"), inline(never))]
pub(super) fn for_block(backend: Backend, src: &[u8], scratch: Option<&mut Bytes>) -> Lengths {
    let aim = if src.len() < MIN_SIZE_FOR_SPEED { Aim::Size } else { Aim::Speed };
    from_counts(&counts::estimate(backend, src, scratch), aim)
}

/// At least one count is above 0, and they sum to less than 2^26.
#[cfg_attr(not(feature = "fast"), inline(never))]
pub(super) fn from_counts(counts: &[u32; 256], aim: Aim) -> Lengths {
    let total: u32 = counts.iter().sum();
    // No code is longer than the limit, so no symbol can be rarer than that length implies.
    let floor = total >> LIMIT;
    let mut keys = [0u32; 256];
    let mut present = 0;
    for (group, counts) in counts.as_chunks::<16>().0.iter().enumerate() {
        // Text leaves whole groups empty, and one vector test skips each.
        if counts.iter().fold(0, |any, count| any | count) == 0 {
            continue;
        }
        for (byte, &count) in (group as u32 * 16..).zip(counts) {
            keys[present % 256] = count.max(floor).min((1 << 24) - 1) << 8 | byte;
            present += usize::from(count != 0);
        }
    }
    let keys = &mut keys[..present];
    if crate::FAST {
        crate::sort::rising(keys)
    } else {
        insertion_sort(keys)
    }

    let by_depth = limited(leaves_by_depth(keys));
    let mut leaves: LeafCounts = core::array::from_fn(|length| by_depth[length]);
    if aim == Aim::Speed && present > 2 {
        let (first_stage, _) = assign(keys, &leaves, |_, _| ()).stage(0);
        leaves = flatten(leaves, keys.iter().rev().map(|key| key >> 8), first_stage);
    }
    let mut lengths = Lengths::default();
    let plan = assign(keys, &leaves, |length, byte| {
        lengths.symbols[length][byte / 64] |= 1 << (byte % 64);
        lengths.longest = length;
    });
    lengths.exits = plan.exits();
    lengths
}

/// The library's sort takes kilobytes of code and of stack.
fn insertion_sort(keys: &mut [u32]) {
    for end in 1..keys.len() {
        let key = keys[end];
        let place = keys[..end].partition_point(|&earlier| earlier < key);
        keys.copy_within(place..end, place + 1);
        keys[place] = key;
    }
}

/// Hands `give` each length with its byte, the commonest first.
fn assign(keys: &[u32], leaves: &LeafCounts, mut give: impl FnMut(usize, usize)) -> Plan {
    let mut occurrences = [0; LIMIT + 1];
    let mut commonest_first = keys.iter().rev();
    for (length, &leaves) in leaves.iter().enumerate() {
        for key in commonest_first.by_ref().take(leaves.into()) {
            give(length, usize::from(*key as u8));
            occurrences[length] += key >> 8;
        }
    }
    Plan::new(leaves, &occurrences)
}

/// With the floor on the counts, a tree is far shallower than this.
const DEPTHS: usize = 32;

/// Huffman's construction on two queues: the sorted leaves, and the inner nodes as they are made.
#[cfg_attr(not(feature = "fast"), inline(never))]
fn leaves_by_depth(keys: &[u32]) -> [u16; DEPTHS] {
    let (mut leaves, mut inner) = ([u32::MAX; 258], [u32::MAX; 257]);
    leaves.iter_mut().zip(keys).for_each(|(leaf, key)| *leaf = key >> 8);
    // For each inner node, how many inner nodes had found a parent when it was made.
    let mut adopted_before = [0u8; 256];
    let (mut leaf, mut adopted) = (0, 0);
    for node in 0..keys.len() - 1 {
        adopted_before[node] = adopted as u8;
        // The two lightest are chosen at once, which halves the wait for loads.
        let (next_leaves, next_inner) = (&leaves[leaf..][..2], &inner[adopted..][..2]);
        let leaves_taken = usize::from(next_leaves[0] <= next_inner[1])
            + usize::from(next_leaves[1] <= next_inner[0]);
        inner[node] = next_leaves[0].min(next_inner[1]) + next_leaves[1].min(next_inner[0]);
        leaf += leaves_taken;
        adopted += 2 - leaves_taken;
    }

    // The inner nodes of one depth are consecutive, and adopted those of the next.
    let mut by_depth = [0; DEPTHS];
    let (mut end, mut start, mut nodes) = (keys.len() - 1, keys.len().saturating_sub(2), 1);
    for leaves in &mut by_depth {
        *leaves = (nodes - (end - start)) as u16;
        nodes = 2 * (end - start);
        if nodes == 0 {
            break;
        }
        (end, start) = (start, adopted_before[start].into());
    }
    by_depth
}

/// Lifts the leaves below the limit, two at a time: one takes its parent's place, and the other
/// moves in beside the deepest leaf that has room below it.
fn limited(mut by_depth: [u16; DEPTHS]) -> [u16; DEPTHS] {
    for depth in (LIMIT + 1..DEPTHS).rev() {
        while by_depth[depth] > 0 {
            let host = by_depth[..depth - 1].iter().rposition(|&leaves| leaves > 0).unwrap_or(0);
            by_depth[depth] -= 2;
            by_depth[depth - 1] += 1;
            by_depth[host] -= 1;
            by_depth[host + 1] += 2;
        }
    }
    by_depth
}
