//! The formats that take the caller's table.

use crate::common::decompress_in_pieces;
use crate::{codec_with_table, decode, hex, kind, round_trip, table_of_counts, table_of_text};
use huffkit::ErrorKind::{Damaged, InvalidArgument, InvalidTable, MissingTable, UnknownSymbol};
use huffkit::{Codec, Format};

/// Teeworlds' procedure, step by step. Gives each symbol's code in the order it is sent.
fn teeworlds_codes(counts: &[u64]) -> Vec<Vec<u8>> {
    let mut codes = vec![Vec::new(); 257];
    let weights = counts.iter().copied().chain([1]);
    let mut list: Vec<_> =
        weights.zip(0..).map(|(weight, symbol)| (weight, vec![symbol])).collect();
    while list.len() > 1 {
        list.sort_by_key(|&(weight, _)| std::cmp::Reverse(weight));
        let (zero, one) = (list.pop().unwrap(), list.pop().unwrap());
        zero.1.iter().for_each(|&symbol: &usize| codes[symbol].insert(0, 0));
        one.1.iter().for_each(|&symbol| codes[symbol].insert(0, 1));
        list.push((zero.0 + one.0, [zero.1, one.1].concat()));
    }
    codes
}

#[test]
fn teeworlds_turns_counts_into_the_codes_of_its_own_procedure() {
    let mut rng = fastrand::Rng::with_seed(16);
    let plain: Vec<u8> = (0..=255).collect();
    // Small counts tie often, and zeros make a chain of more than 64 bits.
    for (least, most) in [(1, 1), (1, 3), (0, 1), (0, 9), (1, 1 << 20)] {
        let counts: Vec<u64> = (0..256).map(|_| rng.u64(least..=most)).collect();
        let mut bits = teeworlds_codes(&counts).concat();
        bits.push(0);
        let byte = |bits: &[u8]| bits.iter().zip(0..).map(|(bit, at)| bit << at).sum();
        let expected: Vec<u8> = bits.chunks(8).map(byte).collect();
        let mut codec = codec_with_table(Format::Teeworlds, &table_of_counts(counts));
        assert_eq!(round_trip(&mut codec, &plain), expected, "counts {least} to {most}");
        round_trip(&mut codec, &plain.repeat(20));
    }
}

#[test]
fn the_spare_byte_is_written_at_a_byte_boundary_and_not_needed_to_read() {
    let table = table_of_text("symbol,code\n0,1\n256,01\n");
    for (format, end_bits) in [(Format::Q3Fixed, 0), (Format::Teeworlds, 2)] {
        let mut codec = codec_with_table(format, &table);
        for size in 1..=17 {
            let (plain, bits) = (vec![0; size], size + end_bits);
            let mut coded = round_trip(&mut codec, &plain);
            let expected = ((1u32 << size) - 1) | (end_bits as u32) << size;
            assert_eq!(coded, expected.to_le_bytes()[..bits / 8 + 1], "{format}, {size}");
            coded[bits / 8] |= 0xFF << (bits % 8);
            assert_eq!(decode(&mut codec, &coded, size).unwrap(), plain);
            assert_eq!(decode(&mut codec, &coded[..bits.div_ceil(8)], size).unwrap(), plain);
        }
    }
}

#[test]
fn q3_fixed_has_no_code_for_an_uncounted_byte_and_refuses_its_escape() {
    let mut codec = codec_with_table(Format::Q3Fixed, &table_of_counts([3, 1, 2, 1]));
    // 0, 101, 11 and 1001, from the low end.
    assert_eq!(round_trip(&mut codec, &[0, 1, 2, 3]), hex("7A 02"));
    assert_eq!(round_trip(&mut codec, &[]), []);
    assert_eq!(kind(codec.compress_to_vec(&[0, 4])), Some(UnknownSymbol));
    assert_eq!(kind(decode(&mut codec, &hex("01"), 1)), Some(Damaged));
    let late = [vec![0; 5000], hex("01")].concat();
    assert_eq!(kind(decode(&mut codec, &late, 40_001)), Some(Damaged));
}

#[test]
fn a_missing_table_is_its_own_error() {
    for format in [Format::Q3Fixed, Format::Teeworlds] {
        let mut codec = Codec::legacy(format).unwrap();
        assert_eq!(kind(codec.compress_to_vec(b"a")), Some(MissingTable));
        assert_eq!(kind(decode(&mut codec, b"a", 1)), Some(MissingTable));
    }
}

#[test]
fn a_table_that_does_not_suit_the_format_is_refused() {
    let add = |format, table| kind(Codec::legacy(format).unwrap().add_table(&table));
    assert_eq!(add(Format::Pack, table_of_counts([1, 2])), Some(InvalidArgument));
    assert_eq!(
        add(Format::Teeworlds, table_of_text("symbol,code\n0,0\n1,1\n")),
        Some(InvalidTable)
    );
    assert_eq!(add(Format::Q3Fixed, table_of_counts([1 << 30, 1 << 30])), Some(InvalidTable));
    let options = huffkit::TableOptions::new(huffkit::Width::U16);
    let wide = huffkit::Table::from_counts(&[(1, 1), (300, 1)], &options).unwrap();
    assert_eq!(add(Format::Q3Fixed, wide), Some(InvalidTable));
}

#[test]
fn a_second_table_replaces_the_first() {
    let mut codec = codec_with_table(Format::Q3Fixed, &table_of_text("symbol,code\n7,0\n8,1\n"));
    assert_eq!(round_trip(&mut codec, &[7, 8]), [0b10]);
    codec.add_table(&table_of_text("symbol,code\n7,1\n8,0\n")).unwrap();
    assert_eq!(round_trip(&mut codec, &[7, 8]), [0b01]);
}

#[test]
fn stretches_of_short_long_and_very_long_codes_are_read_at_once_and_in_pieces() {
    // The codes have every length from 1 to 24, and the uncounted bytes have up to 256 bits.
    let counts = (0..24).map(|byte| 1 << (24 - byte));
    let mut codec = codec_with_table(Format::Teeworlds, &table_of_counts(counts));
    let (mut rng, mut plain) = (fastrand::Rng::with_seed(22), Vec::new());
    for _ in 0..300 {
        let highest = [3, 11, 12, 15, 23, 255][rng.usize(..6)];
        plain.extend((0..rng.usize(..500)).map(|_| rng.u8(..=highest)));
    }
    let coded = round_trip(&mut codec, &plain);
    for steps in [(5, 4096), (4096, 5), (999, 999)] {
        assert!(decompress_in_pieces(&mut codec, &coded, steps).unwrap() == plain, "{steps:?}");
    }
}

#[test]
fn the_greatest_size_has_no_bound_even_with_short_codes_or_no_table() {
    let short = codec_with_table(Format::Q3Fixed, &table_of_text("symbol,code\n0,0\n1,1\n"));
    for codec in [short, Codec::legacy(Format::Teeworlds).unwrap()] {
        assert_eq!(kind(codec.compress_bound(usize::MAX)), Some(huffkit::ErrorKind::LimitPassed));
    }
}
