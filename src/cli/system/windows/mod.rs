//! Windows.

pub mod draft;
pub mod files;
pub mod names;
pub mod streams;
mod wildcards;
