//! The loops, written once for every instruction set. [`Backend`](super::Backend) says what each
//! does. All are `#[inline(always)]`, which gives them the instructions of their caller.

use super::tiles::*;
use super::vector::{Simd, padded};

#[inline(always)]
pub(super) fn count_missing<S: Simd>(simd: S, data: &[u8], counts: &mut [u32; 256]) {
    let missing = ByteSet::uncounted(counts);
    let (vectors, tail) = data.as_chunks();
    for bytes in vectors {
        let mut found = simd.members(&missing, simd.load(bytes));
        while found != 0 {
            counts[usize::from(bytes[found.trailing_zeros() as usize])] += 1;
            found &= found - 1;
        }
    }
    for &byte in tail {
        counts[usize::from(byte)] += u32::from(missing.flags[usize::from(byte)] != 0);
    }
}

#[inline(always)]
pub(super) fn slice_codes<S: Simd>(
    simd: S,
    table: &[u8; 256],
    table_size: usize,
    symbols: &[u8],
    planes: &mut [Plane; 8],
) {
    if table_size <= 128 {
        slice_codes_below::<S, 128>(simd, table, symbols, planes);
    } else {
        slice_codes_below::<S, 256>(simd, table, symbols, planes);
    }
}

#[inline(always)]
fn slice_codes_below<S: Simd, const SIZE: usize>(
    simd: S,
    table: &[u8; 256],
    symbols: &[u8],
    planes: &mut [Plane; 8],
) {
    let table = simd.table(table);
    let (vectors, tail) = symbols.as_chunks();
    for (word, bytes) in vectors.iter().enumerate() {
        slice_vector(simd, simd.lookup::<SIZE>(&table, simd.load(bytes)), word, planes);
    }
    if !tail.is_empty() {
        let codes = simd.lookup::<SIZE>(&table, simd.load(&padded(tail)));
        slice_vector(simd, codes, vectors.len(), planes);
    }
}

#[inline(always)]
pub(super) fn slice<S: Simd>(simd: S, bytes: &[ByteTile], planes: &mut [Plane; 8]) {
    for (word, bytes) in bytes.as_flattened().iter().enumerate() {
        slice_vector(simd, simd.load(bytes), word, planes);
    }
}

#[inline(always)]
fn slice_vector<S: Simd>(simd: S, vector: S::Vector, word: usize, planes: &mut [Plane; 8]) {
    for (bit, plane) in planes.iter_mut().enumerate() {
        plane.words_mut()[word] = simd.bit(vector, bit);
    }
}

#[inline(always)]
pub(super) fn join<S: Simd>(simd: S, planes: &[Plane], bytes: &mut [ByteTile]) {
    static ZEROS: Plane = Plane::EMPTY;
    let planes: [&Plane; 8] = std::array::from_fn(|bit| planes.get(bit).unwrap_or(&ZEROS));
    for (tile, bytes) in bytes.iter_mut().enumerate() {
        simd.join(planes.map(|plane| &plane.0[tile]), bytes);
    }
}

/// Compares from the lowest bit up. Where the threshold has a 1, a lane must have one too and have
/// passed so far; where it has a 0, either is enough.
#[inline(always)]
pub(super) fn narrow(planes: &[Plane], threshold: u16, lanes: usize, open: &mut Plane) -> usize {
    // Enough words to hide the branch on each bit, and few enough to stay in registers.
    const WORDS: usize = 32;
    let lowest_one = threshold.trailing_zeros() as usize;
    let groups = &mut open.words_mut().as_chunks_mut::<WORDS>().0[..lanes.div_ceil(WORDS * 64)];
    let mut count = 0;
    for (group, open) in groups.iter_mut().enumerate() {
        let mut passed = [u64::MAX; WORDS];
        for (bit, plane) in planes.iter().enumerate().skip(lowest_one) {
            let words = &plane.words().as_chunks::<WORDS>().0[group];
            if threshold >> bit & 1 == 1 {
                passed.iter_mut().zip(words).for_each(|(passed, word)| *passed &= word);
            } else {
                passed.iter_mut().zip(words).for_each(|(passed, word)| *passed |= word);
            }
        }
        open.iter_mut().zip(passed).for_each(|(open, passed)| *open &= passed);
        count += open.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
    }
    count as usize
}

#[inline(always)]
pub(super) fn extract<S: Simd>(simd: S, plane: &[BitTile], open: &[BitTile], dst: &mut [u8]) {
    let dst = dst.as_chunks_mut::<8>().0;
    let (mut position, mut unfinished) = (0, 0);
    for (words, masks) in plane.iter().zip(open) {
        let room = &mut dst[position / 64..][..8];
        let start = position / 64 * 64;
        let mut at = position % 64;
        for (&word, &mask) in words.iter().zip(masks) {
            let bits = simd.extract(word, mask);
            unfinished |= bits << (at % 64);
            room[at / 64 % 8] = unfinished.to_le_bytes();
            let spill = bits >> 1 >> (!at % 64);
            let next = at + mask.count_ones() as usize;
            unfinished = std::hint::select_unpredictable((at ^ next) < 64, unfinished, spill);
            at = next;
        }
        position = start + at;
    }
    dst[position / 64] = unfinished.to_le_bytes();
}

#[inline(always)]
pub(super) fn deposit<S: Simd>(simd: S, src: &[u8], open: &[BitTile], plane: &mut [BitTile]) {
    let mut position = 0;
    for (words, masks) in plane.iter_mut().zip(open) {
        let window = &src[position / 8..][..SLACK];
        let load =
            |at: usize| u64::from_le_bytes(window[at..at + 8].try_into().unwrap_or_default());
        let start = position / 8 * 8;
        let mut at = position % 8;
        for (word, &mask) in words.iter_mut().zip(masks) {
            let (byte, shift) = (at / 8, at % 8);
            let count = mask.count_ones() as usize;
            let mut bits = load(byte) >> shift;
            if count > 56 {
                bits |= u64::from(window[byte + 8]) << 1 << (63 - shift);
            }
            *word = simd.deposit(bits, mask);
            at += count;
        }
        position = start + at;
    }
}

#[inline(always)]
pub(super) fn pack(bytes: &[u8], open: &Plane, places: &mut Places, packed: &mut Bytes) {
    let mut count = 0;
    for (word, &mask) in open.words()[..bytes.len().div_ceil(64)].iter().enumerate() {
        // Four at a time, wanted or not, since a branch for each lane would be mispredicted.
        let mut rest = mask;
        for four in places.lanes[count..][..64].as_chunks_mut::<4>().0 {
            for place in four {
                *place = (word * 64) as u16 + rest.trailing_zeros() as u16;
                rest &= rest.wrapping_sub(1);
            }
            if rest == 0 {
                break;
            }
        }
        count += mask.count_ones() as usize;
    }
    places.count = count;
    for (slot, &place) in packed.flat_mut().iter_mut().zip(&places.lanes[..count]) {
        *slot = bytes[usize::from(place)];
    }
}

#[inline(always)]
pub(super) fn unpack(packed: &Bytes, places: &Places, bytes: &mut [u8]) {
    for (&byte, &place) in packed.flat().iter().zip(&places.lanes[..places.count]) {
        bytes[usize::from(place)] = byte;
    }
}

#[inline(always)]
pub(super) fn short_symbols<S: Simd>(simd: S, map: &CodeMap, codes: &Bytes, dst: &mut [u8]) {
    let by_rank = simd.table(&map.symbols);
    let weights = &map.weights[0];
    if S::PREFERS_SMALL_TABLES {
        return match map.short_ranks {
            ..=16 => translate::<S, 16>(simd, Some(weights), &by_rank, codes, dst),
            17..=32 => translate::<S, 32>(simd, Some(weights), &by_rank, codes, dst),
            33..=48 => translate::<S, 48>(simd, Some(weights), &by_rank, codes, dst),
            49..=64 => translate::<S, 64>(simd, Some(weights), &by_rank, codes, dst),
            65..=96 => translate::<S, 96>(simd, Some(weights), &by_rank, codes, dst),
            97..=128 => translate::<S, 128>(simd, Some(weights), &by_rank, codes, dst),
            _ => translate::<S, 256>(simd, Some(weights), &by_rank, codes, dst),
        };
    }
    // Translating all 256 codes first leaves one look-up for each lane.
    const ALL_CODES: [[u8; 64]; 4] = {
        let (mut codes, mut code) = ([[0; 64]; 4], 0);
        while code < 256 {
            codes[code / 64][code % 64] = code as u8;
            code += 1;
        }
        codes
    };
    let mut by_code = [0; 256];
    for (symbols, codes) in by_code.as_chunks_mut().0.iter_mut().zip(&ALL_CODES) {
        simd.store(simd.lookup::<256>(&by_rank, simd.weigh(weights, simd.load(codes))), symbols);
    }
    translate::<S, 256>(simd, None, &simd.table(&by_code), codes, dst);
}

/// Looks each code up in `table`: by its rank if there are `weights`, else as it is.
#[inline(always)]
fn translate<S: Simd, const SIZE: usize>(
    simd: S,
    weights: Option<&[[u8; 16]; 2]>,
    table: &S::Table,
    codes: &Bytes,
    dst: &mut [u8],
) {
    let weights = weights.copied();
    let (vectors, tail) = dst.as_chunks_mut();
    let mut last = [0; 64];
    let mut codes = codes.0.as_flattened();
    for part in [vectors, std::slice::from_mut(&mut last)] {
        for (symbols, codes) in part.iter_mut().zip(codes) {
            let mut indexes = simd.load(codes);
            if let Some(weights) = &weights {
                indexes = simd.weigh(weights, indexes);
            }
            simd.store(simd.lookup::<SIZE>(table, indexes), symbols);
        }
        codes = &codes[part.len()..];
    }
    tail.copy_from_slice(&last[..tail.len()]);
}

#[inline(always)]
pub(super) fn long_symbols<S: Simd>(
    simd: S,
    map: &CodeMap,
    low: &mut [ByteTile],
    high: &[ByteTile],
) {
    let by_rank = simd.table(&map.symbols);
    for (low, high) in low.as_flattened_mut().iter_mut().zip(high.as_flattened()) {
        let ranks = simd.add(
            simd.weigh(&map.weights[0], simd.load(low)),
            simd.weigh(&map.weights[1], simd.load(high)),
        );
        simd.store(simd.lookup::<256>(&by_rank, ranks), low);
    }
}
