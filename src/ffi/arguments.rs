//! Turns C arguments into references and slices.
//!
//! Every function here has one contract: a pointer is null, or valid for the call and for the given count.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::path::Path;

use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};

/// The most entries that any array may have. A larger count is a mistake, such as a negative `int`.
const MOST_ENTRIES: usize = (1 << 31) - 1;
/// The most bytes of a name, a path or a list of options.
const MOST_TEXT_BYTES: usize = 1 << 16;

#[cold]
fn null(name: &str) -> Error {
    Error::formatted(ErrorKind::NullArgument, format_args!("{name} is NULL; pass a valid pointer"))
}

/// A handle to read.
pub(super) unsafe fn object<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: the module's contract.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

/// A handle to change.
pub(super) unsafe fn object_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    // SAFETY: the module's contract.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// A place for one value.
pub(super) unsafe fn output<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut MaybeUninit<T>> {
    // SAFETY: the module's contract.
    unsafe { object_mut(pointer.cast(), name) }
}

/// A place for one value that the caller may not want.
pub(super) unsafe fn optional_output<'a, T>(pointer: *mut T) -> Option<&'a mut MaybeUninit<T>> {
    // SAFETY: the module's contract.
    unsafe { pointer.cast::<MaybeUninit<T>>().as_mut() }
}

/// The bytes before a NUL.
unsafe fn bytes<'a>(pointer: *const c_char, name: &str) -> Result<&'a [u8]> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the module's contract.
    let bytes = unsafe { CStr::from_ptr(pointer) }.to_bytes();
    if bytes.len() > MOST_TEXT_BYTES {
        fail!(
            TooLarge,
            "{name} is longer than the limit of {MOST_TEXT_BYTES} bytes; check that it ends in a NUL"
        );
    }
    Ok(bytes)
}

/// A NUL-terminated UTF-8 string.
pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: the module's contract.
    let Ok(text) = str::from_utf8(unsafe { bytes(pointer, name) }?) else {
        fail!(InvalidValue, "{name} is not UTF-8 text; check that it ends in a NUL");
    };
    Ok(text)
}

/// As [`text`], where null stands for the empty string.
pub(super) unsafe fn optional_text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: the module's contract.
    if pointer.is_null() { Ok("") } else { unsafe { text(pointer, name) } }
}

/// A file's path. On Unix it may be any bytes, as the file system allows.
pub(super) unsafe fn path_of<'a>(pointer: *const c_char, name: &str) -> Result<&'a Path> {
    #[cfg(unix)]
    if !pointer.is_null() {
        use std::os::unix::ffi::OsStrExt;
        // SAFETY: the module's contract.
        return Ok(Path::new(std::ffi::OsStr::from_bytes(unsafe { bytes(pointer, name) }?)));
    }
    // SAFETY: the module's contract.
    unsafe { text(pointer, name) }.map(Path::new)
}

fn check_array(is_null: bool, count: usize, name: &str) -> Result<()> {
    if count > MOST_ENTRIES {
        fail!(
            TooLarge,
            "{name} is said to have {count} entries, and the limit is {MOST_ENTRIES}; check the count"
        );
    }
    if is_null && count > 0 { Err(null(name)) } else { Ok(()) }
}

/// An array to read. It may be null when it is empty.
pub(super) unsafe fn array<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    check_array(pointer.is_null(), count, name)?;
    // SAFETY: the module's contract, and the pointer is not null.
    Ok(if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(pointer, count) } })
}

/// An array to write. It may be null when it is empty.
pub(super) unsafe fn array_mut<'a, T>(pointer: *mut T, count: usize, name: &str) -> Result<&'a mut [T]> {
    check_array(pointer.is_null(), count, name)?;
    // SAFETY: the module's contract, and the pointer is not null.
    Ok(if count == 0 { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(pointer, count) } })
}

/// An array to write that the caller may not want.
pub(super) unsafe fn optional_array_mut<'a, T>(
    pointer: *mut T,
    count: usize,
    name: &str,
) -> Result<Option<&'a mut [T]>> {
    // SAFETY: the module's contract.
    if pointer.is_null() { Ok(None) } else { unsafe { array_mut(pointer, count, name) }.map(Some) }
}

/// Copies `values` to an optional array of `capacity` entries, and their number to an optional `length`.
pub(super) unsafe fn copy_out<T: Copy>(
    name: &str,
    values: &[T],
    out: *mut T,
    capacity: usize,
    length: *mut usize,
) -> Result<()> {
    if out.is_null() && length.is_null() {
        fail!(NullArgument, "both the array and its length are NULL; pass at least one");
    }
    if !out.is_null() && capacity < values.len() {
        fail!(
            WrongSize,
            "{name} has {} entries but the capacity is {capacity}; pass a larger array",
            values.len()
        );
    }
    // SAFETY: the module's contract, and `values` fits the capacity.
    let (out, length) = unsafe { (optional_array_mut(out, values.len(), "out")?, optional_output(length)) };
    if let Some(out) = out {
        out.copy_from_slice(values);
    }
    if let Some(length) = length {
        length.write(values.len());
    }
    Ok(())
}

/// Gives the caller ownership of a new object.
pub(super) fn hand_over<T>(out: &mut MaybeUninit<*mut T>, object: T) {
    out.write(Box::into_raw(Box::new(object)));
}

/// Frees what [`hand_over`] made. Null is allowed.
pub(super) unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the pointer came from `Box::into_raw`, and the caller does not use it again.
        drop(unsafe { Box::from_raw(pointer) });
    }
}
