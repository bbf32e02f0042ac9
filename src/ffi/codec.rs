//! Making and freeing the handle.

use super::guard::{Message, guard, with_codec};
use super::pointers::{construct, free_handle, handle};
use super::status::huffkit_status;
#[cfg(not(huffkit_small))]
use crate::codec::Pump;
use crate::{Codec, Engine, Width};
use core::ffi::c_char;

/// Counts each block, then codes it with a table that it sends. By far the fastest.
pub const HUFFKIT_ENGINE_STATIC: i32 = 1;
/// Updates its tree after every symbol and sends no table. It follows drifting data.
pub const HUFFKIT_ENGINE_ADAPTIVE: i32 = 2;
/// Adapts too, with sets of symbols for leaves. It suits large alphabets.
pub const HUFFKIT_ENGINE_SET: i32 = 3;

const _: () = assert!(
    HUFFKIT_ENGINE_STATIC == Engine::Static as i32
        && HUFFKIT_ENGINE_ADAPTIVE == Engine::Adaptive as i32
        && HUFFKIT_ENGINE_SET == Engine::Set as i32
);

/// A compressor and decompressor, with its parameters and buffers. Reuse it: a warm static codec
/// codes bytes without allocating.
pub struct huffkit_codec {
    pub(super) codec: Codec,
    pub(super) message: Message,
    /// The buffers of a call on files. They are here, so that a cancelled thread leaks nothing.
    #[cfg(not(huffkit_small))]
    pub(super) pump: Option<Pump>,
    /// Whether it has been given an escape callback.
    pub(super) calls_back: bool,
}

impl huffkit_codec {
    pub(super) fn new(codec: Codec) -> Self {
        Self {
            codec,
            message: Message::new(),
            #[cfg(not(huffkit_small))]
            pump: None,
            calls_back: false,
        }
    }
}

/// Makes a codec that writes frames with a `HUFFKIT_ENGINE_*`, for symbols of 8, 16 or 32 bits.
/// It reads frames of every engine and width. After a failure `*codec` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_new(
    engine: i32,
    symbol_bits: u32,
    codec: *mut *mut huffkit_codec,
) -> huffkit_status {
    let make = || Codec::new(Engine::from_number(engine)?, Width::from_bits(symbol_bits)?);
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { construct(codec, || make().map(huffkit_codec::new)) })
}

/// Frees a codec. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_free(codec: *mut huffkit_codec) {
    // SAFETY: the header's rules for pointers: the caller gives up a handle that it was given.
    unsafe { free_handle(codec) }
}

/// Drops any stream, what the model has learnt, and the statistics. Parameters, tables and the
/// prior stay, so the codec then writes the same bytes as a new one that was given them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_reset(codec: *mut huffkit_codec) -> huffkit_status {
    let reset = |codec: &mut Codec| {
        codec.reset();
        Ok(())
    };
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, reset) }
}

/// The full message of the codec's latest failure, such as which symbol had no code, or "" if
/// there has been none. Never NULL. The text lasts until the next call that is given the codec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_error(codec: *const huffkit_codec) -> *const c_char {
    // SAFETY: the header's rules for pointers.
    unsafe { handle(codec) }.map_or(c"the codec is null".as_ptr(), |codec| codec.message.as_ptr())
}
