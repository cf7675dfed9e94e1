//! Realisations and statistics of a process.

use std::ffi::c_char;

use super::arguments::{array, hand_over, object, output, text};
use super::result::fesra_result;
use super::status::{boundary, fesra_status};
use super::variables::fesra_variables;
use crate::base::{Result, Results};
use crate::stochastic::probability::Variables;
use crate::stochastic::vibration::{process_statistic, simulate};

/// Hands over what `compute` makes of a named kind, a process and some values. The pointers are null or valid.
unsafe fn by_name(
    compute: fn(&str, &Variables, &[f64]) -> Result<Results>,
    (kind, name): (*const c_char, &str),
    process: *const fesra_variables,
    (values, count): (*const f64, usize),
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: this function's contract.
    boundary(|| unsafe {
        let (kind, process, out) = (text(kind, name)?, &object(process, "process")?.0, output(out, "out")?);
        hand_over(out, fesra_result(compute(kind, process, array(values, count, "values")?)?));
        Ok(())
    })
}

/// Draws "realisations" (steps x their number) of a process. Each depends only on the seed and on its place, so a
/// long run is drawn in batches, by any thread and in any order.
/// @param[in] method   "filter" for any process; "interpolated_filter", "cosines" or "fft" for "conte_peng".
/// @param[in] process  Variables that hold one process.
/// @param[in] values   Optional: the number of realisations, the seed, and how many to skip; then, for "cosines" and
///                     "fft", the number of terms and the cutoff frequency.
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE, FESRA_INVALID_VALUE or FESRA_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_simulate(
    method: *const c_char,
    process: *const fesra_variables,
    values: *const f64,
    count: usize,
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { by_name(simulate, (method, "method"), process, (values, count), out) }
}

/// Computes a statistic of a process itself, at each of its steps.
/// @param[in] kind     With its `values`: "spectrum" (any number of circular frequencies); and for "conte_peng",
///                     "mean_square", "crossing_rate" (barrier), "sampled_crossing_rate" (barrier) or "filters".
/// @param[in] process  Variables that hold one process.
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE, FESRA_INVALID_VALUE or FESRA_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_process_statistic(
    kind: *const c_char,
    process: *const fesra_variables,
    values: *const f64,
    count: usize,
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { by_name(process_statistic, (kind, "kind"), process, (values, count), out) }
}
