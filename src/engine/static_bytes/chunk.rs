//! One chunk of symbols, to and from its planes.
//!
//! A lane is *open* while its code has bits to come. Each level takes one bit from each open lane,
//! and costs the same however few those are. So after eight levels, or sooner if few are left, the
//! open lanes are packed together and go on alone. That choice does not show in the output.

use super::code::{Code, EncodingTable};
use crate::memory::{self, TryGrow};
use crate::simd::{Backend, Bytes, CodeMap, Places, Plane, SLACK, TILE_LANES};
use crate::{Error, Result};

/// The working memory of a chunk, in vectors so that it never passes through the stack.
pub(super) struct Scratch {
    backend: Backend,
    sparse_ratio: usize,
    /// A plane for each bit of a code, then the open lanes of the first and the second stage.
    planes: Vec<Plane>,
    bytes: Vec<Bytes>,
    places: Vec<Places>,
}

struct Buffers<'a> {
    planes: &'a mut [[Plane; 8]],
    open: &'a mut [Plane],
    bytes: &'a mut [Bytes],
    places: &'a mut Places,
}

/// Some lanes on their way down the tree.
struct Descent<'a> {
    backend: Backend,
    code: &'a Code,
    lanes: usize,
    open: &'a mut Plane,
    open_count: usize,
    level: usize,
}

impl<'a> Descent<'a> {
    fn new(
        backend: Backend,
        code: &'a Code,
        level: usize,
        lanes: usize,
        open: &'a mut Plane,
    ) -> Self {
        open.open_first(lanes);
        let open_count = if level < code.longest() { lanes } else { 0 };
        Self { backend, code, lanes, open, open_count, level }
    }

    fn tiles(&self) -> usize {
        self.lanes.div_ceil(TILE_LANES)
    }

    /// Whether the first stage should take one more level.
    fn is_dense(&self, sparse_ratio: usize) -> bool {
        self.level < 8 && self.open_count * sparse_ratio > self.lanes
    }

    /// Writes this level's bits to `dst` and steps down. Gives their size, if they fit.
    fn write_level(
        &mut self,
        planes: &[Plane],
        spare: &mut Bytes,
        dst: &mut [u8],
    ) -> Option<usize> {
        let (size, tiles) = (self.open_count.div_ceil(8), self.tiles());
        let has_slack = dst.len().checked_sub(size)? >= SLACK;
        let room = if has_slack { &mut *dst } else { spare.flat_mut() };
        let plane = &planes[self.level];
        if self.open_count == self.lanes && self.lanes.is_multiple_of(8) {
            let words = room[..size.next_multiple_of(8)].as_chunks_mut().0;
            words.iter_mut().zip(plane.words()).for_each(|(to, from)| *to = from.to_le_bytes());
        } else {
            self.backend.extract(&plane.0[..tiles], &self.open.0[..tiles], room);
        }
        if !has_slack {
            dst[..size].copy_from_slice(&spare.flat()[..size]);
        }
        self.step(planes);
        Some(size)
    }

    /// Reads this level's bits from `src` and steps down. Gives their size.
    fn read_level(&mut self, planes: &mut [Plane], spare: &mut Bytes, src: &[u8]) -> Result<usize> {
        let (size, tiles) = (self.open_count.div_ceil(8), self.tiles());
        let mut bits = src;
        if src.len() < size + SLACK {
            let exact = src.get(..size).ok_or(Error::damaged("a block ends inside its codes"))?;
            spare.flat_mut()[..size].copy_from_slice(exact);
            bits = spare.flat();
        }
        let plane = &mut planes[self.level];
        if self.open_count == self.lanes {
            let words = bits[..size.next_multiple_of(8)].as_chunks().0;
            let words = plane.words_mut().iter_mut().zip(words);
            words.for_each(|(to, from)| *to = u64::from_le_bytes(*from));
        } else {
            self.backend.deposit(bits, &self.open.0[..tiles], &mut plane.0[..tiles]);
        }
        self.step(planes);
        Ok(size)
    }

    /// Goes down a level, and closes the lanes whose codes end there.
    fn step(&mut self, planes: &[Plane]) {
        self.level += 1;
        if self.level == self.code.longest() {
            self.open_count = 0;
        } else if let Some(threshold) = self.code.threshold(self.level) {
            let planes = &planes[..self.level];
            self.open_count = self.backend.narrow(planes, threshold, self.lanes, self.open);
        }
    }
}

impl Scratch {
    pub fn new(backend: Backend) -> Result<Self> {
        Ok(Self {
            backend,
            sparse_ratio: backend.sparse_ratio(),
            planes: memory::filled(Plane::EMPTY, 18)?,
            bytes: memory::filled(Bytes::EMPTY, 3)?,
            places: memory::filled(Places::EMPTY, 1)?,
        })
    }

    pub fn heap_size(&self) -> usize {
        self.planes.heap_size() + self.bytes.heap_size() + self.places.heap_size()
    }

    fn buffers(&mut self) -> Buffers<'_> {
        let (planes, open) = self.planes.as_chunks_mut();
        Buffers { planes, open, bytes: &mut self.bytes, places: &mut self.places[0] }
    }

    /// Gives the size of the planes of `symbols`, if they fit `dst`.
    pub fn encode(
        &mut self,
        code: &Code,
        table: &EncodingTable,
        symbols: &[u8],
        dst: &mut [u8],
    ) -> Option<usize> {
        let (backend, sparse_ratio) = (self.backend, self.sparse_ratio);
        let Buffers { planes, open: [open, open_rest], bytes: [_, rest, spare], places } =
            self.buffers()
        else {
            return None;
        };
        let mut size = 0;

        backend.slice_codes(&table.bytes[0], table.size, symbols, &mut planes[0]);
        let mut all = Descent::new(backend, code, 0, symbols.len(), open);
        while all.is_dense(sparse_ratio) {
            size += all.write_level(&planes[0], spare, &mut dst[size..])?;
        }
        if all.open_count == 0 {
            return Some(size);
        }

        backend.pack(symbols, all.open, places, rest);
        let mut few = Descent::new(backend, code, all.level, all.open_count, open_rest);
        for (table_bytes, planes) in table.bytes.iter().zip(&mut *planes) {
            backend.slice_codes(table_bytes, table.size, &rest.flat()[..few.lanes], planes);
        }
        while few.open_count > 0 {
            size += few.write_level(planes.as_flattened(), spare, &mut dst[size..])?;
        }
        Some(size)
    }

    /// Fills `dst` from the planes at the start of `src`, and gives their size.
    pub fn decode(
        &mut self,
        code: &Code,
        map: &CodeMap,
        src: &[u8],
        dst: &mut [u8],
    ) -> Result<usize> {
        let (backend, sparse_ratio) = (self.backend, self.sparse_ratio);
        let Buffers { planes, open: [open, open_rest], bytes: [codes, rest, spare], places } =
            self.buffers()
        else {
            return Err(Error::NO_MEMORY);
        };
        let mut used = 0;

        let mut all = Descent::new(backend, code, 0, dst.len(), open);
        while all.is_dense(sparse_ratio) {
            used += all.read_level(&mut planes[0], spare, &src[used..])?;
        }
        backend.join(&planes[0][..all.level], &mut codes.0[..all.tiles()]);
        backend.short_symbols(map, codes, dst);
        if all.open_count == 0 {
            return Ok(used);
        }

        backend.pack(&codes.flat()[..dst.len()], all.open, places, rest);
        let mut few = Descent::new(backend, code, all.level, all.open_count, open_rest);
        let (low, high) = (&mut rest.0[..few.tiles()], &mut codes.0[..few.tiles()]);
        backend.slice(low, &mut planes[0]);
        while few.open_count > 0 {
            used += few.read_level(planes.as_flattened_mut(), spare, &src[used..])?;
        }
        if all.level < 8 {
            backend.join(&planes[0], low);
        }
        backend.join(&planes[1][..few.level.saturating_sub(8)], high);
        backend.long_symbols(map, low, high);
        backend.unpack(rest, all.open, places, dst);
        Ok(used)
    }
}
