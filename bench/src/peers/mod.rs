//! The coders that huffkit is measured against, linked from their published crates.

mod huff0;
mod openzl;
mod pivco;
mod zlib;

use crate::timing::Coder;
use anyhow::Result;
use huffkit::{Cpu, Width};
use {openzl_sys as _, zstd_sys as _};

pub use zlib::Zlib;

/// huff0's largest block. PivCo-Huffman borrows its tables, and so its blocks too.
const BLOCK_SIZE: usize = 128 << 10;
const LENGTH_BYTES: usize = 3;

pub fn huff0() -> Box<dyn Coder> {
    Box::new(Framed(huff0::Huff0::new()))
}

/// Every peer for symbols of `width`, held to `cpu` where it can be. Sizes compare to the first.
pub fn all(width: Width, cpu: Cpu) -> Result<Vec<Box<dyn Coder>>> {
    Ok(match width {
        Width::U8 => {
            vec![huff0(), Box::new(Framed(pivco::PivCo::new(cpu))), Box::new(Zlib::new()?)]
        }
        Width::U16 => vec![Box::new(openzl::LargeHuffman)],
        Width::U32 => Vec::new(),
    })
}

/// A peer that codes single blocks and leaves the rest to its caller.
trait BlockCoder {
    const NAME: &'static str;

    /// Gives `None` for a block that it declines, and the size 1 for one repeated byte.
    fn encode_block(&mut self, src: &[u8], dst: &mut [u8]) -> Option<usize>;

    /// Tells whether it filled `dst`.
    fn decode_block(&mut self, src: &[u8], dst: &mut [u8]) -> bool;
}

/// Puts its length before each block, and stores the blocks that do not shrink.
struct Framed<C>(C);

impl<C: BlockCoder> Coder for Framed<C> {
    fn name(&self) -> String {
        C::NAME.into()
    }

    fn encode(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        let mut written = 0;
        for block in src.chunks(BLOCK_SIZE) {
            let (length, payload) = dst[written..].split_at_mut(LENGTH_BYTES);
            let size = match self.0.encode_block(block, payload) {
                Some(size) if size < block.len() => size,
                _ => {
                    payload[..block.len()].copy_from_slice(block);
                    block.len()
                }
            };
            length.copy_from_slice(&size.to_le_bytes()[..LENGTH_BYTES]);
            written += LENGTH_BYTES + size;
        }
        Ok(written)
    }

    fn decode(&mut self, mut src: &[u8], dst: &mut [u8]) -> Result<()> {
        for block in dst.chunks_mut(BLOCK_SIZE) {
            let (length, rest) = src.split_at(LENGTH_BYTES);
            let size = length.iter().rfold(0, |size, &byte| size << 8 | usize::from(byte));
            let payload;
            (payload, src) = rest.split_at(size);
            if size == block.len() {
                block.copy_from_slice(payload);
            } else if let [byte] = *payload {
                block.fill(byte);
            } else {
                anyhow::ensure!(self.0.decode_block(payload, block), "it refused its own block");
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synthetic;
    use crate::timing::{Lane, race};

    #[test]
    fn every_peer_round_trips_text_noise_and_a_run_in_one_input() {
        let data =
            [synthetic::text(BLOCK_SIZE), synthetic::noise(BLOCK_SIZE), vec![7; 1000]].concat();
        for width in [Width::U8, Width::U16] {
            for mut peer in all(width, Cpu::Best).unwrap() {
                let score = race(&mut [Lane::whole(&mut *peer, &data)]).unwrap()[0];
                assert!(score.size < data.len() as f64 * 1.1, "{}", peer.name());
            }
        }
    }
}
