//! A new file, which gets its name only when it is whole.

use super::files::{FileId, close, file_id, sync};
use super::signals;
use crate::system::{DRAFT_PREFIX, folder};
use std::fs::{self, File, FileTimes, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{self, Path, PathBuf};
use tempfile::TempPath;

/// A file under a temporary name, in the folder of its final one. Dropping it removes the file, and
/// so does a signal.
pub struct Draft {
    id: FileId,
    temporary: TempPath,
    target: PathBuf,
    force: bool,
    model: Option<Metadata>,
    /// Last, so that it is dropped when the temporary file is gone.
    _hold: signals::Hold,
}

impl Draft {
    /// `force` lets it replace `target`. It takes the owner, mode and times of `model`.
    pub fn new(target: &Path, force: bool, model: Option<&Metadata>) -> io::Result<(File, Self)> {
        let target = path::absolute(target)?;
        let _hold = signals::Hold::new()?;
        // A copy of a private file must not be readable while it is written.
        let create = |path: &Path| create_new(path, model.is_some());
        let made = tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder(&target), create);
        let (file, temporary) = made?.into_parts();
        let id = file_id(&file.metadata()?);
        Ok((file, Self { id, temporary, target, force, model: model.cloned(), _hold }))
    }

    /// Closes `file` and gives it its name. With `durable`, that is on the disk when the call returns.
    pub fn publish(self, file: File, durable: bool) -> io::Result<FileId> {
        if let Some(model) = &self.model {
            copy_attributes(model, &file);
        }
        if durable {
            sync(&file)?;
        }
        close(file)?;
        signals::check()?;
        if self.force {
            self.temporary.persist(&self.target)?;
        } else {
            rename_unless_taken(self.temporary, &self.target)?;
        }
        if durable {
            sync_folder(folder(&self.target))?;
        }
        Ok(self.id)
    }
}

/// Fails if the name is taken. Only its owner can read a `private` file.
fn create_new(path: &Path, private: bool) -> io::Result<File> {
    let mode = if private { 0o600 } else { 0o666 };
    File::options().write(true).create_new(true).mode(mode).open(path)
}

/// Waits until the names in a folder are on the disk. A drop box cannot be opened to ask.
fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync(&folder)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        result => result,
    }
}

/// Fails with [`ErrorKind::AlreadyExists`] rather than replace a file.
fn rename_unless_taken(temporary: TempPath, target: &Path) -> io::Result<()> {
    let temporary = match temporary.persist_noclobber(target) {
        Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => failure.path,
        result => return result.map_err(|failure| failure.error),
    };
    // Some file systems have neither such a rename nor hard links. An empty file claims the name.
    drop(create_new(target, true)?);
    temporary.persist(target).map_err(|failure| {
        let _ = fs::remove_file(target);
        failure.error
    })
}

/// Does what the user and the file system allow: a missing attribute is no reason to lose data.
fn copy_attributes(model: &Metadata, file: &File) {
    let mut mode = model.mode() & 0o7777;
    if fchown(file, None, Some(model.gid())).is_err() {
        // The file is in another group, which gets no more than everyone had.
        mode &= 0o5707 | (mode & 0o007) << 3;
    }
    if fchown(file, Some(model.uid()), None).is_err() {
        mode &= !0o4000;
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    if let (Ok(accessed), Ok(modified)) = (model.accessed(), model.modified()) {
        let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
}
