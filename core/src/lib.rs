//! Static, adaptive and set-based Huffman coding of 8-, 16- and 32-bit symbols.
//!
//! ```
//! use huffkit_core::Width;
//! use huffkit_core::frame::{Decoder, Encoder};
//!
//! let samples = [900u16, 901, 900, 899].repeat(100);
//! let frame = Encoder::new(Width::U16)?.compress_to_vec(&samples)?;
//! assert_eq!(Decoder::new()?.decompress_to_vec::<u16>(&frame)?, samples);
//! # Ok::<(), huffkit_core::Error>(())
//! ```
//!
//! | To | Use | Feature |
//! | --- | --- | --- |
//! | Compress buffers or streams | [`frame`] | `alloc` |
//! | Do so through `Read` and `Write` | [`io`] | `std` |
//! | Share one code among many short messages | [`Table`] | `alloc` |
//! | Code symbols in one pass, between your own fields | [`model`] | `adaptive`, `set` |
//! | Read or write another program's files | [`legacy`] | `legacy` |
//! | Keep your own loop, and use no heap | [`lookup`], [`bits`] | none |
//!
//! Three more features add no item: `fast` has the kernels and the large look-up tables, `wide` the
//! static engine on wide symbols and typed arrays, and `text` the reader of text tables. All features
//! are on by default, and work that needs one that is off gives [`ErrorKind::LeftOut`].
//!
//! Bad input and a lack of memory give an [`Error`], and a size that the input only claims is never
//! allocated.

#![no_std]
// A part that is switched off leaves unused what it shares with the others.
#![cfg_attr(
    not(all(feature = "std", feature = "adaptive", feature = "set", feature = "legacy")),
    allow(dead_code, unused_imports, unused_macros, unused_variables, unreachable_code)
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
#[cfg_attr(test, macro_use)]
extern crate std;

/// Evaluates `$body` with `$order` standing for the type of a [`BitOrder`](crate::BitOrder).
macro_rules! with_order {
    ($bit_order:expr, $order:ident => $body:expr) => {
        match $bit_order {
            $crate::BitOrder::MsbFirst => {
                type $order = $crate::bits::Msb;
                $body
            }
            $crate::BitOrder::LsbFirst => {
                type $order = $crate::bits::Lsb;
                $body
            }
        }
    };
}

pub mod bits;
#[cfg(feature = "alloc")]
mod checksum;
#[cfg(feature = "alloc")]
mod code;
#[cfg(not(feature = "alloc"))]
mod code {
    pub mod lookup;
}
#[cfg(feature = "alloc")]
mod engine;
mod error;
#[cfg(feature = "alloc")]
pub mod frame;
#[cfg(feature = "alloc")]
#[cfg_attr(not(feature = "std"), doc(hidden))]
pub mod io;
#[cfg(feature = "legacy")]
pub mod legacy;
#[cfg(feature = "alloc")]
#[allow(missing_docs, reason = "only the `huffkit` crate sees it")]
mod memory;
#[cfg(feature = "alloc")]
pub mod model;
#[cfg(feature = "alloc")]
mod names;
#[cfg(feature = "alloc")]
#[allow(unsafe_code)]
mod simd;
#[cfg(not(feature = "alloc"))]
#[allow(unsafe_code)]
mod simd {
    pub(crate) mod output;
}
#[cfg(feature = "alloc")]
mod sort;
#[cfg(feature = "alloc")]
mod stream;
mod symbol;
#[cfg(feature = "alloc")]
mod symbol_map;
#[cfg(feature = "alloc")]
#[allow(missing_docs, reason = "only the `huffkit` crate sees it")]
mod trace;

// These features are tested by `if`, so that every build compiles both ways and drops one.
const FAST: bool = cfg!(feature = "fast");
const WIDE: bool = cfg!(feature = "wide");

pub use bits::BitOrder;
pub use code::lookup;
#[cfg(feature = "alloc")]
pub use code::{
    Counts, Ending, Entry, MessageDecoder, MessageOptions, Method, Table, TableOptions,
};
#[cfg(feature = "alloc")]
pub use engine::{Engine, ItemType};
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "legacy")]
pub use legacy::Format;
#[cfg(feature = "alloc")]
pub use simd::Cpu;
#[cfg(feature = "alloc")]
pub use stream::{CompressStream, DecompressStream, Flush, Progress};
pub use symbol::{Symbol, Width};

/// What the `huffkit` crate shares with this one. Like all that is hidden from the documentation,
/// it may change in any release.
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod internal {
    pub use crate::engine::Coding;
    pub use crate::engine::adaptive::EscapeCallback;
    pub use crate::error::catch_panic;
    #[cfg(feature = "legacy")]
    pub use crate::legacy::{FieldWidth, Fields, LegacyCoder, Options as LegacyOptions};
    pub use crate::simd::output::{Buffer, Output};
    pub use crate::stream::{
        BUFFER_SIZE, StreamState, buffer_for_coded, compress_growing, decompress_growing,
        trusted_size,
    };
    #[cfg(all(target_family = "wasm", not(feature = "std")))]
    pub use crate::symbol_map::HOST_SECRET;
    #[cfg(feature = "std")]
    pub use crate::symbol_map::draw_hash_secret;

    pub mod trace {
        pub use crate::trace::{Node, NodeKind, Sent, Tracer, draw, model_json, table_json};
    }

    pub mod memory {
        pub use crate::memory::{TryGrow, collect, filled};
    }
}
