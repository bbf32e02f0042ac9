//! Splitting an array's items into byte lanes, and joining them again.
//!
//! Vectors take sixteen items at a time, and the plain loops here take the rest.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "sse2.rs"]
mod arch;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod arch;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "wasm.rs"]
mod arch;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
mod vector;

use super::Backend;
use super::output::assume_written;
use core::array;
use core::mem::MaybeUninit;

/// The most bytes in an item.
pub(crate) const MAX_LANES: usize = 8;

/// How items become the numbers whose bytes fill the lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ItemLayout {
    /// The bytes in an item: 2, 4 or 8.
    pub size: usize,
    /// The low bytes of a number that can differ from 0.
    pub lanes: usize,
    /// Whether an item is rotated left by a bit, before `base` is taken from it.
    pub rotated: bool,
    pub base: u64,
}

impl ItemLayout {
    /// The lanes that the loops work on. Those past `self.lanes` hold zeros.
    pub fn working_lanes(&self) -> usize {
        if self.size == MAX_LANES { self.lanes.next_power_of_two() } else { self.size }
    }
}

/// The items that `$work` takes, or none on a target without vectors.
macro_rules! in_vectors {
    ($work:expr) => {
        'done: {
            #[cfg(any(
                all(target_arch = "x86_64", target_feature = "sse2"),
                all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
                all(target_arch = "wasm32", target_feature = "simd128")
            ))]
            break 'done $work;
            #[allow(unreachable_code)]
            0
        }
    };
}

macro_rules! loops {
    ($module:ident, $item:ty, $signed:ty) => {
        #[allow(unused_labels, reason = "only a target with vectors breaks out of `in_vectors`")]
        mod $module {
            use super::*;

            const SIZE: usize = size_of::<$item>();

            #[inline(always)]
            pub fn range(src: &[u8]) -> (i64, i64) {
                let items = src.as_chunks::<SIZE>().0.iter().map(|&x| <$signed>::from_le_bytes(x));
                let (least, greatest) =
                    items.fold((<$signed>::MAX, <$signed>::MIN), |(a, b), x| (a.min(x), b.max(x)));
                (least.into(), greatest.into())
            }

            #[inline(always)]
            pub fn split<const N: usize>(layout: ItemLayout, src: &[u8], room: &mut [u8]) {
                let items = src.as_chunks::<SIZE>().0;
                let mut rows = room.chunks_exact_mut(room.len() / N);
                let mut lanes: [&mut [u8]; N] =
                    array::from_fn(|_| &mut rows.next().unwrap_or_default()[..items.len()]);
                let (rotation, base) = (u32::from(layout.rotated), layout.base as $item);
                let done = in_vectors!(vector::split::<SIZE, N>(layout, src, &mut lanes));
                for at in done..items.len() {
                    let number =
                        <$item>::from_le_bytes(items[at]).rotate_left(rotation).wrapping_sub(base);
                    for (index, lane) in lanes.iter_mut().enumerate() {
                        lane[at] = (number >> (8 * index)) as u8;
                    }
                }
            }

            #[inline(always)]
            pub fn join<const N: usize>(
                layout: ItemLayout,
                lanes: &[&[u8]; MAX_LANES],
                dst: &mut [MaybeUninit<u8>],
            ) {
                let lanes: [&[u8]; N] = array::from_fn(|index| &lanes[index][..dst.len() / SIZE]);
                let done = in_vectors!(vector::join::<SIZE, N>(layout, &lanes, dst));
                let items = dst.as_chunks_mut::<SIZE>().0;
                let (rotation, base) = (u32::from(layout.rotated), layout.base as $item);
                for at in done..items.len() {
                    let mut number = 0;
                    for (index, lane) in lanes.iter().enumerate() {
                        number |= <$item>::from(lane[at]) << (8 * index);
                    }
                    let item = number.wrapping_add(base).rotate_right(rotation);
                    items[at] = item.to_le_bytes().map(MaybeUninit::new);
                }
            }
        }
    };
}

loops!(two, u16, i16);
loops!(four, u32, i32);
loops!(eight, u64, i64);

impl Backend {
    /// The least and the greatest of the signed items of `size` bytes in `src`.
    pub fn item_range(self, size: usize, src: &[u8]) -> (i64, i64) {
        self.enable(
            #[inline(always)]
            || match size {
                2 => two::range(src),
                4 => four::range(src),
                _ => eight::range(src),
            },
        )
    }

    /// Cuts `room` into a row for each working lane, and starts each with its bytes of `src`.
    pub fn split_items(self, layout: ItemLayout, src: &[u8], room: &mut [u8]) {
        self.enable(
            #[inline(always)]
            || match (layout.size, layout.working_lanes()) {
                (2, _) => two::split::<2>(layout, src, room),
                (4, _) => four::split::<4>(layout, src, room),
                (_, 1) => eight::split::<1>(layout, src, room),
                (_, 2) => eight::split::<2>(layout, src, room),
                (_, 4) => eight::split::<4>(layout, src, room),
                _ => eight::split::<8>(layout, src, room),
            },
        );
    }

    /// Fills `dst` with the items of the working lanes, and then with `tail`.
    pub fn join_items<'a>(
        self,
        layout: ItemLayout,
        lanes: &[&[u8]; MAX_LANES],
        tail: &[u8],
        dst: &'a mut [MaybeUninit<u8>],
    ) -> &'a mut [u8] {
        assert!(matches!(layout.size, 2 | 4 | 8) && dst.len() % layout.size == tail.len());
        self.enable(
            #[inline(always)]
            || match (layout.size, layout.working_lanes()) {
                (2, _) => two::join::<2>(layout, lanes, dst),
                (4, _) => four::join::<4>(layout, lanes, dst),
                (_, 1) => eight::join::<1>(layout, lanes, dst),
                (_, 2) => eight::join::<2>(layout, lanes, dst),
                (_, 4) => eight::join::<4>(layout, lanes, dst),
                _ => eight::join::<8>(layout, lanes, dst),
            },
        );
        for (slot, &byte) in dst.iter_mut().rev().zip(tail.iter().rev()) {
            slot.write(byte);
        }
        // SAFETY: the loop has written every whole item, and the tail is all that follows them.
        unsafe { assume_written(dst) }
    }
}
