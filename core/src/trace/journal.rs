//! Where a tree notes each of its changes while it is watched.

use super::node::{Node, trim};
use crate::memory::{Boxed, TryGrow};
use crate::{Error, Result};
use alloc::vec::Vec;

/// An escape callback can make thousands of changes after one symbol. No more than these are noted.
pub(super) const MAX_STEPS: usize = 256;

/// A tree's journal, which it has only while a tracer codes one symbol with it.
pub(crate) type Watch = Option<Boxed<Journal>>;

/// `docs/symbols.md` says what each kind means, and which nodes it names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Split,
    Swap,
    Slide,
    Raise,
    Lower,
    Remove,
    Migrate,
    Halve,
    Rebuild,
    Restart,
}

impl StepKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Split => "split",
            Self::Swap => "swap",
            Self::Slide => "slide",
            Self::Raise => "raise",
            Self::Lower => "lower",
            Self::Remove => "remove",
            Self::Migrate => "migrate",
            Self::Halve => "halve",
            Self::Rebuild => "rebuild",
            Self::Restart => "restart",
        }
    }
}

/// One change of a tree.
pub struct Step {
    pub kind: StepKind,
    /// The ids of the nodes concerned.
    pub named: Vec<u32>,
    /// The tree after the change.
    pub tree: Vec<Node>,
}

pub(crate) struct Journal {
    max_nodes: usize,
    steps: Vec<Step>,
    amended: usize,
    /// An update cannot stop halfway, so a failure waits here for its end.
    failure: Option<Error>,
}

impl Journal {
    pub(super) fn new(max_nodes: usize) -> Self {
        Self { max_nodes, steps: Vec::new(), amended: 0, failure: None }
    }

    #[inline(never)]
    pub fn note(&mut self, kind: StepKind, ids: &[u32], draw: &dyn Fn() -> Result<Vec<Node>>) {
        if self.steps.len() < MAX_STEPS && self.failure.is_none() {
            self.failure = draw().and_then(|tree| self.add(kind, ids, tree)).err();
        }
    }

    pub(super) fn add(&mut self, kind: StepKind, ids: &[u32], tree: Vec<Node>) -> Result<()> {
        let mut named = Vec::new();
        named.try_extend(ids)?;
        self.steps.try_push(Step { kind, named, tree: trim(tree, self.max_nodes, ids)? })
    }

    /// Lets a tree's owner add what the tree does not know to the nodes noted since the last call.
    #[inline(never)]
    pub fn amend(&mut self, amend: &dyn Fn(&mut Node)) {
        self.steps[self.amended..].iter_mut().flat_map(|step| &mut step.tree).for_each(amend);
        self.amended = self.steps.len();
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(super) fn take_steps(&mut self) -> Result<Vec<Step>> {
        self.failure.take().map_or_else(|| Ok(core::mem::take(&mut self.steps)), Err)
    }
}
