//! A chunk's planes by plain loops, for a build without the feature `fast`. They are many times
//! slower than the kernels, but need no memory beside the caller's buffers.
//!
//! Each plane is one pass over the lanes. Between the passes the decoder keeps a lane's node in the
//! lane's own byte of the output. A node is known there by its *first symbol*, the one that bits of
//! 0 lead to. So a bit of 0 changes nothing, and a lane that has reached a leaf holds its symbol.

use super::code::{self, Stage};
use super::table::{Lengths, MAX_STAGES};
use crate::memory::TryGrow;
use crate::simd::output::Output;
use crate::simd::{Backend, CHUNK_LANES};
use crate::{Error, Result};
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Stands beside a symbol's bit in each plane that its code reaches.
const HAS_BIT: u8 = 2;

/// The lanes that are taken without a branch. Their bits and those of a broken byte fit 32.
const GROUP: usize = 24;

/// The code of one block.
#[derive(Default)]
pub(super) struct LeanCode {
    /// Each exit has the first symbol of the next stage.
    stages: Vec<Stage>,
}

impl LeanCode {
    /// Becomes the code of `lengths`. Only the first call allocates.
    pub fn build(&mut self, backend: Backend, lengths: &Lengths) -> Result<&Self> {
        let stages = &mut self.stages;
        stages.clear();
        stages.try_reserve_exact(MAX_STAGES)?;
        code::stages(backend, lengths, |_, stage| stages.push(stage.clone()))?;
        let mut first_of_next = 0;
        for stage in stages.iter_mut().rev() {
            stage.name_exit(first_of_next);
            first_of_next = stage.symbol(0);
        }
        Ok(self)
    }

    pub fn heap_size(&self) -> usize {
        self.stages.heap_size()
    }

    /// Writes the planes of `src` behind the first `size` bytes of `dst`. Gives the size with them,
    /// if they fit.
    pub fn encode(
        &self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        mut size: usize,
    ) -> Option<usize> {
        for symbols in src.chunks(CHUNK_LANES) {
            for (number, stage) in self.stages.iter().enumerate() {
                for level in 0..stage.levels {
                    size += write_plane(symbols, &self.bits(number, level), &mut dst[size..])?;
                }
            }
        }
        Some(size)
    }

    /// Fills `dst` from the planes behind the first `used` bytes of `src`. Gives the bytes used with
    /// them, and the symbols.
    pub fn decode<'a>(
        &self,
        src: &[u8],
        mut used: usize,
        dst: &'a mut [MaybeUninit<u8>],
    ) -> Result<(usize, &'a [u8])> {
        let dst = dst.write_repeated(self.stages[0].symbol(0));
        for lanes in dst.chunks_mut(CHUNK_LANES) {
            for stage in &self.stages {
                for level in 0..stage.levels {
                    used += read_plane(&src[used..], &children(stage, level), lanes)
                        .ok_or(Error::damaged("a block ends inside its codes"))?;
                }
            }
        }
        Ok((used, dst))
    }

    /// Each symbol's bit in one plane.
    fn bits(&self, number: usize, level: usize) -> [u8; 256] {
        let (stage, mut bits) = (&self.stages[number], [0; 256]);
        for rank in stage.leaves_below(level) {
            bits[usize::from(stage.symbol(rank))] = HAS_BIT | stage.codes()[rank] >> level & 1;
        }
        if let Some(exit) = stage.exit.filter(|exit| level < exit.length) {
            for later in &self.stages[number + 1..] {
                for rank in 0..later.codes().len() {
                    bits[usize::from(later.symbol(rank))] = HAS_BIT | exit.code >> level & 1;
                }
            }
        }
        bits
    }
}

/// Where a bit of 0 and one of 1 lead from each node. Only the lanes at the inner nodes of `level`
/// have a bit in its plane, and the others stay where they are.
fn children(stage: &Stage, level: usize) -> [[u8; 2]; 256] {
    let (nodes, mut children) = (stage.inner_nodes(level), [[0; 2]; 256]);
    children.iter_mut().enumerate().for_each(|(node, pair)| *pair = [node as u8; 2]);
    for rank in nodes.clone() {
        children[usize::from(stage.symbol(rank))][1] = stage.symbol(rank + nodes.len());
    }
    children
}

#[inline(never)]
fn write_plane(symbols: &[u8], bits: &[u8; 256], dst: &mut [MaybeUninit<u8>]) -> Option<usize> {
    let (mut size, mut waiting, mut count) = (0, 0u32, 0);
    for group in symbols.chunks(GROUP) {
        for &symbol in group {
            let bit = u32::from(bits[usize::from(symbol)]);
            waiting |= (bit & 1) << count;
            count += bit >> 1;
        }
        while count >= 8 {
            dst.get_mut(size)?.write(waiting as u8);
            (size, waiting, count) = (size + 1, waiting >> 8, count - 8);
        }
    }
    if count > 0 {
        dst.get_mut(size)?.write(waiting as u8);
    }
    Some(size + usize::from(count > 0))
}

#[inline(never)]
fn read_plane(src: &[u8], children: &[[u8; 2]; 256], lanes: &mut [u8]) -> Option<usize> {
    let mut position = 0;
    for group in lanes.chunks_mut(GROUP) {
        let next = src.get(position / 8..)?.iter().take(4);
        let bits = next.rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte)) >> (position % 8);
        let mut taken = 0;
        for node in group {
            let pair = &children[usize::from(*node)];
            *node = pair[(bits >> taken & 1) as usize];
            taken += usize::from(pair[0] != pair[1]);
        }
        position += taken;
    }
    Some(position.div_ceil(8)).filter(|&used| used <= src.len())
}
