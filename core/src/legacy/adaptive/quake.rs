//! Quake III's adaptive coder, and the procedure that makes its fixed code from counts.

use super::coder::{ByteTree, Layout, leaf_of};
use super::unscaled::{self, Unscaled};
use crate::bits::{BitReader, BitWriter, Lsb};
use crate::engine::adaptive::fgk::FgkTree;
use crate::engine::adaptive::row::Row;
use crate::engine::adaptive::tree::{Content, NYT, Tree as _};
use crate::legacy::scheme::{Extent, Preview};
use crate::legacy::tree::{Link, Tree};
use crate::{Error, ErrorKind, Result, memory};

/// The original's weights are signed 32-bit numbers.
const MAX_COUNT_SUM: u64 = i32::MAX as u64;

type QuakeTree = Unscaled<FgkTree, true>;

pub(in crate::legacy) struct Quake;

impl Layout for Quake {
    type Order = Lsb;
    type Tree = QuakeTree;

    const PREVIEW: Preview = Preview::Size;
    const MAX_SIZE: u64 = u16::MAX as u64;

    fn max_coded_size(size: u128) -> u128 {
        2 + unscaled::bound(size) + 1
    }

    fn put_header(size: u64, writer: &mut BitWriter<'_, Lsb>) {
        if size > 0 {
            writer.put_aligned(&(size as u16).to_be_bytes());
        }
    }

    fn get_header(
        _: &mut QuakeTree,
        reader: &mut BitReader<'_, Lsb>,
        last: bool,
    ) -> Result<Extent> {
        if last && reader.remaining() == 0 {
            return Ok(Extent::Counted(0));
        }
        Ok(Extent::Counted((reader.get_bits(16) as u16).swap_bytes().into()))
    }

    fn spare_bits(size: u64) -> u32 {
        (size > 0).into()
    }
}

/// The code of `q3-fixed`: the adaptive tree after each byte, in rising order, has been counted
/// as often as `counts` says. The NYT leaf's code leads nowhere.
pub(in crate::legacy) fn fixed_tree(counts: &[u64; 256]) -> Result<Tree> {
    let sum = counts.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
    if !(1..=MAX_COUNT_SUM).contains(&sum) {
        let message = "the counts of a q3-fixed table must add up to between 1 and {}, not {}";
        return Err(Error::new(ErrorKind::InvalidTable, message).with([MAX_COUNT_SUM, sum]));
    }
    let mut start = QuakeTree::new()?;
    start.restart();
    let Unscaled(mut tree) = start;
    for (byte, &count) in (0..=u8::MAX).zip(counts).filter(|&(_, &count)| count > 0) {
        tree.add(leaf_of(byte));
        tree.raise_by(leaf_of(byte), count as u32 - 1);
    }
    let link = |slot| match tree.slot(slot).1 {
        Content::Branch(pair) => Link::node(pair / 2),
        Content::Leaf(NYT) => Link::NOTHING,
        Content::Leaf(leaf) => Link::leaf(leaf as u16 - 1),
    };
    let nodes = (1..tree.len()).step_by(2).map(|pair| [link(pair + 1), link(pair)]);
    Ok(Tree::from_nodes(link(0), memory::collect(nodes)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::legacy::tree::Target;
    use alloc::string::String;
    use alloc::vec::Vec;

    fn codes(counts: &[u64]) -> Result<Vec<(u16, String)>> {
        let mut all = [0; 256];
        all[..counts.len()].copy_from_slice(counts);
        let mut codes = Vec::new();
        fixed_tree(&all)?.walk(|link, path| {
            if let Target::Leaf(byte) = link.target() {
                let pieces =
                    path.codes().map(|(bits, length)| format!("{bits:0>0$b}", length as usize));
                codes.push((byte, pieces.collect()));
            }
            Ok(())
        })?;
        codes.sort();
        Ok(codes)
    }

    #[test]
    fn counts_give_the_codes_of_the_worked_example() {
        let expected = (0..).zip(["0", "101", "11", "1001"].map(String::from));
        assert_eq!(codes(&[3, 1, 2, 1]).unwrap(), expected.collect::<Vec<_>>());
    }

    #[test]
    fn counts_may_add_up_to_just_below_2_to_the_31() {
        let lengths = codes(&[(1 << 23) - 1; 256]).unwrap().into_iter().map(|code| code.1.len());
        assert_eq!(lengths.sum::<usize>(), 256 * 8 + 1);
        for counts in [&[0][..], &[1 << 30, 1 << 30], &[u64::MAX, 2]] {
            assert_eq!(codes(counts).unwrap_err().kind(), ErrorKind::InvalidTable);
        }
    }
}
