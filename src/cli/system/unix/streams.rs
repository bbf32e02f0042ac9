//! The standard streams, and reads and writes that wait even in non-blocking mode.

use super::signals;
use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt};

pub use super::signals::end_on_closed_pipe;

/// A signal that comes just before a wait does not interrupt it, and is seen this much later.
const SIGNAL_CHECK_MILLISECONDS: u16 = 200;

huffkit::note_closed_streams_at_start!();

pub fn standard_input() -> io::Result<File> {
    duplicate(io::stdin())
}

pub fn standard_output() -> io::Result<File> {
    duplicate(io::stdout())
}

/// Unlike the standard library's handles, a file has no buffer and hides no error.
fn duplicate(stream: impl AsFd) -> io::Result<File> {
    if huffkit::startup::was_closed(stream.as_fd().as_raw_fd()) {
        return Err(Errno::EBADF.into());
    }
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// Needs no free descriptor, so that it can report the lack of one.
pub fn write_to_standard_error(bytes: &[u8]) -> io::Result<()> {
    write_all(io::stderr(), bytes)
}

/// Whether what is written to standard error goes anywhere.
pub fn standard_error_is_kept() -> bool {
    let is_null = |stream: &fs::Metadata| {
        stream.file_type().is_char_device()
            && fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == stream.rdev())
    };
    // The standard library reports success for a descriptor that is not open for writing.
    let probe = |mut file: File| file.write(&[]).and_then(|_| file.metadata());
    duplicate(io::stderr()).and_then(probe).is_ok_and(|stream| !is_null(&stream))
}

/// Reads at least one byte, or none at the end.
pub fn read(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    // A signal that is held back would not end a read that waits.
    if signals::are_held() {
        wait_until(file, PollFlags::POLLIN)?;
    }
    loop {
        match file.read(buffer) {
            Err(error) if is_transient(&error) => wait_until(file, PollFlags::POLLIN)?,
            result => return result,
        }
    }
}

pub fn write_all(mut stream: impl Write + AsFd, mut bytes: &[u8]) -> io::Result<()> {
    signals::check()?;
    while !bytes.is_empty() {
        match stream.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if is_transient(&error) => wait_until(&stream, PollFlags::POLLOUT)?,
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// The mode belongs to every process that shares the stream, so it is left as it is.
fn wait_until(stream: impl AsFd, ready: PollFlags) -> io::Result<()> {
    loop {
        signals::check()?;
        let timeout = signals::are_held().then_some(SIGNAL_CHECK_MILLISECONDS);
        match poll(&mut [PollFd::new(stream.as_fd(), ready)], timeout) {
            Ok(0) | Err(Errno::EINTR | Errno::EAGAIN) => {}
            Ok(_) => return Ok(()),
            Err(error) => return Err(error.into()),
        }
    }
}
