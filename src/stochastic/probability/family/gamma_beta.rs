//! The gamma and beta distributions, whose quantiles need a root.

use std::sync::Arc;

use super::{Built, Family, Quantile, check_bounds, power_density, variation};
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

#[derive(Debug)]
pub struct Gamma {
    mean: f64,
    shape: f64,
}

impl Gamma {
    pub fn build(p: &[f64]) -> Built {
        Ok(Arc::new(Self { mean: p[0], shape: check_shape(variation(p[0], p[1])?.powi(-2))? }))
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
        Ok(Arc::new(Self { a: shape(left)?, b: shape(right)?, mean, lower, upper }))
    }
}

impl Family for Beta {
    fn at(&self, z: f64) -> Quantile {
        let Self { a, b, mean, lower, upper } = *self;
        let (y, rate) = incomplete::invert(|y| incomplete::beta(a, b, y), z, (1.0 / a + 1.0 / b).sqrt());
        let left = (mean - lower) * incomplete::ln_over_mean(a, b, y).exp();
        let right = (upper - mean) * incomplete::ln_over_mean(b, a, -y).exp();
        let (anchor, offset) = if left <= right { (lower, left) } else { (upper, -right) };
        Quantile { anchor, offset, slope: left * (right / (upper - lower)) * rate }
    }

    fn standard(&self, x: f64) -> f64 {
        let Self { a, b, mean, lower, upper } = *self;
        let y = ((x - lower) / (mean - lower)).ln() - ((upper - x) / (upper - mean)).ln();
        incomplete::beta(a, b, y).standard()
    }

    fn support(&self) -> [f64; 2] {
        [self.lower, self.upper]
    }

    fn end_densities(&self) -> [f64; 2] {
        let width = self.upper - self.lower;
        [power_density(self.a, self.b / width), power_density(self.b, self.a / width)]
    }
}
