//! Watching a coder at work: the bits that it sends for a symbol, and each change of its tree.
//!
//! The coders are the real ones. A tree that is lent a [`Journal`] notes its changes there, and the
//! path is found by following the bits that were written.

mod journal;
mod json;
pub(crate) mod node;

pub use crate::code::dot::draw;
pub(crate) use journal::{Journal, Watch};
pub use journal::{Step, StepKind};
pub use json::{model_json, table_json};
pub use node::{Node, NodeKind};

use crate::Result;
use crate::bits::{BitWriter, Msb};
#[cfg(feature = "legacy")]
use crate::legacy::{LegacyCoder, Options, TracedWriter};
use crate::memory::{self, Boxed, TryGrow};
use crate::model::Model;
use crate::{Table, TableOptions, Width};
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

/// The symbols that are skipped at a time.
pub(crate) const PIECE: usize = 256;

/// Holds the codes of a piece, or the header of any legacy format.
pub(crate) const SCRATCH_SIZE: usize = 36 * PIECE;

/// What was sent for one symbol, and what followed.
pub struct Sent {
    pub symbol: u32,
    /// As `0` and `1`, in the order sent.
    pub bits: String,
    /// The ids of the nodes that the bits lead through, from the root.
    pub path: Vec<u32>,
    /// The tree that it was coded with.
    pub tree: Vec<Node>,
    pub steps: Vec<Step>,
}

#[allow(clippy::large_enum_variant, reason = "a tracer holds one, and moves it seldom")]
enum Coder {
    Model(Model),
    Table(Table),
    /// No table can be made for no symbols.
    Empty,
    #[cfg(feature = "legacy")]
    Legacy(TracedWriter),
}

/// Codes an input from its start, and tells of the symbols that its caller does not skip.
pub struct Tracer<'a> {
    coder: Coder,
    width: Width,
    src: Cow<'a, [u8]>,
    /// The bytes of `src` that are coded.
    done: usize,
    /// The bits written.
    offset: u64,
    scratch: Vec<u8>,
    /// The nodes that a tree is trimmed to, or 0 for all.
    pub max_nodes: usize,
}

impl<'a> Tracer<'a> {
    pub fn of_model(model: Model, src: &'a [u8]) -> Result<Self> {
        Self::new(model.width(), Coder::Model(model), src.into())
    }

    pub fn of_table(table: &Table, src: &'a [u8]) -> Result<Self> {
        Self::new(table.width(), Coder::Table(table.clone()), src.into())
    }

    /// Traces the table that is made for `src`.
    pub fn of_sample(options: &TableOptions, src: &'a [u8]) -> Result<Self> {
        if src.len() < options.width.bytes() {
            return Self::new(options.width, Coder::Empty, src.into());
        }
        Self::of_table(&Table::from_sample(src, options)?, src)
    }

    #[cfg(feature = "legacy")]
    pub fn of_legacy(coder: &LegacyCoder, options: &Options, src: &'a [u8]) -> Result<Self> {
        let mut tracer = Self::new(Width::U8, Coder::Empty, src.into())?;
        let (writer, header_bits) = coder.traced(options, &mut tracer.src, &mut tracer.scratch)?;
        (tracer.coder, tracer.offset) = (Coder::Legacy(writer), header_bits);
        Ok(tracer)
    }

    #[inline(never)]
    fn new(width: Width, coder: Coder, src: Cow<'a, [u8]>) -> Result<Self> {
        let scratch = memory::filled(0, SCRATCH_SIZE)?;
        Ok(Self { coder, width, src, done: 0, offset: 0, scratch, max_nodes: 0 })
    }

    /// The symbols that are yet to be coded.
    pub fn left(&self) -> usize {
        (self.src.len() - self.done) / self.width.bytes()
    }

    /// Codes up to `count` symbols at full speed. Gives the bits written since the start.
    pub fn skip(&mut self, count: usize) -> Result<u64> {
        let size = count.min(self.left()) * self.width.bytes();
        for piece in self.src[self.done..][..size].chunks(PIECE * self.width.bytes()) {
            self.offset += self.coder.put(piece, &mut self.scratch, &mut None)?;
            self.done += piece.len();
        }
        Ok(self.offset)
    }

    /// The present tree.
    pub fn tree(&mut self) -> Result<Vec<Node>> {
        node::trim(self.coder.nodes()?, self.max_nodes, &[])
    }

    /// Codes the next symbol, if there is one.
    pub fn send(&mut self) -> Result<Option<Sent>> {
        let Some(bytes) = self.src[self.done..].get(..self.width.bytes()) else { return Ok(None) };
        let before = self.coder.nodes()?;
        let mut watch = Some(Boxed::new(Journal::new(self.max_nodes))?);
        let length = self.coder.put(bytes, &mut self.scratch, &mut watch)?;
        (self.done, self.offset) = (self.done + bytes.len(), self.offset + length);

        let mut bits = String::new();
        bits.try_reserve(length as usize)?;
        for at in 0..length as usize {
            bits.push(if self.scratch[at / 8] << (at % 8) < 0x80 { '0' } else { '1' });
        }
        let path = follow(&before, &bits.as_bytes()[..bits.len().min(self.coder.longest_path())])?;
        let steps = match &mut watch {
            Some(journal) => self.coder.close(journal, &before)?,
            None => Vec::new(),
        };
        let tree = node::trim(before, self.max_nodes, &path[path.len() - 1..])?;
        Ok(Some(Sent { symbol: symbol_in(bytes), bits, path, tree, steps }))
    }

    fn has_weights(&self) -> bool {
        !matches!(&self.coder, Coder::Table(table) if !table.has_counts())
    }
}

impl Coder {
    /// Writes the codes of `src` to `dst`, highest bit first, and gives their length. Under a watch
    /// `src` is one symbol.
    fn put(&mut self, src: &[u8], dst: &mut [u8], watch: &mut Watch) -> Result<u64> {
        let mut writer = BitWriter::<Msb>::new(dst);
        match self {
            Self::Model(model) if watch.is_some() => {
                model.inner.put_watched(symbol_in(src), &mut writer, watch)?;
            }
            Self::Model(model) => model.put_all(src, &mut writer)?,
            Self::Table(table) => table.put_all(src, &mut writer)?,
            Self::Empty => {}
            #[cfg(feature = "legacy")]
            Self::Legacy(legacy) => return legacy.put(src, dst, watch),
        }
        writer.flush();
        Ok(writer.position())
    }

    fn nodes(&mut self) -> Result<Vec<Node>> {
        match self {
            Self::Model(model) => model.inner.nodes(),
            Self::Table(table) => table.nodes(),
            Self::Empty => Ok(Vec::new()),
            #[cfg(feature = "legacy")]
            Self::Legacy(legacy) => legacy.nodes(),
        }
    }

    fn longest_path(&self) -> usize {
        if let Self::Model(model) = self { model.inner.longest_path() } else { usize::MAX }
    }

    /// The steps of a journal, and one more for any change that is not in it: the batch algorithm
    /// notes none.
    fn close(&mut self, journal: &mut Journal, before: &[Node]) -> Result<Vec<Step>> {
        if matches!(journal.steps().len(), 0 | journal::MAX_STEPS) {
            let after = self.nodes()?;
            if after != before {
                let is_alike =
                    |(old, new): (&Node, &Node)| old.id == new.id && old.weight == new.weight;
                let keeps_code = before.iter().zip(&after).all(is_alike);
                let kind = if keeps_code { StepKind::Migrate } else { StepKind::Rebuild };
                journal.add(kind, &[], after)?;
            }
        }
        journal.take_steps()
    }
}

fn symbol_in(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |symbol, &byte| symbol << 8 | u32::from(byte))
}

/// The ids of the nodes from the root to where `bits` end, or reach a leaf.
fn follow(nodes: &[Node], bits: &[u8]) -> Result<Vec<u32>> {
    let (mut path, mut bits, mut next) = (Vec::new(), bits.iter(), Some(0));
    while let Some(node) = next.map(|index| &nodes[index]) {
        path.try_push(node.id)?;
        next = match (&node.kind, bits.next()) {
            (NodeKind::Inner(children), Some(&bit)) => children[usize::from(bit == b'1')],
            _ => None,
        };
    }
    Ok(path)
}
