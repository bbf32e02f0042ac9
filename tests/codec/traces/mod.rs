//! Trees as data, and the steps that change them.

mod replay;

use crate::common::{noise, skewed};
use crate::kind_of;
use huffkit::{
    Algorithm, BitOrder, BitWriter, Codec, Engine, Entry, ErrorKind, EscapePolicy, Format, Method,
    Param, PriorRange, Table, Width,
};
use replay::{Tree, ids, list, replay, text};
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn trace(codec: &Codec, src: &[u8], places: std::ops::Range<usize>, max_nodes: usize) -> Value {
    serde_json::from_str(&codec.trace(src, places, max_nodes).unwrap()).unwrap()
}

fn codec(engine: Engine, width: Width, params: &[Param]) -> Codec {
    let mut codec = Codec::new(engine, width).unwrap();
    params.iter().for_each(|&param| codec.set(param).unwrap());
    codec
}

fn textbook(algorithm: Algorithm) -> Codec {
    let fixed = Param::EscapePolicy(EscapePolicy::Fixed);
    codec(
        Engine::Adaptive,
        Width::U8,
        &[Param::Algorithm(algorithm), fixed, Param::EscapeWeight(0)],
    )
}

fn bits_of(bytes: &[u8], order: BitOrder) -> String {
    let turn = |byte: u8| if order == BitOrder::MsbFirst { byte } else { byte.reverse_bits() };
    bytes.iter().map(|&byte| format!("{:08b}", turn(byte))).collect()
}

/// Traces the last `told` symbols of `src`, and compares them with what the codec itself does.
fn check_engine(mut codec: Codec, src: &[u8], told: usize, kinds: &mut BTreeSet<String>) {
    let length = src.len() / codec.width().bytes();
    let trace = trace(&codec, src, length - told..usize::MAX, 0);
    let (bits, tree) = replay(&trace, kinds);
    assert_eq!((list(&trace["symbols"]).len(), &trace["length"]), (told, &json!(length)));

    let mut coded = Vec::new();
    let mut writer = BitWriter::new(&mut coded, BitOrder::MsbFirst).unwrap();
    writer.put_all(&mut codec, src).unwrap();
    let end = writer.position() as usize;
    writer.flush(false).unwrap();
    drop(writer);
    let offset = trace["offset"].as_u64().unwrap() as usize;
    assert_eq!(bits, bits_of(&coded, BitOrder::MsbFirst)[offset..end], "{codec:?}");
    assert_eq!(Tree::new(&serde_json::from_str(&codec.tree(0).unwrap()).unwrap()), tree);
}

/// Symbols below `alphabet`, of which the low ones are the commonest.
fn few(count: usize, alphabet: u32, width: Width) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(alphabet.into());
    let mut symbol = || rng.u32(..alphabet).min(rng.u32(..alphabet)).to_le_bytes();
    (0..count).flat_map(|_| symbol().into_iter().take(width.bytes())).collect()
}

fn names(kinds: &BTreeSet<String>) -> String {
    kinds.iter().cloned().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_steps_of_fgk_and_vitter_lead_to_the_real_tree_and_bits() {
    let expected = [
        (Algorithm::Fgk, "halve lower raise rebuild remove split swap"),
        (Algorithm::Vitter, "halve lower raise rebuild remove slide split swap"),
    ];
    for (algorithm, expected) in expected {
        let mut kinds = BTreeSet::new();
        let options: [&[Param]; 5] = [
            &[],
            &[Param::EscapeWeight(0)],
            &[Param::Window(7)],
            &[Param::Window(5), Param::EscapeWeight(0), Param::EscapePolicy(EscapePolicy::Fixed)],
            &[Param::HalvingThreshold(64)],
        ];
        for params in options {
            for width in [Width::U8, Width::U32] {
                let params = [&[Param::Algorithm(algorithm)], params].concat();
                let codec = codec(Engine::Adaptive, width, &params);
                check_engine(codec, &few(120, 12, width), 120, &mut kinds);
            }
        }
        let mut jumping = textbook(algorithm);
        jumping.set_escape_callback(Some(|is_new, _| if is_new { 30 } else { 27 })).unwrap();
        check_engine(jumping, &few(60, 9, Width::U8), 60, &mut kinds);
        let mut primed = textbook(algorithm);
        primed.prime(&[PriorRange { first: 2, last: 6, weight: 3 }]).unwrap();
        check_engine(primed, &few(3000, 9, Width::U8), 40, &mut kinds);
        assert_eq!(names(&kinds), expected);
    }
}

#[test]
fn the_steps_of_sets_lead_to_the_real_tree_and_bits() {
    let mut kinds = BTreeSet::new();
    for width in [Width::U8, Width::U32] {
        for window in [0, 9] {
            let codec = || codec(Engine::Set, width, &[Param::Window(window)]);
            check_engine(codec(), &few(200, 14, width), 200, &mut kinds);
            check_engine(codec(), &few(3000, 40, width), 30, &mut kinds);
        }
    }
    let mut heavy = codec(Engine::Set, Width::U8, &[]);
    heavy.prime(&[PriorRange { first: 0, last: 0, weight: (1 << 31) - 5 }]).unwrap();
    check_engine(heavy, &few(100, 3, Width::U8), 100, &mut kinds);
    assert_eq!(names(&kinds), "halve migrate rebuild swap");
}

#[test]
fn batches_and_tables_tell_their_real_bits() {
    let mut kinds = BTreeSet::new();
    for width in [Width::U8, Width::U16] {
        let src = few(70, 12, width);
        let params = [Param::Algorithm(Algorithm::Batch), Param::AlphabetLast(30)];
        check_engine(codec(Engine::Adaptive, width, &params), &src, 60, &mut kinds);
        let mut fixed = codec(Engine::Static, width, &[Param::TableEscape(true)]);
        fixed.add_table(&Table::from_sample(&src[..8], &fixed.table_options()).unwrap()).unwrap();
        check_engine(fixed, &src, 60, &mut kinds);
    }
    assert_eq!(names(&kinds), "migrate rebuild");
}

#[test]
fn a_model_at_its_memory_cap_tells_of_its_restart() {
    let src: Vec<u8> = (0..3000u16).flat_map(u16::to_le_bytes).collect();
    for engine in [Engine::Adaptive, Engine::Set] {
        let new = || codec(engine, Width::U16, &[Param::MemoryCap(40 << 10)]);
        let mut probe = new();
        let mut shrinks = |symbol: u32| {
            let before = probe.stats().distinct;
            probe.learn(symbol).unwrap();
            probe.stats().distinct < before
        };
        let (at, mut kinds) = ((0..3000).position(&mut shrinks).unwrap(), BTreeSet::new());
        check_engine(new(), &src[..2 * (at + 3)], 4, &mut kinds);
        assert!(kinds.contains("restart"), "{engine:?}: {kinds:?}");
    }
}

#[test]
fn each_legacy_format_tells_the_bits_of_its_file() {
    use Format::*;
    let src = [few(150, 14, Width::U8), vec![3; 9], vec![0x90]].concat();
    let mut kinds = BTreeSet::new();
    for &format in Format::ALL {
        let mut codec = Codec::legacy(format).unwrap();
        if matches!(format, Deflate | Zlib | Gzip) {
            assert_eq!(kind_of(codec.trace(&src, 0..1, 0)), ErrorKind::InvalidArgument);
            continue;
        }
        if format.needs_table() {
            assert_eq!(kind_of(codec.trace(&src, 0..1, 0)), ErrorKind::MissingTable);
            codec.add_table(&Table::from_sample(&src, &codec.table_options()).unwrap()).unwrap();
        }
        let is_msb =
            matches!(format, Bcl | NelsonHuff | NelsonAhuff | Pack | OneOddSock | OneOddSockZero);
        let order = if is_msb { BitOrder::MsbFirst } else { BitOrder::LsbFirst };
        let first = if format.engine() == Engine::Static { 140 } else { 0 };
        for (src, first) in [(&src[..], first), (&src[..], 145), (b"\x03\x03", 0)] {
            let trace = trace(&codec, src, first..usize::MAX, 0);
            let (bits, tree) = replay(&trace, &mut kinds);
            let file = bits_of(&codec.compress_to_vec(src).unwrap(), order);
            let rest = &file[trace["offset"].as_u64().unwrap() as usize..];
            // Only the end symbol and the padding follow.
            assert!(rest.starts_with(&bits) && rest.len() < bits.len() + 24, "{format}");
            let end = self::trace(&codec, src, usize::MAX..usize::MAX, 0);
            assert_eq!(Tree::new(&end["tree"]), tree, "{format}");
        }
        assert_eq!(trace(&codec, b"", 0..9, 0)["symbols"], json!([]), "{format}");
    }
    assert_eq!(names(&kinds), "lower raise slide split swap");
}

#[test]
fn ahuff_tells_of_its_halving() {
    let (src, mut kinds) = (few(0x8004, 9, Width::U8), BTreeSet::new());
    replay(
        &trace(&Codec::legacy(Format::NelsonAhuff).unwrap(), &src, 0x7FFC..0x8004, 0),
        &mut kinds,
    );
    assert!(kinds.contains("halve"), "{kinds:?}");
}

/// The bits of the last symbol of `src`, and each of its steps with the tree after it.
fn story(codec: &Codec, src: &str) -> Vec<String> {
    let trace = trace(codec, src.as_bytes(), src.len() - 1..src.len(), 0);
    let sent = &trace["symbols"][0];
    let tell = |step: &Value| format!("{} {}", step["kind"].as_str().unwrap(), text(&step["tree"]));
    let sending = format!("{} {}", sent["bits"].as_str().unwrap(), text(&sent["tree"]));
    [sending].into_iter().chain(list(&sent["steps"]).iter().map(tell)).collect()
}

/// Gasch's case: a leaf with two equals ahead of it changes places with the further one.
#[test]
fn a_leaf_swaps_with_the_furthest_of_its_equals() {
    let mut codec = textbook(Algorithm::Fgk);
    codec.prime(&[PriorRange { first: 110, last: 112, weight: 5 }]).unwrap();
    let expected = ["010 ((n5 (p5 ?0)) o5)", "swap ((n5 (o5 ?0)) p5)", "raise ((n5 (o5 ?0)) p6)"];
    assert_eq!(story(&codec, "p"), expected);
}

/// One Odd Sock's rules: the NYT leaf gains weight when it is sent and loses it otherwise, and the
/// last leaf splits into itself and the new one.
#[test]
fn oneoddsock_takes_the_steps_of_its_description() {
    let codec = Codec::legacy(Format::OneOddSock).unwrap();
    let first = ["01100001 ?0", "raise ?1", "split (?1 a0)", "raise (?1 a1)"];
    assert_eq!(story(&codec, "a"), first);
    let second = ["001110011 (?1 a1)", "raise (?2 a1)", "split (?2 (a1 s0))", "raise (?2 (a1 s1))"];
    assert_eq!(story(&codec, "as"), second);
    let known = story(&codec, "astra");
    assert!(known.last().unwrap().starts_with("lower") && known.last().unwrap().contains("?3"));
}

/// Pigeon and Bengio's rules: a symbol's new set goes to the right of its old one, and an empty set
/// leaves the tree.
#[test]
fn a_symbol_migrates_to_the_set_of_the_next_count() {
    let codec =
        codec(Engine::Set, Width::U8, &[Param::AlphabetFirst(97), Param::AlphabetLast(101)]);
    let sets = |src| story(&codec, src)[1].replace(|c: char| c.is_ascii_digit(), "");
    assert_eq!(sets("a"), "migrate (be aa)");
    assert_eq!(sets("ab"), "migrate (ce ab)");
    assert_eq!(sets("aba"), "migrate (ce (bb aa))");
}

#[test]
fn static_trees_are_those_of_the_worked_examples() {
    let src = ["A".repeat(17), "B".repeat(4), "C".repeat(8), "D".repeat(3)].concat();
    let tamayo = Codec::legacy(Format::TamayoHuf).unwrap();
    assert_eq!(text(&trace(&tamayo, src.as_bytes(), 0..0, 0)["tree"]), "(((D3 B4) C8) A17)");
    let own = codec(Engine::Static, Width::U8, &[Param::TableMethod(Method::Huffman)]);
    assert_eq!(story(&own, &src), ["111 (A17 (C8 (B4 D3)))"]);
    let empty = json!({"length": 0, "first": 0, "offset": 0, "tree": [], "symbols": []});
    assert_eq!(trace(&own, b"", 3..9, 0), empty);
}

#[test]
fn a_table_without_counts_has_no_weights_and_may_lack_children() {
    let mut codec = codec(Engine::Static, Width::U8, &[]);
    let entry = Entry { symbol: 7, code: 1, length: 1, ..Entry::default() };
    codec.add_table(&Table::from_codes(&[entry], &codec.table_options()).unwrap()).unwrap();
    let expected =
        r#"[{"id":0,"kind":"branch","children":[null,1]},{"id":1,"kind":"symbol","symbol":7}]"#;
    assert_eq!(codec.tree(0).unwrap(), expected);
    assert_eq!(kind_of(codec.trace(&[7, 8], 1..2, 0)), ErrorKind::UnknownSymbol);
}

#[test]
fn a_path_that_the_set_engine_cuts_short_ends_at_a_branch() {
    let mut codec = codec(Engine::Set, Width::U8, &[]);
    let range = |power| PriorRange { first: power, last: power, weight: 1 << power };
    codec.prime(&(0..30).map(range).collect::<Vec<_>>()).unwrap();
    let sent = &trace(&codec, &[0], 0..1, 0)["symbols"][0];
    assert_eq!((list(&sent["path"]).len(), sent["bits"].as_str().unwrap().len()), (25, 32));
}

#[test]
fn a_trimmed_tree_keeps_its_top_and_the_nodes_that_are_named() {
    let src = [noise(1000, 1), skewed(500, Width::U16, 2), noise(8, 3)].concat();
    let places = src.len() / 2 - 4..usize::MAX;
    for engine in [Engine::Static, Engine::Adaptive, Engine::Set] {
        let codec = codec(engine, Width::U16, &[]);
        let [whole, trimmed] = [0, 5].map(|limit| trace(&codec, &src, places.clone(), limit));
        let parts = |trace: &Value| -> Vec<(Tree, Vec<u64>)> {
            let part = |of: &Value, named| (Tree::new(&of["tree"]), ids(&of[named]));
            let symbols = list(&trace["symbols"]).iter();
            let steps = symbols.clone().flat_map(|sent| list(&sent["steps"]));
            symbols.map(|sent| part(sent, "path")).chain(steps.map(|s| part(s, "nodes"))).collect()
        };
        assert_eq!(list(&trimmed["tree"]).len(), 5);
        assert_eq!(parts(&whole).len(), parts(&trimmed).len());
        for ((whole, named), (trimmed, _)) in parts(&whole).into_iter().zip(parts(&trimmed)) {
            assert!(trimmed.nodes.len() < 70);
            for id in named.iter().chain(&whole.level_order()[..5]) {
                assert_eq!(trimmed.nodes.contains_key(id), whole.nodes.contains_key(id));
            }
            for (id, node) in &trimmed.nodes {
                let cut = json!({"id": id, "weight": whole.weight(*id), "kind": "cut"});
                assert!(
                    *node == whole.nodes[id] || *node == cut && !whole.children(*id).is_empty()
                );
            }
        }
    }
}

#[test]
fn an_escape_callback_cannot_make_the_steps_endless() {
    let mut codec = codec(Engine::Adaptive, Width::U16, &[]);
    codec.prime(&[PriorRange { first: 0, last: 499, weight: 1 }]).unwrap();
    codec.set_escape_callback(Some(|_, weight| weight + 400)).unwrap();
    let [told, end] = [0..1, 1..1].map(|places| trace(&codec, &[0, 0], places, 3));
    let steps = list(&told["symbols"][0]["steps"]);
    assert_eq!((steps.len(), &steps[256]["kind"]), (257, &json!("rebuild")));
    assert_eq!(steps[256]["tree"], end["tree"]);
}
