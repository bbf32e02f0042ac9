//! The operations in plain Rust, a 64-bit word at a time where that helps.

use super::tiles::{BitTile, ByteSet, ByteTile};
use super::vector::{Simd, transpose_bits};
use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Simd for Portable {
    type Vector = [u8; 64];
    type Table = [u8; 256];

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> [u8; 64] {
        *bytes
    }

    #[inline(always)]
    fn store(self, vector: [u8; 64], bytes: &mut [u8; 64]) {
        *bytes = vector;
    }

    #[inline(always)]
    fn add(self, a: [u8; 64], b: [u8; 64]) -> [u8; 64] {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline(always)]
    fn bit(self, vector: [u8; 64], bit: usize) -> u64 {
        vector.as_chunks().0.iter().rev().fold(0, |bits, &eight| {
            let spread = u64::from_le_bytes(eight) >> bit & 0x0101_0101_0101_0101;
            // The product holds the low bit of each byte, in order, in its top byte.
            bits << 8 | spread.wrapping_mul(0x0102_0408_1020_4080) >> 56
        })
    }

    #[inline(always)]
    fn join(self, planes: [&BitTile; 8], bytes: &mut ByteTile) {
        let mut rows = planes.map(|plane| *plane);
        transpose_bits(&mut rows);
        // Row `i` now holds every eighth lane, from lane `i` on.
        for (word, bytes) in bytes.iter_mut().enumerate() {
            let rows = rows.each_ref().map(|row| row[word].to_le_bytes());
            *bytes = from_fn(|lane| rows[lane % 8][lane / 8]);
        }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 256]) -> [u8; 256] {
        *entries
    }

    #[inline(always)]
    fn lookup<const SIZE: usize>(self, table: &[u8; 256], mut indexes: [u8; 64]) -> [u8; 64] {
        indexes.iter_mut().for_each(|index| *index = table[usize::from(*index)]);
        indexes
    }

    #[inline(always)]
    fn weigh(self, [low, high]: &[[u8; 16]; 2], bytes: [u8; 64]) -> [u8; 64] {
        bytes.map(|byte| low[usize::from(byte & 15)].wrapping_add(high[usize::from(byte >> 4)]))
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: [u8; 64]) -> u64 {
        // Members are rare, so it pays to ask first whether there is one.
        if bytes.iter().fold(0, |any, &byte| any | set.flags[usize::from(byte)]) == 0 {
            return 0;
        }
        self.bit(self.lookup::<256>(&set.flags, bytes), 7)
    }
}

/// Moves bits under a mask, a byte at a time. Each bit of a byte is unmasked, a masked 0 or a
/// masked 1, so there are 3^8 cases.
struct ByteMoves {
    /// A byte's bits, read as digits in base 3.
    ternary: [u16; 256],
    /// By `ternary[mask] + ternary[bits & mask]`.
    extracted: [u8; 6561],
    /// For each mask: where its cases start in `deposited`, their number less one, and its ones.
    cases: [(u16, u8, u8); 256],
    deposited: [u8; 6561],
}

static MOVES: ByteMoves = {
    let mut moves = ByteMoves {
        ternary: [0; 256],
        extracted: [0; 6561],
        cases: [(0, 0, 0); 256],
        deposited: [0; 6561],
    };
    let (mut mask, mut next) = (0, 0);
    while mask < 256 {
        moves.ternary[mask] = moves.ternary[mask / 2] * 3 + mask as u16 % 2;
        let ones = mask.count_ones();
        moves.cases[mask] = (next as u16, ((1 << ones) - 1) as u8, ones as u8);
        // The subsets of a mask, in rising order, are the deposits of 0, 1, 2 and so on.
        let (mut packed, mut spread) = (0, 0usize);
        while packed < 1 << ones {
            moves.deposited[next + packed] = spread as u8;
            moves.extracted[(moves.ternary[mask] + moves.ternary[spread]) as usize] = packed as u8;
            (packed, spread) = (packed + 1, spread.wrapping_sub(mask) & mask);
        }
        (mask, next) = (mask + 1, next + packed);
    }
    moves
};

#[inline(always)]
pub(super) fn extract(bits: u64, mask: u64) -> u64 {
    let bytes = (bits & mask).to_be_bytes().into_iter().zip(mask.to_be_bytes());
    bytes.fold(0, |packed, (bits, mask)| {
        let case = MOVES.ternary[usize::from(mask)] + MOVES.ternary[usize::from(bits)];
        packed << MOVES.cases[usize::from(mask)].2 | u64::from(MOVES.extracted[usize::from(case)])
    })
}

#[inline(always)]
pub(super) fn deposit(mut bits: u64, mask: u64) -> u64 {
    u64::from_le_bytes(mask.to_le_bytes().map(|mask| {
        let (start, last_case, ones) = MOVES.cases[usize::from(mask)];
        let case = usize::from(start) + usize::from(bits as u8 & last_case);
        bits >>= ones;
        MOVES.deposited[case]
    }))
}
