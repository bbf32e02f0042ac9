//! The list of one-pass engines, behind one type.

use super::adaptive::EscapeCallback;
use super::{Coding, Model, Node, PriorRange, block};
use crate::bits::{BitReader, BitWriter, Msb, Order};
use crate::simd::Backend;
use crate::trace::Watch;
use crate::{Result, Width};
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Makes `AnyModel` an enum of the listed models, and `with_model!` a match on it. A trait object
/// cannot stand in, since the coding calls are generic over the bit order.
macro_rules! models {
    ($(#[$feature:meta] $name:ident($model:ty),)*) => {
        #[allow(clippy::large_enum_variant, reason = "a coder holds one, and moves it seldom")]
        pub(crate) enum AnyModel {
            $(#[$feature] $name($model),)*
        }

        /// Evaluates `$body` with `$inner` bound to the model inside `$any`.
        macro_rules! with_model {
            ($any:expr, $inner:pat => $body:expr) => {
                match *$any {
                    $(#[$feature] AnyModel::$name($inner) => $body,)*
                }
            };
        }

        impl AnyModel {
            /// The first model of the list that serves `coding`.
            pub fn new(
                coding: &Coding,
                prior: &[PriorRange],
                callback: Option<EscapeCallback>,
            ) -> Result<Self> {
                $(#[$feature]
                if <$model>::serves(coding) {
                    return <$model>::start(coding, prior, callback).map(Self::$name);
                })*
                Err(coding.engine.left_out())
            }
        }
    };
}

models! {
    #[cfg(feature = "adaptive")] Adaptive(super::adaptive::AdaptiveModel),
    #[cfg(feature = "adaptive")] BatchOfBytes(super::batch::ByteModel),
    #[cfg(feature = "adaptive")] BatchOfWide(super::batch::WideModel),
    #[cfg(feature = "set")] Set(super::set::SetModel),
}

impl AnyModel {
    pub fn put<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()> {
        with_model!(self, ref mut model => model.put(symbol, writer))
    }

    pub fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        with_model!(self, ref mut model => model.get(reader))
    }

    /// Puts each whole symbol of `src`.
    pub fn put_all<O: Order>(
        &mut self,
        width: Width,
        src: &[u8],
        writer: &mut BitWriter<'_, O>,
    ) -> Result<()> {
        with_model!(self, ref mut model => block::put_all(model, width, src, writer))
    }

    /// Fills each whole symbol of `dst`.
    pub fn get_all<O: Order>(
        &mut self,
        width: Width,
        reader: &mut BitReader<'_, O>,
        dst: &mut [u8],
    ) -> Result<()> {
        with_model!(self, ref mut model => block::get_all(model, width, reader, dst))
    }

    pub fn encode_block(
        &mut self,
        width: Width,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<Option<usize>> {
        with_model!(self, ref mut model => model.encode_block(width, src, dst))
    }

    pub fn decode_block(&mut self, width: Width, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        with_model!(self, ref mut model => model.decode_block(width, src, dst))
    }

    pub fn learn_block(&mut self, width: Width, src: &[u8]) -> Result<()> {
        with_model!(self, ref mut model => model.learn_block(width, src))
    }

    pub fn use_backend(&mut self, backend: Backend) {
        with_model!(self, ref mut model => model.use_backend(backend))
    }

    pub fn learn(&mut self, symbol: u32) -> Result<()> {
        with_model!(self, ref mut model => model.learn(symbol))
    }

    pub fn forget(&mut self, symbol: u32) -> Result<()> {
        with_model!(self, ref mut model => model.forget(symbol))
    }

    pub fn reset(&mut self) -> Result<()> {
        with_model!(self, ref mut model => model.reset())
    }

    pub fn distinct(&self) -> usize {
        with_model!(self, ref model => model.distinct())
    }

    pub fn heap_size(&self) -> usize {
        with_model!(self, ref model => model.heap_size())
    }

    #[inline(never)]
    pub fn nodes(&self) -> Result<Vec<Node>> {
        with_model!(self, ref model => model.nodes())
    }

    pub fn put_watched(
        &mut self,
        symbol: u32,
        writer: &mut BitWriter<'_, Msb>,
        watch: &mut Watch,
    ) -> Result<()> {
        with_model!(self, ref mut model => model.put_watched(symbol, writer, watch))
    }

    pub fn longest_path(&self) -> usize {
        with_model!(self, ref model => model.longest_path())
    }
}
