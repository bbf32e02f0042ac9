//! The standard streams. They carry bytes as they are, since the C runtime and its text mode are not
//! involved. Only a console takes text.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::windows::io::AsHandle;
use std::process;
use std::sync::{Mutex, PoisonError};
use winapi_util::file::typ;

const ERROR_INVALID_HANDLE: i32 = 6;

pub fn standard_input() -> io::Result<File> {
    duplicate(io::stdin())
}

pub fn standard_output() -> io::Result<File> {
    duplicate(io::stdout())
}

/// Unlike the standard library's handles, a file has no buffer and hides no error.
fn duplicate(stream: impl AsHandle) -> io::Result<File> {
    let file = File::from(stream.as_handle().try_clone_to_owned()?);
    match typ(&file) {
        Ok(_) => Ok(file),
        Err(_) => Err(io::Error::from_raw_os_error(ERROR_INVALID_HANDLE)),
    }
}

pub fn write_to_standard_error(bytes: &[u8]) -> io::Result<()> {
    io::stderr().write_all(bytes)
}

/// Whether what is written to standard error goes anywhere.
pub fn standard_error_is_kept() -> bool {
    let kind = duplicate(io::stderr()).and_then(typ);
    io::stderr().is_terminal() || kind.is_ok_and(|kind| kind.is_disk() || kind.is_pipe())
}

/// Reads at least one byte, or none at the end.
pub fn read(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    // Read as a file, a console gives the letters of its code page, and takes Ctrl-C for the end.
    if file.is_terminal() && io::stdin().is_terminal() {
        return io::stdin().read(buffer);
    }
    file.read(buffer)
}

pub fn write_all(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    if file.is_terminal() && io::stdout().is_terminal() {
        return write_to_console(bytes);
    }
    file.write_all(bytes)
}

/// Shows UTF-8 under any code page, and a mark for each byte that is not text.
fn write_to_console(bytes: &[u8]) -> io::Result<()> {
    /// The start of a character whose end is in the next write.
    static WAITING: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    let mut waiting = WAITING.lock().unwrap_or_else(PoisonError::into_inner);
    waiting.extend_from_slice(bytes);
    let tail = waiting.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_cut = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
    let size = waiting.len() - if is_cut { tail.len() } else { 0 };
    let text = String::from_utf8_lossy(&waiting[..size]).into_owned();
    waiting.drain(..size);
    io::stdout().write_all(text.as_bytes())?;
    io::stdout().flush()
}

/// Ends silently when the reader has gone.
pub fn end_on_closed_pipe() -> ! {
    process::exit(1)
}
