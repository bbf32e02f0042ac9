//! Quake's fields, one at a time.

use crate::{codec, codec_with_table, common, hex, kind, table_of_counts, table_of_text};
use huffkit::BitOrder::{LsbFirst, MsbFirst};
use huffkit::ErrorKind::{Damaged, InvalidArgument, MissingTable, Truncated, UnknownSymbol};
use huffkit::{BitReader, BitWriter, Codec, Format};

/// Gives the message of these values and widths, having checked that they are read back.
fn message(codec: &mut Codec, fields: &[(u32, i32)]) -> Vec<u8> {
    let mut writer = BitWriter::new(Vec::new(), LsbFirst).unwrap();
    fields.iter().for_each(|&(value, bits)| writer.put_q3_field(codec, value, bits).unwrap());
    writer.put_bits(0, 1).unwrap();
    let message = writer.finish(false).unwrap();
    let mut reader = BitReader::new(&message[..], LsbFirst).unwrap();
    for &(value, bits) in fields {
        assert_eq!(reader.get_q3_field(codec, bits), Ok(value), "{bits} bits");
    }
    message
}

fn example_codec() -> Codec {
    codec_with_table(Format::Q3Fixed, &table_of_counts([3, 1, 2, 1]))
}

#[test]
fn the_worked_examples_are_written_and_read() {
    let fields = [(1, 1), (2, 8), (0x1D, 11), (0x0100, 16)];
    assert_eq!(message(&mut example_codec(), &fields), hex("6F 2A"));

    let Some(counts) = common::shared("legacy/formats/q3-fixed-counts.tsv") else { return };
    let table = table_of_text(&std::fs::read_to_string(counts).unwrap());
    let fields = [(1, 1), (0x65, 8), (0x105, 11), (0x6120, 16)];
    assert_eq!(message(&mut codec_with_table(Format::Q3Fixed, &table), &fields), hex("D9 76 01"));
}

#[test]
fn fields_of_every_width_round_trip_signed_and_unsigned() {
    let mut rng = fastrand::Rng::with_seed(17);
    let mut fields = Vec::new();
    for _ in 0..200 {
        fields.extend((1..=32).map(|bits| (rng.u32(..) >> (32 - bits), bits)));
        fields.extend((1..=31).map(|bits| ((rng.i32(..) >> (32 - bits)).cast_unsigned(), -bits)));
    }
    message(&mut codec(Format::Q3Fixed), &fields);
}

#[test]
fn a_message_of_byte_fields_is_what_compress_writes() {
    let mut codec = codec(Format::Q3Fixed);
    for size in 1..40 {
        let plain = common::noise(size, 18);
        let fields: Vec<_> = plain.iter().map(|&byte| (byte.into(), 8)).collect();
        assert_eq!(message(&mut codec, &fields), codec.compress_to_vec(&plain).unwrap());
    }
}

#[test]
fn only_the_low_bits_of_a_value_are_written_and_a_refused_field_writes_none() {
    let mut codec = example_codec();
    let mut writer = BitWriter::new(Vec::new(), LsbFirst).unwrap();
    assert_eq!(kind(writer.put_q3_field(&mut codec, 0x0401 << 3, 19)), Some(UnknownSymbol));
    for bits in [0, 33, -32, i32::MIN] {
        assert_eq!(kind(writer.put_q3_field(&mut codec, 0, bits)), Some(InvalidArgument));
    }
    writer.put_q3_field(&mut codec, 0xFFFF_F81D, 11).unwrap();
    assert_eq!(writer.finish(false).unwrap(), [0b100_1101]);
}

#[test]
fn a_cut_field_and_the_escape_are_refused_and_not_consumed() {
    let mut codec = example_codec();
    let mut reader = BitReader::new([0b0000_1111].as_slice(), LsbFirst).unwrap();
    assert_eq!(kind(reader.get_q3_field(&mut codec, 11)), Some(Damaged));
    assert_eq!(kind(reader.get_q3_field(&mut codec, 31)), Some(Truncated));
    assert_eq!(reader.get_q3_field(&mut codec, 7), Ok(15));
    assert_eq!(kind(reader.get_q3_field(&mut codec, 2)), Some(Truncated));
}

#[test]
fn fields_need_the_right_format_a_table_and_the_right_bit_order() {
    let put = |mut codec: Codec, order| {
        kind(BitWriter::new(Vec::new(), order).unwrap().put_q3_field(&mut codec, 0, 8))
    };
    assert_eq!(put(codec(Format::Teeworlds), LsbFirst), Some(InvalidArgument));
    assert_eq!(put(Codec::legacy(Format::Q3Fixed).unwrap(), LsbFirst), Some(MissingTable));
    assert_eq!(put(example_codec(), MsbFirst), Some(InvalidArgument));
}
