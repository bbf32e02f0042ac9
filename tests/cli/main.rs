//! The built `huffkit` command, run as a user runs it.

#[path = "../common/mod.rs"]
mod common;

mod coding;
mod failures;
mod files;
mod inspection;
mod legacy;
mod sandbox;
mod terminal;
mod usage;
