//! Tables, headerless messages, coding a symbol at a time, and trees.

mod table;

mod table_message;

mod message;

mod writer;

mod reader;

mod fields;

mod model;

pub(super) use table::huffkit_table;

use super::pointers::{out_param, uninitialised};
use crate::{Error, Result};
use core::ffi::c_void;
use huffkit_core::internal::Output;

/// Copies a result whose size the caller cannot know, and stores that size even if it does not fit.
/// The pointers are NULL or valid.
unsafe fn deliver(
    result: &[u8],
    dst: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let (dst, size) = unsafe { (uninitialised(dst.cast::<u8>(), capacity)?, out_param(size)?) };
    size.write(result.len());
    dst.get_mut(..result.len()).ok_or(Error::BUFFER_TOO_SMALL)?.write_bytes(result);
    Ok(())
}
