//! Sorting numbered keys in linear time.

use super::scratch;
use crate::Result;
use alloc::vec::Vec;

/// Below this many items, comparing beats filling and summing the buckets.
const FEW: usize = 128;

/// A key above a number. Pairs compare by key first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair(u64);

impl Pair {
    pub fn new(key: u32, number: u32) -> Self {
        Self(u64::from(key) << 32 | u64::from(number))
    }

    pub fn key(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn number(self) -> usize {
        self.0 as u32 as usize
    }
}

/// Above this many pairs, they and their spare room outgrow the cache.
const MANY: usize = 1 << 15;

/// Sorts `pairs`, whose numbers must rise.
pub(super) fn sort(pairs: &mut [Pair], spare: &mut Vec<Pair>) -> Result<()> {
    if pairs.len() < FEW {
        crate::sort::rising(pairs);
    } else {
        sort_into(pairs, scratch(spare, pairs.len())?, false);
    }
    Ok(())
}

/// Leaves the sorted pairs in `other` if `move_over`, and otherwise where they are.
///
/// It takes one pass for each byte in which the keys differ, from the lowest up. Many pairs are first
/// parted by their highest bits, so that the other passes stay within the cache.
fn sort_into(pairs: &mut [Pair], other: &mut [Pair], mut move_over: bool) {
    let first = pairs.first().map_or(0, |pair| pair.key());
    let varying = pairs.iter().fold(0, |bits, pair| bits | (pair.key() ^ first));
    if pairs.len() > MANY && varying > 0xFF {
        let mut start = 0;
        for end in distribute(pairs, other, varying.ilog2() - 7).map(|end| end as usize) {
            sort_into(&mut other[start..end], &mut pairs[start..end], !move_over);
            start = end;
        }
        return;
    }
    let (mut from, mut to) = (pairs, other);
    if from.len() < FEW {
        crate::sort::rising(from);
    } else {
        for shift in [0, 8, 16, 24].into_iter().filter(|shift| (varying >> shift) as u8 != 0) {
            distribute(from, to, shift);
            (from, to, move_over) = (to, from, !move_over);
        }
    }
    if move_over {
        to.copy_from_slice(from);
    }
}

/// Orders the pairs by eight bits of their keys, and gives where those of each value end.
fn distribute(from: &[Pair], to: &mut [Pair], shift: u32) -> [u32; 256] {
    let digit = |pair: &Pair| usize::from((pair.key() >> shift) as u8);
    let mut next = [0u32; 256];
    from.iter().for_each(|pair| next[digit(pair)] += 1);
    let mut start = 0;
    for slot in &mut next {
        start += core::mem::replace(slot, start);
    }
    for pair in from {
        let slot = &mut next[digit(pair)];
        to[*slot as usize] = *pair;
        *slot += 1;
    }
    next
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for mask in [0, 0xFF, 0xFF00_FF00, 0x0301_0700, u32::MAX] {
            for len in [0, 1, FEW as u32 - 1, FEW as u32, 1000, MANY as u32 + 1] {
                let mut pairs: Vec<_> =
                    (0..len).map(|at| Pair::new(rng.u32(..) & mask, at)).collect();
                // Half of the keys share their high bits, so that one part has to be parted again.
                pairs.extend((len..2 * len).map(|at| Pair::new(rng.u32(..1 << 18) & mask, at)));
                let mut expected = pairs.clone();
                expected.sort();
                sort(&mut pairs, &mut Vec::new()).unwrap();
                assert!(pairs == expected, "{len} keys under {mask:#x}");
            }
        }
    }
}
