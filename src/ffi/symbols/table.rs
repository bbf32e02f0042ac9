//! Making tables and reading them back.

use super::deliver;
use crate::codec::LegacyBuilt;
use crate::ffi::codec::huffkit_codec;
use crate::ffi::guard::{guard, with_codec};
use crate::ffi::lookup;
use crate::ffi::pointers::{
    construct, free_handle, handle, input, out_param, store_optional, uninitialised,
};
use crate::ffi::status::huffkit_status;
use crate::{Entry, Error, Format, Result, Table, TableOptions, memory};
use core::ffi::c_void;

/// A prefix code. It never changes, so any number of threads and codecs may share it.
///
/// Each constructor takes a codec, which keeps the message of a failure and supplies the width and
/// `HUFFKIT_PARAM_TABLE_METHOD`, `_MAX_LENGTH`, `_STOP_SYMBOL` and `_TABLE_ESCAPE`. A table codes
/// both bit orders, and is quickest in the codec's `HUFFKIT_PARAM_BIT_ORDER`. The codec does not
/// use the table until `huffkit_codec_add_table`. Where `symbols` is NULL, the symbols are 0 to
/// `count - 1`. After a failure `*table` is NULL.
pub struct huffkit_table(pub(in crate::ffi) Table);

/// Makes a table in which `symbols[i]` has occurred `counts[i]` times. A count of 0 gives no code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_from_counts(
    codec: *mut huffkit_codec,
    symbols: *const u32,
    counts: *const u64,
    count: usize,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        build(codec, table, &|options| {
            let counts = input(counts, count)?.iter().copied();
            Table::from_counts(&memory::collect(each(symbols, count)?.zip(counts))?, options)
        })
    }
}

/// Makes a table from the counts of the symbols in `sample`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_from_sample(
    codec: *mut huffkit_codec,
    sample: *const c_void,
    sample_size: usize,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        build(codec, table, &|options| {
            Table::from_sample(input(sample.cast(), sample_size)?, options)
        })
    }
}

/// Makes the canonical code in which `symbols[i]` has `lengths[i]` bits. A length of 0 gives no
/// code. Codes of one length rise in the order given: that of the symbols for DEFLATE, and that of
/// the file for JPEG. The code may be incomplete or empty. A symbol that is listed twice is decoded
/// from both its codes, and encoded by the shorter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_from_lengths(
    codec: *mut huffkit_codec,
    symbols: *const u32,
    lengths: *const u8,
    count: usize,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        build(codec, table, &|options| {
            let lengths = input(lengths, count)?.iter().map(|&length| length.into());
            Table::from_lengths(&memory::collect(each(symbols, count)?.zip(lengths))?, options)
        })
    }
}

/// Makes a table in which `symbols[i]` has the lowest `lengths[i]` bits of `codes[i]` for its code.
/// The highest of them is sent first, in either bit order. A length of 0 gives no code. The codes
/// must form a prefix code, which may be incomplete or empty, and may list a symbol twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_from_codes(
    codec: *mut huffkit_codec,
    symbols: *const u32,
    lengths: *const u8,
    codes: *const u32,
    count: usize,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    let entry = |(symbol, (&length, &code)): (u32, (&u8, &u32))| Entry {
        symbol,
        count: 0,
        length: length.into(),
        code,
    };
    // SAFETY: the header's rules for pointers.
    unsafe {
        build(codec, table, &|options| {
            let codes = input(lengths, count)?.iter().zip(input(codes, count)?);
            let entries = memory::collect(each(symbols, count)?.zip(codes).map(entry))?;
            Table::from_codes(&entries, options)
        })
    }
}

/// Makes the table in which `symbol` is the only one and has a code of no bits, as in CRAM. It
/// writes nothing, and reads its symbol any number of times from no input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_from_lone_symbol(
    codec: *mut huffkit_codec,
    symbol: u32,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { build(codec, table, &|options| Table::from_lone_symbol(symbol, options)) }
}

/// Makes the table that a game's `format`, a `HUFFKIT_FORMAT_*`, takes `source` for: its counts put
/// through the game's own procedure, or else its codes as they are. The result has no counts. A
/// program holds one such table, so it is built for speed, and takes about 70 KB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_for_format(
    codec: *mut huffkit_codec,
    format: i32,
    source: *const huffkit_table,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe {
        build(codec, table, &|_| {
            LegacyBuilt::check()?;
            handle(source)?.0.for_format(Format::from_number(format)?)
        })
    }
}

/// Reads what `huffkit_table_save` wrote, or a text table: a header line that names the column
/// `symbol` and any of `count`, `length` and `code`, then a row for each symbol. The codec's width
/// and parameters apply to text alone.
///
/// A faulty text that release 1.0 took still loads, so that its frames open. Any other use of that
/// table gives `HUFFKIT_ERROR_INVALID_TABLE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_load(
    codec: *mut huffkit_codec,
    src: *const c_void,
    src_size: usize,
    table: *mut *mut huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { build(codec, table, &|options| Table::load(input(src.cast(), src_size)?, options)) }
}

/// Writes the table in its portable form. `*dst_size` gets that form's size even after
/// `HUFFKIT_ERROR_BUFFER_TOO_SMALL`, so a capacity of 0 asks for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_save(
    table: *const huffkit_table,
    dst: *mut c_void,
    dst_capacity: usize,
    dst_size: *mut usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { deliver(&handle(table)?.0.save()?, dst, dst_capacity, dst_size) })
}

/// Frees a table. Codecs that were given it keep it alive for themselves. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_free(table: *mut huffkit_table) {
    // SAFETY: the header's rules for pointers: the caller gives up a handle that it was given.
    unsafe { free_handle(table) }
}

/// The number of symbols that have codes, the stop symbol among them. One with two counts twice.
pub const HUFFKIT_TABLE_SYMBOLS: i32 = 1;
/// The width of the symbols in the data: 8, 16 or 32.
pub const HUFFKIT_TABLE_SYMBOL_BITS: i32 = 2;
/// The number by which frames name the table.
pub const HUFFKIT_TABLE_ID: i32 = 3;
/// The stop symbol, or -1.
pub const HUFFKIT_TABLE_STOP_SYMBOL: i32 = 4;
/// The length of the escape's code, or 0 if there is no escape.
pub const HUFFKIT_TABLE_ESCAPE_LENGTH: i32 = 5;
/// The escape's code.
pub const HUFFKIT_TABLE_ESCAPE_CODE: i32 = 6;
/// The heap bytes that the table holds.
pub const HUFFKIT_TABLE_MEMORY: i32 = 7;
/// The `HUFFKIT_SHAPE_*` of its codes, with any escape's.
pub const HUFFKIT_TABLE_SHAPE: i32 = 8;

/// Stores a `HUFFKIT_TABLE_*` in `*value`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_get(
    table: *const huffkit_table,
    property: i32,
    value: *mut i64,
) -> huffkit_status {
    guard(|| {
        // SAFETY: the header's rules for pointers.
        let (huffkit_table(table), value) = unsafe { (handle(table)?, out_param(value)?) };
        value.write(match property {
            HUFFKIT_TABLE_SYMBOLS => table.entries().len() as i64,
            HUFFKIT_TABLE_SYMBOL_BITS => table.width().bits().into(),
            HUFFKIT_TABLE_ID => table.id().into(),
            HUFFKIT_TABLE_STOP_SYMBOL => table.stop().map_or(-1, i64::from),
            HUFFKIT_TABLE_ESCAPE_LENGTH => table.escape().unwrap_or_default().1.into(),
            HUFFKIT_TABLE_ESCAPE_CODE => table.escape().unwrap_or_default().0.into(),
            HUFFKIT_TABLE_MEMORY => table.heap_size() as i64,
            HUFFKIT_TABLE_SHAPE => lookup::number_of(table.shape()).into(),
            _ => return Err(Error::invalid_argument("no property of a table has that number")),
        });
        Ok(())
    })
}

/// Fills arrays of `capacity` items with the `HUFFKIT_TABLE_SYMBOLS` symbols in rising order, and
/// their counts, lengths and codes. Any of the four may be NULL. A table that was made without
/// counts gives zeros for them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_table_entries(
    table: *const huffkit_table,
    symbols: *mut u32,
    counts: *mut u64,
    lengths: *mut u8,
    codes: *mut u32,
    capacity: usize,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe {
        let huffkit_table(table) = handle(table)?;
        let entries = table.check().map(|()| table.entries())?;
        if capacity < entries.len() {
            return Err(Error::BUFFER_TOO_SMALL);
        }
        fill(symbols, entries, |entry| entry.symbol)?;
        fill(counts, entries, |entry| entry.count)?;
        fill(lengths, entries, |entry| entry.length as u8)?;
        fill(codes, entries, |entry| entry.code)
    })
}

/// Gives the codec a table, which it shares from then on.
///
/// A static codec then counts nothing and sends no table. Of several, it takes the best for each
/// block. An adaptive or set-based codec is primed from its first table. A decoder needs the same
/// tables in the same order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_add_table(
    codec: *mut huffkit_codec,
    table: *const huffkit_table,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, |codec| codec.add_table(&handle(table)?.0)) }
}

/// Stores in `*table` what `make` gives for the codec's options. The pointers are NULL or valid.
unsafe fn build(
    codec: *mut huffkit_codec,
    table: *mut *mut huffkit_table,
    make: &dyn Fn(&TableOptions) -> Result<Table>,
) -> huffkit_status {
    // SAFETY: the caller's promise.
    unsafe {
        // A NULL codec must clear the result too.
        store_optional(table, core::ptr::null_mut());
        with_codec(codec, |codec| {
            construct(table, || make(&codec.table_options()).map(huffkit_table))
        })
    }
}

/// The `count` symbols of an array that is valid, or from 0 upwards if it is NULL.
unsafe fn each(symbols: *const u32, count: usize) -> Result<impl Iterator<Item = u32>> {
    // SAFETY: the caller's promise.
    let listed = if symbols.is_null() { &[] } else { unsafe { input(symbols, count) }? };
    Ok((0..count).map(|index| listed.get(index).copied().unwrap_or(index as u32)))
}

/// `array` is NULL, or has room for every entry.
unsafe fn fill<T>(array: *mut T, entries: &[Entry], field: fn(&Entry) -> T) -> Result<()> {
    if !array.is_null() {
        // SAFETY: the caller's promise.
        let array = unsafe { uninitialised(array, entries.len()) }?;
        array.iter_mut().zip(entries).for_each(|(item, entry)| _ = item.write(field(entry)));
    }
    Ok(())
}
