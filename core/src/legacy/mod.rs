//! The formats of other Huffman coders: an [`Encoder`] and a [`Decoder`] for each [`Format`].
//!
//! ```
//! use huffkit_core::legacy::{Decoder, Encoder, Format};
//!
//! let file = Encoder::new("pack".parse()?)?.compress_to_vec(b"abracadabra")?;
//!
//! let format = Format::detect(&file).expect("pack has a magic number");
//! assert_eq!(Decoder::new(format)?.decompress_to_vec(&file)?, b"abracadabra");
//! # Ok::<(), huffkit_core::Error>(())
//! ```

// A format implements `Scheme`, and has a line in the list of `format.rs`. It reads and writes bits.
// The two drivers, `Reading` and `Writing`, add buffers, streaming and limits.

mod adaptive;
mod bcl;
#[allow(missing_docs, reason = "only the `huffkit` crate sees it")]
mod coder;
mod decoder;
mod deflate;
mod encoder;
#[allow(missing_docs, reason = "only the `huffkit` crate sees it")]
mod fields;
mod fixed;
mod format;
mod heap;
mod nelson_huff;
mod pack;
mod packets;
mod reading;
mod scheme;
mod sq;
mod tamayo_huf;
mod traced;
mod tree;
mod tree_decoder;
mod tree_encoder;
mod two_pass;
mod writing;

#[doc(hidden)]
pub use coder::LegacyCoder;
pub use decoder::{Decoder, DecoderBuilder};
pub use encoder::{Encoder, EncoderBuilder};
#[doc(hidden)]
pub use fields::{FieldWidth, Fields};
pub use format::Format;
pub(crate) use traced::TracedWriter;

use crate::simd::Backend;
use crate::{Cpu, Result};

/// What each call of a driver is told. It stays the same throughout a stream.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Options {
    /// The size to decode, where the format stores none. To a streaming writer whose header holds
    /// nothing but the size, it is a promise that saves buffering the input.
    pub plain_size: Option<u64>,
    /// The most input that a stream may buffer.
    pub memory_cap: usize,
    /// The most bytes that one stream may decode to.
    pub output_limit: u64,
    pub(crate) backend: Backend,
}

impl Options {
    /// No size and no limits.
    fn new() -> Result<Self> {
        Self::on(Cpu::Best)
    }

    /// The same, with the instructions of `cpu`.
    pub fn on(cpu: Cpu) -> Result<Self> {
        let backend = Backend::new(cpu)?;
        Ok(Self { plain_size: None, memory_cap: usize::MAX, output_limit: u64::MAX, backend })
    }
}
