//! The names of compressed files. An output's name comes from the input's, never from its content.

use huffkit::Format;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

const FRAME_SUFFIX: &str = ".hk";

/// Suffixes that other programs gave legacy files.
const OLDER_SUFFIXES: [&str; 3] = [".qq", ".huff", ".ahuff"];

/// The suffix that new files get, and those that mark a file as compressed.
pub struct Suffixes {
    pub own: String,
    known: Vec<String>,
}

impl Suffixes {
    pub fn new(chosen: Option<&str>, format: Option<Format>) -> Self {
        let own = chosen.map(String::from).or(format.map(suffix_of)).unwrap_or(FRAME_SUFFIX.into());
        let mut known = vec![own.clone(), FRAME_SUFFIX.into()];
        known.extend(Format::ALL.iter().copied().map(suffix_of));
        known.extend(OLDER_SUFFIXES.map(String::from));
        Self { own, known }
    }

    pub fn compressed_name(&self, path: &Path) -> PathBuf {
        let mut name = OsString::from(path);
        name.push(&self.own);
        name.into()
    }

    pub fn has_own(&self, path: &Path) -> bool {
        without(path, &self.own).is_some()
    }

    /// `path` without its suffix, if it has a known one.
    pub fn restored_name(&self, path: &Path) -> Option<PathBuf> {
        self.known.iter().find_map(|suffix| without(path, suffix))
    }
}

/// The legacy format whose suffix `path` has.
pub fn format_by_suffix(path: &Path) -> Option<Format> {
    Format::ALL.iter().copied().find(|&format| without(path, &suffix_of(format)).is_some())
}

fn suffix_of(format: Format) -> String {
    if format == Format::Pack { ".z".into() } else { format!(".{format}") }
}

/// Letter case is ignored, since old archives shout.
fn without(path: &Path, suffix: &str) -> Option<PathBuf> {
    let name = path.file_name()?.as_bytes();
    let (stem, end) = name.split_at(name.len().checked_sub(suffix.len())?);
    let fits = end.eq_ignore_ascii_case(suffix.as_bytes()) && !matches!(stem, b"" | b"." | b"..");
    fits.then(|| path.with_file_name(OsStr::from_bytes(stem)))
}
