//! The built `huffkit` command, run as a user runs it.

#[path = "../common/mod.rs"]
mod common;
mod sandbox;

#[cfg(unix)]
mod arrays;
#[cfg(unix)]
mod coding;
#[cfg(unix)]
mod failures;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod inspection;
#[cfg(unix)]
mod legacy;
#[cfg(unix)]
mod squeezed;
#[cfg(unix)]
mod streams;
#[cfg(target_os = "linux")]
mod system_calls;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod threads;
#[cfg(unix)]
mod usage;
#[cfg(windows)]
mod windows;
