//! The two games' formats, whose code both sides know beforehand: Teeworlds' and Quake III's.
//!
//! Both write a spare byte when their codes end on a byte boundary. Teeworlds has an end symbol.

use super::Format;
use super::adaptive::quake;
use super::heap::{self, Ties};
use super::scheme::{
    AnyDecoder, AnyEncoder, Decode, Decoded, Encode, Extent, Plain, Preview, Scheme, Setup,
    boxed_decoder, boxed_encoder,
};
use super::traced::Inside;
use super::tree::{END, SYMBOLS, Tree};
use super::tree_decoder::TreeDecoder;
use super::tree_encoder::TreeEncoder;
use crate::bits::{BitReader, BitWriter, Lsb};
use crate::code::Table;
use crate::{Error, ErrorKind, Result};
use alloc::boxed::Box;

pub(super) struct Fixed {
    /// Whether an end symbol follows the data.
    marked: bool,
}

pub(super) const TEEWORLDS: Fixed = Fixed { marked: true };
pub(super) const Q3: Fixed = Fixed { marked: false };

impl Scheme for Fixed {
    fn preview(&self) -> Preview {
        Preview::Nothing
    }

    fn bound(&self, size: u128, setup: &Setup) -> u128 {
        // Never below the input's size, so that `usize::MAX` has no bound with any table.
        (size + 1) * u128::from(setup.depth.max(8)) / 8 + 1
    }

    fn encoder(&self, setup: &Setup) -> Result<Box<dyn AnyEncoder>> {
        let code = TreeEncoder::new(given_tree(setup)?)?;
        boxed_encoder(Writer { code, marked: self.marked, empty: true })
    }

    fn decoder(&self, setup: &Setup) -> Result<Box<dyn AnyDecoder>> {
        let code = TreeDecoder::new(given_tree(setup)?.try_clone()?);
        boxed_decoder(Reader { code, marked: self.marked })
    }
}

/// The code that `table` stands for: its counts put through the format's own procedure, or else
/// its codes as they are.
pub(super) fn tree_for(format: Format, table: &Table) -> Result<Tree> {
    if !format.needs_table() {
        return Err(Error::invalid_argument("this format makes its own code and takes no table"));
    }
    if let Some(entry) = table.entries().last().filter(|entry| entry.symbol > END.into()) {
        let error = invalid_table("the table has symbol {}, and this format codes bytes");
        return Err(error.with([entry.symbol.into()]));
    }
    let marked = format == Format::Teeworlds;
    let entries = table.entries().iter().filter(|entry| marked || entry.symbol < END.into());
    if !table.has_counts() {
        if marked && table.entry(END.into()).is_none() {
            return Err(invalid_table("the table has no code for the end symbol, 256"));
        }
        let mut tree = Tree::default();
        for entry in entries {
            tree.insert(entry.symbol as u16, entry.code, entry.length)?;
        }
        return Ok(tree);
    }
    let mut counts = [0; SYMBOLS];
    entries.rev().for_each(|entry| counts[entry.symbol as usize] = entry.count);
    if !marked {
        return quake::fixed_tree(&core::array::from_fn(|byte| counts[byte]));
    }
    counts[usize::from(END)] = 1;
    let sum = counts.iter().try_fold(0u64, |sum, &count| sum.checked_add(count));
    sum.ok_or(invalid_table("the counts must sum to less than 2^64"))?;
    // A byte that was never counted gets a code too.
    heap::build((0..).zip(counts), Ties::Newest)
}

fn invalid_table(template: &'static str) -> Error {
    Error::new(ErrorKind::InvalidTable, template)
}

pub(super) fn given_tree(setup: &Setup) -> Result<&Tree> {
    let message = "this format stores no code, so it must be given a table";
    setup.tree.as_ref().ok_or(Error::new(ErrorKind::MissingTable, message))
}

struct Writer {
    code: TreeEncoder,
    marked: bool,
    empty: bool,
}

impl Encode for Writer {
    type Order = Lsb;

    fn start(&mut self, _: Plain<'_>, _: &mut BitWriter<'_, Lsb>) -> Result<()> {
        self.empty = !self.marked;
        Ok(())
    }

    fn put(&mut self, src: &[u8], writer: &mut BitWriter<'_, Lsb>) -> Result<()> {
        self.empty &= src.is_empty();
        self.code.put(src, writer)
    }

    fn end(&mut self, writer: &mut BitWriter<'_, Lsb>) -> Result<()> {
        self.code.put_end(writer);
        writer.put_bits(0, u32::from(!self.empty));
        Ok(())
    }

    fn inside(&mut self) -> Option<Inside<'_>> {
        Some(Inside::Static(&self.code))
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}

struct Reader {
    code: TreeDecoder,
    marked: bool,
}

impl Decode for Reader {
    type Order = Lsb;

    fn start(&mut self, _: &mut BitReader<'_, Lsb>, _last: bool) -> Result<Extent> {
        Ok(if self.marked { Extent::Marked } else { Extent::Given })
    }

    fn get(&mut self, reader: &mut BitReader<'_, Lsb>, dst: &mut [u8]) -> Result<Decoded> {
        self.code.get(reader, dst)
    }

    fn spare_bits(&self, size: u64) -> u64 {
        u64::from(self.marked || size > 0)
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}
