//! Code lengths for a block, without allocating. On a short message this is most of the work, so
//! it trades the exact optimum under the length limit, which tables have, for speed.

/// The encoder's limit, below the format's: each level costs time, and a bit a symbol of table.
const LIMIT: usize = 12;

/// The depth of each byte's leaf, plus one; 0 for a byte whose count is 0.
pub(super) type Depths = [u8; 256];

/// At least one count is above 0, and they sum to less than 2^26.
pub(super) fn from_counts(counts: &[u32; 256]) -> Depths {
    let total: u32 = counts.iter().sum();
    // No code is longer than the limit, so no symbol can be rarer than that length implies.
    let floor = total >> LIMIT;
    let mut keys = [0u32; 256];
    let mut present = 0;
    for (byte, &count) in counts.iter().enumerate() {
        keys[present % 256] = count.clamp(floor, (1 << 24) - 1) << 8 | byte as u32;
        present += usize::from(count != 0);
    }
    let keys = &mut keys[..present];
    keys.sort_unstable();

    let mut depths = [0; 256];
    let mut commonest_first = keys.iter().rev();
    for (depth, &leaves) in limited(leaves_by_depth(keys))[..=LIMIT].iter().enumerate() {
        for key in commonest_first.by_ref().take(leaves.into()) {
            depths[(key & 255) as usize] = depth as u8 + 1;
        }
    }
    depths
}

/// With the floor on the counts, a tree is far shallower than this.
const DEPTHS: usize = 32;

/// Huffman's construction on two queues: the sorted leaves, and the inner nodes as they are made.
fn leaves_by_depth(keys: &[u32]) -> [u16; DEPTHS] {
    let (mut leaves, mut inner) = ([u32::MAX; 257], [u32::MAX; 256]);
    leaves.iter_mut().zip(keys).for_each(|(leaf, key)| *leaf = key >> 8);
    // For each inner node, how many inner nodes had found a parent when it was made.
    let mut adopted_before = [0u8; 256];
    let (mut leaf, mut adopted) = (0, 0);
    for node in 0..keys.len() - 1 {
        adopted_before[node] = adopted as u8;
        let mut weight = 0;
        for _ in 0..2 {
            let take_leaf = leaves[leaf] <= inner[adopted];
            weight += leaves[leaf].min(inner[adopted]);
            leaf += usize::from(take_leaf);
            adopted += usize::from(!take_leaf);
        }
        inner[node] = weight;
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
