use crate::allocator::{HELD, PEAK, watch};
use crate::common::WIDTHS;
use crate::{frame_size, set_codec, to_bytes, zipf};
use huffkit::{Codec, ErrorKind, Param, PriorRange, Width};

/// A codec whose every step is held against the allocator's books.
struct Audited {
    codec: Codec,
    before: isize,
    /// The memory allowed beyond 16 KiB and 32 bytes a symbol.
    allowance: usize,
}

impl Audited {
    fn new(codec: Codec, allowance: usize) -> Self {
        Self { codec, before: HELD.get(), allowance }
    }

    /// Gives the most bytes held during the step.
    fn step(&mut self, step: impl FnOnce(&mut Codec) -> huffkit::Result<()>) -> usize {
        let distinct_before = self.codec.stats().distinct;
        PEAK.set(HELD.get());
        step(&mut self.codec).unwrap();
        let stats = self.codec.stats();
        assert_eq!(stats.model_memory as isize, HELD.get() - self.before);
        let distinct = stats.distinct.max(distinct_before).unwrap() as usize;
        let peak = (PEAK.get() - self.before) as usize;
        assert!(peak <= self.allowance + (16 << 10) + 32 * distinct, "{peak} bytes for {distinct}");
        peak
    }

    fn learn_all(&mut self, symbols: impl IntoIterator<Item = u32>) -> usize {
        symbols.into_iter().map(|symbol| self.step(|codec| codec.learn(symbol))).max().unwrap()
    }
}

#[test]
fn a_fresh_model_is_under_4_kib_also_after_a_reset() {
    for width in WIDTHS {
        let mut audited = Audited::new(set_codec(width, &[]), 0);
        assert!(audited.learn_all([0]) < 1024);
        audited.learn_all(zipf(20_000, width.max_symbol(), 1));
        audited.codec.reset();
        audited.codec.learn(0).unwrap();
        assert!(audited.codec.stats().model_memory < 2048);
    }
}

#[test]
fn memory_follows_the_distinct_symbols_up_and_down() {
    for width in WIDTHS {
        let symbols = || zipf(150_000, width.max_symbol(), 2);
        let mut audited = Audited::new(set_codec(width, &[]), 0);
        audited.learn_all(symbols());
        for symbol in symbols() {
            // Halving has already forgotten some occurrences.
            audited.step(|codec| codec.forget(symbol).or(Ok(())));
        }
        assert_eq!(audited.codec.stats().distinct, Some(0));
    }
}

#[test]
fn memory_holds_when_every_symbol_has_a_count_of_its_own() {
    for (width, distinct) in [(Width::U8, 256), (Width::U16, 700)] {
        let mut audited = Audited::new(set_codec(width, &[]), 0);
        audited.learn_all((0..distinct).flat_map(|last| 0..=last));
    }
}

#[test]
fn a_model_primed_with_every_count_keeps_to_the_same_bound() {
    let mut codec = set_codec(Width::U16, &[]);
    let counts: Vec<u64> = (1..=65_536).map(|rank| 100_000_000 / rank).collect();
    codec.prime_counts(&counts).unwrap();
    zipf(50_000, 65_535, 5).for_each(|symbol| codec.learn(symbol).unwrap());
    assert!(codec.stats().model_memory <= (16 << 10) + 32 * counts.len());
}

#[test]
fn a_window_bounds_the_memory_of_ever_new_symbols() {
    let mut codec = set_codec(Width::U32, &[Param::Window(1000)]);
    codec.prime(&[PriorRange { first: 50_000, last: u32::MAX, weight: 3 }]).unwrap();
    let mut audited = Audited::new(codec, 8000);
    assert!(audited.learn_all(0..100_000) < 40_000);
    assert_eq!(audited.codec.stats().distinct, Some(1000));
}

#[test]
fn the_cap_holds_and_both_sides_start_afresh_alike() {
    for cap in [32_800, 100_000, 1 << 20] {
        let symbols = || zipf(150_000, 1 << 24, 3);
        let new = || set_codec(Width::U32, &[Param::MemoryCap(cap)]);
        assert!(Audited::new(new(), 0).learn_all(symbols()) as u64 <= cap);
        frame_size(&mut new(), &to_bytes(symbols(), Width::U32));
    }
}

#[test]
fn a_failed_allocation_leaves_the_model_as_it_was() {
    let new = || set_codec(Width::U16, &[Param::Window(3000)]);
    let (mut steady, mut starved, mut failures) = (new(), new(), 0);
    // The constant end empties the model, which then gives memory back if it can.
    for symbol in zipf(10_000, 5000, 4).chain([0; 4000]) {
        steady.learn(symbol).unwrap();
        for doomed in 0.. {
            let (Err(error), _) = watch(Some(doomed), || starved.learn(symbol)) else { break };
            assert_eq!(error.kind(), ErrorKind::NoMemory);
            failures += 1;
        }
        if symbol % 500 == 499 {
            assert_eq!(starved.dot(), steady.dot());
        }
    }
    assert!(failures > 20);
    assert_eq!(starved.dot(), steady.dot());
}
