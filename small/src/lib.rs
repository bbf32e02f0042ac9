//! huffkit's C ABI without the standard library: the full library's handle and C layer, over a core
//! with fewer features. `docs/small.md` is its manual.

#![no_std]

extern crate alloc;

#[allow(dead_code, unused_imports, reason = "the Rust API has calls that C does not use")]
#[path = "../../src/codec/mod.rs"]
mod codec;
#[allow(dead_code, reason = "the constants are for the header")]
#[path = "../../src/ffi/mod.rs"]
mod ffi;
#[cfg_attr(feature = "wasm", path = "wasm.rs")]
mod runtime;

// The names that those modules find at the root of the full library.
use codec::{BitReader, BitWriter, Codec, Param, Stats};
use huffkit_core::frame::FrameInfo;
use huffkit_core::internal::memory;
use huffkit_core::model::{Algorithm, EscapePolicy, PriorRange};
use huffkit_core::*;
