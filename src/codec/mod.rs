//! The handle: it keeps parameters and statistics, and picks the part of the core to call.

mod bit_reader;
mod bit_writer;
mod calls;
mod container;
mod destination;
#[cfg(not(huffkit_small))]
mod io;
mod params;
#[cfg(not(huffkit_small))]
mod pump;
mod stats;
mod symbols;
mod trace;
#[cfg(not(huffkit_small))]
mod vectors;

pub use bit_reader::BitReader;
pub use bit_writer::BitWriter;
pub(crate) use container::LegacyBuilt;
pub(crate) use destination::Destination;
#[cfg(not(huffkit_small))]
pub use io::{Reader, Writer};
pub(crate) use params::Settings;
pub use params::{MAX_THREADS, Param};
#[cfg(not(huffkit_small))]
pub(crate) use pump::{Direction, Need, Pump};
pub use stats::Stats;

use crate::{Engine, Error, EscapePolicy, Format, PriorRange, Result, Table, TableOptions, Width};
use alloc::vec::Vec;
use container::Container;
use huffkit_core::frame::check_table_count;
use huffkit_core::internal::{EscapeCallback, StreamState};
use huffkit_core::model::{ModelSlot, Prior};
use stats::Tally;

/// The one handle: it compresses and decompresses, at once or as a stream.
///
/// A codec keeps its buffers, so reusing one is faster than making another. One thread uses it at
/// a time. A failed call leaves it usable.
///
/// ```
/// use huffkit::{Codec, Engine, Width};
///
/// let text = b"abracadabra, abracadabra, abracadabra, abracadabra";
/// let mut codec = Codec::new(Engine::Static, Width::U8)?;
/// let frame = codec.compress_to_vec(text)?;
/// assert_eq!(codec.decompress_to_vec(&frame)?, text);
/// # Ok::<(), huffkit::Error>(())
/// ```
pub struct Codec {
    settings: Settings,
    tables: Vec<Table>,
    prior: Option<Prior>,
    container: Container,
    /// The model of the symbol-at-a-time calls.
    model: ModelSlot,
    stream: StreamState,
    tally: Tally,
}

impl Codec {
    /// A codec that writes frames with `engine`, for symbols of `width`. It reads any frame.
    pub fn new(engine: Engine, width: Width) -> Result<Self> {
        let settings = Settings::new(engine, width);
        Container::frames(&settings).map(|container| Self::around(container, settings))
    }

    /// A codec that reads and writes a legacy format in place of frames, by the same calls.
    ///
    /// The format has no checksum to set and no point to flush at. A reader stops at the end of
    /// the first stream and ignores what follows, as the original programs do.
    pub fn legacy(format: Format) -> Result<Self> {
        let settings = Settings::new(Engine::Static, Width::U8);
        Container::legacy(format, &settings).map(|container| Self::around(container, settings))
    }

    fn around(container: Container, settings: Settings) -> Self {
        Self {
            settings,
            tables: Vec::new(),
            prior: None,
            container,
            model: ModelSlot::default(),
            stream: StreamState::Idle,
            tally: Tally::new(settings.frames.coding.width),
        }
    }

    /// The engine that this codec writes with, or the [kind](Format::engine) of its legacy format.
    pub fn engine(&self) -> Engine {
        self.format().map_or(self.settings.frames.coding.engine, Format::engine)
    }

    /// The width of the symbols that this codec takes.
    pub fn width(&self) -> Width {
        self.settings.frames.coding.width
    }

    /// The legacy format, or `None` for a codec of frames.
    pub fn format(&self) -> Option<Format> {
        self.container.format()
    }

    /// Sets a parameter, which holds until it is set again. A refused value changes nothing.
    ///
    /// It fails in the middle of a stream. A change to the model's options starts a fresh model.
    pub fn set(&mut self, param: Param) -> Result<()> {
        self.stream.check_closed()?;
        self.adopt(self.settings.with(param)?)
    }

    /// Sets the file name that [`Format::Sq`] stores. The other legacy formats ignore it.
    pub fn set_name(&mut self, name: &[u8]) -> Result<()> {
        self.stream.check_closed()?;
        self.container.set_name(name)
    }

    /// Gives the codec a table, which it shares and does not copy.
    ///
    /// The static engine then counts nothing and sends no table. Given several, up to 256, it
    /// picks the best for each block. The adaptive and set-based engines take the first table as
    /// their prior, unless they have one. A decoder needs the same tables in the same order.
    ///
    /// A legacy format that stores no code takes one table, in place of any earlier one.
    pub fn add_table(&mut self, table: &Table) -> Result<()> {
        self.stream.check_closed()?;
        check_table_count(self.tables.len() + 1)?;
        let primes = self.settings.has_model() && self.tables.is_empty() && self.prior.is_none();
        let prior =
            (primes && table.check().is_ok()).then(|| Prior::from_table(table)).transpose()?;
        self.container.add_table(&mut self.tables, table)?;
        prior.map_or(Ok(()), |prior| self.set_prior(prior))
    }

    /// The tables that the codec was given, in order.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// The codec's width and its parameters for new tables.
    pub fn table_options(&self) -> TableOptions {
        self.settings.tables.bit_order(self.settings.bit_order)
    }

    /// Starts the adaptive or set-based model as if it had seen each symbol of each range `weight`
    /// times. The ranges rise and do not overlap, and an empty list removes the prior.
    ///
    /// The decoder needs the same prior, unless [`Param::SendPrior`] puts it into the frame.
    pub fn prime(&mut self, ranges: &[PriorRange]) -> Result<()> {
        self.set_prior(Prior::new(ranges.iter().copied())?)
    }

    /// Like [`prime`](Self::prime), with the count of each symbol from 0 upwards.
    pub fn prime_counts(&mut self, counts: &[u64]) -> Result<()> {
        self.set_prior(Prior::from_counts(counts)?)
    }

    /// Lets `callback` weigh the adaptive engine's escape, and sets [`EscapePolicy::Callback`].
    /// `None` goes back to the default policy. The decoder needs the same callback.
    ///
    /// After each symbol it is told whether that was new, and the present weight, and gives the
    /// next. A result above 65,535 counts as 65,535.
    pub fn set_escape_callback(&mut self, callback: Option<fn(bool, u32) -> u32>) -> Result<()> {
        self.weigh_escape_with(callback.map(EscapeCallback::Rust))
    }

    /// Drops any stream, what the model has learnt, and the statistics. Parameters, tables and the
    /// prior stay, so the codec then writes the same bytes as a new one that was given them.
    pub fn reset(&mut self) {
        self.reset_stream();
        self.retire_models();
        self.tally.clear();
    }

    /// What this codec has done since it was made or [`reset`](Self::reset).
    pub fn stats(&self) -> Stats {
        let held = self.latest_model().map_or(0, |model| model.distinct());
        let model_memory =
            self.model.heap_size() + self.container.model().map_or(0, ModelSlot::heap_size);
        let memory = size_of::<Self>()
            + self.container.heap_size()
            + self.model.heap_size()
            + self.tables.capacity() * size_of::<Table>()
            + self.prior.as_ref().map_or(0, Prior::heap_size);
        self.tally.stats(self.settings.has_model().then_some(held), model_memory, memory)
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn set_prior(&mut self, prior: Prior) -> Result<()> {
        self.stream.check_closed()?;
        let prior = Some(prior).filter(|prior| !prior.ranges().is_empty());
        self.container.set_prior(prior.as_ref())?;
        self.prior = prior;
        self.retire_models();
        Ok(())
    }

    pub(crate) fn weigh_escape_with(&mut self, callback: Option<EscapeCallback>) -> Result<()> {
        self.stream.check_closed()?;
        let mut settings = self.settings;
        settings.frames.callback = callback;
        settings.frames.coding.escape_policy =
            callback.map_or_else(EscapePolicy::default, |_| EscapePolicy::Callback);
        self.retire_models();
        self.adopt(settings)
    }

    /// Drops whatever a panic may have left half changed, and fails any stream with `error`.
    pub(crate) fn recover(&mut self, error: Error) {
        self.reset_stream();
        self.stream = StreamState::Failed(error);
        self.model = ModelSlot::default();
        self.container.drop_workspace();
    }

    fn adopt(&mut self, settings: Settings) -> Result<()> {
        self.container.configure(&settings)?;
        if settings.frames.coding != self.settings.frames.coding {
            self.retire_models();
        }
        self.tally.counts_symbols = settings.count_symbols;
        self.settings = settings;
        Ok(())
    }

    fn reset_stream(&mut self) {
        self.stream = StreamState::Idle;
        self.container.reset();
    }

    fn retire_models(&mut self) {
        self.model.retire();
        self.container.model_mut().into_iter().for_each(ModelSlot::retire);
    }
}

impl core::fmt::Debug for Codec {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Codec").field("settings", &self.settings).finish_non_exhaustive()
    }
}
