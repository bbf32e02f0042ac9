//! Files of lines that are only ever added to.

use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

pub fn folder() -> PathBuf {
    crate::common::root().join("tests/compat")
}

/// The folder for what this minor version writes.
pub fn release_folder() -> PathBuf {
    let release = concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"));
    folder().join("golden").join(release)
}

/// Whether `make golden` is running.
pub fn is_adding() -> bool {
    std::env::var_os("HUFFKIT_ADD_GOLDEN").is_some()
}

/// The lines of a record, which has none if it is missing.
pub fn lines(path: &Path) -> Vec<String> {
    let text = if path.exists() { fs::read_to_string(path).unwrap() } else { String::new() };
    text.lines().map(str::to_owned).collect()
}

pub fn append(path: &Path, line: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    writeln!(File::options().create(true).append(true).open(path).unwrap(), "{line}").unwrap();
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn unhex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    let byte = |start| u8::from_str_radix(&digits[start..start + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

/// The first half of a SHA-256.
pub fn digest(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes)[..16])
}
