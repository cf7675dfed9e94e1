//! A part's mass and initial stiffness.

use std::ffi::c_char;

use super::{changing, fesra_part, gradients, sized};
use crate::ffi::arguments::{array, array_mut, text};
use crate::ffi::status::fesra_status;

/// The matrix "initial_stiffness" (of the unloaded part), "lumped_mass" or "consistent_mass".
/// @param[out] matrix  n x n.
/// @return FESRA_UNKNOWN_NAME or FESRA_WRONG_SIZE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_matrix(
    part: *mut fesra_part,
    name: *const c_char,
    n: usize,
    matrix: *mut f64,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            let matrix = array_mut(matrix, sized(part, "a column", n)? * n, "matrix")?;
            matrix.copy_from_slice(part.matrix(text(name, "name")?)?);
            Ok(())
        })
    }
}

/// The derivative of such a matrix times a fixed vector, such as the acceleration or the velocity.
/// @param[out] out  n x count.
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE, FESRA_OUT_OF_RANGE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_matrix_derivative(
    part: *mut fesra_part,
    name: *const c_char,
    vector: *const f64,
    n: usize,
    first: usize,
    count: usize,
    out: *mut f64,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            let (vector, gradients) =
                (array(vector, sized(part, "vector", n)?, "vector")?, gradients(part, first, count)?);
            part.matrix_derivative(text(name, "name")?, vector, gradients, array_mut(out, n * count, "out")?)
        })
    }
}
