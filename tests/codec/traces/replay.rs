//! Reads a trace, and checks each of its steps against what its kind says.

use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// A tree's nodes by their ids, and its root.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    root: u64,
    pub nodes: BTreeMap<u64, Value>,
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn ids(value: &Value) -> Vec<u64> {
    list(value).iter().filter_map(Value::as_u64).collect()
}

impl Tree {
    /// Checks that the nodes form one tree.
    pub fn new(json: &Value) -> Self {
        let id = |node: &Value| node["id"].as_u64().unwrap();
        let nodes = list(json).iter().map(|node| (id(node), node.clone())).collect();
        let tree = Self { root: id(&json[0]), nodes };
        assert_eq!(tree.level_order().len(), list(json).len(), "{json}");
        tree
    }

    pub fn children(&self, id: u64) -> Vec<u64> {
        self.nodes[&id].get("children").map_or(Vec::new(), ids)
    }

    pub fn weight(&self, id: u64) -> u64 {
        self.nodes[&id]["weight"].as_u64().unwrap()
    }

    pub fn level_order(&self) -> Vec<u64> {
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

pub fn text(json: &Value) -> String {
    let tree = Tree::new(json);
    tree.text(tree.root)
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
pub fn replay(trace: &Value, kinds: &mut BTreeSet<String>) -> (String, Tree) {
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
