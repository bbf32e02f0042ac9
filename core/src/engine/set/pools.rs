//! The symbols that a model does not list, held as ranges.
//!
//! Each symbol of the alphabet belongs to one pool for good, and is coded through that pool while
//! it is not listed. A wide range of the prior goes to the pool of its weight, and all else to the
//! pool of the unseen.

use super::tree::Leaf;
use super::{Id, PriorRange};
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::symbol::Alphabet;
use alloc::vec::Vec;

/// The pool of count 0.
pub(super) const UNSEEN: Id = 0;

#[derive(Clone, Copy)]
pub(super) struct Pool {
    /// The count of each symbol.
    pub count: u32,
    first_count: u32,
    /// The number of symbols in all earlier pools.
    start: u64,
    /// The number of symbols, listed or not.
    pub size: u64,
    unlisted: u64,
}

#[derive(Clone, Copy)]
struct Span {
    first: u32,
    last: u32,
    /// The place of `first` when the pools are laid end to end.
    place: u32,
    pool: Id,
}

pub(super) struct Pools {
    pools: Vec<Pool>,
    by_symbol: Vec<Span>,
    by_place: Vec<Span>,
}

impl Pools {
    /// `ranges` are in rising order, and their weights are small and above 0.
    pub fn new(alphabet: Alphabet, ranges: &[PriorRange]) -> Result<Self> {
        let mut counts =
            memory::collect(ranges.iter().map(|range| range.weight as u32).chain([0]))?;
        crate::sort::rising(&mut counts);
        counts.dedup();

        let mut spans = memory::with_capacity(2 * ranges.len() + 1)?;
        let mut add = |first: u64, end: u64, pool: Id| {
            if first < end {
                spans.push(Span { first: first as u32, last: (end - 1) as u32, place: 0, pool });
            }
        };
        let mut next = u64::from(alphabet.first);
        for range in ranges {
            add(next, range.first.into(), UNSEEN);
            next = u64::from(range.last) + 1;
            let pool = counts.partition_point(|&count| u64::from(count) < range.weight);
            add(range.first.into(), next, pool as Id);
        }
        add(next, u64::from(alphabet.last) + 1, UNSEEN);

        let empty = |&count| Pool { count, first_count: count, start: 0, size: 0, unlisted: 0 };
        let mut pools = memory::collect(counts.iter().map(empty))?;
        crate::sort::by_key(&mut spans, |span| (span.pool, span.first));
        let mut place = 0;
        for span in &mut spans {
            let pool = &mut pools[usize::from(span.pool)];
            pool.start = place - pool.size;
            span.place = place as u32;
            place += u64::from(span.last - span.first) + 1;
            pool.size = place - pool.start;
        }
        let mut by_symbol = memory::collect(spans.iter().copied())?;
        crate::sort::by_key(&mut by_symbol, |span| span.first);
        Ok(Self { pools, by_symbol, by_place: spans })
    }

    /// The number of pools, which have the lowest ids.
    #[inline]
    pub fn len(&self) -> usize {
        self.pools.len()
    }

    pub fn heap_size(&self) -> usize {
        self.pools.heap_size() + self.by_symbol.heap_size() + self.by_place.heap_size()
    }

    #[inline]
    pub fn get(&self, id: Id) -> Pool {
        self.pools[usize::from(id)]
    }

    /// The pool of a symbol of the alphabet, and its index there.
    #[inline]
    pub fn locate(&self, symbol: u32) -> (Id, u64) {
        let span = self.by_symbol[self.by_symbol.partition_point(|span| span.last < symbol)];
        (span.pool, u64::from(span.place + (symbol - span.first)) - self.get(span.pool).start)
    }

    /// The symbol at `index` in a pool.
    pub fn symbol(&self, id: Id, index: u64) -> u32 {
        let place = (self.get(id).start + index) as u32;
        let span = self.by_place[self.by_place.partition_point(|span| span.place <= place) - 1];
        span.first + (place - span.place)
    }

    /// The symbols of a pool, listed or not, as rising inclusive ranges.
    pub fn ranges(&self, id: Id) -> impl Iterator<Item = (u32, u32)> {
        let spans = self.by_place.iter().filter(move |span| span.pool == id);
        spans.map(|span| (span.first, span.last))
    }

    /// `singles` is the number of symbols seen once, which estimates how often new ones come.
    #[inline]
    pub fn leaf(&self, id: Id, singles: u32) -> Leaf {
        let pool = self.get(id);
        let unseen = id == UNSEEN && pool.unlisted > 0;
        let weight =
            if unseen { u64::from(singles) + 1 } else { u64::from(pool.count) * pool.unlisted };
        Leaf { id, weight }
    }

    /// Notes that a symbol of a pool is now listed.
    pub fn take(&mut self, id: Id) {
        self.pools[usize::from(id)].unlisted -= 1;
    }

    /// Notes that a symbol of a pool is listed no more.
    pub fn give_back(&mut self, id: Id) {
        self.pools[usize::from(id)].unlisted += 1;
    }

    /// Halves each count, rounding up.
    pub fn halve(&mut self) {
        self.pools.iter_mut().for_each(|pool| pool.count = pool.count.div_ceil(2));
    }

    /// Gives each pool its first count and all its symbols.
    pub fn reset(&mut self) {
        for pool in &mut self.pools {
            (pool.count, pool.unlisted) = (pool.first_count, pool.size);
        }
    }
}
