//! Trees and traces as the JSON text that `docs/symbols.md` describes.

use super::node::{Node, NodeKind, set_size, trim};
use super::{Sent, Tracer};
use crate::code::dot::Text;
use crate::model::Model;
use crate::{Error, Result, Table};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;

/// Enough for any set of bytes.
const MAX_RANGES: usize = 128;

pub fn model_json(model: &Model, max_nodes: usize) -> Result<String> {
    tree_json(model.inner.nodes()?, true, max_nodes)
}

pub fn table_json(table: &Table, max_nodes: usize) -> Result<String> {
    tree_json(table.nodes()?, table.has_counts(), max_nodes)
}

fn tree_json(nodes: Vec<Node>, has_weights: bool, max_nodes: usize) -> Result<String> {
    let mut json = Json { text: Text::default(), has_weights };
    json.tree(&trim(nodes, max_nodes, &[])?).map_err(no_memory)?;
    Ok(json.text.0)
}

impl Tracer<'_> {
    /// Tells the symbols at these places, as far as there are any.
    pub fn into_json(mut self, places: Range<usize>) -> Result<String> {
        let (length, mut json) =
            (self.left(), Json { text: Text::default(), has_weights: self.has_weights() });
        let first = places.start.min(length);
        let (offset, tree) = (self.skip(first)?, self.tree()?);
        write!(json.text, r#"{{"length":{length},"first":{first},"offset":{offset},"tree":"#)
            .and_then(|()| json.tree(&tree))
            .and_then(|()| json.text.write_str(r#","symbols":["#))
            .map_err(no_memory)?;
        for index in 0..places.len() {
            let Some(sent) = self.send()? else { break };
            json.comma(index).and_then(|()| json.sent(&sent)).map_err(no_memory)?;
        }
        json.text.write_str("]}").map_err(no_memory)?;
        Ok(json.text.0)
    }
}

fn no_memory(_: fmt::Error) -> Error {
    Error::NO_MEMORY
}

struct Json {
    text: Text,
    has_weights: bool,
}

impl Json {
    /// Parts an array's item from the one before.
    fn comma(&mut self, index: usize) -> fmt::Result {
        if index == 0 { Ok(()) } else { self.text.write_str(",") }
    }

    #[inline(never)]
    fn number(&mut self, before: &str, number: u64) -> fmt::Result {
        write!(self.text, "{before}{number}")
    }

    fn sent(&mut self, sent: &Sent) -> fmt::Result {
        self.number(r#"{"symbol":"#, sent.symbol.into())?;
        write!(self.text, r#","bits":"{}","path":["#, sent.bits.as_str())?;
        self.ids_and_tree(&sent.path, &sent.tree)?;
        self.text.write_str(r#","steps":["#)?;
        for (index, step) in sent.steps.iter().enumerate() {
            self.comma(index)?;
            write!(self.text, r#"{{"kind":"{}","nodes":["#, step.kind.name())?;
            self.ids_and_tree(&step.named, &step.tree)?;
            self.text.write_str("}")?;
        }
        self.text.write_str("]}")
    }

    fn ids_and_tree(&mut self, ids: &[u32], nodes: &[Node]) -> fmt::Result {
        for (index, &id) in ids.iter().enumerate() {
            self.number(if index == 0 { "" } else { "," }, id.into())?;
        }
        self.text.write_str(r#"],"tree":"#)?;
        self.tree(nodes)
    }

    fn tree(&mut self, nodes: &[Node]) -> fmt::Result {
        self.text.write_str("[")?;
        for (index, node) in nodes.iter().enumerate() {
            self.comma(index)?;
            self.number(r#"{"id":"#, node.id.into())?;
            if self.has_weights {
                self.number(r#","weight":"#, node.weight)?;
            }
            self.text.write_str(r#","kind":"#)?;
            let rest = match &node.kind {
                NodeKind::Inner(children) => self.children(children, nodes).map(|()| "]}")?,
                NodeKind::Cut => r#""cut"}"#,
                NodeKind::Symbol(symbol) => {
                    self.number(r#""symbol","symbol":"#, (*symbol).into()).map(|()| "}")?
                }
                NodeKind::Set(ranges) => self.set(ranges).map(|()| "]}")?,
                NodeKind::Escape => r#""escape"}"#,
                NodeKind::Stop => r#""stop"}"#,
            };
            self.text.write_str(rest)?;
        }
        self.text.write_str("]")
    }

    fn children(&mut self, children: &[Option<usize>; 2], nodes: &[Node]) -> fmt::Result {
        for (child, before) in children.iter().zip([r#""branch","children":["#, ","]) {
            match *child {
                Some(child) => self.number(before, nodes[child].id.into())?,
                None => write!(self.text, "{before}null")?,
            }
        }
        Ok(())
    }

    fn set(&mut self, ranges: &[(u32, u32)]) -> fmt::Result {
        self.number(r#""set","size":"#, set_size(ranges))?;
        self.text.write_str(r#","ranges":["#)?;
        for (index, &(first, last)) in ranges.iter().take(MAX_RANGES).enumerate() {
            self.comma(index)?;
            write!(self.text, "[{first},{last}]")?;
        }
        Ok(())
    }
}
