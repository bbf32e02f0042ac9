//! The facts that `docs/format.md` states about the encoder.

use crate::common::{codec_with, codings, compress_in_pieces, noise};
use huffkit::{Algorithm, Engine, EscapePolicy, Flush, Param, Width};

/// The bytes of each example, whose lines are hexadecimal, three spaces or more, and a remark.
fn examples() -> Vec<Vec<u8>> {
    let (_, section) = include_str!("../../docs/format.md").split_once("## Examples").unwrap();
    let bytes_of = |block: &str| {
        let lines = block.lines().take_while(|&line| line != "```");
        let digits = lines.flat_map(|line| line.split("   ").next().unwrap().split(' '));
        digits.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
    };
    section.split("```text\n").skip(1).map(bytes_of).collect()
}

#[test]
fn the_examples_are_what_the_encoder_writes_and_they_decode() {
    let stored = codec_with(Engine::Static, Width::U8, &[]).compress_to_vec(b"abc").unwrap();
    let mut codec =
        codec_with(Engine::Set, Width::U16, &[Param::Window(300), Param::Checksum(false)]);
    let first = [&b"xy".repeat(100)[..], b"z"].concat();
    let mut streamed = compress_in_pieces(&mut codec, &first, (99, 99), Flush::Block).unwrap();
    streamed.extend(compress_in_pieces(&mut codec, b"!", (99, 99), Flush::End).unwrap());
    assert_eq!(examples(), [stored, streamed]);
    let content = codec.decompress_to_vec(&examples().concat()).unwrap();
    assert_eq!(content, [b"abc", &first[..], b"!"].concat());
}

#[test]
fn the_stated_defaults_take_no_room_in_a_header() {
    let defaults = [
        Param::AlphabetFirst(0),
        Param::AlphabetLast(255),
        Param::Window(0),
        Param::MemoryCap(1 << 28),
        Param::Algorithm(Algorithm::Fgk),
        Param::EscapePolicy(EscapePolicy::Adaptive),
        Param::EscapeWeight(8),
        Param::HalvingThreshold(0),
        Param::Checksum(false),
    ];
    let frame = codec_with(Engine::Adaptive, Width::U8, &defaults).compress_to_vec(&[]).unwrap();
    assert_eq!(frame, [0x8F, 0x48, 0xB1, 0x22, 0x00, 0x01]);
}

#[test]
fn a_frame_adds_at_most_14_bytes_to_64_kib() {
    let data = noise(64 << 10, 1);
    for (engine, width) in codings() {
        assert!(
            codec_with(engine, width, &[]).compress_to_vec(&data).unwrap().len() <= data.len() + 14
        );
    }
}
