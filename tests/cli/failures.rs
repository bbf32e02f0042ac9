//! Bad input, and a world that fails: nothing is lost and nothing half-written stays.

use crate::common::skewed;
use crate::sandbox::{HUFFKIT, Sandbox, sample, wait_for};
use huffkit::{Codec, Engine, Flush, Param, Width};
use rustix::process::{Pid, Signal, kill_process};
use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

fn spawn(sandbox: &Sandbox, script: &str) -> Child {
    let mut command = sandbox.command("sh");
    command.args(["-c", script]).stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn damaged_input_is_named_and_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit a");
    let frame = sandbox.read("a.hk");
    let mut wrong_checksum = frame.clone();
    *wrong_checksum.last_mut().unwrap() ^= 1;
    let cases = [
        (vec![], "truncated"),
        (frame[..2].to_vec(), "truncated"),
        (frame[..frame.len() / 2].to_vec(), "truncated"),
        (wrong_checksum, "checksum"),
        ([&frame[..], b"garbage"].concat(), "frame"),
        (b"plain text".to_vec(), "not a huffkit frame"),
    ];
    for (bytes, cause) in cases {
        sandbox.write("bad.hk", bytes);
        for options in ["-d --rm", "-t", "-l", "-dcf", "-df -o a"] {
            sandbox.refuses(&format!("huffkit {options} bad.hk"), 1, cause);
        }
    }
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn other_compressors_files_are_named() {
    let sandbox = Sandbox::new();
    let magics: [(&[u8], &str); 3] =
        [(b"BZh", "bzip2"), (b"\x1F\x9D\x90", "compress"), (b"\x28\xB5\x2F\xFD", "zstd")];
    for (magic, name) in magics {
        sandbox.write("other.bin", magic);
        sandbox.refuses("huffkit -d other.bin", 1, &format!("is in {name} "));
        sandbox.refuses("huffkit -d <other.bin", 1, &format!("is in {name} "));
    }
}

#[test]
fn a_few_bytes_that_claim_a_huge_size_are_refused_within_a_small_memory() {
    let mut codec = Codec::new(Engine::Static, Width::U8).unwrap();
    codec.set(Param::PlainSize(Some(1 << 50))).unwrap();
    let mut frame = vec![0; 100];
    let step = codec.compress_stream(b"abc", &mut frame, Flush::Block).unwrap();
    frame.truncate(step.written);
    let sandbox = Sandbox::new();
    sandbox.write("huge.hk", frame);
    sandbox.write("huge.z", b"\x1F\x1E\xFF\xFF\xFF\xFF\x01\x00\x78\x10");
    sandbox.write("huge.tamayo-fgk", b"FGK\0\xFF\xFF\xFF\x7Fa");
    sandbox.ok("echo abc | huffkit --format bcl >huge.bcl");
    // macOS cannot limit a process's address space.
    let limit = if cfg!(target_vendor = "apple") { "" } else { "ulimit -v 65536; " };
    for input in ["huge.hk", "huge.z", "huge.tamayo-fgk", "--format bcl --size 1T huge.bcl"] {
        let script = format!("{limit}ulimit -t 5; huffkit -d {input}");
        let message = sandbox.run(&script, 1).stderr;
        assert!(message.starts_with("huffkit: huge.") && !message.contains("memory"), "{message}");
        assert!(!sandbox.path("huge").exists());
    }
}

#[test]
fn the_output_limit_stops_a_file_that_restores_to_more() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit a; huffkit --format sq --rm a");
    for name in ["a.hk", "a.sq"] {
        sandbox.refuses(&format!("huffkit -d --output-limit 19999 {name}"), 1, "limit");
        sandbox.ok(&format!("huffkit -t --output-limit 20000 {name}"));
    }
}

#[test]
fn a_full_disk_is_an_error_that_keeps_the_input_and_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox.write("a.hk", "old");
    sandbox.refuses("ulimit -f 1; huffkit -f --rm a", 1, "a.hk: File too large");
    assert_eq!((sandbox.read("a"), sandbox.read("a.hk")), (sample(), b"old".into()));
    if cfg!(target_os = "linux") {
        for script in ["-c a >/dev/full", "-o /dev/full a", "codes a >/dev/full", "-h >/dev/full"] {
            sandbox.refuses(&format!("huffkit {script}"), 1, "No space left on device");
        }
        sandbox.run("huffkit missing 2>/dev/full", 1);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit a");
    for arguments in ["-c a", "-dc a.hk", "-l a.hk", "codes a", "tree a", "manual", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(HUFFKIT);
        let output = command.args(arguments.split(' ')).stdout(writer).output().unwrap();
        assert_eq!(output.stderr, b"", "{arguments}");
        // A process that another test is starting may hold the reading end for a moment.
        assert!(output.status.signal() == Some(Signal::PIPE.as_raw()) || output.status.success());
    }
    let script = "{ huffkit </dev/zero || echo $? >status; } | head -c 1 >/dev/null; cat status";
    assert_eq!(sandbox.ok(script), "141\n");
}

#[test]
fn termination_removes_the_unfinished_file() {
    let sandbox = Sandbox::new();
    let mut child = spawn(&sandbox, "exec huffkit -o out");
    let _open = child.stdin.take();
    sandbox.await_draft();
    assert!(!sandbox.path("out").exists());
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn termination_stops_endless_work_and_a_wait_between_files() {
    let sandbox = Sandbox::new();
    for (script, file) in [("-o out /dev/zero", None), ("a -", Some("a.hk"))] {
        let mut child = spawn(&sandbox, &format!("exec huffkit {script}"));
        let _open = child.stdin.take();
        match file {
            Some(name) => wait_for(|| sandbox.path(name).exists().then_some(())),
            None => drop(sandbox.await_draft()),
        }
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    }
    assert_eq!(sandbox.names(), ["a", "a.hk"]);
}

#[test]
fn a_hangup_that_the_parent_ignores_is_ignored() {
    let sandbox = Sandbox::new();
    let mut child = spawn(&sandbox, "trap '' HUP; exec huffkit -o out");
    sandbox.await_draft();
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    child.stdin.take().unwrap().write_all(&vec![0; 1 << 20]).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(sandbox.names(), ["a", "out"]);
}

#[test]
fn a_file_that_takes_the_name_meanwhile_is_not_overwritten() {
    let sandbox = Sandbox::new();
    let mut child = spawn(&sandbox, "exec huffkit -o out");
    sandbox.await_draft();
    sandbox.write("out", "precious");
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert_eq!(sandbox.names(), ["a", "out"]);
    assert_eq!(sandbox.read("out"), b"precious");
}

/// Compresses 4 MiB, and lets `change` at the file while the command waits on a full pipe.
fn change_while_reading(sandbox: &Sandbox, change: impl FnOnce(File)) -> std::process::Output {
    sandbox.write("log", skewed(4 << 20, Width::U8, 2));
    let mut child = spawn(sandbox, "exec huffkit -c log");
    let mut first = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    change(File::options().append(true).open(sandbox.path("log")).unwrap());
    let mut output = child.wait_with_output().unwrap();
    output.stdout.insert(0, first[0]);
    output
}

#[test]
fn a_file_that_grows_is_compressed_whole_and_one_that_shrinks_is_an_error() {
    let sandbox = Sandbox::new();
    let grown = change_while_reading(&sandbox, |mut log| log.write_all(b"one more line").unwrap());
    assert!(grown.status.success());
    sandbox.write("log.hk", grown.stdout);
    sandbox.ok("huffkit -dc log.hk | cmp - log");
    let shrunk = change_while_reading(&sandbox, |log| log.set_len(3 << 20).unwrap());
    assert_eq!(shrunk.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&shrunk.stderr).contains("ended after 3145728 bytes"));
}

/// Pipes `mebibytes` through a writer and a reader, and checks the peak memory of each.
#[cfg(target_os = "linux")]
fn stream_in_under_32_mib(options: &str, mebibytes: usize) {
    // Compressible, yet with most of the 16-bit symbols.
    let piece = [skewed(3 << 18, Width::U16, 3), crate::common::noise(1 << 18, 3)].concat();
    let sandbox = Sandbox::new();
    let start = |direction: &str, stdin: Stdio, stdout: Stdio| {
        let mut command = sandbox.command(HUFFKIT);
        command.arg(direction).args(options.split(' ')).stdin(stdin).stdout(stdout).spawn().unwrap()
    };
    let mut writer = start("-c", Stdio::piped(), Stdio::piped());
    let mut reader = start("-d", writer.stdout.take().unwrap().into(), Stdio::null());
    (0..mebibytes).for_each(|_| writer.stdin.as_mut().unwrap().write_all(&piece).unwrap());
    for child in [&writer, &reader] {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        let kib: u32 = peak.trim_end_matches("kB").trim().parse().unwrap();
        assert!(kib < 32 << 10, "{options}: {kib} KiB");
    }
    assert!(writer.wait().unwrap().success() && reader.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_stream_runs_in_under_32_mib_both_ways() {
    for options in ["--symbol-bits=8", "--symbol-bits=16", "--threads=2"] {
        stream_in_under_32_mib(options, 48);
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "codes 64 MiB with each of the slower engines"]
fn a_long_stream_runs_in_under_32_mib_with_a_model() {
    for engine in ["adaptive", "set"] {
        for bits in [8, 16] {
            stream_in_under_32_mib(&format!("--engine={engine} --symbol-bits={bits}"), 64);
        }
    }
}

#[test]
fn a_frame_on_a_live_pipe_is_restored_before_the_next_comes() {
    let sandbox = Sandbox::new();
    sandbox.ok("printf hello | huffkit >hello.hk");
    let mut child = spawn(&sandbox, "exec huffkit -d");
    for _ in 0..2 {
        child.stdin.as_mut().unwrap().write_all(&sandbox.read("hello.hk")).unwrap();
        let mut word = [0; 5];
        child.stdout.as_mut().unwrap().read_exact(&mut word).unwrap();
        assert_eq!(&word, b"hello");
    }
    assert!(child.wait().unwrap().success());
}
