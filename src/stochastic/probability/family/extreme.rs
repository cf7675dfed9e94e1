//! The families that are a logarithm or a power of a unit exponential variable H: Gumbel for largest and
//! smallest values, exponential, Rayleigh, Weibull and Fréchet.

use std::f64::consts::PI;
use std::sync::Arc;

use super::{Built, Family, Quantile, power_density, variation};
use crate::base::error::fail;
use crate::stochastic::probability::normal;

const EULER: f64 = 0.577_215_664_901_532_9;

/// ln H for H = −ln Φ(−z), and its derivative in z.
fn ln_hazard(z: f64) -> (f64, f64) {
    let ln_upper = normal::ln_cdf(-z);
    let ln_h = if z < -9.0 { normal::ln_cdf(z) } else { (-ln_upper).ln() };
    (ln_h, (normal::ln_pdf(z) - ln_upper - ln_h).exp())
}

/// The inverse of [`ln_hazard`].
fn from_ln_hazard(ln_h: f64) -> f64 {
    if ln_h < -40.0 { normal::from_ln_cdf(ln_h) } else { -normal::from_ln_cdf(-ln_h.exp()) }
}

/// x = mean + scale (ln H + Euler's constant). A negative scale gives the largest-value form.
#[derive(Debug)]
pub struct Gumbel {
    mean: f64,
    scale: f64,
}

impl Gumbel {
    pub fn largest(p: &[f64]) -> Built {
        Self::smallest(&[p[0], -p[1]])
    }

    pub fn smallest(p: &[f64]) -> Built {
        Ok(Arc::new(Self { mean: p[0], scale: p[1] * (6_f64.sqrt() / PI) }))
    }
}

impl Family for Gumbel {
    fn at(&self, z: f64) -> Quantile {
        let (ln_h, rate) = ln_hazard(self.scale.signum() * z);
        Quantile { anchor: self.mean, offset: self.scale * (ln_h + EULER), slope: self.scale.abs() * rate }
    }

    fn standard(&self, x: f64) -> f64 {
        self.scale.signum() * from_ln_hazard((x - self.mean) / self.scale - EULER)
    }
}

/// x = shift + scale H^power. The power is 1/shape for Weibull and −1/shape for Fréchet.
#[derive(Debug)]
pub struct Power {
    shift: f64,
    scale: f64,
    power: f64,
}

impl Power {
    pub fn exponential(p: &[f64]) -> Built {
        Ok(Arc::new(Self { shift: p[0] - p[1], scale: p[1], power: 1.0 }))
    }

    pub fn rayleigh(p: &[f64]) -> Built {
        let scale = p[1] / (1.0 - PI / 4.0).sqrt();
        Ok(Arc::new(Self { shift: p[0] - scale * (PI / 4.0).sqrt(), scale, power: 0.5 }))
    }

    pub fn weibull(p: &[f64]) -> Built {
        Self::fit(p[0], p[1], 20.0)
    }

    /// The variance is finite only for a power above −1/2.
    pub fn frechet(p: &[f64]) -> Built {
        Self::fit(p[0], p[1], -0.5)
    }

    /// Bisects for the power, between 0 and `furthest`, that gives this mean and sd.
    fn fit(mean: f64, sd: f64, furthest: f64) -> Built {
        let ratio = variation(mean, sd)?;
        if ratio > 1e4 {
            fail!(InvalidValue, "sd/mean is {ratio:e}; it must be at most 1e4");
        }
        let target = ratio.powi(2).ln_1p();
        let (mut near, mut far) = (1e-101, furthest.abs());
        for _ in 0..64 {
            let middle = (near * far).sqrt();
            *(if ln_moment_ratio(middle.copysign(furthest)) < target { &mut near } else { &mut far }) =
                middle;
        }
        let power = near.copysign(furthest);
        Ok(Arc::new(Self { shift: 0.0, scale: mean / libm::tgamma(1.0 + power), power }))
    }
}

/// ln(1 + (sd/mean)²) of H^t, which is ln Γ(1 + 2t) − 2 ln Γ(1 + t). Near 0 it goes by its Taylor series.
fn ln_moment_ratio(t: f64) -> f64 {
    /// Riemann's ζ(2) to ζ(8).
    const ZETA: [f64; 7] = [
        PI * PI / 6.0,
        1.202_056_903_159_594,
        1.082_323_233_711_138,
        1.036_927_755_143_37,
        1.017_343_061_984_449,
        1.008_349_277_381_923,
        1.004_077_356_197_944,
    ];
    if t.abs() > 0.01 {
        return libm::lgamma(1.0 + 2.0 * t) - 2.0 * libm::lgamma(1.0 + t);
    }
    (2..).zip(ZETA).map(|(k, zeta)| zeta * (2_f64.powi(k) - 2.0) * (-t).powi(k) / f64::from(k)).sum()
}

impl Family for Power {
    fn at(&self, z: f64) -> Quantile {
        let (ln_h, rate) = ln_hazard(self.power.signum() * z);
        let offset = self.scale * (self.power * ln_h).exp();
        Quantile { anchor: self.shift, offset, slope: offset * self.power.abs() * rate }
    }

    fn standard(&self, x: f64) -> f64 {
        self.power.signum() * from_ln_hazard(((x - self.shift) / self.scale).ln() / self.power)
    }

    fn support(&self) -> [f64; 2] {
        [self.shift, f64::INFINITY]
    }

    fn end_densities(&self) -> [f64; 2] {
        [if self.power > 0.0 { power_density(1.0 / self.power, 1.0 / self.scale) } else { 0.0 }, 0.0]
    }
}
