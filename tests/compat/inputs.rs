//! Generated content. The recorded hashes depend on every byte, so no other crate's random numbers
//! and no other test's helpers are used.

use huffkit::Width;

/// A 64-bit linear congruential generator, of which only the high half is used.
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 32) as u32
    }

    pub fn below(&mut self, bound: u32) -> u32 {
        ((u64::from(self.word()) * u64::from(bound)) >> 32) as u32
    }

    fn shuffled(&mut self, mut symbols: Vec<u32>) -> Vec<u32> {
        (1..symbols.len()).for_each(|end| symbols.swap(end, self.below(end as u32 + 1) as usize));
        symbols
    }
}

pub fn bytes(width: Width, symbols: impl IntoIterator<Item = u32>) -> Vec<u8> {
    let bytes_of = |symbol: u32| symbol.to_le_bytes().into_iter().take(width.bytes());
    symbols.into_iter().flat_map(bytes_of).collect()
}

/// Like `bytes`, with the symbols spread over all that the width holds.
pub fn spread(width: Width, ranks: impl IntoIterator<Item = u32>) -> Vec<u8> {
    bytes(width, ranks.into_iter().map(|rank| rank.wrapping_mul(0x9E37_79B9)))
}

pub fn noise(count: usize, seed: u64) -> Vec<u32> {
    let mut random = Random(seed);
    (0..count).map(|_| random.word()).collect()
}

/// Ranks below `distinct`, the low ones far more often.
pub fn skewed(count: usize, distinct: u32, seed: u64) -> Vec<u32> {
    let mut random = Random(seed);
    (0..count).map(|_| (0..3).fold(distinct, |bound, _| random.below(bound) + 1) - 1).collect()
}

/// Skewed ranks below `distinct`, whose favourites move every 100 symbols.
pub fn drifting(count: usize, distinct: u32, seed: u64) -> Vec<u32> {
    let moved = |(rank, place): (u32, u32)| (rank + place / 100 * 5) % distinct;
    skewed(count, distinct, seed).into_iter().zip(0..).map(moved).collect()
}

/// Each rank as often as `counts` says, in a random order.
pub fn with_counts(counts: impl IntoIterator<Item = usize>) -> Vec<u32> {
    Random(1).shuffled(counts.into_iter().zip(0..).flat_map(|(n, rank)| vec![rank; n]).collect())
}

/// The counts that give the deepest tree.
pub fn fibonacci(count: usize) -> impl Iterator<Item = u64> {
    std::iter::successors(Some((1, 1)), |&(a, b)| Some((b, a + b))).map(|(a, _)| a).take(count)
}
