//! Finding the tensors of a safetensors file: eight bytes of length, a JSON header, then the data.
//!
//! The header only says where to cut and how to code. Every byte is kept, whatever it says.

mod header;
mod json;
#[cfg(test)]
mod tests;

use crate::input::Input;
use header::{Part, header_end, parts};
use huffkit::ItemType;

/// All that follows the last tensor, or all of a file that has none.
pub const REST: Part = Part { end: u64::MAX, item_type: ItemType::Bytes };

/// The parts of `input`, whose start is pending, up to its last tensor. None, if it is no such file.
pub fn parts_of(input: &mut Input, size: Option<u64>) -> Vec<Part> {
    let end = header_end(input.pending()).filter(|&end| size.is_none_or(|size| end as u64 <= size));
    // Too little memory for a header is no reason to fail, and a failed read is tried again later.
    end.and_then(|end| parts(input.fill(end).ok()?, size)).unwrap_or_default()
}
