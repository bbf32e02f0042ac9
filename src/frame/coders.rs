//! Everything that codes blocks and lasts from one frame to the next.

use super::payload::BlockCoder;
use crate::engine::static_bytes::{self, ByteCoder};
use crate::engine::static_wide::{self, WideCoder};
use crate::engine::{AnyModel, Coding, Engine, Model};
use crate::memory::TryGrow;
use crate::simd::Backend;
use crate::{Result, Table, Width};

/// The plain bytes in a full block, unless the caller chooses.
pub(crate) fn default_block_size(coding: &Coding) -> usize {
    match (coding.engine, coding.width) {
        (Engine::Static, Width::U16 | Width::U32) => static_wide::BLOCK_SIZE,
        _ => static_bytes::BLOCK_SIZE,
    }
}

/// The static engine, for every width.
pub(super) struct StaticCoder {
    pub backend: Backend,
    bytes: ByteCoder,
    wide: WideCoder,
}

impl StaticCoder {
    pub fn new(backend: Backend) -> Self {
        Self { backend, bytes: ByteCoder::new(backend), wide: WideCoder::new(backend) }
    }

    #[inline]
    pub fn encode(&mut self, width: Width, src: &[u8], dst: &mut [u8]) -> Result<Option<usize>> {
        match width {
            Width::U8 => self.bytes.encode(src, dst),
            _ => self.wide.encode(width, src, dst),
        }
    }

    #[inline]
    pub fn decode(&mut self, width: Width, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        match width {
            Width::U8 => self.bytes.decode(src, dst),
            _ => self.wide.decode(width, src, dst),
        }
    }

    fn heap_size(&self) -> usize {
        self.bytes.heap_size() + self.wide.heap_size()
    }
}

pub(crate) struct Coders {
    static_coder: StaticCoder,
    pub tables: Vec<Table>,
    /// The model of the present adaptive or set-based frame.
    pub model: Option<AnyModel>,
}

impl Coders {
    pub fn new(backend: Backend) -> Self {
        Self { static_coder: StaticCoder::new(backend), tables: Vec::new(), model: None }
    }

    #[inline]
    pub fn backend(&self) -> Backend {
        self.static_coder.backend
    }

    pub fn set_backend(&mut self, backend: Backend) {
        self.static_coder = StaticCoder::new(backend);
    }

    pub fn heap_size(&self) -> usize {
        self.static_coder.heap_size()
            + self.tables.heap_size()
            + self.model.as_ref().map_or(0, Model::heap_size)
    }

    #[inline]
    pub(super) fn block_coder<'a>(&'a mut self, coding: &'a Coding) -> BlockCoder<'a> {
        BlockCoder {
            coding,
            static_coder: &mut self.static_coder,
            tables: if coding.engine == Engine::Static { &self.tables } else { &[] },
            model: self.model.as_mut().filter(|_| coding.engine != Engine::Static),
        }
    }
}
