//! Trees as JSON, and the steps that change them.

use super::{Codec, Container};
use crate::Result;
use alloc::string::String;
use core::ops::Range;
use huffkit_core::internal::trace::{Tracer, model_json, table_json};
use huffkit_core::model::Model;

impl Codec {
    /// The tree of [`dot`](Self::dot), as the JSON text that `docs/symbols.md` describes. It has
    /// the top `max_nodes` nodes, or with 0 all of them.
    pub fn tree(&mut self, max_nodes: usize) -> Result<String> {
        self.describe_tree(
            |table| table_json(table, max_nodes),
            |model| model_json(model, max_nodes),
        )
    }

    /// Codes `src` from its start with a fresh model, a table or the legacy format, and tells the
    /// symbols at `places`: the bits sent, and each change of the tree. `docs/symbols.md` describes
    /// the JSON text. `max_nodes` bounds each tree as in [`tree`](Self::tree).
    ///
    /// ```
    /// use huffkit::{Codec, Format};
    ///
    /// let trace = Codec::legacy(Format::TamayoVitter)?.trace(b"abcc", 3..4, 0)?;
    /// assert!(trace.contains(r#"{"symbol":99,"bits":"01","#));
    /// # Ok::<(), huffkit::Error>(())
    /// ```
    pub fn trace(&self, src: &[u8], places: Range<usize>, max_nodes: usize) -> Result<String> {
        let mut tracer = self.tracer(src)?;
        tracer.max_nodes = max_nodes;
        tracer.into_json(places)
    }

    /// For the command, which draws what [`trace`](Self::trace) writes as JSON.
    #[doc(hidden)]
    pub fn tracer<'a>(&self, src: &'a [u8]) -> Result<Tracer<'a>> {
        if let Container::Legacy(coder, options, _) = &self.container {
            return Tracer::of_legacy(coder, options, src);
        }
        self.tables.iter().try_for_each(crate::Table::check)?;
        if self.settings.has_model() {
            let options = self.settings.model_options();
            let model = match &self.prior {
                Some(prior) => Model::primed(options, prior),
                None => Model::new(options),
            };
            Tracer::of_model(model?, src)
        } else if self.tables.is_empty() {
            Tracer::of_sample(&self.table_options(), src)
        } else {
            Tracer::of_table(self.first_table()?, src)
        }
    }
}
