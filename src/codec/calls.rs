//! Compressing and decompressing, at once and as streams.

use super::container::Container;
use super::{Codec, Destination};
use crate::{Flush, Progress, Result};
use huffkit_core::internal::StreamState;
use huffkit_core::model::ModelSlot;

impl Codec {
    /// A capacity that is enough to [`compress`](Self::compress) any `src_size` bytes under the
    /// present parameters. It also covers a stream of that size that is never flushed.
    ///
    /// For frames it is at most `src_size + src_size / 1000 + 64`, plus any prior that is sent.
    pub fn compress_bound(&self, src_size: usize) -> Result<usize> {
        self.container.bound(src_size)
    }

    /// Compresses `src` into `dst`, and gives the size of the result.
    ///
    /// A `dst` of just that size is enough. Bytes of `dst` beyond the result may be changed.
    pub fn compress(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        self.compress_into(src, dst)
    }

    /// Decompresses all the frames in `src` into `dst`, and gives the size of the result.
    ///
    /// Each frame's header says how it was written, whatever this codec was made with. Anything
    /// after a frame but another frame is an error.
    pub fn decompress(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        self.decompress_into(src, dst)
    }

    /// The capacity that [`decompress`](Self::decompress) needs for `src`, which holds whole
    /// frames, streamed ones too. It is `None` only for a legacy format that does not state it.
    ///
    /// It adds up the blocks' headers without decoding, and refuses input that is truncated, claims
    /// more than its blocks hold, or passes the output limit.
    pub fn decompressed_size(&mut self, src: &[u8]) -> Result<Option<u64>> {
        self.stream.check_closed()?;
        self.container.decompressed_size(src)
    }

    /// Takes bytes from `src` and writes a frame to `dst`, in pieces of any size.
    ///
    /// Call it with the same `flush` and the rest of `src` until [`Progress::done`]. After
    /// [`Flush::End`] is done, the next call starts another frame. The frame's bytes depend on the
    /// places of the flushes, and not on the sizes of the pieces. After an error every streaming
    /// call gives that error, until [`reset`](Self::reset).
    pub fn compress_stream(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        flush: Flush,
    ) -> Result<Progress> {
        self.compress_stream_into(src, dst, flush)
    }

    /// Takes frames from `src` and writes their content to `dst`, in pieces of any size.
    ///
    /// A call returns when `src` is used up, `dst` is full, or a frame ends. It never takes a byte
    /// past a frame's end, and the next call starts on the next frame. `last` says that no input
    /// follows `src`, which makes an unfinished frame an error. Content is written before the
    /// checksum is reached: trust it once [`Progress::done`]. After an error every streaming call
    /// gives that error, until [`reset`](Self::reset). The output limit covers all the frames
    /// since the last reset.
    pub fn decompress_stream(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
    ) -> Result<Progress> {
        self.decompress_stream_into(src, dst, last)
    }

    /// The bytes of whole blocks at the front of `dst`, right after the call of
    /// [`decompress_stream`](Self::decompress_stream) that made the stream fail.
    #[doc(hidden)]
    pub fn written_before_failure(&self) -> usize {
        self.container.written_before_failure()
    }

    #[inline]
    pub(crate) fn compress_into(
        &mut self,
        src: &[u8],
        dst: &mut (impl Destination + ?Sized),
    ) -> Result<usize> {
        self.stream.check_closed()?;
        let size = self.code(|container| container.compress(src, dst.slots()))?;
        self.tally.add_bytes(src, size).map(|()| size)
    }

    #[inline]
    pub(crate) fn decompress_into(
        &mut self,
        src: &[u8],
        dst: &mut (impl Destination + ?Sized),
    ) -> Result<usize> {
        self.stream.check_closed()?;
        let size = self.code(|container| container.decompress(src, dst.slots()))?;
        self.tally.add_bytes(dst.written(size), src.len()).map(|()| size)
    }

    #[inline]
    pub(crate) fn compress_stream_into(
        &mut self,
        src: &[u8],
        dst: &mut (impl Destination + ?Sized),
        flush: Flush,
    ) -> Result<Progress> {
        self.stream.enter(StreamState::Encoding)?;
        let result = (self.code(|container| container.compress_stream(src, dst.slots(), flush)))
            .and_then(|step| {
                self.tally.add_bytes(&src[..step.consumed], step.written).map(|()| step)
            });
        self.leave_stream(StreamState::Encoding, flush == Flush::End, result)
    }

    #[inline]
    pub(crate) fn decompress_stream_into(
        &mut self,
        src: &[u8],
        dst: &mut (impl Destination + ?Sized),
        last: bool,
    ) -> Result<Progress> {
        self.stream.enter(StreamState::Decoding)?;
        let result = (self.code(|container| container.decompress_stream(src, dst.slots(), last)))
            .and_then(|step| {
                self.tally.add_bytes(dst.written(step.written), step.consumed).map(|()| step)
            });
        self.leave_stream(StreamState::Decoding, true, result)
    }

    fn leave_stream(
        &mut self,
        open: StreamState,
        may_end: bool,
        result: Result<Progress>,
    ) -> Result<Progress> {
        if result.is_err() {
            // The parts may know nothing of the failure, and would refuse other calls as under way.
            self.container.reset();
        }
        self.stream.leave(open, may_end, result)
    }

    /// Runs a coding call. A frame's model takes the place of the one for single symbols.
    #[inline(always)]
    fn code<T>(&mut self, call: impl FnOnce(&mut Container) -> Result<T>) -> Result<T> {
        let result = call(&mut self.container);
        if !self.model.is_empty() && self.container.model().is_some_and(|slot| !slot.is_empty()) {
            self.model = ModelSlot::default();
        }
        result
    }
}
