//! Your own format: codes and look-up tables in your memory, for huffkit_inline.h.
//!
//! Nothing here catches a panic, since nothing here can panic. `packaging/builder` gives each
//! call a member of its own in the static archive, and `.ci/install-c` checks that none holds any of
//! Rust's runtime.

use super::params::{HUFFKIT_ORDER_LSB_FIRST, HUFFKIT_ORDER_MSB_FIRST};
use super::pointers::{handle, input, store_optional, uninitialised, zeroed};
use super::status::{HUFFKIT_OK, huffkit_status, status_of};
use super::symbols::huffkit_table;
use crate::{Error, ErrorKind, Result};
use huffkit_core::bits::{Lsb, Msb};
use huffkit_core::lookup::{
    self, Code, Entry, Layout, LengthLimit, Shape, Summary, codes_from_jpeg, codes_from_lengths,
};

/// An item of a look-up table, or the value for a symbol in one. huffkit_inline.h makes and reads
/// them, and has the sizes of the arrays that these calls need.
///
/// The calls of this section take no handle and allocate nothing. But for
/// `huffkit_lookup_from_table`, they bring no other part of the library into a static program.
pub type huffkit_entry = u32;

/// A table for `huffkit_msb_lookup`. Should entries ever change, they get other numbers.
pub const HUFFKIT_LAYOUT_MSB: i32 = 16;
/// A table for `huffkit_lsb_lookup`.
pub const HUFFKIT_LAYOUT_LSB: i32 = 17;

/// Two codes or more, and every string of bits starts with one.
pub const HUFFKIT_SHAPE_COMPLETE: i32 = 1;
/// Two codes or more, and some strings of bits start with none.
pub const HUFFKIT_SHAPE_INCOMPLETE: i32 = 2;
/// One code, of any length.
pub const HUFFKIT_SHAPE_SINGLE: i32 = 3;
/// No code.
pub const HUFFKIT_SHAPE_EMPTY: i32 = 4;
/// No prefix code: the Kraft sum is above 1, or one of the given codes starts another.
pub const HUFFKIT_SHAPE_OVERSUBSCRIBED: i32 = 5;

/// For `huffkit_lengths_from_counts`: leave room so that no code is all ones, as JPEG demands.
pub const HUFFKIT_KEEP_ALL_ONES_FREE: u32 = 1;

/// What a call found. Every shape is a success, so test for those that your format allows. A call
/// that is given NULL instead fails with `HUFFKIT_ERROR_INVALID_TABLE` on an oversubscribed code.
#[repr(C)]
pub struct huffkit_summary {
    /// A `HUFFKIT_SHAPE_*`.
    pub shape: i32,
    /// The length of the longest code.
    pub longest: u32,
    /// The number of codes.
    pub codes: usize,
    /// The number of entries at the table's start that look-ups need, or 0 without a table.
    pub table_size: usize,
}

/// One code, for `huffkit_lookup_from_codes`.
#[repr(C)]
pub struct huffkit_code {
    /// The bit sent first is the highest of `length` bits, in either bit order.
    pub bits: u32,
    /// From 0 to 32. A code of no bits must be the only one.
    pub length: u32,
    /// What looking it up gives, from `HUFFKIT_ENTRY`. Several codes may have the same.
    pub value: huffkit_entry,
}

/// Evaluates `$build` with `$layout` bound to the layout that C asks for.
macro_rules! with_layout {
    ($number:expr, $root_bits:expr, |$layout:ident| $build:expr) => {
        match $number {
            HUFFKIT_LAYOUT_MSB => {
                let $layout = Layout::<Msb>::new($root_bits);
                $build
            }
            HUFFKIT_LAYOUT_LSB => {
                let $layout = Layout::<Lsb>::new($root_bits);
                $build
            }
            _ => Err(Error::invalid_argument("no layout has that number")),
        }
    };
}

/// Builds the look-up table of the canonical code in which symbol `i` has `lengths[i]` bits, as in
/// DEFLATE. A length is at most 32, and 0 is no code. `count` is at most 65536. Looking up symbol
/// `i` gives `values[i]`, or if `values` is NULL an entry whose value is `i`.
///
/// `layout` is a `HUFFKIT_LAYOUT_*`. Codes of up to `root_bits`, from 1 to 16, take one step to
/// look up. `table` has room for `capacity` entries: `HUFFKIT_LOOKUP_SIZE` is always enough.
///
/// If the code is oversubscribed, has a length above 32 or does not fit, every look-up in the table
/// is `HUFFKIT_ENTRY_INVALID`, provided that it holds `1 << root_bits` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_lookup_from_lengths(
    lengths: *const u8,
    count: usize,
    values: *const huffkit_entry,
    layout: i32,
    root_bits: u32,
    table: *mut huffkit_entry,
    capacity: usize,
    summary: *mut huffkit_summary,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers, and any 32 bits are an `Entry`.
    unsafe {
        report(summary, || {
            let (lengths, values) = (input(lengths, count)?, optional_values(values, count)?);
            let table = uninitialised(table.cast::<Entry>(), capacity)?;
            with_layout!(layout, root_bits, |to| to.build_from_lengths(lengths, values, table))
        })
    }
}

/// The same for a code in JPEG's form. `counts[i]` codes have `i + 1` bits, for `i` up to 15, and
/// `symbols` starts with their symbols, in the order of the codes. A symbol may come twice.
/// `values` has 256 entries, or is NULL. More codes than `symbols_size` is
/// `HUFFKIT_ERROR_TRUNCATED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_lookup_from_jpeg(
    counts: *const u8,
    symbols: *const u8,
    symbols_size: usize,
    values: *const huffkit_entry,
    layout: i32,
    root_bits: u32,
    table: *mut huffkit_entry,
    capacity: usize,
    summary: *mut huffkit_summary,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers, and any 32 bits are an `Entry`.
    unsafe {
        report(summary, || {
            let (counts, symbols) = (handle(counts.cast())?, input(symbols, symbols_size)?);
            let values = optional_values(values, 256)?.and_then(<[Entry]>::first_chunk);
            let table = uninitialised(table.cast::<Entry>(), capacity)?;
            with_layout!(layout, root_bits, |to| to.build_from_jpeg(counts, symbols, values, table))
        })
    }
}

/// The same for at most 65536 explicit codes, in any order. `HUFFKIT_LOOKUP_SIZE_FOR_CODES` is
/// always enough, though no table may pass 2^20 entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_lookup_from_codes(
    codes: *const huffkit_code,
    count: usize,
    layout: i32,
    root_bits: u32,
    table: *mut huffkit_entry,
    capacity: usize,
    summary: *mut huffkit_summary,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers, and a `Code` has the fields of a `huffkit_code`.
    unsafe {
        report(summary, || {
            let codes = input(codes.cast::<Code>(), count)?.iter().copied();
            let table = table_for_codes(table, capacity, count, root_bits)?;
            with_layout!(layout, root_bits, |to| to.build_from_codes(codes, table))
        })
    }
}

/// The same for the codes of `source`, of which an escape is one. Looking up the `i`th symbol of
/// `huffkit_table_entries` gives `values[i]`. If `values` is NULL it gives the symbol, which must
/// fit 16 bits, and the stop symbol gives value 0 with `HUFFKIT_TAG_A`. The escape always gives
/// value 0 with `HUFFKIT_TAG_B`, and the symbol follows it as a field of the table's width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_lookup_from_table(
    source: *const huffkit_table,
    values: *const huffkit_entry,
    layout: i32,
    root_bits: u32,
    table: *mut huffkit_entry,
    capacity: usize,
    summary: *mut huffkit_summary,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        report(summary, || {
            super::guard::catch(|| {
                let source = &handle(source)?.0;
                let values = optional_values(values, source.entries().len())?;
                let table = table_for_codes(table, capacity, lookup::MAX_SYMBOLS, root_bits)?;
                with_layout!(layout, root_bits, |to| to.build_from_table(source, values, table))
            })
        })
    }
}

/// Stores the `count` code lengths that take the fewest bits for symbols with these counts, with
/// none above `max_length`, which is from 1 to 32. A count of 0 gets length 0, and a lone symbol
/// length 1. A limit that leaves too few codes is `HUFFKIT_ERROR_INVALID_ARGUMENT`.
///
/// `flags` is 0 or `HUFFKIT_KEEP_ALL_ONES_FREE`. `work` has room for `work_capacity` words:
/// `HUFFKIT_WORK_SIZE` is always enough. Every version gives the same lengths.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_lengths_from_counts(
    counts: *const u32,
    count: usize,
    max_length: u32,
    flags: u32,
    lengths: *mut u8,
    work: *mut u64,
    work_capacity: usize,
) -> huffkit_status {
    if flags & !HUFFKIT_KEEP_ALL_ONES_FREE != 0 {
        return super::status::HUFFKIT_ERROR_INVALID_ARGUMENT;
    }
    let limit = LengthLimit::new(max_length).keep_all_ones_free(flags != 0);
    // SAFETY: the header's rules for pointers.
    status(|| unsafe {
        let work = zeroed(work, work_capacity.min(LengthLimit::work_size(count)))?;
        limit.lengths_from_counts(input(counts, count)?, zeroed(lengths, count)?, work)
    })
}

/// Stores in `codes[i]` the canonical code of `lengths[i]` bits, or 0 for a length of 0.
/// `bit_order` is a `HUFFKIT_ORDER_*`. Each code is ready to write as a field in that order, so
/// under `HUFFKIT_ORDER_LSB_FIRST` its first bit is lowest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codes_from_lengths(
    lengths: *const u8,
    count: usize,
    bit_order: i32,
    codes: *mut u32,
    summary: *mut huffkit_summary,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        report(summary, || {
            let (lengths, codes) = (input(lengths, count)?, zeroed(codes, count)?);
            match bit_order {
                HUFFKIT_ORDER_MSB_FIRST => codes_from_lengths::<Msb>(lengths, codes),
                HUFFKIT_ORDER_LSB_FIRST => codes_from_lengths::<Lsb>(lengths, codes),
                _ => Err(NO_SUCH_ORDER),
            }
        })
    }
}

/// The same for a code in JPEG's form, into 256 `codes` and 256 `lengths`. A symbol that is not
/// listed gets length 0, and one that is listed twice gets its shorter code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codes_from_jpeg(
    counts: *const u8,
    symbols: *const u8,
    symbols_size: usize,
    bit_order: i32,
    codes: *mut u32,
    lengths: *mut u8,
    summary: *mut huffkit_summary,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        report(summary, || {
            let (counts, symbols) = (handle(counts.cast())?, input(symbols, symbols_size)?);
            let codes = zeroed(codes, 256)?.first_chunk_mut().ok_or(Error::BUFFER_TOO_SMALL)?;
            let lengths = zeroed(lengths, 256)?.first_chunk_mut().ok_or(Error::BUFFER_TOO_SMALL)?;
            match bit_order {
                HUFFKIT_ORDER_MSB_FIRST => codes_from_jpeg::<Msb>(counts, symbols, codes, lengths),
                HUFFKIT_ORDER_LSB_FIRST => codes_from_jpeg::<Lsb>(counts, symbols, codes, lengths),
                _ => Err(NO_SUCH_ORDER),
            }
        })
    }
}

const NO_SUCH_ORDER: Error = Error::invalid_argument("no bit order has that number");

#[inline(always)]
fn status(body: impl FnOnce() -> Result<()>) -> huffkit_status {
    body().map_or_else(|error| status_of(error.kind()), |()| HUFFKIT_OK)
}

/// Stores what `build` finds in `*place`, which is NULL or valid.
#[inline(always)]
unsafe fn report(
    place: *mut huffkit_summary,
    build: impl FnOnce() -> Result<Summary>,
) -> huffkit_status {
    status(|| {
        let Summary { shape, longest, codes, table_size, .. } = build()?;
        if shape == Shape::Oversubscribed && place.is_null() {
            return Err(Error::new(ErrorKind::InvalidTable, "the code is oversubscribed"));
        }
        let shape = number_of(shape);
        // SAFETY: the caller's promise.
        unsafe { store_optional(place, huffkit_summary { shape, longest, codes, table_size }) };
        Ok(())
    })
}

#[inline(always)]
pub(super) fn number_of(shape: Shape) -> i32 {
    match shape {
        Shape::Complete => HUFFKIT_SHAPE_COMPLETE,
        Shape::Incomplete => HUFFKIT_SHAPE_INCOMPLETE,
        Shape::Single => HUFFKIT_SHAPE_SINGLE,
        Shape::Empty => HUFFKIT_SHAPE_EMPTY,
        Shape::Oversubscribed => HUFFKIT_SHAPE_OVERSUBSCRIBED,
    }
}

/// `values` is NULL, or has `count` entries.
#[inline]
unsafe fn optional_values<'a>(values: *const u32, count: usize) -> Result<Option<&'a [Entry]>> {
    // SAFETY: the caller's promise, and any 32 bits are an `Entry`.
    (!values.is_null()).then(|| unsafe { input(values.cast(), count) }).transpose()
}

/// As much of `table` as `count` explicit codes can need. It is NULL or has `capacity` entries.
#[inline]
unsafe fn table_for_codes<'a>(
    table: *mut huffkit_entry,
    capacity: usize,
    count: usize,
    root_bits: u32,
) -> Result<&'a mut [Entry]> {
    let count = count.min(lookup::MAX_SYMBOLS);
    let most = Layout::<Msb>::new(root_bits).table_size_for_codes(count, lookup::MAX_LENGTH);
    // SAFETY: the caller's promise, and any 32 bits are an `Entry`.
    unsafe { zeroed(table.cast(), capacity.min(most)) }
}
