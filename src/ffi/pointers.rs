//! The conversions from C's pointers. Each refuses NULL, but for an empty array.
//!
//! All have one safety contract: a pointer that is not NULL is valid for its size while the result
//! lives, and nothing else changes what it points to, or uses it if the result is mutable.

use crate::codec::Destination;
use crate::{Error, ErrorKind, Result};
use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use core::ffi::{CStr, c_char, c_void};
use core::mem::MaybeUninit;
use huffkit_core::internal::Buffer;

pub(super) const NULL: Error = Error::new(ErrorKind::NullArgument, "a required pointer is null");

/// A handle that the call does not change.
#[inline]
pub(super) unsafe fn handle<'a, T>(pointer: *const T) -> Result<&'a T> {
    // SAFETY: the module's contract.
    unsafe { pointer.as_ref() }.ok_or(NULL)
}

/// A handle that the call may change.
#[inline]
pub(super) unsafe fn handle_mut<'a, T>(pointer: *mut T) -> Result<&'a mut T> {
    // SAFETY: the module's contract.
    unsafe { pointer.as_mut() }.ok_or(NULL)
}

/// The place for a result.
#[inline]
pub(super) unsafe fn out_param<'a, T>(pointer: *mut T) -> Result<&'a mut MaybeUninit<T>> {
    // SAFETY: the module's contract, and `MaybeUninit<T>` has the layout of `T`.
    unsafe { handle_mut(pointer.cast()) }
}

/// Stores a result that the caller may decline with NULL.
#[inline]
pub(super) unsafe fn store_optional<T>(pointer: *mut T, value: T) {
    // SAFETY: the module's contract.
    if let Ok(place) = unsafe { out_param(pointer) } {
        place.write(value);
    }
}

/// An array of `count` items to read.
#[inline]
pub(super) unsafe fn input<'a, T>(pointer: *const T, count: usize) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(pointer, count)?;
    // SAFETY: the module's contract, and the pointer is aligned and not NULL.
    Ok(unsafe { core::slice::from_raw_parts(pointer, count) })
}

/// An array of `count` items to fill.
#[inline]
pub(super) unsafe fn uninitialised<'a, T>(
    pointer: *mut T,
    count: usize,
) -> Result<&'a mut [MaybeUninit<T>]> {
    if count == 0 {
        return Ok(&mut []);
    }
    check_array(pointer, count)?;
    // SAFETY: the module's contract, the pointer is aligned and not NULL, and `MaybeUninit<T>` has
    // the layout of `T`.
    Ok(unsafe { core::slice::from_raw_parts_mut(pointer.cast(), count) })
}

/// An array of `count` items, cleared so that they can be read. Zero bytes must be a `T`.
#[inline]
pub(super) unsafe fn zeroed<'a, T: Copy>(pointer: *mut T, count: usize) -> Result<&'a mut [T]> {
    // SAFETY: the module's contract.
    let items = unsafe { uninitialised(pointer, count) }?;
    items.fill(MaybeUninit::zeroed());
    // SAFETY: every item is now a `T`.
    Ok(unsafe { core::slice::from_raw_parts_mut(items.as_mut_ptr().cast(), count) })
}

/// Bytes of the caller's, which may be uninitialised.
#[repr(transparent)]
pub(super) struct Uninit([MaybeUninit<u8>]);

impl Buffer for Uninit {
    #[inline]
    fn slots(&mut self) -> &mut [MaybeUninit<u8>] {
        &mut self.0
    }
}

impl Destination for Uninit {
    #[inline]
    fn written(&self, size: usize) -> &[u8] {
        // SAFETY: the core has filled the bytes that it reports, as C relies on too.
        unsafe { core::slice::from_raw_parts(self.0[..size].as_ptr().cast(), size) }
    }
}

/// A call's input and output, which are refused if they overlap.
#[inline]
pub(super) unsafe fn buffers<'a>(
    src: *const c_void,
    src_size: usize,
    dst: *mut c_void,
    dst_capacity: usize,
) -> Result<(&'a [u8], &'a mut Uninit)> {
    check_apart(src, src_size, dst, dst_capacity)?;
    // SAFETY: the module's contract, the two are apart, and `Uninit` is a slice of such items.
    unsafe {
        let dst: *mut [MaybeUninit<u8>] = uninitialised(dst.cast(), dst_capacity)?;
        Ok((input(src.cast(), src_size)?, &mut *(dst as *mut Uninit)))
    }
}

/// A string that ends with a zero byte.
pub(super) unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a CStr> {
    check_array(pointer, 1)?;
    // SAFETY: the module's contract, and the pointer is not NULL.
    Ok(unsafe { CStr::from_ptr(pointer) })
}

#[inline]
fn check_apart(
    src: *const c_void,
    src_size: usize,
    dst: *mut c_void,
    dst_capacity: usize,
) -> Result<()> {
    let starts_within = |inner: usize, outer: usize, size| inner.wrapping_sub(outer) < size;
    if (src_size != 0 && dst_capacity != 0 && !src.is_null() && !dst.is_null())
        && (starts_within(dst.addr(), src.addr(), src_size)
            || starts_within(src.addr(), dst.addr(), dst_capacity))
    {
        return Err(Error::invalid_argument("the input and output buffers overlap"));
    }
    Ok(())
}

#[inline]
fn check_array<T>(pointer: *const T, count: usize) -> Result<()> {
    if pointer.is_null() {
        return Err(NULL);
    }
    if !pointer.is_aligned() {
        return Err(Error::invalid_argument("an array is not aligned for its type"));
    }
    if Layout::array::<T>(count).is_err() {
        return Err(Error::invalid_argument("no array has {} items").with([count as u64]));
    }
    Ok(())
}

/// Stores in `*place` a handle to what `make` gives, or NULL. C owns it until it comes back to
/// [`free_handle`].
pub(super) unsafe fn construct<T>(
    place: *mut *mut T,
    make: impl FnOnce() -> Result<T>,
) -> Result<()> {
    const { assert!(size_of::<T>() != 0) };
    // SAFETY: the module's contract.
    let place = unsafe { out_param(place) }?.write(core::ptr::null_mut());
    let value = make()?;
    // SAFETY: the layout is not empty. `Box::new` would abort where this returns NULL.
    let memory = unsafe { out_param(alloc(Layout::new::<T>()).cast::<T>()) };
    *place = memory.or(Err(Error::NO_MEMORY))?.write(value);
    Ok(())
}

/// Drops a handle. `pointer` is NULL, or came from [`construct`] and is not used again.
pub(super) unsafe fn free_handle<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the global allocator gave it with the layout of `T`, as a box requires.
        drop(unsafe { Box::from_raw(pointer) });
    }
}
