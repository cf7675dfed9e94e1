//! The gamma and beta distributions, whose quantiles need a root.

use std::sync::Arc;

use super::affine::{shifted, transformed};
use super::interface::{Built, Family, Moments, Quantile, check_bounds, power_density, variation};
use crate::base::error::fail;
use crate::base::{Result, check};
use crate::stochastic::probability::incomplete::{self, SHAPES};

fn check_shape(shape: f64) -> Result<f64> {
    if !SHAPES.contains(&shape) {
        let cure = if shape > 1.0 { "raise sd, or use a normal variable" } else { "lower sd" };
        let (least, most) = SHAPES.into_inner();
        fail!(InvalidValue, "mean and sd give the shape {shape:e}, outside {least:e} to {most:e}; {cure}");
    }
    Ok(shape)
}

/// Refuses a shape that the user gave. It leaves room for the differences that δ and η take.
fn given_shape(name: &str, shape: f64) -> Result<f64> {
    let (least, most) = (10.0 * SHAPES.start(), 0.1 * SHAPES.end());
    check::require(name, shape, (least..=most).contains(&shape), &format!("from {least:.0e} to {most:.0e}"))?;
    Ok(shape)
}

#[derive(Debug)]
pub struct Gamma {
    mean: f64,
    sd: f64,
    shape: f64,
}

impl Gamma {
    pub fn build(p: &[f64]) -> Built {
        shifted(Self::fit, p)
    }

    /// From the shape, scale and shift.
    pub fn by_shape(p: &[f64]) -> Built {
        let (shape, scale) = (given_shape("shape", p[0])?, p[1]);
        Ok(transformed(Arc::new(Self { mean: shape * scale, sd: shape.sqrt() * scale, shape }), p[2], 1.0))
    }

    fn fit(moments: Moments) -> Built {
        let shape = check_shape(variation(moments)?.powi(-2))?;
        Ok(Arc::new(Self { mean: moments.mean, sd: moments.sd, shape }))
    }
}

impl Family for Gamma {
    fn at(&self, z: f64) -> Quantile {
        let (y, rate) =
            incomplete::invert(|y| incomplete::gamma(self.shape, y), z, self.shape.sqrt().recip());
        let offset = self.mean * y.exp();
        Quantile { anchor: 0.0, offset, slope: offset * rate }
    }

    fn standard(&self, x: f64) -> f64 {
        incomplete::gamma(self.shape, (x / self.mean).ln()).standard()
    }

    fn nominal(&self) -> Moments {
        Moments { mean: self.mean, sd: self.sd }
    }

    fn refit(&self, wanted: Moments) -> Option<Built> {
        Some(Self::fit(wanted))
    }

    fn support(&self) -> [f64; 2] {
        [0.0, f64::INFINITY]
    }

    fn end_densities(&self) -> [f64; 2] {
        [power_density(self.shape, 1.0 / self.mean), 0.0]
    }
}

#[derive(Debug)]
pub struct Beta {
    a: f64,
    b: f64,
    mean: f64,
    sd: f64,
    lower: f64,
    upper: f64,
}

impl Beta {
    pub fn build(p: &[f64]) -> Built {
        let (mean, sd, lower, upper) = (p[0], p[1], p[2], p[3]);
        check_bounds(lower, upper)?;
        check::require("mean", mean, lower < mean && mean < upper, "between lower and upper")?;
        let (left, right) = (mean - lower, upper - mean);
        let total = (left / sd) * (right / sd) - 1.0;
        let rule = format!("below {:?} for this mean and these bounds", left.sqrt() * right.sqrt());
        check::require("sd", sd, total > 0.0, &rule)?;
        let shape = |side: f64| check_shape(total * (side / (upper - lower)));
        Ok(Arc::new(Self { a: shape(left)?, b: shape(right)?, mean, sd, lower, upper }))
    }

    /// From the two shapes and the bounds.
    pub fn by_shapes(p: &[f64]) -> Built {
        let (a, b, lower, upper) = (given_shape("alpha", p[0])?, given_shape("beta", p[1])?, p[2], p[3]);
        check_bounds(lower, upper)?;
        let unit = (upper - lower) / (a + b);
        let (mean, sd) = (lower + a * unit, unit * (a * b / (a + b + 1.0)).sqrt());
        check::require(
            "the mean",
            mean,
            lower < mean && mean < upper,
            "clear of the bounds by more than rounding",
        )?;
        Ok(Arc::new(Self { a, b, mean, sd, lower, upper }))
    }
}

impl Family for Beta {
    fn at(&self, z: f64) -> Quantile {
        let Self { a, b, mean, lower, upper, .. } = *self;
        let (y, rate) = incomplete::invert(|y| incomplete::beta(a, b, y), z, (1.0 / a + 1.0 / b).sqrt());
        let left = (mean - lower) * incomplete::ln_over_mean(a, b, y).exp();
        let right = (upper - mean) * incomplete::ln_over_mean(b, a, -y).exp();
        let (anchor, offset) = if left <= right { (lower, left) } else { (upper, -right) };
        Quantile { anchor, offset, slope: left * (right / (upper - lower)) * rate }
    }

    fn standard(&self, x: f64) -> f64 {
        let Self { a, b, mean, lower, upper, .. } = *self;
        let y = ((x - lower) / (mean - lower)).ln() - ((upper - x) / (upper - mean)).ln();
        incomplete::beta(a, b, y).standard()
    }

    fn nominal(&self) -> Moments {
        Moments { mean: self.mean, sd: self.sd }
    }

    fn refit(&self, Moments { mean, sd }: Moments) -> Option<Built> {
        Some(Self::build(&[mean, sd, self.lower, self.upper]))
    }

    fn support(&self) -> [f64; 2] {
        [self.lower, self.upper]
    }

    fn end_densities(&self) -> [f64; 2] {
        let width = self.upper - self.lower;
        [power_density(self.a, self.b / width), power_density(self.b, self.a / width)]
    }
}
