use crate::common::{codec_with, codings, noise, skewed};
use crate::kind_of;
use huffkit::{
    Codec, Cpu, Engine, ErrorKind, FrameInfo, MAX_BLOCK_SIZE, MIN_BLOCK_SIZE, Param, Width,
};

/// Gives the frame, after checking that a codec of another kind decodes it.
fn round_trip(codec: &mut Codec, data: &[u8]) -> Vec<u8> {
    let frame = codec.compress_to_vec(data).unwrap();
    let restored = codec_with(Engine::Set, Width::U16, &[]).decompress_to_vec(&frame).unwrap();
    assert!(restored == data, "{codec:?}, {} bytes", data.len());
    frame
}

#[test]
fn noise_of_every_length_round_trips_within_16_bytes() {
    let data = noise(8192, 1);
    for (engine, width) in codings() {
        let mut codec = codec_with(engine, width, &[]);
        let step = if (engine, width) == (Engine::Static, Width::U8) { 1 } else { 431 };
        for size in (1..=data.len()).step_by(step) {
            assert!(round_trip(&mut codec, &data[..size]).len() <= size + 16);
        }
    }
}

#[test]
fn skewed_data_shrinks_and_keeps_its_trailing_bytes() {
    for (engine, width) in codings() {
        let mut codec = codec_with(engine, width, &[Param::BlockSize(MIN_BLOCK_SIZE)]);
        for size in 3 * MIN_BLOCK_SIZE - 3..=3 * MIN_BLOCK_SIZE + 5 {
            assert!(round_trip(&mut codec, &skewed(size, width, 2)).len() < size * 6 / 10);
        }
    }
}

#[test]
fn a_model_stays_in_step_through_stored_and_run_blocks() {
    for (engine, width) in codings() {
        let block = MIN_BLOCK_SIZE;
        let text = skewed(block, width, 3);
        let data = [&text[..], &noise(block, 4), &text, &vec![7; block], &text, &[9; 9]].concat();
        round_trip(&mut codec_with(engine, width, &[Param::BlockSize(block)]), &data);
    }
}

#[test]
fn a_refused_parameter_changes_nothing() {
    let mut codec = codec_with(Engine::Adaptive, Width::U16, &[Param::AlphabetLast(9000)]);
    let before = codec.compress_to_vec(&[1; 20_000]).unwrap();
    for param in [
        Param::BlockSize(0),
        Param::BlockSize(MIN_BLOCK_SIZE - 2),
        Param::BlockSize(MIN_BLOCK_SIZE + 1),
        Param::BlockSize(MAX_BLOCK_SIZE + 2),
        Param::Threads(257),
        Param::AlphabetLast(65_536),
        Param::AlphabetFirst(9001),
        Param::Window(u32::MAX),
        Param::MaxLength(0),
        Param::MaxLength(33),
    ] {
        assert_eq!(kind_of(codec.set(param)), ErrorKind::InvalidArgument, "{param:?}");
    }
    let foreign = if cfg!(target_arch = "x86_64") { Cpu::Neon } else { Cpu::Avx2 };
    assert_eq!(kind_of(codec.set(Param::Cpu(foreign))), ErrorKind::UnsupportedCpu);
    assert_eq!(codec.compress_to_vec(&[1; 20_000]).unwrap(), before);
}

#[test]
fn the_exact_capacity_gives_the_same_bytes_and_any_less_is_too_small() {
    for (engine, width) in codings() {
        let mut codec = codec_with(engine, width, &[]);
        for data in [skewed(203, width, 6), noise(41, 7), vec![5; 99], vec![5; 7], vec![]] {
            let frame = round_trip(&mut codec, &data);
            let mut dst = vec![0; frame.len()];
            for capacity in 0..frame.len() {
                let result = codec.compress(&data, &mut dst[..capacity]);
                assert_eq!(kind_of(result), ErrorKind::BufferTooSmall, "{codec:?}, {capacity}");
            }
            assert_eq!(codec.compress(&data, &mut dst), Ok(frame.len()));
            assert_eq!(dst, frame);
            for capacity in 0..data.len() {
                let result = codec.decompress(&frame, &mut vec![0; capacity]);
                assert_eq!(kind_of(result), ErrorKind::BufferTooSmall);
            }
        }
    }
}

#[test]
fn the_bound_is_tight_under_the_longest_header_and_refuses_to_overflow() {
    let longest = [
        Param::BlockSize(MIN_BLOCK_SIZE),
        Param::AlphabetFirst(1 << 30),
        Param::AlphabetLast(u32::MAX - 1),
        Param::Window(1 << 21),
        Param::MemoryCap(u64::MAX),
        Param::EscapeWeight(65_535),
        Param::HalvingThreshold(1 << 30),
    ];
    let codec = codec_with(Engine::Adaptive, Width::U32, &longest);
    for size in (0..usize::BITS - 1).flat_map(|bit| [(1 << bit) - 1, 1 << bit]) {
        assert!(codec.compress_bound(size).unwrap() <= size + size / 1000 + 64, "{size}");
    }
    assert_eq!(kind_of(codec.compress_bound(usize::MAX)), ErrorKind::LimitPassed);
}

#[test]
fn a_short_frame_without_a_checksum_spends_eight_bytes() {
    let mut codec = codec_with(Engine::Static, Width::U8, &[Param::Checksum(false)]);
    assert_eq!(round_trip(&mut codec, &noise(256, 8)).len(), 256 + 8);
    assert_eq!(round_trip(&mut codec, &[0; 256]).len(), 1 + 8);
}

#[test]
fn the_header_tells_engine_width_and_size() {
    for (engine, width) in codings() {
        let frame = round_trip(&mut codec_with(engine, width, &[]), &skewed(999, width, 9));
        let info = FrameInfo::read(&frame[..FrameInfo::MAX_HEADER_SIZE]).unwrap();
        assert_eq!((info.engine, info.width, info.content_size), (engine, width, Some(999)));
        assert!(info.checksum && !info.needs_prior);
    }
}

#[test]
fn concatenated_frames_give_concatenated_contents() {
    let (mut frames, mut contents) = (Vec::new(), Vec::new());
    for (engine, width) in codings() {
        for data in [skewed(301, width, 10), vec![], vec![1; 100_000]] {
            frames.extend(codec_with(engine, width, &[]).compress_to_vec(&data).unwrap());
            contents.extend(data);
        }
    }
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    assert_eq!(codec.decompressed_size(&frames), Ok(Some(contents.len() as u64)));
    assert!(codec.decompress_to_vec(&frames).unwrap() == contents);
    let mut dst = vec![0; contents.len()];
    assert_eq!(codec.decompress(&frames, &mut dst), Ok(contents.len()));
    assert!(dst == contents);
    frames.push(0);
    assert_eq!(kind_of(codec.decompress(&frames, &mut dst)), ErrorKind::NotAFrame);
}

#[test]
fn a_used_codec_writes_the_same_bytes_as_a_new_one() {
    for (engine, width) in codings() {
        let data = skewed(5000, width, 11);
        let mut used = codec_with(engine, width, &[]);
        let expected = used.compress_to_vec(&data).unwrap();
        let other =
            codec_with(Engine::Adaptive, Width::U8, &[Param::Window(9)]).compress_to_vec(&data);
        used.decompress_to_vec(&other.unwrap()).unwrap();
        assert_eq!(used.compress_to_vec(&data).unwrap(), expected);
        used.compress_to_vec(&noise(3000, 12)).unwrap();
        assert_eq!(used.compress_to_vec(&data).unwrap(), expected);
    }
}

#[test]
fn statistics_add_up_until_a_reset() {
    for (engine, width) in codings() {
        let mut codec = codec_with(engine, width, &[Param::CountSymbols(true)]);
        let data: Vec<u8> = [1u32, 1, 2, 3]
            .iter()
            .flat_map(|symbol| symbol.to_le_bytes()[..width.bytes()].to_vec())
            .collect();
        let frame = codec.compress_to_vec(&data.repeat(100)).unwrap();
        codec.decompress_to_vec(&frame).unwrap();
        let stats = codec.stats();
        assert_eq!((stats.symbols, stats.plain_bytes), (800, 200 * data.len() as u64));
        assert_eq!((stats.coded_bytes, stats.distinct), (2 * frame.len() as u64, Some(3)));
        assert!((stats.entropy.unwrap() - 1.5).abs() < 1e-9);
        assert_eq!(stats.model_memory > 0, engine != Engine::Static);
        assert!(stats.memory > stats.model_memory);
        codec.reset();
        assert_eq!((codec.stats().symbols, codec.stats().distinct), (0, Some(0)));
    }
}
