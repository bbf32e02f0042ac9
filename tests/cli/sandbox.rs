//! An empty folder in which shell commands run with `huffkit` on the path.

use crate::common;
use huffkit::Width;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};
use tempfile::TempDir;

pub const HUFFKIT: &str = env!("CARGO_BIN_EXE_huffkit");

/// 20,000 bytes that compress.
pub fn sample() -> Vec<u8> {
    common::skewed(20_000, Width::U8, 1)
}

pub struct Sandbox(TempDir);

/// What a script printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// Holds one file, `a`, with the bytes of [`sample`].
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("a", sample());
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every name in the folder, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().to_string_lossy().into()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: &str) -> Command {
        let mut folders = vec![Path::new(HUFFKIT).parent().unwrap().to_owned()];
        folders.extend(env::split_paths(&env::var_os("PATH").unwrap()));
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", env::join_paths(folders).unwrap());
        command.env("LC_ALL", "C").stdin(Stdio::null());
        command
    }

    /// A script, which stops at its first failure.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.command("sh");
        command.args(["-ec", script]);
        command
    }

    /// A script is one line that starts `huffkit`, which gets it as it would from `cmd`.
    #[cfg(windows)]
    pub fn shell(&self, script: &str) -> Command {
        use std::os::windows::process::CommandExt;
        let mut command = self.command(HUFFKIT);
        command.raw_arg(script.strip_prefix("huffkit ").unwrap());
        command
    }

    /// Runs a script, and checks its exit status.
    #[track_caller]
    pub fn run(&self, script: &str, status: i32) -> Printed {
        let output = self.shell(script).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
        assert_eq!(output.status.code(), Some(status), "{script}\n{stderr}");
        Printed { stdout, stderr }
    }

    /// Runs a script that must succeed without a message, and gives its output.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let printed = self.run(script, 0);
        assert_eq!(printed.stderr, "", "{script}");
        printed.stdout
    }

    /// Runs a script that must end with `status` and a message that holds `words`.
    #[track_caller]
    pub fn says(&self, script: &str, status: i32, words: &str) {
        let message = self.run(script, status).stderr;
        assert!(message.contains(words), "{script}: no {words:?} in {message:?}");
    }

    /// Like [`says`](Self::says), and the script must leave no new file.
    #[track_caller]
    pub fn refuses(&self, script: &str, status: i32, words: &str) {
        let before = self.names();
        self.says(script, status, words);
        assert_eq!(self.names(), before, "{script}");
    }

    /// Waits for the command to start an output file, and gives its temporary path.
    pub fn await_draft(&self) -> PathBuf {
        let draft = || self.names().into_iter().find(|name| name.starts_with(".huffkit-"));
        self.path(wait_for(draft))
    }
}

#[track_caller]
pub fn wait_for<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "it never happened");
        thread::sleep(Duration::from_millis(5));
    }
}
