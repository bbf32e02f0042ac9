use crate::common::{ENGINES, codec_with, decompress_in_pieces, noise, skewed};
use crate::kind_of;
use huffkit::{Algorithm, Codec, Engine, ErrorKind, EscapePolicy, Param, PriorRange, Width};

const MODELS: [Engine; 2] = [Engine::Adaptive, Engine::Set];

fn new_decoder() -> Codec {
    codec_with(Engine::Static, Width::U8, &[])
}

fn heights() -> Vec<u8> {
    noise(200, 1).iter().flat_map(|byte| [50 + byte % 31, 0]).collect()
}

#[test]
fn each_option_travels_in_the_header_and_only_when_it_differs() {
    let data = heights();
    let for_both = [
        Param::AlphabetFirst(50),
        Param::AlphabetLast(80),
        Param::Window(16),
        Param::MemoryCap(1 << 20),
    ];
    let for_adaptive = [
        Param::Algorithm(Algorithm::Vitter),
        Param::EscapePolicy(EscapePolicy::Fixed),
        Param::EscapeWeight(77),
        Param::HalvingThreshold(100),
    ];
    for engine in ENGINES {
        let empty = |params: &[Param]| codec_with(engine, Width::U16, params).compress_to_vec(&[]);
        assert_eq!(empty(&[Param::Window(0), Param::AlphabetLast(65_535)]), empty(&[]));
        for param in for_both.into_iter().chain(for_adaptive) {
            let frame = codec_with(engine, Width::U16, &[param]).compress_to_vec(&data).unwrap();
            assert_eq!(new_decoder().decompress_to_vec(&frame).unwrap(), data, "{param:?}");
            let applies =
                engine == Engine::Adaptive || (engine == Engine::Set && for_both.contains(&param));
            assert_eq!(empty(&[param]) != empty(&[]), applies, "{engine:?}, {param:?}");
        }
    }
}

#[test]
fn a_symbol_outside_the_alphabet_is_an_error_under_every_engine() {
    for engine in ENGINES {
        let mut codec = codec_with(engine, Width::U16, &[Param::AlphabetLast(256)]);
        codec.compress_to_vec(&[0, 1, 255, 0]).unwrap();
        for data in [vec![0, 0, 1, 1], vec![1; 100]] {
            let error = codec.compress_to_vec(&data).unwrap_err();
            assert_eq!(error.to_string(), "symbol 257 is outside the alphabet 0 to 256");
        }
    }
}

#[test]
fn a_decoder_refuses_a_higher_memory_cap_than_its_own() {
    let data = [noise(60_000, 2), skewed(60_000, Width::U32, 3)].concat();
    for engine in MODELS {
        let cap = 100_000;
        let mut encoder = codec_with(engine, Width::U32, &[Param::MemoryCap(cap)]);
        let frame = encoder.compress_to_vec(&data).unwrap();
        assert!(encoder.stats().model_memory as u64 <= cap);
        let decode = |cap| {
            codec_with(Engine::Static, Width::U8, &[Param::MemoryCap(cap)])
                .decompress_to_vec(&frame)
        };
        assert!(decode(cap).unwrap() == data);
        assert_eq!(kind_of(decode(cap - 1)), ErrorKind::LimitPassed);
    }
}

#[test]
fn a_prior_shrinks_a_short_input_and_must_match_unless_it_is_sent() {
    let data = heights();
    let prior = [PriorRange { first: 50, last: 80, weight: 4 }];
    for engine in MODELS {
        let mut encoder = codec_with(engine, Width::U16, &[]);
        let blank = encoder.compress_to_vec(&data).unwrap();
        encoder.prime(&prior).unwrap();
        let shared = encoder.compress_to_vec(&data).unwrap();
        encoder.set(Param::SendPrior(true)).unwrap();
        let sent = encoder.compress_to_vec(&data).unwrap();
        assert!(shared.len() < blank.len() && sent.len() < blank.len());

        let mut decoder = new_decoder();
        assert_eq!(kind_of(decoder.decompress_to_vec(&shared)), ErrorKind::MissingTable);
        decoder.prime_counts(&[1, 2]).unwrap();
        assert_eq!(kind_of(decoder.decompress_to_vec(&shared)), ErrorKind::WrongTable);
        assert_eq!(decompress_in_pieces(&mut decoder, &sent, (1, 1)).unwrap(), data);
        decoder.prime(&prior).unwrap();
        for frame in [&shared, &blank, &sent, &shared] {
            assert_eq!(decoder.decompress_to_vec(frame).unwrap(), data);
        }
        encoder.prime(&[]).unwrap();
        assert_eq!(encoder.compress_to_vec(&data).unwrap(), blank);
    }
}

#[test]
fn the_bound_covers_a_large_sent_prior() {
    let mut codec = codec_with(Engine::Set, Width::U16, &[Param::SendPrior(true)]);
    codec.prime_counts(&[1, 2].repeat(500)).unwrap();
    let frame = codec.compress_to_vec(b"xy").unwrap();
    assert!(frame.len() > 3000);
    assert_eq!(new_decoder().decompress_to_vec(&frame).unwrap(), b"xy");
}

#[test]
fn priors_that_overlap_or_are_too_large_to_send_are_refused() {
    let range = |first, last| PriorRange { first, last, weight: 1 };
    let mut codec = codec_with(Engine::Adaptive, Width::U32, &[Param::SendPrior(true)]);
    for prior in [&[range(5, 4)][..], &[range(1, 5), range(5, 6)], &[range(7, 7), range(1, 1)]] {
        assert_eq!(kind_of(codec.prime(prior)), ErrorKind::InvalidArgument);
    }
    codec.prime(&[range(0, 65_536)]).unwrap();
    assert_eq!(kind_of(codec.compress_to_vec(b"abcd")), ErrorKind::LimitPassed);
}

#[test]
fn an_escape_callback_shapes_the_frame_and_the_decoder_needs_it() {
    let data = skewed(500, Width::U8, 4);
    let callback = |is_new, weight| if is_new { 900 } else { weight / 2 };
    let mut encoder = codec_with(Engine::Adaptive, Width::U8, &[]);
    let usual = encoder.compress_to_vec(&data).unwrap();
    encoder.set_escape_callback(Some(callback)).unwrap();
    let frame = encoder.compress_to_vec(&data).unwrap();
    assert!(frame.len() > usual.len() + 2);

    let mut decoder = new_decoder();
    assert_eq!(kind_of(decoder.decompress_to_vec(&frame)), ErrorKind::MissingTable);
    decoder.set_escape_callback(Some(callback)).unwrap();
    assert_eq!(decoder.decompress_to_vec(&frame).unwrap(), data);
    assert_eq!(decoder.decompress_to_vec(&usual).unwrap(), data);
    encoder.set_escape_callback(None).unwrap();
    assert_eq!(encoder.compress_to_vec(&data).unwrap(), usual);
}
