//! Gauss rules on the interval from 0 to 1.

use std::f64::consts::PI;

/// The most points in a rule.
pub(super) const MOST_POINTS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rule {
    Legendre,
    /// Has a point at each end.
    Lobatto,
}

/// The Legendre polynomial of degree `n`, shifted to the interval from 0 to 1.
pub(super) fn shifted_legendre(n: usize, x: f64) -> f64 {
    legendre(n + 1, 2.0 * x - 1.0).1
}

/// The Legendre polynomials of degrees `n` and `n` − 1 at `x`.
fn legendre(n: usize, x: f64) -> (f64, f64) {
    (1..n).fold((x, 1.0), |(last, before), k| {
        let k = k as f64;
        (((2.0 * k + 1.0) * x * last - k * before) / (k + 1.0), last)
    })
}

/// Newton's method; `step` gives the function over its slope.
fn polish(mut x: f64, step: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..50 {
        let step = step(x);
        x -= step;
        if step.abs() < 1e-10 {
            break;
        }
    }
    x
}

impl Rule {
    /// The position and the weight of each of `count` points, rising.
    pub(super) fn points(self, count: usize) -> Vec<(f64, f64)> {
        let n = count as f64;
        let point = |i: f64| match self {
            Self::Legendre => {
                let with_slope = |x: f64| {
                    let (p, before) = legendre(count, x);
                    (p, n * (x * p - before) / (x * x - 1.0))
                };
                let x =
                    polish(-libm::cos(PI * (i + 0.75) / (n + 0.5)), |x| with_slope(x).0 / with_slope(x).1);
                (x, 1.0 / ((1.0 - x * x) * with_slope(x).1.powi(2)))
            }
            Self::Lobatto => {
                let x = polish(-libm::cos(PI * i / (n - 1.0)), |x| {
                    let (p, before) = legendre(count - 1, x);
                    (x * p - before) / (n * p)
                });
                (x, 1.0 / (n * (n - 1.0) * legendre(count - 1, x).0.powi(2)))
            }
        };
        (0..count).map(|i| point(i as f64)).map(|(x, weight)| (0.5 * (1.0 + x), weight)).collect()
    }
}
