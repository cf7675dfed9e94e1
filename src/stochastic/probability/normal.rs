//! The standard normal distribution. Tail probabilities go by their logarithms, which never underflow.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// ln √(2π).
pub(super) const LN_ROOT_TAU: f64 = 0.918_938_533_204_672_8;

/// ln φ(z).
pub(crate) fn ln_pdf(z: f64) -> f64 {
    -0.5 * z * z - LN_ROOT_TAU
}

/// Φ(z).
pub(crate) fn cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

/// ln Φ(z).
pub(crate) fn ln_cdf(z: f64) -> f64 {
    if z > 0.0 {
        (-cdf(-z)).ln_1p()
    } else if z > -35.0 {
        cdf(z).ln()
    } else {
        ln_pdf(z) + far_mills_ratio(-z).ln()
    }
}

/// Φ(−t)/φ(t) by Laplace's continued fraction, for t of 35 or more.
fn far_mills_ratio(t: f64) -> f64 {
    1.0 / (1..=8).rev().fold(t, |tail, k| t + f64::from(k) / tail)
}

/// The z with Φ(z) = p.
pub(crate) fn quantile(p: f64) -> f64 {
    from_ln_tails(p.ln(), (-p).ln_1p())
}

/// The z with ln Φ(z) = `lower` and ln Φ(−z) = `upper`, taken from the smaller of the two.
pub(super) fn from_ln_tails(lower: f64, upper: f64) -> f64 {
    if lower <= upper { from_ln_cdf(lower) } else { -from_ln_cdf(upper) }
}

/// The z with ln Φ(z) = `ln_p`.
pub(crate) fn from_ln_cdf(ln_p: f64) -> f64 {
    if ln_p > -LN_2 {
        return -from_ln_cdf(ln_complement(ln_p).min(-LN_2));
    }
    if ln_p == -LN_2 {
        return 0.0;
    }
    let t = (-2.0 * ln_p).sqrt();
    if t > 1e9 {
        return -t;
    }
    // Abramowitz and Stegun (1964), 26.2.22, is good to 3e-3; each Halley step cubes the error.
    let mut z = (2.30753 + 0.27061 * t) / (1.0 + t * (0.99229 + 0.04481 * t)) - t;
    for _ in 0..3 {
        let ln_here = ln_cdf(z);
        let slope = if z > -35.0 { (ln_pdf(z) - ln_here).exp() } else { 1.0 / far_mills_ratio(-z) };
        let newton = (ln_here - ln_p) / slope;
        z -= newton / (1.0 + 0.5 * newton * (z + slope));
    }
    z
}

/// ln(1 − p) from ln p.
pub(super) fn ln_complement(ln_p: f64) -> f64 {
    if ln_p > -LN_2 { (-ln_p.min(0.0).exp_m1()).ln() } else { (-ln_p.exp()).ln_1p() }
}

/// ln(p + q) from ln p and ln q, of which one must be finite.
pub(super) fn ln_sum(ln_p: f64, ln_q: f64) -> f64 {
    ln_p.max(ln_q) + (-(ln_p - ln_q).abs()).exp().ln_1p()
}
