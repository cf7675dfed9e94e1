//! What every family of distributions provides, and the checks that several of them share.

use std::fmt::Debug;
use std::sync::Arc;

use crate::base::error::fail;
use crate::base::{Result, check};

/// x = `anchor` + `offset`, kept apart so that a small distance from a bound is not rounded away.
#[derive(Clone, Copy, Debug)]
pub struct Quantile {
    pub anchor: f64,
    pub offset: f64,
    /// dx/dz.
    pub slope: f64,
}

impl Quantile {
    #[inline]
    pub fn x(self) -> f64 {
        self.anchor + self.offset
    }

    /// How far this lies above `other`.
    #[inline]
    pub fn minus(self, other: Self) -> f64 {
        (self.anchor - other.anchor) + (self.offset - other.offset)
    }
}

/// A mean and a standard deviation.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    pub mean: f64,
    pub sd: f64,
}

impl Moments {
    /// From the first two parameters of a distribution that is given by its moments.
    pub fn leading(parameters: &[f64]) -> Self {
        Self { mean: parameters[0], sd: parameters[1] }
    }
}

/// Where a variable's own mean and standard deviation come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MomentSource {
    /// They are those of [`Family::nominal`].
    Nominal,
    Quadrature,
    /// The upper tail is so heavy that the variance is infinite.
    Infinite,
}

/// A distribution with its parameters fixed.
pub trait Family: Debug + Send + Sync {
    /// The x with F(x) = Φ(z), for a finite z.
    fn at(&self, z: f64) -> Quantile;

    /// The z with Φ(z) = F(x), for an x strictly inside the support.
    fn standard(&self, x: f64) -> f64;

    /// The mean and sd before any truncation, to which the importance vectors δ and η refer. A family that has
    /// none gives its [`median_and_spread`].
    fn nominal(&self) -> Moments;

    /// The same family with other nominal moments, and with its bounds or shift held. `None` says that the family
    /// keeps its shape, and is only moved and stretched.
    fn refit(&self, _: Moments) -> Option<Built> {
        None
    }

    fn moment_source(&self) -> MomentSource {
        MomentSource::Nominal
    }

    /// The least and the greatest x.
    fn support(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// The limits of the density at the two ends of the support.
    fn end_densities(&self) -> [f64; 2] {
        [0.0; 2]
    }

    /// Whether x has all its derivatives in z. Quadrature needs a finer step where it has not.
    fn is_smooth(&self) -> bool {
        true
    }
}

/// What a family's constructor returns. Its parameters are finite, bounds apart, and its sd or scale is positive.
pub type Built = Result<Arc<dyn Family>>;

/// The z with Φ(z) = F(x), which is infinite at and beyond the ends of the support.
pub fn standard_anywhere(family: &dyn Family, x: f64) -> f64 {
    match family.support() {
        [_, upper] if x >= upper => f64::INFINITY,
        [lower, _] if x <= lower => f64::NEG_INFINITY,
        _ => family.standard(x),
    }
}

/// The median, and half the distance from the 16% to the 84% fractile: the mean and sd of a normal variable.
pub fn median_and_spread(family: &dyn Family) -> Moments {
    Moments { mean: family.at(0.0).x(), sd: 0.5 * family.at(1.0).minus(family.at(-1.0)) }
}

/// The limit at 0 of a density that goes as x^(shape − 1), and tends to `at_one` where the shape is 1.
pub fn power_density(shape: f64, at_one: f64) -> f64 {
    if (shape - 1.0).abs() < 1e-12 {
        at_one
    } else if shape < 1.0 {
        f64::INFINITY
    } else {
        0.0
    }
}

/// The coefficient of variation of a family that lives on the positive numbers.
pub fn variation(Moments { mean, sd }: Moments) -> Result<f64> {
    check::positive("mean", mean)?;
    let ratio = sd / mean;
    if !(1e-100..=1e100).contains(&ratio) {
        fail!(InvalidValue, "sd/mean is {ratio:e}; it must be from 1e-100 to 1e100");
    }
    Ok(ratio)
}

pub fn check_bounds(lower: f64, upper: f64) -> Result<()> {
    if lower >= upper {
        fail!(InvalidValue, "lower is {lower:?} and upper is {upper:?}; lower must be the smaller");
    }
    Ok(())
}
