//! Code trees as the static formats have them: of any shape and depth, and never canonical.

use crate::Result;
use crate::code::Codeword;
use crate::memory::{self, TryGrow};
use alloc::vec::Vec;

/// The symbol after the 256 bytes, with which some formats end their data.
pub(super) const END: u16 = 256;

/// The number of symbols: the bytes and [`END`].
pub(super) const SYMBOLS: usize = 257;

/// Where a branch leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link(u16);

pub(super) enum Target {
    Node(usize),
    Leaf(u16),
    /// An incomplete code has branches that lead nowhere.
    Nothing,
}

impl Link {
    const FIRST_LEAF: u16 = 0x8000;
    pub const NOTHING: Self = Self(u16::MAX);

    pub const fn leaf(symbol: u16) -> Self {
        Self(Self::FIRST_LEAF + symbol)
    }

    pub const fn node(index: usize) -> Self {
        Self(index as u16)
    }

    /// The byte, if this leads to one.
    #[inline]
    pub fn byte(self) -> Option<u8> {
        (self.0 ^ Self::FIRST_LEAF).try_into().ok()
    }

    #[inline]
    pub fn target(self) -> Target {
        match self {
            Self(index @ ..Self::FIRST_LEAF) => Target::Node(index.into()),
            Self::NOTHING => Target::Nothing,
            Self(leaf) => Target::Leaf(leaf - Self::FIRST_LEAF),
        }
    }
}

/// The steps from the root to a node, of which there are at most 256.
#[derive(Clone, Copy, Default)]
pub(super) struct Path {
    words: [u32; 8],
    pub length: u32,
}

impl Path {
    fn then(mut self, bit: u32) -> Self {
        let word = &mut self.words[self.length as usize / 32];
        *word = *word << 1 | bit;
        Self { length: self.length + 1, ..self }
    }

    /// One step, counted from the root.
    pub fn bit(&self, step: u32) -> bool {
        let word_length = (self.length - step / 32 * 32).min(32);
        self.words[step as usize / 32] >> (word_length - 1 - step % 32) & 1 == 1
    }

    /// The first 32 steps, or as many as there are, as a code.
    pub fn first_word(&self) -> u64 {
        self.words[0].into()
    }

    /// The path as the code of `symbol`, unless it is empty or longer than 32 bits.
    pub fn codeword(&self, symbol: u16) -> Option<Codeword> {
        let (value, bits, length) = (symbol.into(), self.first_word(), self.length);
        (1..=32).contains(&length).then_some(Codeword { value, bits, length })
    }

    /// The path as codes of at most 32 bits, each with its length.
    pub fn codes(&self) -> impl Iterator<Item = (u32, u32)> {
        let lengths = (0..self.length).step_by(32).map(|start| (self.length - start).min(32));
        self.words.into_iter().zip(lengths)
    }
}

/// Inner nodes, each with its links for the bits 0 and 1. A tree that was read from a file may
/// name a symbol or a node twice, but has no cycle.
pub(super) struct Tree {
    pub root: Link,
    pub nodes: Vec<[Link; 2]>,
}

impl Default for Tree {
    fn default() -> Self {
        Self::from_nodes(Link::NOTHING, Vec::new())
    }
}

impl Tree {
    pub fn from_nodes(root: Link, nodes: Vec<[Link; 2]>) -> Self {
        Self { root, nodes }
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self::from_nodes(self.root, memory::collect(self.nodes.iter().copied())?))
    }

    pub fn heap_size(&self) -> usize {
        self.nodes.heap_size()
    }

    /// Adds a node, which becomes the root.
    pub fn join(&mut self, children: [Link; 2]) -> Result<Link> {
        self.root = Link::node(self.nodes.len());
        self.nodes.try_push(children)?;
        Ok(self.root)
    }

    /// Adds the leaf `symbol` at the end of `code`, which is no prefix of another nor has one.
    pub fn insert(&mut self, symbol: u16, code: u32, length: u32) -> Result<()> {
        if self.nodes.is_empty() {
            self.join([Link::NOTHING; 2])?;
        }
        let mut node = 0;
        for step in (1..length).rev() {
            let bit = (code >> step & 1) as usize;
            if let Target::Node(next) = self.nodes[node][bit].target() {
                node = next;
            } else {
                self.nodes[node][bit] = Link::node(self.nodes.len());
                node = self.nodes.len();
                self.nodes.try_push([Link::NOTHING; 2])?;
            }
        }
        self.nodes[node][(code & 1) as usize] = Link::leaf(symbol);
        Ok(())
    }

    /// Calls `visit` with each node and leaf, depth first and the 0 branch first.
    pub fn walk(&self, visit: impl FnMut(Link, &Path) -> Result<()>) -> Result<()> {
        self.walk_to(u32::MAX, visit)
    }

    /// Walks no deeper than `depth`. Where nodes may be shared, only that bounds the work.
    pub fn walk_to(
        &self,
        depth: u32,
        mut visit: impl FnMut(Link, &Path) -> Result<()>,
    ) -> Result<()> {
        let mut stack = memory::with_capacity(32)?;
        stack.push((self.root, Path::default()));
        while let Some((mut link, mut path)) = stack.pop() {
            visit(link, &path)?;
            while let (Target::Node(index), true) = (link.target(), path.length < depth) {
                stack.try_push((self.nodes[index][1], path.then(1)))?;
                (link, path) = (self.nodes[index][0], path.then(0));
                visit(link, &path)?;
            }
        }
        Ok(())
    }

    /// The length of each symbol's code, or 0 if it has none.
    pub fn lengths(&self) -> Result<[u16; SYMBOLS]> {
        let mut lengths = [0; SYMBOLS];
        self.walk(|link, path| {
            if let Target::Leaf(symbol) = link.target() {
                lengths[usize::from(symbol)] = path.length as u16;
            }
            Ok(())
        })?;
        Ok(lengths)
    }

    /// The length of the longest code.
    pub fn depth(&self) -> Result<u16> {
        Ok(self.lengths()?.into_iter().max().unwrap_or_default())
    }
}
