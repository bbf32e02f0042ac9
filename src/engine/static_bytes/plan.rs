//! Where the encoder cuts a code into stages. The cuts change no code's length, only the speed.

use super::code::STAGE_LEVELS;
use super::table::MAX_STAGES;

/// The longest code that the encoder makes. Any cut goes a level down or more, so with this limit
/// the stages never run out.
pub(super) const LIMIT: usize = STAGE_LEVELS + MAX_STAGES - 1;

// Rough costs, in cycles for 64 lanes, between those of AVX2 and AVX-512.
const COST_OF_PARTIAL_LEVEL: u64 = 3;
const COST_OF_SECOND_NIBBLE: u64 = 2;
const COST_OF_ESCAPE: u64 = 4;
const COST_OF_NEXT_STAGE: u64 = 28;
/// Starting a stage costs as much as this many lanes in it.
const LANES_OF_STARTING: u64 = 1024;

/// The longest codes, which together fill one subtree.
#[derive(Clone, Copy, Default)]
struct Tail {
    shortest: usize,
    /// The longest code that is not among them.
    longest_outside: usize,
    occurrences: u64,
}

/// The length of each stage's escape, for a complete code with `leaves` symbols of each length,
/// which occur `occurrences` times together.
pub(super) fn escapes(
    leaves: &[u16; LIMIT + 1],
    occurrences: &[u32; LIMIT + 1],
    longest: usize,
) -> [u8; MAX_STAGES] {
    let tails = tails(leaves, occurrences, longest);
    let (mut escapes, mut root) = ([0; MAX_STAGES], 0);
    for escape in &mut escapes[..MAX_STAGES - 1] {
        let own = tails[root];
        let cost = |shortest: usize, longest: usize, extra: u64| {
            let levels = (longest - shortest) as u64 * COST_OF_PARTIAL_LEVEL;
            let nibble = u64::from(longest - root > 4) * COST_OF_SECOND_NIBBLE;
            (longest - root <= STAGE_LEVELS).then(|| (levels + nibble) * own.occurrences + extra)
        };
        let mut best = (cost(own.shortest, longest, 0).unwrap_or(u64::MAX), root);
        for (cut, tail) in tails.iter().enumerate().take(longest).skip(root + 1) {
            let next = COST_OF_NEXT_STAGE * (tail.occurrences + LANES_OF_STARTING);
            let extra = COST_OF_ESCAPE * own.occurrences + next;
            match cost(own.shortest.min(cut), tail.longest_outside.max(cut), extra) {
                Some(cost) => best = best.min((cost, cut)),
                None => break,
            }
        }
        if best.1 == root {
            break;
        }
        (*escape, root) = ((best.1 - root) as u8, best.1);
    }
    escapes
}

/// The tail under a node at each depth.
fn tails(
    leaves: &[u16; LIMIT + 1],
    occurrences: &[u32; LIMIT + 1],
    longest: usize,
) -> [Tail; LIMIT + 1] {
    let mut tails = [Tail::default(); LIMIT + 1];
    // Room is counted in codes of the greatest length.
    let (mut length, mut longer_room, mut longer_occurrences) = (longest, 0, 0);
    for depth in (0..=longest).rev() {
        let room = 1 << (longest - depth);
        let room_at = |length: usize| u32::from(leaves[length]) << (longest - length);
        while longer_room + room_at(length) < room {
            longer_room += room_at(length);
            longer_occurrences += u64::from(occurrences[length]);
            length -= 1;
        }
        let (inside, all) = ((room - longer_room) >> (longest - length), u32::from(leaves[length]));
        let shorter = leaves[..length].iter().rposition(|&count| count > 0).unwrap_or(0);
        tails[depth] = Tail {
            shortest: length,
            longest_outside: if inside < all { length } else { shorter },
            occurrences: longer_occurrences + u64::from(occurrences[length] / all * inside),
        };
    }
    tails
}
