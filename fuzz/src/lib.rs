//! The fuzz targets. Each has a function `run`, which panics when huffkit breaks a promise.

pub mod c_calls;
pub mod deflate;
pub mod frames;
pub mod hosts;
pub mod legacy;
pub mod lookup;
pub mod paths;
pub mod round_trips;
pub mod safetensors;
pub mod streams;
pub mod tables;

mod checks;
mod data;
mod input;
mod pieces;
mod setup;
mod symbols;
mod table_sources;
