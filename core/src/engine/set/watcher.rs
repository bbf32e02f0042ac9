//! Who is told of a model's steps: a tracer's journal, or nobody.

use super::SetModel;
use super::tree::Leaf;
use crate::trace::{Journal, StepKind};

pub(super) trait Watcher {
    /// Follows a symbol from one leaf of the model's tree to another.
    fn migrate(&mut self, model: &mut SetModel, from: Leaf, to: Leaf);

    /// Hears of a change to the whole tree.
    #[inline(always)]
    fn note(&mut self, _: &SetModel, _: StepKind) {}
}

pub(super) struct Nobody;

impl Watcher for Nobody {
    #[inline(always)]
    fn migrate(&mut self, model: &mut SetModel, from: Leaf, to: Leaf) {
        model.tree.migrate(from, to);
    }
}

impl Watcher for Journal {
    #[cold]
    #[inline(never)]
    fn migrate(&mut self, model: &mut SetModel, from: Leaf, to: Leaf) {
        let mut tree = core::mem::take(&mut model.tree);
        tree.migrate_watched(from, to, &mut |tree, kind, links| {
            self.note(kind, &links.map(u32::from), &|| model.draw(tree));
        });
        model.tree = tree;
    }

    fn note(&mut self, model: &SetModel, kind: StepKind) {
        self.note(kind, &[], &|| model.draw(&model.tree));
    }
}
