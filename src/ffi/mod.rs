//! The C ABI: it checks pointers, catches panics and calls the safe API.
//!
//! `include/huffkit.h` is generated from the public items here, a section for each module in this
//! order, headed by the module's first line. The items' doc comments are its documentation. The rules
//! that all calls share, which are also the safety contract of each, stand once at its top (see
//! `cbindgen.toml`).
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod status;

mod codec;

mod one_shot;

mod stream;

#[cfg(all(any(unix, windows), not(huffkit_small)))]
mod file;

mod params;

mod priming;

mod stats;

mod symbols;

mod lookup;

mod legacy;

mod version;

mod cancellation;
mod guard;
// Only packaging/builder sets this. A Rust program must keep its backtraces. Only ELF can hide a
// symbol that rustc lists as an export.
#[cfg(all(huffkit_private_runtime, unix, not(target_vendor = "apple")))]
mod no_backtrace;
#[cfg(not(huffkit_small))]
mod panics;
mod pointers;
#[cfg(all(any(unix, windows), not(huffkit_small)))]
pub(crate) mod stdio;
#[cfg(not(huffkit_small))]
pub(crate) mod threads;

// The crate in `small/` compiles this module without `std`, and stands in for what that leaves out.
#[cfg(huffkit_small)]
#[path = "../../small/src/left_out.rs"]
pub(crate) mod left_out;
#[cfg(huffkit_small)]
pub(crate) use left_out::threads;

// No part of the C ABI.
#[cfg(all(unix, feature = "cli"))]
pub mod startup;

#[cfg(all(windows, feature = "cli"))]
pub mod console;
