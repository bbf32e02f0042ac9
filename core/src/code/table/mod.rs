//! Tables: prefix codes that are built once and shared.

mod build;
mod coding;
mod message;
mod options;
mod pieces;
mod places;
mod saved;
mod text;
mod writing;

pub(super) use message::check_type;
pub use options::{Ending, MessageOptions, Method, TableOptions};
pub use pieces::MessageDecoder;

use super::lookup::Shape;
use super::search::Search;
use super::{ByteEncoder, Codeword, Decoder, Size, sort_pairs};
use crate::bits::{Lsb, Order};
use crate::memory::{self, TryGrow};
use crate::{BitOrder, Error, ErrorKind, FAST, Result, Width};
use alloc::vec::Vec;
use core::fmt;
use places::Places;
use triomphe::Arc;

/// The heap bytes that a table of a small alphabet aims to stay within. Its multi-symbol table gets
/// what the rest leaves.
const COMPACT_SIZE: usize = 16_000;

/// One code of a [`Table`], and its symbol.
///
/// ```
/// use huffkit_core::{Entry, Table, TableOptions, Width};
///
/// let entry = Entry { symbol: 65, count: 0, length: 3, code: 0b010 };
/// let table = Table::from_codes(&[entry], &TableOptions::new(Width::U8))?;
/// assert_eq!(table.entry(65), Some(&entry));
/// # Ok::<(), huffkit_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The symbol.
    pub symbol: u32,
    /// How often it was counted; 0 in a table without counts.
    pub count: u64,
    /// The number of bits in its code, from 1 to 32. Only a [lone symbol](Table::from_lone_symbol)
    /// has none.
    pub length: u32,
    /// Its code. The bit sent first is the highest of `length` bits, in either bit order.
    pub code: u32,
}

impl Entry {
    fn word(&self) -> Codeword {
        Codeword { value: self.symbol.into(), bits: self.code.into(), length: self.length }
    }
}

/// A prefix code for symbols of one width. It never changes, a clone is a second handle on the same
/// memory, and any number of threads and codecs may share it.
///
/// ```
/// use huffkit_core::{Ending, MessageOptions, Table, TableOptions, Width};
///
/// let counts = [(1000, 17), (2000, 4), (3000, 8)];
/// let table = Table::from_counts(&counts, &TableOptions::new(Width::U16).stop(0))?;
/// assert_eq!(table.entry(1000).map(|entry| entry.length), Some(1));
///
/// let options = MessageOptions::new(Ending::Stop);
/// let (mut coded, mut plain) = ([0; 4], [0u16; 8]);
/// let size = table.encode(&[1000u16, 3000, 1000], &mut coded, options)?;
/// let count = table.decode(&coded[..size], &mut plain, options)?;
/// assert_eq!((size, &plain[..count]), (1, &[1000, 3000, 1000][..]));
/// # Ok::<(), huffkit_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Table(Arc<Shared>);

/// All that a table is. The rest of [`Shared`] follows from it.
#[derive(PartialEq, Eq)]
struct Definition {
    width: Width,
    /// By rising symbol, then length, then code.
    entries: Vec<Entry>,
    /// One of the entries. No other may be too great for the width.
    stop: Option<u32>,
    /// Its code and length.
    escape: Option<(u32, u32)>,
}

/// Everything is built up front, so that threads only ever read it.
struct Shared {
    definition: Definition,
    id: u32,
    longest: u32,
    has_repeats: bool,
    /// The sets of the [`MessageOptions`] that suit the table, and its short way to write.
    usable_options: u32,
    short_options: u32,
    /// The stop symbol's code as a field: for the lowest bit first, then for the highest.
    stop_fields: [u32; 2],
    stop_length: u32,
    places: Places,
    /// Only the feature `fast` needs one.
    byte_encoder: [ByteEncoder; FAST as usize],
    decoder: Decoder,
    misreading: Option<text::Misreading>,
}

impl Table {
    /// The most symbols that a table holds.
    pub const MAX_SYMBOLS: usize = 1 << 22;
    /// The longest code, in bits.
    pub const MAX_LENGTH: u32 = 32;
    /// The most bytes that [`load`](Self::load) takes.
    pub const MAX_FILE_SIZE: usize = 256 << 20;

    /// The values that the decoder has for the stop symbol and the escape.
    pub(crate) const STOP: u64 = Decoder::STOP;
    pub(crate) const ESCAPE: u64 = Decoder::ESCAPE;

    /// Reads a table that [`save`](Self::save) wrote, or a text table with a `symbol` column and
    /// any of `count`, `length` and `code`, in the usual spellings and layouts, JSON among them.
    /// But for the bit order, the options apply to text alone.
    ///
    /// A faulty text that release 1.0 took gives a table that only opens the frames of that
    /// release: see [`check`](Self::check).
    ///
    /// # Errors
    ///
    /// For text, `InvalidTable` with the line and the cause. For a saved table, `Truncated`,
    /// `ChecksumMismatch`, `Damaged`, `InvalidTable` or `NewerVersion`. `LimitPassed` beyond
    /// [`MAX_FILE_SIZE`](Self::MAX_FILE_SIZE) or [`MAX_SYMBOLS`](Self::MAX_SYMBOLS).
    pub fn load(bytes: &[u8], options: &TableOptions) -> Result<Self> {
        if bytes.len() > Self::MAX_FILE_SIZE {
            return Err(Error::new(ErrorKind::LimitPassed, "a table's file has at most {} bytes")
                .with([Self::MAX_FILE_SIZE as u64]));
        }
        if saved::is_saved(bytes) {
            saved::read(bytes, options.bit_order)
        } else if cfg!(feature = "text") {
            text::read(bytes, options)
        } else {
            Err(Error::left_out("that is no saved table, and this build leaves out text tables"))
        }
    }

    /// The table in its portable form, with a version and a checksum.
    ///
    /// # Errors
    ///
    /// `NoMemory`.
    pub fn save(&self) -> Result<Vec<u8>> {
        self.check()?;
        saved::write(&self.0.definition)
    }

    /// The width of the symbols in the data that it codes.
    #[inline]
    pub fn width(&self) -> Width {
        self.0.definition.width
    }

    /// The codes, by rising symbol. The stop symbol is among them. A symbol with several codes has
    /// an entry for each, the shortest first.
    #[inline]
    pub fn entries(&self) -> &[Entry] {
        &self.0.definition.entries
    }

    /// The entry that encodes `symbol`, if it has a code of its own.
    #[inline]
    pub fn entry(&self, symbol: u32) -> Option<&Entry> {
        self.entries().get(self.0.places.get(symbol)?).filter(|entry| entry.symbol == symbol)
    }

    /// How the codes, with any escape code, fill the space of all bit strings.
    pub fn shape(&self) -> Shape {
        let words = self.0.definition.words();
        let kraft_sum: u64 = words.clone().map(|word| 1 << (Self::MAX_LENGTH - word.length)).sum();
        match words.count() {
            0 => Shape::Empty,
            1 => Shape::Single,
            _ if kraft_sum == 1 << Self::MAX_LENGTH => Shape::Complete,
            _ => Shape::Incomplete,
        }
    }

    /// The symbol that ends a message.
    #[inline]
    pub fn stop(&self) -> Option<u32> {
        self.0.definition.stop
    }

    /// The code that goes before a symbol without an entry, and its length.
    pub fn escape(&self) -> Option<(u32, u32)> {
        self.0.definition.escape
    }

    /// Whether the entries have counts.
    pub fn has_counts(&self) -> bool {
        self.0.definition.has_counts()
    }

    /// The number by which frames name the table: a checksum of all but its counts.
    pub fn id(&self) -> u32 {
        self.0.id
    }

    /// The heap bytes that it holds, shared with its clones.
    pub fn heap_size(&self) -> usize {
        Shared::size_beside_decoder(&self.0.definition, &self.0.places)
            + self.0.decoder.heap_size()
            + self.former().map_or(0, Self::heap_size)
    }

    /// What to prime a model with, by rising symbol: the counts, or else the weights that the
    /// lengths imply.
    pub(crate) fn weights(&self) -> impl Iterator<Item = (u32, u64)> {
        let has_counts = self.has_counts();
        // A few very long codes must not make the prior too heavy for the data to move.
        let scale = self.0.longest.min(self.entries().len().max(1).ilog2() + 6);
        let weight = move |entry: &Entry| match has_counts {
            true => entry.count,
            false => 1 << scale.saturating_sub(entry.length),
        };
        (self.entries().chunk_by(|a, b| a.symbol == b.symbol))
            .map(move |codes| (codes[0].symbol, weight(&codes[0])))
            .filter(|&(symbol, weight)| weight > 0 && symbol <= self.width().max_symbol())
    }

    /// The decoder's words, in the order of their codes.
    pub(crate) fn sorted_words(&self) -> Result<Vec<Codeword>> {
        let words = memory::collect(self.0.definition.marked_words())?;
        let mut order = memory::collect(words.iter().map(Codeword::start).zip(0..))?;
        sort_pairs(&mut order);
        memory::collect(order.iter().map(|&(_, index)| words[index as usize]))
    }

    #[inline(always)]
    fn byte_encoder(&self) -> &ByteEncoder {
        &self.0.byte_encoder.as_slice()[0]
    }

    /// Checks that the codes form a prefix code, and builds the coders.
    fn new(definition: Definition, order: BitOrder) -> Result<Self> {
        let codes = definition.entries.len() + usize::from(definition.escape.is_some());
        let is_small = codes <= Decoder::MAX_COMPACT_WORDS && definition.width != Width::U32;
        Self::with_decoder(definition, order, (!is_small).then_some(Size::Wide))
    }

    /// Without a `size`, the decoder is compact.
    fn with_decoder(
        definition: Definition,
        own_order: BitOrder,
        size: Option<Size>,
    ) -> Result<Self> {
        let mut words = memory::with_capacity(definition.entries.len() + 1)?;
        words.extend(definition.words());
        #[cfg(feature = "fast")]
        let byte_encoder = [ByteEncoder::new(&words, own_order)?];
        #[cfg(not(feature = "fast"))]
        let byte_encoder = [];
        let places = Places::new(&definition.entries)?;
        if let Some(stop) = definition.stop.map(u64::from) {
            words.iter_mut().filter(|word| word.value == stop).for_each(|w| w.value = Self::STOP);
        }
        let budget = COMPACT_SIZE.saturating_sub(Shared::size_beside_decoder(&definition, &places));
        let decoder = match size {
            Some(size) => Decoder::new(&words, definition.width, own_order, size),
            None => Decoder::compact(&words, definition.width, own_order, budget),
        };
        // An error must name the stop symbol, and not its mark.
        let decoder = decoder.or_else(|error| match error.kind() {
            ErrorKind::InvalidTable => {
                Search::new(&memory::collect(definition.words())?).and(Err(error))
            }
            _ => Err(error),
        })?;
        let padding_is_a_code = [0, 0xFF].map(|byte| decoder.is_code_in_seven_bits(byte));
        let usable_options = MessageOptions::set_of(|options| match options.ending() {
            Ending::Count => true,
            Ending::Stop => definition.stop.is_some(),
            Ending::Padding => {
                !options.has_spare_byte()
                    && !padding_is_a_code[usize::from(options.pads_with_ones())]
            }
        });
        let suits_short = |options: MessageOptions| {
            options.order() == own_order
                && Self::suits_short(definition.width, definition.stop, options)
        };
        let stop = definition.stop.and_then(|stop| definition.entries.get(places.get(stop)?));
        let Entry { code, length: stop_length, .. } = stop.copied().unwrap_or_default();
        let shared = Shared {
            id: saved::id(&definition)?,
            longest: words.iter().map(|word| word.length).max().unwrap_or(0),
            has_repeats: definition.has_repeats(),
            usable_options,
            short_options: usable_options & MessageOptions::set_of(suits_short),
            stop_fields: [Lsb::flip(code.into(), stop_length) as u32, code],
            stop_length,
            definition,
            places,
            byte_encoder,
            decoder,
            misreading: None,
        };
        Arc::try_new(shared).map(Self).map_err(|_| Error::NO_MEMORY)
    }
}

impl Shared {
    /// With the count of references.
    fn size_beside_decoder(definition: &Definition, places: &Places) -> usize {
        size_of::<(usize, Self)>() + definition.entries.heap_size() + places.heap_size()
    }
}

impl Definition {
    fn has_counts(&self) -> bool {
        self.entries.iter().any(|entry| entry.count > 0)
    }

    /// Whether a symbol has several codes.
    fn has_repeats(&self) -> bool {
        self.entries.windows(2).any(|pair| pair[0].symbol == pair[1].symbol)
    }

    /// The entries, then the escape.
    fn words(&self) -> impl Iterator<Item = Codeword> + Clone {
        let escape = |(code, length): (u32, u32)| Codeword {
            value: Table::ESCAPE,
            bits: code.into(),
            length,
        };
        self.entries.iter().map(Entry::word).chain(self.escape.map(escape))
    }

    /// The same as the decoder has them, with a mark for the stop symbol.
    fn marked_words(&self) -> impl Iterator<Item = Codeword> + Clone {
        let stop = self.stop.map(u64::from);
        self.words().map(move |word| match Some(word.value) == stop {
            true => Codeword { value: Table::STOP, ..word },
            false => word,
        })
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.0.definition == other.0.definition
    }
}

impl Eq for Table {}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table {:08x} of {} symbols", self.id(), self.entries().len())
    }
}
