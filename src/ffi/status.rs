//! Statuses, whose numbers never change.

use crate::ErrorKind;
use core::ffi::c_char;

/// The result of a call: `HUFFKIT_OK`, or the cause of its failure.
pub type huffkit_status = i32;

/// Success.
pub const HUFFKIT_OK: huffkit_status = 0;
/// A pointer is NULL where a value is needed.
pub const HUFFKIT_ERROR_NULL_ARGUMENT: huffkit_status = 1;
/// An argument or a parameter is out of range, or does not apply.
pub const HUFFKIT_ERROR_INVALID_ARGUMENT: huffkit_status = 2;
/// The call is out of order, such as a change of parameter in the middle of a stream.
pub const HUFFKIT_ERROR_WRONG_STATE: huffkit_status = 3;
/// The processor lacks the chosen instructions.
pub const HUFFKIT_ERROR_UNSUPPORTED_CPU: huffkit_status = 4;
/// The output does not fit its buffer.
pub const HUFFKIT_ERROR_BUFFER_TOO_SMALL: huffkit_status = 5;
/// The input ends too early.
pub const HUFFKIT_ERROR_TRUNCATED: huffkit_status = 6;
/// The input breaks a rule of its format.
pub const HUFFKIT_ERROR_DAMAGED: huffkit_status = 7;
/// The content differs from its checksum.
pub const HUFFKIT_ERROR_CHECKSUM_MISMATCH: huffkit_status = 8;
/// The input does not start as its format must.
pub const HUFFKIT_ERROR_NOT_A_FRAME: huffkit_status = 9;
/// The input needs a later release of huffkit.
pub const HUFFKIT_ERROR_NEWER_VERSION: huffkit_status = 10;
/// The work would pass a limit on memory or size, or on what a format can hold.
pub const HUFFKIT_ERROR_LIMIT_PASSED: huffkit_status = 11;
/// An allocation failed.
pub const HUFFKIT_ERROR_NO_MEMORY: huffkit_status = 12;
/// A `FILE` or a callback failed to read or write.
pub const HUFFKIT_ERROR_IO: huffkit_status = 13;
/// The codes or lengths given form no prefix code, or the text given is no table.
pub const HUFFKIT_ERROR_INVALID_TABLE: huffkit_status = 14;
/// The work needs a table, a prior or a callback that the codec lacks.
pub const HUFFKIT_ERROR_MISSING_TABLE: huffkit_status = 15;
/// The input was coded with another table or prior.
pub const HUFFKIT_ERROR_WRONG_TABLE: huffkit_status = 16;
/// A symbol is outside the alphabet, or has no code.
pub const HUFFKIT_ERROR_UNKNOWN_SYMBOL: huffkit_status = 17;
/// The format stores no length: set `HUFFKIT_PARAM_PLAIN_SIZE`.
pub const HUFFKIT_ERROR_MISSING_SIZE: huffkit_status = 18;
/// A fault in huffkit itself. Please report it.
pub const HUFFKIT_ERROR_INTERNAL: huffkit_status = 19;
/// The work needs a part that this build leaves out. Only a library from `make small` gives it.
pub const HUFFKIT_ERROR_LEFT_OUT: huffkit_status = 20;

pub(super) fn status_of(kind: ErrorKind) -> huffkit_status {
    match kind {
        ErrorKind::NullArgument => HUFFKIT_ERROR_NULL_ARGUMENT,
        ErrorKind::InvalidArgument => HUFFKIT_ERROR_INVALID_ARGUMENT,
        ErrorKind::WrongState => HUFFKIT_ERROR_WRONG_STATE,
        ErrorKind::UnsupportedCpu => HUFFKIT_ERROR_UNSUPPORTED_CPU,
        ErrorKind::BufferTooSmall => HUFFKIT_ERROR_BUFFER_TOO_SMALL,
        ErrorKind::Truncated => HUFFKIT_ERROR_TRUNCATED,
        ErrorKind::Damaged => HUFFKIT_ERROR_DAMAGED,
        ErrorKind::ChecksumMismatch => HUFFKIT_ERROR_CHECKSUM_MISMATCH,
        ErrorKind::NotAFrame => HUFFKIT_ERROR_NOT_A_FRAME,
        ErrorKind::NewerVersion => HUFFKIT_ERROR_NEWER_VERSION,
        ErrorKind::LimitPassed => HUFFKIT_ERROR_LIMIT_PASSED,
        ErrorKind::NoMemory => HUFFKIT_ERROR_NO_MEMORY,
        ErrorKind::Io => HUFFKIT_ERROR_IO,
        ErrorKind::InvalidTable => HUFFKIT_ERROR_INVALID_TABLE,
        ErrorKind::MissingTable => HUFFKIT_ERROR_MISSING_TABLE,
        ErrorKind::WrongTable => HUFFKIT_ERROR_WRONG_TABLE,
        ErrorKind::UnknownSymbol => HUFFKIT_ERROR_UNKNOWN_SYMBOL,
        ErrorKind::MissingSize => HUFFKIT_ERROR_MISSING_SIZE,
        ErrorKind::LeftOut => HUFFKIT_ERROR_LEFT_OUT,
        _ => HUFFKIT_ERROR_INTERNAL,
    }
}

/// A few words on `status`: static text, never NULL. `huffkit_codec_error` tells more.
#[unsafe(no_mangle)]
pub extern "C" fn huffkit_status_string(status: huffkit_status) -> *const c_char {
    let text = match status {
        HUFFKIT_OK => c"success",
        HUFFKIT_ERROR_NULL_ARGUMENT => c"a required pointer is null",
        HUFFKIT_ERROR_INVALID_ARGUMENT => c"invalid argument or parameter",
        HUFFKIT_ERROR_WRONG_STATE => c"the call is out of order",
        HUFFKIT_ERROR_UNSUPPORTED_CPU => c"the processor lacks the chosen instructions",
        HUFFKIT_ERROR_BUFFER_TOO_SMALL => c"the output buffer is too small",
        HUFFKIT_ERROR_TRUNCATED => c"the input is truncated",
        HUFFKIT_ERROR_DAMAGED => c"the input is damaged",
        HUFFKIT_ERROR_CHECKSUM_MISMATCH => c"checksum mismatch",
        HUFFKIT_ERROR_NOT_A_FRAME => c"not a huffkit frame, or not in the chosen format",
        HUFFKIT_ERROR_NEWER_VERSION => c"the input needs a newer version of huffkit",
        HUFFKIT_ERROR_LIMIT_PASSED => c"a limit on memory or size would be passed",
        HUFFKIT_ERROR_NO_MEMORY => c"out of memory",
        HUFFKIT_ERROR_IO => c"reading or writing failed",
        HUFFKIT_ERROR_INVALID_TABLE => c"not a prefix code, or not a table",
        HUFFKIT_ERROR_MISSING_TABLE => c"a table or prior is missing",
        HUFFKIT_ERROR_WRONG_TABLE => c"wrong table or prior",
        HUFFKIT_ERROR_UNKNOWN_SYMBOL => c"a symbol is outside the alphabet or has no code",
        HUFFKIT_ERROR_MISSING_SIZE => c"the format stores no length, and none was given",
        HUFFKIT_ERROR_INTERNAL => c"internal error in huffkit",
        HUFFKIT_ERROR_LEFT_OUT => c"this build of huffkit leaves that out",
        _ => c"unknown status",
    };
    text.as_ptr()
}
