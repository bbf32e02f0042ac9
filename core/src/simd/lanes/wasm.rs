//! Sixteen bytes in WebAssembly. The functions do what those for SSE2 do.

use core::arch::wasm32::*;

pub(super) type Vector = v128;

#[inline(always)]
pub(super) fn zip(a: Vector, b: Vector) -> [Vector; 2] {
    [
        u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
        u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b),
    ]
}

#[inline(always)]
pub(super) fn unzip(a: Vector, b: Vector) -> [Vector; 2] {
    [
        u8x16_shuffle::<0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30>(a, b),
        u8x16_shuffle::<1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31>(a, b),
    ]
}

#[inline(always)]
pub(super) fn add<const SIZE: usize>(a: Vector, b: Vector) -> Vector {
    match SIZE {
        2 => u16x8_add(a, b),
        4 => u32x4_add(a, b),
        _ => u64x2_add(a, b),
    }
}

#[inline(always)]
pub(super) fn rotate<const SIZE: usize, const LEFT: bool>(a: Vector) -> Vector {
    let (near, far) = (1, 8 * SIZE as u32 - 1);
    let (up, down) = if LEFT { (near, far) } else { (far, near) };
    match SIZE {
        2 => v128_or(u16x8_shl(a, up), u16x8_shr(a, down)),
        4 => v128_or(u32x4_shl(a, up), u32x4_shr(a, down)),
        _ => v128_or(u64x2_shl(a, up), u64x2_shr(a, down)),
    }
}
