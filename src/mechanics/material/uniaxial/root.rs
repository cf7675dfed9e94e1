//! A law's inner equation: solved in plain floats, and differentiated at the root.

use num_dual::Dual64;

use crate::base::scalar::Scalar;

/// An equation r(z; inputs) = 0 whose residual rises through the root that is wanted.
pub(super) trait Equation<const N: usize> {
    /// It raises a base to the power of an input with `power`.
    fn residual<S: Scalar>(z: S, inputs: [S; N], power: impl Fn(S, S) -> S) -> S;
}

/// The first root downhill of `start`, with its derivatives; NaN where there is none.
#[inline(always)]
pub(super) fn solve<E: Equation<N>, S: Scalar, const N: usize>(start: f64, inputs: [S; N]) -> S {
    let plain = inputs.map(|input| Dual64::from(input.value()));
    let (root, slope) = newton(start, |z| {
        E::residual(Dual64::new(z, 1.0), plain, |base, exponent| base.fixed_power(exponent.re))
    });
    // One more Newton step, now in dual numbers, is the implicit function theorem.
    -E::residual(S::from(root), inputs, S::power) / slope + root
}

/// Newton's method, kept inside a bracket once it has one. Returns the root and the slope there.
fn newton(start: f64, residual: impl Fn(f64) -> Dual64) -> (f64, f64) {
    let (mut below, mut above) = (f64::NEG_INFINITY, f64::INFINITY);
    let (mut z, mut stride) = (start, f64::INFINITY);
    for _ in 0..400 {
        let Dual64 { re: r, eps: slope, .. } = residual(z);
        if r.is_nan() {
            break;
        }
        let step = -r / slope;
        if slope > 0.0 && step.abs() <= 4.0 * f64::EPSILON * z.abs().max(start.abs()) {
            return (z, slope);
        }
        *(if r < 0.0 { &mut below } else { &mut above }) = z;
        let inside = below < z + step && z + step < above;
        let next = if (above - below).is_finite() {
            if inside && step.abs() < 0.5 * stride { z + step } else { 0.5 * (below + above) }
        } else if inside {
            z + step
        } else {
            z - r
        };
        if next == below || next == above {
            return (z, slope);
        }
        (stride, z) = ((next - z).abs(), next);
    }
    (f64::NAN, f64::NAN)
}
