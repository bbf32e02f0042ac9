//! Encoding bytes with a [`Tree`].

use super::tree::{END, Path, SYMBOLS, Target, Tree};
use crate::bits::{BitWriter, Order};
use crate::code::ByteEncoder;
use crate::memory::{self, TryGrow};
use crate::trace::node::{Node, NodeKind, add_leaf};
use crate::{BitOrder, Error, ErrorKind, Result};
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct TreeEncoder {
    /// Has the short codes.
    short: Option<ByteEncoder>,
    paths: Vec<Path>,
}

impl TreeEncoder {
    /// A tree that is one leaf gives it the code `0`.
    pub fn new(tree: &Tree) -> Result<Self> {
        let mut paths = memory::filled(Path::default(), SYMBOLS)?;
        tree.walk(|link, path| {
            // Of several codes for one symbol, the first shortest.
            if let Target::Leaf(symbol) = link.target()
                && !(1..=path.length).contains(&paths[usize::from(symbol)].length)
            {
                paths[usize::from(symbol)] = *path;
                paths[usize::from(symbol)].length = path.length.max(1);
            }
            Ok(())
        })?;
        let words = paths.iter().zip(0..).filter_map(|(path, symbol)| path.codeword(symbol));
        Ok(Self {
            short: Some(ByteEncoder::new(&memory::collect(words)?, BitOrder::MsbFirst)?),
            paths,
        })
    }

    pub fn heap_size(&self) -> usize {
        self.paths.heap_size()
    }

    pub fn put<O: Order>(&self, mut src: &[u8], writer: &mut BitWriter<'_, O>) -> Result<()> {
        loop {
            let coded = self.short.as_ref().map_or(0, |short| short.encode(src, writer));
            let Some((&byte, rest)) = src[coded..].split_first() else { return Ok(()) };
            self.put_byte(byte, writer)?;
            src = rest;
        }
    }

    fn put_byte<O: Order>(&self, byte: u8, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.check(byte)?;
        self.put_path(byte.into(), writer);
        Ok(())
    }

    /// Refuses a byte that has no code.
    pub fn check(&self, byte: u8) -> Result<()> {
        if self.paths[usize::from(byte)].length == 0 {
            let error = Error::new(ErrorKind::UnknownSymbol, "the table has no code for byte {}");
            return Err(error.with([byte.into()]));
        }
        Ok(())
    }

    /// Writes [`END`], if the tree has it.
    pub fn put_end<O: Order>(&self, writer: &mut BitWriter<'_, O>) {
        self.put_path(END, writer);
    }

    /// The tree of the codes that it writes, with these weights at its leaves.
    pub fn nodes(&self, weights: &[u64; SYMBOLS]) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        for ((symbol, path), &weight) in (0..).zip(&self.paths).zip(weights) {
            if path.length > 0 {
                let kind =
                    if symbol == END { NodeKind::Stop } else { NodeKind::Symbol(symbol.into()) };
                add_leaf(
                    &mut nodes,
                    &mut (0..path.length).map(|step| path.bit(step)),
                    weight,
                    kind,
                )?;
            }
        }
        Ok(nodes)
    }

    fn put_path<O: Order>(&self, symbol: u16, writer: &mut BitWriter<'_, O>) {
        for (code, length) in self.paths[usize::from(symbol)].codes() {
            writer.put_code(code.into(), length);
        }
    }
}
