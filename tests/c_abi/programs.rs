//! Compiles and runs every program in `c_tests/`.
//!
//! `HUFFKIT_C_ONLY` keeps those whose name contains it, `HUFFKIT_C_RUNNER` names a wrapper such as
//! valgrind, and `CFLAGS` and `CXXFLAGS` can add sanitizers.

use crate::common::{self, c};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, panic, thread};

fn sources() -> Vec<PathBuf> {
    let only = std::env::var("HUFFKIT_C_ONLY").unwrap_or_default();
    let entries = fs::read_dir(common::root().join("c_tests")).unwrap();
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

#[test]
fn every_c_and_cpp_program_passes() {
    let sources = sources();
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
