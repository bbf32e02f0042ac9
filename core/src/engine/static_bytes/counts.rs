//! The counts that a block's code is built from.

use crate::simd::{Backend, Bytes, Histogram};

/// Counting every byte would take longer than coding it, and a sample of this size gives a code
/// that is longer by about a thousandth.
const SAMPLE_SIZE: usize = 8192;
/// The sample is made of *snippets* of this many neighbouring bytes.
const SNIPPET: usize = 16;

/// Exact counts for a short block, and scaled ones from a sample for a long one. Either way, just
/// the bytes that occur have a count above 0. `scratch` only makes it quicker.
#[cfg_attr(not(feature = "fast"), inline(never))]
pub(super) fn estimate(backend: Backend, src: &[u8], scratch: Option<&mut Bytes>) -> [u32; 256] {
    let scale = src.len() / SAMPLE_SIZE;
    if scale < 2 {
        return backend.count_bytes(src);
    }
    let mut histogram = Histogram::new();
    let (stretch, mut random) = (scale * SNIPPET, 0u64);
    for first in (0..src.len()).step_by(stretch) {
        // A snippet starts anywhere in its stretch and may reach into the next, so every byte has the
        // same chance. Any regular choice of the starts would keep step with some length of rows.
        random = random.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x1405_7B7E_F767_814F);
        let start = first + (((random >> 32) * stretch as u64) >> 32) as usize;
        if let Some(snippet) = src.get(start..start + SNIPPET).and_then(<[u8]>::first_chunk) {
            histogram.add(snippet);
        }
    }
    let mut counts = histogram.counts().map(|count| count * scale as u32);
    match scratch {
        _ if !counts.contains(&0) => {}
        Some(scratch) if crate::FAST => backend.count_missing(src, &mut counts, scratch),
        _ => {
            let was_missed = counts.map(|count| count == 0);
            for byte in src.iter().map(|&byte| usize::from(byte)) {
                counts[byte] += u32::from(was_missed[byte]);
            }
        }
    }
    counts
}
