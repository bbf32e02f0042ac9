//! From one `FILE` to another.

use super::codec::huffkit_codec;
use super::guard::{fail, with_handle};
use super::pointers::{NULL, handle, handle_mut, store_optional, text};
use super::status::{HUFFKIT_OK, huffkit_status, status_of};
use super::stdio;
use crate::codec::{Direction, Need, Pump};
use crate::{Error, ErrorKind, Result};
use core::ffi::{c_int, c_void};
use libc::FILE;

/// Compresses the rest of `src` to `dst`, and flushes `dst`. Both are open in binary mode, and may
/// be pipes: neither is sought in or closed. After `HUFFKIT_ERROR_IO`, `ferror` tells which failed.
///
/// The thread can be cancelled while it reads or writes. Then reset or free the codec.
///
/// On Windows a `FILE` belongs to one C runtime, and a program may have several. So there this name
/// and the next are macros for inline functions, which use the caller's runtime.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn huffkit_compress_file(
    codec: *mut huffkit_codec,
    src: *mut FILE,
    dst: *mut FILE,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { huffkit_code_file_(codec, 0, src, dst, &stdio::own()) }
}

/// Decompresses all the frames in the rest of `src` to `dst`, in the manner of
/// `huffkit_compress_file`. After a failure, discard what was written.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn huffkit_decompress_file(
    codec: *mut huffkit_codec,
    src: *mut FILE,
    dst: *mut FILE,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { huffkit_code_file_(codec, 1, src, dst, &stdio::own()) }
}

/// Private: a C runtime's `fread`, `fwrite`, `fflush`, `feof`, `ferror` and `&errno`.
// Cancelling a thread unwinds it from inside the first three. So they are called outside the guards,
// from functions that have nothing to drop.
#[repr(C)]
pub struct huffkit_stdio_ {
    pub read: unsafe extern "C-unwind" fn(*mut c_void, usize, usize, *mut FILE) -> usize,
    pub write: unsafe extern "C-unwind" fn(*const c_void, usize, usize, *mut FILE) -> usize,
    pub flush: unsafe extern "C-unwind" fn(*mut FILE) -> c_int,
    pub has_ended: unsafe extern "C" fn(*mut FILE) -> c_int,
    pub has_failed: unsafe extern "C" fn(*mut FILE) -> c_int,
    pub cause: *mut c_int,
}

/// Private: either call above, on files of the given C runtime.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn huffkit_code_file_(
    codec: *mut huffkit_codec,
    decompresses: i32,
    src: *mut FILE,
    dst: *mut FILE,
    runtime: *const huffkit_stdio_,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    let (runtime, handle) = match unsafe { (handle(runtime), handle_mut(codec)) } {
        (_, Err(error)) => return status_of(error.kind()),
        (Ok(runtime), Ok(handle)) if !src.is_null() && !dst.is_null() => (runtime, handle),
        (_, Ok(handle)) => return fail(handle, NULL),
    };
    let direction = if decompresses == 0 { Direction::Compress } else { Direction::Decompress };
    if src == dst {
        return fail(handle, Error::invalid_argument("the input and the output are one FILE"));
    }
    let status = with_handle(handle, |handle| {
        handle.pump = Some(Pump::start(&mut handle.codec, direction)?);
        Ok(())
    });
    if status != HUFFKIT_OK {
        return status;
    }
    // SAFETY: the file is open.
    let dst_had_failed = unsafe { (runtime.has_failed)(dst) } != 0;
    let mut files = Files { runtime, src, dst, dst_had_failed, errno: 0 };
    let status = run(handle, &mut files).unwrap_or_else(|error| fail(handle, error));
    if files.errno != 0 {
        // SAFETY: `strerror` gives a string that lasts until it is called again.
        handle.message.append(unsafe { text(libc::strerror(files.errno)) }.unwrap_or_default());
    }
    with_handle(handle, |handle| {
        handle.pump.take().into_iter().for_each(|pump| pump.finish(&mut handle.codec));
        Ok(())
    });
    status
}

/// Serves the handle's pump. Gives the status of the coding, or the error of a file.
fn run(handle: &mut huffkit_codec, files: &mut Files) -> Result<huffkit_status> {
    let mut filled = None;
    loop {
        let (mut room, mut bytes) = (None::<*mut [u8]>, None::<*const [u8]>);
        let status = with_handle(handle, |handle| {
            let pump = handle.pump.as_mut().expect("the pump has been started");
            filled.take().into_iter().for_each(|size| pump.filled(size));
            match pump.step(&mut handle.codec)? {
                Need::Read(buffer) => room = Some(buffer),
                Need::Write(buffer) => bytes = Some(buffer),
                Need::Nothing => {}
            }
            Ok(())
        });
        // SAFETY: the buffers are the pump's, and nothing touches it before the next step.
        match unsafe { (room.map(|room| &mut *room), bytes.map(|bytes| &*bytes)) } {
            _ if status != HUFFKIT_OK => return Ok(status),
            (Some(room), _) => filled = Some(files.read(room)?),
            (_, Some(bytes)) => files.write(bytes)?,
            (None, None) => return files.flush().map(|()| HUFFKIT_OK),
        }
    }
}

const READING_FAILED: &str = "reading the input failed";
const WRITING_FAILED: &str = "writing the output failed";

/// Two open files, and the C runtime that opened them.
struct Files<'a> {
    runtime: &'a huffkit_stdio_,
    src: *mut FILE,
    dst: *mut FILE,
    /// Whether its error indicator was set before the call, and so tells nothing.
    dst_had_failed: bool,
    /// The system's cause of a failure, or 0.
    errno: i32,
}

impl Files<'_> {
    fn flush(&mut self) -> Result<()> {
        self.forget_errno();
        // SAFETY: the file is open.
        self.check_written(unsafe { (self.runtime.flush)(self.dst) } == 0)
    }

    /// On a line-buffered file, glibc claims success for a write whose flush has failed.
    fn check_written(&mut self, claimed: bool) -> Result<()> {
        // SAFETY: the file is open.
        let has_failed =
            !self.dst_had_failed && unsafe { (self.runtime.has_failed)(self.dst) } != 0;
        if claimed && !has_failed { Ok(()) } else { Err(self.fail(WRITING_FAILED)) }
    }

    fn fail(&mut self, message: &'static str) -> Error {
        // SAFETY: the pointer is NULL, or to this thread's `errno`.
        self.errno = unsafe { self.runtime.cause.as_ref() }.map_or(0, |&errno| errno);
        Error::new(ErrorKind::Io, message)
    }

    /// A file can fall short without setting `errno`, and an older cause must not be named then.
    fn forget_errno(&mut self) {
        // SAFETY: the pointer is NULL, or to this thread's `errno`.
        unsafe { store_optional(self.runtime.cause, 0) };
    }
}

// A call that a signal interrupts fails, as it does in any stdio loop: the program has asked for
// that by leaving out SA_RESTART, and stdio may have dropped what it had buffered.
impl Files<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.forget_errno();
        // SAFETY: the file is open, and the buffer has that length.
        let (size, ended) = unsafe {
            // A terminal would wait for a second end of input.
            if (self.runtime.has_ended)(self.src) != 0 {
                return Ok(0);
            }
            let size = (self.runtime.read)(buffer.as_mut_ptr().cast(), 1, buffer.len(), self.src);
            (size, (self.runtime.has_ended)(self.src) != 0)
        };
        if size == buffer.len() || ended { Ok(size) } else { Err(self.fail(READING_FAILED)) }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.forget_errno();
        // SAFETY: the file is open, and the buffer has that length.
        let size = unsafe { (self.runtime.write)(bytes.as_ptr().cast(), 1, bytes.len(), self.dst) };
        self.check_written(size == bytes.len())
    }
}
