//! The examples in `bindings/`. Each is a filter that compresses, or restores with `-d`.

use crate::common::{self, c};
use huffkit::Width;
use std::ffi::OsStr;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

fn example(path: &str) -> PathBuf {
    common::root().join("bindings").join(path)
}

fn feed<'a>(command: &'a mut Command, input: &[u8]) -> &'a mut Command {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    command.stdin(file).env(c::SEARCH_PATH, c::library_folder())
}

fn exchanges_frames_with_c(program: impl AsRef<OsStr>, arguments: &[&Path]) {
    let folder = tempfile::tempdir().unwrap();
    let filter = folder.path().join("filter");
    c::build(&[&common::root().join("tests/bindings/filter.c")], &filter);
    let theirs = || {
        let mut command = Command::new(&program);
        command.args(arguments);
        command
    };
    let output = |command: &mut Command, input: &[u8]| common::run(feed(command, input)).stdout;

    for plain in [common::skewed(200_001, Width::U8, 1), Vec::new()] {
        let from_c = output(&mut Command::new(&filter), &plain);
        assert!(output(theirs().arg("-d"), &from_c) == plain, "it misreads C's frame");
        let for_c = output(&mut theirs(), &plain);
        assert!(for_c.len() <= plain.len() / 2 + 16, "it does not compress");
        assert!(output(Command::new(&filter).arg("-d"), &for_c) == plain, "C misreads its frame");
    }

    let frame = output(&mut Command::new(&filter), b"cut short");
    let refusal = feed(theirs().arg("-d"), &frame[..frame.len() - 1]).output().unwrap();
    let message = String::from_utf8_lossy(&refusal.stderr);
    assert!(!refusal.status.success() && message.contains("truncated"), "{message}");
}

#[test]
fn go_exchanges_frames_with_c() {
    if !common::has_tool("go") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("example");
    common::run(
        Command::new("go")
            .args(["build", "-o"])
            .args([&program, &example("go/example.go")])
            .env("CPATH", common::root().join("include"))
            .env("LIBRARY_PATH", c::library_folder()),
    );
    exchanges_frames_with_c(program, &[]);
}

#[test]
fn java_exchanges_frames_with_c() {
    if !common::has_tool("javac") {
        return;
    }
    let jna = std::env::var_os("JNA_JAR").unwrap_or("/usr/share/java/jna.jar".into());
    if !Path::new(&jna).exists() {
        return common::skip("JNA is not installed, or JNA_JAR does not name it");
    }
    let folder = tempfile::tempdir().unwrap();
    common::run(
        Command::new("javac")
            .args(["-Xlint:all", "-Xlint:-path", "-Werror", "-cp"])
            .arg(&jna)
            .arg("-d")
            .args([folder.path(), &example("java/Example.java")]),
    );
    let classes = std::env::join_paths([Path::new(&jna), folder.path()]).unwrap();
    exchanges_frames_with_c("java", &["-cp".as_ref(), classes.as_ref(), "Example".as_ref()]);
}

#[test]
fn node_exchanges_frames_with_c() {
    let probe = Command::new("node").args(["-e", "require('koffi')"]).output();
    if !probe.is_ok_and(|output| output.status.success()) {
        return common::skip("node is not installed, or koffi is not on NODE_PATH");
    }
    exchanges_frames_with_c("node", &[&example("node/example.cjs")]);
}

#[test]
fn luajit_exchanges_frames_with_c() {
    if common::has_tool("luajit") {
        exchanges_frames_with_c("luajit", &[&example("luajit/example.lua")]);
    }
}
