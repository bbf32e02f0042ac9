//! Unix `pack`: the size, the bytes in order of code length, the codes, and an end symbol.

use super::heap::{self, Ties};
use super::scheme::{
    AnyDecoder, AnyEncoder, Extent, Plain, Preview, Scheme, Setup, boxed_decoder, boxed_encoder,
    expect_magic,
};
use super::tree::{END, Link, SYMBOLS, Tree};
use super::two_pass::{StaticReader, StaticWriter};
use crate::bits::{BitReader, BitWriter, Msb};
use crate::memory::{self, TryGrow};
use crate::{Error, Result, code};
use alloc::boxed::Box;
use alloc::vec::Vec;

pub(super) const MAGIC: &[u8] = b"\x1F\x1E";
const MAX_LENGTH: usize = 24;
const MAX_HEADER_SIZE: u128 = 7 + MAX_LENGTH as u128 + 256;

/// The longest length has two symbols or more, so its number is stored less this.
const LAST_LEVEL_BIAS: usize = 2;

pub(super) struct Pack;

impl Scheme for Pack {
    fn preview(&self) -> Preview {
        Preview::Content
    }

    fn max_size(&self) -> u64 {
        u32::MAX.into()
    }

    fn bound(&self, size: u128, _: &Setup) -> u128 {
        // No worse than 8 bits a byte, with 9 for the rarest byte and for the end.
        MAX_HEADER_SIZE + size + size / 2048 + 4
    }

    fn encoder(&self, _: &Setup) -> Result<Box<dyn AnyEncoder>> {
        boxed_encoder(StaticWriter::new(write_header))
    }

    fn decoder(&self, _: &Setup) -> Result<Box<dyn AnyDecoder>> {
        boxed_decoder(StaticReader::new(read_header))
    }
}

fn code_lengths(plain: Plain<'_>) -> Result<[u16; SYMBOLS]> {
    let mut weights = plain.counts().map(|count| 2 * count);
    weights[usize::from(END)] = 1;
    // The original refuses the empty input. A code needs two symbols, and any byte will do.
    weights[0] += 2 * u64::from(plain.size == 0);
    let mut lengths = heap::build(heap::occurring(&weights).rev(), Ties::Sinking)?.lengths()?;
    if usize::from(lengths[usize::from(END)]) > MAX_LENGTH {
        // The original gives up here. The end is the lightest symbol, so it stays among the longest.
        let pairs = heap::occurring(&weights).map(|(symbol, weight)| (weight, u64::from(symbol)));
        let mut order = memory::collect(pairs)?;
        crate::sort::rising(&mut order);
        let rising = memory::collect(order.iter().map(|&(weight, _)| weight))?;
        for (length, (_, symbol)) in
            code::lengths::optimal(&rising, MAX_LENGTH as u32)?.into_iter().zip(order)
        {
            lengths[symbol as usize] = length.into();
        }
    }
    Ok(lengths)
}

fn write_header(plain: Plain<'_>, writer: &mut BitWriter<'_, Msb>) -> Result<Tree> {
    let lengths = code_lengths(plain)?;
    let length = |symbol: &u16| usize::from(lengths[usize::from(*symbol)]);
    let with_length = |wanted| (0..=END).filter(move |symbol| length(symbol) == wanted);
    let symbols = memory::collect((1..=length(&END)).flat_map(with_length))?;
    let mut levels = [0; MAX_LENGTH];
    symbols.iter().for_each(|symbol| levels[length(symbol) - 1] += 1);
    let levels = &levels[..length(&END)];

    writer.put_aligned(MAGIC);
    writer.put_bits(plain.size, 32);
    writer.put_bits(levels.len() as u64, 8);
    for (length, &number) in (1..).zip(levels) {
        let bias = if length == levels.len() { LAST_LEVEL_BIAS } else { 0 };
        writer.put_bits((number - bias) as u64, 8);
    }
    symbols[..symbols.len() - 1].iter().for_each(|&byte| writer.put_bits(byte.into(), 8));
    build_tree(levels, &symbols)
}

fn read_header(reader: &mut BitReader<'_, Msb>, _last: bool) -> Result<(Tree, Extent)> {
    expect_magic(MAGIC, "not a pack file: it does not start with 1F 1E", reader)?;
    let size = reader.get_bits(32);
    let longest = reader.get_bits(8) as usize;
    if !(1..=MAX_LENGTH).contains(&longest) {
        let error = Error::damaged("the longest code has {} bits, and pack allows 1 to 24");
        return Err(error.with([longest as u64]));
    }
    let levels = &mut [0; MAX_LENGTH][..longest];
    levels.fill_with(|| reader.get_bits(8) as usize);
    levels[longest - 1] += LAST_LEVEL_BIAS;
    let listed = levels.iter().sum::<usize>() - 1;
    if listed > 256 {
        return Err(Error::damaged("the header lists {} byte values").with([listed as u64]));
    }
    let symbols = memory::collect((0..listed).map(|_| reader.get_bits(8) as u16).chain([END]))?;
    Ok((build_tree(levels, &symbols)?, Extent::MarkedAt(size)))
}

/// `levels` has the number of symbols of each length, and `symbols` lists them, shortest first.
/// At each depth the inner nodes take the lowest codes.
fn build_tree(levels: &[usize], mut symbols: &[u16]) -> Result<Tree> {
    const INCOMPLETE: Error = Error::damaged("the code lengths do not form a complete code");
    let (mut tree, mut row) = (Tree::default(), Vec::new());
    for &number in levels.iter().rev() {
        let leaves;
        (symbols, leaves) = symbols.split_at(symbols.len() - number);
        leaves.iter().try_for_each(|&symbol| row.try_push(Link::leaf(symbol)))?;
        if row.len() % 2 != 0 {
            return Err(INCOMPLETE);
        }
        for place in 0..row.len() / 2 {
            row[place] = tree.join([row[2 * place], row[2 * place + 1]])?;
        }
        row.truncate(row.len() / 2);
    }
    if row.len() == 1 { Ok(tree) } else { Err(INCOMPLETE) }
}
