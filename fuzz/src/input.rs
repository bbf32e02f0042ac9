//! The fuzzer's bytes, read as a series of choices.

/// Any bytes are a valid series. Past their end come zeros, which make the plainest choice.
pub struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn flag(&mut self) -> bool {
        self.one_in(2)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    /// A number under `end`, from as few bytes as can hold it.
    pub fn below(&mut self, end: usize) -> usize {
        let size = (usize::BITS - (end - 1).leading_zeros()).div_ceil(8);
        self.little_endian(size) as usize % end
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// Any number, but mostly a small one or one beside a power of two.
    pub fn number(&mut self) -> u64 {
        match self.byte() {
            small @ 0..128 => small.into(),
            power @ 128..192 => (1u64 << (power - 128)).wrapping_add_signed(self.pick(&[0, -1, 1])),
            255 => u64::MAX,
            kind => self.little_endian(1 << (kind % 4)),
        }
    }

    /// A size up to `most`: mostly short, or else close to a multiple of a power of two, which is
    /// where words, tiles, chunks and blocks end.
    pub fn size(&mut self, most: usize) -> usize {
        let size = match self.byte() {
            small @ 0..160 => small.into(),
            160..208 => self.below(1024),
            208..248 => {
                let edge = (1 + self.below(3)) << self.below(most.max(1).ilog2() as usize + 1);
                (edge + self.below(17)).saturating_sub(8)
            }
            _ => self.below(most + 1),
        };
        size.min(most)
    }

    /// Up to `most` bytes as they are.
    pub fn bytes(&mut self, most: usize) -> &'a [u8] {
        let size = self.size(most).min(self.0.len());
        self.0.split_off(..size).unwrap_or_default()
    }

    pub fn rest(&mut self) -> &'a [u8] {
        std::mem::take(&mut self.0)
    }

    /// Up to `most` items.
    pub fn list<T>(&mut self, most: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(most + 1)).map(|_| item(self)).collect()
    }

    fn little_endian(&mut self, size: u32) -> u64 {
        (0..size).fold(0, |number, place| number | u64::from(self.byte()) << (8 * place))
    }
}

/// The choices that go with an input that is a whole file: its last bytes, backwards.
pub fn choices_of_file(file: &[u8]) -> Vec<u8> {
    file.iter().rev().take(64).copied().collect()
}
