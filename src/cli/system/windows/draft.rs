//! A new file, which gets its name only when it is whole.

use super::files::{self, FILE_FLAG_BACKUP_SEMANTICS, FileId, Metadata, file_id};
use crate::system::{DRAFT_PREFIX, folder};
use std::fs::{self, File, FileTimes};
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// A file under a temporary name, in the folder of its final one. Dropping it removes the file, and
/// so does Ctrl-C.
pub struct Draft {
    temporary: TempPath,
    target: PathBuf,
    force: bool,
    model: Option<fs::Metadata>,
}

/// The latest draft's temporary name. It is locked while a file is made or renamed.
fn latest() -> MutexGuard<'static, Option<PathBuf>> {
    static LATEST: Mutex<Option<PathBuf>> = Mutex::new(None);
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs on a thread of its own, so the command may be waiting for input meanwhile. An open file can
/// be removed: it goes when the process does.
fn abandon() {
    let latest = latest();
    if let Some(path) = &*latest {
        let _ = fs::remove_file(path);
    }
    // The command must make no more files in the moment that is left to it.
    std::mem::forget(latest);
}

impl Draft {
    /// `force` lets it replace `target`. It takes the times and the read-only mark of `model`.
    pub fn new(target: &Path, force: bool, model: Option<&Metadata>) -> io::Result<(File, Self)> {
        if files::special_name(target).is_some() {
            return Err(io::Error::other("is the name of a device"));
        }
        let target = path::absolute(target)?;
        huffkit::console::before_interruption(abandon)?;
        let mut latest = latest();
        let create = |path: &Path| File::create_new(path);
        let made = tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder(&target), create);
        let (file, temporary) = made?.into_parts();
        *latest = Some(temporary.to_path_buf());
        let model = model.and_then(|model| model.stored.clone());
        Ok((file, Self { temporary, target, force, model }))
    }

    /// Closes `file` and gives it its name. With `durable`, that is on the disk when the call returns.
    pub fn publish(self, file: File, durable: bool) -> io::Result<FileId> {
        let Self { temporary, target, force, model } = self;
        // A missing attribute is no reason to lose data.
        let _ = model.as_ref().map(|model| copy_times(model, &file));
        if durable {
            files::sync(&file)?;
        }
        let drafted = files::metadata_of(&file)?;
        files::close(file)?;
        {
            let _no_interruption = latest();
            if force { replace(temporary, &target) } else { rename(temporary, &target) }?;
            // No sooner: not every file system can remove a draft that is read-only.
            if model.is_some_and(|model| model.permissions().readonly()) {
                let _ = files::set_read_only(&target, true);
            }
        }
        if durable {
            sync_folder(folder(&target));
        }
        // On FAT, a file's number changes with its name.
        Ok(file_id(&files::metadata(&target).unwrap_or(drafted)))
    }
}

fn copy_times(model: &fs::Metadata, file: &File) -> io::Result<()> {
    file.set_times(FileTimes::new().set_accessed(model.accessed()?).set_modified(model.modified()?))
}

fn replace(mut temporary: TempPath, target: &Path) -> io::Result<()> {
    files::despite_read_only(target, || fs::rename(&temporary, target))?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Fails with [`ErrorKind::AlreadyExists`] rather than replace a file.
fn rename(temporary: TempPath, target: &Path) -> io::Result<()> {
    let temporary = match temporary.persist_noclobber(target) {
        Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => failure.path,
        result => return result.map_err(|failure| failure.error),
    };
    // Only the standard library's calls take paths of 260 letters or more, and its rename replaces.
    // An empty file claims the name.
    drop(File::create_new(target)?);
    replace(temporary, target).inspect_err(|_| drop(fs::remove_file(target)))
}

/// Waits until the names in a folder are on the disk. Not every file system or user may ask.
fn sync_folder(folder: &Path) {
    let opened = File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(folder);
    let _ = opened.and_then(|folder| folder.sync_all());
}
