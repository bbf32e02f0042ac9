//! Writing a headerless message.

use super::{Ending, MessageOptions, Table};
use crate::bits::Order;
use crate::code::encoder::{GROUP, join};
use crate::simd::ClampedWriter;
use crate::simd::output::{Buffer, Output};
use crate::symbol::check_whole_symbols;
use crate::{Error, ErrorKind, FAST, Result, Width};
use core::mem::MaybeUninit;

/// Up to this size, what a call costs beside its loop matters most.
const SHORT_SIZE: usize = 96;
/// The longest field that leaves a store room for padding.
const MAX_LAST_FIELD: u32 = 48;

impl Table {
    /// [`encode`](Self::encode) on little-endian bytes.
    #[doc(hidden)]
    #[inline(always)]
    pub fn encode_bytes(
        &self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        options: MessageOptions,
    ) -> Result<usize> {
        if FAST
            && src.len() <= SHORT_SIZE
            && options.is_among(self.0.short_options)
            && let Some(size) =
                with_order!(options.order(), O => self.write_short::<O>(src, dst, options))
        {
            return Ok(size);
        }
        self.write_any(src, dst, options)
    }

    /// [`encoded_size`](Self::encoded_size) on little-endian bytes.
    #[doc(hidden)]
    #[inline]
    pub fn encoded_size_of_bytes(&self, src: &[u8], options: MessageOptions) -> Result<usize> {
        check_whole_symbols(self.width(), src.len())?;
        self.check_options(options)?;
        let mut bits = self.cost(src)?;
        if options.ends_by(Ending::Stop) {
            self.check_lacks_stop(src)?;
            bits += u64::from(self.0.stop_length);
        }
        let size = (bits + u64::from(options.padding_after(bits).1)) / 8;
        size.try_into().or(Err(Error::new(ErrorKind::LimitPassed, "no buffer holds that message")))
    }

    /// Whether [`write_short`](Self::write_short) can leave out all checks under `options`, if
    /// their order is the byte encoder's own.
    pub(super) fn suits_short(width: Width, stop: Option<u32>, options: MessageOptions) -> bool {
        width == Width::U8 && (!options.ends_by(Ending::Stop) || stop > Some(u8::MAX.into()))
    }

    /// Gives `None` for a rare byte and for any failure, which are left to the general way.
    #[inline(never)]
    fn write_short<O: Order>(
        &self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        options: MessageOptions,
    ) -> Option<usize> {
        let encoder = self.byte_encoder();
        with_writer::<O>(
            dst,
            #[inline(always)]
            |writer| {
                for group in src.as_chunks::<GROUP>().0 {
                    encoder.put_group::<O, true>(group, writer)?;
                }
                let last = encoder.join_last::<O>(src);
                (last.1 <= MAX_LAST_FIELD).then(|| self.write_end(last, writer, options))
            },
        )
    }

    #[inline(never)]
    fn write_any(
        &self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
        options: MessageOptions,
    ) -> Result<usize> {
        check_whole_symbols(self.width(), src.len())?;
        self.check_options(options)?;
        let mut result = Ok(());
        let size = with_order!(options.order(), O => with_writer::<O>(dst, |writer| {
            result = self.put_all(src, writer);
            self.write_end((0, 0), writer, options);
            Some(())
        }));
        result?;
        if options.ends_by(Ending::Stop) {
            self.check_lacks_stop(src)?;
        }
        size.ok_or(Error::BUFFER_TOO_SMALL)
    }

    /// Writes the field `last`, any stop symbol, and the padding.
    #[inline(always)]
    fn write_end<O: Order>(
        &self,
        mut last: (u64, u32),
        writer: &mut ClampedWriter<'_, O>,
        options: MessageOptions,
    ) {
        if options.ends_by(Ending::Stop) {
            writer.put_bits(last.0, last.1);
            last = (self.0.stop_fields[usize::from(O::MSB_FIRST)].into(), self.0.stop_length);
        }
        let padding = options.padding_after(writer.position() + u64::from(last.1));
        let (field, length) = join::<O, 2>(|index| [last, padding][index]);
        writer.put_bits(field, length);
    }

    #[inline]
    fn check_lacks_stop(&self, src: &[u8]) -> Result<()> {
        let Some(stop) = self.stop().filter(|&stop| stop <= self.width().max_symbol()) else {
            return Ok(());
        };
        let error = Error::new(ErrorKind::UnknownSymbol, "the message holds the stop symbol {}");
        let check = |symbol| if symbol == stop { Err(error.with([stop.into()])) } else { Ok(()) };
        self.width().read_each(src, check)
    }
}

/// Lets `write` put whole bytes into `dst`, and gives their number if they fit. A `dst` that is too
/// short for the writer is filled by way of the stack.
#[inline(always)]
fn with_writer<O: Order>(
    dst: &mut [MaybeUninit<u8>],
    write: impl FnOnce(&mut ClampedWriter<'_, O>) -> Option<()>,
) -> Option<usize> {
    let (capacity, mut spare) = (dst.len(), [0; 8]);
    let mut writer =
        ClampedWriter::new(if capacity >= spare.len() { &mut *dst } else { spare.slots() });
    write(&mut writer)?;
    let size = writer.position() / 8;
    // Stores that overlap take the place of a call to `memcpy`.
    if capacity < spare.len() {
        if capacity >= 4 {
            dst[..4].write_bytes(&spare[..4]);
            dst[capacity - 4..].write_bytes(&spare[capacity - 4..capacity]);
        } else if capacity > 0 {
            for at in [0, capacity / 2, capacity - 1] {
                dst[at].write(spare[at]);
            }
        }
    }
    (size <= capacity as u64).then_some(size as usize)
}
