//! The border itself: no panic crosses it, and an error becomes a status and a kept message.

use super::cancellation::Deferred;
use super::codec::huffkit_codec;
use super::pointers::handle_mut;
use super::status::{HUFFKIT_OK, huffkit_status, status_of};
use crate::{Codec, Error, Result};
use core::ffi::{CStr, c_char};
use core::fmt::{self, Write};

pub(super) use huffkit_core::internal::catch_panic as catch;

/// Runs the body of a call that has no codec to keep its message.
#[inline]
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> huffkit_status {
    #[cfg(not(huffkit_small))]
    first_call::prepare();
    catch(body).map_or_else(|error| status_of(error.kind()), |()| HUFFKIT_OK)
}

#[cfg(not(huffkit_small))]
mod first_call {
    use crate::ffi::{cancellation::Deferred, panics};
    use core::sync::atomic::{AtomicBool, Ordering};

    static IS_PREPARED: AtomicBool = AtomicBool::new(false);

    #[inline]
    pub fn prepare() {
        if !IS_PREPARED.load(Ordering::Acquire) {
            prepare_now();
        }
    }

    /// Runs before the first handle is made. Threads that race here do no harm, and a lock could
    /// stay taken across a `fork`.
    #[cold]
    fn prepare_now() {
        panics::silence();
        let _deferred = Deferred::new();
        huffkit_core::internal::draw_hash_secret();
        IS_PREPARED.store(true, Ordering::Release);
    }
}

/// Runs the body of a call on `codec`, which keeps the message of a failure.
///
/// `codec` is NULL, or a live handle that no other thread is using.
#[inline]
pub(super) unsafe fn with_codec(
    codec: *mut huffkit_codec,
    body: impl FnOnce(&mut Codec) -> Result<()>,
) -> huffkit_status {
    // SAFETY: the caller's promise.
    match unsafe { handle_mut(codec) } {
        Ok(handle) => with_handle(handle, |handle| body(&mut handle.codec)),
        Err(error) => status_of(error.kind()),
    }
}

/// Like `with_codec`, for a body that needs the whole handle.
#[inline]
pub(super) fn with_handle(
    handle: &mut huffkit_codec,
    body: impl FnOnce(&mut huffkit_codec) -> Result<()>,
) -> huffkit_status {
    let _deferred = handle.calls_back.then(Deferred::new);
    match catch(|| body(handle)) {
        Ok(()) => HUFFKIT_OK,
        Err(error) => fail(handle, error),
    }
}

#[cold]
pub(super) fn fail(handle: &mut huffkit_codec, error: Error) -> huffkit_status {
    handle.message = Message::new();
    error.spell(&mut |piece| handle.message.push(piece));
    #[cfg(not(huffkit_small))]
    if error.kind() == crate::ErrorKind::Internal {
        handle.pump = None;
        handle.codec.recover(error);
        super::panics::take_place().inspect(|place| handle.message.append(place.as_c_str()));
    }
    status_of(error.kind())
}

/// A C string in a fixed buffer, so that running out of memory can be reported too.
pub(super) struct Message([u8; 256]);

impl Message {
    pub fn new() -> Self {
        Self([0; _])
    }

    /// Keeps as much of `text` as fits.
    pub fn set(&mut self, text: fmt::Arguments<'_>) {
        *self = Self::new();
        let _cannot_fail = self.write_fmt(text);
    }

    /// Adds a colon and `cause`.
    pub fn append(&mut self, cause: &CStr) {
        self.push(b": ");
        self.push(cause.to_bytes());
    }

    fn push(&mut self, addition: &[u8]) {
        let [room @ .., _terminator] = &mut self.0;
        let end = room.iter().position(|&byte| byte == 0).unwrap_or(room.len());
        room[end..].iter_mut().zip(addition).for_each(|(slot, &byte)| *slot = byte);
    }

    fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.0).unwrap_or_default()
    }

    pub fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr().cast()
    }
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text.as_bytes());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::status::HUFFKIT_ERROR_INTERNAL;
    use crate::{Engine, Width};

    #[test]
    fn a_panic_becomes_a_status_and_leaves_the_handle_usable() {
        let mut handle = huffkit_codec::new(Codec::new(Engine::Static, Width::U8).unwrap());
        // SAFETY: the handle is alive and this thread's.
        let status = unsafe { with_codec(&raw mut handle, |_| panic!("on purpose")) };
        assert_eq!(status, HUFFKIT_ERROR_INTERNAL);
        assert_eq!(guard(|| panic!("on purpose")), HUFFKIT_ERROR_INTERNAL);
        let frame = handle.codec.compress_to_vec(b"abc").unwrap();
        assert_eq!(handle.codec.decompress_to_vec(&frame).unwrap(), b"abc");
    }
}
