//! Finding the code at the front of a stream, whatever its length, in memory linear in the number
//! of codes.
//!
//! Padded with zeros to 64 bits and sorted, prefix codes are the starts of disjoint intervals. The
//! stream's next bits are a point, and the code is the interval that holds it.

use super::{Codeword, invalid_table, sort_pairs};
use crate::bits::MAX_BITS;
use crate::memory::{self, TryGrow};
use crate::{Error, Result};

const LENGTH_MASK: u64 = 0xFF;
const NOT_A_PREFIX_CODE: Error =
    invalid_table("not a prefix code: the code of symbol {} begins the code of symbol {}");

pub(super) struct Search {
    /// Each code in the highest bits of a number and its length in the lowest, then its value.
    codes: Vec<(u64, u64)>,
    /// For each prefix, the number of codes that start below it. This narrows the binary search.
    before: Vec<u32>,
    prefix_shift: u32,
}

impl Search {
    /// Refuses words that form no prefix code.
    pub fn new(words: &[Codeword]) -> Result<Self> {
        let codes = sorted_codes(words)?;
        if let Some(values) = first_clash(&codes) {
            return Err(NOT_A_PREFIX_CODE.with(values));
        }
        let prefix_bits = codes.len().max(1).ilog2() + 2;
        let prefix_shift = 64 - prefix_bits;
        let mut before = memory::filled(0, (1 << prefix_bits) + 1)?;
        for (key, _) in &codes {
            before[(key >> prefix_shift) as usize + 1] += 1;
        }
        for prefix in 1..before.len() {
            before[prefix] += before[prefix - 1];
        }
        Ok(Self { codes, before, prefix_shift })
    }

    pub fn rename(&mut self, value: u64, new_value: u64) {
        self.codes.iter_mut().filter(|code| code.1 == value).for_each(|code| code.1 = new_value);
    }

    /// The value and length of the code that starts `point`, whose first bit is its highest.
    #[inline]
    pub fn find(&self, point: u64) -> Option<(u64, u32)> {
        let &(key, value) = self.codes.get(self.rank(point).wrapping_sub(1))?;
        covers(key, point).then_some((value, (key & LENGTH_MASK) as u32))
    }

    /// Whether some code starts with the first `count` bits of `point`. The other bits are zeros,
    /// and [`find`](Self::find) has found nothing.
    pub fn continues(&self, point: u64, count: u32) -> bool {
        let next = self.codes.get(self.rank(point));
        next.is_some_and(|&(key, _)| (key ^ point).leading_zeros() >= count)
    }

    /// The words in the order of their codes.
    pub fn words(&self) -> impl Iterator<Item = Codeword> {
        self.codes.iter().map(|&(key, value)| {
            let length = (key & LENGTH_MASK) as u32;
            Codeword { value, bits: key >> (64 - length), length }
        })
    }

    pub fn heap_size(&self) -> usize {
        self.codes.heap_size() + self.before.heap_size()
    }

    /// The number of codes that start at or below `point`.
    #[inline]
    fn rank(&self, point: u64) -> usize {
        let prefix = (point >> self.prefix_shift) as usize;
        let (start, end) = (self.before[prefix] as usize, self.before[prefix + 1] as usize);
        start + self.codes[start..end].partition_point(|&(key, _)| key <= point | LENGTH_MASK)
    }
}

/// The values of two words, of which the first's code begins the second's.
pub(super) fn find_clash(words: &[Codeword]) -> Option<[u64; 2]> {
    first_clash(&sorted_codes(words).ok()?)
}

fn first_clash(codes: &[(u64, u64)]) -> Option<[u64; 2]> {
    let pair = codes.windows(2).find(|pair| covers(pair[0].0, pair[1].0))?;
    Some([pair[0].1, pair[1].1])
}

fn sorted_codes(words: &[Codeword]) -> Result<Vec<(u64, u64)>> {
    let fits =
        |word: &Codeword| (1..=MAX_BITS).contains(&word.length) && word.bits >> word.length == 0;
    if let Some(word) = words.iter().find(|word| !fits(word)) {
        return Err(invalid_table("the code of symbol {} does not fit its length of {}")
            .with([word.value, word.length.into()]));
    }
    let key = |word: &Codeword| word.bits << (64 - word.length) | u64::from(word.length);
    let mut codes = memory::collect(words.iter().map(|word| (key(word), word.value)))?;
    sort_pairs(&mut codes);
    Ok(codes)
}

#[inline]
fn covers(key: u64, point: u64) -> bool {
    (key ^ point) >> (64 - (key & LENGTH_MASK)) == 0
}
