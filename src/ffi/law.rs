//! A host's own law, through a callback.

use std::ffi::{c_char, c_void};
use std::sync::Arc;

use super::arguments::{array, free, hand_over, object, optional_text, output, text};
use super::part::fesra_part;
use super::status::{boundary, fesra_status};
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result, kind};
use crate::mechanics::material::{HostLaw, MOST_VARIABLES, Routine, Uniaxial};
use crate::mechanics::part::Part;

/// A host's own uniaxial law. It never changes, so threads may share it.
pub struct fesra_law(Arc<dyn Uniaxial>);

/// One step of a host's law: a pure function of the strain, the old history and the parameters.
///
/// It sets the stress, the consistent tangent and the new `history`, which comes as a copy of `old`.
/// `jacobian` is NULL unless the law was made with "exact" and is being differentiated. It then comes as zeros,
/// and takes d (stress, history) / d (strain, old, parameters), column-major. With "complex_step" every number
/// is a pair of doubles, real and imaginary, and the tangent may be left unset.
///
/// It returns 0; above 0 where the step has no solution, which asks for a smaller one; below 0 to fail the call.
/// It runs with floating-point traps masked, on the thread that uses the part, and must not use that part.
pub type fesra_law_step = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        strain: *const f64,
        old: *const f64,
        parameters: *const f64,
        stress: *mut f64,
        tangent: *mut f64,
        history: *mut f64,
        jacobian: *mut f64,
    ) -> i32,
>;

/// Frees what `user` points to.
pub type fesra_release = Option<unsafe extern "C" fn(user: *mut c_void)>;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Exact,
    ComplexStep,
    Differences,
}

/// Small enough that its square is lost beside any real part.
const IMAGINARY: f64 = 1e-60;

struct Callback {
    step: fesra_law_step,
    user: *mut c_void,
    release: fesra_release,
    method: Method,
    history: usize,
}

// SAFETY: the header says that the callbacks run on whichever thread uses or frees a part of the law.
unsafe impl Send for Callback {}
// SAFETY: as above.
unsafe impl Sync for Callback {}

impl Drop for Callback {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: the caller gave this function for this pointer, and nothing uses the pointer again.
            unsafe { release(self.user) };
        }
    }
}

impl Callback {
    /// Calls the host with numbers of `N` doubles each, and returns the tangent. `jacobian` is empty or whole.
    fn call<const N: usize>(
        &self,
        inputs: &[[f64; N]],
        outputs: &mut [[f64; N]],
        jacobian: &mut [f64],
    ) -> Result<f64> {
        let ((old, parameters), mut tangent) = (inputs[1..].split_at(self.history), [f64::NAN; N]);
        let (stress, history) = outputs[..=self.history].split_at_mut(1);
        stress[0] = [f64::NAN; N];
        history.copy_from_slice(old);
        let jacobian = if jacobian.is_empty() { std::ptr::null_mut() } else { jacobian.as_mut_ptr() };
        let [strain, old, parameters] = [inputs, old, parameters].map(|numbers| numbers.as_ptr().cast());
        let [stress, history] = [stress, history].map(|numbers| numbers.as_mut_ptr().cast());
        // SAFETY: each array has the size that the law's names give, as the callback's contract says.
        let run = |step: unsafe extern "C" fn(_, _, _, _, _, _, _, _) -> i32| unsafe {
            step(self.user, strain, old, parameters, stress, tangent.as_mut_ptr(), history, jacobian)
        };
        match self.step.map_or(-1, run) {
            0 => Ok(tangent[0]),
            1.. => fail!(NotConverged, "the step has no solution; cut the step"),
            status => {
                let message = format_args!("its callback returned {status} at a strain of {}", inputs[0][0]);
                Err(Error::formatted(ErrorKind::HostFailed, message).fatal())
            }
        }
    }

    /// The outputs with an imaginary step in one input, and the host's own tangent or NaN.
    fn complex(&self, inputs: &[f64], column: usize) -> Result<([[f64; 2]; 1 + MOST_VARIABLES], f64)> {
        let (mut lifted, mut outputs) = ([[0.0; 2]; 1 + 2 * MOST_VARIABLES], [[0.0; 2]; _]);
        inputs.iter().zip(&mut lifted).for_each(|(&input, lifted)| lifted[0] = input);
        lifted[column][1] = IMAGINARY;
        let tangent = self.call(&lifted[..inputs.len()], &mut outputs, &mut [])?;
        Ok((outputs.map(|[real, imaginary]| [real, imaginary / IMAGINARY]), tangent))
    }
}

impl Routine for Callback {
    fn step(&self, inputs: &[f64], outputs: &mut [f64]) -> Result<f64> {
        if self.method != Method::ComplexStep {
            return self.call::<1>(inputs.as_chunks().0, outputs.as_chunks_mut().0, &mut []);
        }
        let (found, tangent) = self.complex(inputs, 0)?;
        outputs.iter_mut().zip(found).for_each(|(output, found)| *output = found[0]);
        Ok(if tangent.is_nan() { found[0][1] } else { tangent })
    }

    fn jacobian(&self, inputs: &[f64], rows: &mut [f64]) -> Result<bool> {
        let (columns, count) = (inputs.len(), 1 + self.history);
        match self.method {
            Method::Differences => return Ok(false),
            Method::ComplexStep => {
                for column in 0..columns {
                    let (found, _) = self.complex(inputs, column)?;
                    (0..count).for_each(|row| rows[row * columns + column] = found[row][1]);
                }
            }
            Method::Exact => {
                rows.fill(0.0);
                self.call::<1>(inputs.as_chunks().0, &mut [[0.0]; 1 + MOST_VARIABLES], rows)?;
                transpose(rows, count, columns);
            }
        }
        Ok(true)
    }
}

/// Turns a matrix that is stored by columns into one stored by rows, in place.
fn transpose(matrix: &mut [f64], rows: usize, columns: usize) {
    let source = |k: usize| k / columns + rows * (k % columns);
    for k in 0..matrix.len() {
        // An entry that came from before k has since been swapped onwards.
        let mut from = source(k);
        while from < k {
            from = source(from);
        }
        matrix.swap(k, from);
    }
}

/// Makes a law of a host's callback. Its material points serve like those of any built-in law.
/// @param[in] parameters  Optional: their names, separated by blanks or commas; at most 64.
/// @param[in] history     Optional: the names of the history variables, which start at zero; at most 64.
/// @param[in] jacobian    Where the step's derivatives come from: "exact", from the callback; "complex_step";
///                        or "differences", which are approximate.
/// @param[in] user        Optional: passed to `step` as it is. It must outlive the law and all parts made of it.
/// @param[in] release     Optional: called with `user` once those are all freed. It is not called if this fails.
/// @return FESRA_UNKNOWN_NAME or FESRA_INVALID_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_law_new(
    name: *const c_char,
    parameters: *const c_char,
    history: *const c_char,
    jacobian: *const c_char,
    step: fesra_law_step,
    user: *mut c_void,
    release: fesra_release,
    out: *mut *mut fesra_law,
) -> fesra_status {
    const METHODS: [(&str, Method); 3] = [
        ("exact", Method::Exact),
        ("complex_step", Method::ComplexStep),
        ("differences", Method::Differences),
    ];
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (name, lists, jacobian, out) = unsafe {
            let lists = [optional_text(parameters, "parameters")?, optional_text(history, "history")?];
            (text(name, "name")?, lists, text(jacobian, "jacobian")?, output(out, "out")?)
        };
        if step.is_none() {
            fail!(NullArgument, "step is NULL; pass the law's function");
        }
        let method = kind::find("jacobian", jacobian, &METHODS, |method| method.0)?.1;
        let callback = |history| Callback { step, user, release, method, history };
        hand_over(out, fesra_law(HostLaw::uniaxial(name, lists, callback)?));
        Ok(())
    })
}

/// Makes a material point of a host's law. The virgin stress at zero strain must be zero.
/// @return FESRA_WRONG_SIZE, FESRA_INVALID_VALUE, or FESRA_HOST_FAILED, as can any later call that runs the law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_law_material(
    law: *const fesra_law,
    parameters: *const f64,
    count: usize,
    out: *mut *mut fesra_part,
) -> fesra_status {
    boundary(|| {
        // SAFETY: the caller keeps the header's rules.
        let (law, parameters, out) =
            unsafe { (object(law, "law")?, array(parameters, count, "parameters")?, output(out, "out")?) };
        hand_over(out, fesra_part(Part::material_of(law.0.clone(), parameters)?));
        Ok(())
    })
}

/// Frees a law. Parts made of it go on working. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_law_free(law: *mut fesra_law) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { free(law) }
}
