//! Reading a section.

use super::groups::{MAX_GROUPS, index_bits};
use super::list::{ListReader, end_of_bits};
use super::{CHUNK_SYMBOLS, scratch};
use crate::bits::{BitReader, Lsb};
use crate::engine::static_bytes::ByteCoder;
use crate::memory::TryGrow;
use crate::{Error, Result, Width};

#[derive(Clone, Copy)]
struct Group {
    /// The place of the group's first symbol in the table.
    start: u32,
    mask: u16,
    bits: u8,
}

impl Group {
    /// Points past any table, so that the check on a symbol's place covers its group too.
    const UNUSED: Self = Self { start: 1 << 30, mask: 0, bits: 0 };
}

#[derive(Default)]
pub(super) struct Decoder {
    /// The listed symbols, group after group, as they stand in the output.
    table: Vec<u8>,
    /// The group numbers of one chunk.
    numbers: Vec<u8>,
}

impl Decoder {
    /// Fills `dst`, and gives the bytes of `src` used.
    pub fn decode(
        &mut self,
        bytes: &mut ByteCoder,
        width: Width,
        src: &[u8],
        dst: &mut [u8],
    ) -> Result<usize> {
        if width == Width::U16 {
            self.decode_symbols::<2>(bytes, src, dst.as_chunks_mut().0)
        } else {
            self.decode_symbols::<4>(bytes, src, dst.as_chunks_mut().0)
        }
    }

    pub fn heap_size(&self) -> usize {
        self.table.heap_size() + self.numbers.heap_size()
    }

    fn decode_symbols<const BYTES: usize>(
        &mut self,
        bytes: &mut ByteCoder,
        src: &[u8],
        dst: &mut [[u8; BYTES]],
    ) -> Result<usize> {
        let mut groups = [Group::UNUSED; MAX_GROUPS];
        let mut list = ListReader::new(src, dst.len());
        let listed = self.read_table::<BYTES>(&mut list, &mut groups)?;
        let table = &self.table.as_chunks().0[..listed];
        let mut used = list.finish()?;
        for chunk in dst.chunks_mut(CHUNK_SYMBOLS) {
            let numbers = scratch(&mut self.numbers, chunk.len())?;
            used += bytes.decode(&src[used..], numbers)?;
            used += join(numbers, &src[used..], &groups, table, chunk)?;
        }
        Ok(used)
    }

    /// Gives the number of symbols listed.
    fn read_table<const BYTES: usize>(
        &mut self,
        list: &mut ListReader<'_>,
        groups: &mut [Group; MAX_GROUPS],
    ) -> Result<usize> {
        let mut groups = groups.iter_mut();
        let (mut listed, mut start) = (0, 0);
        while let Some(size) = list.next_size()? {
            if start != listed {
                return Err(Error::damaged("a tier of symbols other than the last is not full"));
            }
            let tier = &mut scratch(&mut self.table, (listed + size) * BYTES)?[listed * BYTES..];
            list.read_tier::<BYTES>(tier.as_chunks_mut().0)?;
            listed += size;
            for bits in index_bits(size) {
                *groups
                    .next()
                    .ok_or(Error::damaged("a block has more than 256 groups of symbols"))? =
                    Group { start: start as u32, mask: (1 << bits) - 1, bits: bits as u8 };
                start += 1 << bits;
            }
        }
        Ok(listed)
    }
}

/// Turns group `numbers` and their `indexes` into symbols. Gives the bytes that the indexes take.
#[inline(never)]
fn join<const BYTES: usize>(
    numbers: &[u8],
    indexes: &[u8],
    groups: &[Group; MAX_GROUPS],
    table: &[[u8; BYTES]],
    dst: &mut [[u8; BYTES]],
) -> Result<usize> {
    let mut reader = BitReader::<Lsb>::new(indexes);
    let mut get = |numbers: &[u8], symbols: &mut [[u8; BYTES]]| {
        let mut window = reader.window();
        for (&number, symbol) in numbers.iter().zip(symbols) {
            let group = &groups[usize::from(number)];
            *symbol = *table.get(group.start as usize + usize::from(window as u16 & group.mask))?;
            window >>= group.bits;
            reader.skip(group.bits.into());
        }
        Some(())
    };
    let (number_runs, last_numbers) = numbers.as_chunks::<4>();
    let (symbol_runs, last_symbols) = dst.as_chunks_mut::<4>();
    (number_runs.iter().zip(symbol_runs))
        .try_for_each(|(numbers, symbols)| get(numbers, symbols))
        .and_then(|()| get(last_numbers, last_symbols))
        .ok_or(Error::damaged("a code stands for no listed symbol"))?;
    end_of_bits(reader)
}
