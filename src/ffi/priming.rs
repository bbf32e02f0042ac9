//! What a model is told before it starts.

use super::codec::huffkit_codec;
use super::guard::with_codec;
use super::pointers::{handle_mut, input};
use super::status::huffkit_status;
use crate::PriorRange;
use core::ffi::c_void;
use huffkit_core::internal::EscapeCallback;
use huffkit_core::model::Prior;

/// Starts the adaptive or set-based model as if it had seen each symbol from `firsts[i]` to
/// `lasts[i]` `weights[i]` times. The `count` ranges rise and do not overlap, and a `count` of 0
/// removes the prior. If `lasts` is NULL each range is one symbol, and if `firsts` is NULL too
/// `weights` are the counts of the symbols from 0 upwards.
///
/// The decoder needs the same prior, unless `HUFFKIT_PARAM_SEND_PRIOR` puts it into the frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_prime(
    codec: *mut huffkit_codec,
    firsts: *const u32,
    lasts: *const u32,
    weights: *const u64,
    count: usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            let weights = input(weights, count)?;
            if firsts.is_null() && lasts.is_null() {
                return codec.prime_counts(weights);
            }
            let lasts = input(if lasts.is_null() { firsts } else { lasts }, count)?;
            let ranges = input(firsts, count)?.iter().zip(lasts).zip(weights);
            codec.set_prior(Prior::new(ranges.map(|((&first, &last), &weight)| PriorRange {
                first,
                last,
                weight,
            }))?)
        })
    }
}

/// Gives the escape's next weight, at most 65,535, from its present `weight` and whether the last
/// symbol was new. It must not throw, jump out, or use the codec.
pub type huffkit_escape_callback =
    Option<extern "C" fn(context: *mut c_void, is_new: i32, weight: u32) -> u32>;

/// Lets `callback` weigh the adaptive engine's escape after each symbol, and sets
/// `HUFFKIT_ESCAPE_CALLBACK`. NULL goes back to the default policy. `context`, which may be NULL,
/// is only passed on. The decoder needs a callback that gives the same weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_set_escape_callback(
    codec: *mut huffkit_codec,
    callback: huffkit_escape_callback,
    context: *mut c_void,
) -> huffkit_status {
    let context = context.expose_provenance();
    let callback = callback.map(|function| EscapeCallback::C { function, context });
    // SAFETY: the header's rules for pointers.
    unsafe {
        if let Ok(handle) = handle_mut(codec) {
            handle.calls_back |= callback.is_some();
        }
        with_codec(codec, |codec| codec.weigh_escape_with(callback))
    }
}
