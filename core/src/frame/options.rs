//! The values behind the builders. The `huffkit` crate changes them between frames.

use super::threads::Threads;
use super::{MAX_BLOCK_SIZE, MIN_BLOCK_SIZE};
use crate::engine::adaptive::EscapeCallback;
use crate::engine::{Coding, NO_LANES, default_block_size};
use crate::{Cpu, Engine, Error, ItemType, Result, WIDE};

#[derive(Clone, Copy, Debug)]
pub struct EncoderOptions {
    pub coding: Coding,
    pub callback: Option<EscapeCallback>,
    pub checksum: bool,
    /// `None` follows the engine, the width and the item type.
    pub block_size: Option<usize>,
    pub item_type: ItemType,
    pub content_size: Option<u64>,
    pub send_prior: bool,
    pub cpu: Cpu,
    pub threads: Threads,
}

impl EncoderOptions {
    pub fn new(coding: Coding) -> Self {
        Self {
            coding,
            callback: None,
            checksum: true,
            block_size: None,
            item_type: ItemType::Bytes,
            content_size: None,
            send_prior: false,
            cpu: Cpu::Best,
            threads: Threads::ONE,
        }
    }

    /// The options that read what these write, with the same resources.
    pub fn for_decoder(&self, output_limit: u64) -> DecoderOptions {
        let Self { coding, callback, cpu, threads, .. } = *self;
        DecoderOptions { output_limit, memory_cap: coding.memory_cap, callback, cpu, threads }
    }

    pub fn checksum(self, checksum: bool) -> Self {
        Self { checksum, ..self }
    }

    /// The plain bytes in a block: whole symbols, from [`MIN_BLOCK_SIZE`] to [`MAX_BLOCK_SIZE`].
    pub fn block_size(self, block_size: usize) -> Self {
        Self { block_size: Some(block_size), ..self }
    }

    /// The plain bytes that each stream will have, for its header to state. A frame that is
    /// written at once always states them.
    pub fn content_size(self, size: u64) -> Self {
        Self { content_size: Some(size), ..self }
    }

    /// Whether frames carry the model's prior, so that their decoder needs none. Off by default.
    pub fn send_prior(self, send_prior: bool) -> Self {
        Self { send_prior, ..self }
    }

    /// The instructions to use. All write the same bytes.
    pub fn cpu(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// The most threads that a call on a static frame uses. 0 means one a core, and the default is
    /// 1. Any number writes the same bytes.
    #[cfg(feature = "std")]
    pub fn threads(self, count: usize) -> Self {
        Self { threads: Threads::standard(count), ..self }
    }

    /// How blocks are coded.
    #[inline]
    pub(super) fn block_coding(&self) -> Coding {
        let is_static = self.coding.engine == Engine::Static;
        Coding {
            item_type: if is_static { self.item_type } else { ItemType::Bytes },
            ..self.coding
        }
    }

    /// The plain bytes in a full block.
    #[inline]
    pub fn full_block_size(&self) -> usize {
        let coding = self.block_coding();
        let whole_items = |size: usize| size & !(coding.item_type.bytes() - 1);
        self.block_size.map_or_else(|| default_block_size(&coding), whole_items)
    }

    #[doc(hidden)]
    pub fn check(&self) -> Result<()> {
        self.coding.engine.check_built()?;
        if !WIDE && self.item_type != ItemType::Bytes {
            return Err(NO_LANES);
        }
        if let Some(size) = self.block_size
            && (!(MIN_BLOCK_SIZE..=MAX_BLOCK_SIZE).contains(&size)
                || !size.is_multiple_of(self.coding.width.bytes()))
        {
            let message = "a block holds whole symbols in {} to {} bytes, not {}";
            let numbers = [MIN_BLOCK_SIZE, MAX_BLOCK_SIZE, size].map(|size| size as u64);
            return Err(Error::invalid_argument(message).with(numbers));
        }
        self.coding.check()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct DecoderOptions {
    pub(super) output_limit: u64,
    pub(super) memory_cap: u64,
    pub(super) callback: Option<EscapeCallback>,
    pub(super) cpu: Cpu,
    pub(super) threads: Threads,
}
