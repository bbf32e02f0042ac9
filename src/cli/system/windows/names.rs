//! Names, which are UTF-16, lack some characters, and may stand for devices.

use super::wildcards;
use std::ffi::{OsStr, OsString};
use std::os::windows::ffi::{OsStrExt, OsStringExt};

/// Neither `cmd` nor PowerShell expands wildcards for a program.
pub fn arguments() -> Vec<OsString> {
    let mut given = std::env::args_os();
    given.next().into_iter().chain(given.flat_map(wildcards::expand)).collect()
}

/// `name` ends with `end`, in some letter case.
pub fn without_end(name: &OsStr, end: &str) -> OsString {
    let units: Vec<u16> = name.encode_wide().collect();
    OsString::from_wide(&units[..units.len() - end.encode_utf16().count()])
}

/// A name from another system, which has no folder or drive, made fit for a file.
pub fn usable_name(name: String) -> String {
    let name = name.replace(['<', '>', '"', '|', '?', '*'], "_");
    if is_reserved(&name) { format!("_{name}") } else { name }
}

/// Whether `name` stands for a device in every folder. Before Windows 11, `AUX.C` does too.
pub(super) fn is_reserved(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end_matches(' ').to_ascii_uppercase();
    match stem.strip_prefix("COM").or(stem.strip_prefix("LPT")) {
        Some(port) => matches!(port.parse(), Ok('0'..='9' | '¹' | '²' | '³')),
        None => ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str()),
    }
}
