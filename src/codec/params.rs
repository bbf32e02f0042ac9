//! A codec's parameters.

use crate::ffi::threads;
use crate::{
    Algorithm, BitOrder, Cpu, Ending, Engine, Error, EscapePolicy, ItemType, Method, Result, Table,
    TableOptions, Width,
};
use huffkit_core::frame::{self, DecoderOptions, EncoderOptions};
use huffkit_core::internal::Coding;
use huffkit_core::model::ModelOptions;

/// The most threads that one call uses.
pub const MAX_THREADS: usize = frame::MAX_THREADS;

/// A parameter and its value, for [`Codec::set`](crate::Codec::set).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Param {
    /// Whether frames end with a checksum. On by default.
    Checksum(bool),
    /// The most threads that a call on a static frame uses, up to [`MAX_THREADS`]. 0 means one a
    /// core, and the default is 1.
    Threads(usize),
    /// The instructions to use.
    Cpu(Cpu),
    /// The plain bytes in a block: whole symbols, from [`MIN_BLOCK_SIZE`](crate::MIN_BLOCK_SIZE) to
    /// [`MAX_BLOCK_SIZE`](crate::MAX_BLOCK_SIZE).
    BlockSize(usize),
    /// The bytes that a model may hold. At the cap an encoder starts a fresh model, and a decoder
    /// refuses a frame with a higher cap than its own.
    MemoryCap(u64),
    /// The most bytes that one call or one stream may decode to. There is none by default.
    OutputLimit(Option<u64>),
    /// The size of the plain data, for legacy formats and messages that do not store it. A
    /// streamed frame records it as its content size.
    PlainSize(Option<u64>),
    /// The lowest symbol that may occur.
    AlphabetFirst(u32),
    /// The highest symbol that may occur.
    AlphabetLast(u32),
    /// How many of the latest symbols a model remembers, up to 2^21. 0, the default, means all.
    Window(u32),
    /// How the adaptive engine keeps its code.
    Algorithm(Algorithm),
    /// How the adaptive engine weighs the escape to a new symbol.
    EscapePolicy(EscapePolicy),
    /// The escape's weight, or its starting weight, up to 65,535. The default is 8.
    EscapeWeight(u32),
    /// The total weight at which the adaptive engine halves all weights, up to 2^30. 0, the
    /// default, follows the number of symbols held, and never halves under a window.
    HalvingThreshold(u32),
    /// Whether frames carry the prior, so that their decoder needs none. Off by default.
    SendPrior(bool),
    /// How new tables get their code lengths.
    TableMethod(Method),
    /// The longest code of a new table, from 1 to 32 bits.
    MaxLength(u32),
    /// The symbol that new tables get to end a message with. There is none by default.
    StopSymbol(Option<u32>),
    /// Whether new tables get an escape for symbols that they lack.
    TableEscape(bool),
    /// The bit order of headerless messages.
    BitOrder(BitOrder),
    /// Whether the last byte of a headerless message is filled with ones, not zeros.
    PaddingBit(bool),
    /// How a headerless message ends.
    Ending(Ending),
    /// Whether the codec counts each symbol for [`Stats`](super::Stats), which costs time. Off by
    /// default.
    CountSymbols(bool),
    /// The type of the array that the data is, which the static engine then codes in byte lanes.
    ItemType(ItemType),
}

/// The present value of each [`Param`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub frames: EncoderOptions,
    pub tables: TableOptions,
    /// As it was set, which may be 0.
    pub threads: usize,
    pub output_limit: Option<u64>,
    pub bit_order: BitOrder,
    pub padding_bit: bool,
    pub ending: Ending,
    pub count_symbols: bool,
}

impl Settings {
    pub(super) fn new(engine: Engine, width: Width) -> Self {
        Self {
            frames: EncoderOptions::new(Coding::new(engine, width)),
            tables: TableOptions::new(width),
            threads: 1,
            output_limit: None,
            bit_order: BitOrder::MsbFirst,
            padding_bit: false,
            ending: Ending::Count,
            count_symbols: false,
        }
    }

    #[inline]
    pub(super) fn has_model(&self) -> bool {
        self.frames.coding.engine != Engine::Static
    }

    pub(super) fn model_options(&self) -> ModelOptions {
        ModelOptions::from_parts(self.frames.coding, self.frames.callback)
    }

    pub(super) fn for_decoder(&self) -> DecoderOptions {
        self.frames.for_decoder(self.output_limit.unwrap_or(u64::MAX))
    }

    /// The parts check the values that are theirs when they are given them.
    pub(super) fn with(mut self, param: Param) -> Result<Self> {
        let coding = &mut self.frames.coding;
        match param {
            Param::Checksum(on) => self.frames.checksum = on,
            Param::Threads(count @ ..=MAX_THREADS) => {
                (self.threads, self.frames.threads) = (count, threads::up_to(count))
            }
            Param::Threads(count) => {
                let message = "a call uses at most {} threads, not {}";
                return Err(
                    Error::invalid_argument(message).with([MAX_THREADS as u64, count as u64])
                );
            }
            Param::Cpu(cpu) => self.frames.cpu = cpu,
            Param::BlockSize(size) => self.frames.block_size = Some(size),
            Param::MemoryCap(cap) => coding.memory_cap = cap,
            Param::OutputLimit(limit) => self.output_limit = limit,
            Param::PlainSize(size) => self.frames.content_size = size,
            Param::AlphabetFirst(symbol) => coding.alphabet.first = symbol,
            Param::AlphabetLast(symbol) => coding.alphabet.last = symbol,
            Param::Window(length) => coding.window = length,
            Param::Algorithm(algorithm) => coding.algorithm = algorithm,
            Param::EscapePolicy(policy) => coding.escape_policy = policy,
            Param::EscapeWeight(weight) => coding.escape_weight = weight,
            Param::HalvingThreshold(total) => coding.halving_threshold = total,
            Param::SendPrior(on) => self.frames.send_prior = on,
            Param::TableMethod(method) => self.tables.method = method,
            Param::MaxLength(length @ 1..=Table::MAX_LENGTH) => self.tables.max_length = length,
            Param::MaxLength(length) => {
                let message = "a length limit is 1 to {} bits, not {}";
                return Err(Error::invalid_argument(message)
                    .with([Table::MAX_LENGTH.into(), length.into()]));
            }
            Param::StopSymbol(symbol) => self.tables.stop = symbol,
            Param::TableEscape(on) => self.tables.escape = on,
            Param::BitOrder(order) => self.bit_order = order,
            Param::PaddingBit(bit) => self.padding_bit = bit,
            Param::Ending(ending) => self.ending = ending,
            Param::CountSymbols(on) => self.count_symbols = on,
            Param::ItemType(item_type) => self.frames.item_type = item_type,
        }
        Ok(self)
    }
}
