use crate::common::shared;
use crate::{frame_size, set_codec, to_bytes, zipf};
use huffkit::{Counts, Param, PriorRange, Width};

#[test]
fn long_stationary_sources_stay_within_two_bits_of_their_entropy() {
    const LENGTH: usize = 300_000;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = |next: fn(&mut fastrand::Rng) -> u32| -> Vec<u32> {
        (0..LENGTH).map(|_| next(&mut rng)).collect()
    };
    let sources = [
        ("almost constant", Width::U8, draw(|rng| u32::from(rng.u32(..1000) == 0))),
        ("geometric", Width::U8, draw(|rng| rng.u32(..).leading_zeros())),
        ("bell", Width::U16, draw(|rng| (0..4).map(|_| rng.u32(..700)).sum())),
        ("uniform", Width::U16, draw(|rng| rng.u32(..3000))),
        ("zipf", Width::U16, zipf(LENGTH, 20_000, 2).collect()),
        ("sparse", Width::U32, zipf(LENGTH, 5000, 3).map(|rank| rank * 858_001).collect()),
    ];
    for (name, width, symbols) in sources {
        let data = to_bytes(symbols, width);
        let mut counts = Counts::new(width);
        counts.add(&data).unwrap();
        let bits = 8.0 * frame_size(&mut set_codec(width, &[]), &data) as f64 / LENGTH as f64;
        assert!(bits < counts.entropy() + 2.0, "{name}: {bits} for {}", counts.entropy());
    }
}

#[test]
fn priming_beats_no_priming_on_a_short_input() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut next = |at| if at % 4 == 0 { rng.u32(0x4E00..0x9FFF) } else { rng.u32(0x3041..0x3096) };
    let data = to_bytes((0..100).map(&mut next), Width::U32);
    let prior = [(0x3041, 0x3096, 700), (0x4E00, 0x9FFF, 1)];
    let prior = prior.map(|(first, last, weight)| PriorRange { first, last, weight });
    let unprimed = frame_size(&mut set_codec(Width::U32, &[]), &data);
    for send in [false, true] {
        let mut codec = set_codec(Width::U32, &[Param::SendPrior(send)]);
        codec.prime(&prior).unwrap();
        assert!(frame_size(&mut codec, &data) < unprimed / 2, "sent: {send}");
    }
}

#[test]
fn a_window_beats_never_forgetting_when_the_alphabet_changes() {
    let symbols = zipf(30_000, 60, 5).chain(zipf(30_000, 60, 6).map(|symbol| symbol + 5000));
    let data = to_bytes(symbols, Width::U16);
    let size = |window| frame_size(&mut set_codec(Width::U16, &[Param::Window(window)]), &data);
    assert!(size(2000) * 100 < size(0) * 92);
}

#[test]
fn a_narrow_alphabet_makes_new_symbols_cheap() {
    let heights = to_bytes((50..=80).chain(60..70), Width::U32);
    let narrow = [Param::AlphabetFirst(50), Param::AlphabetLast(80)];
    let size = |params| frame_size(&mut set_codec(Width::U32, params), &heights);
    assert!(size(&narrow) < size(&[]) / 2);
}

#[test]
fn the_corpus_is_smaller_than_under_the_algorithm_as_printed() {
    let Some(corpus) = shared("corpus") else { return };
    let rows = std::fs::read_to_string(corpus.join("set-sizes.tsv")).unwrap();
    let mut logarithms = Vec::new();
    for row in rows.lines().skip(1) {
        let fields: Vec<_> = row.split('\t').collect();
        let number = |column: usize| fields[column].parse::<f64>().unwrap();
        let mut codec = set_codec(Width::from_bits(number(1) as u32).unwrap(), &[]);
        let size = frame_size(&mut codec, &std::fs::read(corpus.join(fields[0])).unwrap());
        let ratio = 8.0 * size as f64 / number(2) / number(5);
        println!("{}\t{ratio:.4}", fields[0]);
        assert!(ratio <= 1.0, "{}: {ratio}", fields[0]);
        logarithms.push(ratio.ln());
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    println!("geometric mean\t{mean:.4}");
    assert!(mean <= 0.98, "{mean}");
}
