//! A distribution that is shifted, stretched or mirrored: x = shift + factor × y.

use std::sync::Arc;

use super::interface::{Built, Family, MomentSource, Moments, Quantile, standard_anywhere};
use crate::base::check;

#[derive(Debug)]
struct Affine {
    /// The distribution of y.
    base: Arc<dyn Family>,
    shift: f64,
    factor: f64,
}

/// The distribution of `shift` + `factor` × y.
pub fn transformed(base: Arc<dyn Family>, shift: f64, factor: f64) -> Arc<dyn Family> {
    if shift == 0.0 && factor == 1.0 { base } else { Arc::new(Affine { base, shift, factor }) }
}

/// A family of positive numbers that starts at a shift instead. The parameters are the mean and sd of the
/// shifted variable, and the shift.
pub fn shifted(fit: fn(Moments) -> Built, p: &[f64]) -> Built {
    let (mean, sd, shift) = (p[0], p[1], p[2]);
    if shift != 0.0 {
        check::require("mean", mean, mean > shift, &format!("above the shift, {shift:?}"))?;
    }
    Ok(transformed(fit(Moments { mean: mean - shift, sd })?, shift, 1.0))
}

/// The same family with other nominal moments.
pub fn refit(family: &Arc<dyn Family>, wanted: Moments) -> Built {
    family.refit(wanted).unwrap_or_else(|| {
        let present = family.nominal();
        let factor = wanted.sd / present.sd;
        Ok(transformed(Arc::clone(family), wanted.mean - factor * present.mean, factor))
    })
}

impl Affine {
    /// The two ends of y's range, in the order of x.
    fn ordered(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        if self.factor > 0.0 { [low, high] } else { [high, low] }
    }
}

impl Family for Affine {
    fn at(&self, z: f64) -> Quantile {
        let Quantile { anchor, offset, slope } = self.base.at(self.factor.signum() * z);
        Quantile {
            anchor: self.shift + self.factor * anchor,
            offset: self.factor * offset,
            slope: self.factor.abs() * slope,
        }
    }

    fn standard(&self, x: f64) -> f64 {
        self.factor.signum() * standard_anywhere(&*self.base, (x - self.shift) / self.factor)
    }

    fn nominal(&self) -> Moments {
        let Moments { mean, sd } = self.base.nominal();
        Moments { mean: self.shift + self.factor * mean, sd: self.factor.abs() * sd }
    }

    fn refit(&self, Moments { mean, sd }: Moments) -> Option<Built> {
        let of_base = Moments { mean: (mean - self.shift) / self.factor, sd: sd / self.factor.abs() };
        Some(self.base.refit(of_base)?.map(|base| transformed(base, self.shift, self.factor)))
    }

    fn moment_source(&self) -> MomentSource {
        self.base.moment_source()
    }

    fn support(&self) -> [f64; 2] {
        self.ordered(self.base.support().map(|end| self.shift + self.factor * end))
    }

    fn end_densities(&self) -> [f64; 2] {
        self.ordered(self.base.end_densities().map(|density| density / self.factor.abs()))
    }

    fn is_smooth(&self) -> bool {
        self.base.is_smooth()
    }
}
