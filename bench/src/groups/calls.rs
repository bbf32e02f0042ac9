//! Threads and streams, against the plain one-shot call.

use super::Bench;
use crate::ours::{self, ENGINES, Halves, Streamed};
use crate::report::{Cell, Target};
use crate::timing::{Coder, Lane, Score, race, race_for_medians};
use anyhow::Result;
use huffkit::{Engine, Param, Width};

/// A row for `scores`: the way under test, then the one-shot call.
fn row(title: String, scores: &[Score], least: f64) -> [Cell; 5] {
    let ratio = scores[0].over(scores[1]);
    [
        Cell::text(title),
        Cell::ratio(ratio.encode, Target::AtLeast(least)),
        Cell::ratio(ratio.decode, Target::AtLeast(least)),
        Cell::speeds(scores[0]),
        Cell::speeds(scores[1]),
    ]
}

pub fn threads(bench: &mut Bench<'_>) -> Result<()> {
    if std::thread::available_parallelism()?.get() < 2 {
        bench.report.note("Skipped: there is one core.");
        return Ok(());
    }
    let caption = format!(
        "The static engine on 64 MiB of {}: two threads against one, as medians. The last column \
         has the ratios of two separate codecs on half each, which is what the machine can give.",
        bench.inputs.text().0
    );
    bench
        .report
        .table(&caption, &["Symbols", "Encode", "Decode", "Two threads", "One", "Separate"]);
    for width in [Width::U8, Width::U16] {
        let data = bench.inputs.text_of_size(width, 64 << 20);
        let mut two = ours::codec(Engine::Static, width, &[Param::Threads(2)])?;
        let new_codec = || ours::codec(Engine::Static, width, &[]);
        let mut one = new_codec()?;
        let mut halves = Halves { codecs: [new_codec()?, new_codec()?], first_size: 0 };
        let coders: [&mut dyn Coder; 3] = [&mut two, &mut one, &mut halves];
        let scores = race_for_medians(&mut coders.map(|coder| Lane::whole(coder, &data)))?;
        let most = scores[2].over(scores[1]);
        let most = Cell::text(format!("{:.2} / {:.2}", most.encode, most.decode));
        bench
            .report
            .row(row(format!("{} bits", width.bits()), &scores, 1.6).into_iter().chain([most]));
    }
    Ok(())
}

pub fn streaming(bench: &mut Bench<'_>) -> Result<()> {
    let caption =
        format!("4 MiB of {} in chunks of 64 KiB, against one call.", bench.inputs.text().0);
    bench.report.table(&caption, &["Engine", "Encode", "Decode", "Streamed", "One call"]);
    for (name, engine) in ENGINES {
        for width in [Width::U8, Width::U16] {
            let data = bench.inputs.text_of_size(width, 4 << 20);
            let mut streamed =
                Streamed { codec: ours::codec(engine, width, &[])?, chunk: 64 << 10 };
            let mut one_shot = ours::codec(engine, width, &[])?;
            let scores =
                race(&mut [Lane::whole(&mut streamed, &data), Lane::whole(&mut one_shot, &data)])?;
            bench.report.row(row(format!("{name}, {} bits", width.bits()), &scores, 0.85));
        }
    }
    Ok(())
}
