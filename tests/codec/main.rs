//! Frames, through the safe API.

mod adapters;
#[path = "../common/mod.rs"]
mod common;
mod damage;
mod items;
mod models;
mod one_shot;
mod parts;
mod specification;
mod streams;
mod tables;
mod threads;
mod traces;

use huffkit::{ErrorKind, Result};

/// The kind of the error that `result` must be.
#[track_caller]
fn kind_of<T>(result: Result<T>) -> ErrorKind {
    result.err().expect("the call succeeded").kind()
}
