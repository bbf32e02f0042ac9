use crate::common::{codec_with, codings, compress_in_pieces, decompress_in_pieces, noise, skewed};
use crate::kind_of;
use huffkit::{Codec, Engine, ErrorKind, Flush, Param, PriorRange, Table, Width};

/// A small frame, its content, and a codec that can decode it.
struct Case {
    codec: Codec,
    data: Vec<u8>,
    frame: Vec<u8>,
}

/// Frames of every engine, width and block type: whole, streamed, and with every kind of option.
fn cases(checksum: bool) -> Vec<Case> {
    let mut cases = Vec::new();
    for (engine, width) in codings() {
        let new = || codec_with(engine, width, &[Param::Checksum(checksum)]);
        let text = skewed(48 * width.bytes() + 1, width, 1);
        let mut whole = |mut codec: Codec| {
            let frame = codec.compress_to_vec(&text).unwrap();
            cases.push(Case { codec, data: text.clone(), frame });
        };
        whole(new());
        let mut codec = new();
        codec.add_table(&Table::from_sample(&text, &codec.table_options()).unwrap()).unwrap();
        whole(codec);
        let mut codec = new();
        codec.prime(&[PriorRange { first: 50, last: 59, weight: 3 }]).unwrap();
        codec.set(Param::SendPrior(true)).unwrap();
        codec.set(Param::Window(20)).unwrap();
        whole(codec);

        let (mut codec, mut frame) = (new(), Vec::new());
        let parts = [noise(8, 2), vec![3; 40], text];
        for (part, flush) in parts.iter().zip([Flush::Block, Flush::Block, Flush::End]) {
            frame.extend(compress_in_pieces(&mut codec, part, (999, 999), flush).unwrap());
        }
        cases.push(Case { codec, data: parts.concat(), frame });
    }
    cases
}

#[test]
fn every_proper_prefix_is_truncated_whatever_the_buffer() {
    for Case { mut codec, data, frame } in cases(true).into_iter().chain(cases(false)) {
        assert_eq!(codec.decompress_to_vec(&frame).unwrap(), data);
        for size in 0..frame.len() {
            let prefix = &frame[..size];
            for capacity in [0, data.len() / 2, data.len()] {
                let result = codec.decompress(prefix, &mut vec![0; capacity]);
                assert_eq!(kind_of(result), ErrorKind::Truncated, "{codec:?}, {size}, {capacity}");
            }
            assert_eq!(kind_of(codec.decompress_to_vec(prefix)), ErrorKind::Truncated);
            let streamed = decompress_in_pieces(&mut codec, prefix, (5, 64));
            assert_eq!(kind_of(streamed), ErrorKind::Truncated, "{codec:?}, {size}");
            codec.reset();
        }
    }
}

fn flip_every_bit(checksum: bool, check: impl Fn(&[u8], &[u8])) {
    for Case { mut codec, data, mut frame } in cases(checksum) {
        let mut dst = vec![0; data.len() + 500];
        codec.set(Param::OutputLimit(Some(dst.len() as u64))).unwrap();
        for bit in 0..frame.len() * 8 {
            frame[bit / 8] ^= 1 << (bit % 8);
            let whole = codec.decompress(&frame, &mut dst).map(|size| &dst[..size]);
            let streamed = decompress_in_pieces(&mut codec, &frame, (7, 50));
            assert_eq!(whole.ok(), streamed.as_deref().ok(), "{codec:?}, bit {bit}");
            whole.into_iter().for_each(|restored| check(restored, &data));
            codec.reset();
            frame[bit / 8] ^= 1 << (bit % 8);
        }
        assert_eq!(codec.decompress_to_vec(&frame).unwrap(), data);
    }
}

#[test]
fn with_the_checksum_no_flipped_bit_gives_other_data() {
    flip_every_bit(true, |restored, original| assert_eq!(restored, original));
}

#[test]
fn without_the_checksum_a_flipped_bit_is_read_alike_whole_and_streamed() {
    flip_every_bit(false, |_, _| {});
}

#[test]
fn each_cause_has_its_own_kind() {
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    let frame = codec.compress_to_vec(b"abc").unwrap();
    for (at, byte, kind) in [
        (0, 0x1F, ErrorKind::NotAFrame),
        (2, 0xA1, ErrorKind::NotAFrame),
        (2, 0xB2, ErrorKind::NewerVersion),
        (3, frame[3] | 0x80, ErrorKind::NewerVersion),
        (5, frame[5] | 0x08, ErrorKind::NewerVersion),
        (4, 2, ErrorKind::Damaged),
        (6, b'x', ErrorKind::ChecksumMismatch),
    ] {
        let mut changed = frame.clone();
        changed[at] = byte;
        assert_eq!(kind_of(codec.decompress_to_vec(&changed)), kind, "byte {at} as {byte:#x}");
    }
}

#[test]
fn a_huge_claim_is_refused_without_memory() {
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    // The header claims 2^56 bytes, and one run block follows.
    let mut frame = vec![0x8F, b'H', 0xB1, 0x21];
    frame.extend([0x80; 8].iter().chain(&[0x01, 0x13, b'a']));
    assert_eq!(kind_of(codec.decompress_to_vec(&frame)), ErrorKind::Damaged);
    assert_eq!(kind_of(codec.decompress(&frame, &mut [0; 9])), ErrorKind::Damaged);
    assert_eq!(kind_of(decompress_in_pieces(&mut codec, &frame, (1, 1))), ErrorKind::Damaged);
    assert!(codec.stats().memory < 64 << 10);
}

#[test]
fn the_output_limit_counts_every_frame_and_run() {
    let data = vec![0; 1 << 20];
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    let streamed = compress_in_pieces(&mut codec, &data, (1 << 20, 999), Flush::End).unwrap();
    for frame in [codec.compress_to_vec(&data).unwrap(), streamed] {
        let frames = frame.repeat(2);
        let mut dst = vec![0; 2 << 20];
        for (limit, expected) in [((2 << 20) - 1, Err(ErrorKind::LimitPassed)), (2 << 20, Ok(()))] {
            codec.set(Param::OutputLimit(Some(limit))).unwrap();
            let results = [
                codec.decompressed_size(&frames).map(drop),
                codec.decompress(&frames, &mut dst).map(drop),
                codec.decompress_to_vec(&frames).map(drop),
                decompress_in_pieces(&mut codec, &frames, (9, 4096)).map(drop),
            ];
            assert_eq!(results.map(|result| result.map_err(|error| error.kind())), [expected; 4]);
            codec.reset();
        }
    }
}

#[test]
fn a_few_bytes_of_prior_cannot_ask_for_many_leaves() {
    // An empty adaptive frame of 16-bit symbols, whose sent prior is one range of weight 1.
    let frame = |span: u8| [0x8F, b'H', 0xB1, 0x46, 0x80, 0x04, 3, 0, span, 1, 0x01];
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    assert_eq!(codec.decompress(&frame(7), &mut []), Ok(0));
    assert_eq!(kind_of(codec.decompress(&frame(8), &mut [])), ErrorKind::Damaged);
}

#[test]
fn short_frames_do_not_keep_clearing_the_model_of_a_long_one() {
    for engine in [Engine::Adaptive, Engine::Set] {
        let mut codec = codec_with(engine, Width::U32, &[]);
        let [long, short] = [80_000, 4].map(|size| codec.compress_to_vec(&noise(size, 1)).unwrap());
        codec.decompress_to_vec(&[long, short.repeat(2)].concat()).unwrap();
        assert!(codec.stats().model_memory < 4096, "{engine:?}");
    }
}
