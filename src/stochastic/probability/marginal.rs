//! One random variable's distribution.

use std::sync::{Arc, OnceLock};

use super::family::affine;
use super::family::interface::{Family, MomentSource, Moments, Quantile, standard_anywhere};
use super::nataf::Expansion;
use super::normal;
use crate::base::Result;
use crate::base::error::fail;

#[derive(Clone, Debug)]
pub(super) struct Marginal {
    family: Arc<dyn Family>,
    is_constant: bool,
    expansion: OnceLock<Arc<Expansion>>,
}

impl Marginal {
    pub fn new(family: Arc<dyn Family>) -> Result<Self> {
        let (range, Moments { mean, sd }) = (family.at(3.0).x() - family.at(-3.0).x(), family.nominal());
        if !(range.is_finite() && mean.is_finite() && sd.is_finite()) {
            fail!(InvalidValue, "its values overflow; use units that make the mean and sd smaller");
        }
        Ok(Self { family, is_constant: sd == 0.0, expansion: OnceLock::new() })
    }

    pub fn is_constant(&self) -> bool {
        self.is_constant
    }

    /// The mean and sd to which the importance vectors δ and η refer: those before any truncation.
    pub fn nominal(&self) -> Moments {
        self.family.nominal()
    }

    /// The same distribution with other nominal moments.
    pub fn refit(&self, wanted: Moments) -> Result<Self> {
        Self::new(affine::refit(&self.family, wanted)?)
    }

    pub fn expansion(&self) -> &Expansion {
        self.expansion.get_or_init(|| {
            let sd = (self.family.moment_source() == MomentSource::Nominal).then(|| self.nominal().sd);
            Arc::new(Expansion::new(&*self.family, sd))
        })
    }

    /// The variable's own mean and standard deviation, unless its variance is infinite or overflows.
    pub fn moments(&self) -> Option<Moments> {
        match self.family.moment_source() {
            MomentSource::Nominal => Some(self.nominal()),
            MomentSource::Quadrature => Some(self.expansion().moments).filter(|own| own.sd.is_finite()),
            MomentSource::Infinite => None,
        }
    }

    /// The normal correlation that gives the Pearson correlation `rho` with `other`.
    pub fn normal_correlation(&self, other: &Self, rho: f64) -> Result<f64> {
        if [self, other].iter().any(|own| own.family.moment_source() == MomentSource::Infinite) {
            fail!(
                InvalidValue,
                "a variable with no sd has no Pearson correlation; give a matrix in normal space"
            );
        }
        self.expansion().normal_correlation(other.expansion(), rho)
    }

    /// The Pearson correlation with `other` at this normal correlation. It is NaN where a tail is too heavy to tell.
    pub fn pearson(&self, other: &Self, normal: f64) -> f64 {
        let (own, other) = (self.expansion(), other.expansion());
        if own.is_accurate() && other.is_accurate() { own.pearson(other, normal).0 } else { f64::NAN }
    }

    #[inline]
    pub fn at(&self, z: f64) -> Quantile {
        self.family.at(z)
    }

    pub fn support(&self) -> [f64; 2] {
        self.family.support()
    }

    /// The x with F(x) = Φ(z). An infinite z gives an end of the support.
    pub fn physical(&self, z: f64) -> f64 {
        if z.is_infinite() { self.support()[usize::from(z > 0.0)] } else { self.at(z).x() }
    }

    /// The z with Φ(z) = F(x), which is infinite at and beyond the ends of the support.
    pub fn standard(&self, x: f64) -> f64 {
        standard_anywhere(&*self.family, x)
    }

    /// A z that maps to `x`, and infinity where there is none. For a constant every z does, and this gives 0.
    pub fn point(&self, x: f64) -> f64 {
        if self.is_constant && (x - self.nominal().mean).abs() <= 1e-12 * x.abs() {
            0.0
        } else {
            self.standard(x)
        }
    }

    pub fn pdf(&self, x: f64) -> f64 {
        if let Some(end) = self.support().iter().position(|&end| x == end) {
            return self.family.end_densities()[end];
        }
        // Past 60, φ(z) over even the smallest slope underflows.
        let z = self.standard(x);
        if z.abs() > 60.0 { 0.0 } else { (normal::ln_pdf(z) - self.at(z).slope.ln()).exp() }
    }
}
