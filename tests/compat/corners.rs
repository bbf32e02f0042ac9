//! Cases at the limits and thresholds of the specification, so that none can move unseen.

use crate::case::Case;
use crate::cases::ALGORITHMS;
use crate::inputs::{bytes, drifting, fibonacci, skewed, with_counts};
use crate::supplies::Supply;
use huffkit::{Engine, Param, Width};

pub fn adaptive() -> Vec<Case> {
    let mut cases = Vec::new();
    for algorithm in ALGORITHMS {
        let case = |topic, symbols| {
            let topic = format!("{algorithm:?}-{topic}");
            Case::new(Engine::Adaptive, Width::U8, &topic, bytes(Width::U8, symbols))
                .with(&[Param::Algorithm(algorithm)])
        };
        cases.push(case("automatic-halving", drifting(6600, 8, 1)));
        // With 300 symbols, their number sets the limit.
        cases.push(
            Case::new(
                Engine::Adaptive,
                Width::U16,
                &format!("{algorithm:?}-halving-of-many"),
                bytes(Width::U16, skewed(500, 300, 5)),
            )
            .given([Supply::range(0, 299, 23)])
            .with(&[Param::Algorithm(algorithm)]),
        );
        cases.push(
            case("least-threshold", drifting(300, 6, 6))
                .given([Supply::range(0, 2, 15), Supply::range(3, 3, 19)])
                .with(&[Param::HalvingThreshold(1)]),
        );
        cases.push(
            case("heavy-escape-halved", (0..20).chain(skewed(200, 30, 7)).collect())
                .given([Supply::range(99, 99, 989)])
                .with(&[Param::HalvingThreshold(1000)]),
        );
        cases.push(
            case("escape-at-its-most", (0..20).chain(skewed(200, 3, 8)).collect())
                .with(&[Param::Window(4), Param::EscapeWeight(0)]),
        );
        cases.push(case("window-of-one", skewed(99, 5, 2)).with(&[Param::Window(1)]));
        cases.push(
            case("window-without-halving", drifting(6600, 8, 3)).with(&[Param::Window(6400)]),
        );
        cases.push(
            case("window-with-halving-and-restarts", drifting(900, 17, 4))
                .given([Supply::range(2, 4, 9)])
                .with(&[Param::Window(128), Param::HalvingThreshold(1)])
                .with(&[Param::MemoryCap(8192 + 4 * 128 + 16 * 128)]),
        );
    }
    cases
}

pub fn set_based() -> Vec<Case> {
    let case = |topic, symbols, prior: Vec<Supply>| {
        Case::new(Engine::Set, Width::U16, topic, bytes(Width::U16, symbols))
            .given(prior)
            .with(&[Param::SendPrior(true)])
    };
    let doubling = (0..30).map(|symbol| Supply::range(symbol, symbol, 1 << symbol));
    // Ranges whose counts all differ, so that nearly every new symbol makes one set more.
    let steps = |count: u32, size: u32| {
        let range =
            |step| Supply::range(step * size, step * size + size - 1, u64::from(step) * 2 + 2);
        (0..count).map(range).collect()
    };
    let pools = [
        (0, 3, 40),
        (4, 4, 3),
        (10, 309, 30),
        (400, 999, 7),
        (1000, 1999, 1),
        (3000, 3199, 31),
        (3200, 3299, 12),
    ]
    .map(|(first, last, weight)| Supply::range(first, last, weight));
    let mixed: Vec<_> = skewed(600, 90, 1).iter().map(|rank| rank * rank / 2).collect();
    let singles = |weights: &[u64]| {
        weights
            .iter()
            .zip(0..)
            .map(|(&weight, symbol)| Supply::range(symbol, symbol, weight))
            .collect()
    };
    let two_ranges = |last| vec![Supply::range(0, 199, 9), Supply::range(200, last, 3)];
    let widest = [Supply::range(0, 255, 9), Supply::range(256, 512, 3)]
        .into_iter()
        .chain((600..700).map(|symbol| Supply::range(symbol, symbol, 2)));
    // One halving merges the first 130 counts in pairs, which is just enough.
    let merging = (0..380u32)
        .map(|n| Supply::range(2 * n, 2 * n + 1, (n + n.saturating_sub(130) * 3 + 1).into()));
    let heavy = [Supply::range(0, 1, (1 << 30) - 9), Supply::range(2, 999, 9)];
    vec![
        case("pools", mixed.clone(), pools.to_vec()),
        case("pools-and-window", mixed, pools.to_vec()).with(&[Param::Window(30)]),
        case("long-paths", (0..35).chain([29; 99]).collect(), doubling.collect()),
        case("heavy-sets", [[0, 1].repeat(50), skewed(200, 30, 2)].concat(), heavy.to_vec()),
        case(
            "heaviest-prior",
            [vec![0; 50], skewed(99, 6, 2)].concat(),
            singles(&[1 << 31, 3, 5, 7, 9]),
        ),
        case("narrow-to-the-limit", skewed(200, 300, 1), two_ranges(263)),
        case("narrow-past-the-limit", skewed(200, 300, 1), two_ranges(264)),
        case("widest-narrow-range", skewed(200, 700, 1), widest.collect()),
        case("prior-of-most-sets", skewed(200, 400, 2), steps(384, 1)),
        case("prior-of-too-many-sets", skewed(200, 400, 2), steps(385, 1)),
        case("sets-that-halving-merges", skewed(300, 900, 3), merging.collect()),
        case("many-sets", skewed(300, 900, 3), steps(380, 2)),
        case("many-sets-in-a-window", skewed(300, 900, 4), steps(420, 2))
            .with(&[Param::Window(90_000)]),
        case(
            "many-sets-of-many-symbols",
            skewed(300, 7000, 5),
            (0..1700)
                .map(|n| Supply::range(4 * n, 4 * n + 3, u64::from(n % 420 * 2 + 2)))
                .collect(),
        ),
        case("restart-in-a-window", drifting(2500, 1000, 6), vec![Supply::range(0, 9, 5)])
            .with(&[Param::Window(1000), Param::MemoryCap(24_576 + 96 + 8 * 1000 + 257 * 32)]),
    ]
}

pub fn static_codes() -> Vec<Case> {
    let case =
        |width, topic, symbols| Case::new(Engine::Static, width, topic, bytes(width, symbols));
    let deep = with_counts(fibonacci(22).map(|count| count as usize));
    vec![
        case(Width::U8, "deep-code-in-two-chunks", deep),
        case(Width::U8, "every-byte", [skewed(3000, 256, 1), (0..256).collect()].concat()),
        case(Width::U8, "two-bytes", with_counts([90, 41])),
        case(Width::U16, "many-tiers", skewed(5000, 2000, 2)),
        case(Width::U32, "far-apart", [0, u32::MAX, 0, 1 << 31].repeat(30)),
        case(Width::U32, "largest-groups", with_counts(vec![1; 33_000])),
        case(Width::U16, "two-sections", [vec![7; 1 << 20], skewed(200, 20, 3)].concat())
            .with(&[Param::BlockSize(4 << 20)]),
    ]
}
