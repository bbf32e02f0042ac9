//! Files: their kind, their identity, and getting them safely onto the disk.

use super::names::is_reserved;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::os::windows::fs::OpenOptionsExt;
use std::path::{self, Component, Path, Prefix};
use winapi_util::file::{information, typ};

/// Lets a folder be opened.
pub(super) const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
const FILE_FLAG_OPEN_REPARSE_POINT: u32 = 0x0020_0000;
const ERROR_INVALID_FUNCTION: i32 = 1;
const ERROR_NOT_SUPPORTED: i32 = 50;

/// What all the names of a file share. Pipes cannot be told apart, nor can devices or disks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum FileId {
    Stored { volume: u64, index: u64 },
    Pipe,
    Device,
    Disk,
}

/// The standard library's has no identity, takes a pipe for a file, and fails for a device.
#[derive(Clone)]
pub struct Metadata {
    id: FileId,
    links: u64,
    /// For what a file system holds.
    pub(super) stored: Option<fs::Metadata>,
}

impl Metadata {
    fn special(id: FileId) -> Self {
        Self { id, links: 0, stored: None }
    }

    pub fn is_file(&self) -> bool {
        self.stored.as_ref().is_some_and(fs::Metadata::is_file)
    }

    pub fn is_dir(&self) -> bool {
        self.stored.as_ref().is_some_and(fs::Metadata::is_dir)
    }

    pub fn len(&self) -> u64 {
        self.stored.as_ref().map_or(0, fs::Metadata::len)
    }
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    look_up(path, 0)
}

/// Does not follow a link.
pub fn link_metadata(path: &Path) -> io::Result<Metadata> {
    look_up(path, FILE_FLAG_OPEN_REPARSE_POINT)
}

fn look_up(path: &Path, flags: u32) -> io::Result<Metadata> {
    if let Some(id) = special_name(path) {
        return Ok(Metadata::special(id));
    }
    let mut options = File::options();
    metadata_of(
        &options.access_mode(0).custom_flags(flags | FILE_FLAG_BACKUP_SEMANTICS).open(path)?,
    )
}

/// Goes by the name alone, since opening a pipe uses up its connection.
pub(super) fn special_name(path: &Path) -> Option<FileId> {
    // This makes `\\.\NUL` of `NUL`.
    let path = path::absolute(path).ok()?;
    let mut parts = path.components();
    let Component::Prefix(prefix) = parts.next()? else { return None };
    let (Prefix::DeviceNS(name) | Prefix::Verbatim(name)) = prefix.kind() else { return None };
    if name.eq_ignore_ascii_case("pipe") {
        Some(FileId::Pipe)
    } else if parts.any(|part| part != Component::RootDir) {
        None
    } else if is_reserved(&name.to_string_lossy()) {
        Some(FileId::Device)
    } else {
        Some(FileId::Disk)
    }
}

pub fn metadata_of(file: &File) -> io::Result<Metadata> {
    let kind = typ(file)?;
    if !kind.is_disk() {
        return Ok(Metadata::special(if kind.is_pipe() { FileId::Pipe } else { FileId::Device }));
    }
    let Ok(facts) = information(file) else { return Ok(Metadata::special(FileId::Disk)) };
    let index = match facts.file_index() {
        // Some network and virtual drives number no files, and must not seem to hold just one.
        0 | u64::MAX => facts.creation_time().unwrap_or(0),
        index => index,
    };
    let id = FileId::Stored { volume: facts.volume_serial_number(), index };
    Ok(Metadata { id, links: facts.number_of_links(), stored: Some(file.metadata()?) })
}

pub fn file_id(file: &Metadata) -> FileId {
    file.id
}

pub fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    let modified = |file: &Metadata| file.stored.as_ref()?.modified().ok();
    (before.id, before.len(), modified(before)) == (now.id, now.len(), modified(now))
}

/// Whether this is a regular file that will still be there when it is closed.
pub fn has_a_name(file: &Metadata) -> bool {
    file.is_file() && file.links > 0
}

pub fn is_disk(file: &Metadata) -> bool {
    file.id == FileId::Disk
}

/// Whether what is written can be read back. A pipe leads to its other end only.
pub fn stores_data(file: &Metadata) -> bool {
    file.is_file() || is_disk(file)
}

/// Leaves the file's position as it was, which `seek_read` would not.
pub fn read_exact_at(mut file: &File, piece: &mut [u8], offset: u64) -> io::Result<()> {
    let position = file.stream_position()?;
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(piece)?;
    file.seek(SeekFrom::Start(position)).map(drop)
}

/// Windows reports no failed write on closing.
pub fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

/// Waits until the file is on the disk, if its file system has a way to ask for that.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.raw_os_error() {
        Some(ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED) => Ok(()),
        _ => Err(error),
    })
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    despite_read_only(path, || fs::remove_file(path))
}

/// Runs `destroy`, which removes or replaces `path`. As on Unix, a read-only file is no obstacle.
pub(super) fn despite_read_only(
    path: &Path,
    destroy: impl Fn() -> io::Result<()>,
) -> io::Result<()> {
    let is_read_only =
        || fs::symlink_metadata(path).is_ok_and(|file| file.permissions().readonly());
    match destroy() {
        Err(error) if error.kind() == ErrorKind::PermissionDenied && is_read_only() => {
            set_read_only(path, false)?;
            destroy().inspect_err(|_| drop(set_read_only(path, true)))
        }
        result => result,
    }
}

pub(super) fn set_read_only(path: &Path, read_only: bool) -> io::Result<()> {
    let mut permissions = fs::symlink_metadata(path)?.permissions();
    permissions.set_readonly(read_only);
    fs::set_permissions(path, permissions)
}
