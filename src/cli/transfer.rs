//! Streams one input through a codec, in memory that does not follow its length.

use crate::input::{Input, PIECE_SIZE};
use crate::report::{Failure, Outcome};
use huffkit::{Codec, ErrorKind, Flush, Param};

/// Threads start and end within a call, so each call needs enough work to pay for them.
const THREADED_PIECE_SIZE: usize = 4 << 20;
const LONGEST_PADDING: usize = 64 << 10;

/// The buffer between a codec and the output, kept from file to file.
pub struct Transfer {
    buffer: Vec<u8>,
}

impl Transfer {
    pub fn new(threaded: bool) -> Self {
        Self { buffer: vec![0; if threaded { THREADED_PIECE_SIZE } else { PIECE_SIZE }] }
    }

    /// Compresses all of `input`, which must have `stated_size` bytes if that is given.
    pub fn compress(
        &mut self,
        codec: &mut Codec,
        input: &mut Input,
        stated_size: Option<u64>,
        mut write: impl FnMut(&[u8]) -> Outcome,
    ) -> Outcome {
        let first = input.fill(PIECE_SIZE)?.len() as u64;
        // The files of /proc hold more or less than their size says.
        let found_size =
            if input.ended() { Some(first) } else { input.size().filter(|&size| size >= first) };
        self.compress_part(codec, input, stated_size.or(found_size), &mut write)?;
        if input.fill(1)?.is_empty() {
            Ok(())
        } else if let Some(size) = stated_size {
            Err(Failure::error(&input.name, format_args!("is longer than --size {size}")))
        } else if codec.format().is_some() {
            Err(Failure::error(&input.name, "grew while it was read"))
        } else {
            // A log may grow while it is read. What came late goes into a second frame.
            self.compress_part(codec, input, None, &mut write)
        }
    }

    /// Writes one frame or legacy stream, of `size` bytes or else of all that are left.
    fn compress_part(
        &mut self,
        codec: &mut Codec,
        input: &mut Input,
        size: Option<u64>,
        write: &mut impl FnMut(&[u8]) -> Outcome,
    ) -> Outcome {
        codec.set(Param::PlainSize(size)).map_err(|error| explain(&input.name, error))?;
        loop {
            if input.pending().is_empty() {
                input.fill(self.buffer.len())?;
            }
            let left = size.map_or(u64::MAX, |size| size - input.consumed());
            let src = input.pending();
            let src = &src[..left.min(src.len() as u64) as usize];
            let complete = src.len() as u64 == left;
            if let Some(size) = size.filter(|_| input.ended() && !complete) {
                let found = input.consumed() + src.len() as u64;
                let cause = format_args!("ended after {found} bytes, not the expected {size}");
                return Err(Failure::error(&input.name, cause));
            }
            let flush = if complete || input.ended() { Flush::End } else { Flush::None };
            let step = (codec.compress_stream(src, &mut self.buffer, flush))
                .map_err(|error| explain(&input.name, error))?;
            input.consume(step.consumed);
            write(&self.buffer[..step.written])?;
            if step.done && flush == Flush::End {
                return Ok(());
            }
        }
    }

    /// Decodes every frame of `input`, or its one legacy stream.
    pub fn decompress(
        &mut self,
        codec: &mut Codec,
        input: &mut Input,
        mut write: impl FnMut(&[u8]) -> Outcome,
    ) -> Result<(), Stop> {
        // One thread decodes whatever has come, so that a live stream is not held back.
        let wanted = if self.buffer.len() == PIECE_SIZE { 1 } else { self.buffer.len() };
        let mut drained = false;
        loop {
            if drained && input.pending().is_empty() {
                input.fill(wanted)?;
            }
            let step = (codec.decompress_stream(input.pending(), &mut self.buffer, input.ended()))
                .map_err(Stop::Refused)?;
            input.consume(step.consumed);
            write(&self.buffer[..step.written])?;
            drained = step.written < self.buffer.len();
            // A legacy file holds one stream.
            if step.done && (codec.format().is_some() || input.fill(1)?.is_empty()) {
                return Ok(());
            }
        }
    }
}

/// Whether what is left of `input` is no more than the padding of CP/M's records or a tape's.
pub fn only_padding_is_left(input: &mut Input) -> Outcome<bool> {
    let rest = input.fill(LONGEST_PADDING + 1)?;
    // Some writers flush their bit buffer once too often, so the first byte may be anything.
    Ok(rest.len() <= LONGEST_PADDING && rest.iter().skip(1).all(|byte| matches!(byte, 0 | 0x1A)))
}

/// Why decoding stopped early.
pub enum Stop {
    Refused(huffkit::Error),
    Failed(Failure),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl Stop {
    pub fn into_failure(self, input: &Input) -> Failure {
        match self {
            Self::Refused(error) => explain(&input.name, error),
            Self::Failed(failure) => failure,
        }
    }
}

/// The library's message, with the option that may help.
pub fn explain(name: &str, error: huffkit::Error) -> Failure {
    let advice = match error.kind() {
        ErrorKind::MissingTable => " (give it with --table)",
        ErrorKind::MissingSize => " (give it with --size)",
        ErrorKind::LimitPassed if error.to_string().contains("cap") => " (see --memory-limit)",
        _ => "",
    };
    Failure::error(name, format_args!("{error}{advice}"))
}
