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
mod progress;
#[allow(unsafe_code)]
mod simd;
mod symbol;
mod symbol_map;

pub use bits::BitOrder;
pub use code::{Counts, Ending, Entry, Method, Table, TableOptions};
pub use codec::*;
pub use engine::adaptive::{Algorithm, EscapePolicy};
pub use engine::{Engine, PriorRange};
pub use error::{Error, ErrorKind, Result};
pub use frame::{FrameInfo, MAX_BLOCK_SIZE, MIN_BLOCK_SIZE};
pub use legacy::Format;
pub use progress::Progress;
pub use simd::Cpu;
pub use symbol::Width;
