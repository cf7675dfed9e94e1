//! Linear systems under random excitation.

use std::ffi::c_char;

use super::arguments::{array, free, hand_over, object, object_mut, optional_text, output, text};
use super::result::fesra_result;
use super::status::{boundary, fesra_status};
use super::variables::fesra_variables;
use crate::base::{Result, Results};
use crate::stochastic::vibration::LinearSystem;

/// The system M u'' + C u' + K u = p f(t) under one random process f, in its complex modes.
pub struct fesra_linear_system(LinearSystem);

/// Hands over what `compute` makes of a system. The pointers are null or valid.
unsafe fn reporting(
    system: *const fesra_linear_system,
    out: *mut *mut fesra_result,
    compute: impl FnOnce(&LinearSystem) -> Result<Results>,
) -> fesra_status {
    boundary(|| {
        // SAFETY: this function's contract.
        let (system, out) = unsafe { (object(system, "system")?, output(out, "out")?) };
        hand_over(out, fesra_result(compute(&system.0)?));
        Ok(())
    })
}

/// Makes a linear system of up to 5,000 DOFs, and finds its complex modes. The matrices are each n x n.
/// @param[in] mass       Symmetric. DOFs may be massless.
/// @param[in] stiffness  Symmetric and positive definite.
/// @param[in] load       The n forces p that the process scales: -M r for a ground acceleration.
/// @param[in] options    Optional: "modes=k" keeps the lowest k complex modes, and "basis=k" seeks them among
///                       the lowest k undamped ones.
/// @return FESRA_INVALID_VALUE for a negative mass or an unstable system, FESRA_SINGULAR for a stiffness that is
///         not positive definite, FESRA_UNKNOWN_NAME, FESRA_TOO_LARGE or FESRA_NOT_CONVERGED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_new(
    mass: *const f64,
    damping: *const f64,
    stiffness: *const f64,
    load: *const f64,
    n: usize,
    options: *const c_char,
    out: *mut *mut fesra_linear_system,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe {
        let square = |matrix, name| array(matrix, n.saturating_mul(n), name);
        let [mass, damping, stiffness] =
            [square(mass, "mass")?, square(damping, "damping")?, square(stiffness, "stiffness")?];
        let (load, options, out) =
            (array(load, n, "load")?, optional_text(options, "options")?, output(out, "out")?);
        hand_over(out, fesra_linear_system(LinearSystem::new(mass, damping, stiffness, load, options)?));
        Ok(())
    })
}

/// Frees a linear system. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_free(system: *mut fesra_linear_system) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { free(system) }
}

/// The number of DOFs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_size(
    system: *const fesra_linear_system,
    n: *mut usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe {
        object(system, "system").and_then(|system| Ok(_ = output(n, "n")?.write(system.0.size())))
    })
}

/// Chooses m responses, each a weighted sum of displacements and velocities. At first they are the n displacements.
/// @param[in] displacement  n x m.
/// @param[in] velocity      Optional: n x m.
/// @return FESRA_WRONG_SIZE, FESRA_INVALID_VALUE or FESRA_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_set_responses(
    system: *mut fesra_linear_system,
    displacement: *const f64,
    velocity: *const f64,
    n: usize,
    m: usize,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    boundary(|| unsafe {
        let (system, count) = (&mut object_mut(system, "system")?.0, n.saturating_mul(m));
        crate::base::check::length("a response", n, system.size())?;
        let velocity = (!velocity.is_null()).then(|| array(velocity, count, "velocity")).transpose()?;
        system.set_responses(array(displacement, count, "displacement")?, velocity)
    })
}

/// The complex modes: "omega", "damping_ratio", "eigenvalue_real" and "eigenvalue_imaginary" for each conjugate
/// pair or real eigenvalue, and "shape_real" and "shape_imaginary" (n x modes).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_modes(
    system: *const fesra_linear_system,
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { reporting(system, out, LinearSystem::modes) }
}

/// The steady responses at `count` circular frequencies: "frf_real" and "frf_imaginary", each count x m.
/// @return FESRA_INVALID_VALUE for an undamped system, or FESRA_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_frequency_response(
    system: *const fesra_linear_system,
    omega: *const f64,
    count: usize,
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe { reporting(system, out, |system| system.frequency_response(array(omega, count, "omega")?)) }
}

/// A statistic of the responses to a process, which is taken in continuous time.
/// @param[in] kind        From rest, at t = 0 and at each step: "moments", "covariance", or "first_passage" with the
///                        `values` barrier[, second_barrier]. In the long run: "stationary", or "spectral_density"
///                        with any number of circular frequencies.
/// @param[in] excitation  One process with no mean, of any kind but "basis".
/// @return FESRA_UNKNOWN_NAME, FESRA_WRONG_SIZE, FESRA_INVALID_VALUE or FESRA_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_linear_system_statistic(
    system: *const fesra_linear_system,
    kind: *const c_char,
    excitation: *const fesra_variables,
    values: *const f64,
    count: usize,
    out: *mut *mut fesra_result,
) -> fesra_status {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        reporting(system, out, |system| {
            system.statistic(
                text(kind, "kind")?,
                &object(excitation, "excitation")?.0,
                array(values, count, "values")?,
            )
        })
    }
}
