//! `include/huffkit.h`, and the symbols behind it.

use crate::common::{self, c};
use std::fs;

const HEADER: &str = include_str!("../../include/huffkit.h");

/// The lines outside comments, each with whether a comment ends just above it.
fn code_lines() -> impl Iterator<Item = (&'static str, bool)> {
    let previous = std::iter::once("").chain(HEADER.lines());
    (c::exported_part(HEADER).lines().zip(previous))
        .filter(|(line, _)| !line.starts_with("/*") && !line.starts_with(" *"))
        .map(|(line, previous)| (line, previous.ends_with(" */")))
}

/// The name that a line of code declares, if it starts a declaration.
fn declared_name(line: &str) -> Option<&str> {
    if let Some(definition) = line.strip_prefix("#define ") {
        return definition.split(' ').next();
    }
    if !line.starts_with(char::is_alphabetic) || line.ends_with('{') {
        return None;
    }
    let head = match line.split_once("(*") {
        Some((_, pointer)) if line.starts_with("typedef") => pointer.split(')').next()?,
        _ => line.split(['(', ';']).next()?,
    };
    head.rsplit([' ', '*']).next()
}

#[cfg(feature = "header")]
#[test]
fn the_committed_header_is_up_to_date() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/huffkit.h"));
    if std::env::var_os("HUFFKIT_UPDATE_HEADER").is_some() {
        fs::write(common::root().join("include/huffkit.h"), generated).unwrap();
    } else {
        assert!(HEADER == generated, "include/huffkit.h is stale: run `make header`");
    }
}

#[test]
fn every_name_has_the_prefix_and_a_comment() {
    for (line, has_comment) in code_lines() {
        let Some(name) = declared_name(line) else { continue };
        assert!(name.starts_with("huffkit_") || name.starts_with("HUFFKIT_"), "{line}");
        assert!(has_comment || name == "HUFFKIT_H", "{name} has no comment");
    }
}

#[test]
fn no_type_changes_size_between_platforms_unseen() {
    for (line, _) in code_lines() {
        let mut words = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        assert!(!words.any(|word| ["long", "enum", "bool"].contains(&word)), "{line}");
    }
}

#[test]
fn included_twice_it_compiles_cleanly_in_every_standard() {
    let folder = tempfile::tempdir().unwrap();
    let version = ["MAJOR", "MINOR", "PATCH"].map(|part| format!("HUFFKIT_VERSION_{part}"));
    let parts = env!("CARGO_PKG_VERSION").split('.');
    let differs: Vec<_> =
        version.iter().zip(parts).map(|(name, part)| format!("{name} != {part}")).collect();
    let source = format!(
        "#include <huffkit.h>\n#include <huffkit.h>\n#if {}\n#error the crate has another version\n#endif\n\
         int unknown(uint64_t size) {{ return size == HUFFKIT_SIZE_UNKNOWN; }}\n",
        differs.join(" || ")
    );
    for standard in ["c89", "c99", "c11", "c++98", "c++11", "c++14", "c++17"] {
        let path = folder.path().join(if standard.contains("++") { "use.cpp" } else { "use.c" });
        fs::write(&path, &source).unwrap();
        common::run(c::compiler(standard).arg(c::SYNTAX_ONLY).arg(path));
    }
}

#[test]
#[cfg(unix)]
fn the_shared_library_exports_the_headers_calls_and_nothing_else() {
    use std::collections::BTreeSet;
    use std::process::Command;

    if !common::has_tool("nm") {
        return;
    }
    let (options, library, prefix) = if cfg!(target_vendor = "apple") {
        (["-g", "-U"], "libhuffkit.dylib", " _")
    } else {
        (["-D", "--defined-only"], "libhuffkit.so", " ")
    };
    let library = c::library_folder().join(library);
    let listing = common::run(Command::new("nm").args(options).arg(library)).stdout;
    let listing = String::from_utf8(listing).unwrap();
    let exported: BTreeSet<_> =
        listing.lines().filter_map(|line| line.rsplit(prefix).next()).collect();
    let declared: BTreeSet<_> = code_lines()
        .filter(|(line, _)| !line.starts_with('#') && !line.starts_with("typedef"))
        .filter_map(|(line, _)| declared_name(line))
        .collect();
    assert_eq!(exported, declared);
}
