//! The legacy formats, through the public API.

#[path = "../common/allocator.rs"]
mod allocator;
mod any_input;
mod arc;
#[path = "../common/mod.rs"]
mod common;
mod contracts;
mod deflate;
mod fields;
mod literal;
mod memory;
mod originals;
mod refusals;
mod rules;
#[cfg(unix)]
mod shims;
mod standalone;
mod streams;
mod tables;

use huffkit::{Codec, ErrorKind, Format, Param, Result, Table, TableOptions, Width};
use sha2::{Digest, Sha256};

const TWO_PASS: [Format; 6] = [
    Format::Bcl,
    Format::NelsonHuff,
    Format::Pack,
    Format::Sq,
    Format::TamayoHuf,
    Format::TamayoHufLp64,
];

/// The formats whose bytes are those of one original program.
fn with_an_original() -> impl Iterator<Item = Format> {
    Format::ALL.iter().copied().take_while(|&format| format != Format::Deflate)
}

/// Bytes from hexadecimal digits, with any spacing.
fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

fn sha256(data: &[u8]) -> Vec<u8> {
    Sha256::digest(data).to_vec()
}

fn table_of_counts(counts: impl IntoIterator<Item = u64>) -> Table {
    let counts: Vec<(u32, u64)> = (0..).zip(counts).collect();
    Table::from_counts(&counts, &TableOptions::new(Width::U8)).unwrap()
}

fn table_of_text(text: &str) -> Table {
    Table::load(text.as_bytes(), &TableOptions::new(Width::U8)).unwrap()
}

fn codec_with_table(format: Format, table: &Table) -> Codec {
    let mut codec = Codec::legacy(format).unwrap();
    codec.add_table(table).unwrap();
    codec
}

/// A codec for any bytes. Where the format needs a table, low bytes get the shorter codes.
fn codec(format: Format) -> Codec {
    if format.needs_table() {
        codec_with_table(format, &table_of_counts((1..=256).map(|rank| 1000 / rank)))
    } else {
        Codec::legacy(format).unwrap()
    }
}

/// Tells the codec the plain size, if its format needs that.
fn expect_size(codec: &mut Codec, size: usize) {
    if codec.format().unwrap().needs_size() {
        codec.set(Param::PlainSize(Some(size as u64))).unwrap();
    }
}

/// Decodes into a buffer of just `size` bytes.
fn decode(codec: &mut Codec, coded: &[u8], size: usize) -> Result<Vec<u8>> {
    expect_size(codec, size);
    let mut plain = vec![0xAA; size];
    let written = codec.decompress(coded, &mut plain)?;
    plain.truncate(written);
    Ok(plain)
}

/// Gives the coded form of `plain`, having checked that it decodes.
fn round_trip(codec: &mut Codec, plain: &[u8]) -> Vec<u8> {
    let coded = codec.compress_to_vec(plain).unwrap();
    let case = (codec.format().unwrap(), plain.len());
    assert!(decode(codec, &coded, plain.len()).is_ok_and(|back| back == plain), "{case:?}");
    coded
}

fn kind<T>(result: Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

/// Inputs of every character, all of them short.
fn samples() -> Vec<Vec<u8>> {
    vec![
        Vec::new(),
        vec![0],
        vec![b'x'; 700],
        b"abracadabra".to_vec(),
        [[0x90; 5].as_slice(), &[7; 300], &[0x90, 8, 8, 9]].concat(),
        (0..=255).collect(),
        common::noise(600, 1),
        common::skewed(5000, Width::U8, 2),
    ]
}

/// The bytes 0, 1, 2, ... with the counts 1, 2, 3, 5, 8, ..., which make the deepest tree.
fn steep(symbols: u8) -> Vec<u8> {
    let (mut data, mut count, mut next) = (Vec::new(), 1, 2);
    for byte in 0..symbols {
        data.resize(data.len() + count, byte);
        (count, next) = (next, count + next);
    }
    data
}
