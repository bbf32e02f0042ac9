//! The C ABI: it checks pointers, catches panics and calls the safe API.
//!
//! `include/huffkit.h` is generated from the public items here, in the order of these modules, and
//! their doc comments are its documentation. The rules that all calls share, which are also the
//! safety contract of each, stand once at its top (see `cbindgen.toml`).
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod status;

mod version;

mod codec;

mod params;

mod one_shot;

mod stream;

mod file;

mod priming;

mod stats;

mod symbols;

mod legacy;

mod guard;
mod pointers;
