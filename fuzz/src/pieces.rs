//! Driving the streaming calls with buffers of awkward sizes.

use crate::input::Input;
use huffkit::{Codec, Flush, Progress, Result};
use std::io::{self, Read};

/// The sizes of the buffers for successive calls, over and over.
pub struct Pieces {
    sizes: Vec<(usize, usize)>,
    calls: usize,
    /// Whether the end is told in a call of its own, after all the input.
    ends_apart: bool,
    room: Vec<u8>,
}

impl Pieces {
    pub fn new(input: &mut Input) -> Self {
        let mut pair = |input: &mut Input| (input.size(1 << 14), input.size(1 << 14));
        let mut sizes = input.list(3, &mut pair);
        // One call in each round can always advance.
        let (src, dst) = pair(input);
        sizes.push((if src == 0 { usize::MAX } else { src }, if dst == 0 { 5000 } else { dst }));
        let room = vec![0xA5; sizes.iter().map(|size| size.1).max().unwrap_or(0)];
        Self { sizes, calls: 0, ends_apart: input.flag(), room }
    }

    /// Compresses `src` and completes `flush`.
    pub fn compress(&mut self, codec: &mut Codec, mut src: &[u8], flush: Flush) -> Result<Vec<u8>> {
        let mut coded = Vec::new();
        loop {
            let (step, last) = self.call(&mut src, &mut coded, |src, dst, last| {
                codec.compress_stream(src, dst, if last { flush } else { Flush::None })
            })?;
            if step.done && last {
                assert!(src.is_empty(), "done with input left");
                return Ok(coded);
            }
        }
    }

    /// Decompresses every frame of `src`, or its first legacy stream.
    pub fn decompress(&mut self, codec: &mut Codec, mut src: &[u8]) -> Result<Vec<u8>> {
        let (mut plain, ends_at_first) = (Vec::new(), codec.format().is_some());
        loop {
            let (step, _) = self.call(&mut src, &mut plain, |src, dst, last| {
                codec.decompress_stream(src, dst, last)
            })?;
            if step.done && (src.is_empty() || ends_at_first) {
                return Ok(plain);
            }
        }
    }

    /// A source that gives `bytes` in these pieces.
    pub fn source<'a>(&'a mut self, bytes: &'a [u8]) -> impl Read {
        Source { pieces: self, bytes }
    }

    fn next_sizes(&mut self) -> (usize, usize) {
        self.calls += 1;
        self.sizes[self.calls % self.sizes.len()]
    }

    /// Makes one call, and says whether it was told that its input is the last.
    fn call(
        &mut self,
        src: &mut &[u8],
        output: &mut Vec<u8>,
        call: impl FnOnce(&[u8], &mut [u8], bool) -> Result<Progress>,
    ) -> Result<(Progress, bool)> {
        let (most, capacity) = self.next_sizes();
        let piece = &src[..most.min(src.len())];
        let last = if self.ends_apart { src.is_empty() } else { piece.len() == src.len() };
        // From the end of the allocation, where the sanitizer sees a write too far.
        let start = self.room.len() - capacity;
        let room = &mut self.room[start..];
        let step = call(piece, room, last)?;
        let could_advance = capacity != 0 && (last || !piece.is_empty());
        assert!(step != Progress::default() || !could_advance, "the stream is stuck");
        assert!(step.consumed <= piece.len());
        output.extend_from_slice(&room[..step.written]);
        *src = &src[step.consumed..];
        Ok((step, last))
    }
}

struct Source<'a> {
    pieces: &'a mut Pieces,
    bytes: &'a [u8],
}

impl Read for Source<'_> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        match self.pieces.next_sizes().0.min(dst.len()) {
            0 => Err(io::ErrorKind::Interrupted.into()),
            size => self.bytes.read(&mut dst[..size]),
        }
    }
}
