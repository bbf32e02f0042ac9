//! WebAssembly's registers of one row.
//!
//! The host compiles each instruction to its own. Those on 16-bit numbers are single ones on both
//! x86-64 and arm64, whereas x86-64 takes several for a shift of bytes.

use super::Simd128;
use crate::simd::output::Buffer;
use crate::simd::shuffles::{CARRIES, GAP, Register, Shuffles, operators, row_of, unrolled};
use crate::simd::tiles::{Plane, tile_bytes_mut};
use core::arch::wasm32::*;
use core::mem::{MaybeUninit, transmute};

#[derive(Clone, Copy)]
pub(in crate::simd) struct V128(pub(super) v128);

operators!(V128: BitAnd bitand v128_and, BitOr bitor v128_or, BitXor bitxor v128_xor);
operators!(V128: Add add u8x16_add, Sub sub u8x16_sub);

impl V128 {
    /// 2 to the power of each byte, or 0 if that does not fit one.
    #[inline(always)]
    fn powers(self) -> Self {
        Simd128.row(&row_of!(|exponent| (1 << exponent) & 255)).shuffle(self)
    }
}

/// Moves each of the 128 bytes to twice its place, modulo 127.
#[inline(always)]
fn riffle(rows: [V128; 8]) -> [V128; 8] {
    unrolled!(at in [0 1 2 3 4 5 6 7] => rows[at / 2].interleave(rows[at / 2 + 4])[at % 2])
}

/// Exchanges blocks of `BITS` bits between the registers that lie as many apart.
#[inline(always)]
fn exchange_all<const BITS: i32>(rows: [V128; 8]) -> [V128; 8] {
    let (apart, even) = (BITS as usize, Simd128.splat(u8::MAX / ((1 << BITS) + 1)));
    unrolled!(at in [0 1 2 3 4 5 6 7] => {
        rows[at & !apart].exchange::<BITS>(rows[at | apart], even)[at / apart % 2]
    })
}

impl Shuffles for Simd128 {
    type Register = V128;
    type Table = [V128; 16];

    #[inline(always)]
    fn splat(self, byte: u8) -> V128 {
        V128(u8x16_splat(byte))
    }

    #[inline(always)]
    fn row(self, bytes: &[u8; 16]) -> V128 {
        // SAFETY: the sizes match, and any bytes are a valid vector.
        V128(unsafe { transmute::<[u8; 16], v128>(*bytes) })
    }

    #[inline(always)]
    fn rows<'a>(self, mut row: impl FnMut(usize) -> &'a [u8; 16]) -> V128 {
        self.row(row(0))
    }

    #[inline(always)]
    fn register(self, bytes: &[u8]) -> V128 {
        self.row(&bytes.as_chunks().0[0])
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 256]) -> Self::Table {
        // SAFETY: the sizes match, and any bytes are valid vectors.
        unsafe { transmute(*entries) }
    }

    /// A shuffle gives 0 for any index from 16 on. So with the index lowered by 16 for each row,
    /// only its own row answers.
    #[inline(always)]
    fn lookup<const SIZE: usize>(self, table: &Self::Table, indexes: V128) -> V128 {
        let mut found = table[0].shuffle(indexes);
        unrolled!(row in [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => if 16 * row < SIZE {
            found = found | table[row].shuffle(indexes - self.splat(16 * row as u8));
        });
        found
    }

    /// ```text
    /// for lane in lanes, level in levels:
    ///     planes[level][lane] = bit `level` of the lane's code
    /// ```
    ///
    /// Four riffles deal each eight neighbouring lanes to eight registers. What is left is a
    /// transposition of the 8 by 8 bits at each byte position.
    #[inline(always)]
    fn spread(
        self,
        mut codes: impl FnMut(usize, V128) -> V128,
        symbols: &[u8; 128],
        planes: &mut [Plane; 8],
        (_, tile, byte): (usize, usize, usize),
    ) {
        let mut found = [self.splat(0); 8];
        for (at, found) in found.iter_mut().enumerate() {
            *found = codes(at, self.register(&symbols[16 * at..]));
        }
        let dealt = riffle(riffle(riffle(riffle(found))));
        let bits = exchange_all::<4>(exchange_all::<2>(exchange_all::<1>(dealt)));
        unrolled!(level in [0 1 2 3 4 5 6 7] => {
            bits[level].store(tile_bytes_mut(&mut planes[level].0[tile])[byte..].slots())
        });
    }
}

impl Register for V128 {
    const ROWS: usize = 1;

    #[inline(always)]
    fn store(self, slots: &mut [MaybeUninit<u8>]) {
        self.store_row(0, &mut slots.as_chunks_mut().0[0]);
    }

    #[inline(always)]
    fn store_row(self, _: usize, slots: &mut [MaybeUninit<u8>; 16]) {
        // SAFETY: the sizes match, and slots may hold anything.
        *slots = unsafe { transmute::<v128, [MaybeUninit<u8>; 16]>(self.0) };
    }

    #[inline(always)]
    fn shuffle(self, indexes: Self) -> Self {
        Self(u8x16_swizzle(self.0, indexes.0))
    }

    #[inline(always)]
    fn interleave(self, Self(b): Self) -> [Self; 2] {
        let Self(a) = self;
        let low = u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b);
        let high =
            u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b);
        [Self(low), Self(high)]
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        Self(u8x16_eq(self.0, other.0))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(u8x16_min(self.0, other.0))
    }

    /// Products have 16 bits or more, so the even and the odd bytes take one each.
    #[inline(always)]
    fn multiply(self, other: Self) -> Self {
        let even = v128_and(u16x8_mul(self.0, other.0), u16x8_splat(0xFF));
        let odd = u16x8_mul(v128_and(self.0, u16x8_splat(0xFF00)), u16x8_shr(other.0, 8));
        Self(v128_or(even, odd))
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        self.shift_down::<4>() & Simd128.splat(15)
    }

    #[inline(always)]
    fn shift_up<const BITS: i32>(self) -> Self {
        Self(u16x8_shl(self.0, BITS as u32))
    }

    #[inline(always)]
    fn shift_down<const BITS: i32>(self) -> Self {
        Self(u16x8_shr(self.0, BITS as u32))
    }

    /// A product makes the sums within each four bytes.
    #[inline(always)]
    fn running_sums(self) -> Self {
        let sums = Self(u32x4_mul(self.0, u8x16_splat(1)));
        let sums = sums + sums.shuffle(Simd128.row(&CARRIES[0]));
        sums + sums.shuffle(Simd128.row(&CARRIES[1]))
    }

    /// There is no shift by a count for each byte, so a product brings the bits to the high byte.
    #[inline(always)]
    fn bits_from(self, high: Self, start: Self) -> Self {
        let factors = Simd128.row(&row_of!(|start| 128 >> (start % 8)));
        let Self(factors) = factors.shuffle(start & Simd128.splat(7));
        let factors = [u16x8_extend_low_u8x16(factors), u16x8_extend_high_u8x16(factors)];
        let numbers = self.interleave(high);
        let [first, second] = unrolled!(at in [0 1] => {
            u16x8_shr(u16x8_mul(u16x8_shl(numbers[at].0, 1), factors[at]), 8)
        });
        Self(u8x16_narrow_i16x8(first, second))
    }

    #[inline(always)]
    fn word_sums(self) -> Self {
        let halves = u32x4_extadd_pairwise_u16x8(u16x8_extadd_pairwise_u8x16(self.0));
        Self(u64x2_shr(u64x2_add(halves, u64x2_shl(halves, 32)), 32))
    }

    /// All the lanes of a shift take the same count, so short numbers are multiplied instead.
    #[inline(always)]
    fn concatenate<const BYTES: usize>(self, counts: Self) -> Self {
        let low = self & Simd128.row(&row_of!(|at| if at % BYTES < BYTES / 2 { 255 } else { 0 }));
        // Each byte of a factor has the count less the bits below that byte for its exponent.
        let factors = |counts: Self| {
            let counts = counts.shuffle(Simd128.row(&row_of!(|at| at / BYTES * BYTES)));
            (counts - Simd128.row(&row_of!(|at| at % BYTES * 8))).powers().0
        };
        let pairs = u16x8_extadd_pairwise_u8x16(counts.0);
        low | Self(if BYTES == 2 {
            u16x8_mul(u16x8_shr(self.0, 8), factors(counts))
        } else if BYTES == 4 {
            u32x4_mul(u32x4_shr(self.0, 16), factors(Self(pairs)))
        } else {
            let (high, below) = (u64x2_shr(self.0, 32), u32x4_extadd_pairwise_u16x8(pairs));
            let first = u64x2_shl(high, u32x4_extract_lane::<0>(below));
            u64x2_shuffle::<0, 3>(first, u64x2_shl(high, u32x4_extract_lane::<2>(below)))
        })
    }

    #[inline(always)]
    fn fill_gaps<const SIZE: usize>(self, indexes: Self, packed: Self) -> Self {
        self | packed.shuffle(indexes - Simd128.splat(GAP))
    }
}
