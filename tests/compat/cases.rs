//! What the encoder is given. A recorded case never changes: add one under a new name.

use crate::common::{WIDTHS, codec_with, codings, compress_in_pieces};
use crate::inputs::{bytes, drifting, fibonacci, noise, skewed, spread, with_counts};
use crate::supplies::{Supply, supply};
use huffkit::{
    Algorithm, Codec, Engine, EscapePolicy, Flush, Method, Param, Table, TableOptions, Width,
};

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub engine: Engine,
    pub width: Width,
    pub params: Vec<Param>,
    pub supplies: Vec<Supply>,
    /// One piece is coded at once. More are streamed, with a flush after each.
    pub pieces: Vec<Vec<u8>>,
}

impl Case {
    pub fn new(engine: Engine, width: Width, topic: &str, content: Vec<u8>) -> Self {
        let name = format!("{engine:?}-{}-{topic}.hk", width.bits()).to_lowercase();
        Self { name, engine, width, params: vec![], supplies: vec![], pieces: vec![content] }
    }

    pub fn with(mut self, params: &[Param]) -> Self {
        self.params.extend(params);
        self
    }

    pub fn given(mut self, supplies: impl IntoIterator<Item = Supply>) -> Self {
        self.supplies.extend(supplies);
        self
    }

    pub fn then(mut self, pieces: impl IntoIterator<Item = Vec<u8>>) -> Self {
        self.pieces.extend(pieces);
        self
    }

    pub fn content(&self) -> Vec<u8> {
        self.pieces.concat()
    }

    /// What the decoder must be given, which leaves out a prior that is sent.
    pub fn needs(&self) -> Vec<Supply> {
        let is_sent =
            self.engine != Engine::Static && self.params.contains(&Param::SendPrior(true));
        let is_needed = |supply: &&Supply| !is_sent || matches!(supply, Supply::Callback);
        self.supplies.iter().filter(is_needed).cloned().collect()
    }

    pub fn encoder(&self) -> Codec {
        let mut codec = codec_with(self.engine, self.width, &self.params);
        supply(&mut codec, &self.supplies);
        codec
    }

    pub fn encode_with(&self, codec: &mut Codec) -> Vec<u8> {
        let encode = |(place, piece): (usize, &Vec<u8>)| {
            let frame = match self.pieces.len() {
                1 => codec.compress_to_vec(piece),
                count => {
                    let flush = if place + 1 == count { Flush::End } else { Flush::Block };
                    compress_in_pieces(codec, piece, (usize::MAX, 4096), flush)
                }
            };
            frame.unwrap_or_else(|error| panic!("{}: {error}", self.name))
        };
        self.pieces.iter().enumerate().flat_map(encode).collect()
    }

    pub fn encode(&self) -> Vec<u8> {
        self.encode_with(&mut self.encoder())
    }
}

/// The cases whose frames are kept.
pub fn golden() -> Vec<Case> {
    let mut cases = Vec::new();
    for (engine, width) in codings() {
        cases.extend(framing(engine, width));
        match engine {
            Engine::Static => cases.extend(table_blocks(width)),
            _ => cases.extend(model_options(engine, width)),
        }
    }
    cases.extend(WIDTHS.into_iter().flat_map(adaptive_options));
    cases.extend(adaptive_corners());
    cases.extend(set_corners());
    cases.extend(static_corners());
    cases
}

/// The cases of which only a hash is kept.
pub fn large() -> Vec<Case> {
    let mut cases = Vec::new();
    for (engine, width) in codings() {
        let case = |topic, ranks| Case::new(engine, width, topic, spread(width, ranks));
        // Threads start at a megabyte, and a wide block has two.
        let count = if engine == Engine::Static { 1_200_000 } else { 40_000 };
        cases.push(case("long", skewed(count, 3000, 1)));
        cases.push(case("long-with-equal-counts", with_counts([200; 191])));
        cases.push(case("long-with-tied-sums", with_counts((0..210).map(|rank| 8 << (rank % 7)))));
    }
    cases
}

fn framing(engine: Engine, width: Width) -> Vec<Case> {
    let case = |topic, content| Case::new(engine, width, topic, content);
    let text = |count, seed| spread(width, skewed(count, 40, seed));
    let blocks = [text(300, 1), bytes(width, [77; 50]), bytes(width, noise(20, 2)), text(300, 3)];
    // A piece that ends within a symbol is followed by the rest of that symbol.
    let ragged = |block: &Vec<u8>| [[block, &b"x"[..]].concat(), vec![b'y'; width.bytes() - 1]];
    vec![
        case("empty", vec![]),
        case("default", text(500, 4)),
        case("no-checksum", text(100, 5)).with(&[Param::Checksum(false)]),
        case("tied-counts", spread(width, with_counts([[3; 21], [6; 21]].concat()))),
        case("small-blocks", [text(4096 / width.bytes() + 200, 6), vec![9]].concat())
            .with(&[Param::BlockSize(4096)]),
        case("flushes", vec![]).then(blocks.clone()),
        case("tails", vec![]).then(blocks.iter().flat_map(ragged)),
    ]
}

/// Every kind of saved table, for symbols from 0 to 39.
pub fn tables(width: Width) -> [Supply; 5] {
    let saved = |topic: &str, table: huffkit::Result<Table>| {
        Supply::Table(format!("table-{}-{topic}.hkt", width.bits()), table.unwrap().save().unwrap())
    };
    let options = |method, max_length, stop, escape| {
        let mut options = TableOptions::new(width);
        (options.method, options.max_length) = (method, max_length);
        (options.stop, options.escape) = (stop, escape);
        options
    };
    let falling: Vec<_> = (0..40).map(|symbol| (symbol, 4000 / u64::from(symbol + 1))).collect();
    let tied: Vec<_> = (0..40).map(|symbol| (symbol, 5 << (symbol / 14 * 20))).collect();
    let lengths: Vec<_> = (0..31).map(|symbol| (symbol, symbol + 2)).collect();
    let great_stop = Some(if width == Width::U32 { u32::MAX } else { 1 << width.bits() });
    let huffman = |max_length, stop, escape| options(Method::Huffman, max_length, stop, escape);
    let fano = options(Method::ShannonFano, 32, Some(39), false);
    [
        saved("counts", Table::from_counts(&falling, &huffman(32, None, false))),
        saved("tied-counts", Table::from_counts(&tied, &huffman(7, great_stop, true))),
        saved("shannon-fano", Table::from_counts(&falling, &fano)),
        saved("lengths", Table::from_lengths(&lengths, &huffman(32, None, true))),
        saved("lone-symbol", Table::from_counts(&[(5, 1)], &huffman(32, None, false))),
    ]
}

fn table_blocks(width: Width) -> Vec<Case> {
    let case = |topic, symbols| Case::new(Engine::Static, width, topic, bytes(width, symbols));
    let [counts, tied, fano, lengths, lone] = tables(width);
    let low = skewed(200, 40, 1);
    let high = bytes(width, low.iter().map(|rank| 39 - rank));
    vec![
        case("table-with-stop", [&low[..], &[39, 0]].concat()).given([fano]),
        case("table-with-escape", [&[0; 99][..], &[30, 200, 29]].concat()).given([lengths]),
        case("three-tables", low)
            .then([bytes(width, [5; 99]), [high, vec![1]].concat()])
            .given([tied, counts, lone]),
    ]
}

fn model_options(engine: Engine, width: Width) -> Vec<Case> {
    let case = |topic, symbols| Case::new(engine, width, topic, bytes(width, symbols));
    let short = || drifting(300, 45, 1);
    let [counts, tied, _, lengths, _] = tables(width);
    let prior = [(0, 0, 90_000), (1, 2, 20_000), (5, 9, 0), (10, 29, 700), (200, 255, 1)]
        .map(|(first, last, weight)| Supply::range(first, last, weight));
    // The least caps that hold 12 and 257 symbols.
    let (cap, distinct) = match engine {
        Engine::Adaptive => (8192 + 12 * 128, 40),
        _ => (24_576 + 257 * 32, 256 * width.bytes() as u32),
    };
    vec![
        case("alphabet", skewed(200, 11, 2).iter().map(|rank| 60 - rank).collect())
            .with(&[Param::AlphabetFirst(50), Param::AlphabetLast(60)]),
        case("window", short()).with(&[Param::Window(24)]),
        case("memory-cap", [short(), (0..distinct).collect(), short()].concat())
            .with(&[Param::MemoryCap(cap)]),
        case("shared-prior", short()).given(prior.clone()),
        case("sent-prior", short()).given(prior).with(&[Param::SendPrior(true)]),
        case("prior-from-counts", short()).given([counts]),
        case("prior-from-large-counts", short()).given([tied]),
        case("prior-from-lengths", short()).given([lengths]),
    ]
}

const ALGORITHMS: [Algorithm; 2] = [Algorithm::Fgk, Algorithm::Vitter];

fn adaptive_options(width: Width) -> Vec<Case> {
    let mut cases = Vec::new();
    for algorithm in ALGORITHMS {
        for policy in [EscapePolicy::Fixed, EscapePolicy::Adaptive, EscapePolicy::Callback] {
            let case = |topic| {
                let topic = format!("{algorithm:?}-{policy:?}{topic}");
                Case::new(Engine::Adaptive, width, &topic, spread(width, drifting(400, 30, 1)))
                    .with(&[Param::Algorithm(algorithm), Param::EscapePolicy(policy)])
                    .given((policy == EscapePolicy::Callback).then_some(Supply::Callback))
            };
            cases.push(case("-window").with(&[Param::Window(20)]));
            cases.push(
                case("-halving").with(&[Param::EscapeWeight(3), Param::HalvingThreshold(99)]),
            );
        }
    }
    cases
}

fn adaptive_corners() -> Vec<Case> {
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

fn set_corners() -> Vec<Case> {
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
    let heavy = [Supply::range(0, 1, (1 << 30) - 9), Supply::range(2, 999, 9)];
    vec![
        case("pools", mixed.clone(), pools.to_vec()),
        case("pools-and-window", mixed, pools.to_vec()).with(&[Param::Window(30)]),
        case("long-paths", (0..35).chain([29; 99]).collect(), doubling.collect()),
        case("heavy-sets", [[0, 1].repeat(50), skewed(200, 30, 2)].concat(), heavy.to_vec()),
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

fn static_corners() -> Vec<Case> {
    let case =
        |width, topic, symbols| Case::new(Engine::Static, width, topic, bytes(width, symbols));
    let deep = with_counts(fibonacci(21).map(|count| count as usize));
    vec![
        case(Width::U8, "deep-code-in-two-chunks", deep),
        case(Width::U8, "every-byte", [skewed(3000, 256, 1), (0..256).collect()].concat()),
        case(Width::U8, "two-bytes", with_counts([90, 41])),
        case(Width::U16, "many-tiers", skewed(5000, 2000, 2)),
        case(Width::U32, "far-apart", [0, u32::MAX, 0, 1 << 31].repeat(30)),
        case(Width::U32, "largest-groups", with_counts([1; 33_000])),
        case(Width::U16, "two-sections", [vec![7; 1 << 20], skewed(200, 20, 3)].concat())
            .with(&[Param::BlockSize(4 << 20)]),
    ]
}
