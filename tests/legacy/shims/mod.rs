//! The drop-in shims of `examples/shims`, each under a program that calls it as its users do.

use crate::common::{self, c, root};
use std::fs;

/// Copies the shim into one folder with its caller, as a user would, then builds and runs them.
fn try_shim(name: &str, shim: &str) {
    let folder = tempfile::tempdir().unwrap();
    let place = |file: &str| folder.path().join(file);
    fs::copy(root().join("c_tests/check.h"), place("check.h")).unwrap();
    for source in [root().join("tests/legacy/shims"), root().join("examples/shims").join(name)] {
        for entry in fs::read_dir(source).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
    }
    c::build(&[&place(&format!("{name}.c")), &place(shim)], &place(name));
    common::run(&mut c::launcher(&place(name)));
}

#[test]
fn the_bcl_shim_stands_in_for_the_original() {
    try_shim("bcl", "huffman.c");
}

#[test]
fn the_quake_shim_stands_in_for_the_original() {
    try_shim("quake", "huffman_shim.c");
}
