//! Pipes and redirected streams.

use super::{restored, spawn};
use crate::sandbox::{HUFFKIT, Sandbox, sample};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::io::{HandleOrInvalid, OwnedHandle};
use std::process::{self, Stdio};
use std::{ffi, ptr};

#[test]
fn every_byte_passes_through_pipes_and_redirections_as_it_is() {
    let sandbox = Sandbox::new();
    let data: Vec<u8> = b"\r\n\n\x1A\r".iter().copied().chain(0..=255).collect();
    let through = |arguments, bytes: &[u8]| {
        let mut child = spawn(&sandbox, arguments);
        child.stdin.take().unwrap().write_all(bytes).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success());
        output.stdout
    };
    let frame = through("-", &data);
    assert_eq!(restored(&frame), data);
    assert_eq!(through("-d", &frame), data);

    sandbox.write("in", frame);
    let (input, output) = (File::open(sandbox.path("in")), File::create(sandbox.path("out")));
    let mut command = sandbox.command(HUFFKIT);
    command.arg("-d").stdin(input.unwrap()).stdout(output.unwrap());
    assert!(command.status().unwrap().success());
    assert_eq!(sandbox.read("out"), data);
}

/// The reading end of a new pipe, which takes one connection.
#[allow(unsafe_code)]
fn named_pipe(name: &str) -> File {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn CreateNamedPipeA(
            name: *const ffi::c_char,
            open_mode: u32,
            pipe_mode: u32,
            instances: u32,
            out_size: u32,
            in_size: u32,
            timeout: u32,
            attributes: *const ffi::c_void,
        ) -> HandleOrInvalid;
    }
    const PIPE_ACCESS_INBOUND: u32 = 1;
    let name = ffi::CString::new(name).unwrap();
    // SAFETY: the name is a string, and the attributes may be NULL.
    let pipe = unsafe {
        CreateNamedPipeA(name.as_ptr(), PIPE_ACCESS_INBOUND, 0, 1, 0, 1 << 16, 0, ptr::null())
    };
    OwnedHandle::try_from(pipe).unwrap().into()
}

#[test]
fn a_named_pipe_is_opened_once_and_written_in_place() {
    let name = format!(r"\\.\pipe\huffkit-test-{}", process::id());
    let (mut pipe, mut frame) = (named_pipe(&name), Vec::new());
    Sandbox::new().refuses(&format!("huffkit --rm -o {name} a"), 0, "a: kept");
    pipe.read_to_end(&mut frame).unwrap();
    assert_eq!(restored(&frame), sample());
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let sandbox = Sandbox::new();
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let output = sandbox.command(HUFFKIT).args(["-c", "a"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}

#[test]
fn an_input_is_kept_when_its_size_cannot_be_reported() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.shell("huffkit --format bcl --rm a");
    assert_eq!(command.stderr(Stdio::null()).status().unwrap().code(), Some(2));
    assert_eq!(sandbox.read("a"), sample());
    sandbox.says("huffkit -f --format bcl --rm a", 0, "--size 20000");
    assert_eq!(sandbox.names(), ["a.bcl"]);
}
