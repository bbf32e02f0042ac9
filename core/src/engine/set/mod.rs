//! The set-based engine: Pigeon and Bengio's Algorithm M.
//!
//! Each leaf of the tree is a set of equally frequent symbols, and a code is the path to a leaf and
//! an index in its set. A coded symbol migrates to the set of the next count, and the tree is
//! rebalanced from there up. `docs/format/set.md` fixes each step.

mod drawing;
mod options;
mod pools;
mod prior;
mod roster;
mod sets;
#[cfg(test)]
mod tests;
mod tree;
mod update;
mod watcher;

pub(crate) use options::Options;

use super::adaptive::EscapeCallback;
use super::adaptive::window::Window;
use super::{Coding, Engine, Model, Node, PriorRange};
use crate::bits::{BitReader, BitWriter, Msb, Order, truncated_binary};
use crate::memory::{self, TryGrow};
use crate::symbol::Alphabet;
use crate::trace::Watch;
use crate::{Error, ErrorKind, Result};
use alloc::vec::Vec;
use options::SetLimit;
use pools::Pools;
use prior::{Primed, Start};
use sets::Sets;
use tree::{MAX_PATH, Tree};
use watcher::{Nobody, Watcher};

/// Names a leaf: first come the pools, then the sets of listed symbols.
type Id = u16;

/// A rebuild halves the counts until each set weighs less, so that no count ever overflows.
const WEIGHT_LIMIT: u64 = 1 << 31;

/// Where a symbol stands in a model.
#[derive(Clone, Copy)]
enum Seat {
    /// At this place in the roster.
    Listed(usize),
    Pooled(Id),
}

/// The state that an encoder and its decoder both keep.
pub(crate) struct SetModel {
    sets: Sets,
    pools: Pools,
    tree: Tree,
    window: Window,
    alphabet: Alphabet,
    set_limit: SetLimit,
    /// The symbols that are listed from the start, by falling count.
    primed: Vec<Primed>,
    primed_sets: usize,
    /// The number of listed symbols at which the model starts afresh.
    symbol_limit: usize,
    /// The number of sets that fit without allocating.
    set_room: usize,
    steps_to_rebuild: u32,
}

impl SetModel {
    pub fn new(options: &Options, prior: &[PriorRange]) -> Result<Self> {
        options.check()?;
        let start = Start::new(options, prior)?;
        let ranges = prior.iter().filter(|range| range.weight > 0).count();
        let symbol_limit = options.symbol_limit(ranges, start.primed.len())?;
        let pools = Pools::new(options.alphabet, &start.wide)?;
        let mut model = Self {
            sets: Sets::new(pools.len())?,
            pools,
            tree: Tree::default(),
            window: Window::new(options.window),
            alphabet: options.alphabet,
            set_limit: options.set_limit(),
            primed_sets: start.primed.chunk_by(|a, b| a.count == b.count).count(),
            primed: start.primed,
            symbol_limit,
            set_room: 0,
            steps_to_rebuild: 0,
        };
        model.reset()?;
        Ok(model)
    }

    #[inline(always)]
    fn put_one<O: Order>(
        &mut self,
        symbol: u32,
        place: Option<usize>,
        writer: &mut BitWriter<'_, O>,
        watcher: &mut impl Watcher,
    ) -> Result<()> {
        let (seat, id, mut index, mut size) = self.locate(symbol, place)?;
        self.reserve(seat)?;
        let (mut path, mut depth) = self.tree.path(id);
        if depth > MAX_PATH {
            let alphabet = self.alphabet;
            (path, depth) = (path >> 1, MAX_PATH);
            (index, size) = ((symbol - alphabet.first).into(), alphabet.size());
        }
        let (suffix, length) = truncated_binary::encode(index, size);
        writer.put_code(path << length | suffix, depth + length);
        self.count(symbol, seat, watcher);
        Ok(())
    }

    #[inline(always)]
    fn get_one<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        let window = reader.window();
        let (symbol, seat, length) = match self.tree.descend::<O>(window) {
            Some((id, depth)) if self.is_pool(id) => {
                let size = self.pools.get(id).size;
                let (index, length) =
                    truncated_binary::decode::<O>(O::advance(window, depth), size);
                let symbol = self.pools.symbol(id, index);
                if self.sets.roster().find(symbol).is_some() {
                    reader.skip(depth + length);
                    reader.check()?;
                    return Err(Error::damaged("symbol {} is sent as new, and it is known")
                        .with([symbol.into()]));
                }
                (symbol, Seat::Pooled(id), depth + length)
            }
            Some((id, depth)) => {
                let set = self.sets.get(id);
                let (index, length) =
                    truncated_binary::decode::<O>(O::advance(window, depth), set.len().into());
                let place = set.end as usize - 1 - index as usize;
                (self.sets.roster().symbol(place), Seat::Listed(place), depth + length)
            }
            None => self.read_deep::<O>(window)?,
        };
        reader.skip(length);
        reader.check()?;
        self.reserve(seat)?;
        self.count(symbol, seat, &mut Nobody);
        Ok(symbol)
    }

    #[inline(always)]
    fn is_pool(&self, id: Id) -> bool {
        usize::from(id) < self.pools.len()
    }

    /// A symbol's seat, its leaf, its index there and the number of indexes, from its place in the
    /// roster if it has one.
    ///
    /// A set is indexed from its end. That is where symbols arrive, and the low indexes have the
    /// shorter codes, so the symbols seen most lately tend to get them.
    #[inline(always)]
    fn locate(&self, symbol: u32, place: Option<usize>) -> Result<(Seat, Id, u64, u64)> {
        if let Some(place) = place {
            let id = self.sets.owner(place);
            let set = self.sets.get(id);
            return Ok((
                Seat::Listed(place),
                id,
                u64::from(set.end - 1) - place as u64,
                set.len().into(),
            ));
        }
        self.alphabet.check(symbol)?;
        let (id, index) = self.pools.locate(symbol);
        Ok((Seat::Pooled(id), id, index, self.pools.get(id).size))
    }

    fn seat(&self, symbol: u32) -> Result<Seat> {
        Ok(self.locate(symbol, self.sets.roster().find(symbol))?.0)
    }

    /// Reads the rest of a code whose path is cut short: the symbol's index in the alphabet.
    #[cold]
    fn read_deep<O: Order>(&self, window: u64) -> Result<(u32, Seat, u32)> {
        let alphabet = self.alphabet;
        let (index, length) =
            truncated_binary::decode::<O>(O::advance(window, MAX_PATH), alphabet.size());
        let symbol = alphabet.first + index as u32;
        Ok((symbol, self.seat(symbol)?, MAX_PATH + length))
    }
}

impl Model for SetModel {
    fn serves(coding: &Coding) -> bool {
        coding.engine == Engine::Set
    }

    fn start(coding: &Coding, prior: &[PriorRange], _: Option<EscapeCallback>) -> Result<Self> {
        let Coding { alphabet, window, memory_cap, .. } = *coding;
        Self::new(&Options { alphabet, window, memory_cap }, prior)
    }

    #[inline(never)]
    fn put_all<O: Order>(&mut self, symbols: &[u32], writer: &mut BitWriter<'_, O>) -> Result<()> {
        // Each search starts a symbol early, so that it overlaps the update before it.
        let mut guess = symbols.first().map_or(0, |&first| self.sets.roster().guess_slot(first));
        for (at, &symbol) in symbols.iter().enumerate() {
            let place = self.sets.roster().find_from(guess, symbol);
            if let Some(&next) = symbols.get(at + 1) {
                guess = self.sets.roster().guess_slot(next);
            }
            self.put_one(symbol, place, writer, &mut Nobody)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn get_all<O: Order>(
        &mut self,
        reader: &mut BitReader<'_, O>,
        symbols: &mut [u32],
    ) -> Result<()> {
        for symbol in symbols {
            *symbol = self.get_one(reader)?;
        }
        Ok(())
    }

    fn put<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.put_all(&[symbol], writer)
    }

    fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        let mut symbol = [0];
        self.get_all(reader, &mut symbol).map(|()| symbol[0])
    }

    #[inline(never)]
    fn learn(&mut self, symbol: u32) -> Result<()> {
        let seat = self.seat(symbol)?;
        self.reserve(seat)?;
        self.count(symbol, seat, &mut Nobody);
        Ok(())
    }

    fn forget(&mut self, symbol: u32) -> Result<()> {
        let Seat::Listed(place) = self.seat(symbol)? else {
            let message = "the model holds no occurrence of symbol {} to forget";
            return Err(Error::new(ErrorKind::UnknownSymbol, message).with([symbol.into()]));
        };
        self.reserve_sets()?;
        self.uncount(symbol, place, &mut Nobody);
        self.end_step(&mut Nobody);
        Ok(())
    }

    fn reset(&mut self) -> Result<()> {
        self.reserve_start()?;
        self.restart();
        Ok(())
    }

    fn distinct(&self) -> usize {
        self.sets.roster().len()
    }

    fn heap_size(&self) -> usize {
        self.sets.heap_size()
            + self.pools.heap_size()
            + self.tree.heap_size()
            + self.window.heap_size()
            + self.primed.heap_size()
    }

    fn nodes(&self) -> Result<Vec<Node>> {
        self.draw(&self.tree)
    }

    #[cold]
    fn put_watched(
        &mut self,
        symbol: u32,
        writer: &mut BitWriter<'_, Msb>,
        watch: &mut Watch,
    ) -> Result<()> {
        let Some(journal) = watch else { return self.put(symbol, writer) };
        self.put_one(symbol, self.sets.roster().find(symbol), writer, &mut **journal)
    }

    fn longest_path(&self) -> usize {
        MAX_PATH as usize
    }
}

/// Gives a vector room for just `capacity` items, which is no less than it holds.
fn set_capacity<T: Copy>(items: &mut Vec<T>, capacity: usize) -> Result<()> {
    if capacity >= items.capacity() {
        return Ok(items.try_reserve_exact(capacity - items.len())?);
    }
    let mut smaller = memory::with_capacity(capacity)?;
    smaller.extend_from_slice(items);
    *items = smaller;
    Ok(())
}
