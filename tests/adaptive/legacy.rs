//! The adaptive legacy formats: their worked examples, their rare rules and their refusals.

use crate::common::{decompress_in_pieces, noise};
use crate::literal;
use huffkit::Format::{self, *};
use huffkit::{Codec, ErrorKind, Param, Result, Table};

const FORMATS: [Format; 6] =
    [Q3Adaptive, NelsonAhuff, TamayoFgk, TamayoVitter, OneOddSock, OneOddSockZero];

fn hex(text: &str) -> Vec<u8> {
    text.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn write(format: Format, data: &[u8]) -> Vec<u8> {
    Codec::legacy(format).unwrap().compress_to_vec(data).unwrap()
}

fn reader(format: Format, size: usize) -> Codec {
    let mut codec = Codec::legacy(format).unwrap();
    codec.set(Param::PlainSize(format.needs_size().then_some(size as u64))).unwrap();
    codec
}

fn read(format: Format, coded: &[u8], size: usize) -> Result<Vec<u8>> {
    reader(format, size).decompress_to_vec(coded)
}

fn assert_codes(format: Format, data: &[u8], coded: &[u8]) {
    assert!(write(format, data) == coded, "{format} writes other bytes for {data:?}");
    assert!(read(format, coded, data.len()).unwrap() == data, "{format} misreads {data:?}");
    assert!(coded.len() <= Codec::legacy(format).unwrap().compress_bound(data.len()).unwrap());
}

/// Runs of a few bytes, which make many ties.
fn full_of_ties(rng: &mut fastrand::Rng, size: usize, alphabet: u8) -> Vec<u8> {
    let (longest_run, mut data) = (rng.usize(1..8), Vec::new());
    while data.len() < size {
        let spread = rng.u8(..=alphabet);
        data.extend(std::iter::repeat_n(rng.u8(..=spread), rng.usize(1..=longest_run)));
    }
    data.truncate(size);
    data
}

#[test]
fn the_worked_examples_hold() {
    let examples = [
        (Q3Adaptive, "abba", "00 04 86 8C 14"),
        (NelsonAhuff, "abb", "B0 8C 5A"),
        (NelsonAhuff, "", "00"),
        (TamayoFgk, "abcc", "46 47 4B 00 04 00 00 00 61 C4 18 2B"),
        (TamayoVitter, "abcc", "56 54 52 00 04 00 00 00 61 C4 1A 13"),
        (OneOddSock, "abba", "61 31 68"),
        (OneOddSockZero, "abba", "61 B1 50"),
        (OneOddSock, "astrachan_", "61 39 9D 0E 56 C7 68 03 70 BE"),
        (OneOddSockZero, "astrachan_", "61 B9 EE 8D C9 EC 6E D0 5B 77 AF 80"),
    ];
    for (format, text, coded) in examples {
        assert_codes(format, text.as_bytes(), &hex(coded));
    }
}

#[test]
fn oneoddsock_follows_its_skip_list_its_mark_and_its_blocker() {
    let examples = [
        ("abbaaccddddddeda", "61 31 68 B1 B2 C9 D4 1D 94 20"),
        ("abbacdebbbddddffgga", "61 31 6A C6 99 26 5C 09 00 EC DE 2C F3 A0"),
        ("abcdefffffffeeeeeeeeebbbeeeggf", "61 31 18 CC 86 53 35 A8 EB 40 05 4A 81 EC F9 80"),
    ];
    for (text, coded) in examples {
        assert_codes(OneOddSock, text.as_bytes(), &hex(coded));
    }
}

#[test]
fn each_writer_agrees_with_its_steps_taken_one_by_one() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut inputs: Vec<Vec<u8>> = vec![(0..=255).cycle().take(1000).collect(), noise(1500, 1)];
    for _ in 0..1000 {
        let (size, alphabet) = (rng.usize(1..150), rng.u8(1..30));
        inputs.push(full_of_ties(&mut rng, size, alphabet));
    }
    for format in FORMATS {
        inputs.iter().for_each(|data| assert_codes(format, data, &literal::write(format, data)));
    }
}

#[test]
fn quake_freezes_the_tree_that_its_steps_make_from_counts() {
    let mut rng = fastrand::Rng::with_seed(6);
    for round in 0..300 {
        let (bytes, most) = (if round % 30 == 0 { 256 } else { 12 }, 1 << rng.u32(..8));
        let mut counts: Vec<u64> = (0..bytes).map(|_| rng.u64(..=most)).collect();
        counts[rng.usize(..bytes)] += 1;
        let pairs: Vec<_> = (0..).zip(counts.iter().copied()).filter(|pair| pair.1 > 0).collect();
        let data: Vec<u8> = pairs.iter().map(|pair| pair.0 as u8).collect();
        let mut codec = Codec::legacy(Q3Fixed).unwrap();
        codec.add_table(&Table::from_counts(&pairs, &codec.table_options()).unwrap()).unwrap();
        let expected = literal::write_quake_fixed(&counts, &data);
        assert_eq!(codec.compress_to_vec(&data).unwrap(), expected, "{counts:?}");
    }
}

#[test]
fn nelson_halves_rightly_when_a_new_byte_arrives_at_that_moment() {
    let mut rng = fastrand::Rng::with_seed(2);
    for before in 32_764..32_769 {
        let rare: Vec<u8> = (100..100 + rng.u8(2..9)).collect();
        let common = full_of_ties(&mut rng, before - rare.len(), 6);
        let after = [&[200, 200], &rare[..], &[201], &full_of_ties(&mut rng, 17_000, 9)].concat();
        let data = [rare, common, after].concat();
        assert_codes(NelsonAhuff, &data, &literal::write(NelsonAhuff, &data));
    }
}

#[test]
fn codes_longer_than_32_bits_round_trip() {
    let mut data = Vec::new();
    let (mut count, mut next) = (1, 1);
    for byte in 0..33 {
        data.extend(std::iter::repeat_n(byte, count));
        (count, next) = (next, count + next);
    }
    data.extend([0, 200, 1]);
    assert!(read(TamayoFgk, &write(TamayoFgk, &data), 0).unwrap() == data);
}

#[test]
fn a_known_byte_sent_as_new_is_refused() {
    let streams = [
        (Q3Adaptive, "00 02 86 0C 01"),
        (NelsonAhuff, "B0 8C 20"),
        (TamayoFgk, "46 47 4B 00 02 00 00 00 61 C2 00"),
        (TamayoVitter, "56 54 52 00 02 00 00 00 61 C2 00"),
        (OneOddSock, "61 30 80"),
        (OneOddSockZero, "61 B0 80"),
    ];
    for (format, coded) in streams {
        let error = read(format, &hex(coded), 2).unwrap_err();
        assert_eq!(error.to_string(), "byte 97 is sent as new, but it has a code", "{format}");
        assert_eq!(error.kind(), ErrorKind::Damaged);
    }
}

#[test]
fn quake_writes_a_spare_byte_and_reads_without_it_or_with_any_value() {
    assert_codes(Q3Adaptive, b"a", &hex("00 01 86 00"));
    for coded in ["00 01 86", "00 01 86 FF"] {
        assert_eq!(read(Q3Adaptive, &hex(coded), 0).unwrap(), b"a");
    }
}

#[test]
fn quake_holds_from_0_to_65535_bytes() {
    assert_codes(Q3Adaptive, b"", b"");
    assert_eq!(read(Q3Adaptive, &[0, 0], 0).unwrap(), b"");
    assert_eq!(read(Q3Adaptive, &[0], 0).unwrap_err().kind(), ErrorKind::Truncated);
    let data = noise(65_536, 3);
    assert!(read(Q3Adaptive, &write(Q3Adaptive, &data[1..]), 0).unwrap() == data[1..]);
    let error = Codec::legacy(Q3Adaptive).unwrap().compress_to_vec(&data).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitPassed);
}

fn with_long_header(coded: &[u8], padding: [u8; 4]) -> Vec<u8> {
    [&coded[..4], &padding, &coded[4..8], &[0; 4], &coded[8..]].concat()
}

#[test]
fn tamayo_reads_the_long_header_whatever_its_padding() {
    let mut rng = fastrand::Rng::with_seed(4);
    for format in [TamayoFgk, TamayoVitter] {
        for size in [0, 1, 2, 40, 300, 20_000] {
            let data = full_of_ties(&mut rng, size, 60);
            for padding in [[0; 4], [1, 0, 0, 0], [0xFD, 0x7F, 0, 0], [0xFF; 4]] {
                let coded = with_long_header(&write(format, &data), padding);
                assert!(read(format, &coded, 0).unwrap() == data, "{size} bytes, {padding:?}");
                let streamed = decompress_in_pieces(&mut reader(format, 0), &coded, (7, 64));
                assert!(streamed.unwrap() == data, "{size} bytes, {padding:?}");
            }
        }
    }
}

#[test]
fn tamayo_reads_a_short_header_whose_codes_look_like_a_long_one() {
    for format in [TamayoFgk, TamayoVitter] {
        for tail in [0, 30, 20_000] {
            let start = [&[1; 30][..], &[0, 0], &[1; 20]].concat();
            let mut found = 0;
            for skipped in 0..30 {
                let data = [&start[skipped..], &noise(tail, 5)].concat();
                let coded = write(format, &data);
                found += usize::from(coded.get(13..16).is_none_or(|bytes| bytes == [0; 3]));
                assert!(read(format, &coded, 0).unwrap() == data);
            }
            assert!(found > 0 || tail > 0);
        }
    }
}

#[test]
fn tamayo_refuses_a_cut_long_header_a_huge_size_and_a_wrong_magic() {
    let coded = with_long_header(&write(TamayoFgk, b"astrachan_"), [0; 4]);
    for size in 9..coded.len() {
        assert_eq!(read(TamayoFgk, &coded[..size], 0).unwrap_err().kind(), ErrorKind::Truncated);
    }
    let mut huge = coded.clone();
    huge[12] = 1;
    assert_eq!(read(TamayoFgk, &huge, 0).unwrap_err().kind(), ErrorKind::LimitPassed);
    assert_eq!(read(TamayoVitter, &coded, 0).unwrap_err().kind(), ErrorKind::NotAFrame);
}
