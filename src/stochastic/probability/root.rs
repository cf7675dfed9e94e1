//! The root of an increasing function of one variable.

/// Finds the root by Newton steps, falling back on bisection. `f` gives the value and the slope.
///
/// `scale` is the width over which `f` is roughly straight. Until the root is bracketed, a step is at most
/// `scale` at first and twice the limit of the last one after that.
pub(super) fn increasing(f: impl Fn(f64) -> (f64, f64), start: f64, scale: f64) -> f64 {
    let (mut below, mut above) = (f64::NEG_INFINITY, f64::INFINITY);
    let (mut x, mut limit) = (start, scale);
    for _ in 0..400 {
        let (value, slope) = f(x);
        if value == 0.0 {
            return x;
        }
        *(if value < 0.0 { &mut below } else { &mut above }) = x;
        let newton = if slope > 0.0 && slope.is_finite() { (value / slope).abs() } else { f64::INFINITY };
        let toward = -value.signum();
        if newton <= 1e-10 * scale + 4.0 * f64::EPSILON * x.abs() {
            return x + toward * newton;
        }
        let half = 0.5 * (above - below);
        if half.is_infinite() {
            x += toward * newton.min(limit);
            limit *= 2.0;
        } else if half <= f64::EPSILON * (scale + x.abs()) {
            return x;
        } else {
            let step = if newton < limit.min(2.0 * half) { newton } else { half };
            x += toward * step;
            limit = 0.7 * step;
        }
    }
    f64::NAN
}
