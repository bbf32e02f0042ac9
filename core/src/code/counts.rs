//! Counting symbols.

use super::sort_pairs;
use crate::memory::{self, TryGrow};
use crate::simd::Backend;
use crate::symbol::read_as_bytes;
use crate::symbol_map::SymbolMap;
use crate::{Cpu, Error, ErrorKind, Result, Symbol, Table, Width};
use alloc::vec::Vec;

/// How often each symbol occurs in data that comes in pieces.
///
/// ```
/// let mut counts = huffkit_core::Counts::new(huffkit_core::Width::U8);
/// counts.add(b"aab")?;
/// counts.add(b"b")?;
/// assert_eq!(counts.to_vec()?, [(97, 2), (98, 2)]);
/// assert_eq!(counts.entropy(), 1.0);
/// # Ok::<(), huffkit_core::Error>(())
/// ```
pub struct Counts {
    width: Width,
    /// The counts of the lowest symbols, by symbol. It grows to the greatest one seen.
    direct: Vec<u64>,
    /// The other symbols with their counts, and where each one is.
    sparse: Vec<(u64, u64)>,
    places: SymbolMap,
    /// The first bytes of a symbol that the last piece cut.
    partial: [u8; 4],
    partial_size: usize,
}

impl Counts {
    /// An empty counter. It allocates nothing yet.
    pub fn new(width: Width) -> Self {
        let (direct, sparse, places) = (Vec::new(), Vec::new(), SymbolMap::new());
        Self { width, direct, sparse, places, partial: [0; 4], partial_size: 0 }
    }

    /// Counts the symbols of `data`. A piece may end inside a symbol, which the next completes.
    ///
    /// # Errors
    ///
    /// `LimitPassed` once there are more distinct symbols than [`Table::MAX_SYMBOLS`].
    pub fn add(&mut self, mut data: &[u8]) -> Result<()> {
        let width = self.width;
        if width == Width::U8 {
            return self.add_bytes(data);
        }
        if self.partial_size > 0 {
            let head;
            (head, data) = data.split_at(data.len().min(width.bytes() - self.partial_size));
            self.keep_partial(head);
            if self.partial_size < width.bytes() {
                return Ok(());
            }
            self.partial_size = 0;
            self.add_symbol(u32::from_le_bytes(self.partial), 1)?;
        }
        width.read_each(data, |symbol| self.add_symbol(symbol, 1))?;
        self.keep_partial(&data[data.len() - data.len() % width.bytes()..]);
        Ok(())
    }

    /// Counts `symbols`.
    ///
    /// # Errors
    ///
    /// Those of [`add`](Self::add), and `InvalidArgument` if `S` has another width.
    pub fn add_symbols<S: Symbol>(&mut self, symbols: &[S]) -> Result<()> {
        super::table::check_type::<S>(self.width)?;
        symbols.chunks(1 << 20).try_for_each(|piece| read_as_bytes(piece, |bytes| self.add(bytes)))
    }

    /// Counts `count` more occurrences of `symbol`. A count stops at `u64::MAX`.
    ///
    /// # Errors
    ///
    /// Those of [`add`](Self::add).
    #[inline]
    pub fn add_symbol(&mut self, symbol: u32, count: u64) -> Result<()> {
        let slot = match self.direct.get_mut(symbol as usize) {
            Some(slot) => slot,
            None => self.other_slot(symbol)?,
        };
        *slot = slot.saturating_add(count);
        Ok(())
    }

    /// The number of symbols counted.
    pub fn total(&self) -> u64 {
        self.pairs().fold(0, |total, (_, count)| total.saturating_add(count))
    }

    /// The number of different symbols.
    pub fn distinct(&self) -> usize {
        self.pairs().count()
    }

    /// The order-0 entropy, in bits a symbol.
    pub fn entropy(&self) -> f64 {
        let total: f64 = self.pairs().map(|(_, count)| count as f64).sum();
        let shares = self.pairs().map(|(_, count)| count as f64 / total);
        shares.fold(0.0, |entropy, share| entropy - share * log2(share))
    }

    /// Each symbol that occurs and its count, by rising symbol.
    ///
    /// # Errors
    ///
    /// `NoMemory`.
    pub fn to_vec(&self) -> Result<Vec<(u32, u64)>> {
        let mut pairs = memory::collect(self.pairs())?;
        sort_pairs(&mut pairs);
        memory::collect(pairs.iter().map(|&(symbol, count)| (symbol as u32, count)))
    }

    /// Forgets everything, and keeps the memory.
    pub fn clear(&mut self) {
        self.direct.clear();
        self.sparse.clear();
        self.places.clear();
        self.partial_size = 0;
    }

    /// The heap bytes held.
    pub fn heap_size(&self) -> usize {
        self.direct.heap_size() + self.sparse.heap_size() + self.places.heap_size()
    }

    fn pairs(&self) -> impl Iterator<Item = (u64, u64)> {
        let direct = (0..).zip(self.direct.iter().copied());
        direct.chain(self.sparse.iter().copied()).filter(|pair| pair.1 > 0)
    }

    fn add_bytes(&mut self, data: &[u8]) -> Result<()> {
        if data.len() < 1024 {
            return data.iter().try_for_each(|&byte| self.add_symbol(byte.into(), 1));
        }
        let backend = Backend::new(Cpu::Best)?;
        // The kernel counts in 32 bits.
        data.chunks(1 << 24).try_for_each(|piece| {
            let mut counts = (0..).zip(backend.count_bytes(piece));
            counts.try_for_each(|(byte, count)| self.add_symbol(byte, count.into()))
        })
    }

    fn keep_partial(&mut self, bytes: &[u8]) {
        self.partial[self.partial_size..][..bytes.len()].copy_from_slice(bytes);
        self.partial_size += bytes.len();
    }

    fn other_slot(&mut self, symbol: u32) -> Result<&mut u64> {
        if symbol <= u16::MAX.into() {
            self.direct.try_resize((symbol as usize + 1).next_power_of_two().max(256), 0)?;
            return Ok(&mut self.direct[symbol as usize]);
        }
        let place = match self.places.get(symbol) {
            Some(place) => place as usize,
            None if self.sparse.len() == Table::MAX_SYMBOLS => return Err(too_many_symbols()),
            None => {
                self.sparse.try_reserve(1)?;
                self.places.insert(symbol, self.sparse.len() as u32)?;
                self.sparse.push((symbol.into(), 0));
                self.sparse.len() - 1
            }
        };
        Ok(&mut self.sparse[place].1)
    }
}

/// `f64::log2`, which needs `std`, for a normal number above 0.
fn log2(number: f64) -> f64 {
    const ONE: u64 = 1f64.to_bits();
    // With the mantissa around 1, few terms of the series for ln((1 + x) / (1 - x)) are needed.
    let exponent = ((number * core::f64::consts::SQRT_2).to_bits() as i64 - ONE as i64) >> 52;
    let mantissa = f64::from_bits((number.to_bits() as i64 - (exponent << 52)) as u64);
    let x = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..11).rev().fold(0.0, |sum, term| sum * x * x + 2.0 / f64::from(2 * term + 1));
    f64::from(exponent as i32) + x * series * core::f64::consts::LOG2_E
}

pub(super) fn too_many_symbols() -> Error {
    Error::new(ErrorKind::LimitPassed, "a table holds at most {} distinct symbols")
        .with([Table::MAX_SYMBOLS as u64])
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_logarithm_is_that_of_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for power in 0..64 {
            let bound = 0.5f64.powi(power);
            assert_eq!(super::log2(bound), -f64::from(power));
            for number in (0..100).map(|_| bound * (1.0 - rng.f64() / 2.0)) {
                let (found, wanted) = (super::log2(number), number.log2());
                assert!((found - wanted).abs() <= wanted.abs() * 1e-15, "{number}");
            }
        }
    }
}
