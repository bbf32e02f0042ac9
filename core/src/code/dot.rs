//! Code trees in Graphviz's DOT language.

use crate::memory::{self, TryGrow};
use crate::trace::node::{Node, NodeKind, add_leaf, set_size};
use crate::{Error, Result, Table};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// A label shows no more of a set's ranges than this.
const SHOWN_RANGES: usize = 6;

impl Table {
    /// The table's tree as Graphviz DOT. Each node shows its index, and its weight if the table
    /// has counts, and each leaf its symbol and its code too.
    ///
    /// # Errors
    ///
    /// `NoMemory`.
    pub fn dot(&self) -> Result<String> {
        self.check()?;
        draw(&self.nodes()?, self.has_counts())
    }

    #[inline(never)]
    pub(crate) fn nodes(&self) -> Result<Vec<Node>> {
        let root = Node { id: 0, weight: 0, kind: NodeKind::Inner([None; 2]) };
        let mut nodes = memory::collect([root])?;
        for word in self.sorted_words()? {
            let (symbol, kind) = match word.value {
                Self::ESCAPE => (None, NodeKind::Escape),
                Self::STOP => (self.stop(), NodeKind::Stop),
                symbol => (Some(symbol as u32), NodeKind::Symbol(symbol as u32)),
            };
            let weight = symbol.and_then(|symbol| self.entry(symbol)).map_or(0, |e| e.count);
            let mut code = (0..word.length).rev().map(|depth| word.bits >> depth & 1 == 1);
            add_leaf(&mut nodes, &mut code, weight, kind)?;
        }
        Ok(nodes)
    }
}

/// A string that fails in place of aborting when memory runs out.
#[derive(Default)]
pub(crate) struct Text(pub String);

impl Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.try_reserve(text.len()).map_err(|_| fmt::Error)?;
        self.0.push_str(text);
        Ok(())
    }
}

/// A tree as DOT, in which node `i` is named `n<i>`.
pub fn draw(nodes: &[Node], has_weights: bool) -> Result<String> {
    let mut text = Text(String::new());
    let no_memory = |_| Error::NO_MEMORY;
    text.write_str("digraph huffkit {\n  ordering=out;\n  node [shape=box];\n")
        .map_err(no_memory)?;
    // The code of the node in hand. Each node that waits knows its depth and its last bit.
    let mut code = Text(String::new());
    let mut waiting = memory::collect(nodes.first().map(|_| (0, 0, "")))?;
    while let Some((index, parent_depth, bit)) = waiting.pop() {
        code.0.truncate(parent_depth);
        code.write_str(bit).map_err(no_memory)?;
        draw_node(&mut text, index, &nodes[index], has_weights, &code.0).map_err(no_memory)?;
        if let NodeKind::Inner([zero, one]) = nodes[index].kind {
            for (child, bit) in [(one, "1"), (zero, "0")] {
                child.map_or(Ok(()), |child| waiting.try_push((child, code.0.len(), bit)))?;
            }
        }
    }
    text.write_str("}\n").map_err(no_memory)?;
    Ok(text.0)
}

fn draw_node(
    text: &mut Text,
    index: usize,
    node: &Node,
    has_weights: bool,
    code: &str,
) -> fmt::Result {
    write!(text, "  n{index} [label=\"#{index}")?;
    match &node.kind {
        NodeKind::Inner(_) | NodeKind::Cut => {}
        NodeKind::Symbol(symbol) => write!(text, "\\n{}", Label(*symbol))?,
        NodeKind::Set(ranges) => draw_set(text, ranges)?,
        NodeKind::Escape => text.write_str("\\nescape")?,
        NodeKind::Stop => text.write_str("\\nstop")?,
    }
    if has_weights {
        write!(text, "\\nweight {}", node.weight)?;
    }
    let NodeKind::Inner(children) = node.kind else {
        return writeln!(text, "\\ncode {}\"];", if code.is_empty() { "(none)" } else { code });
    };
    text.write_str("\", shape=ellipse];\n")?;
    let mut edges = (0..).zip(children).filter_map(|(bit, child)| Some((bit, child?)));
    edges.try_for_each(|(bit, child)| writeln!(text, "  n{index} -> n{child} [label=\"{bit}\"];"))
}

fn draw_set(text: &mut Text, ranges: &[(u32, u32)]) -> fmt::Result {
    write!(text, "\\nset of {}", set_size(ranges))?;
    for &(first, last) in ranges.iter().take(SHOWN_RANGES) {
        write!(text, "\\n{}", Label(first))?;
        if last != first {
            write!(text, " to {}", Label(last))?;
        }
    }
    if ranges.len() > SHOWN_RANGES { text.write_str("\\n...") } else { Ok(()) }
}

/// A symbol's number, and its character too if that is printable ASCII.
struct Label(u32);

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)?;
        match char::from_u32(self.0) {
            Some(special @ ('"' | '\\')) => write!(f, " '\\{special}'"),
            // Graphviz reads entities in any label.
            Some('&') => f.write_str(" '&amp;'"),
            Some(character @ ' '..='~') => write!(f, " '{character}'"),
            _ => Ok(()),
        }
    }
}
