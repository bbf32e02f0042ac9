//! A hash table from 32-bit symbols to numbers.

use crate::Result;
use crate::memory::{self, TryGrow};
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::sync::atomic::{AtomicUsize, Ordering};

/// Marks a free slot, so it cannot be stored as a value.
const FREE: u32 = u32::MAX;

/// A hash function under a random seed, so that no input can aim at one slot of a table.
#[derive(Clone, Copy)]
pub(crate) struct SymbolHasher {
    seed: u64,
}

impl SymbolHasher {
    pub fn new() -> Self {
        Self { seed: random_seed() }
    }

    #[inline]
    pub fn hash(self, symbol: u32) -> u32 {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mixed = (u64::from(symbol) ^ self.seed).wrapping_mul(ODD);
        ((mixed ^ (mixed >> 32)).wrapping_mul(ODD) >> 32) as u32
    }
}

#[cfg(feature = "std")]
fn random_seed() -> u64 {
    // Steps of the golden ratio's size give each map another seed.
    static MAPS: AtomicUsize = AtomicUsize::new(0);
    let number = MAPS.fetch_add(1, Ordering::Relaxed) as u64;
    (draw_hash_secret() as u64).wrapping_add(number).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// What all seeds come from. Only the first call asks the system, which is a point where a thread can
/// be cancelled, so the C layer makes that call at a safe time.
#[cfg(feature = "std")]
pub fn draw_hash_secret() -> usize {
    static SECRET: AtomicUsize = AtomicUsize::new(0);
    if SECRET.load(Ordering::Relaxed) == 0 {
        let random = core::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0u8);
        SECRET.store(random as usize | 1, Ordering::Relaxed);
    }
    SECRET.load(Ordering::Relaxed)
}

/// Without an operating system to ask, the seed is as secret as the addresses of code and stack.
#[cfg(not(feature = "std"))]
fn random_seed() -> u64 {
    let (code, stack) = (random_seed as fn() -> u64 as usize, 0u8);
    #[cfg(target_family = "wasm")]
    let code = code ^ HOST_SECRET.load(core::sync::atomic::Ordering::Relaxed);
    (code as u64).rotate_left(32) ^ (&raw const stack).addr() as u64
}

/// Addresses in WebAssembly are the same on every run, so its host supplies a random number.
#[cfg(all(target_family = "wasm", not(feature = "std")))]
pub static HOST_SECRET: core::sync::atomic::AtomicUsize = core::sync::atomic::AtomicUsize::new(0);

#[derive(Clone, Copy)]
struct Slot {
    symbol: u32,
    value: u32,
}

/// Linear probing. It offers no iteration, which keeps the hasher's seed out of the output.
pub(crate) struct SymbolMap {
    slots: Vec<Slot>,
    len: usize,
    hasher: SymbolHasher,
}

impl SymbolMap {
    pub fn new() -> Self {
        Self { slots: Vec::new(), len: 0, hasher: SymbolHasher::new() }
    }

    pub fn heap_size(&self) -> usize {
        self.slots.heap_size()
    }

    #[inline]
    pub fn get(&self, symbol: u32) -> Option<u32> {
        let value = self.slots.get(self.find(symbol))?.value;
        (value != FREE).then_some(value)
    }

    /// Sets the value of `symbol`, which must be below `u32::MAX`. Only a new symbol allocates.
    #[inline]
    pub fn insert(&mut self, symbol: u32, value: u32) -> Result<()> {
        let mut at = self.find(symbol);
        if self.slots.get(at).is_none_or(|slot| slot.value == FREE) {
            if (self.len + 1) * 4 > self.slots.len() * 3 {
                self.grow()?;
                at = self.find(symbol);
            }
            self.len += 1;
        }
        self.slots[at] = Slot { symbol, value };
        Ok(())
    }

    pub fn remove(&mut self, symbol: u32) {
        if self.get(symbol).is_none() {
            return;
        }
        // Later slots of the run move back, so that no search stops short at the hole.
        let mask = self.slots.len() - 1;
        let mut hole = self.find(symbol);
        let mut at = (hole + 1) & mask;
        while self.slots[at].value != FREE {
            let displacement = at.wrapping_sub(self.home(self.slots[at].symbol)) & mask;
            if displacement >= at.wrapping_sub(hole) & mask {
                self.slots[hole] = self.slots[at];
                hole = at;
            }
            at = (at + 1) & mask;
        }
        self.slots[hole].value = FREE;
        self.len -= 1;
    }

    /// Empties the table and keeps its memory.
    pub fn clear(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.value = FREE);
        self.len = 0;
    }

    #[inline]
    fn home(&self, symbol: u32) -> usize {
        self.hasher.hash(symbol) as usize & self.slots.len().wrapping_sub(1)
    }

    /// The slot that holds `symbol`, or the free one where it belongs.
    #[inline]
    fn find(&self, symbol: u32) -> usize {
        let mut at = self.home(symbol);
        while self.slots.get(at).is_some_and(|slot| slot.symbol != symbol && slot.value != FREE) {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        let free = Slot { symbol: 0, value: FREE };
        let larger = memory::filled(free, (self.slots.len() * 2).max(16))?;
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.value != FREE {
                let at = self.find(slot.symbol);
                self.slots[at] = slot;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_map() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut map, mut reference) = (SymbolMap::new(), std::collections::HashMap::new());
        for step in 0..20_000 {
            let symbol = rng.u32(..500).wrapping_sub(9);
            assert_eq!(map.get(symbol), reference.get(&symbol).copied());
            if rng.bool() {
                map.insert(symbol, step).unwrap();
                reference.insert(symbol, step);
            } else {
                map.remove(symbol);
                reference.remove(&symbol);
            }
            assert_eq!(map.len, reference.len());
        }
    }
}
