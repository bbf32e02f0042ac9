//! Turning a stage's planes back into symbols.

use super::{GAP, Register, Shuffles, row_of, unrolled};
use crate::simd::crc::PartialCrc;
use crate::simd::output::{Buffer, assume_written};
use crate::simd::portable::scatter;
use crate::simd::tiles::*;
use crate::simd::walk::OutputTiles;
use core::mem::MaybeUninit;

/// An array of eight. A loop would be unrolled too late for the compiler to keep it in registers.
macro_rules! eight {
    (|$at:ident| $item:expr) => {
        unrolled!($at in [0 1 2 3 4 5 6 7] => $item)
    };
}

/// ```text
/// for lane in lanes:
///     code = the lane's bit of each plane
///     dst[lane] = next symbol of the later stage if code is the exit's, else symbols[code]
/// ```
///
/// A look-up costs a shuffle for every 16 entries, and a stage has far fewer leaves than codes. So
/// one loop turns the planes into ranks, and a second looks those up. Two short loops also keep
/// their constants in registers, which one long one cannot. In place of the exit's rank the first
/// leaves a *gap*, which tells how many others come before it in its row.
#[inline(always)]
pub(in crate::simd) fn join<'a, S: Shuffles>(
    simd: S,
    CodedStage { planes, leaves, exits }: CodedStage<'_>,
    crc: &mut PartialCrc,
    dst: &'a mut [MaybeUninit<u8>],
) -> &'a mut [u8] {
    if leaves.count > GAP.into()
        && let Some(exits) = &exits
    {
        return join_without_gaps(simd, planes, leaves, exits, dst);
    }
    let (mut counts, later) = exits.map(|exits| (exits.lanes, exits.symbols)).unzip();
    let last = &mut [MaybeUninit::uninit(); _];
    let mut tiles = OutputTiles::new(dst, last);
    let (ranks, exits) = (&mut tiles, counts.as_deref_mut());
    match planes.len() {
        ..=2 => store_ranks::<S, 2>(simd, planes, leaves, exits, ranks),
        3 | 4 => store_ranks::<S, 4>(simd, planes, leaves, exits, ranks),
        5 | 6 => store_ranks::<S, 6>(simd, planes, leaves, exits, ranks),
        _ => store_ranks::<S, 8>(simd, planes, leaves, exits, ranks),
    }
    let later = counts.as_deref().zip(later);
    // SAFETY: the ranks have just been stored.
    unsafe {
        match leaves.count.div_ceil(16) {
            ..=1 => look_up::<S, 16>(simd, leaves, later, crc, tiles),
            2 => look_up::<S, 32>(simd, leaves, later, crc, tiles),
            3 => look_up::<S, 48>(simd, leaves, later, crc, tiles),
            4 => look_up::<S, 64>(simd, leaves, later, crc, tiles),
            5 => look_up::<S, 80>(simd, leaves, later, crc, tiles),
            6 => look_up::<S, 96>(simd, leaves, later, crc, tiles),
            7 | 8 => look_up::<S, 128>(simd, leaves, later, crc, tiles),
            9..=11 => look_up::<S, 192>(simd, leaves, later, crc, tiles),
            _ => look_up::<S, 256>(simd, leaves, later, crc, tiles),
        }
    }
}

/// For a stage with so many leaves that their ranks leave no room for gaps. Its exit has a long code.
#[inline(always)]
fn join_without_gaps<'a, S: Shuffles>(
    simd: S,
    planes: &[Plane],
    leaves: &Leaves,
    exits: &Exits<'_>,
    dst: &'a mut [MaybeUninit<u8>],
) -> &'a mut [u8] {
    let last = &mut [MaybeUninit::uninit(); _];
    let mut tiles = OutputTiles::new(dst, last);
    store_ranks::<S, 8>(simd, planes, leaves, None, &mut tiles);
    // SAFETY: the ranks have just been stored.
    let dst = unsafe { look_up::<S, 256>(simd, leaves, None, &mut PartialCrc::after(None), tiles) };
    scatter(exits, dst);
    dst
}

/// Fills the words of each tile with ranks and gaps. Replaces the exit's lanes with the number of
/// gaps in each 16, in the second of their two bytes.
#[inline(always)]
fn store_ranks<S: Shuffles, const PLANES: usize>(
    simd: S,
    planes: &[Plane],
    leaves: &Leaves,
    mut exits: Option<&mut Plane>,
    tiles: &mut OutputTiles<'_, '_>,
) {
    simd.apart(
        #[inline(always)]
        move || {
            let (planes, exit) = (Plane::padded::<PLANES>(planes), leaves.exit);
            let weights = [simd.row(&leaves.weights[0]), simd.row(&leaves.weights[1])];
            tiles.for_each(
                #[inline(always)]
                |tile, _| {
                    let slots = tile.slots.as_flattened_mut();
                    for part in 0..(8 * tile.words.min(8)).div_ceil(S::Register::BYTES) {
                        let at = part * S::Register::BYTES;
                        let bits = eight!(|level| match planes.get(level) {
                            Some(plane) => simd.register(&tile_bytes(&plane.0[tile.number])[at..]),
                            None => simd.splat(0),
                        });
                        let low = weigh(simd, &bits[..PLANES.min(4)], weights[0]);
                        let high = weigh(simd, &bits[4..PLANES.max(4)], weights[1]);
                        let mut ranks = eight!(|lane| low[lane] + high[lane]);
                        if let Some(exits) = &mut exits {
                            let lanes = &mut tile_bytes_mut(&mut exits.0[tile.number])[at..];
                            mark_gaps(simd, exit, simd.register(lanes), &mut ranks)
                                .store(lanes.slots());
                        }
                        store_in_order(ranks, slots[8 * at..].as_chunks_mut().0);
                    }
                },
            );
        },
    );
}

/// The sum of the weights of the bits in no, two or four planes. Register `i` gets every eighth lane,
/// from lane `i` on, so each byte of a plane stays in its place.
#[inline(always)]
fn weigh<S: Shuffles>(simd: S, planes: &[S::Register], weights: S::Register) -> [S::Register; 8] {
    let (bits, pairs) = (simd.splat(0x55), simd.splat(0x33));
    match *planes {
        [a, b] => {
            // Each nibble gets the bits of two lanes, and is looked up once for each.
            let first = weights.shuffle(simd.row(&row_of!(|nibble| nibble % 4)));
            let second = weights.shuffle(simd.row(&row_of!(|nibble| nibble / 4)));
            let bytes = a.exchange::<1>(b, bits);
            eight!(|lane| [first, second][lane / 2 % 2]
                .shuffle(simd.nibbles(bytes[lane % 2])[lane / 4]))
        }
        [a, b, c, d] => {
            let ([a, b], [c, d]) = (a.exchange::<1>(b, bits), c.exchange::<1>(d, bits));
            let ([a, c], [b, d]) = (a.exchange::<2>(c, pairs), b.exchange::<2>(d, pairs));
            eight!(|lane| weights.shuffle(simd.nibbles([a, b, c, d][lane % 4])[lane / 4]))
        }
        _ => [simd.splat(0); 8],
    }
}

/// Turns the exit's ranks into gaps, and gives their running count. Neighbouring lanes are still in
/// different registers here, so counting along them takes one subtraction each.
#[inline(always)]
fn mark_gaps<S: Shuffles>(
    simd: S,
    exit: u8,
    exit_lanes: S::Register,
    ranks: &mut [S::Register; 8],
) -> S::Register {
    let first_of_pair = simd.row(&row_of!(|at| if at % 2 == 0 { 128 } else { at - 1 }));
    let to_gap = simd.splat(GAP.wrapping_sub(exit));
    let mut to_next_gap = simd.count_ones(exit_lanes).shuffle(first_of_pair) + to_gap;
    *ranks = eight!(|lane| {
        let is_exit = ranks[lane].equal(simd.splat(exit));
        let marked = ranks[lane] + (is_exit & to_next_gap);
        to_next_gap = to_next_gap - is_exit;
        marked
    });
    to_next_gap - to_gap
}

/// Three rounds of interleaving put each row's 128 lanes in order.
#[inline(always)]
fn store_in_order<R: Register>(mut ranks: [R; 8], slots: &mut [[MaybeUninit<u8>; 16]]) {
    unrolled!(_round in [0 1 2] => {
        ranks = eight!(|at| ranks[at / 2].interleave(ranks[at / 2 + 4])[at % 2]);
    });
    for row in 0..R::ROWS {
        eight!(|at| ranks[at].store_row(row, &mut slots[8 * row + at]));
    }
}

/// Replaces ranks below `SIZE` with their symbols, and gaps with those of the `later` stage. If
/// there is one and `SIZE` is above 128, the last 16 ranks are unused.
///
/// # Safety
///
/// [`store_ranks`] has filled `tiles`, and left the counts in the plane of `later`.
#[inline(always)]
unsafe fn look_up<'a, S: Shuffles, const SIZE: usize>(
    simd: S,
    leaves: &Leaves,
    later: Option<(&Plane, &Bytes)>,
    crc: &mut PartialCrc,
    tiles: OutputTiles<'a, '_>,
) -> &'a mut [u8] {
    let mut symbols = leaves.symbols;
    // SAFETY: the caller vouches for the slots and the counts. No row has more than 16 gaps, so the
    // 16 bytes from `taken` on lie within a chunk.
    unsafe {
        let Some((counts, later)) = later else {
            return replace_ranks::<S, SIZE>(simd, &symbols, crc, tiles, |found, _, _| found);
        };
        if SIZE > 128 {
            symbols[SIZE - 16..].fill(0);
        }
        let (counts, mut taken) = (&counts.0, 0);
        replace_ranks::<S, SIZE>(
            simd,
            &symbols,
            crc,
            tiles,
            #[inline(always)]
            move |found, ranks, (tile, byte)| {
                let counts = &tile_bytes(&counts[tile])[byte..];
                let packed = simd.rows(
                    #[inline(always)]
                    |row| {
                        let packed = &*later.0.as_ptr().add(taken).cast();
                        taken += usize::from(counts[2 * row + 1]);
                        packed
                    },
                );
                found.fill_gaps::<SIZE>(ranks, packed)
            },
        )
    }
}

/// `amend` takes each register's symbols, its ranks, and the tile and the byte at which its lanes
/// start in a plane. It gives what to store.
///
/// # Safety
///
/// [`store_ranks`] has filled `tiles`.
#[inline(always)]
unsafe fn replace_ranks<'a, S: Shuffles, const SIZE: usize>(
    simd: S,
    symbols: &[u8; 256],
    crc: &mut PartialCrc,
    tiles: OutputTiles<'a, '_>,
    mut amend: impl FnMut(S::Register, S::Register, (usize, usize)) -> S::Register,
) -> &'a mut [u8] {
    simd.apart(
        #[inline(always)]
        // SAFETY: the caller vouches that the slots of each tile's words are initialised.
        move || unsafe {
            let table = simd.table(symbols);
            tiles.fill(
                simd,
                crc,
                #[inline(always)]
                move |tile, crc| {
                    for word in 0..tile.words.min(8) {
                        let bytes = assume_written(&mut tile.slots[word]);
                        for part in 0..64 / S::Register::BYTES {
                            let at = part * S::Register::BYTES;
                            let ranks = simd.register(&bytes[at..]);
                            let found = simd.lookup::<SIZE>(&table, ranks);
                            amend(found, ranks, (tile.number, 8 * word + at / 8))
                                .store(bytes[at..].slots());
                            if at.is_multiple_of(32) {
                                crc.step(2 * word + at / 32);
                            }
                        }
                    }
                },
            )
        },
    )
}
