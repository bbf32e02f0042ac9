//! Runs every code sample in the README and `docs/`, each in an empty folder.
//!
//! `HUFFKIT_DOCS_ONLY` keeps the pages whose path contains it.

use crate::common::{self, c};
use crate::python;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const RUN: [&str; 5] = ["c", "cpp", "python", "rust", "sh"];
/// A sample in these cannot run alone, so it must be part of a file that a test uses.
const QUOTED: [&str; 6] = ["cmake", "toml", "go", "java", "js", "lua"];
/// The tests of their own packages run these.
const RUN_BY_PACKAGE: [&str; 2] = ["csharp", "ts"];
const NOT_CODE: [&str; 4] = ["text", "console", "dot", "mermaid"];

struct Sample {
    place: String,
    language: String,
    code: String,
}

fn files_under(folder: &str) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![common::root().join(folder)]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.ends_with("node_modules") {
                continue;
            }
            if path.is_dir() { folders.push(path) } else { files.push(path) }
        }
    }
    files
}

fn pages() -> Vec<PathBuf> {
    let only = std::env::var("HUFFKIT_DOCS_ONLY").unwrap_or_default();
    let mut pages = files_under("docs");
    pages.push(common::root().join("README.md"));
    pages.retain(|page| page.extension().is_some_and(|ending| ending == "md"));
    pages.retain(|page| page.to_string_lossy().contains(&only));
    assert!(!pages.is_empty(), "no page matches");
    pages
}

fn samples_of(page: &Path) -> Vec<Sample> {
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().enumerate();
    let mut samples = Vec::new();
    while let Some((number, line)) = lines.next() {
        let Some((indent, language)) = line.split_once("```") else { continue };
        if !indent.trim().is_empty() {
            continue;
        }
        let body = lines.by_ref().map(|(_, line)| line.strip_prefix(indent).unwrap_or(line));
        let code = body.take_while(|&line| line != "```").flat_map(|line| [line, "\n"]).collect();
        let place = format!("{}:{}", page.display(), number + 1);
        samples.push(Sample { place, language: language.to_owned(), code });
    }
    samples
}

fn samples() -> impl Iterator<Item = Sample> {
    pages().into_iter().flat_map(|page| samples_of(&page))
}

/// Gives `run` each sample of `language` as a file, and an empty folder to work in.
fn for_each_sample(language: &str, run: impl Fn(&Path, &Path)) {
    for sample in samples().filter(|sample| sample.language == language) {
        println!("running {}", sample.place);
        let (home, empty) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let source = home.path().join("sample").with_extension(language);
        fs::write(&source, sample.code).unwrap();
        run(&source, empty.path());
    }
}

fn build_and_run(source: &Path, folder: &Path) {
    let program = source.with_extension("");
    c::build(&[source], &program);
    common::run(c::launcher(&program).current_dir(folder));
}

#[test]
fn every_sample_names_a_language_that_is_checked() {
    let known = [&RUN[..], &QUOTED, &RUN_BY_PACKAGE, &NOT_CODE].concat();
    for Sample { place, language, .. } in samples() {
        assert!(known.contains(&&*language), "{place}: \"{language}\" is none of {known:?}");
    }
}

#[test]
fn c_samples_run() {
    for_each_sample("c", build_and_run);
}

#[test]
fn cpp_samples_run() {
    for_each_sample("cpp", build_and_run);
}

#[test]
fn python_samples_run() {
    for_each_sample("python", |source, folder| {
        let Some(mut python) = python::interpreter() else { return };
        let output = python.arg(source).current_dir(folder).output().unwrap();
        match python::missing_package(&output) {
            Some(reason) => common::skip(&reason),
            None => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr)),
        }
    });
}

#[test]
#[cfg(feature = "cli")]
fn shell_samples_run() {
    let commands = Path::new(env!("CARGO_BIN_EXE_huffkit")).parent().unwrap();
    let path = format!("{}:{}", commands.display(), std::env::var("PATH").unwrap());
    for_each_sample("sh", |source, folder| {
        let mut shell = Command::new("sh");
        let output = shell.arg("-eu").arg(source).env("PATH", &path).current_dir(folder).output();
        let output = output.unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => {}
            Some(127) => common::skip(stderr.lines().last().unwrap_or("a command is missing")),
            _ => panic!("{stderr}"),
        }
    });
}

#[test]
fn rust_samples_run() {
    let has_rust = |page: &PathBuf| samples_of(page).iter().any(|sample| sample.language == "rust");
    let folder = c::library_folder();
    // Unlike the root's, the core's file has a hash in its name.
    let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let is_core = |file: &PathBuf| {
        let name = file.file_name().unwrap().to_string_lossy();
        name.starts_with("libhuffkit_core-") && name.ends_with(".rlib")
    };
    let core =
        files.filter(is_core).max_by_key(|file| file.metadata().unwrap().modified().unwrap());
    let core = core.unwrap();
    for page in pages().into_iter().filter(has_rust) {
        let empty = tempfile::tempdir().unwrap();
        common::run(
            Command::new(Path::new(env!("CARGO")).with_file_name("rustdoc"))
                .args(["--edition=2024", "--test"])
                .arg(page)
                .arg(format!("--extern=huffkit={}", folder.join("libhuffkit.rlib").display()))
                .arg(format!("--extern=huffkit_core={}", core.display()))
                .arg(format!("-Ldependency={}", folder.display()))
                .current_dir(&empty),
        );
    }
}

#[test]
fn other_samples_are_quoted_from_tested_files() {
    let files = ["bindings", "tests/install"].into_iter().flat_map(files_under);
    let texts: Vec<_> = files.filter_map(|file| fs::read_to_string(file).ok()).collect();
    for Sample { place, code, .. } in samples().filter(|one| QUOTED.contains(&&*one.language)) {
        assert!(texts.iter().any(|text| text.contains(&code)), "{place} is in no tested file");
    }
}
