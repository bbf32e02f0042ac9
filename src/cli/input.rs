//! A file, or standard input, read in pieces.

use crate::progress::Progress;
use crate::report::{Failure, Outcome, escaped};
use crate::system::{self, Metadata};
use std::fs::File;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// Large enough to make system calls cheap, and small enough to stay in the cache.
pub const PIECE_SIZE: usize = 256 << 10;

/// Whether a name on the command line stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// An open input, with the bytes that have been read and not yet consumed.
pub struct Input {
    /// Escaped, for messages.
    pub name: String,
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    /// As it was when the file was opened.
    pub metadata: Metadata,
    file: File,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    consumed: u64,
    progress: Progress,
}

impl Input {
    pub fn open(path: &Path) -> Outcome<Self> {
        let (name, path, file) = if is_standard_stream(path) {
            ("standard input".into(), None, system::standard_input())
        } else {
            (escaped(path), Some(path.to_owned()), File::open(path))
        };
        let file = file.map_err(|error| Failure::io(&name, error))?;
        let metadata = system::metadata_of(&file).map_err(|error| Failure::io(&name, error))?;
        if metadata.is_dir() {
            return Err(Failure::error(name, "is a directory"));
        }
        Ok(Self {
            name,
            path,
            metadata,
            file,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            ended: false,
            consumed: 0,
            progress: Progress::hidden(),
        })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// The size of a regular file that was opened by name. Standard input may be partly read.
    pub fn size(&self) -> Option<u64> {
        (self.path.is_some() && self.metadata.is_file()).then_some(self.metadata.len())
    }

    pub fn show_progress(&mut self) {
        if !self.is_terminal() {
            self.progress = Progress::new(&self.name, self.size());
        }
    }

    pub fn hide_progress(&mut self) {
        self.progress = Progress::hidden();
    }

    /// The bytes that have been read and not consumed.
    pub fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Whether nothing follows the pending bytes.
    pub fn ended(&self) -> bool {
        self.ended
    }

    pub fn consumed(&self) -> u64 {
        self.consumed
    }

    pub fn consume(&mut self, count: usize) {
        self.start += count;
        self.consumed += count as u64;
        self.progress.advance(count);
    }

    /// Reads until `wanted` bytes are pending or the input ends, and gives all that are pending.
    pub fn fill(&mut self, wanted: usize) -> Outcome<&[u8]> {
        if self.pending().len() < wanted && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        while self.pending().len() < wanted && !self.ended {
            if self.end == self.buffer.len() {
                self.grow(wanted)?;
            }
            let count = system::read(&self.file, &mut self.buffer[self.end..])
                .map_err(|error| Failure::io(&self.name, error))?;
            (self.end, self.ended) = (self.end + count, count == 0);
        }
        Ok(self.pending())
    }

    /// Doubles the buffer, so that a small file never pays for a large `wanted`.
    fn grow(&mut self, wanted: usize) -> Outcome {
        let size = (2 * self.buffer.len()).min(wanted).max(PIECE_SIZE);
        (self.buffer.try_reserve_exact(size - self.buffer.len()))
            .map_err(|_| Failure::error(&self.name, "out of memory"))?;
        self.buffer.resize(size, 0);
        Ok(())
    }

    /// The first `limit` bytes of an input that has not been read, or all if it has fewer.
    pub fn take_start(&mut self, limit: usize) -> Outcome<Vec<u8>> {
        let size = self.fill(limit)?.len().min(limit);
        let mut bytes = std::mem::take(&mut self.buffer);
        bytes.truncate(size);
        (self.start, self.end) = (0, 0);
        Ok(bytes)
    }

    /// Hands the rest of the input to `visit`, in pieces that split no symbol.
    pub fn read_each(&mut self, mut visit: impl FnMut(&[u8]) -> Outcome) -> Outcome {
        loop {
            let size = self.fill(PIECE_SIZE)?.len().min(PIECE_SIZE);
            if size == 0 {
                return Ok(());
            }
            visit(&self.pending()[..size])?;
            self.consume(size);
        }
    }

    pub fn read_at(&self, piece: &mut [u8], offset: u64) -> Outcome {
        system::read_exact_at(&self.file, piece, offset)
            .map_err(|error| Failure::io(&self.name, error))
    }

    /// Removes the file, unless its name no longer stands for just the bytes that were read.
    pub fn remove(&self) -> Outcome {
        let Some(path) = &self.path else { return Ok(()) };
        let now = system::link_metadata(path).map_err(|error| Failure::io(&self.name, error))?;
        if !system::is_unchanged(&self.metadata, &now) {
            return Err(Failure::warning(&self.name, "changed while it was read; not removed"));
        }
        system::remove_file(path)
            .map_err(|error| Failure::io(format_args!("{}: not removed", self.name), error))
    }
}
