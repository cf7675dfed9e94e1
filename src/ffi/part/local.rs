//! What lies inside or along a part: local responses and element loads.

use std::ffi::c_char;

use super::{changing, fesra_part, gradients, reading};
use crate::ffi::arguments::{array, array_mut, output, text};
use crate::ffi::status::fesra_status;

/// Has the part differentiate a local response from now on, such as "section[0].fibre[3].stress".
/// @param[out] response  Its number in this part.
/// @return FESRA_UNKNOWN_NAME, also where the path fits several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_watch(
    part: *mut fesra_part,
    path: *const c_char,
    response: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            output(response, "response")?.write(part.watch(text(path, "path")?)?);
            Ok(())
        })
    }
}

/// The value of a watched response at the trial or, where there is none, at the last commit.
/// @return FESRA_OUT_OF_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_response(
    part: *mut fesra_part,
    response: usize,
    value: *mut f64,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            output(value, "value")?.write(part.response(response)?);
            Ok(())
        })
    }
}

/// Its derivative, for gradients that have had their unconditional call in that step.
/// @param[out] derivative  `count` numbers.
/// @return FESRA_OUT_OF_RANGE or FESRA_OUT_OF_ORDER.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_response_derivative(
    part: *mut fesra_part,
    response: usize,
    first: usize,
    count: usize,
    derivative: *mut f64,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            let gradients = gradients(part, first, count)?;
            array_mut(derivative, count, "derivative")?
                .copy_from_slice(part.response_derivative(response, gradients)?);
            Ok(())
        })
    }
}

/// The number of components of its uniform load: wx, wy and in space wz. Only beams have any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_load_size(part: *const fesra_part, loads: *mut usize) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { reading(part, |part| output(loads, "loads").map(|loads| _ = loads.write(part.load_size()))) }
}

/// Sets the uniform load of the trials to come, per length and in the initial local axes.
/// The force of a trial then holds the load's reactions.
/// @return FESRA_WRONG_SIZE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_set_load(
    part: *mut fesra_part,
    load: *const f64,
    loads: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { changing(part, |part| part.set_load(array(load, loads, "load")?)) }
}

/// Sets the derivative of the load, until it is set again. It enters the conditional derivative, so it comes
/// before the step's unconditional call.
/// @param[in] dload  loads x count.
/// @return FESRA_OUT_OF_RANGE or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_set_load_derivative(
    part: *mut fesra_part,
    first: usize,
    count: usize,
    dload: *const f64,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            part.set_load_derivative(
                gradients(part, first, count)?,
                array(dload, part.load_size() * count, "dload")?,
            )
        })
    }
}

/// d force / d load at the trial, which displacement control needs where the load is scaled.
/// @param[out] tangent  n x loads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_part_load_tangent(part: *mut fesra_part, tangent: *mut f64) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        changing(part, |part| {
            array_mut(tangent, part.size() * part.load_size(), "tangent")?
                .copy_from_slice(part.load_tangent()?);
            Ok(())
        })
    }
}
