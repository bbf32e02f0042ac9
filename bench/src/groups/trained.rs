//! Tables trained beforehand, on data that they have not seen.

use super::Bench;
use crate::ours::{self, Headerless};
use crate::peers;
use crate::report::{Cell, Target};
use crate::timing::{Coder, Lane, Score, race};
use anyhow::{Context, Result};
use huffkit::{Codec, Engine, Table, TableOptions, Width};

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    if bench.inputs.of_width(Width::U8).is_empty() {
        bench.report.note("Skipped: there is no file of bytes.");
        return Ok(());
    }
    bench.report.table(
        "Each file's first half trains a table, which codes the second half. Geometric means of \
         the ratios to a peer that builds its own tables.",
        &["Case", "Encode", "Decode", "Size", "huffkit", "Peer"],
    );
    let short = [Target::AtLeast(3.0), Target::AtLeast(2.0)];
    let long = [Target::None, Target::AtLeast(1.5)];
    let (mut huff0, mut zlib) = (peers::huff0(), peers::Zlib::new()?);
    compare(bench, "Frames of 256 bytes", |codec| codec, &mut *huff0, 256, short)?;
    compare(bench, "Headerless messages of 256 bytes", Headerless, &mut *huff0, 256, short)?;
    compare(bench, "One long headerless message", Headerless, &mut zlib, usize::MAX, long)
}

fn compare<C: Coder>(
    bench: &mut Bench<'_>,
    title: &str,
    contender: impl Fn(Codec) -> C,
    peer: &mut dyn Coder,
    message_size: usize,
    targets: [Target; 2],
) -> Result<()> {
    let (mut our_scores, mut peer_scores) = (Vec::new(), Vec::new());
    for file in bench.inputs.of_width(Width::U8) {
        let (sample, unseen) = file.data.split_at(file.data.len() / 2);
        let mut options = TableOptions::new(Width::U8);
        options.escape = true;
        let mut codec = ours::codec(Engine::Static, Width::U8, &[])?;
        codec.add_table(&Table::from_sample(sample, &options)?)?;
        let mut trained = contender(codec);
        let mut lanes =
            [Lane::cut(&mut trained, unseen, message_size), Lane::cut(peer, unseen, message_size)];
        let scores = race(&mut lanes).with_context(|| file.name.clone())?;
        our_scores.push(scores[0]);
        peer_scores.push(scores[1]);
    }
    let (our_mean, peer_mean) = (Score::mean(&our_scores), Score::mean(&peer_scores));
    let ratio = our_mean.over(peer_mean);
    bench.report.row([
        Cell::text(title),
        Cell::ratio(ratio.encode, targets[0]),
        Cell::ratio(ratio.decode, targets[1]),
        Cell::size_ratio(ratio.size, Target::None),
        Cell::speeds(our_mean),
        Cell::text(format!("{} {}", peer.name(), Cell::speeds(peer_mean))),
    ]);
    Ok(())
}
