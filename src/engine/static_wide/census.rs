//! Counting wide symbols, and then finding each one's code again.
//!
//! Both go through a table of *slots*, which holds counts at first and codes later. Where the
//! symbols lie close together, a symbol's low bits are its slot. Otherwise a small cache numbers
//! the slots. The cache never probes: a symbol that was pushed out takes one more slot, and sorting
//! reunites them. So the worst input costs a radix sort, and there is no seed to keep secret.

use super::scratch;
use super::sort::{Pair, sort};
use crate::memory::TryGrow;
use crate::{Result, Width};

/// Clearing and scanning this many direct slots costs about what the cache and the sort add to one
/// symbol.
const DIRECT_SLOTS_PER_SYMBOL: usize = 16;

/// The most direct slots: enough for all of Unicode.
const MAX_DIRECT_SLOTS: usize = 1 << 21;

const MAX_CACHE_ENTRIES: usize = 1 << 16;

/// How the symbols of a section find their slots.
#[derive(Clone, Copy)]
pub(super) enum Slotting {
    /// A symbol's slot is its bits under `mask`.
    Direct { mask: u32 },
    /// [`Census::slot_of`] has the slot of each symbol in the section.
    Cached,
}

/// The distinct symbols of a section, and how often each occurs.
#[derive(Default)]
pub(super) struct Census {
    distinct: usize,
    symbols: Vec<u32>,
    counts: Vec<u32>,
    slots: Vec<u32>,
    slot_of: Vec<u32>,
    cache: Vec<Pair>,
    /// The symbol that owns each cached slot, with the slot's number.
    owners: Vec<Pair>,
    owner_count: usize,
    spare: Vec<Pair>,
}

impl Census {
    /// Counts the symbols of `src`, of which there is at least one.
    pub fn take(&mut self, width: Width, src: &[u8]) -> Result<Slotting> {
        if width == Width::U16 {
            self.count(src.as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes).into()))
        } else {
            self.count(src.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)))
        }
    }

    /// The distinct symbols, rising.
    pub fn symbols(&self) -> &[u32] {
        &self.symbols[..self.distinct]
    }

    /// The count of each of [`symbols`](Self::symbols).
    pub fn counts(&self) -> &[u32] {
        &self.counts[..self.distinct]
    }

    /// The room of the counts, for the code of each of [`symbols`](Self::symbols).
    pub fn codes_mut(&mut self) -> &mut [u32] {
        &mut self.counts[..self.distinct]
    }

    /// Copies the codes into their symbols' slots.
    pub fn spread_codes(&mut self, slotting: Slotting) {
        let (slots, codes) = (&mut self.slots[..], &self.counts[..self.distinct]);
        match slotting {
            Slotting::Direct { mask } => {
                for (symbol, &code) in self.symbols.iter().zip(codes) {
                    slots[(symbol & mask) as usize] = code;
                }
            }
            Slotting::Cached => {
                for (position, owner) in positions(&self.owners[..self.owner_count]) {
                    slots[owner.number()] = codes[position];
                }
            }
        }
    }

    pub fn slots(&self) -> &[u32] {
        &self.slots
    }

    pub fn slot_of(&self) -> &[u32] {
        &self.slot_of
    }

    pub fn heap_size(&self) -> usize {
        let numbers = [&self.symbols, &self.counts, &self.slots, &self.slot_of];
        let pairs = [&self.cache, &self.owners, &self.spare];
        numbers.map(Vec::heap_size).iter().chain(&pairs.map(Vec::heap_size)).sum()
    }

    fn count(&mut self, src: impl ExactSizeIterator<Item = u32> + Clone) -> Result<Slotting> {
        let first = src.clone().next().unwrap_or_default();
        let varying = src.clone().fold(0, |bits, symbol| bits | (symbol ^ first));
        let mask = u32::MAX >> (varying | 1).leading_zeros();
        let total = src.len();
        if (mask as usize) < MAX_DIRECT_SLOTS.min(total * DIRECT_SLOTS_PER_SYMBOL) {
            let slots = scratch(&mut self.slots, mask as usize + 1)?;
            slots.fill(0);
            count_directly(src, slots, mask);
            self.gather_direct(first & !mask, mask as usize + 1, total)?;
            Ok(Slotting::Direct { mask })
        } else {
            self.count_through_cache(src, first)?;
            self.gather_cached()?;
            Ok(Slotting::Cached)
        }
    }

    fn gather_direct(&mut self, base: u32, span: usize, total: usize) -> Result<()> {
        const RUN: usize = 16;
        let room = span.min(total) + 1;
        let symbols = scratch(&mut self.symbols, room)?;
        let counts = scratch(&mut self.counts, room)?;
        let mut distinct = 0;
        let mut gather = |start: usize, run: &[u32]| {
            for (offset, &count) in run.iter().enumerate() {
                (symbols[distinct], counts[distinct]) = (base + (start + offset) as u32, count);
                distinct += usize::from(count != 0);
            }
        };
        let (runs, short_span) = self.slots[..span].as_chunks::<RUN>();
        gather(0, short_span);
        for (at, run) in runs.iter().enumerate() {
            if run.iter().fold(0, |any, count| any | count) != 0 {
                gather(at * RUN, run);
            }
        }
        self.distinct = distinct;
        Ok(())
    }

    #[inline(never)]
    fn count_through_cache(
        &mut self,
        src: impl ExactSizeIterator<Item = u32>,
        first: u32,
    ) -> Result<()> {
        let total = src.len();
        let entries = (total * 2).next_power_of_two().min(MAX_CACHE_ENTRIES);
        let cache = scratch(&mut self.cache, entries)?;
        let owners = scratch(&mut self.owners, total + 1)?;
        let slot_of = scratch(&mut self.slot_of, total)?;
        // With the first symbol in every entry, no value has to mean "empty".
        owners[0] = Pair::new(first, 0);
        cache.fill(owners[0]);
        let mut used = 1;
        for (symbol, slot) in src.zip(&mut *slot_of) {
            let hash = u64::from(symbol).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48;
            let entry = &mut cache[hash as usize & (entries - 1)];
            let fresh = Pair::new(symbol, used as u32);
            let missed = entry.key() != symbol;
            owners[used] = fresh;
            *entry = std::hint::select_unpredictable(missed, fresh, *entry);
            *slot = entry.number() as u32;
            used += usize::from(missed);
        }
        self.owner_count = used;
        let slots = scratch(&mut self.slots, used)?;
        slots.fill(0);
        slot_of.iter().for_each(|&slot| slots[slot as usize] += 1);
        Ok(())
    }

    fn gather_cached(&mut self) -> Result<()> {
        let owners = &mut self.owners[..self.owner_count];
        sort(owners, &mut self.spare)?;
        let symbols = scratch(&mut self.symbols, owners.len())?;
        let counts = scratch(&mut self.counts, owners.len())?;
        counts.fill(0);
        for (position, owner) in positions(owners) {
            symbols[position] = owner.key();
            counts[position] += self.slots[owner.number()];
            self.distinct = position + 1;
        }
        Ok(())
    }
}

#[inline(never)]
fn count_directly(src: impl Iterator<Item = u32>, slots: &mut [u32], mask: u32) {
    let slots = &mut slots[..=mask as usize];
    src.for_each(|symbol| slots[symbol as usize & mask as usize] += 1);
}

/// Each of the sorted `owners`, behind its symbol's position among the distinct ones.
fn positions(owners: &[Pair]) -> impl Iterator<Item = (usize, Pair)> {
    let (mut position, mut previous) = (0, owners[0].key());
    owners.iter().map(move |&owner| {
        position += usize::from(std::mem::replace(&mut previous, owner.key()) != owner.key());
        (position, owner)
    })
}
