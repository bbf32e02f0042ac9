//! The memory that coders write to, which a C caller need not have initialised.
//!
//! A coder takes `&mut [MaybeUninit<u8>]`, writes through [`Output`], and reports how many bytes
//! at the front it has filled. Where its caller must read them, as for a checksum, it gives them
//! back as `&mut [u8]`. No coder ever stores an uninitialised value, which is what lets
//! [`Buffer::slots`] lend it ordinary bytes too.

use crate::Symbol;
use core::mem::MaybeUninit;

/// Memory that a coder can write to, initialised or not.
pub trait Buffer {
    /// The memory, into which only initialised bytes may be stored.
    fn slots(&mut self) -> &mut [MaybeUninit<u8>];
}

impl Buffer for [MaybeUninit<u8>] {
    #[inline(always)]
    fn slots(&mut self) -> &mut [MaybeUninit<u8>] {
        self
    }
}

impl Buffer for [u8] {
    #[inline(always)]
    fn slots(&mut self) -> &mut [MaybeUninit<u8>] {
        // SAFETY: the layouts are equal, and no coder stores an uninitialised value.
        unsafe { core::slice::from_raw_parts_mut(self.as_mut_ptr().cast(), self.len()) }
    }
}

impl<const N: usize> Buffer for [u8; N] {
    #[inline(always)]
    fn slots(&mut self) -> &mut [MaybeUninit<u8>] {
        self[..].slots()
    }
}

#[cfg(feature = "alloc")]
impl Buffer for alloc::vec::Vec<u8> {
    #[inline(always)]
    fn slots(&mut self) -> &mut [MaybeUninit<u8>] {
        self[..].slots()
    }
}

/// Filling all of a slice, after which it can be read.
pub trait Output {
    /// Copies `bytes`, which have the same length.
    fn write_bytes(&mut self, bytes: &[u8]) -> &mut [u8];

    /// Stores `byte` everywhere. With 0 it readies a piece for a coder that takes `&mut [u8]`,
    /// which costs little beside any coder but the static one.
    fn write_repeated(&mut self, byte: u8) -> &mut [u8];
}

impl Output for [MaybeUninit<u8>] {
    #[inline(always)]
    fn write_bytes(&mut self, bytes: &[u8]) -> &mut [u8] {
        // SAFETY: the layouts are equal, and the view is never written through.
        let bytes = unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) };
        self.copy_from_slice(bytes);
        // SAFETY: every byte has just been written.
        unsafe { assume_written(self) }
    }

    #[inline(always)]
    fn write_repeated(&mut self, byte: u8) -> &mut [u8] {
        // SAFETY: the write covers just the slice, and all of it. Unlike `fill`, it is a `memset` in
        // builds for size and for tests too.
        unsafe {
            self.as_mut_ptr().write_bytes(byte, self.len());
            assume_written(self)
        }
    }
}

/// Output that is filled from the front by a coder that takes `&mut [u8]`. It is zeroed only as far
/// as it is lent, so a short result in a large buffer costs little.
#[cfg(feature = "legacy")]
pub(crate) struct Filling<'a> {
    slots: &'a mut [MaybeUninit<u8>],
    /// The bytes at the front that are initialised.
    ready: usize,
}

#[cfg(feature = "legacy")]
impl<'a> Filling<'a> {
    pub fn new(slots: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { slots, ready: 0 }
    }

    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    /// The first `size` bytes, with zeros in those that were never lent before.
    pub fn front(&mut self, size: usize) -> &mut [u8] {
        if size > self.ready {
            self.slots[self.ready..size].write_repeated(0);
            self.ready = size;
        }
        // SAFETY: the first `ready` bytes have been written.
        unsafe { assume_written(&mut self.slots[..size]) }
    }

    /// As [`front`](Self::front), for as long as the memory lasts.
    pub fn into_front(mut self, size: usize) -> &'a mut [u8] {
        self.front(size);
        // SAFETY: `front` has seen to those bytes.
        unsafe { assume_written(&mut self.slots[..size]) }
    }
}

/// Fills `slots` with an item of `BYTES` bytes for each of `keys`, of which `convert` takes up to four
/// at a time. Gives the bytes, unless `convert` fails.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn write_in_fours<'a, const BYTES: usize>(
    keys: &[u8],
    slots: &'a mut [MaybeUninit<u8>],
    mut convert: impl FnMut(&[u8]) -> Option<[[u8; BYTES]; 4]>,
) -> Option<&'a mut [u8]> {
    let items = &mut slots.as_chunks_mut::<BYTES>().0[..keys.len()];
    let ((fours, rest), (keys, last_keys)) = (items.as_chunks_mut::<4>(), keys.as_chunks::<4>());
    for (four, keys) in fours.iter_mut().zip(keys) {
        four.iter_mut().zip(convert(keys)?).for_each(|(slots, item)| _ = slots.write_bytes(&item));
    }
    rest.iter_mut().zip(convert(last_keys)?).for_each(|(slots, item)| _ = slots.write_bytes(&item));
    // SAFETY: every item has just been written.
    Some(unsafe { assume_written(items.as_flattened_mut()) })
}

/// # Safety
///
/// Every byte of `slots` has been written.
#[inline(always)]
pub(super) unsafe fn assume_written(slots: &mut [MaybeUninit<u8>]) -> &mut [u8] {
    // SAFETY: the layouts are equal, and the caller vouches for the contents.
    unsafe { core::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), slots.len()) }
}

/// The memory of `symbols`, in the processor's own byte order.
#[inline(always)]
pub(crate) fn bytes_of<S: Symbol>(symbols: &[S]) -> &[u8] {
    // SAFETY: the trait is sealed to integers, which have no padding.
    unsafe { core::slice::from_raw_parts(symbols.as_ptr().cast(), size_of_val(symbols)) }
}

/// The same, to write to.
#[inline(always)]
pub(crate) fn bytes_of_mut<S: Symbol>(symbols: &mut [S]) -> &mut [u8] {
    // SAFETY: the trait is sealed to integers, for which any bytes are a value.
    unsafe { core::slice::from_raw_parts_mut(symbols.as_mut_ptr().cast(), size_of_val(symbols)) }
}
