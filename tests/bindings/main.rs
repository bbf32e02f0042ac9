//! The library as other languages, and the readers of its manual, use it.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod languages;
mod python;
mod samples;
