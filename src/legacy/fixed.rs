//! The two games' formats, whose code both sides know beforehand: Teeworlds' and Quake III's.
//!
//! Both write a spare byte when their codes end on a byte boundary. Teeworlds has an end symbol.

use super::scheme::{
    Decode, Encode, Ending, Needs, Plain, Run, Scheme, Setup, boxed_decoder, boxed_encoder,
};
use super::tree::Tree;
use super::tree_coder::{TreeDecoder, TreeEncoder};
use crate::bits::{BitReader, BitWriter, Lsb};
use crate::{Error, ErrorKind, Result};

pub(super) static TEEWORLDS: Scheme = scheme::<true>();
pub(super) static Q3: Scheme = scheme::<false>();

const fn scheme<const MARKED: bool>() -> Scheme {
    Scheme {
        needs: Needs::Nothing,
        max_size: u64::MAX,
        bound: |size, setup| (size + 1) * u128::from(setup.depth) / 8 + 1,
        encoder: |setup| {
            let code = TreeEncoder::new(given_tree(setup)?)?;
            boxed_encoder(Writer { code, marked: MARKED, empty: true })
        },
        decoder: |setup| {
            let code = TreeDecoder::new(given_tree(setup)?.try_clone()?)?;
            boxed_decoder(Reader { code, marked: MARKED })
        },
    }
}

fn given_tree(setup: &Setup) -> Result<&Tree> {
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

    fn start(&mut self, _: &mut BitReader<'_, Lsb>, _last: bool) -> Result<Ending> {
        Ok(if self.marked { Ending::Marked } else { Ending::Given })
    }

    fn get(&mut self, reader: &mut BitReader<'_, Lsb>, dst: &mut [u8]) -> Result<Run> {
        self.code.get(reader, dst)
    }

    fn spare_bits(&self, size: u64) -> u64 {
        u64::from(self.marked || size > 0)
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}
