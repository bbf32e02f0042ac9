//! Moving a plane's bits to and from their packed form without `pext` and `pdep`.
//!
//! Within four lanes, an open one has at most three closed ones below it. So packing a nibble takes
//! two moves, by one place and then by two, and a shuffle by its mask tells which bits take each.

use super::{Register, Shuffles, row_of, unrolled};
use crate::simd::Lookahead;
use crate::simd::output::Buffer;
use crate::simd::segments::SegmentWriter;
use crate::simd::tiles::*;
use core::mem::MaybeUninit;

/// The bits that packing a nibble under `mask` moves down by `distance`, where they stand by then.
const fn moved(mask: usize, distance: u32) -> u8 {
    let (mut bits, mut lane) = (0, 0);
    while lane < 4 {
        let closed = (!mask & ((1 << lane) - 1)).count_ones();
        if mask >> lane & 1 == 1 && closed & distance != 0 {
            bits |= 1 << (lane - closed % distance);
        }
        lane += 1;
    }
    bits
}

/// The bits of each byte that move by `DISTANCE`.
#[inline(always)]
fn moves<S: Shuffles, const DISTANCE: u32>(simd: S, masks: S::Register) -> S::Register {
    let [low, high] = simd.nibbles(masks);
    simd.row(&row_of!(|mask| moved(mask, DISTANCE))).shuffle(low)
        | simd.row(&row_of!(|mask| moved(mask, DISTANCE) << 4)).shuffle(high)
}

/// The value of `$step` for each register of a tile, of which there are at most four.
///
/// Every step waits for the one before, and a processor looks only so far ahead for other work. So
/// the registers take each step together.
macro_rules! each {
    ($simd:ident, |$at:ident| $step:expr) => {
        unrolled!($at in [0 1 2 3] => if $at < 4 / S::Register::ROWS { $step } else { $simd.splat(0) })
    };
}

/// ```text
/// for lane in open:
///     write plane[lane]
/// ```
///
/// This packs every nibble of a register at once, then joins neighbours to bytes and those to the
/// segments of whole words. Only putting the segments in a row is left to scalar code.
#[inline(always)]
pub(in crate::simd) fn extract<S: Shuffles>(
    simd: S,
    plane: &[BitTile],
    open: &[BitTile],
    dst: &mut [MaybeUninit<u8>],
    ahead: &mut Lookahead,
) -> usize {
    let mut writer = SegmentWriter::new(dst);
    // The writer stays a tile behind, so that it has work while the vector units have theirs.
    let mut packed = [[[0; 8]; 2]; 2];
    for (tile, (words, masks)) in plane.iter().zip(open).enumerate() {
        ahead.step();
        pack_tile(simd, tile_bytes(words), tile_bytes(masks), &mut packed[tile % 2]);
        let [segments, counts] = &packed[!tile % 2];
        writer.put_tile(|word| (segments[word], counts[word] as usize));
    }
    let [segments, counts] = &packed[!open.len() % 2];
    writer.put_tile(|word| (segments[word], counts[word] as usize));
    writer.finish()
}

/// Stores the segment of each word, and its number of bits.
#[inline(always)]
fn pack_tile<S: Shuffles>(simd: S, bytes: &[u8; 64], open: &[u8; 64], packed: &mut [BitTile; 2]) {
    let size = S::Register::BYTES;
    let masks = each!(simd, |at| simd.register(&open[at * size..]));
    let bits = each!(simd, |at| simd.register(&bytes[at * size..]) & masks[at]);
    // A bit moves within its nibble, so no shift takes it into another byte.
    let moving = each!(simd, |at| bits[at] & moves::<S, 1>(simd, masks[at]));
    let by_two = each!(simd, |at| moves::<S, 2>(simd, masks[at]));
    let bits = each!(simd, |at| bits[at] - moving[at].shift_down::<1>());
    let moving = each!(simd, |at| bits[at] & by_two[at]);
    let bits = each!(simd, |at| (bits[at] ^ moving[at]) | moving[at].shift_down::<2>());

    // The high nibble counts 16 times now, and should count 2 to the number of bits below it.
    let excess = simd.row(&row_of!(|mask| 16 - (1 << mask.count_ones())));
    let excess = each!(simd, |at| bits[at]
        .high_nibbles()
        .multiply(excess.shuffle(masks[at] & simd.splat(15))));
    let counts = each!(simd, |at| simd.count_ones(masks[at]));
    let bits = each!(simd, |at| (bits[at] - excess[at]).concatenate::<2>(counts[at]));
    let bits = each!(simd, |at| bits[at].concatenate::<4>(counts[at]));
    store_tile(each!(simd, |at| counts[at].word_sums()), tile_bytes_mut(&mut packed[1]));
    store_tile(
        each!(simd, |at| bits[at].concatenate::<8>(counts[at])),
        tile_bytes_mut(&mut packed[0]),
    );
}

/// ```text
/// for lane in open:
///     plane[lane] = read a bit
/// ```
///
/// This serves every byte of a register at once. Running sums of the masks' counts tell where each
/// byte's bits start, shuffles fetch the two bytes that hold them, and the moves spread them.
#[inline(always)]
pub(in crate::simd) fn deposit<S: Shuffles>(
    simd: S,
    src: &[u8],
    open: &[BitTile],
    plane: &mut [BitTile],
    ahead: &mut Lookahead,
) -> usize {
    let mut position = 0;
    for (words, masks) in plane.iter_mut().zip(open) {
        ahead.step();
        let Some(window) = src[position / 8..].first_chunk() else { break };
        let read = deposit_tile(simd, window, position % 8, masks, tile_bytes_mut(words));
        position = position / 8 * 8 + read;
    }
    position.div_ceil(8)
}

/// Reads from bit `next` of `window` on, and gives the bit at which it stops.
#[inline(always)]
fn deposit_tile<S: Shuffles>(
    simd: S,
    window: &[u8; SLACK],
    mut next: usize,
    open: &BitTile,
    bytes: &mut [u8; 64],
) -> usize {
    static SPLATS: [[u8; 16]; 8] =
        [[0; 16], [1; 16], [2; 16], [3; 16], [4; 16], [5; 16], [6; 16], [7; 16]];
    let (rows, size) = (S::Register::ROWS, S::Register::BYTES);
    let masks = each!(simd, |at| simd.register(&tile_bytes(open)[at * size..]));
    let counts = each!(simd, |at| simd.count_ones(masks[at]));
    let sums = each!(simd, |at| counts[at].running_sums());
    let firsts = unrolled!(row in [0 1 2 3] => {
        let first = next;
        next += simd.count_row(&open.as_chunks().0[row], sums[row / rows]);
        first
    });
    let starts = each!(simd, |at| sums[at] - counts[at]
        + simd.rows(|row| &SPLATS[firsts[at * rows + row] % 8]));
    let indexes = each!(simd, |at| starts[at].shift_down::<3>() & simd.splat(15));
    let source = |row: usize, skip| &window[firsts[row] / 8 % 64 + skip..].as_chunks().0[0];
    let low = each!(simd, |at| simd.rows(|row| source(at * rows + row, 0)).shuffle(indexes[at]));
    let high = each!(simd, |at| simd.rows(|row| source(at * rows + row, 1)).shuffle(indexes[at]));
    let bits = each!(simd, |at| low[at].bits_from(high[at], starts[at]));

    let past_low = simd.row(&row_of!(|mask| 16 >> mask.count_ones()));
    let raised = each!(simd, |at| bits[at].multiply(past_low.shuffle(masks[at] & simd.splat(15))));
    let by_two = each!(simd, |at| moves::<S, 2>(simd, masks[at]));
    let bits = each!(simd, |at| simd.splat(0xF0).select(raised[at], bits[at]));
    let by_one = each!(simd, |at| moves::<S, 1>(simd, masks[at]));
    let bits = each!(simd, |at| by_two[at].select(bits[at].shift_up::<2>(), bits[at]));
    let bits = each!(simd, |at| by_one[at].select(bits[at] + bits[at], bits[at]) & masks[at]);
    store_tile(bits, bytes);
    next
}

#[inline(always)]
fn store_tile<R: Register>(registers: [R; 4], bytes: &mut [u8; 64]) {
    unrolled!(at in [0 1 2 3] => if at < 4 / R::ROWS {
        registers[at].store(bytes[at * R::BYTES..].slots());
    });
}
