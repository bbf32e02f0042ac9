//! The listed symbols, cut into sets of equal count, and their migration between those sets.
//!
//! The roster is kept in order of falling count, so a set is a range of places. A symbol migrates by
//! a swap to the edge of its range, after which that edge moves past it.

use super::roster::Roster;
use super::tree::Leaf;
use super::{Id, set_capacity};
use crate::Result;
use crate::memory::{self, TryGrow};
use alloc::vec::Vec;

/// The symbols at the places from `start` to just before `end`, each seen `count` times.
#[derive(Clone, Copy, Default)]
pub(super) struct Set {
    pub count: u32,
    pub start: u32,
    pub end: u32,
}

impl Set {
    #[inline]
    pub fn len(self) -> u32 {
        self.end - self.start
    }

    #[inline]
    fn weight(self) -> u64 {
        u64::from(self.count) * u64::from(self.len())
    }
}

/// The id of an empty set of count 0, which owns place 0 and ends the chain of free ids.
const NONE: Id = 0;

pub(super) struct Sets {
    roster: Roster,
    /// The id of the set at each place.
    owners: Vec<Id>,
    /// By id. A free one is empty, and its `count` holds the next free id.
    sets: Vec<Set>,
    /// The ids below this one are the pools'.
    first_id: usize,
    free: Id,
    len: usize,
    /// The number of symbols that fit without allocating.
    room: usize,
}

impl Sets {
    pub fn new(first_id: usize) -> Result<Self> {
        Ok(Self {
            roster: Roster::new()?,
            owners: memory::filled(NONE, 1)?,
            sets: memory::filled(Set::default(), first_id)?,
            first_id,
            free: NONE,
            len: 0,
            room: 0,
        })
    }

    /// The number of sets.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn roster(&self) -> &Roster {
        &self.roster
    }

    pub fn heap_size(&self) -> usize {
        self.roster.heap_size() + self.owners.heap_size() + self.sets.heap_size()
    }

    #[inline]
    pub fn get(&self, id: Id) -> Set {
        self.sets[usize::from(id)]
    }

    #[inline]
    pub fn owner(&self, place: usize) -> Id {
        self.owners[place]
    }

    /// The number of symbols of count 1.
    #[inline]
    pub fn singles(&self) -> u32 {
        let last = self.get(self.owner(self.roster.len()));
        if last.count == 1 { last.len() } else { 0 }
    }

    /// The sets, by falling count.
    pub fn leaves(&self) -> impl Iterator<Item = Leaf> {
        let at = |place: u32| self.owners.get(place as usize).copied();
        core::iter::successors(at(1), move |&id| at(self.get(id).end)).map(|id| self.leaf(id))
    }

    #[inline]
    fn leaf(&self, id: Id) -> Leaf {
        Leaf { id, weight: self.get(id).weight() }
    }

    /// Raises the count of the symbol at `place`. Gives the set it left and the set it joined.
    #[inline(always)]
    pub fn promote(&mut self, place: usize) -> (Leaf, Leaf) {
        let from = self.owner(place);
        let set = self.get(from);
        let first = set.start as usize;
        let mut to = self.owner(first - 1);
        let joins = self.get(to).count == set.count + 1;
        if !joins && set.len() == 1 {
            self.sets[usize::from(from)].count += 1;
            let leaf = Leaf { id: from, weight: u64::from(set.count) + 1 };
            return (leaf, leaf);
        }
        self.roster.swap(place, first);
        if !joins {
            to = self.open(set.count + 1, set.start);
        }
        self.owners[first] = to;
        self.sets[usize::from(to)].end += 1;
        self.sets[usize::from(from)].start += 1;
        (self.close_if_empty(from), self.leaf(to))
    }

    /// Lowers the count, which is above 1, of the symbol at `place`. The mirror of `promote`.
    #[inline(always)]
    pub fn demote(&mut self, place: usize) -> (Leaf, Leaf) {
        let from = self.owner(place);
        let set = self.get(from);
        let last = set.end as usize - 1;
        let mut to = self.owners.get(last + 1).copied().unwrap_or(NONE);
        let joins = self.get(to).count == set.count - 1;
        if !joins && set.len() == 1 {
            self.sets[usize::from(from)].count -= 1;
            return (self.leaf(from), self.leaf(from));
        }
        self.roster.swap(place, last);
        if !joins {
            to = self.open(set.count - 1, set.end);
        }
        self.owners[last] = to;
        self.sets[usize::from(to)].start -= 1;
        self.sets[usize::from(from)].end -= 1;
        (self.close_if_empty(from), self.leaf(to))
    }

    /// Lists a new symbol, in a step for each set of a lower count. Gives the set it joined.
    pub fn insert(&mut self, symbol: u32, count: u32) -> Leaf {
        self.roster.push(symbol);
        self.owners.push(NONE);
        let mut place = self.roster.len();
        let mut above = self.owner(place - 1);
        while above != NONE && self.get(above).count < count {
            let set = &mut self.sets[usize::from(above)];
            self.roster.swap(place, set.start as usize);
            self.owners[place] = above;
            place = set.start as usize;
            (set.start, set.end) = (set.start + 1, set.end + 1);
            above = self.owner(place - 1);
        }
        let joins = self.get(above).count == count;
        let to = if joins { above } else { self.open(count, place as u32) };
        self.owners[place] = to;
        self.sets[usize::from(to)].end += 1;
        self.leaf(to)
    }

    /// Unlists the symbol at `place`, in a step for each set of a lower count. Gives the set it left.
    #[inline(always)]
    pub fn remove(&mut self, place: usize) -> Leaf {
        let from = self.owner(place);
        self.sets[usize::from(from)].end -= 1;
        let mut hole = self.get(from).end as usize;
        self.roster.swap(place, hole);
        while let Some(&below) = self.owners.get(hole + 1) {
            let set = &mut self.sets[usize::from(below)];
            (set.start, set.end) = (set.start - 1, set.end - 1);
            self.roster.swap(hole, set.end as usize);
            self.owners[hole] = below;
            hole = set.end as usize;
        }
        self.roster.pop();
        self.owners.pop();
        self.close_if_empty(from)
    }

    /// Halves each count, rounding up, and merges the sets that become equal.
    pub fn halve(&mut self) {
        let (mut above, mut place) = (NONE, 1);
        while let Some(&id) = self.owners.get(place) {
            let set = self.get(id);
            let count = set.count.div_ceil(2);
            place = set.end as usize;
            if count == self.get(above).count {
                self.owners[set.start as usize..place].fill(above);
                self.sets[usize::from(above)].end = set.end;
                self.sets[usize::from(id)].start = set.end;
                self.close_if_empty(id);
            } else {
                self.sets[usize::from(id)].count = count;
                above = id;
            }
        }
    }

    pub fn clear(&mut self) {
        self.roster.clear();
        self.owners.truncate(1);
        self.sets.truncate(self.first_id);
        (self.free, self.len) = (NONE, 0);
    }

    /// Makes room for `count` symbols in all. Growth by a quarter keeps an old array and its copy
    /// together within the memory promised.
    #[inline]
    pub fn reserve_symbols(&mut self, count: usize) -> Result<()> {
        if count <= self.room { Ok(()) } else { self.resize_symbols(count + count / 4) }
    }

    /// Gives back memory when much of it is idle. Where that fails, the larger arrays serve on.
    #[inline]
    pub fn trim_symbols(&mut self) {
        let count = self.roster.len();
        if self.room > count + count * 3 / 8 + 64 {
            let _ = self.resize_symbols(count + count / 8);
        }
    }

    #[cold]
    fn resize_symbols(&mut self, count: usize) -> Result<()> {
        let room = count + 32;
        self.room = self.room.min(room);
        self.roster.resize(room)?;
        set_capacity(&mut self.owners, room + 1)?;
        self.room = room;
        Ok(())
    }

    /// Makes room for just `ids` ids, the pools' included. To shrink, it renumbers the sets.
    pub fn resize_ids(&mut self, ids: usize) -> Result<()> {
        if ids >= self.sets.len() {
            return set_capacity(&mut self.sets, ids);
        }
        let mut sets = memory::with_capacity(ids)?;
        sets.resize(self.first_id, Set::default());
        sets.extend(self.leaves().map(|leaf| self.get(leaf.id)));
        for (id, set) in sets.iter().enumerate() {
            self.owners[set.start as usize..set.end as usize].fill(id as Id);
        }
        (self.sets, self.free) = (sets, NONE);
        Ok(())
    }

    /// Starts an empty set at `place`.
    #[inline(always)]
    fn open(&mut self, count: u32, place: u32) -> Id {
        if self.free == NONE {
            debug_assert!(self.sets.len() < self.sets.capacity());
            self.free = self.sets.len() as Id;
            self.sets.push(Set::default());
        }
        let id = self.free;
        self.free = self.get(id).count as Id;
        self.sets[usize::from(id)] = Set { count, start: place, end: place };
        self.len += 1;
        id
    }

    #[inline(always)]
    fn close_if_empty(&mut self, id: Id) -> Leaf {
        let leaf = self.leaf(id);
        if leaf.weight == 0 {
            self.sets[usize::from(id)].count = self.free.into();
            self.free = id;
            self.len -= 1;
        }
        leaf
    }
}
