//! AVX2 with BMI2: a vector is two registers.

use super::portable;
use super::tiles::{BitTile, ByteSet, ByteTile};
use super::vector::{Simd, transpose_bits};
use std::arch::x86_64::*;
use std::mem::transmute;
use std::sync::OnceLock;

/// Proof that the processor has AVX2 and BMI2. `PDEP` is whether to use `pdep` and `pext`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2<const PDEP: bool>(());

/// Before Zen 3, AMD's processors and Hygon's take up to 300 cycles for `pdep` and `pext`.
pub(super) fn pdep_is_slow() -> bool {
    static SLOW: OnceLock<bool> = OnceLock::new();
    *SLOW.get_or_init(|| {
        #[allow(unused_unsafe, reason = "older compilers declare `__cpuid` unsafe")]
        // SAFETY: every x86-64 processor has CPUID, with these two leaves.
        let (vendor, signature) = unsafe { (__cpuid(0).ebx.to_le_bytes(), __cpuid(1).eax) };
        let family = (signature >> 8 & 15) + (signature >> 20 & 255);
        matches!(&vendor, b"Auth" | b"Hygo") && family < 0x19
    })
}

impl<const PDEP: bool> Avx2<PDEP> {
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    /// Runs `work`, which must be inlined, compiled for these instructions.
    #[inline(always)]
    pub(super) fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves the instructions.
        unsafe { enabled(work) }
    }

    /// Sixteen bytes in both halves of a register.
    #[inline(always)]
    fn row(self, bytes: &[u8; 16]) -> __m256i {
        // SAFETY: `self` proves the instructions, and the load covers just the array.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast())) }
    }
}

impl<const PDEP: bool> Simd for Avx2<PDEP> {
    const PREFERS_SMALL_TABLES: bool = true;

    type Vector = [__m256i; 2];
    /// Rows of 16 entries. All but the first of each eight are XORed with the row before.
    type Table = [__m256i; 16];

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
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_add_epi8(a[0], b[0]), _mm256_add_epi8(a[1], b[1])] }
    }

    #[inline(always)]
    fn bit(self, [low, high]: Self::Vector, bit: usize) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let to_top = _mm_cvtsi32_si128(7 - bit as i32);
            let low = _mm256_movemask_epi8(_mm256_sll_epi16(low, to_top)) as u32;
            let high = _mm256_movemask_epi8(_mm256_sll_epi16(high, to_top)) as u32;
            u64::from(low) | u64::from(high) << 32
        }
    }

    #[inline(always)]
    fn join(self, planes: [&BitTile; 8], bytes: &mut ByteTile) {
        for (half, bytes) in bytes.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let mut rows = planes.map(|plane| plane.as_chunks::<4>().0[half]);
            transpose_bits(&mut rows);
            // SAFETY: `self` proves the instructions, and words are valid as vectors of that size.
            unsafe {
                // Row `i` holds every eighth lane, from lane `i` on: three rounds interleave them.
                let mut rows = transmute::<[[u64; 4]; 8], [__m256i; 8]>(rows);
                for _ in 0..3 {
                    let before = rows;
                    for pair in 0..4 {
                        rows[2 * pair] = _mm256_unpacklo_epi8(before[pair], before[pair + 4]);
                        rows[2 * pair + 1] = _mm256_unpackhi_epi8(before[pair], before[pair + 4]);
                    }
                }
                // Unpacking keeps to the halves of a register: the low ones hold 128 lanes in order.
                for (quarter, &[a, b, c, d]) in rows.as_chunks::<4>().0.iter().enumerate() {
                    let low = [
                        _mm256_permute2x128_si256::<0x20>(a, b),
                        _mm256_permute2x128_si256::<0x20>(c, d),
                    ];
                    let high = [
                        _mm256_permute2x128_si256::<0x31>(a, b),
                        _mm256_permute2x128_si256::<0x31>(c, d),
                    ];
                    self.store(low, &mut bytes[quarter]);
                    self.store(high, &mut bytes[quarter + 2]);
                }
            }
        }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 256]) -> Self::Table {
        let rows = entries.as_chunks().0;
        let mut table = [self.row(&rows[0]); 16];
        for at in 1..16 {
            table[at] = self.row(&rows[at]);
            if at != 8 {
                // SAFETY: `self` proves the instructions.
                table[at] = unsafe { _mm256_xor_si256(table[at], self.row(&rows[at - 1])) };
            }
        }
        table
    }

    /// A shuffle gives 0 for a negative index. So with the index lowered by 16 for each row, the
    /// rows up to its own answer, and their XOR is its entry.
    #[inline(always)]
    fn lookup<const SIZE: usize>(self, table: &Self::Table, indexes: Self::Vector) -> Self::Vector {
        let mut found = indexes;
        for (found, indexes) in found.iter_mut().zip(indexes) {
            // SAFETY: `self` proves the instructions.
            unsafe {
                let mut lowered = indexes;
                *found = _mm256_shuffle_epi8(table[0], lowered);
                for (at, &row) in table.iter().enumerate().take(SIZE / 16).skip(1) {
                    lowered = match at {
                        8 => _mm256_xor_si256(indexes, _mm256_set1_epi8(i8::MIN)),
                        _ => _mm256_subs_epi8(lowered, _mm256_set1_epi8(16)),
                    };
                    *found = _mm256_xor_si256(*found, _mm256_shuffle_epi8(row, lowered));
                }
            }
        }
        found
    }

    #[inline(always)]
    fn weigh(self, [low, high]: &[[u8; 16]; 2], mut bytes: Self::Vector) -> Self::Vector {
        for bytes in &mut bytes {
            // SAFETY: `self` proves the instructions.
            *bytes = unsafe {
                let nibble = _mm256_set1_epi8(15);
                let high_nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(*bytes), nibble);
                _mm256_add_epi8(
                    _mm256_shuffle_epi8(self.row(low), _mm256_and_si256(*bytes, nibble)),
                    _mm256_shuffle_epi8(self.row(high), high_nibbles),
                )
            };
        }
        bytes
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, mut bytes: Self::Vector) -> u64 {
        const COLUMNS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        for bytes in &mut bytes {
            // SAFETY: `self` proves the instructions.
            *bytes = unsafe {
                let flipped = _mm256_xor_si256(*bytes, _mm256_set1_epi8(i8::MIN));
                let row = _mm256_or_si256(
                    _mm256_shuffle_epi8(self.row(&set.rows[0]), *bytes),
                    _mm256_shuffle_epi8(self.row(&set.rows[1]), flipped),
                );
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(*bytes), _mm256_set1_epi8(15));
                let column = _mm256_shuffle_epi8(self.row(&COLUMNS), high);
                _mm256_cmpeq_epi8(_mm256_and_si256(row, column), column)
            };
        }
        self.bit(bytes, 7)
    }

    #[inline(always)]
    fn extract(self, bits: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves the instructions.
        if PDEP { unsafe { _pext_u64(bits, mask) } } else { portable::extract(bits, mask) }
    }

    #[inline(always)]
    fn deposit(self, bits: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves the instructions.
        if PDEP { unsafe { _pdep_u64(bits, mask) } } else { portable::deposit(bits, mask) }
    }
}
