//! Prefix codes: how they are chosen, kept and used.

mod assign;
mod counts;
mod decoder;
pub(crate) mod dot;
mod encoder;
pub(crate) mod lengths;
pub mod lookup;
mod search;
mod table;

pub use counts::Counts;
pub(crate) use decoder::{Decoder, Halt, Size};
pub(crate) use encoder::ByteEncoder;
pub use table::{Ending, Entry, MessageDecoder, MessageOptions, Method, Table, TableOptions};

use crate::{Error, ErrorKind};

/// A value and the code that stands for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Codeword {
    /// A symbol, or, if it is too great for the width, a mark that means what its owner likes.
    pub value: u64,
    /// The path from the root, with its first step in the highest of `length` bits.
    pub bits: u64,
    /// Up to 32. Only a code's lone word may have 0.
    pub length: u32,
}

impl Codeword {
    /// The code in the highest bits of a number.
    fn start(&self) -> u64 {
        self.bits << 32 << (32 - self.length)
    }
}

/// The sum of `value` over `words`, each weighted by the probability that suits its length.
fn expected(words: &[Codeword], value: impl Fn(u32) -> u32) -> f32 {
    let weighted =
        |word: &Codeword| u64::from(value(word.length)) << 32u32.saturating_sub(word.length);
    words.iter().map(weighted).fold(0, u64::wrapping_add) as f32 / (1u64 << 32) as f32
}

/// The bits that a symbol takes in data that suits the code.
fn mean_length(words: &[Codeword]) -> f32 {
    expected(words, |length| length)
}

const fn invalid_table(template: &'static str) -> Error {
    Error::new(ErrorKind::InvalidTable, template)
}

/// Every sort of this module goes through here, since each kind costs kilobytes of machine code.
fn sort_pairs(pairs: &mut [(u64, u64)]) {
    crate::sort::rising(pairs);
}
