//! What an instruction set supplies to the kernels.

use super::tiles::*;
use super::{kernels, portable};

/// Vectors of 64 bytes on one instruction set. A value exists only if the processor has that set.
///
/// Every method is `#[inline(always)]`: inlining gives it the instructions of its caller.
pub(super) trait Simd: Copy {
    /// Whether a look-up costs more in a larger table.
    const PREFERS_SMALL_TABLES: bool = false;

    type Vector: Copy;
    /// A table of 256 bytes, prepared for [`lookup`](Self::lookup).
    type Table;

    fn load(self, bytes: &[u8; 64]) -> Self::Vector;
    fn store(self, vector: Self::Vector, bytes: &mut [u8; 64]);
    /// Adds bytes, wrapping.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bit `bit` of each byte.
    fn bit(self, vector: Self::Vector, bit: usize) -> u64;
    /// Makes bytes from eight planes, the first plane lowest.
    fn join(self, planes: [&BitTile; 8], bytes: &mut ByteTile);

    fn table(self, entries: &[u8; 256]) -> Self::Table;
    /// The entry of each index. An index of `SIZE` or more gets any byte.
    fn lookup<const SIZE: usize>(self, table: &Self::Table, indexes: Self::Vector) -> Self::Vector;
    /// `weights[0][byte & 15] + weights[1][byte >> 4]` for each byte, wrapping.
    fn weigh(self, weights: &[[u8; 16]; 2], bytes: Self::Vector) -> Self::Vector;

    /// A bit for each byte that is in `set`.
    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: Self::Vector) -> u64 {
        self.bit(self.lookup::<256>(&self.table(&set.flags), bytes), 7)
    }

    /// The bits of `bits` under `mask`, packed at the low end.
    #[inline(always)]
    fn extract(self, bits: u64, mask: u64) -> u64 {
        portable::extract(bits, mask)
    }

    /// The low bits of `bits`, spread under `mask`.
    #[inline(always)]
    fn deposit(self, bits: u64, mask: u64) -> u64 {
        portable::deposit(bits, mask)
    }

    // The rest are whole kernels, which a set replaces if it has instructions made for them.

    #[inline(always)]
    fn deposit_plane(self, src: &[u8], open: &[BitTile], plane: &mut [BitTile]) {
        kernels::deposit(self, src, open, plane);
    }

    #[inline(always)]
    fn sparse_ratio(self) -> usize {
        48
    }

    #[inline(always)]
    fn pack(self, bytes: &[u8], open: &Plane, places: &mut Places, packed: &mut Bytes) {
        kernels::pack(bytes, open, places, packed);
    }

    #[inline(always)]
    fn unpack(self, packed: &Bytes, _open: &Plane, places: &Places, bytes: &mut [u8]) {
        kernels::unpack(packed, places, bytes);
    }
}

/// Transposes the 8 by 8 matrix of bits at each byte position: bit `i` of row `j` trades places
/// with bit `j` of row `i`. `N` is the number of words that the caller's registers hold.
#[inline(always)]
pub(super) fn transpose_bits<const N: usize>(rows: &mut [[u64; N]; 8]) {
    const STEPS: [(usize, u64); 3] =
        [(1, 0x5555_5555_5555_5555), (2, 0x3333_3333_3333_3333), (4, 0x0F0F_0F0F_0F0F_0F0F)];
    for (distance, mask) in STEPS {
        for pair in 0..4 {
            let row = pair / distance * distance * 2 + pair % distance;
            let (mut low, mut high) = (rows[row], rows[row + distance]);
            for (low, high) in low.iter_mut().zip(&mut high) {
                let differing = (*low >> distance ^ *high) & mask;
                *low ^= differing << distance;
                *high ^= differing;
            }
            (rows[row], rows[row + distance]) = (low, high);
        }
    }
}

/// A short slice, followed by zeros.
#[inline(always)]
pub(super) fn padded(bytes: &[u8]) -> [u8; 64] {
    let mut whole = [0; 64];
    whole[..bytes.len()].copy_from_slice(bytes);
    whole
}
