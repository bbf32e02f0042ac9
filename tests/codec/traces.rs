//! Trees as data, and the steps that change them.

use crate::common::{noise, skewed};
use crate::kind_of;
use huffkit::{
    Algorithm, BitOrder, BitWriter, Codec, Engine, Entry, ErrorKind, EscapePolicy, Format, Method,
    Param, PriorRange, Table, Width,
};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// A tree's nodes by their ids, and its root.
#[derive(Clone, Debug, PartialEq)]
struct Tree {
    root: u64,
    nodes: BTreeMap<u64, Value>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn ids(value: &Value) -> Vec<u64> {
    list(value).iter().filter_map(Value::as_u64).collect()
}

impl Tree {
    /// Checks that the nodes form one tree.
    fn new(json: &Value) -> Self {
        let id = |node: &Value| node["id"].as_u64().unwrap();
        let nodes = list(json).iter().map(|node| (id(node), node.clone())).collect();
        let tree = Self { root: id(&json[0]), nodes };
        assert_eq!(tree.level_order().len(), list(json).len(), "{json}");
        tree
    }

    fn children(&self, id: u64) -> Vec<u64> {
        self.nodes[&id].get("children").map_or(Vec::new(), ids)
    }

    fn weight(&self, id: u64) -> u64 {
        self.nodes[&id]["weight"].as_u64().unwrap()
    }

    fn level_order(&self) -> Vec<u64> {
        let (mut order, mut done) = (vec![self.root], 0);
        while let Some(&id) = order.get(done) {
            order.extend(self.children(id));
            done += 1;
        }
        order
    }

    /// The id at each place, where a place is a parent and a bit.
    fn places(&self) -> BTreeMap<Option<(u64, usize)>, u64> {
        let below = |&id: &u64| {
            self.children(id).into_iter().enumerate().map(move |(bit, to)| (Some((id, bit)), to))
        };
        self.nodes.keys().flat_map(below).chain([(None, self.root)]).collect()
    }

    fn leaf_weights(&self) -> BTreeMap<u64, u64> {
        let leaves = self.nodes.keys().filter(|&&id| self.children(id).is_empty());
        leaves.map(|&id| (id, self.weight(id))).collect()
    }

    fn has_true_sums(&self) -> bool {
        self.nodes.keys().all(|&id| {
            let children = self.children(id);
            children.is_empty()
                || children.iter().map(|&child| self.weight(child)).sum::<u64>() == self.weight(id)
        })
    }

    /// Such as `(a2 (b1 ?0))`, where `?` is the escape and `$` the stop.
    fn text(&self, id: u64) -> String {
        let node = &self.nodes[&id];
        let letter = |symbol: &Value| char::from(symbol.as_u64().unwrap() as u8).to_string();
        let name = match node["kind"].as_str().unwrap() {
            "branch" => {
                let children = self.children(id).into_iter().map(|child| self.text(child));
                return format!("({})", children.collect::<Vec<_>>().join(" "));
            }
            "symbol" => letter(&node["symbol"]),
            "escape" => "?".into(),
            "stop" => "$".into(),
            _ => list(&node["ranges"]).iter().map(|r| letter(&r[0]) + &letter(&r[1])).collect(),
        };
        format!("{name}{}", self.weight(id))
    }
}

fn text(json: &Value) -> String {
    let tree = Tree::new(json);
    tree.text(tree.root)
}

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

/// Checks that `after` is what a step of this kind makes of `before`, and nothing more.
fn check_step(before: &Tree, kind: &str, named: &[u64], after: &Tree) {
    let (old, new) = (before.places(), after.places());
    let keys = |tree: &Tree| tree.nodes.keys().copied().collect::<BTreeSet<_>>();
    let (old_ids, new_ids) = (keys(before), keys(after));
    let is_leaf = |id: u64| after.children(id).is_empty();
    match kind {
        "swap" => {
            let other = |id| named.iter().position(|&one| one == id).map_or(id, |at| named[1 - at]);
            assert_ne!(named[0], named[1]);
            assert_eq!(new, old.iter().map(|(&place, &id)| (place, other(id))).collect());
        }
        "slide" => {
            assert!(old.keys().eq(new.keys()));
            let moved: Vec<_> =
                new.iter().filter(|(at, id)| old[at] != **id).map(|p| *p.1).collect();
            assert!(moved.contains(&named[0]) && moved.contains(&named[1]));
            for &passed in moved.iter().filter(|&&id| id != named[0]) {
                assert_ne!(is_leaf(passed), is_leaf(named[0]));
                assert_eq!(after.weight(passed), after.weight(named[1]));
            }
        }
        "split" => {
            assert_eq!(&new_ids - &old_ids, named.iter().copied().collect());
            assert!(after.children(named[0]).contains(&named[1]) && after.weight(named[1]) == 0);
        }
        "raise" | "lower" => assert!(new == old && is_leaf(named[0]) && after.has_true_sums()),
        "remove" => {
            assert!(before.weight(named[0]) == 0 && !new_ids.contains(&named[0]));
            assert!(new_ids.len() + 2 == old_ids.len() && after.has_true_sums());
        }
        "migrate" if !named.is_empty() => {
            assert!(new_ids.contains(&named[1]));
            let leaves = [before, after].map(|tree| {
                let others = tree.leaf_weights().into_keys().filter(|id| !named.contains(id));
                others.map(|id| tree.nodes[&id].clone()).collect::<Vec<_>>()
            });
            assert_eq!(leaves[0], leaves[1]);
        }
        "migrate" => assert_eq!(new, old),
        "halve" | "rebuild" | "restart" => assert!(after.has_true_sums()),
        _ => panic!("a step of the kind {kind}"),
    }
}

/// Follows each path and step of a trace. Gives the bits and the last tree, and adds to `kinds`.
fn replay(trace: &Value, kinds: &mut BTreeSet<String>) -> (String, Tree) {
    let (mut bits, mut tree) = (String::new(), Tree::new(&trace["tree"]));
    for sent in list(&trace["symbols"]) {
        assert_eq!(Tree::new(&sent["tree"]), tree);
        let (code, path) = (sent["bits"].as_str().unwrap(), ids(&sent["path"]));
        assert_eq!(path[0], tree.root);
        for (pair, bit) in path.windows(2).zip(code.bytes()) {
            assert_eq!(tree.nodes[&pair[0]]["children"][usize::from(bit - b'0')], pair[1]);
        }
        let (leaf, symbol) = (&tree.nodes[path.last().unwrap()], sent["symbol"].as_u64());
        let holds = |range: &Value| (range[0].as_u64()..=range[1].as_u64()).contains(&symbol);
        match leaf["kind"].as_str().unwrap() {
            "symbol" => assert!(leaf["symbol"] == sent["symbol"] && code.len() + 1 == path.len()),
            "set" => {
                assert!(list(&leaf["ranges"]).iter().any(holds) || leaf["ranges"][127].is_array())
            }
            kind => assert_eq!(kind, "escape"),
        }
        bits += code;
        let mut weights = tree.leaf_weights();
        for step in list(&sent["steps"]) {
            let (kind, named) = (step["kind"].as_str().unwrap(), ids(&step["nodes"]));
            let after = Tree::new(&step["tree"]);
            check_step(&tree, kind, &named, &after);
            match kind {
                "raise" => *weights.entry(named[0]).or_default() += 1,
                "lower" => *weights.get_mut(&named[0]).unwrap() -= 1,
                "remove" => _ = weights.remove(&named[0]),
                "migrate" | "halve" | "rebuild" | "restart" => weights = after.leaf_weights(),
                _ => {}
            }
            kinds.insert(kind.into());
            tree = after;
        }
        assert_eq!(weights, tree.leaf_weights());
    }
    (bits, tree)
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
