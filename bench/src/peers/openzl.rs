//! OpenZL's Huffman coder for 16-bit symbols.

use crate::timing::Coder;
use anyhow::{Result, ensure};
use std::ffi::c_int;

#[repr(C)]
struct Output {
    start: *mut u8,
    next: *mut u8,
    end: *mut u8,
}

#[repr(C)]
struct Input {
    next: *const u8,
    end: *const u8,
}

#[repr(C)]
struct Outcome {
    error: c_int,
    value: usize,
}

#[rustfmt::skip]
unsafe extern "C" {
    fn ZS_largeHuffmanEncode(
        dst: &mut Output, src: *const u16, symbols: usize, max_symbol: u16, max_length: c_int,
    ) -> Outcome;
    fn ZS_largeHuffmanDecode(dst: *mut u16, symbols: usize, src: &mut Input) -> Outcome;
}

const DEFAULT_MAX_LENGTH: c_int = 0;

pub struct LargeHuffman;

impl Coder for LargeHuffman {
    fn name(&self) -> String {
        "OpenZL".into()
    }

    fn encode(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        let symbols = src.as_ptr().cast::<u16>();
        ensure!(
            symbols.is_aligned() && src.len().is_multiple_of(2),
            "it takes whole, aligned symbols"
        );
        let range = dst.as_mut_ptr_range();
        let mut output = Output { start: range.start, next: range.start, end: range.end };
        // SAFETY: the cursor spans `dst`, and `src` holds that many aligned symbols.
        let outcome = unsafe {
            ZS_largeHuffmanEncode(&mut output, symbols, src.len() / 2, u16::MAX, DEFAULT_MAX_LENGTH)
        };
        ensure!(outcome.error == 0, "encoding failed with code {}", outcome.error);
        Ok(output.next.addr() - output.start.addr())
    }

    fn decode(&mut self, src: &[u8], dst: &mut [u8]) -> Result<()> {
        let symbols = dst.as_mut_ptr().cast::<u16>();
        ensure!(symbols.is_aligned(), "it takes aligned symbols");
        let range = src.as_ptr_range();
        let mut input = Input { next: range.start, end: range.end };
        // SAFETY: the cursor spans `src`, and `dst` has room for that many aligned symbols.
        let outcome = unsafe { ZS_largeHuffmanDecode(symbols, dst.len() / 2, &mut input) };
        ensure!(outcome.error == 0, "decoding failed with code {}", outcome.error);
        Ok(())
    }
}
