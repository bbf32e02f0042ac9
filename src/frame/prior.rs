//! A prior's form in a header, and the id of one that stays out of it.

use super::PriorField;
use super::fields::{FieldReader, FieldWriter};
use crate::engine::PriorRange;
use crate::memory::{self, TryGrow};
use crate::simd::Backend;
use crate::{Engine, Error, ErrorKind, Result};

/// The most bytes that a prior takes in a header.
const MAX_SENT_SIZE: usize = 1 << 20;

/// The most symbols in a prior that is sent for the adaptive engine. Each costs the decoder a leaf,
/// however few bytes name it.
const MAX_SENT_LEAVES: u64 = 1 << 16;

/// A model's starting state, with what a header needs to say about it.
#[derive(Default)]
pub(crate) struct Prior {
    pub ranges: Vec<PriorRange>,
    /// The CRC-32C of the form in which it would be sent.
    pub id: u32,
    size: usize,
}

impl Prior {
    /// `ranges` rise and do not overlap.
    pub fn new(ranges: Vec<PriorRange>, backend: Backend) -> Result<Self> {
        let size = FieldWriter::measure(|fields| write(&ranges, fields));
        let mut bytes = memory::filled(0, size)?;
        write(&ranges, &mut FieldWriter::new(&mut bytes));
        Ok(Self { ranges, id: backend.crc32c(0, &bytes), size })
    }

    /// Reads a prior that was sent.
    pub fn read(src: &[u8], engine: Engine) -> Result<Vec<PriorRange>> {
        const DAMAGED: Error = Error::damaged("the prior in the frame's header is damaged");
        let mut fields = FieldReader::new(src);
        let (mut ranges, mut next) = (Vec::new(), 0);
        while !fields.rest().is_empty() {
            let mut number = || fields.varint().or(Err(DAMAGED));
            let symbol = |base: u64, offset: u64| {
                u32::try_from(base.saturating_add(offset)).or(Err(DAMAGED))
            };
            let first = symbol(next, number()?)?;
            let last = symbol(first.into(), number()?)?;
            let weight = number()?;
            if weight == 0 {
                return Err(DAMAGED);
            }
            ranges.try_push(PriorRange { first, last, weight })?;
            next = u64::from(last) + 1;
        }
        check_leaves(&ranges, engine).map(|()| ranges)
    }

    /// How a header names this prior.
    pub fn field(&self, engine: Engine, send: bool) -> Result<PriorField> {
        match (self.size, send) {
            (0, _) => Ok(PriorField::None),
            (_, false) => Ok(PriorField::Shared(self.id)),
            (..=MAX_SENT_SIZE, true) => {
                check_leaves(&self.ranges, engine).map(|()| PriorField::Sent(self.size))
            }
            _ => Err(Error::new(
                ErrorKind::LimitPassed,
                "the prior takes {} bytes, and a frame carries at most {}",
            )
            .with([self.size as u64, MAX_SENT_SIZE as u64])),
        }
    }
}

pub(super) fn write(ranges: &[PriorRange], fields: &mut FieldWriter<'_>) {
    let mut next = 0;
    for range in ranges {
        fields.varint(u64::from(range.first) - next);
        fields.varint((range.last - range.first).into());
        fields.varint(range.weight);
        next = u64::from(range.last) + 1;
    }
}

fn check_leaves(ranges: &[PriorRange], engine: Engine) -> Result<()> {
    let symbols = ranges.iter().map(|range| u64::from(range.last - range.first) + 1).sum();
    if engine != Engine::Adaptive || symbols <= MAX_SENT_LEAVES {
        return Ok(());
    }
    let message = "the prior has {} symbols, and an adaptive frame carries at most {}";
    Err(Error::new(ErrorKind::LimitPassed, message).with([symbols, MAX_SENT_LEAVES]))
}

/// Checks the size that a header claims for its prior.
pub(super) fn check_size(size: u64) -> Result<usize> {
    if size <= MAX_SENT_SIZE as u64 {
        return Ok(size as usize);
    }
    Err(Error::damaged("the header claims a prior of {} bytes, and none takes more than {}")
        .with([size, MAX_SENT_SIZE as u64]))
}
