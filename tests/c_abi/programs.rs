//! Compiles and runs every program in `c_tests/`.
//!
//! Those at the top also run under memory checkers, in `.ci/memory`. Those in `heavy/` cannot: they
//! code tens of megabytes, replace the allocator or limit the process. Those in `long/` take minutes.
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
    let sources: Vec<_> = folders.iter().flat_map(|folder| sources(folder)).collect();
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

/// The quick ones run again, since optimisation changes what a call needs of the stack.
#[test]
#[ignore = "streams 5 GiB through each engine: run by `make test-long`"]
fn the_long_programs_pass_too() {
    run_all(&["c_tests/long", "c_tests/heavy", "c_tests"]);
}
