//! The normal distribution cut off at two bounds. Its mean and sd are those before the cut.

use std::sync::Arc;

use super::interface::{Built, Family, MomentSource, Moments, Quantile, check_bounds};
use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::probability::normal::{self, ln_cdf, ln_complement, ln_pdf, ln_sum};

/// The most standard deviations that may lie between the mean and the nearer bound outside it.
pub const FURTHEST: f64 = 100.0;

/// Whether the interval from `a` to `a + d` is so short that a difference of Φ would cancel.
fn is_short(a: f64, d: f64) -> bool {
    d * (a.abs() + 1.0) < 0.1
}

/// The mean of φ(t)/φ(a) over a short interval from `a` to `a + d`, by its series in Hermite polynomials.
fn mean_ratio(a: f64, d: f64) -> f64 {
    let (mut before, mut term, mut sum) = (0.0, 1.0, 1.0);
    for k in (1..14).map(f64::from) {
        (before, term) = (term, -d * (a * term + d * before) / k);
        sum += term / (k + 1.0);
    }
    sum
}

/// ln(Φ(b) − Φ(a)), where d = b − a is given without cancellation.
fn ln_mass(a: f64, b: f64, d: f64) -> f64 {
    if is_short(a, d) {
        return ln_pdf(a) + (d * mean_ratio(a, d)).ln();
    }
    let (small, large) = if a > -b { (ln_cdf(-b), ln_cdf(-a)) } else { (ln_cdf(a), ln_cdf(b)) };
    if large == f64::NEG_INFINITY { large } else { large + ln_complement(small - large) }
}

#[derive(Debug)]
pub struct TruncatedNormal {
    mean: f64,
    sd: f64,
    bounds: [f64; 2],
    /// The bounds in standard deviations from the mean.
    cuts: [f64; 2],
    /// The logarithm of the probability between them.
    pub ln_kept: f64,
}

impl TruncatedNormal {
    pub fn build(p: &[f64]) -> Built {
        Ok(Arc::new(Self::new(Moments::leading(p), [p[2], p[3]])?))
    }

    /// The bounds may be infinite.
    pub fn new(Moments { mean, sd }: Moments, bounds: [f64; 2]) -> Result<Self> {
        check_bounds(bounds[0], bounds[1])?;
        let cuts = bounds.map(|bound| (bound - mean) / sd);
        if cuts[0] > FURTHEST || cuts[1] < -FURTHEST {
            fail!(
                InvalidValue,
                "lower and upper lie over {FURTHEST} sd to one side of the mean; check their units"
            );
        }
        let ln_kept = ln_mass(cuts[0], cuts[1], (bounds[1] - bounds[0]) / sd);
        Ok(Self { mean, sd, bounds, cuts, ln_kept })
    }
}

impl Family for TruncatedNormal {
    fn at(&self, z: f64) -> Quantile {
        // The upper half is the lower half of the mirror image.
        let (bound, a, sd) = if z <= 0.0 {
            (self.bounds[0], self.cuts[0], self.sd)
        } else {
            (self.bounds[1], -self.cuts[1], -self.sd)
        };
        let ln_wanted = ln_cdf(-z.abs()) + self.ln_kept;
        let flat = (ln_wanted - ln_pdf(a)).exp();
        let (anchor, distance, t) = if is_short(a, flat) {
            let d = (0..12).fold(flat, |d, _| flat / mean_ratio(a, d));
            (bound, d, a + d)
        } else if a > 0.0 {
            let t = -normal::from_ln_cdf(ln_cdf(-a) + ln_complement(ln_wanted - ln_cdf(-a)));
            (bound, t - a, t)
        } else {
            let t = normal::from_ln_cdf(ln_sum(ln_cdf(a), ln_wanted));
            (self.mean, t, t)
        };
        Quantile {
            anchor,
            offset: sd * distance,
            slope: self.sd * (ln_pdf(z) + self.ln_kept - ln_pdf(t)).exp(),
        }
    }

    fn standard(&self, x: f64) -> f64 {
        let t = (x - self.mean) / self.sd;
        let lower = ln_mass(self.cuts[0], t, (x - self.bounds[0]) / self.sd);
        let upper = ln_mass(t, self.cuts[1], (self.bounds[1] - x) / self.sd);
        normal::from_ln_tails(lower - self.ln_kept, upper - self.ln_kept)
    }

    fn support(&self) -> [f64; 2] {
        self.bounds
    }

    fn end_densities(&self) -> [f64; 2] {
        self.cuts.map(|cut| (ln_pdf(cut) - self.ln_kept).exp() / self.sd)
    }

    fn nominal(&self) -> Moments {
        Moments { mean: self.mean, sd: self.sd }
    }

    fn refit(&self, Moments { mean, sd }: Moments) -> Option<Built> {
        Some(Self::build(&[mean, sd, self.bounds[0], self.bounds[1]]))
    }

    fn moment_source(&self) -> MomentSource {
        MomentSource::Quadrature
    }
}
