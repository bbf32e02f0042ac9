//! Linux, macOS and the BSDs.

pub mod draft;
pub mod files;
pub mod names;
mod signals;
pub mod streams;
