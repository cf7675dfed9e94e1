//! Reliability analyses, by callback and by ask/tell.

use std::ffi::{c_char, c_void};

use super::arguments::{array, copy_out, free, hand_over, object, object_mut, output, text};
use super::result::fesra_result;
use super::status::{
    FESRA_INVALID_VALUE, FESRA_NOT_CONVERGED, FESRA_SINGULAR, boundary, boundary_with_callbacks, fesra_status,
};
use super::variables::fesra_variables;
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, check};
use crate::stochastic::reliability::driver::analysis::Analysis;
use crate::stochastic::reliability::driver::answer::Cause;

/// A reliability analysis. It may move between threads, but only one may use it at a time.
pub struct fesra_analysis(pub(super) Analysis);

/// The host's model. It writes the `m` responses at the `n` numbers `x` to `values`, and their derivatives
/// to `gradient` (n x m, filled with zeros on entry), which is NULL when it is not wanted.
/// It returns 0; above 0 where its analysis failed at x, which NaN or infinity also says; or below 0 to stop.
/// Above 0, FESRA_INVALID_VALUE says that x makes a parameter invalid, and FESRA_NOT_CONVERGED or FESRA_SINGULAR
/// that there was no equilibrium. `values` holds NaN on entry: a run that fails may write those that it reached.
/// It runs under the host's floating-point traps. It must not throw, jump out, or use the calling analysis.
pub type fesra_evaluator = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        x: *const f64,
        n: usize,
        values: *mut f64,
        m: usize,
        gradient: *mut f64,
    ) -> i32,
>;

/// The kind of error that an evaluator's status above 0 stands for.
fn failure_kind(status: i32) -> ErrorKind {
    match status {
        FESRA_INVALID_VALUE => ErrorKind::InvalidValue,
        FESRA_NOT_CONVERGED => ErrorKind::NotConverged,
        FESRA_SINGULAR => ErrorKind::Singular,
        _ => ErrorKind::HostFailed,
    }
}

/// The host's pointer, on its way to the threads that the host has asked for.
struct Shared(*mut c_void);

// SAFETY: with the option "threads" the host promises an evaluator that may be called on several at once.
unsafe impl Sync for Shared {}

impl Shared {
    fn get(&self) -> *mut c_void {
        self.0
    }
}

/// Makes an analysis of a copy of `variables`, with default options.
/// @param[in] method  "form": the one response is g, and failure is g <= 0.
///                    fesra_kinds lists the other methods of reliability.
///                    "telm": `variables` hold one process, and the response is that at its last step.
/// @return FESRA_UNKNOWN_NAME; FESRA_WRONG_SIZE if there are no variables; FESRA_INVALID_VALUE if their
///         correlations are not positive definite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_new(
    method: *const c_char,
    variables: *const fesra_variables,
    out: *mut *mut fesra_analysis,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (method, variables, out) =
            unsafe { (text(method, "method")?, object(variables, "variables")?, output(out, "out")?) };
        hand_over(out, fesra_analysis(Analysis::new(method, &variables.0)?));
        Ok(())
    })
}

/// Sets an option. An analysis that has ended goes back to its start.
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE, FESRA_INVALID_VALUE, or FESRA_OUT_OF_ORDER while it is under way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_set(
    analysis: *mut fesra_analysis,
    option: *const c_char,
    values: *const f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe {
        object_mut(analysis, "analysis")?.0.set(text(option, "option")?, array(values, count, "values")?)
    })
}

/// The length `n` of a point, and the number `m` of responses at each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_size(
    analysis: *const fesra_analysis,
    n: *mut usize,
    m: *mut usize,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (analysis, n, m) = unsafe { (object(analysis, "analysis")?, output(n, "n")?, output(m, "m")?) };
        n.write(analysis.0.variables().len());
        m.write(analysis.0.response_count());
        Ok(())
    })
}

/// Runs the analysis to its end, calling `evaluator` on this thread. An analysis that was cancelled goes on
/// from where it stopped, and one that has ended starts anew. After an error its best point stays readable.
/// With the option "threads", `evaluator` is also called on other threads at the same time, with the same `user`.
/// @param[in] user  Optional: passed to `evaluator` as it is.
/// @return FESRA_NOT_CONVERGED, FESRA_SINGULAR if the gradient vanishes, FESRA_HOST_FAILED or FESRA_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_run(
    analysis: *mut fesra_analysis,
    evaluator: fesra_evaluator,
    user: *mut c_void,
) -> fesra_status {
    boundary_with_callbacks(|traps| {
        // SAFETY: the caller keeps the header's rules.
        let analysis = unsafe { object_mut(analysis, "analysis")? };
        let Some(evaluator) = evaluator else {
            fail!(NullArgument, "evaluator is NULL; pass a function, or use fesra_analysis_ask");
        };
        let user = Shared(user);
        let mut host = |x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>| {
            let gradient = gradient.map_or(std::ptr::null_mut(), <[f64]>::as_mut_ptr);
            // SAFETY: the arrays have the sizes that the evaluator's contract states.
            let call = || unsafe {
                evaluator(user.get(), x.as_ptr(), x.len(), values.as_mut_ptr(), values.len(), gradient)
            };
            match traps.around(call) {
                0 => Ok(()),
                code @ 1.. => {
                    Err(Error::formatted(failure_kind(code), format_args!("the evaluator returned {code}")))
                }
                code => fail!(
                    Cancelled,
                    "the evaluator returned {code}, which stops the analysis; run it again to go on"
                ),
            }
        };
        analysis.0.run_parallel(&mut host)
    })
}

/// Asks for the next batch of points, which fesra_analysis_points then copies out. The host may evaluate them
/// in any order or at once. Asking again before fesra_analysis_tell gives the same batch.
/// @param[out] count      The number of points; 0 once the analysis has succeeded.
/// @param[out] gradients  1 if gradients are wanted as well as values, or else 0.
/// @return The error that ended the analysis, as for fesra_analysis_run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_ask(
    analysis: *mut fesra_analysis,
    count: *mut usize,
    gradients: *mut i32,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (analysis, count, gradients) = unsafe {
            (object_mut(analysis, "analysis")?, output(count, "count")?, output(gradients, "gradients")?)
        };
        let batch = analysis.0.ask()?;
        count.write(batch.map_or(0, |batch| batch.points().len()));
        gradients.write(batch.is_some_and(|batch| batch.wants_gradients()).into());
        Ok(())
    })
}

/// Copies the points of the batch that was last asked for.
/// @param[out] x  Room for `capacity` numbers, of which n x count are written.
/// @return FESRA_OUT_OF_ORDER if no batch is waiting, or FESRA_WRONG_SIZE if the capacity is too small.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_points(
    analysis: *const fesra_analysis,
    x: *mut f64,
    capacity: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe {
        let analysis = object(analysis, "analysis")?;
        output(x, "x")?;
        copy_out("the batch", analysis.0.asked()?.numbers(), x, capacity, std::ptr::null_mut())
    })
}

/// Answers the batch that was last asked for. If this ends the analysis, the next ask says how.
/// @param[in] values     m x count.
/// @param[in] gradients  n x m x count. Not read, and optional, unless gradients were wanted.
/// @param[in] statuses   Optional: for each point, what a fesra_evaluator would return.
/// @return FESRA_OUT_OF_ORDER if no batch is waiting, FESRA_WRONG_SIZE, or FESRA_CANCELLED if a status is
///         below 0. The batch then still waits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_tell(
    analysis: *mut fesra_analysis,
    n: usize,
    m: usize,
    count: usize,
    values: *const f64,
    gradients: *const f64,
    statuses: *const i32,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules, and the sizes are checked before any array is read.
    boundary(|| unsafe {
        let analysis = &mut object_mut(analysis, "analysis")?.0;
        let batch = analysis.asked()?;
        check::length("the batch of answers (count)", count, batch.points().len())?;
        check::length("a point (n)", n, analysis.variables().len())?;
        check::length("a point's values (m)", m, analysis.response_count())?;
        let values = array(values, m * count, "values")?;
        let gradients =
            array(gradients, if batch.wants_gradients() { n * m * count } else { 0 }, "gradients")?;
        let statuses = array(statuses, if statuses.is_null() { 0 } else { count }, "statuses")?;
        if let Some(k) = statuses.iter().position(|&status| status < 0) {
            fail!(Cancelled, "statuses[{k}] is below 0, which stops the analysis; tell again to go on");
        }
        let cause = |k: usize| (statuses[k] > 0).then(|| Cause::of(failure_kind(statuses[k])));
        analysis.tell_causes(values, gradients, statuses.len(), &cause)
    })
}

/// The results as they stand. Unless the analysis has succeeded, "converged" is 0, "beta" and "pf" are absent,
/// and "design_point" is only the best point so far. For "telm", "beta" is NaN at each threshold that has
/// not been solved, and the others can be used.
/// @param[out] out  Free it with fesra_result_free.
/// @return FESRA_OUT_OF_ORDER before the analysis has started.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_result(
    analysis: *const fesra_analysis,
    out: *mut *mut fesra_result,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (analysis, out) = unsafe { (object(analysis, "analysis")?, output(out, "out")?) };
        hand_over(out, fesra_result(analysis.0.results()?));
        Ok(())
    })
}

/// Takes an analysis back to its start, and keeps its options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_reset(analysis: *mut fesra_analysis) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe { object_mut(analysis, "analysis")? }.0.reset())
}

/// Frees an analysis. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_analysis_free(analysis: *mut fesra_analysis) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { free(analysis) }
}
