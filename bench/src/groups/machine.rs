//! The steps that no Huffman coder avoids, each timed alone.

use super::Bench;
use crate::report::{Cell, Target};
use crate::timing::speed;
use anyhow::Result;
use huffkit::Width;
use std::hint::black_box;

const IN_CACHE: usize = 256 << 10;
const IN_MEMORY: usize = 64 << 20;

pub fn run(bench: &mut Bench<'_>) -> Result<()> {
    let long = bench.inputs.text_of_size(Width::U8, IN_MEMORY);
    let (short, mut copy) = (&long[..IN_CACHE], vec![1; IN_MEMORY]);
    let mut copy_speed =
        |src: &[u8]| speed(src.len(), || black_box(&mut copy[..src.len()]).copy_from_slice(src));
    let steps = [
        ("`memcpy` of 256 KiB", copy_speed(short)?),
        ("`memcpy` of 64 MiB", copy_speed(&long)?),
        ("Counting bytes, scalar, 8 tables", speed(IN_CACHE, || histogram(black_box(short)))?),
        (
            "CRC-32C, by the `crc-fast` crate",
            speed(IN_CACHE, || crc_fast::crc32_iscsi(black_box(short)))?,
        ),
    ];
    bench.report.table(&format!("On {}.", bench.inputs.text().0), &["Step", "MB/s"]);
    for (step, speed) in steps {
        bench.report.row([Cell::text(step), Cell::whole(speed, Target::None)]);
    }
    Ok(())
}

/// Several tables, so that a repeated byte does not wait for its own count.
fn histogram(data: &[u8]) -> [[u32; 256]; 8] {
    let mut tables = [[0; 256]; 8];
    for bytes in data.as_chunks::<8>().0 {
        tables.iter_mut().zip(bytes).for_each(|(table, &byte)| table[usize::from(byte)] += 1);
    }
    tables
}

/// The time of one load whose address comes from the load before it, in a table of `size` bytes.
pub fn miss_nanoseconds(size: usize) -> Result<f64> {
    const LOADS: usize = 100_000;
    let mut next: Vec<u32> = (0..(size / 4) as u32).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    // Sattolo's shuffle makes one cycle through all entries.
    (1..next.len()).rev().for_each(|at| next.swap(at, rng.usize(..at)));
    let mut at = 0;
    let chase = || {
        (0..LOADS).for_each(|_| at = next[at as usize]);
        at
    };
    Ok(1e3 / speed(LOADS, chase)?)
}
