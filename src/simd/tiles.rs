//! The buffers that the kernels work on.
//!
//! A chunk of symbols is seen as *lanes*, one a symbol. A *plane* holds one bit of each lane.

/// The most lanes that a buffer holds. All the buffers of a chunk stay in the L1 cache.
pub(crate) const CHUNK_LANES: usize = 8192;

/// The lanes that a kernel takes in one step.
pub(crate) const TILE_LANES: usize = 512;

/// The bytes that a kernel may touch beyond the end of a plane's packed bits.
pub(crate) const SLACK: usize = 80;

const TILES: usize = CHUNK_LANES / TILE_LANES;

/// A bit for each lane of a tile, the first lane in the lowest bit.
pub(crate) type BitTile = [u64; 8];

/// A byte for each lane of a tile.
pub(crate) type ByteTile = [[u8; 64]; 8];

/// A bit for each lane of a chunk.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Plane(pub [BitTile; TILES]);

impl Plane {
    pub const EMPTY: Self = Self([[0; 8]; TILES]);

    /// Sets the first `lanes` bits and clears the others.
    pub fn open_first(&mut self, lanes: usize) {
        let (full, rest) = self.words_mut().split_at_mut(lanes / 64);
        full.fill(u64::MAX);
        rest.fill(0);
        if let Some(partial) = rest.first_mut() {
            *partial = (1 << (lanes % 64)) - 1;
        }
    }

    pub fn words(&self) -> &[u64] {
        self.0.as_flattened()
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        self.0.as_flattened_mut()
    }
}

/// A byte for each lane of a chunk, and a spare tile for stores that pass the last lane.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Bytes(pub [ByteTile; TILES + 1]);

impl Bytes {
    pub const EMPTY: Self = Self([[[0; 64]; 8]; TILES + 1]);

    pub fn flat(&self) -> &[u8] {
        self.0.as_flattened().as_flattened()
    }

    pub fn flat_mut(&mut self) -> &mut [u8] {
        self.0.as_flattened_mut().as_flattened_mut()
    }
}

/// The numbers of the open lanes, for instruction sets that move their bytes one by one.
#[derive(Clone, Copy)]
pub(crate) struct Places {
    pub(super) lanes: [u16; CHUNK_LANES + 64],
    pub(super) count: usize,
}

impl Places {
    pub const EMPTY: Self = Self { lanes: [0; CHUNK_LANES + 64], count: 0 };
}

/// The way from a code to its symbol: each set bit of a code adds a weight to its rank.
pub(crate) struct CodeMap {
    /// The sum of the weights for each value of each four bits of a code, the lowest four first.
    pub(super) weights: [[[u8; 16]; 2]; 2],
    pub(super) symbols: [u8; 256],
    /// The ranks that codes of up to 8 bits take.
    pub(super) short_ranks: usize,
}

impl CodeMap {
    pub fn new(bit_weights: &[u8; 16], symbols: [u8; 256], short_ranks: usize) -> Self {
        let mut weights = [[[0; 16]; 2]; 2];
        for (sums, bits) in weights.as_flattened_mut().iter_mut().zip(bit_weights.chunks(4)) {
            for (bit, &weight) in bits.iter().enumerate() {
                for lower in 0..1 << bit {
                    sums[1 << bit | lower] = weight.wrapping_add(sums[lower]);
                }
            }
        }
        Self { weights, symbols, short_ranks }
    }
}

/// A set of byte values, in the two forms that look-ups want.
pub(super) struct ByteSet {
    /// 0x80 for each member.
    pub flags: [u8; 256],
    /// Bit `b >> 4 & 7` of `rows[b >> 7][b & 15]` for each member `b`.
    #[cfg(target_arch = "x86_64")]
    pub rows: [[u8; 16]; 2],
}

impl ByteSet {
    #[inline(always)]
    pub fn uncounted(counts: &[u32; 256]) -> Self {
        let flags = counts.map(|count| u8::from(count == 0) << 7);
        Self {
            flags,
            #[cfg(target_arch = "x86_64")]
            rows: [0, 128].map(|half| {
                std::array::from_fn(|low| {
                    (0..8).fold(0, |row, high| row | flags[half + high * 16 + low] >> (7 - high))
                })
            }),
        }
    }
}
