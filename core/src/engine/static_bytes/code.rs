//! The codes that follow from a block's lengths.
//!
//! The tree is cut into *stages* of at most eight levels, so that a stage's code fits a byte. Each
//! stage but the last has one leaf, its *exit*, that is the root of the next.
//!
//! If a level of a stage has `m` inner nodes, the children of node `r` are `r` behind bit 0 and
//! `r + m` behind bit 1, and the lowest-numbered children are the leaves. So a leaf's number, its
//! *rank*, is the sum of `m` over the levels where its code has a 1.

use super::table::{Lengths, MAX_LENGTH};
use crate::simd::{Backend, Leaves};
use crate::{Error, Result};
use core::ops::Range;

pub(super) const STAGE_LEVELS: usize = 8;

/// A byte for each symbol, and room for copies that run over.
const PADDED: usize = 256 + 64;
/// Copying whole pieces of this size is quicker than copying just the bytes that count.
const PIECE: usize = 32;

const INCOMPLETE: Error = Error::damaged("a block's code lengths make no complete code");

#[derive(Clone)]
pub(super) struct Stage {
    /// By rank.
    symbols: [u8; PADDED],
    /// By rank, with the first bit lowest.
    codes: [u8; PADDED],
    /// The number of leaves down to each level.
    ranks_within: [u16; STAGE_LEVELS + 1],
    inner_nodes: [u8; STAGE_LEVELS],
    pub levels: usize,
    pub exit: Option<Exit>,
}

#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub length: usize,
    pub code: u8,
    rank: usize,
}

/// The symbols that no stage has taken yet.
struct Waiting {
    /// By length, then by value.
    symbols: [u8; PADDED],
    /// Where the symbols of each length end.
    ends: [usize; MAX_LENGTH + 1],
    next: usize,
}

impl Waiting {
    fn fill(&mut self, backend: Backend, lengths: &Lengths) {
        backend.list_members(
            &lengths.symbols[..=lengths.longest],
            &mut self.symbols,
            &mut self.ends,
        );
        let count = self.ends[lengths.longest];
        self.ends[lengths.longest..].fill(count);
    }

    /// Up to `most` symbols of one length. Fails if a shorter one was passed over.
    fn take(&mut self, length: usize, most: usize) -> Result<Range<usize>> {
        let start = self.next;
        if length > MAX_LENGTH || length > 0 && start < self.ends[length - 1] {
            return Err(INCOMPLETE);
        }
        self.next += self.ends[length].saturating_sub(start).min(most);
        Ok(start..self.next)
    }
}

/// Hands each stage to `keep` with its number, from the root down. Refuses lengths that make no
/// complete code.
pub(super) fn stages(
    backend: Backend,
    lengths: &Lengths,
    mut keep: impl FnMut(usize, &Stage),
) -> Result<()> {
    // Filled in place: on a short message, moving these arrays would take a tenth of the time.
    let mut waiting = Waiting { symbols: [0; _], ends: [0; MAX_LENGTH + 1], next: 0 };
    waiting.fill(backend, lengths);
    let (mut stage, mut depth) = (Stage::EMPTY, 0);
    for (number, exit) in lengths.exits.map(usize::from).into_iter().enumerate() {
        stage.build(&mut waiting, depth, exit)?;
        keep(number, &stage);
        if exit == 0 {
            break;
        }
        depth += exit;
    }
    if waiting.next == waiting.ends[MAX_LENGTH] { Ok(()) } else { Err(INCOMPLETE) }
}

#[inline(always)]
fn piece(bytes: &mut [u8; PADDED], start: usize) -> &mut [u8; PIECE] {
    &mut bytes[start % 256..].as_chunks_mut().0[0]
}

impl Stage {
    const EMPTY: Self = Self {
        symbols: [0; _],
        codes: [0; _],
        ranks_within: [0; STAGE_LEVELS + 1],
        inner_nodes: [0; STAGE_LEVELS],
        levels: 0,
        exit: None,
    };

    /// Becomes the stage whose root is `depth` levels down the tree. `exit` is 0 for none.
    fn build(&mut self, waiting: &mut Waiting, depth: usize, exit: usize) -> Result<()> {
        (self.levels, self.exit) = (0, None);
        let (mut ranks, mut nodes) = (0, 1);
        loop {
            let level = self.levels;
            let reserved = usize::from(exit != 0 && level <= exit);
            let leaves = waiting.take(depth + level, nodes - ranks - reserved)?;
            for at in (0..leaves.len()).step_by(PIECE) {
                *piece(&mut self.symbols, ranks + at) =
                    *piece(&mut waiting.symbols, leaves.start + at);
            }
            ranks += leaves.len();
            if exit != 0 && level == exit {
                self.exit = Some(Exit { length: level, code: self.codes[ranks], rank: ranks });
                ranks += 1;
            }
            self.ranks_within[level] = ranks as u16;
            let inner = nodes - ranks;
            if inner == 0 {
                return Ok(());
            }
            *self.inner_nodes.get_mut(level).ok_or(INCOMPLETE)? = inner as u8;
            for at in (0..inner).step_by(PIECE) {
                let parents = *piece(&mut self.codes, ranks + at);
                *piece(&mut self.codes, nodes + at) = parents.map(|code| code | 1 << level);
            }
            nodes += inner;
            self.levels += 1;
        }
    }

    /// The symbol of the leaf with this rank, to which bits of 0 lead from any node of that number.
    pub fn symbol(&self, rank: usize) -> u8 {
        self.symbols[rank % 256]
    }

    /// Gives the exit, if there is one, a symbol.
    pub fn name_exit(&mut self, symbol: u8) {
        if let Some(exit) = self.exit {
            self.symbols[exit.rank % 256] = symbol;
        }
    }

    /// The numbers of a level's inner nodes.
    pub fn inner_nodes(&self, level: usize) -> Range<usize> {
        let first = usize::from(self.ranks_within[level]);
        first..first + usize::from(self.inner_nodes[level])
    }

    /// The ranks of the leaves that are deeper than `level`.
    pub fn leaves_below(&self, level: usize) -> Range<usize> {
        self.ranks_within[level].into()..self.codes().len()
    }

    /// By rank.
    pub fn codes(&self) -> &[u8] {
        &self.codes[..self.ranks_within[self.levels].into()]
    }

    /// Writes the code of each symbol, which is the exit's for those of later stages.
    pub fn write_codes(&self, table: &mut [u8; 256]) {
        let (codes, exit) = (self.codes(), self.exit.map(|exit| exit.rank));
        table.fill(exit.map_or(0, |rank| codes[rank]));
        let exit = exit.unwrap_or(codes.len());
        for ranks in [0..exit, exit + 1..codes.len()] {
            ranks.for_each(|rank| {
                table[usize::from(self.symbols[rank % 256])] = self.codes[rank % 256]
            });
        }
    }

    pub fn write_leaves(&self, backend: Backend, leaves: &mut Leaves) {
        let exit = self.exit.map_or(0, |exit| exit.rank as u8);
        backend.prepare_leaves(
            (&self.symbols.as_chunks().0[0], self.codes()),
            &self.inner_nodes,
            exit,
            leaves,
        );
    }

    pub fn shape(&self) -> Shape {
        let thresholds = core::array::from_fn(|level| {
            let ranks = self.ranks_within[level + 1];
            (level + 1 < self.levels && ranks != self.ranks_within[level])
                .then(|| self.codes[usize::from(ranks)])
        });
        Shape { levels: self.levels, thresholds, exit: self.exit }
    }
}

/// What both sides need to follow lanes down a stage.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub levels: usize,
    /// For each level at which some codes end, but not all: the least value of the bits so far, the
    /// first lowest, with which a code goes on. These values rise, so a code that has ended, with
    /// zeros after it, reaches no later one.
    pub thresholds: [Option<u8>; STAGE_LEVELS],
    pub exit: Option<Exit>,
}
