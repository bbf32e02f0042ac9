//! Writing a section.

use super::census::{Census, Slotting};
use super::groups::{MAX_GROUPS, MAX_INDEX_BITS, index_bits};
use super::tiers::Tiers;
use super::{CHUNK_SYMBOLS, list, scratch};
use crate::bits::{BitWriter, Lsb};
use crate::engine::static_bytes::ByteCoder;
use crate::memory::TryGrow;
use crate::{Result, Width};

#[derive(Default)]
pub(super) struct Encoder {
    census: Census,
    tiers: Tiers,
    /// One chunk's group numbers, then its index bits.
    parts: Vec<u8>,
}

impl Encoder {
    /// Gives the size written, or `None` if the section does not fit.
    pub fn encode(
        &mut self,
        bytes: &mut ByteCoder,
        width: Width,
        src: &[u8],
        dst: &mut [u8],
    ) -> Result<Option<usize>> {
        let total = src.len() / width.bytes();
        let slotting = self.census.take(width, src)?;
        self.tiers.build(self.census.counts(), total)?;
        let Some(mut size) = list::write(&self.tiers, self.census.symbols(), dst) else {
            return Ok(None);
        };
        assign_codes(&self.tiers, self.census.codes_mut());
        self.census.spread_codes(slotting);

        for (number, chunk) in src.chunks(CHUNK_SYMBOLS * width.bytes()).enumerate() {
            let len = chunk.len() / width.bytes();
            let index_room = (len * MAX_INDEX_BITS as usize).div_ceil(8) + 8;
            let (groups, indexes) = scratch(&mut self.parts, len + index_room)?.split_at_mut(len);
            let slots = self.census.slots();
            let index_size = match slotting {
                Slotting::Direct { mask } => {
                    let slots = &slots[..=mask as usize];
                    let code = |symbol: usize| slots[symbol & mask as usize];
                    if width == Width::U16 {
                        split(
                            chunk.as_chunks().0,
                            |s| code(u16::from_le_bytes(s).into()),
                            groups,
                            indexes,
                        )
                    } else {
                        split(
                            chunk.as_chunks().0,
                            |s| code(u32::from_le_bytes(s) as usize),
                            groups,
                            indexes,
                        )
                    }
                }
                Slotting::Cached => {
                    let slot_of = &self.census.slot_of()[number * CHUNK_SYMBOLS..][..len];
                    split(slot_of, |slot| slots[slot as usize], groups, indexes)
                }
            };
            let Some(written) = bytes.encode(groups, &mut dst[size..])? else { return Ok(None) };
            size += written;
            let Some(room) = dst.get_mut(size..size + index_size) else { return Ok(None) };
            room.copy_from_slice(&indexes[..index_size]);
            size += index_size;
        }
        Ok(Some(size))
    }

    pub fn heap_size(&self) -> usize {
        self.census.heap_size() + self.tiers.heap_size() + self.parts.heap_size()
    }
}

/// Gives each symbol its code: from the lowest bit up, a byte for the number of index bits, a byte
/// for the group, and the index.
fn assign_codes(tiers: &Tiers, codes: &mut [u32]) {
    let mut group = 0;
    for mut members in tiers.iter() {
        for bits in index_bits(members.len()) {
            let (in_group, rest) = members.split_at(members.len().min(1 << bits));
            for (index, &position) in (0..).zip(in_group) {
                codes[position as usize] = index << 16 | group << 8 | bits;
            }
            (members, group) = (rest, group + 1);
        }
    }
    debug_assert!(group as usize <= MAX_GROUPS);
}

/// Writes the group and the index of each item's code. Gives the bytes that the indexes take.
#[inline(never)]
fn split<T: Copy>(
    items: &[T],
    code_of: impl Fn(T) -> u32,
    groups: &mut [u8],
    indexes: &mut [u8],
) -> usize {
    let mut writer = BitWriter::<Lsb>::new(indexes);
    let mut put = |items: &[T], groups: &mut [u8]| {
        for (&item, group) in items.iter().zip(groups) {
            let code = code_of(item);
            *group = (code >> 8) as u8;
            writer.push((code >> 16).into(), code & 0xFF);
        }
        writer.flush();
    };
    let (item_runs, last_items) = items.as_chunks::<4>();
    let (group_runs, last_groups) = groups.as_chunks_mut::<4>();
    item_runs.iter().zip(group_runs).for_each(|(items, groups)| put(items, groups));
    put(last_items, last_groups);
    let size = writer.position().div_ceil(8) as usize;
    writer.finish(false);
    size
}
