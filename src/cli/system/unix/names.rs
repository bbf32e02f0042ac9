//! Names, which are any bytes.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

/// The shell has expanded the wildcards.
pub fn arguments() -> Vec<OsString> {
    std::env::args_os().collect()
}

/// `name` ends with `end`, in some letter case.
pub fn without_end(name: &OsStr, end: &str) -> OsString {
    OsStr::from_bytes(&name.as_bytes()[..name.len() - end.len()]).into()
}

/// Any name without a slash or a zero can be a file's.
pub fn usable_name(name: String) -> String {
    name
}
