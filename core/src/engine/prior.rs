//! The rules that every model holds a prior to.

use super::PriorRange;
use crate::symbol::Alphabet;
use crate::{Error, ErrorKind, Result};

impl PriorRange {
    /// The number of symbols in a range that is not empty.
    pub(crate) fn size(&self) -> u64 {
        u64::from(self.last - self.first) + 1
    }

    /// The sum of the weights of its symbols.
    pub(crate) fn total_weight(&self) -> u128 {
        u128::from(self.weight) * u128::from(self.size())
    }

    /// Refuses a range that is empty or starts below `next`. Gives the symbol after its last.
    pub(crate) fn check_order(&self, next: u64) -> Result<u64> {
        if u64::from(self.first) < next || self.first > self.last {
            let message = "a prior's ranges must rise without overlap, and {} to {} does not";
            return Err(
                Error::invalid_argument(message).with([self.first.into(), self.last.into()])
            );
        }
        Ok(u64::from(self.last) + 1)
    }
}

/// Refuses a prior whose ranges are out of order or leave the alphabet.
pub(super) fn check(prior: &[PriorRange], alphabet: Alphabet) -> Result<()> {
    let mut next = 0;
    for range in prior {
        next = range.check_order(next)?;
        alphabet.check(range.first)?;
        alphabet.check(range.last)?;
    }
    Ok(())
}

/// Refuses a prior that takes more than half of a model's `room` for symbols. With the other half
/// free, a fresh start lasts long enough to pay for its priming.
pub(super) fn check_room(prior: &[PriorRange], room: u64) -> Result<()> {
    let symbols = prior.iter().filter(|range| range.weight > 0).map(PriorRange::size).sum();
    if symbols > room / 2 {
        let message = "a prior of {} symbols is above the {} that the memory cap allows";
        return Err(Error::new(ErrorKind::LimitPassed, message).with([symbols, room / 2]));
    }
    Ok(())
}

/// Equal weights go by rising symbol.
pub(super) fn sort_heaviest_first(ranges: &mut [PriorRange]) {
    crate::sort::by_key(ranges, |range| (core::cmp::Reverse(range.weight), range.first));
}
