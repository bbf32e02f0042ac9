//! WebAssembly's SIMD: a vector is four registers.
//!
//! A module cannot ask what its host has: one that holds these instructions loads only where they
//! run. So a build with `simd128` has this path in place of the portable one.

pub(super) mod crc;
mod register;

use super::Lookahead;
use super::crc::PartialCrc;
use super::output::Buffer;
use super::shuffles::{self, EACH_BIT, Register, Shuffles, unrolled};
use super::tiles::*;
use super::vector::Simd;
use core::arch::wasm32::*;
use core::mem::MaybeUninit;
use register::V128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Simd128;

impl Simd for Simd128 {
    const VECTORS_AT_HAND: usize = 1;

    type Vector = [V128; 4];
    /// Bit `b >> 5` of byte `b & 31` for each member `b`.
    type ByteSet<'a> = [V128; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> Self::Vector {
        unrolled!(at in [0 1 2 3] => self.register(&bytes[16 * at..]))
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector, bytes: &mut [u8; 64]) {
        unrolled!(at in [0 1 2 3] => vector[at].store(bytes[16 * at..].slots()));
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unrolled!(at in [0 1 2 3] => a[at] & b[at])
    }

    #[inline(always)]
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unrolled!(at in [0 1 2 3] => V128(v128_andnot(a[at].0, b[at].0)))
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unrolled!(at in [0 1 2 3] => a[at] | b[at])
    }

    #[inline(always)]
    fn byte_set(self, flags: &[u8; 256], _: &mut Bytes) -> [V128; 2] {
        let mut halves = [self.splat(0); 2];
        for (at, flags) in flags.as_chunks().0.iter().enumerate() {
            halves[at % 2] = V128(u8x16_shr(halves[at % 2].0, 1)) | self.row(flags);
        }
        halves
    }

    #[inline(always)]
    fn members(self, [low, high]: &[V128; 2], bytes: &[u8; 64]) -> u64 {
        let bytes = self.load(bytes);
        let flags = unrolled!(at in [0 1 2 3] => {
            let place = bytes[at] & self.splat(31);
            let row = low.shuffle(place) | high.shuffle(place ^ self.splat(16));
            row & self.row(&EACH_BIT).shuffle(bytes[at].shift_down::<5>() & self.splat(7))
        });
        // Members are rare, so it pays to ask first whether there is one.
        if !v128_any_true((flags[0] | flags[1] | flags[2] | flags[3]).0) {
            return 0;
        }
        let [a, b, c, d] = unrolled!(at in [0 1 2 3] => {
            u64::from(u8x16_bitmask(flags[at].equal(self.splat(0)).0)) << (16 * at)
        });
        !(a | b | c | d)
    }

    #[inline(always)]
    fn compress(self, bytes: &[u8; 64], mask: u64, packed: &mut [u8; 64]) {
        let word = |bytes: [u8; 8]| u64x2(u64::from_le_bytes(bytes), 0);
        unrolled!(at in [0 1 2 3 4 5 6 7] => {
            let count = (mask & ((1 << (8 * at)) - 1)).count_ones() as usize;
            let mask = (mask >> (8 * at)) as u8;
            let kept = u8x16_swizzle(word(bytes.as_chunks().0[at]), word(PACKS[usize::from(mask)]));
            packed[count..][..8].copy_from_slice(&u64x2_extract_lane::<0>(kept).to_le_bytes());
        });
    }

    #[inline(always)]
    fn split<const SIZE: usize>(
        self,
        codes: Codes<'_>,
        symbols: &[u8],
        planes: &mut [Plane; 8],
        crc: &mut PartialCrc,
    ) {
        shuffles::split::<Self, SIZE>(self, codes, symbols, planes, crc);
    }

    #[inline(always)]
    fn join<'a>(
        self,
        stage: CodedStage<'_>,
        crc: &mut PartialCrc,
        dst: &'a mut [MaybeUninit<u8>],
    ) -> &'a mut [u8] {
        shuffles::join(self, stage, crc, dst)
    }

    #[inline(always)]
    fn joins_by_rank(self) -> bool {
        true
    }

    /// Only a block's table moves single words, which does not repay 7 KB more to download.
    #[inline(always)]
    fn extract(self, bits: u64, mask: u64) -> u64 {
        ones(bits & mask).fold(0, |word, at| word | 1 << (mask & ((1 << at) - 1)).count_ones())
    }

    #[inline(always)]
    fn deposit(self, mut bits: u64, mut mask: u64) -> u64 {
        let mut word = 0;
        while bits != 0 {
            let rest = mask & mask.wrapping_sub(1);
            word |= (mask ^ rest) * (bits & 1);
            (bits, mask) = (bits >> 1, rest);
        }
        word
    }

    #[inline(always)]
    fn extract_plane(
        self,
        plane: &[BitTile],
        open: &[BitTile],
        dst: &mut [MaybeUninit<u8>],
        ahead: &mut Lookahead,
    ) -> usize {
        shuffles::extract(self, plane, open, dst, ahead)
    }

    #[inline(always)]
    fn deposit_plane(
        self,
        src: &[u8],
        open: &[BitTile],
        plane: &mut [BitTile],
        ahead: &mut Lookahead,
    ) -> usize {
        shuffles::deposit(self, src, open, plane, ahead)
    }
}
