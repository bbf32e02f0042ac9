//! huff0, the Huffman coder inside zstd.

use super::BlockCoder;
use std::ffi::{c_int, c_uint, c_void};
use std::ptr::null_mut;

/// The longest code, as zstd sets it for literals.
const MAX_LENGTH: c_uint = 11;
/// The longest code that a decoding table must have room for.
const TABLE_LOG: u32 = 12;
const WORKSPACE_BYTES: usize = 16 << 10;

#[rustfmt::skip]
unsafe extern "C" {
    safe fn HUF_isError(code: usize) -> c_uint;
    fn HUF_compress4X_repeat(
        dst: *mut u8, capacity: usize, src: *const u8, size: usize, max_symbol: c_uint,
        max_length: c_uint, workspace: *mut c_void, workspace_size: usize, old_table: *mut usize,
        repeat: *mut c_int, flags: c_int,
    ) -> usize;
    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32, dst: *mut u8, size: usize, src: *const u8, src_size: usize,
        workspace: *mut c_void, workspace_size: usize, flags: c_int,
    ) -> usize;
    fn HIST_count_wksp(
        counts: *mut c_uint, max_symbol: *mut c_uint, src: *const u8, size: usize,
        workspace: *mut c_void, workspace_size: usize,
    ) -> usize;
    fn HUF_buildCTable_wksp(
        table: *mut usize, counts: *const c_uint, max_symbol: c_uint, max_length: c_uint,
        workspace: *mut c_void, workspace_size: usize,
    ) -> usize;
    fn HUF_writeCTable_wksp(
        dst: *mut u8, capacity: usize, table: *const usize, max_symbol: c_uint, max_length: c_uint,
        workspace: *mut c_void, workspace_size: usize,
    ) -> usize;
    fn HUF_getNbBitsFromCTable(table: *const usize, symbol: u32) -> u32;
    fn HUF_readStats_wksp(
        weights: *mut u8, capacity: usize, ranks: *mut u32, symbols: *mut u32, max_length: *mut u32,
        src: *const u8, size: usize, workspace: *mut c_void, workspace_size: usize, flags: c_int,
    ) -> usize;
}

fn checked(code: usize) -> Option<usize> {
    (HUF_isError(code) == 0).then_some(code)
}

/// A code as zstd states it: each symbol's weight is 0 if it has no code, else 1 for the longest.
pub struct Weights {
    pub of_symbol: [u8; 256],
    pub symbols: usize,
    pub max_length: u32,
}

pub struct Huff0 {
    workspace: Vec<u64>,
    decoding_table: Vec<u32>,
    flags: c_int,
}

impl Huff0 {
    pub fn new() -> Self {
        #[cfg(target_arch = "x86_64")]
        let has_bmi2 = is_x86_feature_detected!("bmi2");
        #[cfg(not(target_arch = "x86_64"))]
        let has_bmi2 = false;
        Self {
            workspace: vec![0; WORKSPACE_BYTES / 8],
            decoding_table: vec![0; 1 + (1 << TABLE_LOG)],
            flags: has_bmi2.into(),
        }
    }

    fn workspace(&mut self) -> *mut c_void {
        self.workspace.as_mut_ptr().cast()
    }

    /// Builds the code for `src` and stores it in `dst`. Gives the code and its stored size, or
    /// `None` where zstd has no table to offer, as for one repeated byte.
    #[rustfmt::skip]
    pub fn write_table(&mut self, src: &[u8], dst: &mut [u8]) -> Option<(Weights, usize)> {
        let (mut counts, mut max_symbol, mut table) = ([0; 256], 255, [0; 257]);
        let workspace = self.workspace();
        // SAFETY: each buffer goes with its size, and the arrays have room for 256 symbols.
        unsafe {
            let top_count = HIST_count_wksp(
                counts.as_mut_ptr(), &mut max_symbol, src.as_ptr(), src.len(),
                workspace, WORKSPACE_BYTES,
            );
            checked(top_count).filter(|&count| count < src.len())?;
            let max_length = checked(HUF_buildCTable_wksp(
                table.as_mut_ptr(), counts.as_ptr(), max_symbol, MAX_LENGTH,
                workspace, WORKSPACE_BYTES,
            ))? as u32;
            let size = checked(HUF_writeCTable_wksp(
                dst.as_mut_ptr(), dst.len(), table.as_ptr(), max_symbol, max_length,
                workspace, WORKSPACE_BYTES,
            ))?;
            let mut of_symbol = [0; 256];
            for (symbol, weight) in (0..=max_symbol).zip(&mut of_symbol) {
                let length = HUF_getNbBitsFromCTable(table.as_ptr(), symbol);
                *weight = if length == 0 { 0 } else { (max_length + 1 - length) as u8 };
            }
            Some((Weights { of_symbol, symbols: max_symbol as usize + 1, max_length }, size))
        }
    }

    /// Gives the code at the start of `src`, and its stored size.
    #[rustfmt::skip]
    pub fn read_table(&mut self, src: &[u8]) -> Option<(Weights, usize)> {
        let (mut of_symbol, mut ranks, mut symbols, mut max_length) = ([0; 256], [0; 16], 0, 0);
        // SAFETY: each buffer goes with its size, and `ranks` has room for every weight.
        let size = checked(unsafe {
            HUF_readStats_wksp(
                of_symbol.as_mut_ptr(), of_symbol.len(), ranks.as_mut_ptr(), &mut symbols,
                &mut max_length, src.as_ptr(), src.len(), self.workspace(), WORKSPACE_BYTES,
                self.flags,
            )
        })?;
        Some((Weights { of_symbol, symbols: symbols as usize, max_length }, size))
    }
}

impl BlockCoder for Huff0 {
    const NAME: &'static str = "huff0";

    #[rustfmt::skip]
    fn encode_block(&mut self, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        // SAFETY: each buffer goes with its size, and null means that there is no table to reuse.
        let size = unsafe {
            HUF_compress4X_repeat(
                dst.as_mut_ptr(), dst.len(), src.as_ptr(), src.len(), 255, MAX_LENGTH,
                self.workspace(), WORKSPACE_BYTES, null_mut(), null_mut(), self.flags,
            )
        };
        checked(size).filter(|&size| size > 0)
    }

    #[rustfmt::skip]
    fn decode_block(&mut self, src: &[u8], dst: &mut [u8]) -> bool {
        // The first word states the table's capacity, in its lowest and highest byte.
        self.decoding_table[0] = TABLE_LOG << 24 | TABLE_LOG;
        // SAFETY: each buffer goes with its size, and the table has the capacity that it states.
        let size = unsafe {
            HUF_decompress4X_hufOnly_wksp(
                self.decoding_table.as_mut_ptr(), dst.as_mut_ptr(), dst.len(), src.as_ptr(),
                src.len(), self.workspace(), WORKSPACE_BYTES, self.flags,
            )
        };
        size == dst.len()
    }
}
