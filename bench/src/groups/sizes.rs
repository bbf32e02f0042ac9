//! What the one-pass engines write and hold, against the corpus's reference figures.

use super::Bench;
use crate::inputs::{self, File};
use crate::ours;
use crate::report::Cell;
use crate::report::Target::AtMost;
use crate::timing::geometric_mean;
use anyhow::{Context, Result, ensure};
use huffkit::{Engine, Param, Width};
use std::collections::HashSet;
use std::path::Path;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    bench.report.table("Sizes are of whole frames.", &["What", "Figure"]);
    if let Some(corpus) = &bench.inputs.corpus {
        adaptive_sizes(bench, corpus)?;
        set_sizes(bench, corpus)?;
    }
    set_memory(bench)
}

/// The size of the frame, and the model's memory at its end.
fn compress(engine: Engine, width: Width, data: &[u8]) -> Result<(f64, f64)> {
    let mut codec = ours::codec(engine, width, &[Param::Checksum(false)])?;
    let frame = codec.compress_to_vec(data)?;
    let memory = codec.stats().model_memory;
    ensure!(codec.decompress_to_vec(&frame)? == data, "the round trip changed the data");
    Ok((frame.len() as f64, memory as f64))
}

/// Each row of a tab-separated file: its first cell, and its numbers in the named `columns`.
fn read_reference<const N: usize>(
    path: &Path,
    columns: [&str; N],
) -> Result<Vec<(String, [f64; N])>> {
    let read = || {
        let text = std::fs::read_to_string(path)?;
        let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let header = rows.next().context("it is empty")?;
        let parse = |row: Vec<&str>| {
            let mut numbers = [0.0; N];
            for (number, column) in numbers.iter_mut().zip(columns) {
                let cell = header.iter().zip(&row).find(|(name, _)| **name == column);
                *number = cell.with_context(|| format!("a row has no {column}"))?.1.parse()?;
            }
            Ok((row[0].to_owned(), numbers))
        };
        rows.map(parse).collect::<Result<Vec<_>>>()
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn adaptive_sizes(bench: &mut Bench<'_>, corpus: &Path) -> Result<()> {
    let (mut ratios, mut joined_ratio) = (Vec::new(), f64::NAN);
    for (name, [nelson]) in read_reference(&corpus.join("adaptive-sizes.tsv"), ["nelson_ahuff"])? {
        if name == "joined" {
            let mut joined = Vec::new();
            for path in inputs::list(&corpus.join("calgary"))? {
                joined.extend(File::read(&path)?.data);
            }
            joined_ratio = compress(Engine::Adaptive, Width::U8, &joined)?.0 / nelson;
        } else {
            let data = File::read(&corpus.join(name))?.data;
            ratios.push(compress(Engine::Adaptive, Width::U8, &data)?.0 / nelson);
        }
    }
    let mean = geometric_mean(ratios.into_iter());
    for (what, ratio, most) in
        [("geometric mean", mean, 0.992), ("files joined", joined_ratio, 0.987)]
    {
        let title = format!("Adaptive size over Nelson's, Calgary corpus, {what}");
        bench.report.row([Cell::text(title), Cell::size_ratio(ratio, AtMost(most))]);
    }
    Ok(())
}

fn set_sizes(bench: &mut Bench<'_>, corpus: &Path) -> Result<()> {
    let mut ratios = Vec::new();
    let columns = ["symbol_bits", "symbols", "article"];
    for (name, [bits, symbols, article]) in read_reference(&corpus.join("set-sizes.tsv"), columns)?
    {
        let data = File::read(&corpus.join(name))?.data;
        let size = compress(Engine::Set, Width::from_bits(bits as u32)?, &data)?.0;
        ratios.push(size * 8.0 / symbols / article);
    }
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    let mean = geometric_mean(ratios.into_iter());
    for (what, ratio, most) in [("geometric mean", mean, 0.98), ("worst file", worst, 1.0)] {
        let title = format!("Set-based size over Pigeon and Bengio's, {what}");
        bench.report.row([Cell::text(title), Cell::size_ratio(ratio, AtMost(most))]);
    }
    Ok(())
}

fn set_memory(bench: &mut Bench<'_>) -> Result<()> {
    // A codec makes its model when it meets the first symbol.
    let fresh = compress(Engine::Set, Width::U32, &[0; 4])?.1;
    bench
        .report
        .row([Cell::text("Bytes of a fresh 32-bit set model"), Cell::whole(fresh, AtMost(4095.0))]);
    let mut worst = 0.0;
    for file in &bench.inputs.files {
        let distinct = file.data.chunks(file.width.bytes()).collect::<HashSet<_>>().len();
        let allowance = ((16 << 10) + 32 * distinct) as f64;
        worst = f64::max(worst, compress(Engine::Set, file.width, &file.data)?.1 / allowance);
    }
    let title = "Set model over 16 KiB plus 32 bytes a distinct symbol, worst file";
    bench.report.row([Cell::text(title), Cell::ratio(worst, AtMost(1.0))]);
    Ok(())
}
