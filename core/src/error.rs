//! What can go wrong, and the words for it.

use core::fmt;
#[cfg(feature = "std")]
use std::io;
#[cfg(feature = "std")]
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The result of a huffkit call.
pub type Result<T> = core::result::Result<T, Error>;

/// The cause of a failure, for a program to act on.
///
/// ```
/// use huffkit_core::ErrorKind;
/// use huffkit_core::frame::FrameInfo;
///
/// assert_eq!(FrameInfo::read(b"plain text").unwrap_err().kind(), ErrorKind::NotAFrame);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A pointer is null where a value is needed.
    NullArgument,
    /// An argument or a parameter is out of range, or does not apply.
    InvalidArgument,
    /// The call is out of order, such as a change of parameter in the middle of a stream.
    WrongState,
    /// The processor lacks the chosen instructions.
    UnsupportedCpu,
    /// The output does not fit its buffer.
    BufferTooSmall,
    /// The input ends too early.
    Truncated,
    /// The input breaks a rule of its format.
    Damaged,
    /// The content differs from its checksum.
    ChecksumMismatch,
    /// The input does not start as its format must.
    NotAFrame,
    /// The input needs a later release of huffkit.
    NewerVersion,
    /// The work would pass a limit on memory or size, or on what a format can hold.
    LimitPassed,
    /// An allocation failed.
    NoMemory,
    /// Reading or writing failed.
    Io,
    /// The codes or lengths given form no prefix code, or the text given is no table.
    InvalidTable,
    /// The work needs a table or a prior that the codec lacks.
    MissingTable,
    /// The input was coded with another table or prior.
    WrongTable,
    /// A symbol is outside the alphabet, or has no code.
    UnknownSymbol,
    /// The format stores no length, and the caller gave none.
    MissingSize,
    /// A fault in huffkit itself.
    Internal,
    /// The work needs a part that this build leaves out.
    LeftOut,
}

/// A failure: its kind, and a message that names the cause.
///
/// An error owns no heap memory, so that running out of memory can be reported too.
///
/// ```
/// let error = huffkit_core::Width::from_bits(12).unwrap_err();
/// assert_eq!(error.to_string(), "a symbol has 8, 16 or 32 bits, not 12");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    template: &'static str,
    numbers: [u64; 3],
}

impl Error {
    #[doc(hidden)]
    pub const NO_MEMORY: Self = Self::new(ErrorKind::NoMemory, "out of memory");
    pub(crate) const TRUNCATED: Self = Self::new(ErrorKind::Truncated, "the input is truncated");
    #[doc(hidden)]
    pub const BUFFER_TOO_SMALL: Self =
        Self::new(ErrorKind::BufferTooSmall, "the output buffer is too small");
    #[doc(hidden)]
    pub const NO_BOUND: Self = Self::new(
        ErrorKind::LimitPassed,
        "the compressed size of so large an input may not fit the address space",
    );
    const PANIC: Self =
        Self::new(ErrorKind::Internal, "huffkit met a fault of its own: please report it");
    /// Takes the limit as its number.
    #[doc(hidden)]
    pub const OUTPUT_LIMIT: Self =
        Self::new(ErrorKind::LimitPassed, "the output would pass its limit of {} bytes");

    #[doc(hidden)]
    pub const fn new(kind: ErrorKind, template: &'static str) -> Self {
        Self { kind, template, numbers: [0; 3] }
    }

    pub(crate) const fn damaged(template: &'static str) -> Self {
        Self::new(ErrorKind::Damaged, template)
    }

    #[doc(hidden)]
    pub const fn invalid_argument(template: &'static str) -> Self {
        Self::new(ErrorKind::InvalidArgument, template)
    }

    #[doc(hidden)]
    pub const fn wrong_state(template: &'static str) -> Self {
        Self::new(ErrorKind::WrongState, template)
    }

    #[doc(hidden)]
    pub const fn left_out(template: &'static str) -> Self {
        Self::new(ErrorKind::LeftOut, template)
    }

    /// The same message under another kind.
    pub(crate) fn into_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Gives the numbers that stand for each `{}` of the message, in order.
    #[doc(hidden)]
    pub fn with<const N: usize>(mut self, numbers: [u64; N]) -> Self {
        const { assert!(N <= 3) };
        self.numbers[..N].copy_from_slice(&numbers);
        self
    }

    /// The cause, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Hands `put` the message in pieces. Unlike `Display`, it needs no code of `core::fmt`.
    #[doc(hidden)]
    pub fn spell(&self, put: &mut dyn FnMut(&[u8])) {
        let (mut rest, mut numbers) = (self.template.as_bytes(), self.numbers.iter());
        while let Some(at) = rest.windows(2).position(|pair| pair == b"{}")
            && let Some(&(mut number)) = numbers.next()
        {
            let (mut digits, mut start) = ([0; 20], 20);
            while number > 0 || start == digits.len() {
                start -= 1;
                (digits[start], number) = (b'0' + (number % 10) as u8, number / 10);
            }
            put(&rest[..at]);
            put(&digits[start..]);
            rest = &rest[at + 2..];
        }
        put(rest);
    }
}

/// Turns a panic into an error.
#[cfg(feature = "std")]
#[inline]
pub fn catch_panic<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Error::PANIC))
}

/// Without `std`, no panic can be caught.
#[cfg(not(feature = "std"))]
#[inline]
pub fn catch_panic<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut result = Ok(());
        self.spell(&mut |piece| {
            result = result.and_then(|()| f.write_str(str::from_utf8(piece).unwrap_or_default()));
        });
        result
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl core::error::Error for Error {}

/// The I/O error holds the original, which `get_ref` and `downcast` give back.
#[cfg(feature = "std")]
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.kind {
            // Holding the original would allocate.
            ErrorKind::NoMemory => return io::ErrorKind::OutOfMemory.into(),
            ErrorKind::Truncated => io::ErrorKind::UnexpectedEof,
            ErrorKind::InvalidArgument | ErrorKind::WrongState => io::ErrorKind::InvalidInput,
            ErrorKind::LeftOut => io::ErrorKind::Unsupported,
            ErrorKind::Io | ErrorKind::Internal => io::ErrorKind::Other,
            _ => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}

#[cfg(feature = "alloc")]
impl From<alloc::collections::TryReserveError> for Error {
    fn from(_: alloc::collections::TryReserveError) -> Self {
        Self::NO_MEMORY
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    #[test]
    fn numbers_fill_the_message_in_order() {
        let error = Error::damaged("symbols {} and {} clash").with([7, 9]);
        assert_eq!(error.to_string(), "symbols 7 and 9 clash");
        let error = Error::damaged("{}{}, {}").with([0, 10, u64::MAX]);
        assert_eq!(error.to_string(), "010, 18446744073709551615");
    }
}
