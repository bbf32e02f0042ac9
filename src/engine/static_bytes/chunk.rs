//! One chunk of symbols, to and from its planes.
//!
//! A lane is *open* while its code in the present stage has bits to come, and each level takes one
//! bit from each open lane. The lanes that reach the escape are packed together for the next stage.

use super::code::{STAGE_LEVELS, Shape};
use crate::simd::{Backend, Bytes, Leaves, Plane, SLACK, TILE_LANES};
use crate::{Error, Result};

/// The planes that one stage works in: one a level, then a mask.
pub(super) const STAGE_PLANES: usize = STAGE_LEVELS + 1;

/// The working memory of a stage and those after it. Both parts have an entry for each.
pub(super) struct Scratch<'a> {
    pub planes: &'a mut [[Plane; STAGE_PLANES]],
    pub bytes: &'a mut [Bytes],
}

impl Scratch<'_> {
    /// This stage's memory, and that of the later ones.
    fn split(&mut self) -> (&mut [Plane; STAGE_PLANES], &mut Bytes, Scratch<'_>) {
        let (planes, later_planes) = self.planes.split_at_mut(1);
        let (bytes, later_bytes) = self.bytes.split_at_mut(1);
        (&mut planes[0], &mut bytes[0], Scratch { planes: later_planes, bytes: later_bytes })
    }
}

/// Follows `lanes` lanes down a stage. `cross` moves a level's bits, given its plane, the open lanes
/// and their number. Leaves the escaped lanes in `open`, and gives their number.
#[inline(always)]
fn descend(
    backend: Backend,
    shape: &Shape,
    lanes: usize,
    (planes, open): (&mut [Plane], &mut Plane),
    mut cross: impl FnMut(&mut Plane, &Plane, usize) -> Option<()>,
) -> Option<usize> {
    open.open_first(lanes);
    let mut count = lanes;
    for level in 0..shape.levels {
        cross(&mut planes[level], open, count)?;
        if let Some(threshold) = shape.thresholds[level] {
            count = backend.keep_from(&planes[..=level], threshold, lanes, open);
        }
    }
    Some(shape.escape.map_or(0, |escape| {
        open.open_first(lanes);
        backend.keep_equal(&planes[..escape.length], escape.code, lanes, open)
    }))
}

/// Writes the planes of `symbols`, all below `symbol_limit`, under the codes of `stages`. Gives
/// their size, if they fit.
pub(super) fn encode(
    backend: Backend,
    stages: &[(Shape, [u8; 256])],
    symbol_limit: usize,
    symbols: &[u8],
    mut scratch: Scratch<'_>,
    dst: &mut [u8],
) -> Option<usize> {
    let ((shape, codes), lanes) = (&stages[0], symbols.len());
    let ([planes @ .., open], spare, later) = scratch.split();
    let (tiles, mut written) = (lanes.div_ceil(TILE_LANES), 0);
    backend.split(codes, symbol_limit, symbols, planes);
    let escaped = descend(backend, shape, lanes, (planes, open), |plane, open, count| {
        let (size, dst) = (count.div_ceil(8), &mut dst[written..]);
        let has_slack = dst.len().checked_sub(size)? >= SLACK;
        let room = if has_slack { &mut *dst } else { &mut spare.0 };
        if count == lanes && lanes.is_multiple_of(8) {
            plane.write(&mut room[..size]);
        } else {
            backend.extract(&plane.0[..tiles], &open.0[..tiles], room);
        }
        if !has_slack {
            dst[..size].copy_from_slice(&spare.0[..size]);
        }
        written += size;
        Some(())
    })?;
    if escaped > 0 {
        backend.pack(symbols, open, spare);
        let (symbols, dst) = (&spare.0[..escaped], &mut dst[written..]);
        written += encode(backend, &stages[1..], symbol_limit, symbols, later, dst)?;
    }
    Some(written)
}

/// Fills `dst` from the planes at the start of `src`, and gives their size.
pub(super) fn decode(
    backend: Backend,
    stages: &[(Shape, Leaves)],
    src: &[u8],
    mut scratch: Scratch<'_>,
    dst: &mut [u8],
) -> Result<usize> {
    let ((shape, leaves), lanes) = (&stages[0], dst.len());
    let ([planes @ .., open], spare, later) = scratch.split();
    let (tiles, mut used) = (lanes.div_ceil(TILE_LANES), 0);
    let escaped = descend(backend, shape, lanes, (planes, open), |plane, open, count| {
        let (size, mut bits) = (count.div_ceil(8), &src[used..]);
        if bits.len() < size + SLACK {
            spare.0[..size].copy_from_slice(bits.get(..size)?);
            bits = &spare.0;
        }
        if count == lanes {
            plane.read(&bits[..size]);
        } else {
            backend.deposit(bits, &open.0[..tiles], &mut plane.0[..tiles]);
        }
        used += size;
        Some(())
    })
    .ok_or(Error::damaged("a block ends inside its codes"))?;
    if escaped > 0 {
        used += decode(backend, &stages[1..], &src[used..], later, &mut spare.0[..escaped])?;
    }
    backend.join(&planes[..shape.levels], leaves, (escaped > 0).then_some((open, spare)), dst);
    Ok(used)
}
