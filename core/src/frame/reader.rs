//! Reading one frame, a block at a time.

use super::CHECKSUM_SIZE;
use super::DecoderOptions;
use super::block::BlockHeader;
use super::coders::Coders;
use super::fields::FieldReader;
use super::header::{Header, PriorField};
use super::prior::{self, NamedPrior};
use crate::engine::{Coding, Engine};
use crate::model::{EscapePolicy, ModelOptions, Prior};
use crate::{Error, ErrorKind, Result, Width};
use core::mem::MaybeUninit;

/// Where a decoder stands among a frame's blocks. A copy can look ahead.
#[derive(Clone, Copy)]
pub(super) struct BlockCursor {
    width: Width,
    /// What is left of the content size, if the header has one.
    remaining: Option<u64>,
    /// The bytes decoded under the output limit, in this frame and those before it.
    produced: u64,
    output_limit: u64,
    ended: bool,
}

impl BlockCursor {
    #[inline(always)]
    fn peek(&self, src: &[u8]) -> Result<BlockHeader> {
        let block = BlockHeader::read(src, self.width, self.remaining)?;
        self.check_limit(block.plain_size as u64)?;
        Ok(block)
    }

    /// Passes the block at the start of `src`, if it is whole and decodes to at most `room` bytes.
    #[inline(always)]
    pub fn next(&mut self, src: &[u8], room: usize) -> Result<Option<BlockHeader>> {
        if self.ended {
            return Ok(None);
        }
        let block = match self.peek(src) {
            Err(error) if error.kind() == ErrorKind::Truncated => return Ok(None),
            block => block?,
        };
        if block.coded_size() > src.len() || block.plain_size > room {
            return Ok(None);
        }
        self.remaining = self.remaining.map(|left| left - block.plain_size as u64);
        self.produced += block.plain_size as u64;
        self.ended = block.last;
        Ok(Some(block))
    }

    /// Takes a block that failed to decode out of the count of bytes produced.
    pub fn disown(&mut self, plain_size: usize) {
        self.produced -= plain_size as u64;
    }

    #[inline]
    fn check_limit(&self, more: u64) -> Result<()> {
        if more <= self.output_limit.saturating_sub(self.produced) {
            return Ok(());
        }
        Err(Error::OUTPUT_LIMIT.with([self.output_limit]))
    }
}

pub(super) struct FrameReader {
    coding: Coding,
    cursor: BlockCursor,
    /// The checksum so far, if the frame has one.
    crc: Option<u32>,
}

impl FrameReader {
    /// Starts after a header, whose bytes are `header_bytes`, and starts the model if there is
    /// one. Earlier frames have used `produced` bytes of the output limit.
    #[inline(always)]
    pub fn start(
        header: &Header,
        header_bytes: &[u8],
        options: &DecoderOptions,
        coders: &mut Coders,
        produced: u64,
    ) -> Result<Self> {
        let (width, remaining) = (header.coding.width, header.content_size);
        let output_limit = options.output_limit;
        let cursor = BlockCursor { width, remaining, produced, output_limit, ended: false };
        cursor.check_limit(remaining.unwrap_or(0))?;
        let crc = header.checksum.then(|| coders.backend.crc32c(0, header_bytes));
        if header.coding.engine != Engine::Static {
            header.coding.engine.check_built()?;
            start_model(*header, header_bytes, options, coders)?;
        }
        Ok(Self { coding: header.coding, cursor, crc })
    }

    /// Whether the last block has been decoded.
    pub fn ended(&self) -> bool {
        self.cursor.ended
    }

    /// The bytes of the output limit that are used.
    pub fn produced(&self) -> u64 {
        self.cursor.produced
    }

    /// The header of the next block, which starts `src`.
    #[inline(never)]
    pub fn peek(&self, src: &[u8]) -> Result<BlockHeader> {
        self.cursor.peek(src)
    }

    /// Decodes as many blocks as are whole in `src` and fit `dst`. Gives the bytes used of each.
    #[inline]
    pub fn blocks(
        &mut self,
        coders: &mut Coders,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<(usize, usize)> {
        coders.decode_blocks(&self.coding, &mut self.cursor, src, &mut self.crc, dst)
    }

    /// The bytes that follow the last block.
    pub fn trailer_size(&self) -> usize {
        if self.crc.is_some() { CHECKSUM_SIZE } else { 0 }
    }

    /// Checks the trailer, which starts `src`.
    #[inline]
    pub fn finish(&self, src: &[u8]) -> Result<()> {
        match self.crc {
            Some(crc) if FieldReader::new(src).word()? != crc => Err(Error::new(
                ErrorKind::ChecksumMismatch,
                "the content differs from its checksum: the frame is damaged",
            )),
            _ => Ok(()),
        }
    }
}

#[inline(never)]
fn start_model(
    header: Header,
    bytes: &[u8],
    options: &DecoderOptions,
    coders: &mut Coders,
) -> Result<()> {
    let (coding, callback) = (header.coding, options.callback);
    if coding.memory_cap > options.memory_cap {
        return Err(Error::new(
            ErrorKind::LimitPassed,
            "the frame's model may take {} bytes, and the memory cap is {}",
        )
        .with([coding.memory_cap, options.memory_cap]));
    }
    if coding.escape_policy == EscapePolicy::Callback && callback.is_none() {
        return Err(Error::new(
            ErrorKind::MissingTable,
            "the frame was written with an escape callback, and the decoder has none",
        ));
    }
    let prior = match header.prior {
        PriorField::None => None,
        PriorField::Shared(id) => Some(shared_prior(id, coders)?),
        PriorField::Sent(size) => {
            Some(prior::read_sent(&bytes[bytes.len() - size..], coding.engine)?)
        }
    };
    // What a model refuses here came from the frame, and not from the caller.
    let started = coders.start_model(&ModelOptions { coding, callback }, prior.as_ref());
    started.map_err(|error| match error.kind() {
        ErrorKind::InvalidArgument | ErrorKind::UnknownSymbol => {
            error.into_kind(ErrorKind::Damaged)
        }
        _ => error,
    })
}

/// The decoder's prior, or else its first table's, if that is the one with `id`.
fn shared_prior(id: u32, coders: &mut Coders) -> Result<Prior> {
    let has_id = |named: &&NamedPrior| named.id == id;
    let is_at_hand = coders.prior.iter().chain(&coders.table_prior).any(|named| named.id == id);
    if let Some(table) = coders.tables.first().filter(|_| !is_at_hand) {
        // A codec may have made its prior from the table, but never from its former reading.
        let own = Some(table).filter(|table| coders.prior.is_none() && table.check().is_ok());
        for reading in table.former().into_iter().chain(own) {
            coders.table_prior = NamedPrior::new(&Prior::from_table(reading)?, coders.backend);
            if coders.table_prior.iter().any(|named| named.id == id) {
                break;
            }
        }
    }
    let mut priors = coders.prior.iter().chain(&coders.table_prior);
    match priors.clone().find(has_id).or(priors.next()) {
        Some(named) if named.id == id => Ok(named.prior.clone()),
        Some(_) => Err(Error::new(
            ErrorKind::WrongTable,
            "the frame was primed with another prior or table than the decoder's",
        )),
        None => Err(Error::new(
            ErrorKind::MissingTable,
            "the frame was primed with a prior or a table, and the decoder has none",
        )),
    }
}
