//! The kernels for instruction sets whose one strong tool is a shuffle of 16 bytes, such as AVX2 and
//! NEON. Such a set supplies [`Shuffles`] and [`Register`], and its [`Simd`] calls these kernels.

mod join;
mod segments;
mod split;

pub(super) use join::join;
pub(super) use segments::{deposit, extract};
pub(super) use split::split;

use super::tiles::Plane;
use super::vector::Simd;
use core::mem::MaybeUninit;
use core::ops::{Add, BitAnd, BitOr, BitXor, Sub};

/// Makes registers, for which it is the proof of the instructions.
pub(super) trait Shuffles: Simd {
    /// Whether [`spread`](Self::spread) wants the last level in the highest bit of a byte.
    const CODES_AT_TOP: bool = false;

    type Register: Register;
    /// A table of 256 bytes, prepared for [`lookup`](Self::lookup).
    type Table;

    fn splat(self, byte: u8) -> Self::Register;
    /// The same bytes in each row.
    fn row(self, bytes: &[u8; 16]) -> Self::Register;
    /// Asks `row` for each row, in order.
    fn rows<'a>(self, row: impl FnMut(usize) -> &'a [u8; 16]) -> Self::Register;
    /// From the start of `bytes`.
    fn register(self, bytes: &[u8]) -> Self::Register;

    fn table(self, entries: &[u8; 256]) -> Self::Table;
    /// The entry of each index below `SIZE`. An index from [`GAP`] on gives 0, or one of the last 16
    /// entries if `SIZE` is above 128.
    fn lookup<const SIZE: usize>(self, table: &Self::Table, at: Self::Register) -> Self::Register;

    /// Spreads the codes of 128 symbols over the planes of `levels` levels, from `byte` of `tile` on.
    /// `codes` takes each register of symbols behind its number, in whatever order the lanes are.
    fn spread(
        self,
        codes: impl FnMut(usize, Self::Register) -> Self::Register,
        symbols: &[u8; 128],
        planes: &mut [Plane; 8],
        levels_tile_byte: (usize, usize, usize),
    );

    /// The low and the high four bits of each byte.
    #[inline(always)]
    fn nibbles(self, bytes: Self::Register) -> [Self::Register; 2] {
        [bytes & self.splat(15), bytes.high_nibbles()]
    }

    /// The number of set bits in each byte.
    #[inline(always)]
    fn count_ones(self, bytes: Self::Register) -> Self::Register {
        let [low, high] = self.nibbles(bytes);
        self.row(&ONES).shuffle(low) + self.row(&ONES).shuffle(high)
    }

    /// The number of set bits in a row of `words`. The last byte of `sums` has it too.
    #[inline(always)]
    fn count_row(self, words: &[u64; 2], _sums: Self::Register) -> usize {
        // Loading the words again is quicker than taking them out of a register.
        // SAFETY: a reference is valid for a read.
        let count = |word| unsafe { core::ptr::read_volatile::<u64>(word) }.count_ones() as usize;
        count(core::ptr::from_ref(&words[0])) + count(core::ptr::from_ref(&words[1]))
    }
}

/// Bytes in one or more *rows* of 16. Arithmetic wraps within each byte.
///
/// A value exists only if the processor has the instructions, and every method is `#[inline(always)]`.
pub(super) trait Register:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
{
    const ROWS: usize;
    const BYTES: usize = 16 * Self::ROWS;

    /// To the start of `slots`.
    fn store(self, slots: &mut [MaybeUninit<u8>]);
    fn store_row(self, row: usize, slots: &mut [MaybeUninit<u8>; 16]);

    /// The bytes of each row at `indexes`. One from 128 on gives 0, and others from 16 on any byte.
    fn shuffle(self, indexes: Self) -> Self;
    /// Takes bytes from `self` and `other` in turn: from the low halves of the rows, then the high.
    fn interleave(self, other: Self) -> [Self; 2];
    /// All ones where the bytes are equal, and 0 elsewhere.
    fn equal(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn multiply(self, other: Self) -> Self;
    fn high_nibbles(self) -> Self;
    /// A shift that may let bits of the neighbouring byte in.
    fn shift_up<const BITS: i32>(self) -> Self;
    /// The same the other way.
    fn shift_down<const BITS: i32>(self) -> Self;

    /// For each byte, the sum of its row up to and with it. No sum passes 255.
    fn running_sums(self) -> Self;
    /// Eight bits of the number with these low and `high` bytes, from bit `start % 8` on. `start` is
    /// below 128.
    fn bits_from(self, high: Self, start: Self) -> Self;
    /// The sum of each word's bytes, as a word.
    fn word_sums(self) -> Self;
    /// In each number of 2, 4 or 8 `BYTES`, moves the high half down to where the low half's bits
    /// end. Their number is the sum of its bytes in `counts`, and there are zeros above them.
    fn concatenate<const BYTES: usize>(self, counts: Self) -> Self;
    /// Where an index is [`GAP`] or more, replaces a 0 with the byte of `packed` at its low four
    /// bits. The other indexes are below `SIZE`.
    fn fill_gaps<const SIZE: usize>(self, indexes: Self, packed: Self) -> Self;

    /// The bits of `ones` where this has a 1, and those of `zeros` elsewhere.
    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        zeros ^ (self & (zeros ^ ones))
    }

    /// Cuts each byte into blocks of `BITS` bits, of which `even` marks every other. The odd blocks
    /// of `self` trade places with the even blocks of `other`.
    #[inline(always)]
    fn exchange<const BITS: i32>(self, other: Self, even: Self) -> [Self; 2] {
        let differing = (self.shift_down::<BITS>() ^ other) & even;
        [self ^ differing.shift_up::<BITS>(), other ^ differing]
    }
}

/// Implements a register's operators by intrinsics on its one field.
macro_rules! operators {
    ($register:ident: $($trait:ident $method:ident $intrinsic:ident),*) => {$(
        impl core::ops::$trait for $register {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: a register proves the instructions.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}
pub(super) use operators;

/// An array of `$item` for each index. A build for size unrolls no loop, and a loop would keep the
/// registers in memory.
macro_rules! unrolled {
    ($at:ident in [$($index:literal)*] => $item:expr) => {
        [$({
            let $at: usize = $index;
            $item
        }),*]
    };
}
pub(super) use unrolled;

/// Builds a row whose byte at `$at` is `$byte`.
macro_rules! row_of {
    (|$at:ident| $byte:expr) => {
        const {
            let (mut row, mut $at) = ([0; 16], 0usize);
            while $at < 16 {
                row[$at] = $byte as u8;
                $at += 1;
            }
            row
        }
    };
}
pub(super) use row_of;

/// The least index that stands for a gap in [`Register::fill_gaps`].
pub(super) const GAP: u8 = 0xF0;

const ONES: [u8; 16] = row_of!(|nibble| nibble.count_ones());

pub(super) const EACH_BIT: [u8; 16] = row_of!(|at| 1 << (at % 8));

/// Shuffles that hand the last of four sums to the next four, then the last of eight to the rest.
pub(super) const CARRIES: [[u8; 16]; 2] = [
    row_of!(|at| if at % 8 < 4 { 128 } else { at / 8 * 8 + 3 }),
    row_of!(|at| if at < 8 { 128 } else { 7 }),
];
