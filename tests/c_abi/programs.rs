//! Compiles and runs every program in `c_tests/`.
//!
//! Those at the top also run under memory checkers, in `.ci/memory`. Those in `heavy/` cannot: they
//! code tens of megabytes, replace the allocator or limit the process. Those in `long/` take minutes.
//! Windows runs those in `windows/`, and none that says "Needs Unix".
//! `HUFFKIT_C_ONLY` keeps the programs whose name contains it.

use crate::common::{self, c};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, panic, thread};

fn sources(folder: &str) -> Vec<PathBuf> {
    let only = std::env::var("HUFFKIT_C_ONLY").unwrap_or_default();
    let entries = fs::read_dir(common::root().join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "c" || ending == "cpp"))
        .filter(|path| path.file_name().unwrap().to_string_lossy().contains(&only))
        .filter(|path| cfg!(unix) || !fs::read_to_string(path).unwrap().contains("Needs Unix"))
        .collect()
}

/// The program runs without arguments, in an empty folder of its own.
fn build_and_run(source: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join(source.file_stem().unwrap());
    c::build(&[source], &program);
    let output = common::run(c::launcher(&program).current_dir(&folder));
    let stderr = String::from_utf8_lossy(&output.stderr);
    stderr.lines().filter_map(|line| line.strip_prefix("skipped: ")).for_each(common::skip);
}

fn run_all(folders: &[&str]) {
    let folders = folders.iter().copied().chain(cfg!(windows).then_some("c_tests/windows"));
    let sources: Vec<_> = folders.flat_map(sources).collect();
    assert!(!sources.is_empty(), "no program matches");
    let (queue, failed) = (Mutex::new(sources.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(source) = next() {
                    if panic::catch_unwind(|| build_and_run(source)).is_err() {
                        failed.lock().unwrap().push(source);
                    }
                }
            });
        }
    });
    assert_eq!(*failed.lock().unwrap(), Vec::<&PathBuf>::new());
}

#[test]
fn every_c_and_cpp_program_passes() {
    run_all(&["c_tests/heavy", "c_tests"]);
}

#[test]
fn the_demos_compress_a_file_and_restore_it() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| fs::read(folder.path().join(name)).ok();
    let plain = b"an odd number of bytes ".repeat(301);
    fs::write(folder.path().join("plain"), &plain).unwrap();
    for bits in [8, 16] {
        let program = folder.path().join("demo");
        c::build(&[&common::root().join(format!("c_tests/demo_{bits}bit.c"))], &program);
        let succeeds = |arguments: &str| {
            let mut demo = c::launcher(&program);
            demo.args(arguments.split(' ')).current_dir(&folder).output().unwrap().status.success()
        };
        assert!(succeeds("c plain coded") && succeeds("d coded restored"));
        assert_eq!(read("restored").unwrap(), plain);
        let coded = read("coded").unwrap();
        assert!(coded.len() < plain.len() * 3 / 4);
        assert_eq!(huffkit::FrameInfo::read(&coded).unwrap().width.bits(), bits);
        for mistake in ["c plain ./plain", "c missing plain", "d plain lost", "c plain"] {
            assert!(!succeeds(mistake), "{mistake}");
        }
        assert_eq!((read("plain").unwrap(), read("lost")), (plain.clone(), None));
    }
}

/// The quick ones run again, since optimisation changes what a call needs of the stack.
#[test]
#[ignore = "streams 5 GiB through each engine: run by `make test-long`"]
fn the_long_programs_pass_too() {
    run_all(&["c_tests/long", "c_tests/heavy", "c_tests"]);
}
