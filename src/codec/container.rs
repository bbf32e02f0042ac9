//! The parts that write and read a codec's buffers and streams: frames, or a legacy format.

use super::Settings;
use crate::{Error, Flush, Format, Progress, Result, Table};
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use huffkit_core::CompressStream;
use huffkit_core::frame::{Decoder, Encoder};
use huffkit_core::internal::{BUFFER_SIZE, Fields, LegacyCoder, LegacyOptions};
use huffkit_core::model::{ModelSlot, Prior};

#[allow(clippy::large_enum_variant, reason = "a codec holds one, and a box cannot fail gently")]
pub(super) enum Container {
    /// The two take turns, so they share one workspace.
    Frames(Encoder, Decoder),
    Legacy(LegacyCoder, LegacyOptions, LegacyBuilt),
}

/// Proof that the build has the legacy formats. In a small build without them it has no value, so
/// the compiler drops all the code that would need one.
pub(crate) enum LegacyBuilt {
    #[cfg(not(huffkit_no_legacy))]
    Yes,
}

impl LegacyBuilt {
    pub fn check() -> Result<Self> {
        #[cfg(huffkit_no_legacy)]
        return Err(Error::left_out("this build leaves out the legacy formats"));
        #[cfg(not(huffkit_no_legacy))]
        Ok(Self::Yes)
    }
}

impl Container {
    pub fn frames(settings: &Settings) -> Result<Self> {
        Ok(Self::Frames(
            Encoder::with_options(settings.frames)?,
            Decoder::with_options(settings.for_decoder())?,
        ))
    }

    pub fn legacy(format: Format, settings: &Settings) -> Result<Self> {
        let built = LegacyBuilt::check()?;
        Ok(Self::Legacy(LegacyCoder::new(format), legacy_options(settings)?, built))
    }

    #[inline]
    pub fn format(&self) -> Option<Format> {
        match self {
            Self::Frames(..) => None,
            Self::Legacy(coder, ..) => Some(coder.format()),
        }
    }

    pub fn configure(&mut self, settings: &Settings) -> Result<()> {
        match self {
            Self::Frames(encoder, decoder) => {
                // Whichever has the workspace fits it to the new instructions.
                encoder.set_options(settings.frames)?;
                decoder.set_options(settings.for_decoder())
            }
            Self::Legacy(_, options, _) => legacy_options(settings).map(|new| *options = new),
        }
    }

    pub fn set_name(&mut self, name: &[u8]) -> Result<()> {
        match self {
            Self::Frames(..) => Err(Error::invalid_argument("a huffkit frame stores no name")),
            Self::Legacy(coder, ..) => coder.set_name(name),
        }
    }

    /// Adds `table` to the parts and to `tables`, the list of those that they have.
    pub fn add_table(&mut self, tables: &mut Vec<Table>, table: &Table) -> Result<()> {
        tables.try_reserve(1)?;
        tables.push(table.clone());
        let result = match self {
            // A failure between the two leaves the decoder a table too many, which does no harm.
            Self::Frames(encoder, decoder) => {
                decoder.set_tables(tables).and_then(|()| encoder.set_tables(tables))
            }
            Self::Legacy(coder, ..) => {
                coder.set_table(table).map(|()| drop(tables.drain(..tables.len() - 1)))
            }
        };
        result.inspect_err(|_| drop(tables.pop()))
    }

    pub fn set_prior(&mut self, prior: Option<&Prior>) -> Result<()> {
        let Self::Frames(encoder, decoder) = self else { return Ok(()) };
        encoder.set_prior(prior).and_then(|()| decoder.set_prior(prior))
    }

    pub fn bound(&self, size: usize) -> Result<usize> {
        match self {
            Self::Frames(encoder, _) => encoder.compress_bound(size),
            Self::Legacy(coder, ..) => coder.bound(size).ok_or(Error::NO_BOUND),
        }
    }

    #[inline]
    pub fn compress(&mut self, src: &[u8], dst: &mut [MaybeUninit<u8>]) -> Result<usize> {
        match self {
            Self::Frames(encoder, decoder) => to_encode(encoder, decoder).compress_into(src, dst),
            Self::Legacy(coder, options, _) => coder.compress(options, src, dst),
        }
    }

    #[inline]
    pub fn decompress(&mut self, src: &[u8], dst: &mut [MaybeUninit<u8>]) -> Result<usize> {
        match self {
            Self::Frames(encoder, decoder) => to_decode(encoder, decoder).decompress_into(src, dst),
            Self::Legacy(coder, options, _) => {
                coder.decompress(options, src, dst).map(|plain| plain.len())
            }
        }
    }

    pub fn compress_stream(
        &mut self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        flush: Flush,
    ) -> Result<Progress> {
        match self {
            Self::Frames(encoder, decoder) => {
                to_encode(encoder, decoder).compress_stream_into(src, dst, flush)
            }
            Self::Legacy(coder, options, _) => coder.compress_stream(options, src, dst, flush),
        }
    }

    pub fn decompress_stream(
        &mut self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        last: bool,
    ) -> Result<Progress> {
        match self {
            Self::Frames(encoder, decoder) => {
                to_decode(encoder, decoder).decompress_stream_into(src, dst, last)
            }
            Self::Legacy(coder, options, _) => {
                coder.decompress_stream(options, src, dst, last).map(|(step, _)| step)
            }
        }
    }

    pub fn decompressed_size(&mut self, src: &[u8]) -> Result<Option<u64>> {
        match self {
            Self::Frames(_, decoder) => decoder.decompressed_size(src).map(Some),
            Self::Legacy(coder, options, _) => match coder.content_size(options, src)? {
                Some(size) if size > options.output_limit => {
                    Err(Error::OUTPUT_LIMIT.with([options.output_limit]))
                }
                size => Ok(size),
            },
        }
    }

    pub fn written_before_failure(&self) -> usize {
        let Self::Frames(_, decoder) = self else { return 0 };
        huffkit_core::DecompressStream::written_before_failure(decoder)
    }

    pub fn reads_joined_streams(&self) -> bool {
        matches!(self, Self::Frames(..))
    }

    pub fn piece_size(&self) -> usize {
        match self {
            Self::Frames(encoder, _) => encoder.piece_size(),
            Self::Legacy(..) => BUFFER_SIZE,
        }
    }

    /// The coder of Quake's fields.
    #[inline]
    pub fn fields(&mut self) -> Result<&mut Fields> {
        LegacyBuilt::check()?;
        match self {
            Self::Legacy(coder, ..) if coder.format() == Format::Q3Fixed => coder.fields(),
            _ => Err(Error::invalid_argument("fields need a codec of the format q3-fixed")),
        }
    }

    /// Abandons any stream.
    pub fn reset(&mut self) {
        match self {
            Self::Frames(encoder, decoder) => {
                encoder.reset();
                decoder.reset();
            }
            Self::Legacy(coder, ..) => coder.reset(),
        }
    }

    /// Where the latest frame's model is.
    pub fn model(&self) -> Option<&ModelSlot> {
        let Self::Frames(encoder, decoder) = self else { return None };
        encoder.workspace().or(decoder.workspace()).map(|workspace| workspace.model())
    }

    pub fn model_mut(&mut self) -> Option<&mut ModelSlot> {
        let Self::Frames(encoder, decoder) = self else { return None };
        let workspace = encoder.workspace_mut().as_mut().or(decoder.workspace_mut().as_mut());
        workspace.map(|workspace| workspace.model_mut())
    }

    pub fn drop_workspace(&mut self) {
        if let Self::Frames(encoder, decoder) = self {
            (*encoder.workspace_mut(), *decoder.workspace_mut()) = (None, None);
        }
    }

    pub fn heap_size(&self) -> usize {
        match self {
            Self::Frames(encoder, decoder) => encoder.heap_size() + decoder.heap_size(),
            Self::Legacy(coder, ..) => coder.heap_size(),
        }
    }
}

#[inline]
fn to_encode<'a>(encoder: &'a mut Encoder, decoder: &mut Decoder) -> &'a mut Encoder {
    if encoder.workspace().is_none() {
        *encoder.workspace_mut() = decoder.workspace_mut().take();
    }
    encoder
}

#[inline]
fn to_decode<'a>(encoder: &mut Encoder, decoder: &'a mut Decoder) -> &'a mut Decoder {
    if decoder.workspace().is_none() {
        *decoder.workspace_mut() = encoder.workspace_mut().take();
    }
    decoder
}

fn legacy_options(settings: &Settings) -> Result<LegacyOptions> {
    settings.frames.check()?;
    let mut options = LegacyOptions::on(settings.frames.cpu)?;
    options.plain_size = settings.frames.content_size;
    options.memory_cap = settings.frames.coding.memory_cap.try_into().unwrap_or(usize::MAX);
    options.output_limit = settings.output_limit.unwrap_or(u64::MAX);
    Ok(options)
}
