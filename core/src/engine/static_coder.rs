//! The static engines, behind one type.

use super::lanes::{self, ItemType, LaneCoder};
use super::static_bytes::{self, ByteCoder};
use super::static_wide::{self, WideCoder};
use super::{Coding, Engine};
use crate::simd::output::{Buffer, Output};
use crate::simd::{Backend, PartialCrc};
use crate::{Error, Result, WIDE, Width};
use core::mem::MaybeUninit;

/// The plain bytes in a full block, unless the caller chooses.
pub(crate) fn default_block_size(coding: &Coding) -> usize {
    match (coding.engine, coding.width) {
        _ if coding.item_type != ItemType::Bytes => lanes::BLOCK_ITEMS * coding.item_type.bytes(),
        (Engine::Static, Width::U16 | Width::U32) => static_wide::BLOCK_SIZE,
        _ => static_bytes::BLOCK_SIZE,
    }
}

pub(crate) const NO_WIDE: Error =
    Error::left_out("this build leaves out the static engine's codes for wide symbols");
pub(crate) const NO_LANES: Error = Error::left_out("this build leaves out typed arrays");

/// What [`StaticCoder::encode_items`] wrote, and its size.
pub(crate) enum ItemBody {
    Lanes(usize),
    Symbols(usize),
}

pub(crate) struct StaticCoder {
    pub backend: Backend,
    bytes: ByteCoder,
    wide: WideCoder,
    lanes: LaneCoder,
}

impl StaticCoder {
    pub fn new(backend: Backend) -> Self {
        Self {
            backend,
            bytes: ByteCoder::new(backend),
            wide: WideCoder::new(backend),
            lanes: LaneCoder::new(backend),
        }
    }

    /// Says how many plain bytes the next blocks have together. It changes only their speed.
    #[inline]
    pub fn expect(&mut self, size: usize) {
        // Less is likely to be in the cache already, where looking ahead costs a few percent.
        self.bytes.looks_ahead = size >= 512 << 10;
    }

    /// Gives the size written, or `None` if it does not fit. Either way `crc` may have taken in the
    /// start of `src`, and the caller finishes it.
    #[inline]
    pub fn encode(
        &mut self,
        width: Width,
        src: &[u8],
        crc: &mut PartialCrc,
        dst: &mut (impl Buffer + ?Sized),
    ) -> Result<Option<usize>> {
        match width {
            Width::U8 => self.bytes.encode_checked(src, crc, dst.slots()),
            _ if !WIDE => Err(NO_WIDE),
            _ => self.wide.encode(width, src, dst.slots()),
        }
    }

    /// Fills all of `dst`, adds it to `crc` if there is one, and gives the bytes of `src` used.
    #[inline]
    pub fn decode(
        &mut self,
        width: Width,
        src: &[u8],
        crc: &mut Option<u32>,
        dst: &mut (impl Buffer + ?Sized),
    ) -> Result<usize> {
        match width {
            Width::U8 => self.bytes.decode_checked(src, crc, dst.slots()),
            _ if !WIDE => Err(NO_WIDE),
            _ => self.wide.decode(width, src, crc, dst.slots()),
        }
    }

    /// Codes an item or more in byte lanes, or as symbols where the items are those and repeat so
    /// often that it gives less.
    #[inline(never)]
    pub fn encode_items(
        &mut self,
        item_type: ItemType,
        width: Width,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<Option<ItemBody>> {
        if !WIDE {
            return Err(NO_LANES);
        }
        self.bytes.looks_ahead = false;
        let are_symbols = item_type.bytes() == width.bytes();
        let lanes = self.lanes.encode(&mut self.bytes, item_type, are_symbols, src, dst)?;
        if lanes.items_repeat {
            let room = self.lanes.scratch(lanes.size.map_or(dst.len(), |size| size - 1))?;
            if let Some(size) = self.wide.encode(width, src, room)? {
                dst[..size].write_bytes(&room[..size]);
                return Ok(Some(ItemBody::Symbols(size)));
            }
        }
        Ok(lanes.size.map(ItemBody::Lanes))
    }

    #[inline(never)]
    pub fn decode_lanes<'a>(
        &mut self,
        src: &[u8],
        dst: &'a mut [MaybeUninit<u8>],
    ) -> Result<(usize, &'a [u8])> {
        if !WIDE {
            return Err(NO_LANES);
        }
        self.bytes.looks_ahead = false;
        self.lanes.decode(&mut self.bytes, src, dst)
    }

    pub fn heap_size(&self) -> usize {
        self.bytes.heap_size() + self.wide.heap_size() + self.lanes.heap_size()
    }
}
