//! The command in a console.
#![allow(unsafe_code)]

use super::spawn;
use crate::common;
use crate::sandbox::{HUFFKIT, Sandbox};
use std::fs::File;
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::os::windows::process::CommandExt;
use std::process::Command;
use std::{env, thread};

const CREATE_NO_WINDOW: u32 = 0x0800_0000;
const CTRL_C_EVENT: u32 = 0;
const STATUS_CONTROL_C_EXIT: i32 = 0xC000_013A_u32.cast_signed();

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GenerateConsoleCtrlEvent(event: u32, group: u32) -> i32;
    safe fn SetConsoleCtrlHandler(handler: Option<extern "system" fn(u32) -> i32>, add: i32)
    -> i32;
    fn ReadConsoleOutputCharacterW(
        screen: RawHandle,
        text: *mut u16,
        size: u32,
        start: u32,
        read: *mut u32,
    ) -> i32;
}

/// Runs the calling test again, with `body`, in an unseen console that no other process shares.
fn in_its_own_console(body: fn()) {
    if env::var_os("HUFFKIT_TEST_ALONE").is_some() {
        return body();
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", thread::current().name().unwrap()]).env("HUFFKIT_TEST_ALONE", "1");
    let output = common::run(command.creation_flags(CREATE_NO_WINDOW));
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"));
}

fn console(device: &str) -> File {
    File::options().read(true).write(true).open(device).unwrap()
}

fn screen_text() -> String {
    let (screen, mut text, mut size) = (console("CONOUT$"), [0; 1500], 0);
    // SAFETY: the handle is open, and the call is given the buffer's size.
    let is_read = unsafe {
        let capacity = text.len() as u32;
        ReadConsoleOutputCharacterW(
            screen.as_raw_handle(),
            text.as_mut_ptr(),
            capacity,
            0,
            &raw mut size,
        )
    };
    assert_ne!(is_read, 0);
    String::from_utf16_lossy(&text[..size as usize])
}

#[test]
fn ctrl_c_removes_the_unfinished_file_and_keeps_the_old_one() {
    in_its_own_console(|| {
        extern "system" fn survive(_event: u32) -> i32 {
            1
        }
        // A parent may have switched Ctrl-C off for all that it starts.
        assert!(
            SetConsoleCtrlHandler(None, 0) != 0 && SetConsoleCtrlHandler(Some(survive), 1) != 0
        );
        let sandbox = Sandbox::new();
        sandbox.write("out", "precious");
        for waits_on_a_pipe in [true, false] {
            let mut child = if waits_on_a_pipe {
                spawn(&sandbox, "-f -o out")
            } else {
                sandbox.shell("huffkit -f -o out").stdin(console("CONIN$")).spawn().unwrap()
            };
            let _open = child.stdin.take();
            sandbox.await_draft();
            assert_ne!(GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0), 0);
            let status = child.wait().unwrap().code();
            assert_eq!(status, Some(STATUS_CONTROL_C_EXIT));
            assert_eq!(sandbox.names(), ["a", "out"]);
            assert_eq!(sandbox.read("out"), b"precious");
        }
    });
}

#[test]
fn a_console_shows_names_and_text_in_any_script_and_no_compressed_data() {
    in_its_own_console(|| {
        let sandbox = Sandbox::new();
        let show = |arguments: &[&str]| {
            let mut command = sandbox.command(HUFFKIT);
            command.args(arguments).stdout(console("CONOUT$")).stderr(console("CONOUT$"));
            command.status().unwrap().code().unwrap()
        };
        // One letter is split between the two, and one byte is no UTF-8.
        sandbox.write("Ωμέγα", b"<\xD0");
        sandbox.write("b", b"\x96\xFF>\n");
        assert_eq!(show(&["-v", "Ωμέγα", "b"]), 0);
        assert_eq!(show(&["-ql", "Ωμέγα.hk"]), 0);
        assert_eq!(show(&["-dc", "Ωμέγα.hk", "b.hk"]), 0);
        assert_eq!(show(&["-c", "a"]), 1);
        let text = screen_text();
        for words in ["Ωμέγα: ", "static/8", "<Ж\u{FFFD}>", "not written to a terminal"] {
            assert!(text.contains(words), "no {words:?} in {text:?}");
        }
        assert_eq!(text.matches("Ωμέγα").count(), 3, "{text:?}");
    });
}
