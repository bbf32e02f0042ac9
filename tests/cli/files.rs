//! Which files are read, written, kept and removed.

use crate::common::has_gnu_tool;
use crate::sandbox::{Sandbox, sample};
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;

#[test]
fn a_file_is_compressed_beside_itself_and_restored() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit a");
    assert_eq!(sandbox.names(), ["a", "a.hk"]);
    assert!(sandbox.read("a.hk").len() < sample().len() / 2);
    sandbox.ok("rm a; huffkit -d a.hk");
    assert_eq!(sandbox.names(), ["a", "a.hk"]);
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn standard_input_goes_to_standard_output() {
    let sandbox = Sandbox::new();
    sandbox
        .ok("cat a | huffkit | huffkit -d | cmp - a; huffkit - <a | huffkit -d -o - - | cmp - a");
    assert_eq!(sandbox.ok("huffkit </dev/null | huffkit -d"), "");
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn an_existing_output_is_overwritten_only_with_force() {
    let sandbox = Sandbox::new();
    sandbox.write("a.hk", "precious");
    sandbox.refuses("huffkit a", 2, "a.hk: already exists");
    sandbox.refuses("huffkit --rm -o a.hk a", 2, "a.hk: already exists");
    assert_eq!(sandbox.read("a.hk"), b"precious");
    sandbox.ok("huffkit -f a; huffkit -dc a.hk | cmp - a");
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let sandbox = Sandbox::new();
    let printed = sandbox.run("mkdir folder; cp a b; huffkit a missing folder b", 1);
    assert_eq!(sandbox.names(), ["a", "a.hk", "b", "b.hk", "folder"]);
    let lines: Vec<&str> = printed.stderr.lines().collect();
    assert_eq!(lines[0], "huffkit: missing: No such file or directory");
    assert!(lines[1].starts_with("huffkit: folder: is a directory") && lines.len() == 2);
    assert_eq!(sandbox.run("huffkit -q folder", 2).stderr, "");
}

#[test]
fn joined_frames_restore_to_joined_files() {
    let sandbox = Sandbox::new();
    sandbox.ok(
        "echo b >b; cat a b a >all; huffkit -c a b >all.hk; huffkit -c --engine set a >>all.hk",
    );
    sandbox.ok("huffkit -dc all.hk | cmp - all");
    assert!(sandbox.ok("huffkit -l all.hk").contains(" 40002 "));
    sandbox.refuses("huffkit -o out a b", 1, "takes one input");
}

#[test]
fn modes_and_times_are_kept_both_ways() {
    let sandbox = Sandbox::new();
    sandbox.ok("chmod 641 a; touch -t 200102030405 a; huffkit a; huffkit -d -o b a.hk");
    let original = fs::metadata(sandbox.path("a")).unwrap();
    for name in ["a.hk", "b"] {
        let copy = fs::metadata(sandbox.path(name)).unwrap();
        assert_eq!((copy.mode() & 0o7777, copy.mtime()), (0o641, original.mtime()));
    }
}

#[test]
fn an_output_from_a_pipe_follows_the_umask() {
    let sandbox = Sandbox::new();
    sandbox.ok("umask 027; cat a | huffkit -o out");
    assert_eq!(fs::metadata(sandbox.path("out")).unwrap().mode() & 0o777, 0o640);
}

#[test]
fn rm_removes_an_input_only_when_a_file_holds_its_data() {
    let sandbox = Sandbox::new();
    sandbox.refuses("huffkit --rm -c a", 0, "a: kept");
    sandbox.refuses("huffkit --rm -o /dev/null a", 0, "a: kept");
    sandbox.ok("huffkit --rm -k a; test -f a; huffkit -f --rm a; huffkit -t --rm a.hk");
    assert_eq!(sandbox.names(), ["a.hk"]);
    sandbox.ok("huffkit -d --rm a.hk");
    assert_eq!((sandbox.names(), sandbox.read("a")), (vec!["a".into()], sample()));
}

#[test]
fn an_input_is_never_its_own_output() {
    let sandbox = Sandbox::new();
    sandbox.ok("ln a hard; ln -s a soft; ln -s a a.hk");
    for script in ["-o a a", "-o ./hard a", "-o soft a", "-o a <a", "-c a >>a", "a"] {
        sandbox.refuses(&format!("huffkit -f --rm {script}"), 1, "the same file");
    }
    sandbox.refuses("huffkit train -f -o a a", 1, "the same file");
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn a_link_as_input_is_followed_and_never_removed() {
    let sandbox = Sandbox::new();
    sandbox.ok("ln -s a link; huffkit link; huffkit -dc link.hk | cmp - a; rm link.hk");
    for options in ["", "-f", "-o out"] {
        sandbox.says(&format!("huffkit --rm {options} link"), 0, "kept, since it is a symbolic");
    }
    assert_eq!(sandbox.names(), ["a", "link", "link.hk", "out"]);
}

#[test]
fn a_table_is_neither_removed_nor_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit train -o table a");
    sandbox.refuses("huffkit -f --rm --table table -o ./table a", 1, "is the table");
    sandbox.says("huffkit --rm --table table *", 0, "table: kept");
    assert_eq!(sandbox.names(), ["a.hk", "table", "table.hk"]);
    sandbox.ok("huffkit -d --table table a.hk");
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn an_input_is_kept_when_its_table_is_gone() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit codes a >table; mkfifo pipe");
    for script in [
        "cat table | huffkit -f --rm --table - a",
        "cat table | huffkit -f --rm --table table --table /dev/stdin a",
        "cat table | huffkit -f --rm --engine set --table - a",
        "cat table >pipe & huffkit -f --rm --table pipe a",
        "cp table gone; { rm gone; huffkit -f --rm --table - a; } <gone",
    ] {
        sandbox.says(script, 0, "a: kept, since its table");
        assert_eq!(sandbox.read("a"), sample());
    }
    sandbox.ok("huffkit -f --rm --table - a <table; cat table | huffkit -d --rm --table - a.hk");
    sandbox.ok("cat table | huffkit --rm --engine set --send-prior --table - a; huffkit -d a.hk");
    assert_eq!(sandbox.read("a"), sample());
}

#[test]
fn neither_standard_output_nor_a_step_spoils_a_file_that_is_read() {
    let sandbox = Sandbox::new();
    sandbox.ok("cp a b; huffkit codes a >table; cp table step-0001.dot");
    sandbox.refuses("huffkit -c a b >>b", 1, "the same file");
    sandbox.refuses("huffkit --table table <a >>table", 1, "the same file");
    let script = "huffkit tree -f --engine set --table step-0001.dot --steps . a";
    sandbox.refuses(script, 1, "is the table");
    sandbox.ok("cmp a b; cmp table step-0001.dot");
}

#[test]
fn a_file_that_two_arguments_reach_is_taken_once() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir -p d/e; cp a d/e/b; huffkit -r --rm d d/e; huffkit -dr d d; cmp a d/e/b");
}

#[test]
fn two_inputs_never_share_an_output() {
    for inputs in ["d/b.hk d/b.z", "-r d"] {
        let sandbox = Sandbox::new();
        sandbox.ok("mkdir d; huffkit -o d/b.hk a; echo other | huffkit --format pack -o d/b.z");
        sandbox.says(&format!("huffkit -df --rm {inputs}"), 1, "d/b: was just written");
        assert_eq!(sandbox.ok("cmp a d/b; huffkit -dc d/b.z"), "other\n");
    }
}

#[test]
fn an_input_is_not_overwritten_before_its_turn() {
    let sandbox = Sandbox::new();
    sandbox.write("a.hk", "older");
    sandbox.says("huffkit -f --rm a a.hk", 1, "a.hk: is an input that is still to be read");
    assert_eq!(sandbox.ok("huffkit -dc a.hk.hk"), "older");
    assert_eq!(sandbox.read("a"), sample());
    sandbox.ok("cp a b; huffkit b; echo stale >b");
    sandbox.says("huffkit -df b b.hk", 2, "b: unknown suffix");
    assert_eq!(sandbox.read("b"), sample());
}

#[test]
fn only_an_output_that_the_user_named_is_written_through_a_link() {
    let sandbox = Sandbox::new();
    sandbox.ok("echo precious >target; ln -s target a.hk; ln -s target named; ln -s none dangling");
    sandbox.refuses("huffkit -o named a", 2, "already exists");
    sandbox.refuses("huffkit -o dangling a", 2, "already exists");
    sandbox.ok("huffkit -f a; test ! -L a.hk");
    assert_eq!(sandbox.read("target"), b"precious\n");
    sandbox.ok("huffkit -f -o named a; test -L named; cmp target a.hk");
    sandbox.ok("huffkit -o /dev/stdout a >redirected; cmp redirected a.hk");
}

#[test]
fn pipes_and_devices_are_streams() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkfifo pipe");
    sandbox.refuses("huffkit pipe", 2, "not a regular file");
    sandbox.ok("cat a >pipe & huffkit -c pipe | huffkit -d | cmp - a");
    sandbox.ok("huffkit -f -o pipe a & huffkit -d <pipe | cmp - a; wait; test -p pipe");
    sandbox.ok("huffkit -o /dev/null /dev/null");
}

#[test]
fn an_impossible_output_is_named() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir folder");
    sandbox.refuses("huffkit -f -o folder a", 1, "folder: is a directory");
    sandbox.refuses("huffkit -o none/out a", 1, "none/out: No such file or directory\n");
    sandbox.refuses("huffkit -o a/out a", 1, "a/out: Not a directory");
}

#[test]
fn recursion_takes_regular_files_and_follows_no_link() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir -p d/e; cp a d/one; cp a d/e/two; ln -s .. d/up; mkfifo d/pipe");
    sandbox.ok("huffkit -r --rm d; huffkit -r d; huffkit -rt d");
    assert_eq!(sandbox.ok("find . -type f | sort"), "./a\n./d/e/two.hk\n./d/one.hk\n");
    sandbox.ok("huffkit -dr d; cmp a d/one; cmp a d/e/two");
}

#[test]
fn suffixes_are_treated_as_gzip_treats_them() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit a; cp a.hk bare; cp a.hk .hk; cp a.hk LOUD.HK");
    sandbox.refuses("huffkit a.hk", 0, "already has the suffix .hk");
    sandbox.refuses("huffkit -d bare", 2, "unknown suffix");
    sandbox.refuses("huffkit -d .hk", 2, "unknown suffix");
    sandbox.ok("huffkit -d LOUD.HK");
    sandbox.ok("rm a; huffkit -d a; cmp a LOUD; huffkit -f a.hk; test -f a.hk.hk");
    sandbox.ok("huffkit --rm -S _h a; huffkit -d -S _h a_h; cmp a LOUD");
}

#[test]
#[cfg_attr(target_vendor = "apple", ignore = "Apple's file systems take only UTF-8 names")]
fn any_name_works_and_is_escaped_in_messages() {
    let sandbox = Sandbox::new();
    let name = OsStr::from_bytes(b"x\xFF\x1B[2J\n\xC3\xA9\xE2\x80\xAE");
    let shown = r"x\xff\u{1b}[2J\né\u{202e}";
    sandbox.write(name, "odd");
    sandbox.says("huffkit -v --rm x*", 0, &format!("-> {shown}.hk\n"));
    assert!(sandbox.ok("huffkit -l x*").ends_with(&format!(" {shown}.hk\n")));
    sandbox.ok("huffkit -d --rm x*");
    assert_eq!(sandbox.read(name), b"odd");
    sandbox.says("huffkit -t x*", 1, &format!("huffkit: {shown}: "));
    assert!(sandbox.ok("huffkit analyze x*").starts_with(shown));
}

#[test]
fn the_longest_name_that_fits_works() {
    let sandbox = Sandbox::new();
    let name = "n".repeat(252);
    sandbox.ok(&format!("cp a {name}; huffkit --rm {name}; huffkit -d {name}.hk; cmp a {name}"));
    sandbox.refuses(&format!("huffkit -f {name}.hk"), 1, "too long");
}

#[test]
fn a_file_that_misstates_its_size_is_read_whole() {
    let script = "huffkit -c /proc/version | huffkit -d >copy; cat /proc/version | cmp - copy";
    if cfg!(target_os = "linux") {
        Sandbox::new().ok(script);
    }
}

#[test]
fn the_list_gives_sizes_savings_formats_and_totals() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit --engine set --symbol-bits 16 a; huffkit --format pack a");
    let sizes = ["a.hk", "a.z"].map(|name| sandbox.read(name).len());
    let row = |size: usize, plain: usize, rest: &str| {
        format!("{size} {plain} {:.1}% {rest}", 100.0 - 100.0 * size as f64 / plain as f64)
    };
    let list = sandbox.ok("huffkit -l a.hk a.z | tr -s ' ' | cut -c 2-");
    let expected = [
        "compressed uncompressed ratio format name".into(),
        row(sizes[0], 20_000, "set/16 a.hk"),
        row(sizes[1], 20_000, "pack a.z"),
        row(sizes[0] + sizes[1], 40_000, "- (totals)"),
    ];
    assert_eq!(list.lines().collect::<Vec<_>>(), expected);
    sandbox.says("huffkit -tv a.hk", 0, "a.hk: OK");
}

#[test]
fn tar_uses_it_with_options() {
    if !has_gnu_tool("tar") {
        return;
    }
    for program in ["huffkit", "'huffkit --engine adaptive --window 4K -T 2'"] {
        Sandbox::new().ok(&format!(
            "mkdir d out; cp a d; tar -I {program} -cf d.tar.hk d; huffkit -t d.tar.hk
             tar -I {program} -C out -xf d.tar.hk; cmp a out/d/a"
        ));
    }
}
