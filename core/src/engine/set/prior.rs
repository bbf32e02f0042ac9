//! Turning a prior into a model's starting state.
//!
//! The symbols of narrow ranges are listed, as if they had been seen. Wide ranges stay ranges.

use super::{Options, PriorRange, WEIGHT_LIMIT};
use crate::engine::prior::sort_heaviest_first;
use crate::memory;
use crate::{Error, ErrorKind, Result};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A symbol that leaves a pool passes each set of a lower count, so pools keep low counts.
const POOL_COUNT_LIMIT: u64 = 16;
/// Keeps the search for a symbol's range within the cache.
const MAX_WIDE_RANGES: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Primed {
    pub symbol: u32,
    pub count: u32,
}

pub(super) struct Start {
    /// The symbols of the narrow ranges, by falling count and then by rising symbol.
    pub primed: Vec<Primed>,
    /// The wide ranges that kept a weight, by rising symbol.
    pub wide: Vec<PriorRange>,
}

impl Start {
    pub fn new(options: &Options, prior: &[PriorRange]) -> Result<Self> {
        crate::engine::prior::check(prior, options.alphabet)?;
        let ranges = || prior.iter().copied().filter(|range| range.weight > 0);
        let symbols_within =
            |limit| ranges().map(|range| range.size()).filter(|&size| size <= limit).sum::<u64>();
        let budget = 256 + 4 * ranges().count() as u64;
        let mut narrow_size = 256;
        while symbols_within(narrow_size) > budget {
            narrow_size /= 2;
        }
        let listed = symbols_within(narrow_size) as usize;
        let select = |wide: bool| -> Result<Vec<PriorRange>> {
            let chosen = || ranges().filter(|&range| (range.size() > narrow_size) == wide);
            let mut selection = memory::with_capacity(chosen().count())?;
            selection.extend(chosen());
            Ok(selection)
        };
        let (mut narrow, mut wide) = (select(false)?, select(true)?);
        if wide.len() > MAX_WIDE_RANGES {
            let message = "the prior has {} ranges of more than {} symbols, and the limit is {}";
            let numbers = [wide.len() as u64, narrow_size, MAX_WIDE_RANGES as u64];
            return Err(Error::new(ErrorKind::LimitPassed, message).with(numbers));
        }

        sort_heaviest_first(&mut narrow);
        let count = |range: &PriorRange, shift: u32| (range.weight >> shift).max(1);
        let fits = |&shift: &u32| {
            let sets = narrow.chunk_by(|a, b| count(a, shift) == count(b, shift));
            wide.iter().all(|range| range.weight >> shift < POOL_COUNT_LIMIT)
                && narrow.first().is_none_or(|top| count(top, shift) < WEIGHT_LIMIT)
                && sets.count() <= options.set_limit().at(listed)
        };
        let shift = (0..63).find(fits).unwrap_or(63);
        let mut primed = memory::with_capacity(listed)?;
        for range in &narrow {
            let count = count(range, shift) as u32;
            primed.extend((range.first..=range.last).map(|symbol| Primed { symbol, count }));
        }
        crate::sort::by_key(&mut primed, |entry| (Reverse(entry.count), entry.symbol));
        wide.iter_mut().for_each(|range| range.weight >>= shift);
        wide.retain(|range| range.weight > 0);
        Ok(Self { primed, wide })
    }
}
