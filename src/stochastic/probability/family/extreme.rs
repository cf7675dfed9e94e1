//! The families that are a logarithm or a power of a unit exponential variable H: Gumbel for largest and
//! smallest values, exponential, Rayleigh, Weibull, Fréchet and the generalized extreme value.

use std::f64::consts::PI;
use std::sync::Arc;

use super::affine::{shifted, transformed};
use super::interface::{
    Built, Family, MomentSource, Moments, Quantile, median_and_spread, power_density, variation,
};
use crate::base::check;
use crate::base::error::fail;
use crate::stochastic::probability::normal;

const EULER: f64 = 0.577_215_664_901_532_9;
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
/// The sd of a Gumbel variable over its scale, π/√6.
const GUMBEL_SD: f64 = 1.282_549_830_161_864;
/// The variance of H^t is infinite from t = −1/2 down, and counts as infinite from here down.
const HEAVY_POWER: f64 = -0.499_999;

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
    sd: f64,
    scale: f64,
}

impl Gumbel {
    pub fn largest(p: &[f64]) -> Built {
        Self::smallest(&[p[0], -p[1]])
    }

    pub fn smallest(p: &[f64]) -> Built {
        Ok(Arc::new(Self { mean: p[0], sd: p[1].abs(), scale: p[1] * (6_f64.sqrt() / PI) }))
    }

    /// From the location, which is the mode, and the scale.
    pub fn largest_by_location(p: &[f64]) -> Built {
        Self::smallest_by_location(&[p[0], -p[1]])
    }

    pub fn smallest_by_location(p: &[f64]) -> Built {
        Ok(Arc::new(Self { mean: p[0] - EULER * p[1], sd: GUMBEL_SD * p[1].abs(), scale: p[1] }))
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

    fn nominal(&self) -> Moments {
        Moments { mean: self.mean, sd: self.sd }
    }
}

/// x = shift + scale H^power. The power is 1/shape for Weibull and −1/shape for Fréchet.
#[derive(Debug)]
pub struct Power {
    shift: f64,
    scale: f64,
    power: f64,
    /// `None` where the variance is infinite.
    moments: Option<Moments>,
    /// Whether the power follows from the mean and sd. Otherwise it is fixed, and the shift follows.
    free_power: bool,
}

impl Power {
    pub fn exponential(p: &[f64]) -> Built {
        Self::fixed(p[0] - p[1], p[1], 1.0, Moments::leading(p))
    }

    /// From the rate and the shift.
    pub fn exponential_by_rate(p: &[f64]) -> Built {
        let sd = p[0].recip();
        Self::fixed(p[1], sd, 1.0, Moments { mean: p[1] + sd, sd })
    }

    pub fn rayleigh(p: &[f64]) -> Built {
        let scale = p[1] / (1.0 - PI / 4.0).sqrt();
        Self::fixed(p[0] - scale * (PI / 4.0).sqrt(), scale, 0.5, Moments::leading(p))
    }

    /// From the usual scale σ, with F = 1 − exp(−(x − shift)²/(2σ²)), and the shift.
    pub fn rayleigh_by_scale(p: &[f64]) -> Built {
        let moments = Moments { mean: p[1] + p[0] * (PI / 2.0).sqrt(), sd: p[0] * (2.0 - PI / 2.0).sqrt() };
        Self::fixed(p[1], 2_f64.sqrt() * p[0], 0.5, moments)
    }

    fn fixed(shift: f64, scale: f64, power: f64, moments: Moments) -> Built {
        Ok(Arc::new(Self { shift, scale, power, moments: Some(moments), free_power: false }))
    }

    pub fn weibull(p: &[f64]) -> Built {
        shifted(|moments| Self::fit(moments, 1.0), p)
    }

    pub fn frechet(p: &[f64]) -> Built {
        shifted(|moments| Self::fit(moments, -1.0), p)
    }

    pub fn weibull_by_shape(p: &[f64]) -> Built {
        Self::by_shape(p, 1.0)
    }

    pub fn frechet_by_shape(p: &[f64]) -> Built {
        Self::by_shape(p, -1.0)
    }

    /// From the shape, scale and shift. `sign` is that of the power.
    fn by_shape(p: &[f64], sign: f64) -> Built {
        check::require("shape", p[0], (0.1..=1e10).contains(&p[0]), "from 0.1 to 1e10")?;
        let (power, scale) = (sign / p[0], p[1]);
        let moments = (power > HEAVY_POWER).then(|| {
            let mean = scale * libm::tgamma(1.0 + power);
            Moments { mean, sd: mean * ln_moment_ratio(power).exp_m1().sqrt() }
        });
        let unshifted = Self { shift: 0.0, scale, power, moments, free_power: moments.is_some() };
        Ok(transformed(Arc::new(unshifted), p[2], 1.0))
    }

    /// Bisects for the power of this sign that gives these moments.
    fn fit(moments: Moments, sign: f64) -> Built {
        let furthest: f64 = if sign > 0.0 { 20.0 } else { -0.5 };
        let ratio = variation(moments)?;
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
        let scale = moments.mean / libm::tgamma(1.0 + power);
        Ok(Arc::new(Self { shift: 0.0, scale, power, moments: Some(moments), free_power: true }))
    }
}

/// ln(1 + (sd/mean)²) of H^t, which is ln Γ(1 + 2t) − 2 ln Γ(1 + t). Near 0 it goes by its Taylor series.
fn ln_moment_ratio(t: f64) -> f64 {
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

    fn nominal(&self) -> Moments {
        self.moments.unwrap_or_else(|| median_and_spread(self))
    }

    fn refit(&self, wanted: Moments) -> Option<Built> {
        self.free_power.then(|| Self::fit(wanted, self.power.signum()))
    }

    fn moment_source(&self) -> MomentSource {
        if self.moments.is_some() { MomentSource::Nominal } else { MomentSource::Infinite }
    }

    fn support(&self) -> [f64; 2] {
        [self.shift, f64::INFINITY]
    }

    fn end_densities(&self) -> [f64; 2] {
        [if self.power > 0.0 { power_density(1.0 / self.power, 1.0 / self.scale) } else { 0.0 }, 0.0]
    }
}

/// The generalized extreme value distribution, x = location + scale (H^(−shape) − 1)/shape with H = −ln F.
///
/// A positive shape gives a heavy upper tail, and a negative one an upper bound (Coles 2001).
#[derive(Debug)]
pub struct GeneralizedExtreme {
    location: f64,
    scale: f64,
    shape: f64,
    /// `None` where the variance is infinite.
    moments: Option<Moments>,
}

impl GeneralizedExtreme {
    /// A shape below this changes no digit of the Gumbel distribution.
    const LEAST_SHAPE: f64 = 1e-30;

    /// From the mean, sd and shape.
    pub fn build(p: &[f64]) -> Built {
        let (moments, shape) = (Moments::leading(p), p[2]);
        if shape.abs() < Self::LEAST_SHAPE {
            return Gumbel::largest(p);
        }
        let Some(unit) = Self::unit_moments(shape)? else {
            fail!(
                InvalidValue,
                "shape is {shape:?}, and from 0.5 on there is no sd; use \"gev_by_location\""
            );
        };
        let scale = moments.sd / unit.sd;
        Ok(Arc::new(Self {
            location: moments.mean - scale * unit.mean,
            scale,
            shape,
            moments: Some(moments),
        }))
    }

    /// From the location, scale and shape.
    pub fn by_location(p: &[f64]) -> Built {
        let (location, scale, shape) = (p[0], p[1], p[2]);
        if shape.abs() < Self::LEAST_SHAPE {
            return Gumbel::largest_by_location(p);
        }
        let moments = Self::unit_moments(shape)?
            .map(|unit| Moments { mean: location + scale * unit.mean, sd: scale * unit.sd });
        Ok(Arc::new(Self { location, scale, shape, moments }))
    }

    /// The moments at location 0 and scale 1, from E[H^t] = Γ(1 + t).
    fn unit_moments(shape: f64) -> crate::base::Result<Option<Moments>> {
        check::require("shape", shape, shape.abs() <= 10.0, "from -10 to 10")?;
        // Near 0, ln Γ(1 − shape) goes by its Taylor series.
        let ln_gamma = match shape.abs() > 0.01 {
            true => libm::lgamma(1.0 - shape),
            false => {
                EULER * shape
                    + (2..).zip(ZETA).map(|(k, zeta)| zeta * shape.powi(k) / f64::from(k)).sum::<f64>()
            }
        };
        Ok((-shape > HEAVY_POWER).then(|| Moments {
            mean: ln_gamma.exp_m1() / shape,
            sd: ln_gamma.exp() * ln_moment_ratio(-shape).exp_m1().sqrt() / shape.abs(),
        }))
    }

    /// The lower bound for a positive shape, and the upper for a negative one.
    fn bound(&self) -> f64 {
        self.location - self.scale / self.shape
    }
}

impl Family for GeneralizedExtreme {
    fn at(&self, z: f64) -> Quantile {
        let (ln_h, rate) = ln_hazard(-z);
        let exponent = -self.shape * ln_h;
        let (anchor, ratio) =
            if exponent > -1.0 { (self.location, exponent.exp_m1()) } else { (self.bound(), exponent.exp()) };
        Quantile {
            anchor,
            offset: self.scale * (ratio / self.shape),
            slope: self.scale * exponent.exp() * rate,
        }
    }

    fn standard(&self, x: f64) -> f64 {
        let excess = self.shape * ((x - self.location) / self.scale);
        let exponent = if excess > -0.5 {
            excess.ln_1p()
        } else {
            (self.shape * ((x - self.bound()) / self.scale)).ln()
        };
        -from_ln_hazard(-exponent / self.shape)
    }

    fn nominal(&self) -> Moments {
        self.moments.unwrap_or_else(|| median_and_spread(self))
    }

    fn moment_source(&self) -> MomentSource {
        if self.moments.is_some() { MomentSource::Nominal } else { MomentSource::Infinite }
    }

    fn support(&self) -> [f64; 2] {
        if self.shape > 0.0 { [self.bound(), f64::INFINITY] } else { [f64::NEG_INFINITY, self.bound()] }
    }

    fn end_densities(&self) -> [f64; 2] {
        [0.0, if self.shape < 0.0 { power_density(-1.0 / self.shape, 1.0 / self.scale) } else { 0.0 }]
    }
}
