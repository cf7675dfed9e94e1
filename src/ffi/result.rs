//! Reading named arrays.

use std::ffi::c_char;

use super::arguments::{copy_out, free, object, output, text};
use super::status::{fesra_status, lean_boundary};
use crate::base::Results;
use crate::base::error::fail;

/// Named arrays with shapes, and texts. It owns its data and never changes, so threads may share it.
pub struct fesra_result(pub(super) Results);

/// Copies the numbers of an entry, column-major.
/// @param[out] out     Optional: room for `capacity` numbers. Pass NULL to learn the length.
/// @param[out] length  How many numbers the entry has. Optional when `out` is given.
/// @return FESRA_UNKNOWN_NAME, or FESRA_WRONG_SIZE if the capacity is too small.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_result_get(
    result: *const fesra_result,
    name: *const c_char,
    out: *mut f64,
    capacity: usize,
    length: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    lean_boundary(|| unsafe {
        let name = text(name, "name")?;
        copy_out(name, object(result, "result")?.0.get(name)?, out, capacity, length)
    })
}

/// Copies the extent of an entry along each axis. A single number has rank 0.
/// @param[out] shape  Optional: room for `capacity` extents.
/// @param[out] rank   The number of axes. Optional when `shape` is given.
/// @return FESRA_UNKNOWN_NAME, or FESRA_WRONG_SIZE if the capacity is too small.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_result_shape(
    result: *const fesra_result,
    name: *const c_char,
    shape: *mut usize,
    capacity: usize,
    rank: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    lean_boundary(|| unsafe {
        copy_out("the shape", object(result, "result")?.0.shape(text(name, "name")?)?, shape, capacity, rank)
    })
}

/// The text of an entry.
/// @param[out] out  A string that lives as long as the result, or NULL where the entry holds numbers.
/// @return FESRA_UNKNOWN_NAME.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_result_text(
    result: *const fesra_result,
    name: *const c_char,
    out: *mut *const c_char,
) -> fesra_status {
    lean_boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (result, name, out) =
            unsafe { (object(result, "result")?, text(name, "name")?, output(out, "out")?) };
        out.write(result.0.c_text(name)?.map_or(std::ptr::null(), |text| text.as_ptr()));
        Ok(())
    })
}

/// The number of entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_result_count(result: *const fesra_result, count: *mut usize) -> fesra_status {
    lean_boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (result, count) = unsafe { (object(result, "result")?, output(count, "count")?) };
        count.write(result.0.names().len());
        Ok(())
    })
}

/// The name of the entry at `index`.
/// @param[out] name  A string that lives as long as the result.
/// @return FESRA_OUT_OF_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_result_name(
    result: *const fesra_result,
    index: usize,
    name: *mut *const c_char,
) -> fesra_status {
    lean_boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (result, name) = unsafe { (object(result, "result")?, output(name, "name")?) };
        let Some(found) = result.0.c_name(index) else {
            fail!(OutOfRange, "there is no entry {index}; the result has {}", result.0.names().len());
        };
        name.write(found.as_ptr());
        Ok(())
    })
}

/// Frees a result. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_result_free(result: *mut fesra_result) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { free(result) }
}
