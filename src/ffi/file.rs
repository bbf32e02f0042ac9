//! From one `FILE` to another.

use super::codec::huffkit_codec;
use super::guard::with_codec;
use super::pointers::NULL;
use super::status::huffkit_status;
use crate::codec::{Direction, Pipe};
use crate::{Error, ErrorKind, Result};
use libc::FILE;
use std::io;

/// Compresses the rest of `src` to `dst`, and flushes `dst`. Both are open in binary mode, and may
/// be pipes: neither is sought in or closed. After `HUFFKIT_ERROR_IO`, `ferror` tells which failed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_compress_file(
    codec: *mut huffkit_codec,
    src: *mut FILE,
    dst: *mut FILE,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { copy(codec, Direction::Compress, src, dst) }
}

/// Decompresses all the frames in the rest of `src` to `dst`, in the manner of
/// `huffkit_compress_file`. After a failure, discard what was written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_decompress_file(
    codec: *mut huffkit_codec,
    src: *mut FILE,
    dst: *mut FILE,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { copy(codec, Direction::Decompress, src, dst) }
}

/// Each pointer is NULL, or a live handle or an open file.
unsafe fn copy(
    codec: *mut huffkit_codec,
    direction: Direction,
    src: *mut FILE,
    dst: *mut FILE,
) -> huffkit_status {
    // SAFETY: the caller's promise.
    unsafe {
        with_codec(codec, |codec| {
            if src.is_null() || dst.is_null() {
                return Err(NULL);
            }
            if src == dst {
                return Err(Error::invalid_argument("the input and the output are one FILE"));
            }
            codec.pump(direction, &mut Files { src, dst })?;
            if libc::fflush(dst) == 0 { Ok(()) } else { Err(failure(WRITING_FAILED)) }
        })
    }
}

const READING_FAILED: &str = "reading the input failed with errno {}";
const WRITING_FAILED: &str = "writing the output failed with errno {}";

/// Two open files.
struct Files {
    src: *mut FILE,
    dst: *mut FILE,
}

impl Pipe for Files {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        loop {
            // SAFETY: the file is open, and the buffer has that length.
            let (size, ended) = unsafe {
                let size = libc::fread(buffer.as_mut_ptr().cast(), 1, buffer.len(), self.src);
                (size, libc::feof(self.src) != 0)
            };
            if size == buffer.len() || ended {
                return Ok(size);
            }
            if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
                return Err(failure(READING_FAILED));
            }
            // SAFETY: the file is open.
            unsafe { libc::clearerr(self.src) };
            if size != 0 {
                return Ok(size);
            }
        }
    }

    // An interrupted write is not tried again, since stdio may have dropped what it had buffered.
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        // SAFETY: the file is open, and the buffer has that length.
        let size = unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.dst) };
        if size == bytes.len() { Ok(()) } else { Err(failure(WRITING_FAILED)) }
    }
}

fn failure(message: &'static str) -> Error {
    let errno = io::Error::last_os_error().raw_os_error().unwrap_or(0);
    Error::new(ErrorKind::Io, message).with([errno.unsigned_abs().into()])
}
