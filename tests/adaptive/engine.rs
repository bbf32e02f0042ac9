//! The adaptive engine in frames.

use crate::common::{codec_with, shared};
use huffkit::{Algorithm, Codec, Engine, Param, Width};

#[test]
fn the_calgary_corpus_is_smaller_than_nelsons_coder_makes_it() {
    let Some(corpus) = shared("corpus") else { return };
    let table = std::fs::read_to_string(corpus.join("adaptive-sizes.tsv")).unwrap();
    let mut codec = Codec::new(Engine::Adaptive, Width::U8).unwrap();
    let mut ratio = |data: &[u8], nelson: &str| {
        codec.compress_to_vec(data).unwrap().len() as f64 / nelson.parse::<f64>().unwrap()
    };
    let (mut joined, mut logarithms) = (Vec::new(), Vec::new());
    for row in table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>()) {
        if row[0] == "joined" {
            assert!(ratio(&joined, row[1]) <= 0.987);
        } else {
            let data = std::fs::read(corpus.join(row[0])).unwrap();
            logarithms.push(ratio(&data, row[1]).ln());
            joined.extend(data);
        }
    }
    assert!((logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp() <= 0.992);
}

#[test]
fn all_65536_symbols_in_turn_round_trip_under_the_smallest_limits() {
    let in_turn = (0..=u16::MAX).cycle().take(140_000);
    let data: Vec<u8> = in_turn.flat_map(|symbol| [symbol, 7]).flat_map(u16::to_le_bytes).collect();
    let limits =
        [Param::Window(0), Param::Window(1), Param::HalvingThreshold(1), Param::MemoryCap(8448)];
    for algorithm in [Algorithm::Fgk, Algorithm::Vitter] {
        for limit in limits {
            let params = [Param::Algorithm(algorithm), limit];
            let frame = codec_with(Engine::Adaptive, Width::U16, &params).compress_to_vec(&data);
            let mut decoder = Codec::new(Engine::Static, Width::U8).unwrap();
            assert!(decoder.decompress_to_vec(&frame.unwrap()).unwrap() == data, "{params:?}");
        }
    }
}
