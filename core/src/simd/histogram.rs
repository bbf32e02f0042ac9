//! Counting bytes.

/// Counts in the making.
///
/// ```text
/// for byte in data:
///     counts[byte] += 1
/// ```
///
/// There an increment waits for the one before if a value repeats. So neighbouring bytes go to
/// different tables, which are added up at the end.
pub(crate) struct Histogram([[u32; 256]; TABLES]);

const TABLES: usize = if crate::FAST { 4 } else { 1 };

impl Histogram {
    pub fn new() -> Self {
        Self([[0; 256]; TABLES])
    }

    /// The counts of `data`, which is shorter than 4 GiB.
    pub fn of(data: &[u8]) -> [u32; 256] {
        // On a short input, clearing and adding up the tables would cost more than they save.
        let (pieces, rest) =
            if !crate::FAST || data.len() < 1024 { (&[][..], data) } else { data.as_chunks() };
        let mut counts = [0; 256];
        if !pieces.is_empty() {
            let mut histogram = Self::new();
            pieces.iter().for_each(|piece| histogram.add(piece));
            counts = histogram.counts();
        }
        rest.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        counts
    }

    #[inline(always)]
    pub fn add(&mut self, piece: &[u8; 16]) {
        for (place, &byte) in piece.iter().enumerate() {
            self.0[place % self.0.len()][usize::from(byte)] += 1;
        }
    }

    pub fn counts(&self) -> [u32; 256] {
        core::array::from_fn(|byte| self.0.iter().map(|table| table[byte]).sum())
    }
}
