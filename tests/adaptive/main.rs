//! The adaptive engine and the adaptive legacy formats, through the public API.

#[path = "../common/mod.rs"]
mod common;
mod engine;
mod legacy;
mod literal;
