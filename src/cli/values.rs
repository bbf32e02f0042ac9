//! How the values of options are spelled.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use huffkit::{Algorithm, Cpu, Engine, EscapePolicy, Format, ItemType, Method, Width};
use std::ops::RangeInclusive;

type Named<T> = (&'static str, T);

pub const ENGINES: [Named<Engine>; 3] =
    [("static", Engine::Static), ("adaptive", Engine::Adaptive), ("set", Engine::Set)];
pub const WIDTHS: [Named<Width>; 3] = [("8", Width::U8), ("16", Width::U16), ("32", Width::U32)];
pub const METHODS: [Named<Method>; 2] =
    [("huffman", Method::Huffman), ("shannon-fano", Method::ShannonFano)];
pub const ALGORITHMS: [Named<Algorithm>; 3] =
    [("fgk", Algorithm::Fgk), ("vitter", Algorithm::Vitter), ("batch", Algorithm::Batch)];
pub const ESCAPE_POLICIES: [Named<EscapePolicy>; 2] =
    [("fixed", EscapePolicy::Fixed), ("adaptive", EscapePolicy::Adaptive)];
pub const CPUS: [Named<Cpu>; 6] = [
    ("best", Cpu::Best),
    ("portable", Cpu::Portable),
    ("avx2", Cpu::Avx2),
    ("avx2-no-pdep", Cpu::Avx2NoPdep),
    ("avx512", Cpu::Avx512),
    ("neon", Cpu::Neon),
];
pub const ITEM_TYPES: [Named<ItemType>; 8] = [
    ("bytes", ItemType::Bytes),
    ("int16", ItemType::Int16),
    ("int32", ItemType::Int32),
    ("int64", ItemType::Int64),
    ("float16", ItemType::Float16),
    ("bfloat16", ItemType::Bfloat16),
    ("float32", ItemType::Float32),
    ("float64", ItemType::Float64),
];

pub fn formats() -> impl Iterator<Item = Named<Format>> {
    Format::ALL.iter().map(|&format| (format.name(), format))
}

pub fn engine_name(engine: Engine) -> &'static str {
    ENGINES.iter().find(|named| named.1 == engine).map_or("", |named| named.0)
}

/// A parser that knows its choices, so that help and completions list them.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = Named<T>>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|named| named.0)).try_map(move |name| {
        choices.iter().find(|named| named.0 == name).map(|named| named.1).ok_or("no such choice")
    })
}

/// A number with an optional binary unit: `4096`, `64K`, `1GiB`.
pub fn size<T: TryFrom<u64>>(text: &str) -> Result<T, &'static str> {
    const SPELLING: &str = "expected a whole number, with K, M, G or T for powers of 1024";
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return Err(SPELLING),
    };
    let size = digits.parse::<u128>().or(Err(SPELLING))?.checked_mul(1 << shift);
    size.and_then(|size| u64::try_from(size).ok()?.try_into().ok()).ok_or("the number is too large")
}

/// Decimal, or hexadecimal after `0x`.
pub fn symbol(text: &str) -> Result<u32, &'static str> {
    let hexadecimal = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    (hexadecimal.map_or(text.parse(), |digits| u32::from_str_radix(digits, 16)))
        .or(Err("a symbol is a number from 0 to 4294967295"))
}

pub fn symbol_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').ok_or("expected two symbols, such as 50-80")?;
    let range = symbol(first)?..=symbol(last)?;
    if range.is_empty() { Err("the first symbol is above the last") } else { Ok(range) }
}

pub fn suffix(text: &str) -> Result<String, &'static str> {
    if text.is_empty() || text.contains(std::path::is_separator) {
        return Err("a suffix has one character or more, and no slash");
    }
    Ok(text.into())
}
