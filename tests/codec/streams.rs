use crate::common::{
    ENGINES, codec_with, codings, compress_in_pieces, decompress_in_pieces, noise, skewed,
};
use crate::kind_of;
use huffkit::{Codec, Engine, ErrorKind, Flush, FrameInfo, MIN_BLOCK_SIZE, Param, Width};

const SMALL_BLOCKS: [Param; 1] = [Param::BlockSize(MIN_BLOCK_SIZE)];
const PIECES: [(usize, usize); 7] =
    [(1, 1), (7, 4096), (4096, 7), (4096, 4096), (9000, 3000), (99_999, 9000), (99_999, 99_999)];

fn mixed(size: usize, width: Width) -> Vec<u8> {
    [skewed(4096, width, 1), noise(4096, 2), skewed(size - 8192, width, 3)].concat()
}

#[test]
fn pieces_of_any_size_give_the_same_stream_and_restore_it() {
    for (engine, width) in codings() {
        let mut codec = codec_with(engine, width, &SMALL_BLOCKS);
        for data in [vec![], mixed(3 * 4096, width), mixed(4 * 4096 + 3, width)] {
            let frame =
                compress_in_pieces(&mut codec, &data, (99_999, 99_999), Flush::End).unwrap();
            assert_eq!(FrameInfo::read(&frame).unwrap().content_size, None);
            assert!(frame.len() <= codec.compress_bound(data.len()).unwrap());
            assert!(codec.decompress_to_vec(&frame).unwrap() == data);
            for pieces in PIECES {
                let again = compress_in_pieces(&mut codec, &data, pieces, Flush::End).unwrap();
                assert!(again == frame, "{codec:?}, {pieces:?}");
                assert!(decompress_in_pieces(&mut codec, &frame, pieces).unwrap() == data);
            }
        }
    }
}

#[test]
fn a_stream_of_a_stated_size_equals_the_one_shot_frame() {
    for (engine, width) in codings() {
        let mut codec = codec_with(engine, width, &SMALL_BLOCKS);
        for data in [vec![], mixed(3 * 4096, width), mixed(3 * 4096 + 1, width)] {
            codec.set(Param::PlainSize(Some(data.len() as u64))).unwrap();
            let frame = codec.compress_to_vec(&data).unwrap();
            for pieces in PIECES {
                let streamed = compress_in_pieces(&mut codec, &data, pieces, Flush::End).unwrap();
                assert!(streamed == frame, "{codec:?}, {pieces:?}");
            }
        }
    }
}

#[test]
fn a_stream_must_have_the_size_that_it_states() {
    let mut codec = codec_with(Engine::Static, Width::U8, &[Param::PlainSize(Some(10))]);
    for size in [9, 11] {
        let result = compress_in_pieces(&mut codec, &vec![0; size], (4, 4), Flush::End);
        assert_eq!(kind_of(result), ErrorKind::InvalidArgument);
        codec.reset();
    }
}

/// Flushes after each message, checks that it arrives at once, and gives the coded sizes.
fn send_each(sender: &mut Codec, messages: &[&[u8]]) -> Vec<usize> {
    let mut receiver = codec_with(Engine::Static, Width::U8, &[]);
    let send = |message: &&[u8]| {
        let coded = compress_in_pieces(sender, message, (50, 9), Flush::Block).unwrap();
        let mut dst = vec![0; message.len()];
        let step = receiver.decompress_stream(&coded, &mut dst, false).unwrap();
        assert_eq!((step.consumed, step.written, step.done), (coded.len(), message.len(), false));
        assert_eq!(dst, *message);
        coded.len()
    };
    messages.iter().map(send).collect()
}

#[test]
fn a_flush_within_a_symbol_leaves_the_later_symbols_whole() {
    for engine in ENGINES {
        let data = [1, 0, 0, 0, 2, 0, 0, 0].repeat(200);
        let messages: Vec<_> = data.chunks(201).collect();
        // A symbol that was put together wrongly would be outside the alphabet.
        let sizes =
            send_each(&mut codec_with(engine, Width::U32, &[Param::AlphabetLast(2)]), &messages);
        assert!(sizes.iter().all(|&size| size < 60), "{engine:?}: {sizes:?}");
    }
}

#[test]
fn the_decoder_stops_exactly_at_the_end_of_each_frame() {
    for checksum in [false, true] {
        let mut codec = codec_with(Engine::Adaptive, Width::U8, &[Param::Checksum(checksum)]);
        let frames = [&b"first"[..], b"second"].map(|text| codec.compress_to_vec(text).unwrap());
        let input = [&frames[0][..], &frames[1], b"xyz"].concat();
        let (mut src, mut dst) = (&input[..], [0; 64]);
        for (frame, text) in frames.iter().zip(["first", "second"]) {
            let step = codec.decompress_stream(src, &mut dst, true).unwrap();
            assert_eq!((step.consumed, step.done), (frame.len(), true));
            assert_eq!(&dst[..step.written], text.as_bytes());
            src = &src[step.consumed..];
        }
        let error = codec.decompress_stream(src, &mut dst, true).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotAFrame);
        assert!(error.to_string().contains("after the frame"));
    }
}

#[test]
fn a_failed_stream_stays_failed_until_it_is_reset() {
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    let frame = codec.compress_to_vec(&[0; 9999]).unwrap();
    let error = codec.decompress_stream(b"junk", &mut [], false).unwrap_err();
    assert_eq!(codec.decompress_to_vec(&frame).unwrap(), [0; 9999]);
    assert_eq!(codec.decompress_stream(&frame, &mut [0; 9], true), Err(error));
    assert_eq!(codec.compress_stream(b"abc", &mut [0; 99], Flush::End), Err(error));
    codec.reset();
    assert_eq!(decompress_in_pieces(&mut codec, &frame, (3, 999)).unwrap(), [0; 9999]);
}

#[test]
fn calls_that_would_disturb_a_stream_are_refused_and_it_goes_on() {
    let mut codec = codec_with(Engine::Adaptive, Width::U8, &[]);
    let mut frame = compress_in_pieces(&mut codec, b"first, ", (9, 9), Flush::Block).unwrap();
    let refusals = [
        kind_of(codec.set(Param::Checksum(false))),
        kind_of(codec.prime_counts(&[1])),
        kind_of(codec.compress_to_vec(b"other")),
        kind_of(codec.decompress_to_vec(&frame)),
        kind_of(codec.decompress_stream(&frame, &mut [], false)),
    ];
    assert_eq!(refusals, [ErrorKind::WrongState; 5]);
    frame.extend(compress_in_pieces(&mut codec, b"second", (9, 9), Flush::End).unwrap());
    assert_eq!(codec.decompress_to_vec(&frame).unwrap(), b"first, second");
}

/// Streams `count` copies of `piece` through both sides, and gives the memory that they hold.
fn memory_after_streaming(engine: Engine, piece: &[u8], count: u64) -> usize {
    let [mut sender, mut receiver] = [(); 2].map(|()| codec_with(engine, Width::U8, &[]));
    let (mut restored, mut ended) = (vec![0; 2 * piece.len()], false);
    for index in 1..=count {
        let flush = if index == count { Flush::End } else { Flush::None };
        let coded = compress_in_pieces(&mut sender, piece, (piece.len(), 50_000), flush).unwrap();
        let step = receiver.decompress_stream(&coded, &mut restored, index == count).unwrap();
        assert_eq!(step.consumed, coded.len());
        ended = step.done;
    }
    assert!(ended);
    let totals = |codec: &Codec| (codec.stats().plain_bytes, codec.stats().coded_bytes);
    assert_eq!(totals(&sender), totals(&receiver));
    assert_eq!(totals(&sender).0, count * piece.len() as u64);
    sender.stats().memory + receiver.stats().memory
}

#[test]
fn memory_does_not_grow_with_the_stream() {
    let piece = skewed(100_000, Width::U8, 5);
    let [short, long] =
        [100, 400].map(|count| memory_after_streaming(Engine::Static, &piece, count));
    // The buffer for a block that comes in pieces grows to the largest such block.
    assert!(long <= short + 4096, "{short}, then {long}");
}
