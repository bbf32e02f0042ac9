//! Statistics.

use super::codec::huffkit_codec;
use super::guard::with_codec;
use super::pointers::out_param;
use super::status::huffkit_status;
use crate::{Error, Result, Stats};

/// The plain bytes taken or given.
pub const HUFFKIT_STAT_PLAIN_BYTES: i32 = 1;
/// The compressed bytes given or taken.
pub const HUFFKIT_STAT_CODED_BYTES: i32 = 2;
/// The symbols coded.
pub const HUFFKIT_STAT_SYMBOLS: i32 = 3;
/// The bits spent on them, with any headers and tables.
pub const HUFFKIT_STAT_CODED_BITS: i32 = 4;
/// The different symbols: those counted under `HUFFKIT_PARAM_COUNT_SYMBOLS`, or else those that
/// the adaptive or set-based model holds.
pub const HUFFKIT_STAT_DISTINCT: i32 = 5;
/// The order-0 entropy of all the symbols together, in bits, to compare with the bits spent. It
/// needs `HUFFKIT_PARAM_COUNT_SYMBOLS`.
pub const HUFFKIT_STAT_ENTROPY_BITS: i32 = 6;
/// The heap bytes of the adaptive or set-based model.
pub const HUFFKIT_STAT_MODEL_MEMORY: i32 = 7;
/// All the bytes that the codec holds, but for shared tables.
pub const HUFFKIT_STAT_MEMORY: i32 = 8;

/// Stores a `HUFFKIT_STAT_*` in `*value`. The totals cover the calls of every kind, in either
/// direction, since the codec was made or reset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_stat(
    codec: *mut huffkit_codec,
    stat: i32,
    value: *mut u64,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        with_codec(codec, |codec| {
            out_param(value)?.write(numeric(&codec.stats(), stat)?);
            Ok(())
        })
    }
}

fn numeric(stats: &Stats, stat: i32) -> Result<u64> {
    const NOT_COUNTED: Error =
        Error::wrong_state("that statistic needs HUFFKIT_PARAM_COUNT_SYMBOLS, set before coding");
    Ok(match stat {
        HUFFKIT_STAT_PLAIN_BYTES => stats.plain_bytes,
        HUFFKIT_STAT_CODED_BYTES => stats.coded_bytes,
        HUFFKIT_STAT_SYMBOLS => stats.symbols,
        HUFFKIT_STAT_CODED_BITS => stats.coded_bits,
        HUFFKIT_STAT_DISTINCT => stats.distinct.ok_or(NOT_COUNTED)?,
        HUFFKIT_STAT_ENTROPY_BITS => {
            (stats.entropy.ok_or(NOT_COUNTED)? * stats.symbols as f64 + 0.5) as u64
        }
        HUFFKIT_STAT_MODEL_MEMORY => stats.model_memory as u64,
        HUFFKIT_STAT_MEMORY => stats.memory as u64,
        _ => return Err(Error::invalid_argument("no statistic has that number")),
    })
}
