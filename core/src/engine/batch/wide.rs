//! The model of 16- and 32-bit symbols.
//!
//! A symbol is sent as its rank. The code names the rank's *group*, of which there are eight to
//! each power of two, and *extra bits* name the rank within that.

use super::code::{CHECK_STEP, Code, Counts};
use super::index::Index;
use super::lengths::MEMBERS;
use super::ranking::{ByRank, NYT, Ranking};
use super::tables::EncodeTable;
use super::{CANNOT_FORGET, CODE_BYTES, drawing, window};
use crate::bits::{BitReader, BitWriter, MAX_BITS, Order, truncated_binary};
use crate::engine::adaptive::EscapeCallback;
use crate::engine::{AT_ONCE, Coding, Model, Node, NodeKind, PriorRange};
use crate::memory::{self, Boxed};
use crate::simd::Backend;
use crate::symbol::Alphabet;
use crate::{Error, Result, Width};
use alloc::vec::Vec;

/// What one listed symbol counts towards the memory cap.
const SYMBOL_BYTES: u64 = 128;
/// The least room keeps fresh starts rare, and the most keeps the counts within 30 bits.
const LEAST_ROOM: u64 = 256;
const MOST_ROOM: u64 = 1 << 22;

/// A prior expects a new symbol once in so many.
const NEW_IN_PRIOR: u128 = 64;

/// There are 2^3 groups to each power of two.
const GROUP_BITS: u32 = 3;

/// A rank's group, and the number of its extra bits.
#[inline(always)]
fn group_of(rank: u32) -> (u8, u32) {
    let extra_bits = (rank | 1 << GROUP_BITS).ilog2() - GROUP_BITS;
    (((extra_bits << GROUP_BITS) + (rank >> extra_bits)) as u8, extra_bits)
}

#[inline(always)]
const fn extra_bits(group: u8) -> u32 {
    (group as u32 >> GROUP_BITS).saturating_sub(1)
}

/// Each group's first rank, and its extra bits.
static GROUPS: [(u32, u32); MEMBERS] = {
    let (mut groups, mut group) = ([(0, 0); MEMBERS], 0);
    while group < MEMBERS {
        let bits = extra_bits(group as u8);
        groups[group] = ((group as u32 - (bits << GROUP_BITS)) << bits, bits);
        group += 1;
    }
    groups
};

/// Room for the ranks of as many symbols as a code is ever sure to serve.
type Ranks = [u32; CHECK_STEP as usize];

pub(crate) struct WideModel {
    code: Boxed<Code>,
    ranking: Ranking,
    alphabet: Alphabet,
}

impl WideModel {
    #[inline(always)]
    fn steady_for(&self) -> usize {
        self.code.steady_for().min(self.ranking.steady_for())
    }

    #[inline(always)]
    fn advance(&mut self, symbols: usize, code_bits: u32) {
        self.code.advance(symbols, code_bits);
        self.ranking.advance(symbols);
    }

    /// Counts `symbols` in the ranking, up to the first that is not listed, and gives their ranks.
    ///
    /// This loop stands apart from the one that codes, so that each keeps its values in registers.
    #[inline(always)]
    fn rank_listed<'a>(&mut self, symbols: &[u32], room: &'a mut Ranks) -> &'a [u32] {
        match self.ranking.by_symbol() {
            (Index::Paged(index), entries) => rank_each(index.ranks(), entries, symbols, room),
            (Index::Hashed(index), entries) => rank_each(index.ranks(), entries, symbols, room),
        }
    }

    /// Writes and counts the groups of `ranks`, with their extra bits.
    #[inline(always)]
    fn put_ranks<O: Order>(&mut self, ranks: &[u32], writer: &mut BitWriter<'_, O>) {
        let (table, counts) = self.code.encoding();
        let ((pairs, single), mut code_bits) = (ranks.as_chunks(), 0);
        writer.in_registers(
            #[inline(always)]
            |writer| {
                for &[first, second] in pairs {
                    let first = code_and_count(table, counts, 0, first, &mut code_bits);
                    let second = code_and_count(table, counts, 1, second, &mut code_bits);
                    writer.push(O::flip(first.0, first.1), first.1);
                    if first.1 + second.1 > MAX_BITS {
                        writer.flush();
                    }
                    writer.put_code(second.0, second.1);
                }
                if let &[rank] = single {
                    let (bits, length) = code_and_count(table, counts, 0, rank, &mut code_bits);
                    writer.put_code(bits, length);
                }
            },
        );
        self.advance(ranks.len(), code_bits);
    }

    /// Counts each symbol, and writes nothing.
    fn learn_all(&mut self, mut symbols: &[u32]) -> Result<()> {
        let (mut room, mut groups) = ([NYT; CHECK_STEP as usize], [0; CHECK_STEP as usize]);
        while !symbols.is_empty() {
            let steady = &symbols[..symbols.len().min(self.steady_for())];
            let ranks = self.rank_listed(steady, &mut room);
            for (group, &rank) in groups.iter_mut().zip(ranks) {
                *group = group_of(rank).0;
            }
            self.code.learn(&groups[..ranks.len()]);
            self.ranking.advance(ranks.len());
            symbols = &symbols[ranks.len()..];
            if let Some(&symbol) = steady.get(ranks.len()) {
                self.alphabet.check(symbol)?;
                self.count_new(symbol)?;
                symbols = &symbols[1..];
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn put_new<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.alphabet.check(symbol)?;
        let (code, length) = self.code.encoding().0.code(NYT as u8);
        self.count_new(symbol)?;
        let place = (symbol - self.alphabet.first).into();
        let (literal, literal_length) = truncated_binary::encode(place, self.alphabet.size());
        writer.put_code(code << literal_length | literal, length + literal_length);
        Ok(())
    }

    /// Reads and counts symbols, up to the first that is not listed or is cut short. Gives their
    /// number.
    #[inline(always)]
    fn get_listed<O: Order>(
        &mut self,
        reader: &mut BitReader<'_, O>,
        symbols: &mut [u32],
    ) -> usize {
        let (table, counts) = self.code.decoding(extra_bits);
        let mut entries = self.ranking.by_rank();
        // What is left of a window holds the next code, so its look-up need not wait for a load.
        let (mut behind, mut front) = (*reader, window(reader));
        let (mut done, mut code_bits) = (0, 0);
        for room in symbols {
            let (bits, decoded, mut ahead) = (window(&behind), table.look_up(front), behind);
            ahead.skip(decoded.length());
            if ahead.check().is_err() {
                break;
            }
            let (first_rank, extra_bits) = GROUPS[usize::from(decoded.member())];
            let extra = bits.rotate_left(decoded.length()) as u32 & ((1 << extra_bits) - 1);
            let Some(symbol) = entries.count(first_rank + extra) else { break };
            (*room, behind, front) = (symbol, ahead, decoded.skip(bits));
            counts.add(0, decoded.member());
            (done, code_bits) = (done + 1, code_bits + decoded.length() - extra_bits);
        }
        *reader = behind;
        self.advance(done, code_bits);
        done
    }

    /// Reads the symbol at which [`get_listed`](Self::get_listed) stopped short.
    #[inline(always)]
    fn get_new<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        let decoded = self.code.decoding(extra_bits).0.look_up(window(reader));
        reader.skip(decoded.length());
        reader.check()?;
        if decoded.member() != NYT as u8 {
            let message = "a code names a rank beyond the {} symbols seen";
            return Err(Error::damaged(message).with([self.ranking.len().into()]));
        }
        let (place, length) = truncated_binary::decode::<O>(reader.window(), self.alphabet.size());
        reader.skip(length);
        reader.check()?;
        let symbol = self.alphabet.first + place as u32;
        if self.ranking.contains(symbol) {
            let message = "symbol {} is sent as new, but it has a code";
            return Err(Error::damaged(message).with([symbol.into()]));
        }
        self.count_new(symbol).map(|()| symbol)
    }

    #[inline(always)]
    fn count_new(&mut self, symbol: u32) -> Result<()> {
        self.ranking.add(symbol)?;
        self.ranking.advance(1);
        self.code.learn(&[NYT as u8]);
        Ok(())
    }

    /// The listed symbols of a group, as rising inclusive ranges.
    fn ranges(&self, group: usize) -> Result<Vec<(u32, u32)>> {
        let ranks = GROUPS[group].0..GROUPS[group + 1].0;
        let mut symbols = memory::collect(ranks.map_while(|rank| self.ranking.symbol(rank)))?;
        crate::sort::rising(&mut symbols);
        let ranges = symbols.chunk_by(|&low, &high| high - low == 1);
        memory::collect(ranges.map(|range| (range[0], range[range.len() - 1])))
    }
}

#[inline(always)]
fn rank_each<'a>(
    rank_of: impl Fn(u32) -> u32,
    mut entries: ByRank<'_>,
    symbols: &[u32],
    room: &'a mut Ranks,
) -> &'a [u32] {
    let mut done = 0;
    for (rank, &symbol) in room.iter_mut().zip(symbols) {
        *rank = rank_of(symbol);
        if entries.count(*rank).is_none() {
            break;
        }
        done += 1;
    }
    &room[..done]
}

/// Counts a rank's group and the bits of its code. Gives that code with the extra bits, and their
/// length.
#[inline(always)]
fn code_and_count(
    table: &EncodeTable,
    counts: &mut Counts,
    turn: usize,
    rank: u32,
    code_bits: &mut u32,
) -> (u64, u32) {
    let (group, extra_bits) = group_of(rank);
    let (code, length) = table.code(group);
    counts.add(turn, group);
    *code_bits += length;
    (code << extra_bits | u64::from(rank & ((1 << extra_bits) - 1)), length + extra_bits)
}

impl Model for WideModel {
    fn serves(coding: &Coding) -> bool {
        coding.is_batch() && coding.width != Width::U8
    }

    fn start(coding: &Coding, prior: &[PriorRange], _: Option<EscapeCallback>) -> Result<Self> {
        super::check(coding, prior, CODE_BYTES + LEAST_ROOM * SYMBOL_BYTES)?;
        let room = ((coding.memory_cap - CODE_BYTES) / SYMBOL_BYTES).min(MOST_ROOM);
        crate::engine::prior::check_room(prior, room)?;
        let ranking = Ranking::new(coding.alphabet, prior, room as u32)?;
        let mut weights = [0; MEMBERS];
        for (weight, rank) in ranking.prior_weights().zip(1..) {
            weights[usize::from(group_of(rank).0)] += u128::from(weight);
        }
        weights[NYT as usize] = weights.iter().sum::<u128>().div_ceil(NEW_IN_PRIOR);
        let (last_group, _) = group_of(room.min(coding.alphabet.size()) as u32);
        let code = Code::new(0..usize::from(last_group) + 1, &weights)?;
        Ok(Self { code, ranking, alphabet: coding.alphabet })
    }

    fn put<O: Order>(&mut self, symbol: u32, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.put_all(&[symbol], writer)
    }

    fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u32> {
        let mut symbol = [0];
        self.get_all(reader, &mut symbol).map(|()| symbol[0])
    }

    #[inline(never)]
    fn put_all<O: Order>(&mut self, symbols: &[u32], writer: &mut BitWriter<'_, O>) -> Result<()> {
        let (mut rest, mut room) = (symbols, [NYT; CHECK_STEP as usize]);
        self.code.backend.enable(
            #[inline(always)]
            || {
                while !rest.is_empty() {
                    let steady = &rest[..rest.len().min(self.steady_for())];
                    let ranks = self.rank_listed(steady, &mut room);
                    self.put_ranks(ranks, writer);
                    let mut done = ranks.len();
                    if let Some(&symbol) = steady.get(done) {
                        self.put_new(symbol, writer)?;
                        done += 1;
                    }
                    rest = &rest[done..];
                }
                Ok(())
            },
        )
    }

    #[inline(never)]
    fn get_all<O: Order>(
        &mut self,
        reader: &mut BitReader<'_, O>,
        symbols: &mut [u32],
    ) -> Result<()> {
        self.code.backend.enable(
            #[inline(always)]
            || {
                let mut rest = symbols;
                while !rest.is_empty() {
                    let steady = rest.len().min(self.steady_for());
                    let mut done = self.get_listed(reader, &mut rest[..steady]);
                    if done < steady {
                        rest[done] = self.get_new(reader)?;
                        done += 1;
                    }
                    rest = &mut rest[done..];
                }
                Ok(())
            },
        )
    }

    fn use_backend(&mut self, backend: Backend) {
        self.code.backend = backend;
    }

    fn learn_block(&mut self, width: Width, src: &[u8]) -> Result<()> {
        let mut room = [0; AT_ONCE];
        src.chunks(AT_ONCE * width.bytes())
            .try_for_each(|piece| self.learn_all(width.widen(piece, &mut room)))
    }

    fn learn(&mut self, symbol: u32) -> Result<()> {
        self.learn_all(&[symbol])
    }

    fn forget(&mut self, _: u32) -> Result<()> {
        Err(CANNOT_FORGET)
    }

    fn reset(&mut self) -> Result<()> {
        self.ranking.reset()?;
        self.code.reset();
        Ok(())
    }

    fn distinct(&self) -> usize {
        self.ranking.len() as usize
    }

    fn heap_size(&self) -> usize {
        size_of::<Code>() + self.ranking.heap_size()
    }

    fn nodes(&self) -> Result<Vec<Node>> {
        drawing::nodes(&self.code, |group| match group as u32 {
            NYT => Ok(NodeKind::Escape),
            _ => self.ranges(group).map(NodeKind::Set),
        })
    }
}
