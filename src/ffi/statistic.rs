//! Statistics of tail-equivalent linear systems.

use std::ffi::c_char;

use super::arguments::{array, hand_over, object, output, text};
use super::result::fesra_result;
use super::status::{boundary, fesra_status};
use super::variables::fesra_variables;
use crate::stochastic::vibration::statistic;

/// Computes a statistic of the linear systems that "telm" has found, with no host run.
/// @param[in]  kind        With its `values`, of which those in brackets may be left out:
///                         "distribution" ([time, tail]), "stationary" (threshold[, tail]),
///                         "first_passage" (duration, barrier[, second_barrier, tail]) or
///                         "series" (barrier[, second_barrier, samples, seed, tail]).
/// @param[in]  systems     The result of a "telm" analysis.
/// @param[in]  excitation  One process: that of the analysis, or any other with the same dt.
/// @param[out] out         Free it with fesra_result_free.
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE, FESRA_INVALID_VALUE, or FESRA_NOT_CONVERGED for a threshold that
///         was not solved or an impulse response that has not decayed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_statistic(
    kind: *const c_char,
    systems: *const fesra_result,
    excitation: *const fesra_variables,
    values: *const f64,
    count: usize,
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe {
        let (systems, excitation) = (&object(systems, "systems")?.0, &object(excitation, "excitation")?.0);
        let (kind, values, out) = (text(kind, "kind")?, array(values, count, "values")?, output(out, "out")?);
        hand_over(out, fesra_result(statistic(kind, systems, excitation, values)?));
        Ok(())
    })
}
