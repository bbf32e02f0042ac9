//! Making a table from counts, lengths or codes.

use super::{Definition, Entry, Method, Table, TableOptions};
use crate::code::counts::too_many_symbols;
use crate::code::search::Search;
use crate::code::{Codeword, Counts, assign, invalid_table, sort_pairs};
use crate::memory::{self, TryGrow};
use crate::symbol::read_as_bytes;
use crate::{Result, Symbol};
use alloc::vec::Vec;

impl Table {
    /// A table for symbols with these counts, in any order. A count of 0 gives no code.
    ///
    /// # Errors
    ///
    /// `InvalidTable` if no symbol gets a code, or one is listed twice or does not fit the width.
    /// `InvalidArgument` if the length limit is out of range or leaves too few codes. `LimitPassed`
    /// beyond [`MAX_SYMBOLS`](Self::MAX_SYMBOLS).
    pub fn from_counts(counts: &[(u32, u64)], options: &TableOptions) -> Result<Self> {
        options.check()?;
        let entry = |&(symbol, count)| Entry { symbol, count, ..Entry::default() };
        let mut entries = memory::collect(counts.iter().map(entry))?;
        let is_stop = |entry: &Entry| options.stop == Some(entry.symbol);
        if let Some(stop) = options.stop.filter(|_| !entries.iter().any(is_stop)) {
            entries.try_push(entry(&(stop, 0)))?;
        }
        entries = by_symbol(&entries)?;
        entries = kept(&entries, |entry| entry.count > 0 || is_stop(entry))?;
        let mut definition = Definition::new(entries, options)?;

        let entries = &definition.entries;
        let mut weighted = memory::collect(entries.iter().map(|e| (0, e.count.max(1))))?;
        if options.escape && definition.lacks_symbols() {
            // Good and Turing's estimate: new symbols are as likely as those seen once.
            let seen_once = entries.iter().filter(|entry| entry.count == 1).count();
            weighted.try_push((Self::ESCAPE, seen_once.max(1) as u64))?;
        }
        if weighted.is_empty() {
            return Err(invalid_table("a table from counts needs at least one symbol"));
        }
        let words = match options.method {
            Method::Huffman => assign::huffman(&weighted, options.max_length)?,
            Method::ShannonFano => assign::shannon_fano(&weighted, options.max_length)?,
        };
        definition.escape = words.get(entries.len()).map(|word| (word.bits as u32, word.length));
        copy_codes(&words, &mut definition.entries);
        // A small heap needs their room for the decoder.
        drop((weighted, words));
        Self::new(definition, options.bit_order)
    }

    /// A table for the symbols of `sample`, which have the options' width.
    ///
    /// # Errors
    ///
    /// Those of [`from_counts`](Self::from_counts), and `InvalidArgument` for another width.
    pub fn from_symbols<S: Symbol>(sample: &[S], options: &TableOptions) -> Result<Self> {
        super::message::check_type::<S>(options.width)?;
        read_as_bytes(sample, |bytes| Self::from_sample(bytes, options))
    }

    /// A table for the little-endian symbols in the bytes of `sample`. Last bytes that fill no
    /// symbol are left out.
    ///
    /// # Errors
    ///
    /// Those of [`from_counts`](Self::from_counts).
    pub fn from_sample(sample: &[u8], options: &TableOptions) -> Result<Self> {
        let mut counts = Counts::new(options.width);
        counts.add(sample)?;
        Self::from_counts(&counts.to_vec()?, options)
    }

    /// The canonical code for symbols with these lengths. A length of 0 gives no code.
    ///
    /// Codes of one length rise in the order given: list the symbols in rising order for DEFLATE,
    /// and in the order of the file for JPEG. The code may be incomplete or empty. A symbol that is
    /// listed twice is decoded from both its codes, and encoded by the shorter.
    ///
    /// # Errors
    ///
    /// `InvalidTable` if the Kraft sum is above 1, and otherwise those of
    /// [`from_codes`](Self::from_codes).
    pub fn from_lengths(lengths: &[(u32, u32)], options: &TableOptions) -> Result<Self> {
        check_lengths(lengths.iter().copied(), options)?;
        let word =
            |&(symbol, length): &(u32, u32)| Codeword { value: symbol.into(), bits: 0, length };
        let mut words = memory::with_capacity(lengths.len())?;
        words.extend(lengths.iter().map(word).filter(|word| word.length > 0));
        assign::canonical(&mut words)?;
        let mut entries = memory::with_capacity(words.len())?;
        entries.extend(words.iter().map(|&Codeword { value, bits, length }| Entry {
            symbol: value as u32,
            count: 0,
            length,
            code: bits as u32,
        }));
        Self::from_entries(entries, options)
    }

    /// A table of exactly these entries, in any order. A length of 0 gives no code. The code may
    /// be incomplete or empty. A symbol that is listed twice is decoded from both its codes, and
    /// encoded by the shorter.
    ///
    /// # Errors
    ///
    /// `InvalidTable` if the codes are no prefix code, one passes the length limit, a symbol does
    /// not fit the width, or no code is there for the stop symbol or the escape. `InvalidArgument`
    /// if the length limit is out of range. `LimitPassed` beyond
    /// [`MAX_SYMBOLS`](Self::MAX_SYMBOLS).
    pub fn from_codes(entries: &[Entry], options: &TableOptions) -> Result<Self> {
        check_lengths(entries.iter().map(|entry| (entry.symbol, entry.length)), options)?;
        Self::from_entries(kept(entries, |entry| entry.length > 0)?, options)
    }

    /// The table in which `symbol` is the only one and has a code of no bits, as in CRAM. It writes
    /// nothing, and reads its symbol any number of times from no input.
    ///
    /// # Errors
    ///
    /// `InvalidTable` if the symbol does not fit the width, or the options ask for a stop symbol or
    /// an escape.
    pub fn from_lone_symbol(symbol: u32, options: &TableOptions) -> Result<Self> {
        if options.stop.is_some() || options.escape {
            return Err(invalid_table(
                "a code of no bits leaves none for a stop symbol or an escape",
            ));
        }
        let entries = kept(&[Entry { symbol, ..Entry::default() }], |_| true)?;
        let definition = Definition { width: options.width, entries, stop: None, escape: None };
        definition.check_symbols()?;
        Self::new(definition, options.bit_order)
    }

    /// A game's code for bytes, with the quickest decoder for its lowest-first streams. A program
    /// holds just one such table, so it need not be compact.
    #[cfg(feature = "legacy")]
    pub(crate) fn for_game(entries: Vec<Entry>) -> Result<Self> {
        let definition = Definition::new(in_order(entries)?, &TableOptions::new(crate::Width::U8))?;
        Self::with_decoder(definition, crate::BitOrder::LsbFirst, Some(crate::code::Size::Game))
    }

    fn from_entries(entries: Vec<Entry>, options: &TableOptions) -> Result<Self> {
        let mut definition = Definition::new(in_order(entries)?, options)?;
        if options.escape && definition.lacks_symbols() {
            let words = memory::collect(definition.words())?;
            definition.escape = Some(free_code(&words, options.max_length)?);
        }
        Self::new(definition, options.bit_order)
    }
}

impl Definition {
    /// Checks `entries`, which are in order, against the width.
    fn new(entries: Vec<Entry>, options: &TableOptions) -> Result<Self> {
        let beyond = options.width.max_symbol().checked_add(1);
        let is_there = |symbol: &u32| entries.binary_search_by_key(symbol, |e| e.symbol).is_ok();
        let stop = options.stop.or(beyond.filter(is_there));
        let definition = Self { width: options.width, entries, stop, escape: None };
        definition.check_symbols()?;
        Ok(definition)
    }

    pub(super) fn check_symbols(&self) -> Result<()> {
        if self.entries.len() > Table::MAX_SYMBOLS {
            return Err(too_many_symbols());
        }
        let is_missing =
            |stop: &u32| self.entries.binary_search_by_key(stop, |e| e.symbol).is_err();
        if let Some(stop) = self.stop.filter(is_missing) {
            return Err(invalid_table("the stop symbol {} has no code").with([stop.into()]));
        }
        let fitting = self.entries.partition_point(|entry| entry.symbol <= self.width.max_symbol());
        match self.entries[fitting..].iter().map(|e| e.symbol).find(|&s| Some(s) != self.stop) {
            Some(symbol) => Err(invalid_table("symbol {} does not fit a width of {} bits")
                .with([symbol.into(), self.width.bits().into()])),
            None => Ok(()),
        }
    }

    /// Whether an escape would ever be used.
    fn lacks_symbols(&self) -> bool {
        let greatest = self.width.max_symbol();
        let mut symbols = self.entries.chunk_by(|a, b| a.symbol == b.symbol);
        symbols.nth(greatest as usize).is_none_or(|codes| codes[0].symbol != greatest)
    }
}

/// The entries by rising symbol. Refuses a symbol that comes twice.
pub(super) fn by_symbol(entries: &[Entry]) -> Result<Vec<Entry>> {
    let mut order = memory::collect(entries.iter().map(|entry| entry.symbol.into()).zip(0..))?;
    sort_pairs(&mut order);
    if let Some(pair) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(invalid_table("symbol {} is listed twice").with([pair[0].0]));
    }
    memory::collect(order.iter().map(|&(_, index)| entries[index as usize]))
}

/// The entries in a table's order: by symbol, then length, then code.
fn in_order(entries: Vec<Entry>) -> Result<Vec<Entry>> {
    if entries.len() > Table::MAX_SYMBOLS {
        return Err(too_many_symbols());
    }
    if entries.is_sorted_by(|a, b| a.symbol < b.symbol) {
        return Ok(entries);
    }
    let join = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let key = |(e, index): (&Entry, u32)| (join(e.symbol, e.length), join(e.code, index));
    let mut order = memory::collect(entries.iter().zip(0..).map(key))?;
    sort_pairs(&mut order);
    memory::collect(order.iter().map(|&(_, index)| entries[index as u32 as usize]))
}

/// The entries that `has_code` keeps, with no spare capacity.
fn kept(entries: &[Entry], has_code: impl Fn(&Entry) -> bool) -> Result<Vec<Entry>> {
    let wanted = entries.iter().copied().filter(&has_code);
    let mut kept = memory::with_capacity(wanted.clone().count())?;
    kept.extend(wanted);
    Ok(kept)
}

/// Takes each symbol with its length.
fn check_lengths(
    mut lengths: impl Iterator<Item = (u32, u32)>,
    options: &TableOptions,
) -> Result<()> {
    options.check()?;
    match lengths.find(|&(_, length)| length > options.max_length) {
        Some((symbol, length)) => {
            Err(invalid_table("symbol {} has length {}, above the limit of {}")
                .with([symbol, length, options.max_length].map(u64::from)))
        }
        None => Ok(()),
    }
}

pub(super) fn copy_codes(words: &[Codeword], entries: &mut [Entry]) {
    for (entry, word) in entries.iter_mut().zip(words) {
        (entry.code, entry.length) = (word.bits as u32, word.length);
    }
}

/// The shortest code that `words` leave free, and its length. Of several, the lowest.
fn free_code(words: &[Codeword], max_length: u32) -> Result<(u32, u32)> {
    // A code is an interval of the 32-bit numbers, with a power of two as its size and alignment.
    let search = Search::new(words)?;
    let taken = search.words().map(|w| (w.bits << (32 - w.length), 1u64 << (32 - w.length)));
    let (mut best, mut gap_start) = (None, 0u64);
    for (gap_end, size) in taken.chain([(1 << 32, 0)]) {
        while gap_start < gap_end {
            let spare = (gap_end - gap_start).ilog2().min(gap_start.trailing_zeros()).min(31);
            if best.is_none_or(|(_, length)| 32 - spare < length) {
                best = Some(((gap_start >> spare) as u32, 32 - spare));
            }
            gap_start += 1 << spare;
        }
        gap_start += size;
    }
    best.filter(|&(_, length)| length <= max_length)
        .ok_or(invalid_table("the code is complete, so no code is free for an escape"))
}
