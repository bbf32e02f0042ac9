//! The files of `huffkit tree --steps`: a tree for each symbol, and one for each of its sub-steps.

use crate::args::TreeArgs;
use crate::input::Input;
use crate::output::{Output, Rules};
use crate::report::{Failure, Outcome, escaped};
use crate::spared::Spared;
use crate::system::Metadata;
use crate::tables::TableFile;
use huffkit_core::internal::trace::{Node, Sent, draw};
use std::fmt::Write;
use std::path::Path;
use std::{fs, iter, slice};

pub struct StepFiles<'a> {
    folder: &'a Path,
    digits: usize,
    force: bool,
    input: Metadata,
    spared: Spared,
}

impl<'a> StepFiles<'a> {
    /// Makes the folder, if steps are asked for.
    pub fn new(args: &'a TreeArgs, tables: &[TableFile], input: &Input) -> Outcome<Option<Self>> {
        let Some(folder) = &args.steps else { return Ok(None) };
        fs::create_dir_all(folder).map_err(|error| Failure::io(escaped(folder), error))?;
        Ok(Some(Self {
            folder,
            digits: args.max_steps.to_string().len().max(4),
            force: args.force,
            input: input.metadata.clone(),
            spared: Spared::new(tables, iter::empty()),
        }))
    }

    /// Writes the tree after the symbol that is number `step`, counted from 1.
    pub fn write(&self, step: u32, dot: &str) -> Outcome {
        self.write_file(step, "", dot)
    }

    /// Writes the path that was sent as sub-step 0, and then each change.
    pub fn write_sub_steps(&self, step: u32, sent: &Sent) -> Outcome {
        let (path, rest) = sent.bits.split_at(sent.path.len() - 1);
        let sending = format!("send {}", format!("{path} {rest}").trim());
        let changes = sent.steps.iter().map(|step| (step.kind.name(), &step.tree, &step.named));
        let all = iter::once((sending.trim(), &sent.tree, &sent.path)).chain(changes);
        for (number, (action, tree, marked)) in all.enumerate() {
            let caption = format!("step {step}, symbol {}: {action}", sent.symbol);
            let dot = annotated(tree, &caption, marked);
            let dot = dot.map_err(|error| Failure::error(escaped(self.folder), error))?;
            self.write_file(step, &format!("-{number:02}"), &dot)?;
        }
        Ok(())
    }

    fn write_file(&self, step: u32, suffix: &str, dot: &str) -> Outcome {
        let (inputs, digits) = (slice::from_ref(&self.input), self.digits);
        let rules = Rules { force: self.force, inputs, spared: Some(&self.spared), model: None };
        Output::file(&self.folder.join(format!("step-{step:0digits$}{suffix}.dot")), rules)?
            .finish_with(dot.as_bytes())
    }
}

/// A tree under a caption, with the nodes whose ids are `marked` filled in.
fn annotated(tree: &[Node], caption: &str, marked: &[u32]) -> huffkit::Result<String> {
    let mut dot = draw(tree, true)?;
    dot.truncate(dot.len() - "}\n".len());
    for (index, _) in tree.iter().enumerate().filter(|(_, node)| marked.contains(&node.id)) {
        _ = writeln!(dot, "  n{index} [style=filled, fillcolor=gold];");
    }
    _ = writeln!(dot, "  labelloc=t;\n  label=\"{caption}\";\n}}");
    Ok(dot)
}
