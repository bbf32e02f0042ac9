//! Static, adaptive and set-based Huffman coding of 8-, 16- and 32-bit symbols, with a C ABI.
//!
//! [`huffkit_core`] does the coding, and is the better choice for new Rust code. This crate puts its
//! parts behind one handle, the [`Codec`]. That writes frames that describe themselves, so any codec
//! reads any frame:
//!
//! ```
//! use huffkit::{Codec, Engine, ErrorKind, Width};
//!
//! let samples = [900u16, 901, 900, 899].repeat(100);
//! let plain: Vec<u8> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
//! let frame = Codec::new(Engine::Set, Width::U16)?.compress_to_vec(&plain)?;
//! assert!(frame.len() < plain.len() / 4);
//!
//! let mut reader = Codec::new(Engine::Static, Width::U8)?;
//! assert_eq!(reader.decompress_to_vec(&frame)?, plain);
//! let error = reader.decompress_to_vec(&frame[..frame.len() - 1]).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Truncated);
//! # Ok::<(), huffkit::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Choose how codes are found | [`Engine`], and [`Param`] for the options |
//! | Code into your own buffer | [`Codec::compress`], [`Codec::decompress`] |
//! | Code a stream | [`Writer`] and [`Reader`], or [`Codec::compress_stream`] |
//! | Share one code among many short inputs | [`Table`], [`Codec::add_table`] |
//! | Write bare codes, as protocols do | [`Codec::encode_message`] |
//! | Put symbols between other fields | [`BitWriter`], [`BitReader`] |
//! | Read or write an older program's files | [`Codec::legacy`], [`Format`] |
//!
//! # Untrusted input
//!
//! Bad input and a lack of memory give an [`Error`], and a size that the input only claims is
//! never allocated. But a few bytes can truly stand for megabytes, so set a limit:
//!
//! ```
//! use huffkit::{Codec, Engine, ErrorKind, Param, Width};
//!
//! let mut codec = Codec::new(Engine::Static, Width::U8)?;
//! let frame = codec.compress_to_vec(&vec![0; 1 << 20])?;
//! codec.set(Param::OutputLimit(Some(64 << 10)))?;
//! assert_eq!(codec.decompress_to_vec(&frame).unwrap_err().kind(), ErrorKind::LimitPassed);
//! # Ok::<(), huffkit::Error>(())
//! ```
//!
//! # Features
//!
//! `cli` builds the `huffkit` command, and `header` runs cbindgen for the tests. Turn both off in a
//! library: `default-features = false`.

extern crate alloc;

mod codec;
#[allow(unsafe_code)]
mod ffi;
#[cfg(target_os = "linux")]
mod quota;

pub use codec::{BitReader, BitWriter, Codec, MAX_THREADS, Param, Reader, Stats, Writer};
pub use huffkit_core::frame::{FrameInfo, MAX_BLOCK_SIZE, MIN_BLOCK_SIZE};
pub use huffkit_core::model::{Algorithm, EscapePolicy, PriorRange};
pub use huffkit_core::{
    BitOrder, Counts, Cpu, Ending, Engine, Entry, Error, ErrorKind, Flush, Format, ItemType,
    MessageDecoder, MessageOptions, Method, Progress, Result, Symbol, Table, TableOptions, Width,
};

use huffkit_core::internal::memory;

#[cfg(all(unix, feature = "cli"))]
#[doc(hidden)]
pub use ffi::startup;

#[cfg(all(windows, feature = "cli"))]
#[doc(hidden)]
pub use ffi::console;
