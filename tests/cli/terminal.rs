//! The command on a pseudo-terminal.

use crate::sandbox::{HUFFKIT, Sandbox, sample, wait_for};
use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;
use rustix::pty::{self, OpenptFlags};
use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Makes standard error the controlling terminal and runs a program, as a login shell would.
const LOGIN: &str = "
import fcntl, os, signal, sys, termios
signal.signal(signal.SIGINT, signal.SIG_DFL)
os.setsid()
fcntl.ioctl(2, termios.TIOCSCTTY, 0)
os.execv(sys.argv[1], sys.argv[1:])";

struct Terminal {
    /// The user's side: keys go in, and the screen comes out.
    user: File,
    program: File,
    screen: Vec<u8>,
}

impl Terminal {
    fn new() -> Self {
        let user = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        rustix::io::fcntl_setfd(&user, rustix::io::FdFlags::CLOEXEC).unwrap();
        pty::grantpt(&user).and_then(|()| pty::unlockpt(&user)).unwrap();
        rustix::fs::fcntl_setfl(&user, OFlags::NONBLOCK).unwrap();
        let path = pty::ptsname(&user, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let program = rustix::fs::open(path, flags, Mode::empty()).unwrap();
        Self { user: user.into(), program: program.into(), screen: Vec::new() }
    }

    fn attach(&self) -> File {
        self.program.try_clone().unwrap()
    }

    /// Starts a command that reads a pipe and has the terminal for its messages.
    fn start(&self, command: &mut Command) -> Child {
        command.env("TERM", "xterm").stdin(Stdio::piped()).stderr(self.attach()).spawn().unwrap()
    }

    /// All that has been shown so far.
    fn screen(&mut self) -> String {
        let stop = self.user.read_to_end(&mut self.screen).unwrap_err();
        assert_eq!(stop.kind(), std::io::ErrorKind::WouldBlock);
        String::from_utf8_lossy(&self.screen).into()
    }

    fn await_text(&mut self, text: &str) {
        wait_for(|| self.screen().contains(text).then_some(()));
    }
}

#[test]
fn compressed_data_goes_to_a_terminal_only_with_force() {
    let sandbox = Sandbox::new();
    sandbox.ok("echo hello >b; huffkit b");
    let mut terminal = Terminal::new();
    let run = |arguments: &[&str]| {
        sandbox.command(HUFFKIT).args(arguments).stdout(terminal.attach()).output().unwrap()
    };
    for arguments in [&["-c", "b"][..], &[], &["train", "-o", "-", "b"]] {
        let refused = run(arguments);
        assert_eq!(refused.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&refused.stderr).contains("not written to a terminal"));
    }
    assert!(run(&["-dc", "b.hk"]).status.success() && run(&["-cf", "b"]).status.success());
    terminal.await_text("\u{FFFD}H");
    assert!(terminal.screen().starts_with("hello\r\n\u{FFFD}H"));
}

#[test]
fn compressed_data_is_not_read_from_a_terminal() {
    let terminal = Terminal::new();
    let output = Command::new(HUFFKIT).arg("-d").stdin(terminal.attach()).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("not read from a terminal"));
}

#[test]
fn long_work_shows_its_progress_and_wipes_it() {
    let (sandbox, mut terminal, data) = (Sandbox::new(), Terminal::new(), sample());
    let mut child = terminal.start(sandbox.command(HUFFKIT).args(["-v", "-o", "out"]));
    wait_for(|| {
        child.stdin.as_mut().unwrap().write_all(&data).unwrap();
        terminal.screen().contains("B/s").then_some(())
    });
    assert!(child.wait().unwrap().success());
    terminal.await_text("-> out");
    let screen = terminal.screen();
    let after_last_wipe = screen.rsplit("\x1B[2K").next().unwrap();
    assert!(after_last_wipe.starts_with("standard input: "), "{screen:?}");
}

#[test]
fn a_file_of_known_size_shows_its_share() {
    let (sandbox, mut terminal) = (Sandbox::new(), Terminal::new());
    sandbox.write("long", sample().repeat(500));
    let mut command = sandbox.command(HUFFKIT);
    let mut child = terminal.start(command.args(["-c", "long"]).stdout(Stdio::piped()));
    let mut output = child.stdout.take().unwrap();
    wait_for(|| {
        output.read_exact(&mut [0; 8192]).unwrap();
        terminal.screen().contains('%').then_some(())
    });
    std::io::copy(&mut output, &mut std::io::sink()).unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn quiet_work_and_work_without_a_terminal_show_no_progress() {
    let (sandbox, mut terminal, data) = (Sandbox::new(), Terminal::new(), sample());
    let quiet = terminal.start(sandbox.command(HUFFKIT).args(["-q", "-o", "quiet"]));
    let mut command = sandbox.command(HUFFKIT);
    command.args(["-o", "logged"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut children = [quiet, command.spawn().unwrap()];
    let start = Instant::now();
    wait_for(|| {
        for child in &mut children {
            child.stdin.as_mut().unwrap().write_all(&data).unwrap();
        }
        (start.elapsed() > Duration::from_millis(700)).then_some(())
    });
    for output in children.map(|child| child.wait_with_output().unwrap()) {
        assert!(output.status.success() && output.stderr.is_empty());
    }
    assert_eq!(terminal.screen(), "");
}

#[test]
fn ctrl_c_removes_the_unfinished_file() {
    let (sandbox, mut terminal) = (Sandbox::new(), Terminal::new());
    let mut command = sandbox.command("python3");
    let mut child = terminal.start(command.args(["-c", LOGIN, HUFFKIT, "-o", "out"]));
    let mut input = child.stdin.take().unwrap();
    input.write_all(&sample().repeat(50)).unwrap();
    sandbox.await_draft();
    terminal.user.write_all(b"\x03").unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
    assert_eq!(sandbox.names(), ["a"]);
}
