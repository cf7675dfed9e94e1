//! The distribution families. Each is an increasing map from a standard normal value z to x.

pub(super) mod extreme;
pub(super) mod gamma_beta;
pub(super) mod plain;
pub(super) mod truncated;

use std::fmt::Debug;
use std::sync::Arc;

use crate::base::Result;
use crate::base::error::fail;

/// x = `anchor` + `offset`, kept apart so that a small distance from a bound is not rounded away.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantile {
    pub anchor: f64,
    pub offset: f64,
    /// dx/dz.
    pub slope: f64,
}

impl Quantile {
    pub fn x(self) -> f64 {
        self.anchor + self.offset
    }

    /// How far this lies above `other`.
    pub fn minus(self, other: Self) -> f64 {
        (self.anchor - other.anchor) + (self.offset - other.offset)
    }
}

/// A distribution with its parameters fixed.
pub(super) trait Family: Debug + Send + Sync {
    /// The x with F(x) = Φ(z), for a finite z.
    fn at(&self, z: f64) -> Quantile;

    /// The z with Φ(z) = F(x), for an x strictly inside the support.
    fn standard(&self, x: f64) -> f64;

    /// The least and the greatest x.
    fn support(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// The limits of the density at the two ends of the support.
    fn end_densities(&self) -> [f64; 2] {
        [0.0; 2]
    }

    /// Whether the mean and sd among the parameters are those of the variable itself.
    fn has_given_moments(&self) -> bool {
        true
    }
}

/// What a family's constructor returns. It is given finite parameters with a positive sd.
pub(super) type Built = Result<Arc<dyn Family>>;

/// The limit at 0 of a density that goes as x^(shape − 1), and tends to `at_one` where the shape is 1.
fn power_density(shape: f64, at_one: f64) -> f64 {
    if (shape - 1.0).abs() < 1e-12 {
        at_one
    } else if shape < 1.0 {
        f64::INFINITY
    } else {
        0.0
    }
}

/// sd/mean of a family that lives on the positive numbers.
fn variation(mean: f64, sd: f64) -> Result<f64> {
    crate::base::check::positive("mean", mean)?;
    let ratio = sd / mean;
    if !(1e-100..=1e100).contains(&ratio) {
        fail!(InvalidValue, "sd/mean is {ratio:e}; it must be from 1e-100 to 1e100");
    }
    Ok(ratio)
}

fn check_bounds(lower: f64, upper: f64) -> Result<()> {
    if lower >= upper {
        fail!(InvalidValue, "lower is {lower:?} and upper is {upper:?}; lower must be the smaller");
    }
    Ok(())
}
