//! The three engines. They know symbols and bits, not frames or C.

pub(crate) mod adaptive;
mod any_model;
#[cfg(feature = "adaptive")]
mod batch;
pub(crate) mod block;
mod coding;
mod lanes;
mod prior;
#[cfg(feature = "set")]
pub(crate) mod set;
pub(crate) mod static_bytes;
mod static_coder;
pub(crate) mod static_wide;

pub(crate) use any_model::AnyModel;
pub(crate) use coding::DEFAULT_MEMORY_CAP;
pub use coding::{Coding, Engine};
pub use lanes::ItemType;
pub(crate) use static_coder::{ItemBody, NO_LANES, NO_WIDE, StaticCoder, default_block_size};

use crate::bits::{BitReader, BitWriter, Msb, Order};
use crate::simd::Backend;
use crate::trace::Watch;
pub(crate) use crate::trace::{Node, NodeKind};
use crate::{Result, Width};
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// The most bits that a [`Model`] spends on one symbol.
pub(crate) const MAX_SYMBOL_BITS: usize = 256;

/// The symbols that a model takes at a time as 32-bit numbers, so that one loop serves every width.
const AT_ONCE: usize = 256;

/// A one-pass engine: both sides hold the same model and update it after each symbol.
///
/// A call that fails leaves the model as it was, so that a reader can fetch more input and try
/// again after `Truncated`.
pub(crate) trait Model: Sized {
    /// Whether this is the model that `coding` asks for.
    fn serves(coding: &Coding) -> bool;

    /// A model that has seen `prior`. It refuses options that it cannot follow.
    fn start(
        coding: &Coding,
        prior: &[PriorRange],
        callback: Option<adaptive::EscapeCallback>,
    ) -> Result<Self>;

    /// Writes the code of `symbol`, then learns it.
    fn put<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()>;

    /// Reads a symbol, then learns it.
    fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32>;

    /// Puts each symbol in turn.
    fn put_all<O: Order>(&mut self, symbols: &[u32], writer: &mut BitWriter<'_, O>) -> Result<()>;

    /// Gets each symbol in turn.
    fn get_all<O: Order>(
        &mut self,
        reader: &mut BitReader<'_, O>,
        symbols: &mut [u32],
    ) -> Result<()>;

    /// Writes a block's payload, and gives its size. If that does not fit it gives `None`, and has
    /// learnt the symbols all the same. Unless a model has a layout of its own, the payload is the
    /// codes of `put`.
    fn encode_block(
        &mut self,
        width: Width,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<Option<usize>> {
        let mut writer = BitWriter::<Msb>::new(dst);
        block::put_all(self, width, src, &mut writer).map(|()| writer.finish(false))
    }

    /// Fills `dst` from a block's payload, and gives the bytes used.
    fn decode_block(&mut self, width: Width, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        let mut reader = BitReader::<Msb>::new(src);
        block::get_all(self, width, &mut reader, dst)?;
        block::skip_padding(reader)
    }

    /// Learns each symbol of a stored block.
    fn learn_block(&mut self, width: Width, src: &[u8]) -> Result<()> {
        width.read_each(src, |symbol| self.learn(symbol))
    }

    /// Tells a model that has a choice of instructions which to use.
    fn use_backend(&mut self, _: Backend) {}

    /// Changes the model as `put` does, and writes nothing.
    fn learn(&mut self, symbol: u32) -> Result<()>;

    /// Takes back one occurrence of `symbol`.
    fn forget(&mut self, symbol: u32) -> Result<()>;

    /// Returns to the starting state, prior included.
    fn reset(&mut self) -> Result<()>;

    /// The number of distinct symbols that the model holds.
    fn distinct(&self) -> usize;

    /// The heap bytes held.
    fn heap_size(&self) -> usize;

    /// The present tree, root first.
    fn nodes(&self) -> Result<Vec<Node>>;

    /// Puts `symbol`, and notes each change of the tree if it makes them one by one.
    fn put_watched(
        &mut self,
        symbol: u32,
        writer: &mut BitWriter<'_, Msb>,
        _: &mut Watch,
    ) -> Result<()> {
        self.put(symbol, writer)
    }

    /// The most steps of a path that a code spells out.
    fn longest_path(&self) -> usize {
        usize::MAX
    }
}

/// What a model believes before its first symbol: each symbol from `first` to `last` has been
/// seen `weight` times. A prior is a list of these, in rising order and without overlap.
///
/// ```
/// use huffkit_core::model::{Prior, PriorRange};
///
/// let letters = Prior::new([PriorRange { first: 97, last: 122, weight: 5 }])?;
/// # Ok::<(), huffkit_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PriorRange {
    /// The lowest symbol of the range.
    pub first: u32,
    /// The highest symbol of the range.
    pub last: u32,
    /// The count of each symbol in the range.
    pub weight: u64,
}
