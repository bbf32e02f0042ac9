//! A format's writer under a [`Tracer`](crate::trace::Tracer).

use super::adaptive::{END as END_LEAF, leaf_of};
use super::scheme::{AnyEncoder, MAX_BYTE_BITS, MAX_HEADER, Plain, Setup, Task, too_long};
use super::tree::{END, SYMBOLS};
use super::tree_encoder::TreeEncoder;
use super::{Format, Options, sq};
use crate::bits::{BitWriter, Carry, Msb};
use crate::engine::adaptive::row::{self, Row};
use crate::simd::output::Buffer;
use crate::trace::{Node, NodeKind, PIECE, SCRATCH_SIZE, StepKind, Watch};
use crate::{Error, Result};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

const _: () = assert!(MAX_HEADER <= SCRATCH_SIZE && PIECE * MAX_BYTE_BITS / 8 <= SCRATCH_SIZE);

const NO_TREE: Error = Error::invalid_argument(
    "this format has no one tree: each of its blocks has a code of its own",
);

/// The tree that a writer codes with.
pub(super) enum Inside<'a> {
    Static(&'a TreeEncoder),
    Adaptive {
        row: &'a mut dyn Row,
        /// An odd slot is behind bit 1.
        is_mirrored: bool,
        is_msb_first: bool,
    },
}

pub(crate) struct TracedWriter {
    encoder: Box<dyn AnyEncoder>,
    /// A static tree keeps no weights, so its leaves show how often they occur in the input.
    counts: [u64; SYMBOLS],
}

impl TracedWriter {
    /// Writes the header for `src`, and gives its bits. Where the format codes other bytes than
    /// those of `src`, they take its place.
    pub(super) fn start(
        format: Format,
        setup: &Setup,
        options: &Options,
        src: &mut Cow<'_, [u8]>,
        scratch: &mut [u8],
    ) -> Result<(Self, u64)> {
        let scheme = format.scheme();
        let mut encoder = scheme.encoder(setup)?;
        encoder.inside().ok_or(NO_TREE)?;
        let plain = Plain { size: src.len() as u64, content: src, backend: options.backend };
        if plain.size > scheme.max_size() {
            return Err(too_long(scheme.max_size()));
        }
        let header_bits = perform(&mut *encoder, Task::Start(plain), scratch)?;
        if matches!(format, Format::Sq | Format::ArcSqueeze) {
            *src = sq::shorten(src)?.into();
        }
        let mut counts = [0; SYMBOLS];
        super::two_pass::count(options.backend, src, &mut counts);
        counts[usize::from(END)] = 1;
        Ok((Self { encoder, counts }, header_bits))
    }

    /// Writes the codes of `src` and gives their length. Under a watch `src` is one byte, and `dst`
    /// fills from the highest bit whatever the format's order.
    pub fn put(&mut self, src: &[u8], dst: &mut [u8], watch: &mut Watch) -> Result<u64> {
        match self.encoder.inside().ok_or(NO_TREE)? {
            Inside::Static(code) => {
                let mut writer = BitWriter::<Msb>::new(dst);
                code.put(src, &mut writer)?;
                writer.flush();
                return Ok(writer.position());
            }
            Inside::Adaptive { row, .. } => mem::swap(row.watch(), watch),
        }
        let length = perform(&mut *self.encoder, Task::Put(src), dst)?;
        if let Some(Inside::Adaptive { row, is_mirrored, is_msb_first }) = self.encoder.inside()
            && let Some(journal) = row.watch()
        {
            // Raising the byte's leaf comes last, but where One Odd Sock then lowers the NYT leaf.
            if journal.steps().last().is_none_or(|step| step.kind != StepKind::Lower) {
                row::record_change(row, StepKind::Raise, Some(leaf_of(src[0])));
            }
            *watch = row.watch().take();
            if let Some(journal) = watch {
                journal.amend(&|node| complete(node, is_mirrored));
            }
            if !is_msb_first {
                dst.iter_mut().take(MAX_BYTE_BITS / 8).for_each(|byte| *byte = byte.reverse_bits());
            }
        }
        Ok(length)
    }

    pub fn nodes(&mut self) -> Result<Vec<Node>> {
        match self.encoder.inside().ok_or(NO_TREE)? {
            Inside::Static(code) => code.nodes(&self.counts),
            Inside::Adaptive { row, is_mirrored, .. } => {
                let mut nodes = row::nodes(row)?;
                nodes.iter_mut().for_each(|node| complete(node, is_mirrored));
                Ok(nodes)
            }
        }
    }
}

/// Gives the bits that `task` writes.
fn perform(encoder: &mut dyn AnyEncoder, task: Task<'_>, dst: &mut [u8]) -> Result<u64> {
    let mut carry = Carry::default();
    let size = encoder.perform(task, &mut carry, dst.slots())?;
    Ok(8 * size as u64 + u64::from(carry.count()))
}

/// Gives a leaf its byte, and a branch the format's order of children.
fn complete(node: &mut Node, is_mirrored: bool) {
    match &mut node.kind {
        NodeKind::Inner(children) if is_mirrored => children.reverse(),
        NodeKind::Symbol(END_LEAF) => node.kind = NodeKind::Stop,
        NodeKind::Symbol(leaf) => *leaf -= 1,
        _ => {}
    }
}
