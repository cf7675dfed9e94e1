//! Newmark's rule for a host's own time loop.

use super::arguments::{array, array_mut, free, hand_over, object, output};
use super::status::{boundary, fesra_status, lean_boundary};
use crate::mechanics::newmark::Newmark;

/// Newmark's rule for one time step. It never changes, so threads may share it. It is linear: the same calls
/// serve the response and, on arrays of any layout, all its gradients.
pub struct fesra_newmark(Newmark);

/// Makes the rule. `gamma` = 0.5 with `beta` = 0.25 is the average acceleration.
/// @return FESRA_INVALID_VALUE unless dt is positive, beta at least 1e-6 and gamma not negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_new(
    dt: f64,
    gamma: f64,
    beta: f64,
    out: *mut *mut fesra_newmark,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        hand_over(unsafe { output(out, "out")? }, fesra_newmark(Newmark::new(dt, gamma, beta)?));
        Ok(())
    })
}

/// The factors in the tangent K + `damping` C + `mass` M, which are dv/du and da/du.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_factors(
    rule: *const fesra_newmark,
    damping: *mut f64,
    mass: *mut f64,
) -> fesra_status {
    lean_boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (rule, outputs) =
            unsafe { (object(rule, "rule")?, [output(damping, "damping")?, output(mass, "mass")?]) };
        outputs.into_iter().zip(rule.0.factors()).for_each(|(out, factor)| _ = out.write(factor));
        Ok(())
    })
}

/// Starts a step from the old u, v and a, `count` numbers each: `v` and `a` become what they would be at a new
/// u of zero. On the gradients, that gives the known terms of the sensitivity equation.
/// @return FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_predict(
    rule: *const fesra_newmark,
    u: *const f64,
    v: *mut f64,
    a: *mut f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    lean_boundary(|| unsafe {
        let (v, a) = (array_mut(v, count, "v")?, array_mut(a, count, "a")?);
        object(rule, "rule")?.0.predict(array(u, count, "u")?, v, a)
    })
}

/// Adds the share of the displacement `u`, or of a change of it, to `v` and `a`.
/// @return FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_correct(
    rule: *const fesra_newmark,
    u: *const f64,
    v: *mut f64,
    a: *mut f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    lean_boundary(|| unsafe {
        let (v, a) = (array_mut(v, count, "v")?, array_mut(a, count, "a")?);
        object(rule, "rule")?.0.correct(array(u, count, "u")?, v, a)
    })
}

/// The transpose of fesra_newmark_correct. The arrays hold how the objective depends on the step's
/// displacement, velocity and acceleration; `u` becomes the right-hand side of the transposed solve.
/// @return FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_adjoint_correct(
    rule: *const fesra_newmark,
    u: *mut f64,
    v: *const f64,
    a: *const f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    lean_boundary(|| unsafe {
        let (v, a) = (array(v, count, "v")?, array(a, count, "a")?);
        object(rule, "rule")?.0.adjoint_correct(array_mut(u, count, "u")?, v, a)
    })
}

/// The transpose of fesra_newmark_predict. After the solve, and once transpose(C) lambda has been taken from
/// `v` and M lambda from `a`, it overwrites all three with how the objective depends on the step before.
/// @return FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_adjoint_predict(
    rule: *const fesra_newmark,
    u: *mut f64,
    v: *mut f64,
    a: *mut f64,
    count: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    lean_boundary(|| unsafe {
        let (v, a) = (array_mut(v, count, "v")?, array_mut(a, count, "a")?);
        object(rule, "rule")?.0.adjoint_predict(array_mut(u, count, "u")?, v, a)
    })
}

/// Frees a rule. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_newmark_free(rule: *mut fesra_newmark) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { free(rule) }
}
