//! Telling what a compressed input is from its first bytes.

use crate::input::Input;
use crate::names::format_by_suffix;
use crate::report::{Failure, Outcome};
use crate::values::engine_name;
use huffkit::{ErrorKind, Format, FrameInfo};
use std::fmt;

/// The magic numbers of other compressors, what they make, and the command that reads it.
const FOREIGN: [(&[u8], &str, &str); 7] = [
    (b"\x1F\x8B", "gzip", "gzip -d"),
    (b"\x1F\x9D", "compress (.Z)", "uncompress"),
    (b"\x28\xB5\x2F\xFD", "zstd", "zstd -d"),
    (b"\xFD7zXZ\0", "xz", "xz -d"),
    (b"BZh", "bzip2", "bzip2 -d"),
    (b"\x04\x22\x4D\x18", "lz4", "lz4 -d"),
    (b"PK\x03\x04", "zip", "unzip"),
];

#[derive(Clone, Copy)]
pub enum Content {
    /// With the header of the first.
    Frames(FrameInfo),
    Legacy(Format),
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Frames(info) => {
                f.pad(&format!("{}/{}", engine_name(info.engine), info.width.bits()))
            }
            Self::Legacy(format) => format.fmt(f),
        }
    }
}

/// Consumes nothing. Gives `None` for bytes that have no known magic number.
pub fn identify(input: &mut Input, stated: Option<Format>) -> Outcome<Option<Content>> {
    if let Some(format) = stated {
        return Ok(Some(Content::Legacy(format)));
    }
    // A live stream may pause after a short frame, so no more is awaited than the header needs.
    loop {
        match FrameInfo::read(input.pending()) {
            Ok(info) => return Ok(Some(Content::Frames(info))),
            Err(error) if error.kind() == ErrorKind::NotAFrame => break,
            Err(error) if error.kind() == ErrorKind::Truncated && !input.ended() => {
                input.fill(input.pending().len() + 1)?;
            }
            Err(error) => return Err(Failure::error(&input.name, error)),
        }
    }
    let prefix = input.fill(Format::DETECT_SIZE)?;
    match FOREIGN.iter().find(|(magic, ..)| prefix.starts_with(magic)) {
        Some((_, name, reader)) => {
            let cause = format_args!("is in {name} format, not huffkit's; try `{reader}`");
            Err(Failure::error(&input.name, cause))
        }
        None => Ok(Format::detect(prefix).map(Content::Legacy)),
    }
}

/// The failure for an input that [`identify`] does not know.
pub fn unrecognised(input: &Input) -> Failure {
    let advice = match input.path.as_deref().and_then(format_by_suffix) {
        Some(format) => format!("its suffix suggests --format {format}"),
        None => "a legacy format without a magic number needs --format".into(),
    };
    Failure::error(&input.name, format_args!("not a huffkit frame ({advice})"))
}
