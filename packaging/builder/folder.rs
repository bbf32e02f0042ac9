//! The folder of results, which other programs may be using meanwhile.

use crate::Result;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};

/// Waits until no other builder has the file open.
pub fn open_locked(path: &Path) -> Result<File> {
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let file = file.map_err(|error| format!("{}: {error}", path.display()))?;
    // Like cargo, go on where the file system has no locks.
    _ = file.lock();
    Ok(file)
}

pub struct Folder {
    path: PathBuf,
    scratch: PathBuf,
    names: Vec<String>,
}

impl Folder {
    /// Lets `fill` put `contents` there, unless they were made from `source` as it is now. So the
    /// files keep their times while cargo's do, and what uses them is not linked again.
    pub fn update(
        path: &Path,
        source: &Path,
        contents: &str,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut newest = source.metadata()?.modified()?;
        for own_source in fs::read_dir("packaging/builder")? {
            newest = newest.max(own_source?.metadata()?.modified()?);
        }
        let origin = format!("{contents} from {source:?} of {newest:?}");
        fs::create_dir_all(path)?;
        // Its first line is the origin, and the others name the files.
        let mut record = open_locked(&path.join(".huffkit-built"))?;
        let mut text = String::new();
        record.read_to_string(&mut text)?;
        let mut lines = text.lines();
        if lines.next() == Some(&origin) && lines.all(|name| path.join(name).exists()) {
            return Ok(());
        }

        record.set_len(0)?;
        record.rewind()?;
        let scratch = path.join(".huffkit-scratch");
        _ = fs::remove_dir_all(&scratch);
        fs::create_dir(&scratch)?;
        let mut folder = Self { path: path.to_owned(), scratch, names: Vec::new() };
        let outcome = fill(&mut folder);
        fs::remove_dir_all(&folder.scratch)?;
        outcome?;
        Ok(writeln!(record, "{origin}\n{}", folder.names.join("\n"))?)
    }

    /// Replaces the file `name` at one stroke. `write` may leave others beside the path it is given.
    pub fn put(&mut self, name: &str, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let draft = self.scratch.join(name);
        write(&draft)
            .and_then(|()| Ok(fs::rename(&draft, self.path.join(name))?))
            .map_err(|error| format!("{name}: {error}"))?;
        self.names.push(name.to_owned());
        Ok(())
    }

    pub fn copy(&mut self, source: &Path, name: &str) -> Result<()> {
        self.put(name, |draft| Ok(fs::copy(source, draft).map(drop)?))
    }

    #[cfg(unix)]
    pub fn link(&mut self, original: &str, name: &str) -> Result<()> {
        self.put(name, |draft| Ok(std::os::unix::fs::symlink(original, draft)?))
    }

    #[cfg(not(unix))]
    pub fn link(&mut self, original: &str, name: &str) -> Result<()> {
        self.copy(&self.path.join(original), name)
    }
}
