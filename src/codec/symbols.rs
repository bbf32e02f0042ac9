//! Coding without frames: headerless messages, and the table or model of single symbols.

use super::{Codec, Destination};
use crate::{Ending, Error, ErrorKind, MessageOptions, Result, Table};
use alloc::string::String;
use core::mem::MaybeUninit;
use huffkit_core::internal::Buffer;
use huffkit_core::io::Coder;
use huffkit_core::model::Model;

const NO_MODEL: Error = Error::invalid_argument("the static engine has no model to change");

impl Codec {
    /// A capacity that is enough to [encode](Self::encode_message) any `size` bytes.
    pub fn message_bound(&self, size: usize) -> Result<usize> {
        let too_great = Error::new(ErrorKind::LimitPassed, "no buffer holds a message that long");
        self.first_table()?.message_bound(size).ok_or(too_great)
    }

    /// Writes the codes of `src` from the codec's first table and nothing else, and gives their
    /// size. The parameters [`BitOrder`](crate::Param::BitOrder), [`Ending`](crate::Param::Ending)
    /// and [`PaddingBit`](crate::Param::PaddingBit) apply.
    ///
    /// ```
    /// use huffkit::{Codec, Ending, Engine, Param, Table, Width};
    ///
    /// let mut codec = Codec::new(Engine::Static, Width::U8)?;
    /// codec.set(Param::StopSymbol(Some(256)))?;
    /// codec.set(Param::Ending(Ending::Stop))?;
    /// codec.add_table(&Table::from_sample(b"abracadabra", &codec.table_options())?)?;
    ///
    /// let (mut coded, mut plain) = ([0; 16], [0; 16]);
    /// let size = codec.encode_message(b"barbara", &mut coded)?;
    /// let size = codec.decode_message(&coded[..size], &mut plain)?;
    /// assert_eq!(&plain[..size], b"barbara");
    /// # Ok::<(), huffkit::Error>(())
    /// ```
    pub fn encode_message(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        self.encode_message_to(src, dst.slots())
    }

    #[inline(always)]
    pub(crate) fn encode_message_to(
        &mut self,
        src: &[u8],
        dst: &mut [MaybeUninit<u8>],
    ) -> Result<usize> {
        let size = self.first_table()?.encode_bytes(src, dst, self.message_options())?;
        self.tally.add_bytes(src, size).map(|()| size)
    }

    /// Reads all of `src` as one message, and gives the size of its data. Under [`Ending::Count`]
    /// that size must be set as [`Param::PlainSize`](crate::Param::PlainSize).
    ///
    /// It refuses eight or more bits after the last code, and padding of the wrong bit.
    pub fn decode_message(&mut self, src: &[u8], dst: &mut [u8]) -> Result<usize> {
        self.decode_message_to(src, dst)
    }

    #[inline(always)]
    pub(crate) fn decode_message_to(
        &mut self,
        src: &[u8],
        dst: &mut (impl Destination + ?Sized),
    ) -> Result<usize> {
        let (table, settings) = (self.first_table()?, &self.settings);
        let (limit, capacity) =
            (settings.output_limit.unwrap_or(u64::MAX), dst.slots().len() as u64);
        let over_limit = || Error::OUTPUT_LIMIT.with([limit]);
        let room = match (settings.ending, settings.frames.content_size) {
            (Ending::Count, None) => {
                let message = "a message that ends by count needs its plain size";
                return Err(Error::new(ErrorKind::MissingSize, message));
            }
            (Ending::Count, Some(size)) if size > limit => return Err(over_limit()),
            (Ending::Count, Some(size)) if size > capacity => return Err(Error::BUFFER_TOO_SMALL),
            (Ending::Count, Some(size)) => size,
            _ => limit.min(capacity),
        };
        match table.decode_bytes(src, &mut dst.slots()[..room as usize], self.message_options()) {
            Ok(size) => self.tally.add_bytes(dst.written(size), src.len()).map(|()| size),
            Err(error) if error.kind() == ErrorKind::BufferTooSmall && limit <= capacity => {
                Err(over_limit())
            }
            Err(error) => Err(error),
        }
    }

    #[inline(always)]
    fn message_options(&self) -> MessageOptions {
        let settings = &self.settings;
        MessageOptions::new(settings.ending)
            .bit_order(settings.bit_order)
            .padding_bit(settings.padding_bit)
    }

    /// Changes the adaptive or set-based model as coding `symbol` would, and writes nothing.
    pub fn learn(&mut self, symbol: u32) -> Result<()> {
        self.model()?.learn(symbol)
    }

    /// Takes one occurrence of `symbol` out of the adaptive or set-based model. The reader of a
    /// stream must do the same at the same place.
    pub fn forget(&mut self, symbol: u32) -> Result<()> {
        self.model()?.forget(symbol)
    }

    /// The present tree as Graphviz DOT: the model's as the last symbol or frame left it, or under
    /// the static engine the first table's.
    ///
    /// Each node shows its index and weight, and each leaf its symbol or set and its code too.
    pub fn dot(&mut self) -> Result<String> {
        self.describe_tree(Table::dot, Model::dot)
    }

    /// Hands the owner of the present tree to one of the two.
    pub(super) fn describe_tree(
        &mut self,
        of_table: impl FnOnce(&Table) -> Result<String>,
        of_model: impl FnOnce(&Model) -> Result<String>,
    ) -> Result<String> {
        if !self.settings.has_model() {
            return of_table(self.first_table()?);
        }
        match self.latest_model() {
            Some(model) => of_model(model),
            None => of_model(self.model()?),
        }
    }

    /// The model as the last symbol or frame left it.
    pub(super) fn latest_model(&self) -> Option<&Model> {
        self.model.get().or_else(|| self.container.model()?.get())
    }

    #[inline]
    pub(super) fn coder(&mut self) -> Result<Coder<'_>> {
        if self.settings.has_model() {
            self.model().map(Coder::Model)
        } else {
            self.first_table().map(Coder::Table)
        }
    }

    /// The model for single symbols. It is fresh after a reset, a frame or a change of its
    /// options, and otherwise as the last such call left it.
    #[inline]
    fn model(&mut self) -> Result<&mut Model> {
        if self.model.get().is_none() && self.settings.has_model() {
            self.start_model()?;
        }
        self.model.get_mut().ok_or(NO_MODEL)
    }

    #[cold]
    fn start_model(&mut self) -> Result<()> {
        self.stream.check_closed()?;
        self.tables.iter().try_for_each(Table::check)?;
        // The latest frame's model lends its memory, since two at once would pass the cap.
        if let Some(slot) = self.container.model_mut().filter(|slot| !slot.is_empty()) {
            self.model = core::mem::take(slot);
        }
        self.model.start(&self.settings.model_options(), self.prior.as_ref())
    }

    /// The table for work that cannot say which of several it used.
    #[inline]
    pub(super) fn first_table(&self) -> Result<&Table> {
        if self.format().is_some() {
            return Err(Error::invalid_argument("that call takes no codec of a legacy format"));
        }
        let missing = "that call needs a table, and the codec has been given none";
        let table = self.tables.first().ok_or(Error::new(ErrorKind::MissingTable, missing))?;
        table.check()?;
        self.width().check_table(table.width()).map(|()| table)
    }
}
