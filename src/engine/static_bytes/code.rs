//! A block's code: how the lengths are stored, and which codes follow from them.
//!
//! Symbols are ranked by length, then by value. If a level of the tree has `m` inner nodes, the
//! children of node `r` are `r` behind bit 0 and `r + m` behind bit 1, and the lowest-numbered
//! children are the leaves. So a rank is the sum of `m` over the levels where the code has a 1.

use super::lengths::Depths;
use crate::bits::{BitReader, BitWriter, Lsb};
use crate::simd::CodeMap;
use crate::{Error, Result};

pub(super) const MAX_LENGTH: usize = 15;

pub(super) struct Code {
    /// By rank.
    symbols: [u8; 256],
    /// By rank, with the first bit lowest.
    codes: [u16; 256],
    /// The number of symbols whose code has at most each length.
    ranks_within: [u16; MAX_LENGTH + 1],
    inner_nodes: [u8; MAX_LENGTH + 1],
    longest: usize,
}

/// The low and the high byte of each symbol's code.
pub(super) struct EncodingTable {
    pub bytes: [[u8; 256]; 2],
    /// The greatest symbol, plus one.
    pub size: usize,
}

/// The symbols that still lack a length while a table is written or read, in rising order.
struct Unplaced {
    symbols: [u8; 256],
    count: usize,
}

impl Unplaced {
    /// Lists the members of each group of eight byte values.
    fn new(groups: impl Iterator<Item = (usize, u8)>) -> Self {
        let (mut symbols, mut count) = ([0; 256], 0);
        for (group, members) in groups {
            for member in 0..8 {
                symbols[count % 256] = (group * 8 + member) as u8;
                count += usize::from(members >> member & 1);
            }
        }
        Self { symbols, count }
    }

    /// Moves the symbols that `is_next` picks to the last free ranks.
    #[inline(always)]
    fn place(&mut self, ranked: &mut [u8; 256], mut is_next: impl FnMut(usize, u8) -> bool) {
        let (mut picked, mut kept) = ([0; 256], 0);
        for at in 0..self.count {
            let symbol = self.symbols[at % 256];
            (picked[(at - kept) % 256], self.symbols[kept % 256]) = (symbol, symbol);
            kept += usize::from(!is_next(at, symbol));
        }
        ranked[kept..self.count].copy_from_slice(&picked[..self.count - kept]);
        self.count = kept;
    }
}

impl Code {
    /// Writes the table of a complete code. Gives the code and the table's size, if it fits.
    pub fn write(depths: &Depths, dst: &mut [u8]) -> Option<(Self, usize)> {
        let mut writer = BitWriter::<Lsb>::new(dst);
        let groups: [u8; 32] = std::array::from_fn(|group| {
            (0..8).fold(0, |members, at| members | u8::from(depths[group * 8 + at] != 0) << at)
        });
        let used =
            groups.iter().rev().fold(0, |used, &members| used << 1 | u64::from(members != 0));
        writer.put_bits(used, 32);
        let mut unplaced = Unplaced::new(ones(used).map(|group| {
            writer.put_bits(groups[group].into(), 8);
            (group, groups[group])
        }));
        let longest = depths.iter().fold(1, |longest, &depth| depth.max(longest)) - 1;
        writer.put_bits(longest.into(), 4);
        let code = Self::assemble(&mut unplaced, longest.into(), |unplaced, ranked, length| {
            let (mut flags, count) = ([0u64; 8], unplaced.count);
            let mut word = 0;
            unplaced.place(ranked, |at, symbol| {
                let is_next = usize::from(depths[usize::from(symbol)]) == length + 1;
                word = word >> 1 | u64::from(is_next) << 31;
                flags[at / 32 % 8] = word;
                is_next
            });
            for (start, word) in (0..count).step_by(32).zip(flags) {
                let bits = (count - start).min(32) as u32;
                writer.put_bits(word >> (32 - bits), bits);
            }
        });
        code.zip(writer.finish(false))
    }

    /// Reads a table. Gives the code and the table's size.
    pub fn read(src: &[u8]) -> Result<(Self, usize)> {
        let mut reader = BitReader::<Lsb>::new(src);
        let used = reader.get_bits(32);
        let mut unplaced = Unplaced::new(ones(used).map(|group| (group, reader.get_bits(8) as u8)));
        let longest = reader.get_bits(4) as usize;
        let code = Self::assemble(&mut unplaced, longest, |unplaced, ranked, _| {
            let (start, mut flags) = (reader.position(), 0);
            reader.skip(unplaced.count as u32);
            unplaced.place(ranked, |at, _| {
                flags >>= 1;
                if at % 32 == 0 {
                    flags = BitReader::<Lsb>::at(src, start + at as u64).window();
                }
                flags & 1 == 1
            });
        });
        reader.check().map_err(|_| Error::damaged("a block ends inside its table"))?;
        let code = code.ok_or(Error::damaged("a block's code lengths make no complete code"))?;
        Ok((code, reader.position().div_ceil(8) as usize))
    }

    /// Has `place` rank the symbols of each length, the longest first, then derives the codes.
    /// Gives `None` unless they are complete.
    #[inline(always)]
    fn assemble(
        unplaced: &mut Unplaced,
        longest: usize,
        mut place: impl FnMut(&mut Unplaced, &mut [u8; 256], usize),
    ) -> Option<Self> {
        let total = unplaced.count;
        let mut code = Self {
            symbols: unplaced.symbols,
            codes: [0; 256],
            ranks_within: [total as u16; MAX_LENGTH + 1],
            inner_nodes: [0; MAX_LENGTH + 1],
            longest,
        };
        for length in (1..=longest).rev() {
            place(unplaced, &mut code.symbols, length);
            code.ranks_within[length - 1] = unplaced.count as u16;
        }
        let mut nodes = 1;
        for level in 0..longest {
            let first = usize::from(code.ranks_within[level]);
            let inner = nodes - first.min(nodes);
            if inner == 0 || nodes + inner > total {
                return None;
            }
            let (parents, children) = code.codes[first..nodes + inner].split_at_mut(inner);
            children.iter_mut().zip(parents).for_each(|(child, up)| *child = *up | 1 << level);
            code.inner_nodes[level] = inner as u8;
            nodes += inner;
        }
        (nodes == total).then_some(code)
    }

    pub fn longest(&self) -> usize {
        self.longest
    }

    /// The least value of the first `length` bits, the first lowest, with which a code that got
    /// that far goes on. `None` if no code ends there. `length` is below the longest.
    pub fn threshold(&self, length: usize) -> Option<u16> {
        let ranks = self.ranks_within[length];
        (ranks != self.ranks_within[length - 1]).then(|| self.codes[usize::from(ranks)])
    }

    pub fn encoding_table(&self) -> EncodingTable {
        let mut table = EncodingTable { bytes: [[0; 256]; 2], size: 0 };
        let count = self.ranks_within[MAX_LENGTH].into();
        for (&symbol, code) in self.symbols.iter().zip(self.codes).take(count) {
            let symbol = usize::from(symbol);
            [table.bytes[0][symbol], table.bytes[1][symbol]] = code.to_le_bytes();
            table.size = table.size.max(symbol + 1);
        }
        table
    }

    pub fn decoding_map(&self) -> CodeMap {
        CodeMap::new(&self.inner_nodes, self.symbols, self.ranks_within[8].into())
    }
}

/// The places of the set bits, the lowest first.
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}
