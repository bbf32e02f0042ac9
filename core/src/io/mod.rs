//! Adapters to [`std::io`].

#[cfg(feature = "std")]
mod adapters;
#[cfg(not(feature = "std"))]
pub mod base;
mod bit_reader;
mod bit_writer;

#[cfg(feature = "std")]
pub use adapters::{Reader, Writer};
#[cfg(feature = "std")]
#[doc(hidden)]
pub use std::io as base;
#[doc(hidden)]
pub use {bit_reader::BitReader, bit_writer::BitWriter};

use crate::model::Model;
use crate::{Error, ErrorKind, Result, Table, Width};

/// What turns symbols into codes.
#[doc(hidden)]
pub enum Coder<'a> {
    Table(&'a Table),
    Model(&'a mut Model),
}

impl Coder<'_> {
    fn width(&self) -> Width {
        match self {
            Self::Table(table) => table.width(),
            Self::Model(model) => model.width(),
        }
    }
}

fn check_field_size(count: u32) -> Result<()> {
    if count <= u32::BITS {
        return Ok(());
    }
    Err(Error::invalid_argument("a field has at most 32 bits, not {}").with([count.into()]))
}

/// `plain` is the message without a number from the system, and `numbered` the one with it.
fn io_failure(error: &base::Error, plain: &'static str, numbered: &'static str) -> Error {
    match error.raw_os_error() {
        Some(number) => Error::new(ErrorKind::Io, numbered).with([number.unsigned_abs().into()]),
        None => Error::new(ErrorKind::Io, plain),
    }
}
