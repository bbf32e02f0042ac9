//! Compressing and decompressing into a new vector.

use super::Codec;
use super::io::Streams;
use crate::Result;
use huffkit_core::internal::{compress_growing, decompress_growing, memory, trusted_size};

impl Codec {
    /// Like [`compress`](Self::compress), into a new vector.
    pub fn compress_to_vec(&mut self, src: &[u8]) -> Result<Vec<u8>> {
        compress_growing(src.len(), self.compress_bound(src.len())?, |dst| self.compress(src, dst))
    }

    /// Like [`decompress`](Self::decompress), into a new vector. The vector grows with the data,
    /// whatever a header claims. For untrusted input, set
    /// [`Param::OutputLimit`](super::Param::OutputLimit).
    pub fn decompress_to_vec(&mut self, src: &[u8]) -> Result<Vec<u8>> {
        let stated = self.decompressed_size(src)?;
        let Some(size) = trusted_size(stated, src.len()) else {
            return self
                .with_own_stream(|codec| decompress_growing(&mut Streams(codec), src, stated));
        };
        let mut dst = memory::filled(0, size)?;
        let written = self.decompress(src, &mut dst)?;
        dst.truncate(written);
        Ok(dst)
    }

    /// Runs a whole job by streaming calls, and leaves the caller's stream as failed or idle as
    /// it was.
    fn with_own_stream<T>(&mut self, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.stream.check_closed()?;
        let state = self.stream;
        self.reset_stream();
        let result = job(self);
        self.reset_stream();
        self.stream = state;
        result
    }
}
