//! The constant, and the normal, lognormal and uniform distributions.

use std::sync::Arc;

use super::affine::transformed;
use super::interface::{Built, Family, Moments, Quantile, check_bounds, variation};
use crate::base::check;
use crate::stochastic::probability::normal;

/// A variable with no scatter: every z gives the same x.
#[derive(Debug)]
pub struct Constant(f64);

impl Constant {
    pub fn build(p: &[f64]) -> Built {
        Ok(Arc::new(Self(p[0])))
    }
}

impl Family for Constant {
    fn at(&self, _: f64) -> Quantile {
        Quantile { anchor: self.0, offset: 0.0, slope: 0.0 }
    }

    fn standard(&self, _: f64) -> f64 {
        0.0
    }

    fn nominal(&self) -> Moments {
        Moments { mean: self.0, sd: 0.0 }
    }

    fn support(&self) -> [f64; 2] {
        [self.0; 2]
    }

    fn end_densities(&self) -> [f64; 2] {
        [f64::INFINITY; 2]
    }
}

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

    fn nominal(&self) -> Moments {
        Moments { mean: self.mean, sd: self.sd }
    }
}

#[derive(Debug)]
pub struct Lognormal {
    mean: f64,
    sd: f64,
    /// The standard deviation of ln x.
    log_sd: f64,
}

impl Lognormal {
    /// From the mean, sd and shift. A mean below the shift gives the mirror image, whose upper bound is the shift.
    pub fn build(p: &[f64]) -> Built {
        let (mean, sd, shift) = (p[0], p[1], p[2]);
        check::require("mean", mean, mean != shift, &format!("above or below {shift:?}"))?;
        Ok(transformed(
            Self::fit(Moments { mean: (mean - shift).abs(), sd })?,
            shift,
            (mean - shift).signum(),
        ))
    }

    /// From the mean and sd of ln(x − shift), and the shift.
    pub fn by_log(p: &[f64]) -> Built {
        check::require("mu", p[0], p[0].abs() < 700.0, "the mean of ln x, from -700 to 700")?;
        Self::around(p[0].exp(), p[1], p[2])
    }

    /// From the median, the sd of ln |x − shift|, and the shift.
    pub fn by_median(p: &[f64]) -> Built {
        check::require("median", p[0], p[0] != p[2], &format!("above or below {:?}", p[2]))?;
        Self::around(p[0] - p[2], p[1], p[2])
    }

    /// `median` is that of x − `shift`.
    fn around(median: f64, log_sd: f64, shift: f64) -> Built {
        if log_sd == 0.0 {
            return Constant::build(&[shift + median]);
        }
        check::require(
            "sigma",
            log_sd,
            (1e-99..=20.0).contains(&log_sd),
            "the sd of ln x, from 1e-99 to 20",
        )?;
        let mean = median.abs() * (0.5 * log_sd * log_sd).exp();
        let sd = mean * (log_sd * log_sd).exp_m1().sqrt();
        Ok(transformed(Arc::new(Self { mean, sd, log_sd }), shift, median.signum()))
    }

    fn fit(moments: Moments) -> Built {
        let log_sd = variation(moments)?.powi(2).ln_1p().sqrt();
        Ok(Arc::new(Self { mean: moments.mean, sd: moments.sd, log_sd }))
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

    fn nominal(&self) -> Moments {
        Moments { mean: self.mean, sd: self.sd }
    }

    fn refit(&self, wanted: Moments) -> Option<Built> {
        Some(Self::fit(wanted))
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
    moments: Moments,
}

impl Uniform {
    pub fn build(p: &[f64]) -> Built {
        let half = 3_f64.sqrt() * p[1];
        Ok(Arc::new(Self {
            lower: p[0] - half,
            upper: p[0] + half,
            width: 2.0 * half,
            moments: Moments::leading(p),
        }))
    }

    pub fn by_bounds(p: &[f64]) -> Built {
        let (lower, upper, width) = (p[0], p[1], p[1] - p[0]);
        if width == 0.0 {
            return Constant::build(p);
        }
        check_bounds(lower, upper)?;
        let moments = Moments { mean: lower + 0.5 * width, sd: width / 12_f64.sqrt() };
        Ok(Arc::new(Self { lower, upper, width, moments }))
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

    fn nominal(&self) -> Moments {
        self.moments
    }

    fn support(&self) -> [f64; 2] {
        [self.lower, self.upper]
    }

    fn end_densities(&self) -> [f64; 2] {
        [1.0 / self.width; 2]
    }
}
