//! CRCs with neither an instruction for them nor a carry-less product.
//!
//! Taking a multiple of the polynomial from the data leaves its CRC as it was. Some multiples have
//! only five or six terms, so a long division by one takes as many XORs a step. Squaring it doubles
//! each exponent, which makes the steps whole bytes. A small table is left with the remainder.

use super::Simd128;
use super::register::V128;
use crate::simd::output::Buffer;
use crate::simd::shuffles::{Register, Shuffles, unrolled};
use core::arch::wasm32::u32x4;

/// The bytes of the quotient that a step looks back on, which no lag passes.
const WINDOW: usize = 608;
/// The bytes that are divided before the window moves back to the start of its buffer.
const STRIP: usize = 8192;

/// The CRC-32C of the bytes behind `crc` (0 for none) followed by `data`.
pub(crate) fn crc32c(crc: u32, data: &[u8]) -> u32 {
    static CRC: Crc<5> = Crc::new(0x82F6_3B78, [2 * 65, 2 * 155, 2 * 170, 2 * 195, 2 * 209]);
    CRC.append(crc, data)
}

/// The same for gzip's CRC-32.
#[cfg(feature = "legacy")]
pub(crate) fn crc32(crc: u32, data: &[u8]) -> u32 {
    static CRC: Crc<4> = Crc::new(0xEDB8_8320, [2 * 145, 2 * 183, 2 * 211, 2 * 300]);
    CRC.append(crc, data)
}

struct Crc<const TERMS: usize> {
    /// How many bytes each lower term of the multiple lies behind the leading one, rising. They are
    /// doubled once more than whole bytes need, so that no load waits for a store just before it.
    lags: [usize; TERMS],
    by_byte: [u32; 256],
}

/// `register` times x to that power. Polynomials are reflected, as in `checksum::crc32c`.
const fn shift(polynomial: u32, mut register: u32, mut bits: usize) -> u32 {
    while bits > 0 {
        (register, bits) = ((register >> 1) ^ (polynomial * (register & 1)), bits - 1);
    }
    register
}

impl<const TERMS: usize> Crc<TERMS> {
    const fn new(polynomial: u32, lags: [usize; TERMS]) -> Self {
        let (degree, one) = (8 * lags[TERMS - 1], 1 << 31);
        let (mut remainder, mut term) = (shift(polynomial, one, degree), 0);
        while term < TERMS {
            remainder ^= shift(polynomial, one, degree - 8 * lags[term]);
            term += 1;
        }
        assert!(remainder == 0 && TERMS <= 5 && lags[0] >= 16 && lags[TERMS - 1] <= WINDOW);
        let (mut by_byte, mut byte) = ([0; 256], 0);
        while byte < 256 {
            by_byte[byte] = shift(polynomial, byte as u32, 8);
            byte += 1;
        }
        Self { lags, by_byte }
    }

    /// ```text
    /// for at in data, but for the last longest lag:
    ///     quotient[at] = data[at] ^ quotient[at - lag] for each lag
    /// ```
    #[inline(always)]
    fn append(&self, crc: u32, data: &[u8]) -> u32 {
        let least_left = self.lags[TERMS - 1];
        if data.len() < least_left + 128 {
            return !self.bytewise(!crc, data);
        }
        let (head, tail) = data.split_at((data.len() - least_left) / 16 * 16);
        let mut quotient = [0; WINDOW + STRIP];
        let mut register = V128(u32x4(!crc, 0, 0, 0));
        for strip in head.chunks(STRIP) {
            let (rows, mut row) = (strip.as_chunks().0, 0);
            while row < rows.len().min(STRIP / 16) {
                let digits = Simd128.row(&rows[row]) ^ register ^ self.subtrahend(&quotient, row);
                digits.store(quotient[WINDOW + 16 * row..].slots());
                (register, row) = (Simd128.splat(0), row + 1);
            }
            quotient.copy_within(strip.len()..strip.len() + WINDOW, 0);
        }

        let mut remainder = [0; WINDOW + 16];
        remainder[..tail.len()].copy_from_slice(tail);
        quotient[WINDOW..][..remainder.len()].fill(0);
        for (row, bytes) in remainder.as_chunks_mut().0.iter_mut().enumerate() {
            (Simd128.row(bytes) ^ self.subtrahend(&quotient, row)).store(bytes.slots());
        }
        !self.bytewise(0, &remainder[..tail.len()])
    }

    /// What the earlier bytes of the quotient take from that `row` of 16 after the window.
    #[inline(always)]
    fn subtrahend(&self, quotient: &[u8; WINDOW + STRIP], row: usize) -> V128 {
        let window = &quotient[16 * row..][..WINDOW];
        let [a, b, c, d, e] = unrolled!(term in [0 1 2 3 4] => match self.lags.get(term) {
            Some(lag) => Simd128.register(&window[WINDOW - lag..]),
            None => Simd128.splat(0),
        });
        (a ^ b) ^ (c ^ d) ^ e
    }

    #[inline(always)]
    fn bytewise(&self, register: u32, data: &[u8]) -> u32 {
        let step = |register: u32, &byte: &u8| {
            register >> 8 ^ self.by_byte[usize::from(register as u8 ^ byte)]
        };
        data.iter().fold(register, step)
    }
}
