//! Coding bytes with a [`Tree`], and the writer and reader of a format that is a header and codes.

use super::scheme::{Decode, Encode, Ending, Plain, Run};
use super::tree::{END, Path, SYMBOLS, Target, Tree};
use crate::bits::{BitReader, BitWriter, Order};
use crate::code::{ByteEncoder, Decoder, Halt};
use crate::memory::{self, TryGrow};
use crate::simd::Backend;
use crate::{Error, ErrorKind, Result, Width};

/// Walking the tree for this many bits takes about as long as building a look-up table.
const BITS_WORTH_A_LOOKUP: u64 = 8192;

/// Adds the bytes of `data` to `counts`.
pub(super) fn count(backend: Backend, data: &[u8], counts: &mut [u64; SYMBOLS]) {
    for piece in data.chunks(1 << 24) {
        let pairs = counts.iter_mut().zip(backend.count_bytes(piece));
        pairs.for_each(|(total, count)| *total += u64::from(count));
    }
}

impl Plain<'_> {
    /// How often each byte occurs. [`END`] has the count 0.
    pub fn counts(&self) -> [u64; SYMBOLS] {
        let mut counts = [0; SYMBOLS];
        count(self.backend, self.content, &mut counts);
        counts
    }
}

#[derive(Default)]
pub(super) struct TreeEncoder {
    /// Has the codes of up to 32 bits.
    short: Option<ByteEncoder>,
    paths: Vec<Path>,
}

impl TreeEncoder {
    /// A tree that is one leaf gives it the code `0`.
    pub fn new(tree: &Tree) -> Result<Self> {
        let mut paths = memory::filled(Path::default(), SYMBOLS)?;
        tree.walk(|target, path| {
            if let Target::Leaf(symbol) = target {
                paths[usize::from(symbol)] = *path;
                paths[usize::from(symbol)].length = path.length.max(1);
            }
            Ok(())
        })?;
        let words = paths.iter().zip(0..).filter_map(|(path, symbol)| path.codeword(symbol));
        Ok(Self { short: Some(ByteEncoder::new(&memory::collect(words)?)?), paths })
    }

    pub fn heap_size(&self) -> usize {
        self.paths.heap_size() + self.short.as_ref().map_or(0, ByteEncoder::heap_size)
    }

    pub fn put<O: Order>(&self, mut src: &[u8], writer: &mut BitWriter<'_, O>) -> Result<()> {
        loop {
            let coded = self.short.as_ref().map_or(0, |short| short.encode(src, writer));
            let Some((&byte, rest)) = src[coded..].split_first() else { return Ok(()) };
            self.put_byte(byte, writer)?;
            src = rest;
        }
    }

    pub fn put_byte<O: Order>(&self, byte: u8, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.check(byte)?;
        self.put_path(byte.into(), writer);
        Ok(())
    }

    /// Refuses a byte that has no code.
    pub fn check(&self, byte: u8) -> Result<()> {
        if self.paths[usize::from(byte)].length == 0 {
            let error = Error::new(ErrorKind::UnknownSymbol, "the table has no code for byte {}");
            return Err(error.with([byte.into()]));
        }
        Ok(())
    }

    /// Writes [`END`], if the tree has it.
    pub fn put_end<O: Order>(&self, writer: &mut BitWriter<'_, O>) {
        self.put_path(END, writer);
    }

    fn put_path<O: Order>(&self, symbol: u16, writer: &mut BitWriter<'_, O>) {
        for (code, length) in self.paths[usize::from(symbol)].codes() {
            writer.put_code(code.into(), length);
        }
    }
}

#[derive(Default)]
pub(super) struct TreeDecoder {
    tree: Tree,
    /// Has the codes that one look-up finds. The longer ones are left to the tree.
    short: Option<Decoder>,
    /// The bits offered while there was no look-up table.
    offered: u64,
}

impl TreeDecoder {
    /// A tree that is one leaf gives it for no bits at all.
    pub fn new(tree: Tree) -> Self {
        Self { tree, short: None, offered: 0 }
    }

    pub fn heap_size(&self) -> usize {
        self.tree.heap_size() + self.short.as_ref().map_or(0, Decoder::heap_size)
    }

    /// As [`Decode::get`].
    pub fn get<O: Order>(&mut self, reader: &mut BitReader<'_, O>, dst: &mut [u8]) -> Result<Run> {
        if let Target::Leaf(byte @ ..END) = self.tree.root.target() {
            dst.fill(byte as u8);
            return Ok(Run { written: dst.len(), ended: false });
        }
        self.expect(reader.remaining().min((dst.len() as u64).saturating_mul(8)))?;
        let mut written = 0;
        while written < dst.len() {
            if let Some(short) = &self.short {
                let (size, halt) = short.decode(reader, &mut dst[written..]);
                written += size;
                if halt != Halt::Invalid {
                    return Ok(Run { written, ended: matches!(halt, Halt::Mark(_)) });
                }
            }
            match self.get_symbol(reader)? {
                None => break,
                Some(END) => return Ok(Run { written, ended: true }),
                Some(byte) => dst[written] = byte as u8,
            }
            written += 1;
        }
        Ok(Run { written, ended: false })
    }

    /// Builds the look-up table once the work, with `bits` more, is enough to pay for it.
    fn expect(&mut self, bits: u64) -> Result<()> {
        self.offered = self.offered.saturating_add(bits);
        if self.short.is_some() || self.offered < BITS_WORTH_A_LOOKUP {
            return Ok(());
        }
        let mut words = Vec::new();
        self.tree.walk_to(Decoder::LOOKUP_BITS, |target, path| match target {
            Target::Leaf(symbol) => words.try_extend(path.codeword(symbol).as_slice()),
            _ => Ok(()),
        })?;
        self.short = Some(Decoder::new(&words, Width::U8)?);
        Ok(())
    }

    /// Walks the tree bit by bit. Gives `None`, and leaves the reader, if the code is cut short.
    pub fn get_symbol<O: Order>(&self, reader: &mut BitReader<'_, O>) -> Result<Option<u16>> {
        let (mut ahead, mut link) = (*reader, self.tree.root);
        while ahead.check().is_ok() {
            match link.target() {
                Target::Node(index) => link = self.tree.nodes[index][ahead.get_bits(1) as usize],
                Target::Nothing => {
                    return Err(Error::damaged("the input has bits that are no code"));
                }
                Target::Leaf(symbol) => {
                    *reader = ahead;
                    return Ok(Some(symbol));
                }
            }
        }
        Ok(None)
    }
}

/// Writes the header for an input, and gives the tree to code it with.
type WriteHeader<O> = fn(Plain<'_>, &mut BitWriter<'_, O>) -> Result<Tree>;

/// Reads a header, as [`Decode::start`] does.
type ReadHeader<O> = fn(&mut BitReader<'_, O>, bool) -> Result<(Tree, Ending)>;

/// Writes a header, the code of each byte, and [`END`] if the tree has it.
pub(super) struct StaticWriter<O> {
    header: WriteHeader<O>,
    code: TreeEncoder,
}

impl<O> StaticWriter<O> {
    pub fn new(header: WriteHeader<O>) -> Self {
        Self { header, code: TreeEncoder::default() }
    }
}

impl<O: Order> Encode for StaticWriter<O> {
    type Order = O;

    fn start(&mut self, plain: Plain<'_>, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.code = TreeEncoder::new(&(self.header)(plain, writer)?)?;
        Ok(())
    }

    fn put(&mut self, src: &[u8], writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.code.put(src, writer)
    }

    fn end(&mut self, writer: &mut BitWriter<'_, O>) -> Result<()> {
        self.code.put_end(writer);
        Ok(())
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}

/// Reads what a [`StaticWriter`] writes.
pub(super) struct StaticReader<O> {
    header: ReadHeader<O>,
    code: TreeDecoder,
}

impl<O> StaticReader<O> {
    pub fn new(header: ReadHeader<O>) -> Self {
        Self { header, code: TreeDecoder::default() }
    }
}

impl<O: Order> Decode for StaticReader<O> {
    type Order = O;

    fn start(&mut self, reader: &mut BitReader<'_, O>, last: bool) -> Result<Ending> {
        let (tree, ending) = (self.header)(reader, last)?;
        reader.check()?;
        self.code = TreeDecoder::new(tree);
        Ok(ending)
    }

    fn get(&mut self, reader: &mut BitReader<'_, O>, dst: &mut [u8]) -> Result<Run> {
        self.code.get(reader, dst)
    }

    /// A lone leaf is written with a bit a byte, which reading does not need.
    fn spare_bits(&self, size: u64) -> u64 {
        if matches!(self.code.tree.root.target(), Target::Leaf(_)) { size } else { 0 }
    }

    fn heap_size(&self) -> usize {
        self.code.heap_size()
    }
}
