//! How a tier is cut into groups.

/// The bits of the longest index. Four of them fit one read or write of the bit stream.
pub(super) const MAX_INDEX_BITS: u32 = 14;

/// A group's number is a byte.
pub(super) const MAX_GROUPS: usize = 256;

/// The leading bits of a tier's size that make groups. More would make groups too rare for the
/// byte engine's longest code.
const SIZE_BITS: u32 = 5;

/// The lowest bit of `size` among its leading `bits`.
pub(super) fn unit(size: usize, bits: u32) -> usize {
    1 << (size.max(1).ilog2() + 1).saturating_sub(bits)
}

/// The index bits of each group in a tier of `size` symbols, largest group first. Only the last
/// group can have unused indexes.
pub(super) fn index_bits(size: usize) -> impl Iterator<Item = u32> {
    let mut left = size.next_multiple_of(unit(size, SIZE_BITS).min(1 << MAX_INDEX_BITS));
    std::iter::from_fn(move || {
        let bits = left.checked_ilog2()?.min(MAX_INDEX_BITS);
        left -= 1 << bits;
        Some(bits)
    })
}
