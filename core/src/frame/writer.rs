//! Writing one frame, a block at a time.

use super::CHECKSUM_SIZE;
use super::EncoderOptions;
use super::block::BlockHeader;
use super::coders::Coders;
use super::fields::FieldWriter;
use super::header::{Header, PriorField};
use super::payload::Place;
use crate::engine::{Coding, Engine, NO_WIDE};
use crate::model::ModelOptions;
use crate::simd::output::Output;
use crate::{Error, Result, WIDE, Width};
use core::mem::MaybeUninit;

pub(super) struct FrameWriter {
    coding: Coding,
    block_size: usize,
    /// The checksum so far, if the frame has one.
    crc: Option<u32>,
    size_known: bool,
}

/// The header that an encoder writes.
#[inline(always)]
pub(super) fn header(
    options: &EncoderOptions,
    coders: &Coders,
    content_size: Option<u64>,
) -> Result<Header> {
    let EncoderOptions { coding, checksum, send_prior, .. } = *options;
    let prior = match &coders.prior {
        Some(prior) if coding.engine != Engine::Static => prior.field(coding.engine, send_prior)?,
        _ => PriorField::None,
    };
    Ok(Header { coding, checksum, content_size, prior })
}

impl FrameWriter {
    /// Starts the model, if there is one, and writes the header. Gives its size.
    #[inline(always)]
    pub fn start(
        header: &Header,
        options: &EncoderOptions,
        coders: &mut Coders,
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<(Self, usize)> {
        let (coding, callback) = (options.block_coding(), options.callback);
        let block_size = options.full_block_size();
        for table in &coders.tables {
            table.check()?;
            coding.width.check_table(table.width())?;
        }
        if coding.engine != Engine::Static {
            coding.engine.check_built()?;
            let prior = coders.prior.as_ref().map(|named| named.prior.clone());
            coders.start_model(&ModelOptions { coding, callback }, prior.as_ref())?;
        } else if !WIDE && coding.width != Width::U8 && coders.tables.is_empty() {
            // Even data that would be stored is refused, so that the lack shows at once.
            return Err(NO_WIDE);
        }
        // The checksum reads the header back. Without options it is short, and need not be measured.
        let most = match coding.engine {
            Engine::Static => Header::MAX_SIZE_WITHOUT_OPTIONS,
            _ => header.size(coders.prior_ranges()),
        };
        let most = most.min(dst.len());
        let dst = dst[..most].write_repeated(0);
        let mut fields = FieldWriter::new(dst);
        header.write(coders.prior_ranges(), &mut fields);
        let size = fields.finish()?;
        let crc = header.checksum.then(|| coders.backend.crc32c(0, &dst[..size]));
        let size_known = header.content_size.is_some();
        Ok((Self { coding, block_size, crc, size_known }, size))
    }

    /// The most bytes that follow the header when `plain_size` bytes are written without a flush.
    pub fn bound(plain_size: usize, block_size: usize) -> Option<usize> {
        let full_blocks = plain_size / block_size;
        let headers = full_blocks * BlockHeader::stored(block_size, false).size
            + BlockHeader::stored(plain_size % block_size, true).size;
        plain_size.checked_add(headers + CHECKSUM_SIZE)
    }

    /// The most bytes that one block of `plain_size` bytes takes, with the checksum after it.
    pub fn block_bound(plain_size: usize) -> usize {
        BlockHeader::stored(plain_size, true).coded_size() + CHECKSUM_SIZE
    }

    pub fn block_size(&self) -> usize {
        self.block_size
    }

    /// Writes `src` as blocks that are not the last. All but the final one are full.
    ///
    /// After `BufferTooSmall` a static frame is as it was, and the call may be tried again.
    #[inline]
    pub fn blocks(
        &mut self,
        coders: &mut Coders,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<usize> {
        let mut crc = self.crc;
        let size = coders.encode_blocks(&self.coding, src, self.block_size, &mut crc, dst)?;
        self.crc = crc;
        Ok(size)
    }

    /// Writes `src`, which fits one block, as the last, and then the checksum.
    #[inline]
    pub fn finish(
        &self,
        coders: &mut Coders,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<usize> {
        let place = Place { last: true, size_implied: self.size_known };
        let mut crc = self.crc;
        let size = coders.block_coder(&self.coding)?.encode(src, place, &mut crc, dst)?;
        let Some(crc) = crc else { return Ok(size) };
        let trailer = dst.get_mut(size..size + CHECKSUM_SIZE).ok_or(Error::BUFFER_TOO_SMALL)?;
        trailer.write_bytes(&crc.to_le_bytes());
        Ok(size + CHECKSUM_SIZE)
    }
}
