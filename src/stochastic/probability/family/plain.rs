//! The normal, lognormal and uniform distributions.

use std::sync::Arc;

use super::{Built, Family, Quantile, variation};
use crate::stochastic::probability::normal;

#[derive(Debug)]
pub struct Normal {
    mean: f64,
    sd: f64,
}

impl Normal {
    pub fn build(p: &[f64]) -> Built {
        Ok(Arc::new(Self { mean: p[0], sd: p[1] }))
    }
}

impl Family for Normal {
    fn at(&self, z: f64) -> Quantile {
        Quantile { anchor: self.mean, offset: self.sd * z, slope: self.sd }
    }

    fn standard(&self, x: f64) -> f64 {
        (x - self.mean) / self.sd
    }
}

#[derive(Debug)]
pub struct Lognormal {
    mean: f64,
    log_sd: f64,
}

impl Lognormal {
    pub fn build(p: &[f64]) -> Built {
        Ok(Arc::new(Self { mean: p[0], log_sd: variation(p[0], p[1])?.powi(2).ln_1p().sqrt() }))
    }
}

impl Family for Lognormal {
    fn at(&self, z: f64) -> Quantile {
        let ln_ratio = self.log_sd * (z - 0.5 * self.log_sd);
        let (anchor, ratio) =
            if ln_ratio.abs() < 0.1 { (self.mean, ln_ratio.exp_m1()) } else { (0.0, ln_ratio.exp()) };
        let offset = self.mean * ratio;
        Quantile { anchor, offset, slope: self.log_sd * (anchor + offset) }
    }

    fn standard(&self, x: f64) -> f64 {
        (x / self.mean).ln() / self.log_sd + 0.5 * self.log_sd
    }

    fn support(&self) -> [f64; 2] {
        [0.0, f64::INFINITY]
    }
}

#[derive(Debug)]
pub struct Uniform {
    lower: f64,
    upper: f64,
    width: f64,
}

impl Uniform {
    pub fn build(p: &[f64]) -> Built {
        let half = 3_f64.sqrt() * p[1];
        Ok(Arc::new(Self { lower: p[0] - half, upper: p[0] + half, width: 2.0 * half }))
    }
}

impl Family for Uniform {
    fn at(&self, z: f64) -> Quantile {
        let (anchor, inward) = if z <= 0.0 { (self.lower, self.width) } else { (self.upper, -self.width) };
        Quantile {
            anchor,
            offset: inward * normal::cdf(-z.abs()),
            slope: self.width * normal::ln_pdf(z).exp(),
        }
    }

    fn standard(&self, x: f64) -> f64 {
        normal::from_ln_tails(((x - self.lower) / self.width).ln(), ((self.upper - x) / self.width).ln())
    }

    fn support(&self) -> [f64; 2] {
        [self.lower, self.upper]
    }

    fn end_densities(&self) -> [f64; 2] {
        [1.0 / self.width; 2]
    }
}
