//! The names of compressed files, and of what they restore to.

use crate::habits::habits;
use crate::system;
use huffkit::Format;
use std::ffi::OsString;
use std::iter;
use std::path::{Path, PathBuf};

const FRAME_SUFFIX: &str = ".hk";

/// The suffix that new files get, and those that mark a file as compressed.
pub struct Suffixes {
    pub own: String,
    known: Vec<String>,
}

impl Suffixes {
    pub fn new(chosen: Option<&str>, format: Option<Format>) -> Self {
        let own = chosen.map(String::from).or(format.map(suffix_of)).unwrap_or(FRAME_SUFFIX.into());
        let mut known = vec![own.clone(), FRAME_SUFFIX.into()];
        known.extend(Format::ALL.iter().copied().flat_map(suffixes_of));
        Self { own, known }
    }

    pub fn compressed_name(&self, path: &Path) -> PathBuf {
        let mut name = OsString::from(path);
        name.push(&self.own);
        name.into()
    }

    /// The file to read for `path`: as with gzip, `-d notes` finds `notes.hk`.
    pub fn implied_name(&self, path: &Path) -> PathBuf {
        let with_suffix = self.compressed_name(path);
        let exists = |path| system::metadata(path).is_ok();
        if !exists(path) && exists(&with_suffix) { with_suffix } else { path.into() }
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
    let fits = |&format: &Format| suffixes_of(format).any(|end| without(path, &end).is_some());
    Format::ALL.iter().copied().find(fits)
}

/// Whether `path` has a suffix that suggests `format`, and that other programs use too.
pub fn has_loose_suffix(path: &Path, format: Format) -> bool {
    habits(format).loose_suffix.is_some_and(|suffix| without(path, suffix).is_some())
}

fn suffix_of(format: Format) -> String {
    habits(format).suffix.map_or_else(|| format!(".{format}"), String::from)
}

fn suffixes_of(format: Format) -> impl Iterator<Item = String> {
    let others = habits(format).aliases.iter().copied().chain(habits(format).loose_suffix);
    iter::once(suffix_of(format)).chain(others.map(String::from))
}

/// Letter case is ignored, since old archives shout.
fn without(path: &Path, suffix: &str) -> Option<PathBuf> {
    let name = path.file_name()?;
    let (stem, end) = name.as_encoded_bytes().split_at(name.len().checked_sub(suffix.len())?);
    let fits = end.eq_ignore_ascii_case(suffix.as_bytes()) && !matches!(stem, b"" | b"." | b"..");
    fits.then(|| path.with_file_name(system::without_end(name, suffix)))
}
