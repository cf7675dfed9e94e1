//! The root of a function of one variable that rises through it: Newton's method, kept inside a bracket.

const MOST_ITERATIONS: usize = 400;

/// The last point of a search. Both numbers are NaN where it has found no root.
pub(crate) struct Root {
    pub x: f64,
    pub slope: f64,
    /// The Newton step that is left.
    pub correction: f64,
}

/// The root of an increasing function. `f` gives the value and the slope.
///
/// `scale` is the width over which `f` is roughly straight. Until the root is bracketed, a step is at most
/// `scale` at first and twice the limit of the last one after that.
pub(crate) fn increasing(f: impl Fn(f64) -> (f64, f64), start: f64, scale: f64) -> f64 {
    let root = search(&f as &dyn Fn(f64) -> (f64, f64), start, Some(scale));
    root.x + root.correction
}

/// The first root downhill of `start`, to rounding. `f` has the units of x, and gives the value and the slope.
#[inline]
pub(crate) fn downhill(f: impl Fn(f64) -> (f64, f64), start: f64) -> Root {
    search(f, start, None)
}

#[inline]
fn search(f: impl Fn(f64) -> (f64, f64), start: f64, scale: Option<f64>) -> Root {
    // The ends of the bracket, where the function is negative and positive.
    let (mut below, mut above) = (f64::NEG_INFINITY, f64::INFINITY);
    let (mut x, mut last_step, mut limit) = (start, f64::INFINITY, scale.unwrap_or(f64::INFINITY));
    for _ in 0..MOST_ITERATIONS {
        let (value, slope) = f(x);
        if value.is_nan() {
            break;
        }
        let (newton, rises) = (-value / slope, slope > 0.0 && slope < f64::INFINITY);
        let tolerance = match scale {
            Some(scale) => 1e-10 * scale + 4.0 * f64::EPSILON * x.abs(),
            None => 4.0 * f64::EPSILON * x.abs().max(start.abs()),
        };
        if rises && newton.abs() <= tolerance {
            return Root { x, slope, correction: newton };
        }
        *(if value < 0.0 { &mut below } else { &mut above }) = x;
        let (inside, width) = (rises && below < x + newton && x + newton < above, above - below);
        let next = if width.is_finite() {
            // Bisection takes over wherever Newton's steps do not halve.
            if inside && newton.abs() < 0.5 * last_step { x + newton } else { 0.5 * (below + above) }
        } else {
            let blind = if scale.is_some() { limit } else { value.abs() };
            let length = if inside { newton.abs().min(limit) } else { blind };
            limit *= 2.0;
            x - length.copysign(value)
        };
        if value == 0.0 || next == below || next == above || width <= f64::EPSILON * scale.unwrap_or(0.0) {
            return Root { x, slope, correction: if scale.is_some() { 0.0 } else { newton } };
        }
        (last_step, x) = ((next - x).abs(), next);
    }
    Root { x: f64::NAN, slope: f64::NAN, correction: 0.0 }
}
