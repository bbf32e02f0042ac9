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

/// What a symbol has in a plane that its code does not reach.
const NO_BIT: u8 = 2;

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
                    used += read_plane(&src[used..], &changes(stage, level), lanes)
                        .ok_or(Error::damaged("a block ends inside its codes"))?;
                }
            }
        }
        Ok((used, dst))
    }

    /// Each symbol's bit in one plane.
    fn bits(&self, number: usize, level: usize) -> [u8; 256] {
        let (stage, mut bits) = (&self.stages[number], [NO_BIT; 256]);
        for rank in stage.leaves_below(level) {
            bits[usize::from(stage.symbol(rank))] = stage.codes()[rank] >> level & 1;
        }
        if let Some(exit) = stage.exit.filter(|exit| level < exit.length) {
            for later in &self.stages[number + 1..] {
                for rank in 0..later.codes().len() {
                    bits[usize::from(later.symbol(rank))] = exit.code >> level & 1;
                }
            }
        }
        bits
    }
}

/// For each inner node of a level, the XOR that leads to its child behind a bit of 1. The lanes at
/// any other node get 0, and have no bit in the plane.
fn changes(stage: &Stage, level: usize) -> [u8; 256] {
    let (nodes, mut changes) = (stage.inner_nodes(level), [0; 256]);
    for rank in nodes.clone() {
        let node = stage.symbol(rank);
        changes[usize::from(node)] = node ^ stage.symbol(rank + nodes.len());
    }
    changes
}

#[inline(never)]
fn write_plane(symbols: &[u8], bits: &[u8; 256], dst: &mut [MaybeUninit<u8>]) -> Option<usize> {
    let (mut size, mut byte, mut count) = (0, 0, 0);
    for &symbol in symbols {
        let bit = bits[usize::from(symbol)];
        if bit != NO_BIT {
            byte |= bit << count;
            count += 1;
            if count == 8 {
                dst.get_mut(size)?.write(byte);
                (size, byte, count) = (size + 1, 0, 0);
            }
        }
    }
    if count > 0 {
        dst.get_mut(size)?.write(byte);
    }
    Some(size + usize::from(count > 0))
}

#[inline(never)]
fn read_plane(src: &[u8], changes: &[u8; 256], lanes: &mut [u8]) -> Option<usize> {
    // A 1 stands above the bits that are left of the latest byte.
    let (mut used, mut bits) = (0, 1u32);
    for node in lanes {
        let change = changes[usize::from(*node)];
        if change != 0 {
            if bits == 1 {
                bits = u32::from(*src.get(used)?) | 1 << 8;
                used += 1;
            }
            *node ^= change & (bits as u8 & 1).wrapping_neg();
            bits >>= 1;
        }
    }
    Some(used)
}
