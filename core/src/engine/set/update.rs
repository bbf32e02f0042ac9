//! How a model changes. Each step first reserves what it may need, and then cannot fail.

use super::options::MIN_SET_LIMIT;
use super::pools::UNSEEN;
use super::watcher::Watcher;
use super::{Id, Seat, SetModel, WEIGHT_LIMIT};
use crate::Result;
use crate::trace::StepKind;

/// A step opens a set for its symbol, and another for the one that leaves the window.
const SPARE_SETS: usize = 2;
/// The steps from one rebuild to the next grow with the tree, so that each pays a fixed share.
const BASE_STEPS: usize = 32;
const STEPS_PER_LEAF: usize = 8;

impl SetModel {
    /// Makes room for one more occurrence of the symbol at `seat`.
    #[inline(always)]
    pub(super) fn reserve(&mut self, seat: Seat) -> Result<()> {
        if let Seat::Pooled(_) = seat {
            self.sets.reserve_symbols(self.listed() + 1)?;
        }
        self.window.reserve()?;
        self.reserve_sets()
    }

    #[inline(always)]
    pub(super) fn reserve_sets(&mut self) -> Result<()> {
        if self.sets.len() + SPARE_SETS <= self.set_room { Ok(()) } else { self.grow_sets() }
    }

    #[cold]
    fn grow_sets(&mut self) -> Result<()> {
        // Fixed sizes up to the least limit keep the peak of a small model low.
        let sets = self.sets.len();
        let room = if sets <= MIN_SET_LIMIT {
            sets.next_power_of_two().min(MIN_SET_LIMIT)
        } else {
            sets + sets / 8
        };
        self.resize_sets(room.max(8) + SPARE_SETS)
    }

    fn resize_sets(&mut self, room: usize) -> Result<()> {
        self.sets.resize_ids(self.pools.len() + room)?;
        self.set_room = self.set_room.min(room);
        self.tree.resize(self.pools.len() + room)?;
        self.set_room = room;
        Ok(())
    }

    /// Just before a rebuild, gives back the room for many more than `sets` sets, if it can.
    fn trim_sets(&mut self, sets: usize) {
        let room = sets.max(self.primed_sets) + SPARE_SETS;
        if self.set_room > room + room / 4 {
            let _ = self.resize_sets(room);
        }
    }

    /// Makes room for the starting state.
    pub(super) fn reserve_start(&mut self) -> Result<()> {
        if self.set_room == 0 {
            self.resize_sets(self.primed_sets + SPARE_SETS)?;
        }
        self.sets.reserve_symbols(self.primed.len())
    }

    /// Learns one occurrence of `symbol`.
    #[inline(always)]
    pub(super) fn count(&mut self, symbol: u32, seat: Seat, watcher: &mut impl Watcher) {
        match seat {
            Seat::Listed(place) => {
                let (from, to) = self.sets.promote(place);
                watcher.migrate(self, from, to);
            }
            Seat::Pooled(pool) => self.enlist(symbol, pool, watcher),
        }
        if let Some(oldest) = self.window.push(symbol) {
            self.expire(oldest, watcher);
        }
        self.end_step(watcher);
    }

    #[inline(never)]
    fn enlist(&mut self, symbol: u32, pool: Id, watcher: &mut impl Watcher) {
        let to = self.sets.insert(symbol, self.pools.get(pool).count + 1);
        self.pools.take(pool);
        let from = self.pools.leaf(pool, self.sets.singles());
        watcher.migrate(self, from, to);
    }

    /// Forgets a symbol that left the window, unless halving or the caller has done so already.
    #[inline(never)]
    fn expire(&mut self, symbol: u32, watcher: &mut impl Watcher) {
        if let Some(place) = self.sets.roster().find(symbol) {
            self.uncount(symbol, place, watcher);
        }
    }

    /// Takes back one occurrence of a listed symbol. At its pool's count, it returns to the pool.
    pub(super) fn uncount(&mut self, symbol: u32, place: usize, watcher: &mut impl Watcher) {
        let (pool, _) = self.pools.locate(symbol);
        let count = self.sets.get(self.sets.owner(place)).count;
        let (from, to) = if count - 1 > self.pools.get(pool).count {
            self.sets.demote(place)
        } else {
            let from = self.sets.remove(place);
            self.sets.trim_symbols();
            self.pools.give_back(pool);
            (from, self.pools.leaf(pool, self.sets.singles()))
        };
        watcher.migrate(self, from, to);
    }

    #[inline(always)]
    pub(super) fn end_step(&mut self, watcher: &mut impl Watcher) {
        self.steps_to_rebuild -= 1;
        if self.listed() >= self.symbol_limit {
            self.restart();
            watcher.note(self, StepKind::Restart);
        } else if self.steps_to_rebuild == 0 || self.sets.len() > self.set_limit.at(self.listed()) {
            let kind = self.rebuild();
            watcher.note(self, kind);
        }
    }

    /// Returns to the starting state, for which there is room.
    #[cold]
    pub(super) fn restart(&mut self) {
        self.window.clear();
        self.sets.clear();
        self.pools.reset();
        self.trim_sets(0);
        for entry in &self.primed {
            self.sets.insert(entry.symbol, entry.count);
            self.pools.take(UNSEEN);
        }
        self.sets.trim_symbols();
        self.rebuild();
    }

    /// Halves the counts if they are too high or too varied, and builds the best tree for them.
    #[cold]
    fn rebuild(&mut self) -> StepKind {
        let mut kind = StepKind::Rebuild;
        let limit = self.set_limit.at(self.listed());
        // Going well below the limit keeps halvings rare.
        let goal = if self.sets.len() > limit { limit - limit / 8 } else { limit };
        while self.sets.len() > goal || self.sets.leaves().any(|set| set.weight >= WEIGHT_LIMIT) {
            self.sets.halve();
            self.pools.halve();
            kind = StepKind::Halve;
        }
        self.trim_sets(limit);
        let singles = self.sets.singles();
        let pools = (0..self.pools.len()).rev().map(|id| self.pools.leaf(id as Id, singles));
        let leaves = self.tree.rebuild(self.sets.leaves().chain(pools));
        self.steps_to_rebuild = (BASE_STEPS + STEPS_PER_LEAF * leaves) as u32;
        kind
    }

    #[inline(always)]
    fn listed(&self) -> usize {
        self.sets.roster().len()
    }
}
