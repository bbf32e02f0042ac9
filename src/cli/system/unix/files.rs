//! Files: their kind, their identity, and getting them safely onto the disk.

use crate::system::same_file;
use nix::errno::Errno;
use std::fs::File;
use std::io;
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};

pub use std::fs::{Metadata, metadata, remove_file, symlink_metadata as link_metadata};

/// A device and an inode, which all the names of a file share.
pub type FileId = (u64, u64);

pub fn metadata_of(file: &File) -> io::Result<Metadata> {
    file.metadata()
}

pub fn file_id(file: &Metadata) -> FileId {
    (file.dev(), file.ino())
}

/// A writer can put a file's time of modification back, but not that of its last change.
pub fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    let state =
        |file: &Metadata| (file.len(), file.modified().ok(), file.ctime(), file.ctime_nsec());
    same_file(before, now) && state(before) == state(now)
}

/// Whether this is a regular file that will still be there when it is closed.
pub fn has_a_name(file: &Metadata) -> bool {
    file.is_file() && file.nlink() > 0
}

pub fn is_disk(file: &Metadata) -> bool {
    file.file_type().is_block_device()
}

/// Whether what is written can be read back. A terminal, a socket or `/dev/null` keeps nothing.
pub fn stores_data(file: &Metadata) -> bool {
    file.is_file() || is_disk(file) || file.file_type().is_fifo()
}

pub fn read_exact_at(file: &File, piece: &mut [u8], offset: u64) -> io::Result<()> {
    file.read_exact_at(piece, offset)
}

/// A network file system may report a failed write only now. Dropping the file would hide that.
pub fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

/// Waits until the file is on the disk, if its file system has a way to ask for that.
pub fn sync(file: &File) -> io::Result<()> {
    const CANNOT: [Errno; 4] = [Errno::EINVAL, Errno::ENOSYS, Errno::ENOTSUP, Errno::ENOTTY];
    file.sync_all().or_else(|error| match error.raw_os_error().map(Errno::from_raw) {
        Some(cause) if CANNOT.contains(&cause) => Ok(()),
        _ => Err(error),
    })
}
