//! Which files are read, written, kept and removed.

use super::{restored, spawn};
use crate::sandbox::{HUFFKIT, Sandbox, sample};
use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::time::{Duration, SystemTime};

#[test]
fn every_way_of_coding_restores_the_file() {
    let (sandbox, data) = (Sandbox::new(), sample().repeat(60));
    sandbox.write("long", &data);
    sandbox.ok("huffkit -T 3 --rm long");
    assert!(restored(&sandbox.read("long.hk")) == data);
    sandbox.ok("huffkit -d -T 0 --rm long.hk");
    assert!(sandbox.read("long") == data);
    for options in ["--engine adaptive", "--engine set --symbol-bits 16", "--format gzip"] {
        sandbox.ok(&format!("huffkit -f {options} -o coded a"));
        sandbox.ok("huffkit -df -o copy coded");
        assert_eq!(sandbox.read("copy"), sample());
    }
    assert_eq!(sandbox.names(), ["a", "coded", "copy", "long"]);
}

#[test]
fn the_other_commands_work() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit train -o table a");
    sandbox.says("huffkit --rm --table table a table", 0, "table: kept");
    sandbox.ok("huffkit -d --table table a.hk");
    assert_eq!(sandbox.read("a"), sample());
    assert!(sandbox.ok("huffkit codes a").starts_with("symbol\tcount\tlength\tcode\n"));
    assert!(sandbox.ok("huffkit tree a").starts_with("digraph"));
    assert!(sandbox.ok("huffkit analyze --sample 8K a").contains("Use "));
    assert!(sandbox.ok("huffkit completions powershell").contains("--engine"));
}

#[test]
fn an_existing_output_is_replaced_only_with_force_and_only_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("A.HK", "precious");
    sandbox.refuses("huffkit --rm a", 2, "a.hk: already exists");
    sandbox.refuses("huffkit -df a.hk", 1, "not a huffkit frame");
    assert_eq!((sandbox.read("a"), sandbox.read("a.hk")), (sample(), b"precious".into()));
    sandbox.ok("huffkit -f a");
    assert_eq!(restored(&sandbox.read("a.hk")), sample());
    fs::create_dir(sandbox.path("folder")).unwrap();
    sandbox.refuses("huffkit -f -o folder a", 1, "folder: is a directory");
    sandbox.refuses("huffkit folder", 2, "folder: is a directory");
}

#[test]
fn an_output_that_another_program_holds_stays_and_so_does_the_input() {
    let sandbox = Sandbox::new();
    sandbox.write("a.hk", "precious");
    let held = File::options().read(true).share_mode(0).open(sandbox.path("a.hk")).unwrap();
    sandbox.refuses("huffkit -f --rm a", 1, "a.hk: ");
    drop(held);
    assert_eq!(sandbox.read("a.hk"), b"precious");
}

#[test]
fn a_file_that_takes_the_name_meanwhile_is_not_overwritten() {
    let sandbox = Sandbox::new();
    let mut child = spawn(&sandbox, "-o out");
    sandbox.await_draft();
    sandbox.write("out", "precious");
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert_eq!(sandbox.names(), ["a", "out"]);
    assert_eq!(sandbox.read("out"), b"precious");
}

#[test]
fn an_input_is_never_its_own_output() {
    let sandbox = Sandbox::new();
    fs::hard_link(sandbox.path("a"), sandbox.path("hard")).unwrap();
    for output in ["a", "A", r".\a", "a.", "hard"] {
        sandbox.refuses(&format!("huffkit -f --rm -o {output} a"), 1, "the same file");
    }
    let appended = File::options().append(true).open(sandbox.path("a")).unwrap();
    let output = sandbox.command(HUFFKIT).args(["-c", "a"]).stdout(appended).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("the same file"));
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn two_inputs_never_share_an_output() {
    let sandbox = Sandbox::new();
    sandbox.write("other", "other");
    sandbox.ok("huffkit -o b.hk a");
    sandbox.ok("huffkit --format pack -o B.z other");
    sandbox.says("huffkit -df --rm b.hk B.z", 1, "B: was just written");
    assert_eq!(sandbox.read("b"), sample());
    assert_eq!(sandbox.ok("huffkit -dc B.z"), "other");
}

#[test]
fn the_time_and_the_read_only_mark_are_kept_and_stop_neither_force_nor_rm() {
    let sandbox = Sandbox::new();
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(981_173_100);
    File::options().write(true).open(sandbox.path("a")).unwrap().set_modified(time).unwrap();
    let mut permissions = fs::metadata(sandbox.path("a")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("a"), permissions).unwrap();
    for (line, names) in [
        ("huffkit a", &["a", "a.hk"][..]),
        ("huffkit -f --rm a", &["a.hk"]),
        ("huffkit -d --rm a.hk", &["a"]),
    ] {
        sandbox.ok(line);
        assert_eq!(sandbox.names(), names);
        let made = fs::metadata(sandbox.path(names[names.len() - 1])).unwrap();
        assert_eq!((made.permissions().readonly(), made.modified().unwrap()), (true, time));
    }
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn a_device_is_a_stream() {
    let sandbox = Sandbox::new();
    sandbox.refuses("huffkit --rm -o NUL a", 0, "a: kept");
    sandbox.refuses("huffkit nul", 2, "not a regular file");
    sandbox.ok(r"huffkit -o \\.\NUL NUL");
    sandbox.ok("huffkit -o empty.hk NUL");
    assert_eq!(restored(&sandbox.read("empty.hk")), b"");
}
