//! Everything that codes blocks and lasts from one frame to the next.

use super::payload::{BlockCoder, StaticCoder};
use crate::engine::{AnyModel, Coding, Engine, Model};
use crate::simd::Backend;

pub(crate) struct Coders {
    static_coder: StaticCoder,
    /// The model of the present adaptive or set-based frame.
    pub model: Option<AnyModel>,
}

impl Coders {
    pub fn new(backend: Backend) -> Self {
        Self { static_coder: StaticCoder::new(backend), model: None }
    }

    #[inline]
    pub fn backend(&self) -> Backend {
        self.static_coder.backend
    }

    pub fn set_backend(&mut self, backend: Backend) {
        self.static_coder = StaticCoder::new(backend);
    }

    pub fn heap_size(&self) -> usize {
        self.static_coder.heap_size() + self.model.as_ref().map_or(0, Model::heap_size)
    }

    #[inline]
    pub(super) fn block_coder<'a>(&'a mut self, coding: &'a Coding) -> BlockCoder<'a> {
        BlockCoder {
            coding,
            static_coder: &mut self.static_coder,
            model: self.model.as_mut().filter(|_| coding.engine != Engine::Static),
        }
    }
}
