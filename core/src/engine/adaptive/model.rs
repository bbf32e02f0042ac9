//! The rules around the tree: new symbols, the NYT leaf's weight, forgetting and starting afresh.

use super::names::Names;
use super::tree::{Code, Leaf, NYT, Tree, WeightedLeaf};
use super::window::Window;
use super::{EscapePolicy, Options, prior, row};
use crate::bits::{BitReader, BitWriter, Msb, Order, truncated_binary};
use crate::engine::{AT_ONCE, Node, NodeKind, PriorRange};
use crate::memory::{self, TryGrow};
use crate::trace::{StepKind, Watch};
use crate::{Error, ErrorKind, Result};
use alloc::vec::Vec;
use core::mem;

pub(crate) struct TreeModel<T> {
    tree: T,
    names: Names,
    window: Window,
    options: Options,
    prior: Vec<PriorRange>,
    /// The leaves during a rebuild. Its capacity is the room that the tree and the names have too.
    leaves: Vec<WeightedLeaf>,
    distinct: usize,
    nyt_weight: u32,
    /// The sum of the symbols' weights, without the NYT leaf's.
    total: u32,
    /// Below this total, a known symbol needs nothing but its leaf raised.
    quiet_until: u32,
}

impl<T: Tree> TreeModel<T> {
    pub fn new(options: &Options, prior: &[PriorRange]) -> Result<Self> {
        options.check()?;
        let mut model = Self {
            tree: T::new(),
            names: Names::new(options.alphabet, options.max_symbols()),
            window: Window::new(options.window),
            options: *options,
            prior: prior::prepare(prior, options)?,
            leaves: Vec::new(),
            distinct: 0,
            nyt_weight: 0,
            total: 0,
            quiet_until: 0,
        };
        model.reserve(prior::count_symbols(&model.prior) as usize)?;
        model.reset()?;
        Ok(model)
    }

    pub fn put_all<O: Order>(
        &mut self,
        symbols: &[u32],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<()> {
        let (mut rest, mut leaves) = (symbols, [NYT; AT_ONCE]);
        loop {
            let named = self.names.leaves(&rest[..self.quiet_steps(rest.len())], &mut leaves);
            let done = self.tree.put_known(named, writer);
            self.total += done as u32;
            let Some((&symbol, after)) = rest[done..].split_first() else { return Ok(()) };
            self.put(symbol, writer)?;
            rest = after;
        }
    }

    pub fn get_all<O: Order>(
        &mut self,
        reader: &mut BitReader<'_, O>,
        symbols: &mut [u32],
    ) -> Result<()> {
        let mut rest = symbols;
        loop {
            let quiet = self.quiet_steps(rest.len());
            let done = self.tree.get_known(reader, &mut rest[..quiet]);
            self.total += done as u32;
            rest[..done].iter_mut().for_each(|leaf| *leaf = self.names.symbol(*leaf));
            let Some((symbol, after)) = rest[done..].split_first_mut() else { return Ok(()) };
            *symbol = self.get(reader)?;
            rest = after;
        }
    }

    /// How many of `most` known symbols in a row need nothing but their leaves raised.
    fn quiet_steps(&self, most: usize) -> usize {
        most.min(self.quiet_until.saturating_sub(self.total + 1) as usize)
    }

    /// Makes room for `symbols` distinct symbols.
    fn reserve(&mut self, symbols: usize) -> Result<()> {
        let (needed, room) = (self.names.needed(symbols), self.leaves.capacity());
        if needed > room {
            let room = (2 * room).max(16).min(self.options.max_symbols() + 1).max(needed);
            self.tree.reserve(room)?;
            self.names.reserve(room)?;
            self.leaves = memory::with_capacity(room)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn leaf(&self, symbol: u32) -> Option<Leaf> {
        self.names.leaf(symbol).filter(|&leaf| self.tree.contains(leaf))
    }

    /// Counts a known symbol whose leaf `raise` raises.
    #[inline(always)]
    fn count_known<R>(&mut self, symbol: u32, raise: impl FnOnce(&mut T) -> R) -> Result<R> {
        let quiet = self.quiet_steps(1) == 1;
        if !quiet {
            self.window.reserve()?;
        }
        let result = raise(&mut self.tree);
        self.total += 1;
        if !quiet {
            self.settle(symbol, false);
        }
        Ok(result)
    }

    /// Gives a leaf to a symbol that has none.
    #[inline(never)]
    fn count_new(&mut self, symbol: u32) -> Result<()> {
        self.options.alphabet.check(symbol)?;
        self.window.reserve()?;
        if self.distinct == self.options.max_symbols() {
            // The model shrinks here, so nothing after it allocates or fails.
            self.reset()?;
            self.tree.note(StepKind::Restart, None);
            // A watched symbol is never quiet.
            self.quiet_until = 0;
            if self.leaf(symbol).is_some() {
                return self.learn(symbol);
            }
        }
        self.reserve(self.distinct + 1)?;
        let leaf = self.names.give(symbol)?;
        self.tree.add(leaf);
        self.distinct += 1;
        self.total += 1;
        self.settle(symbol, true);
        Ok(())
    }

    /// Does what follows the counting of each symbol.
    #[inline(never)]
    fn settle(&mut self, symbol: u32, is_new: bool) {
        if self.tree.watch().is_some() {
            self.note_raise(symbol);
        }
        self.weigh_nyt(self.next_nyt_weight(is_new));
        if let Some(leaf) = self.window.push(symbol).and_then(|leaving| self.leaf(leaving)) {
            self.lower(leaf);
        }
        if self.options.halves() && self.total >= self.options.weight_limit(self.distinct) {
            self.halve();
        }
        self.plan_quiet_spell();
    }

    #[cold]
    fn note_raise(&mut self, symbol: u32) {
        self.tree.note(StepKind::Raise, self.names.leaf(symbol));
    }

    /// Gives the leaves in the journal their symbols, which must come before a name is taken back.
    #[cold]
    #[inline(never)]
    fn name_noted_leaves(&mut self) {
        // They are moved away for the reason that `row::lend` gives.
        let names = mem::replace(&mut self.names, Names::Direct(self.options.alphabet));
        if let Some(journal) = self.tree.watch() {
            journal.amend(&|node| give_symbol(&names, node));
        }
        self.names = names;
    }

    fn plan_quiet_spell(&mut self) {
        let quiet = self.options.window == 0
            && self.options.escape_policy != EscapePolicy::Callback
            && self.nyt_weight == self.options.escape_weight;
        self.quiet_until = if quiet { self.options.weight_limit(self.distinct) } else { 0 };
    }

    fn next_nyt_weight(&self, is_new: bool) -> u32 {
        let (weight, floor) = (self.nyt_weight, self.options.escape_weight);
        match (self.options.escape_policy, self.options.escape_callback) {
            (EscapePolicy::Callback, Some(callback)) => callback.next_weight(is_new, weight),
            // A window keeps the total from growing, and so must keep this weight from it too.
            (EscapePolicy::Adaptive, _) if is_new => {
                weight + u32::from(weight - floor < self.total)
            }
            (EscapePolicy::Adaptive, _) => weight - u32::from(weight > floor),
            _ => weight,
        }
    }

    fn weigh_nyt(&mut self, weight: u32) {
        let old = mem::replace(&mut self.nyt_weight, weight);
        if old.abs_diff(weight) as usize > self.distinct.max(1) {
            self.list_symbols();
            self.rebuild();
            self.tree.note(StepKind::Rebuild, None);
        } else {
            for _ in old..weight {
                self.tree.raise(NYT);
                self.tree.note(StepKind::Raise, Some(NYT));
            }
            (weight..old).for_each(|_| self.tree.lower(NYT));
        }
    }

    fn lower(&mut self, leaf: Leaf) {
        self.tree.lower(leaf);
        self.total -= 1;
        if !self.tree.contains(leaf) {
            if self.tree.watch().is_some() {
                self.name_noted_leaves();
            }
            self.names.take_back(leaf);
            self.distinct -= 1;
        }
    }

    fn halve(&mut self) {
        if self.options.escape_policy == EscapePolicy::Adaptive {
            self.nyt_weight = (self.nyt_weight / 2).max(self.options.escape_weight);
        }
        self.list_symbols();
        self.leaves.iter_mut().for_each(|entry| entry.weight = entry.weight.div_ceil(2));
        self.rebuild();
        self.tree.note(StepKind::Halve, None);
    }

    fn list_symbols(&mut self) {
        self.leaves.clear();
        self.tree.list_leaves(&mut self.leaves);
        self.leaves.retain(|entry| entry.leaf != NYT);
    }

    /// Makes the tree anew from the listed symbols and the NYT leaf.
    fn rebuild(&mut self) {
        self.distinct = self.leaves.len();
        self.total = self.leaves.iter().map(|entry| entry.weight).sum();
        let place = self.leaves.partition_point(|entry| entry.weight >= self.nyt_weight);
        self.leaves.insert(place, WeightedLeaf { leaf: NYT, weight: self.nyt_weight });
        self.tree.rebuild(&self.leaves);
    }

    /// Reads and learns the symbol behind the NYT leaf's code. Gives it with the reader's next position.
    #[inline(never)]
    fn get_new<O: Order>(&mut self, mut reader: BitReader<'_, O>) -> Result<(u32, u64)> {
        let alphabet = self.options.alphabet;
        let (place, length) = truncated_binary::decode::<O>(reader.window(), alphabet.size());
        let symbol = alphabet.first + place as u32;
        reader.skip(length);
        reader.check()?;
        if self.leaf(symbol).is_some() {
            let message = "symbol {} is sent as new, but it has a code";
            return Err(Error::damaged(message).with([symbol.into()]));
        }
        self.count_new(symbol)?;
        Ok((symbol, reader.position()))
    }
}

impl<T: Tree> TreeModel<T> {
    #[inline(never)]
    pub fn put<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()> {
        let code = match self.leaf(symbol) {
            Some(leaf) => self.count_known(symbol, |tree| tree.code_and_raise(leaf))?,
            None => {
                let nyt = self.tree.code(NYT);
                self.count_new(symbol)?;
                writer.put_code(nyt.bits, nyt.length);
                let alphabet = self.options.alphabet;
                let place = (symbol - alphabet.first).into();
                let (bits, length) = truncated_binary::encode(place, alphabet.size());
                Code { bits, length }
            }
        };
        writer.put_code(code.bits, code.length);
        Ok(())
    }

    #[inline(never)]
    pub fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        let (leaf, length) = self.tree.find::<O>(reader.window());
        reader.skip(length);
        if leaf == NYT {
            let (symbol, position) = self.get_new(*reader)?;
            reader.skip((position - reader.position()) as u32);
            return Ok(symbol);
        }
        reader.check()?;
        let symbol = self.names.symbol(leaf);
        self.count_known(symbol, |tree| tree.raise(leaf))?;
        Ok(symbol)
    }

    #[inline(never)]
    pub fn learn(&mut self, symbol: u32) -> Result<()> {
        match self.leaf(symbol) {
            Some(leaf) => self.count_known(symbol, |tree| tree.raise(leaf)),
            None => self.count_new(symbol),
        }
    }

    pub fn forget(&mut self, symbol: u32) -> Result<()> {
        let Some(leaf) = self.leaf(symbol) else {
            let message = "the model holds no occurrence of symbol {} to forget";
            return Err(Error::new(ErrorKind::UnknownSymbol, message).with([symbol.into()]));
        };
        self.lower(leaf);
        self.plan_quiet_spell();
        Ok(())
    }

    pub fn reset(&mut self) -> Result<()> {
        self.names.clear();
        self.window.clear();
        self.leaves.clear();
        for range in &self.prior {
            for symbol in range.first..=range.last {
                let leaf = self.names.give(symbol)?;
                self.leaves.push(WeightedLeaf { leaf, weight: range.weight as u32 });
            }
        }
        self.nyt_weight = self.options.escape_weight;
        self.rebuild();
        self.plan_quiet_spell();
        Ok(())
    }

    pub fn distinct(&self) -> usize {
        self.distinct
    }

    pub fn heap_size(&self) -> usize {
        let lists = self.prior.heap_size() + self.leaves.heap_size();
        self.tree.heap_size() + self.names.heap_size() + self.window.heap_size() + lists
    }

    pub fn nodes(&self) -> Result<Vec<Node>> {
        let mut nodes = row::nodes(&self.tree)?;
        nodes.iter_mut().for_each(|node| give_symbol(&self.names, node));
        Ok(nodes)
    }

    pub fn put_watched(
        &mut self,
        symbol: u32,
        writer: &mut BitWriter<'_, Msb>,
        watch: &mut Watch,
    ) -> Result<()> {
        // Ending the quiet spell leads the symbol through `settle`, which notes its raise.
        self.quiet_until = 0;
        mem::swap(self.tree.watch(), watch);
        let result = self.put(symbol, writer);
        self.name_noted_leaves();
        mem::swap(self.tree.watch(), watch);
        result
    }
}

#[inline(never)]
fn give_symbol(names: &Names, node: &mut Node) {
    if let NodeKind::Symbol(leaf) = &mut node.kind {
        *leaf = names.symbol(*leaf);
    }
}
