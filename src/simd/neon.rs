//! NEON, which every arm64 processor has: a vector is four registers.

use super::tiles::{BitTile, ByteTile};
use super::vector::{Simd, transpose_bits};
use std::arch::aarch64::*;
use std::array::from_fn;
use std::mem::transmute;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

impl Simd for Neon {
    type Vector = [uint8x16_t; 4];
    type Table = [uint8x16x4_t; 4];

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> Self::Vector {
        // SAFETY: the sizes match, and any bytes are a valid vector.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector, bytes: &mut [u8; 64]) {
        // SAFETY: the sizes match, and any vector is valid as bytes.
        *bytes = unsafe { transmute::<Self::Vector, [u8; 64]>(vector) };
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: this module is compiled only where NEON is on.
        from_fn(|at| unsafe { vaddq_u8(a[at], b[at]) })
    }

    #[inline(always)]
    fn bit(self, vector: Self::Vector, bit: usize) -> u64 {
        // SAFETY: this module is compiled only where NEON is on.
        unsafe {
            // Each byte keeps its own bit of the result, and pairwise sums gather them.
            let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [a, b, c, d] =
                vector.map(|bytes| vandq_u8(vtstq_u8(bytes, vdupq_n_u8(1 << bit)), places));
            let quarters = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(quarters, quarters)))
        }
    }

    #[inline(always)]
    fn join(self, planes: [&BitTile; 8], bytes: &mut ByteTile) {
        for (quarter, bytes) in bytes.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let mut rows = planes.map(|plane| plane.as_chunks::<2>().0[quarter]);
            transpose_bits(&mut rows);
            // SAFETY: NEON is on, and words, vectors and bytes are valid as each other.
            unsafe {
                // Row `i` holds every eighth lane, from lane `i` on: three rounds interleave them.
                let mut rows = transmute::<[[u64; 2]; 8], [uint8x16_t; 8]>(rows);
                for _ in 0..3 {
                    rows = from_fn(|at| match at % 2 {
                        0 => vzip1q_u8(rows[at / 2], rows[at / 2 + 4]),
                        _ => vzip2q_u8(rows[at / 2], rows[at / 2 + 4]),
                    });
                }
                *bytes = transmute::<[uint8x16_t; 8], [[u8; 64]; 2]>(rows);
            }
        }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 256]) -> Self::Table {
        // SAFETY: the sizes match, and any bytes are valid vectors.
        unsafe { transmute(*entries) }
    }

    #[inline(always)]
    fn lookup<const SIZE: usize>(self, table: &Self::Table, indexes: Self::Vector) -> Self::Vector {
        // SAFETY: this module is compiled only where NEON is on.
        indexes.map(|indexes| unsafe {
            // An index outside a quarter of the table leaves the byte that was found before.
            (1..SIZE.div_ceil(64)).fold(vqtbl4q_u8(table[0], indexes), |found, quarter| {
                vqtbx4q_u8(found, table[quarter], vsubq_u8(indexes, vdupq_n_u8(64 * quarter as u8)))
            })
        })
    }

    #[inline(always)]
    fn weigh(self, [low, high]: &[[u8; 16]; 2], bytes: Self::Vector) -> Self::Vector {
        // SAFETY: NEON is on, and each load covers just its array.
        bytes.map(|bytes| unsafe {
            vaddq_u8(
                vqtbl1q_u8(vld1q_u8(low.as_ptr()), vandq_u8(bytes, vdupq_n_u8(15))),
                vqtbl1q_u8(vld1q_u8(high.as_ptr()), vshrq_n_u8::<4>(bytes)),
            )
        })
    }
}
