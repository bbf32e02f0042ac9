//! Trading a little size for speed: a code with fewer different lengths has fewer costly levels.
//!
//! The commonest symbols, the *head*, get lengths within a narrow range. The others, the *tail*,
//! fill one subtree, which becomes a later stage.

use super::code::STAGE_LEVELS;
use super::plan::{LIMIT, Outline};
use core::ops::{Range, RangeInclusive};

/// The cycles for 64 lanes that are worth as much as a hundredth of the size.
const CYCLES_A_PERCENT: i64 = 5;
/// All the room in a code, counted in codes of the greatest length.
const ROOM: i64 = 1 << LIMIT;

/// The number of symbols of each length.
pub(super) type LeafCounts = [u16; LIMIT + 1];

/// Symbols are numbered commonest first. Those of length `l` are `starts[l]..starts[l + 1]`.
#[derive(Clone, Copy)]
struct Code([usize; LIMIT + 2]);

/// How often the first `n` symbols occur, for each `n`.
struct Sums([u32; 257]);

impl Sums {
    fn of(&self, symbols: Range<usize>) -> i64 {
        i64::from(self.0[symbols.end] - self.0[symbols.start])
    }

    fn at(&self, symbol: usize) -> i64 {
        self.of(symbol..symbol + 1)
    }
}

impl Code {
    fn symbols(&self, length: usize) -> Range<usize> {
        self.0[length]..self.0[length + 1]
    }

    fn length(&self, symbol: usize) -> usize {
        self.0[1..].iter().filter(|&&end| end <= symbol).count()
    }

    fn part(&self, symbols: Range<usize>) -> Self {
        Self(self.0.map(|start| start.clamp(symbols.start, symbols.end)))
    }

    fn bits(&self, sums: &Sums) -> i64 {
        (1..=LIMIT).map(|length| length as i64 * sums.of(self.symbols(length))).sum()
    }

    fn room(&self) -> i64 {
        (0..=LIMIT).map(|length| self.symbols(length).len() as i64 * (ROOM >> length)).sum()
    }

    fn clamp(mut self, shortest: usize, longest: usize) -> Self {
        let (first, end) = (self.0[0], self.0[LIMIT + 1]);
        self.0[..=shortest].fill(first);
        self.0[longest + 1..].fill(end);
        self
    }

    /// About the bits of what [`fit`](Self::fit) would give: each code grows by `log2(x)`, where `x`
    /// is the room needed over the room there is. Near 1, that is `2.885 (x - 1) / (x + 1)`.
    fn bits_in(&self, sums: &Sums, room: i64) -> i64 {
        let (occurrences, needed) = (sums.of(self.0[0]..self.0[LIMIT + 1]), self.room());
        self.bits(sums) + occurrences * 2885 * (needed - room) / (1000 * (needed + room))
    }

    /// The nearest code that has only these lengths and takes just this room. Each step moves the
    /// symbol that gives the most room for its bits, or the most bits for its room.
    fn fit(mut self, sums: &Sums, lengths: RangeInclusive<usize>, room: i64) -> Option<Self> {
        let (shortest, longest) = lengths.into_inner();
        self = self.clamp(shortest, longest);
        let mut spare = room - self.room();
        while spare < 0 {
            let used = (shortest..longest).filter(|&length| !self.symbols(length).is_empty());
            let length = used.min_by_key(|&length| sums.at(self.0[length + 1] - 1) << length)?;
            self.0[length + 1] -= 1;
            spare += ROOM >> (length + 1);
        }
        while spare > 0 {
            let used = (shortest + 1..=longest).filter(|&length| !self.symbols(length).is_empty());
            let fitting = used.filter(|length| ROOM >> length <= spare);
            let length = fitting.max_by_key(|&length| sums.at(self.0[length]) << length)?;
            self.0[length] += 1;
            spare -= ROOM >> length;
        }
        Some(self)
    }
}

/// Gives `leaves` as they are, or others that save more time than they cost bits. `present` is the
/// first stage that they have now.
#[cfg_attr(not(feature = "fast"), inline(never))]
pub(super) fn flatten(
    leaves: LeafCounts,
    commonest_first: impl Iterator<Item = u32>,
    present: Outline,
) -> LeafCounts {
    let (mut sums, mut huffman) = (Sums([0; 257]), Code([0; _]));
    commonest_first.enumerate().for_each(|(at, count)| sums.0[at + 1] = sums.0[at] + count);
    (0..=LIMIT)
        .for_each(|length| huffman.0[length + 1] = huffman.0[length] + usize::from(leaves[length]));
    let count = huffman.0[LIMIT + 1];
    let (total, bits) = (sums.of(0..count), huffman.bits(&sums));
    let price = |outline: Outline, new_bits: i64| {
        outline.cycles(total as u64) as i64
            + (new_bits - bits) * 100 * CYCLES_A_PERCENT * total / bits
    };

    let mut best = (price(present, bits), None);
    let least = present.shortest.max(1);
    for cut in least..=(least + 2).min(STAGE_LEVELS) {
        for longest in cut.max(present.longest.saturating_sub(2))..=present.longest {
            let Some(split) = split(&huffman, &sums, cut, longest) else { continue };
            let (head, tail) = (huffman.part(0..split), huffman.part(split..count));
            let (exited, head_room) = (sums.of(split..count), ROOM - (ROOM >> cut));
            let tail_bits = tail.bits_in(&sums, ROOM >> cut);
            for shortest in least..=cut {
                // Fitting is slow, so two cheaper tests come first.
                let outline = Outline { shortest, longest, exited: Some(exited as u64) };
                if price(outline, bits) < best.0
                    && price(
                        outline,
                        head.clamp(shortest, longest).bits_in(&sums, head_room) + tail_bits,
                    ) < best.0
                    && let Some(head) = head.fit(&sums, shortest..=longest, head_room)
                {
                    let price = price(outline, head.bits(&sums) + tail_bits);
                    if price < best.0 {
                        best = (price, Some((head, tail, cut)));
                    }
                }
            }
        }
    }
    let Some((head, tail, cut)) = best.1 else { return leaves };
    let Some(tail) = tail.fit(&sums, cut..=LIMIT, ROOM >> cut) else { return leaves };
    core::array::from_fn(|length| (head.symbols(length).len() + tail.symbols(length).len()) as u16)
}

/// Where a tail should start, under a node at depth `cut` and beside a head of at most `longest`.
fn split(code: &Code, sums: &Sums, cut: usize, longest: usize) -> Option<usize> {
    let count = code.0[LIMIT + 1];
    let total = sums.of(0..count);
    let mut split = sums.0[..count].partition_point(|&sum| i64::from(sum) < total - (total >> cut));
    // A symbol leaves the tail while the bits and the room that it saves outweigh the room that it
    // then takes. All the room is worth `total / ln 2` bits, and more in a tail that is crowded.
    while split < count {
        let (length, tail) = (code.length(split), sums.of(split..count) << cut);
        let saved =
            sums.at(split) * (length as i64 - longest as i64) * 693 / 1000 + (tail >> length);
        if saved <= total >> longest {
            return Some(split);
        }
        split += 1;
    }
    None
}
