//! Long plain data from a few choices, and damage to coded data.

use crate::input::Input;
use fastrand::Rng;
use huffkit::Width;

pub fn width(input: &mut Input) -> Width {
    input.pick(&[Width::U8, Width::U16, Width::U32])
}

/// The whole symbols of `data`.
pub fn symbols(data: &[u8], width: Width) -> impl Iterator<Item = u32> {
    let value = |bytes: &[u8]| bytes.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte));
    data.chunks_exact(width.bytes()).map(value)
}

pub fn to_bytes(symbols: &[u32], width: Width) -> Vec<u8> {
    symbols.iter().flat_map(|symbol| symbol.to_le_bytes().into_iter().take(width.bytes())).collect()
}

/// Up to `most` bytes, in stretches of different kinds. They may end inside a symbol.
pub fn plain(input: &mut Input, width: Width, most: usize) -> Vec<u8> {
    let mut data = Vec::new();
    for _ in 0..=input.below(4) {
        let room = most - data.len();
        match input.below(6) {
            0 => data.extend(input.bytes(room)),
            1 if !data.is_empty() => {
                let size = data.len() + input.size(room);
                stretch(&mut data, size);
            }
            _ => {
                let count = input.size(room / width.bytes());
                draw(input, width, count, &mut data);
            }
        }
    }
    data
}

/// Repeats `data` until it has `size` bytes, which is far quicker than drawing them.
pub fn stretch(data: &mut Vec<u8>, size: usize) {
    while !data.is_empty() && data.len() < size {
        data.extend_from_within(..data.len().min(size - data.len()));
    }
}

fn draw(input: &mut Input, width: Width, count: usize, data: &mut Vec<u8>) {
    let rank: fn(u32, u32, u32) -> u32 = match input.below(6) {
        0 => |random, _, spread| random % spread,
        // Each symbol half as likely as the one before, which makes the deepest trees.
        1 => |random, _, spread| random.trailing_zeros() % spread,
        2 => |random, _, spread| ((random >> 4) % spread) >> (random & 15),
        3 => |_, place, spread| place % spread,
        // Each symbol once more than the one before, which makes the most different weights.
        4 => |_, place, _| (2 * place).isqrt(),
        _ => |random, _, spread| if random & 63 == 0 { (random >> 6) % spread } else { 0 },
    };
    let spread = (input.number() as u32).saturating_add(1);
    let (first, step) = (input.number() as u32, (input.number() as u32).wrapping_add(1));
    let mut rng = Rng::with_seed(input.byte().into());
    for place in 0..count as u32 {
        let symbol = rank(rng.u32(..), place, spread).wrapping_mul(step).wrapping_add(first);
        data.extend_from_slice(&symbol.to_le_bytes()[..width.bytes()]);
    }
}

/// Makes up to four edits, most of them near either end and without a change of size.
pub fn damage(input: &mut Input, bytes: &mut Vec<u8>) {
    for _ in 0..input.below(5) {
        let Some(last) = bytes.len().checked_sub(1) else { return };
        let at = match input.below(3) {
            0 => input.size(last),
            1 => last - input.size(last),
            _ => (last * input.below(1 << 16)) >> 16,
        };
        match input.below(10) {
            0..3 => bytes[at] ^= 1 << input.below(8),
            3 => bytes[at] = input.byte(),
            4 => bytes[at] = bytes[at].wrapping_add_signed(input.pick(&[1, -1, 16, -16])),
            5 => bytes[at..].iter_mut().zip(input.bytes(64)).for_each(|(old, new)| *old = *new),
            6 => bytes[at..][..input.size(last + 1 - at)].fill(input.pick(&[0, 0xFF])),
            7 => drop(bytes.splice(at + 1..at + 1, input.bytes(64).iter().copied())),
            8 => drop(bytes.drain(at..=at + input.size(last - at))),
            _ => bytes.truncate(at),
        }
    }
}
