//! Both tails of the gamma and beta distributions, as logarithms, for shapes small and large.
//!
//! The series and continued fractions are those of the NIST DLMF: 8.7.1, 8.9.2 and 8.17.22.

use super::normal::{self, LN_ROOT_TAU, ln_complement, ln_sum};
use crate::base::root;

/// The shapes for which the sums below keep their accuracy and end soon.
pub(super) const SHAPES: std::ops::RangeInclusive<f64> = 1e-6..=1e10;

const MOST_TERMS: u32 = 10_000_000;

/// A distribution at one value of its working variable y.
pub(super) struct Tails {
    pub ln_lower: f64,
    pub ln_upper: f64,
    /// The logarithm of the density of y.
    pub ln_density: f64,
}

impl Tails {
    fn from_lower(ln_lower: f64, ln_density: f64) -> Self {
        Self { ln_lower, ln_upper: ln_complement(ln_lower), ln_density }
    }

    fn mirrored(self) -> Self {
        Self { ln_lower: self.ln_upper, ln_upper: self.ln_lower, ..self }
    }

    /// The standard normal value with the same tails.
    pub fn standard(&self) -> f64 {
        normal::from_ln_tails(self.ln_lower, self.ln_upper)
    }
}

/// The y whose tails are those of the standard normal value `z`, and dy/dz. `spread` is about y's
/// standard deviation. The density of y is log-concave, which suits Newton's method on the logarithms.
pub(super) fn invert(tails: impl Fn(f64) -> Tails, z: f64, spread: f64) -> (f64, f64) {
    let target = normal::ln_cdf(-z.abs());
    let miss = |y| {
        let Tails { ln_lower, ln_upper, ln_density } = tails(y);
        let (ln_tail, sign) = if z <= 0.0 { (ln_lower, 1.0) } else { (ln_upper, -1.0) };
        (sign * (ln_tail - target), (ln_density - ln_tail).exp())
    };
    let scale = spread.min(1.0);
    let y = root::increasing(miss, (z * scale).clamp(-3.0, 1.0), scale);
    (y, (normal::ln_pdf(z) - tails(y).ln_density).exp())
}

/// a ln a − a − ln Γ(a), by Stirling's series where the three terms would cancel.
fn ln_peak(a: f64) -> f64 {
    if a < 30.0 {
        return a * a.ln() - a - libm::lgamma(a);
    }
    let s = 1.0 / (a * a);
    0.5 * a.ln() - LN_ROOT_TAU - (1.0 / 12.0 - s * (1.0 / 360.0 - s * (1.0 / 1260.0 - s / 1680.0))) / a
}

/// first + n₁/(d₁ + n₂/(d₂ + ...)) by Lentz's method, where `term` gives (nₖ, dₖ).
fn continued_fraction(first: f64, term: impl Fn(u32) -> (f64, f64)) -> f64 {
    let off_zero = |v: f64| if v == 0.0 { 1e-300 } else { v };
    let (mut value, mut c, mut d) = (first, first, 0.0);
    let mut settled = false;
    for k in 1..MOST_TERMS {
        let (numerator, denominator) = term(k);
        c = off_zero(denominator + numerator / c);
        d = 1.0 / off_zero(denominator + numerator * d);
        value *= c * d;
        // Every other term of the beta fraction can be tiny, so two in a row must change nothing.
        let still = (c * d - 1.0).abs() <= 2.0 * f64::EPSILON;
        if (still && settled) || value.is_nan() {
            return value;
        }
        settled = still;
    }
    f64::NAN
}

/// The gamma distribution of shape `a` at y = ln(x/mean).
pub(super) fn gamma(a: f64, y: f64) -> Tails {
    let x = a * y.exp();
    if x == f64::INFINITY {
        return Tails::from_lower(0.0, f64::NEG_INFINITY);
    }
    let ln_density = a * (y - y.exp_m1()) + ln_peak(a);
    if x < a + 1.0 {
        let (mut sum, mut term, mut k) = (1.0, 1.0, 1.0);
        while term > 1e-18 * sum {
            term *= x / (a + k);
            sum += term;
            k += 1.0;
        }
        return Tails::from_lower(ln_density + (sum / a).ln(), ln_density);
    }
    let first = x - a + 1.0;
    let fraction = continued_fraction(first, |k| {
        let k = f64::from(k);
        (k * (a - k), first + 2.0 * k)
    });
    Tails::from_lower(ln_density - fraction.ln(), ln_density).mirrored()
}

/// ln(x/m) where logit x = logit m + y, for the mean m = a/(a + b) of a beta distribution.
pub(super) fn ln_over_mean(a: f64, b: f64, y: f64) -> f64 {
    let (mean, rest) = (a / (a + b), b / (a + b));
    if y.abs() < 1.0 { -(rest * (-y).exp_m1()).ln_1p() } else { -ln_sum(mean.ln(), rest.ln() - y) }
}

/// The beta distribution on (0, 1) at y = logit x − logit mean.
pub(super) fn beta(a: f64, b: f64, y: f64) -> Tails {
    let (left, right) = (ln_over_mean(a, b, y), ln_over_mean(b, a, -y));
    let ln_density = a * left + b * right + ln_peak(a) + ln_peak(b) - ln_peak(a + b);
    let lower_tail = |a: f64, b: f64, ln_ratio: f64| {
        let x = a / (a + b) * ln_ratio.exp();
        let fraction = continued_fraction(1.0, |k| {
            let m = f64::from(k / 2);
            let top = if k % 2 == 0 { m * (b - m) } else { -(a + m) * (a + b + m) };
            let k = f64::from(k);
            (top * x / ((a + k - 1.0) * (a + k)), 1.0)
        });
        Tails::from_lower(ln_density - (a * fraction).ln(), ln_density)
    };
    if a / (a + b) * left.exp() < (a + 1.0) / (a + b + 2.0) {
        lower_tail(a, b, left)
    } else {
        lower_tail(b, a, right).mirrored()
    }
}
