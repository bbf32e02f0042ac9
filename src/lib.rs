//! Static, adaptive and set-based Huffman coding, with a C ABI.

mod bits;
mod code;
mod codec;
mod engine;
mod error;
#[allow(unsafe_code)]
mod ffi;
mod frame;
mod legacy;
mod memory;
#[allow(unsafe_code)]
mod simd;
mod symbol;
mod symbol_map;

pub use bits::BitOrder;
pub use code::{Counts, Ending, Entry, Method, Table, TableOptions};
pub use error::{Error, ErrorKind, Result};
pub use simd::Cpu;
pub use symbol::Width;
