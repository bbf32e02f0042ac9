//! Generates the C header into the build folder.
//!
//! The copy in `include/` is committed, so that a build never writes into the source tree. A test
//! compares the two.

use crate::variable;
use std::fs;
use std::path::Path;

pub fn generate() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let mut config =
        cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is unreadable");
    let (top, bottom) = (config.header.take(), config.trailer.take());
    let mut parts = Vec::from_iter(top);
    add_sections(Path::new("src/ffi"), &config, &mut parts);
    parts.extend(bottom);
    fs::write(Path::new(&variable("OUT_DIR")).join("huffkit.h"), parts.join("\n\n") + "\n")
        .expect("huffkit.h cannot be written");
}

/// Adds a section for each module in `folder`, in the order of their declarations. Given them all
/// at once, cbindgen would put every constant before the first call.
fn add_sections(folder: &Path, config: &cbindgen::Config, parts: &mut Vec<String>) {
    let index = read(&folder.join("mod.rs"));
    for name in index.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')) {
        match folder.join(name) {
            inner if inner.is_dir() => add_sections(&inner, config, parts),
            stem => parts.extend(section(&stem.with_extension("rs"), config)),
        }
    }
}

/// What a module exports, if anything, under the first line of its documentation.
fn section(module: &Path, config: &cbindgen::Config) -> Option<String> {
    let bindings = cbindgen::Builder::new().with_config(config.clone()).with_src(module).generate();
    // The compiler explains a syntax error better, so let it get there.
    let bindings = bindings.inspect_err(|error| println!("cargo::warning=huffkit.h: {error}"));
    let mut text = Vec::new();
    bindings.ok()?.write(&mut text);
    let text = String::from_utf8(text).ok().filter(|text| !text.trim().is_empty())?;

    let source = read(module);
    let title = source.lines().next()?.trim_start_matches("//! ").trim_end_matches('.');
    let banner = format!("/* {:=<width$} */", format!("==== {title} "), width = WIDTH - 6);
    let items = text.trim().split("\n\n").map(fold_short_comment);
    Some([banner].into_iter().chain(items).collect::<Vec<_>>().join("\n\n"))
}

const WIDTH: usize = 100;

fn fold_short_comment(item: &str) -> String {
    match item.strip_prefix("/**\n * ").and_then(|rest| rest.split_once("\n */")) {
        Some((comment, code)) if !comment.contains('\n') && comment.len() + 7 <= WIDTH => {
            format!("/** {comment} */{code}")
        }
        _ => item.to_owned(),
    }
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
