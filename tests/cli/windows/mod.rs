//! The command on Windows, which has no shell to run the other tests in.

mod console;
mod files;
mod names;
mod streams;

use crate::sandbox::{HUFFKIT, Sandbox};
use huffkit::{Codec, Engine, Width};
use std::process::{Child, Stdio};

fn restored(frames: &[u8]) -> Vec<u8> {
    Codec::new(Engine::Static, Width::U8).unwrap().decompress_to_vec(frames).unwrap()
}

/// Starts the command, with a pipe for each stream.
fn spawn(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut command = sandbox.command(HUFFKIT);
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}
