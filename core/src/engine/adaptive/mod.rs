//! The adaptive engine: one pass, no table, and a tree that changes after every symbol.
//!
//! `docs/format/adaptive.md` specifies its bits. The adaptive legacy formats share its trees.

pub(crate) mod fgk;
mod leaders;
mod model;
mod names;
mod options;
mod prior;
pub(crate) mod row;
pub(crate) mod slots;
pub(crate) mod tree;
mod vitter;
pub(crate) mod window;

pub use options::EscapeCallback;
pub(crate) use options::Options;
pub use options::{Algorithm, EscapePolicy};

use super::{Coding, Engine, Model, Node, PriorRange};
use crate::bits::{BitReader, BitWriter, Msb, Order};
use crate::trace::Watch;
use crate::{Error, Result};
use alloc::vec::Vec;
use fgk::FgkTree;
use model::TreeModel;
use vitter::VitterTree;

/// The adaptive model, under either algorithm that keeps a tree.
#[expect(clippy::large_enum_variant, reason = "a box cannot be allocated fallibly")]
pub(crate) enum AdaptiveModel {
    Fgk(TreeModel<FgkTree>),
    Vitter(TreeModel<VitterTree>),
}

/// Evaluates `$body` with `$model` bound to whichever model `$self` holds.
macro_rules! either {
    ($self:expr, $model:ident => $body:expr) => {
        match $self {
            AdaptiveModel::Fgk($model) => $body,
            AdaptiveModel::Vitter($model) => $body,
        }
    };
}

impl AdaptiveModel {
    pub fn new(options: &Options, prior: &[PriorRange]) -> Result<Self> {
        Ok(match options.algorithm {
            Algorithm::Fgk => Self::Fgk(TreeModel::new(options, prior)?),
            Algorithm::Vitter => Self::Vitter(TreeModel::new(options, prior)?),
            Algorithm::Batch => {
                return Err(Error::invalid_argument("the batch algorithm keeps no tree"));
            }
        })
    }
}

impl Model for AdaptiveModel {
    fn serves(coding: &Coding) -> bool {
        coding.engine == Engine::Adaptive && !coding.is_batch()
    }

    fn start(
        coding: &Coding,
        prior: &[PriorRange],
        callback: Option<EscapeCallback>,
    ) -> Result<Self> {
        Self::new(&coding.adaptive_options(callback), prior)
    }

    fn put_all<O: Order>(&mut self, symbols: &[u32], writer: &mut BitWriter<'_, O>) -> Result<()> {
        either!(self, model => model.put_all(symbols, writer))
    }

    fn get_all<O: Order>(
        &mut self,
        reader: &mut BitReader<'_, O>,
        symbols: &mut [u32],
    ) -> Result<()> {
        either!(self, model => model.get_all(reader, symbols))
    }

    #[inline(always)]
    fn put<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()> {
        either!(self, model => model.put(symbol, writer))
    }

    #[inline(always)]
    fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        either!(self, model => model.get(reader))
    }

    #[inline]
    fn learn(&mut self, symbol: u32) -> Result<()> {
        either!(self, model => model.learn(symbol))
    }

    fn forget(&mut self, symbol: u32) -> Result<()> {
        either!(self, model => model.forget(symbol))
    }

    fn reset(&mut self) -> Result<()> {
        either!(self, model => model.reset())
    }

    fn distinct(&self) -> usize {
        either!(self, model => model.distinct())
    }

    fn heap_size(&self) -> usize {
        either!(self, model => model.heap_size())
    }

    fn nodes(&self) -> Result<Vec<Node>> {
        either!(self, model => model.nodes())
    }

    fn put_watched(
        &mut self,
        symbol: u32,
        writer: &mut BitWriter<'_, Msb>,
        watch: &mut Watch,
    ) -> Result<()> {
        either!(self, model => model.put_watched(symbol, writer, watch))
    }
}

#[cfg(test)]
mod tests;
