//! Finding the files in folders.

use crate::report::{Failure, Outcome, escaped};
use std::fs;
use std::path::{Path, PathBuf};

/// The regular files under a folder, in the order of their names. Links are not followed.
///
/// A folder is listed whole before its first file is given, so new outputs are not met.
pub struct Walk {
    /// The last is next. `true` marks a folder.
    waiting: Vec<(PathBuf, bool)>,
}

impl Walk {
    pub fn new(folder: &Path) -> Self {
        Self { waiting: vec![(folder.into(), true)] }
    }

    fn enter(&mut self, folder: &Path) -> std::io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = entry.file_type()?;
            if kind.is_dir() || kind.is_file() {
                entries.push((entry.path(), kind.is_dir()));
            }
        }
        entries.sort_by(|one, other| other.cmp(one));
        self.waiting.append(&mut entries);
        Ok(())
    }
}

impl Iterator for Walk {
    type Item = Outcome<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (path, is_folder) = self.waiting.pop()?;
            if !is_folder {
                return Some(Ok(path));
            }
            if let Err(error) = self.enter(&path) {
                return Some(Err(Failure::io(escaped(&path), error)));
            }
        }
    }
}
