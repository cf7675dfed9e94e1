//! Any distribution cut off at one or two bounds.
//!
//! Cutting x at its bounds cuts the normal variable behind it at theirs. So z maps to a truncated standard normal
//! value, and that maps to x as it did before the cut.

use std::sync::Arc;

use super::affine;
use super::interface::{Built, Family, MomentSource, Moments, Quantile, check_bounds, standard_anywhere};
use super::truncated_normal::{FURTHEST, TruncatedNormal};
use crate::base::error::fail;
use crate::stochastic::probability::normal;

#[derive(Debug)]
pub struct Truncated {
    whole: Arc<dyn Family>,
    /// As they were given; they may lie outside the range of `whole`.
    bounds: [f64; 2],
    /// The distribution of the normal variable behind `whole`, after the cut.
    kept: TruncatedNormal,
}

impl Truncated {
    pub fn build(whole: Arc<dyn Family>, bounds: [f64; 2]) -> Built {
        check_bounds(bounds[0], bounds[1])?;
        let cuts = bounds.map(|bound| standard_anywhere(&*whole, bound));
        if !(cuts[0] < cuts[1] && cuts[0] <= FURTHEST && cuts[1] >= -FURTHEST) {
            fail!(
                InvalidValue,
                "nothing is left between lower and upper, as the median before the cut is {:?}; check their units",
                whole.at(0.0).x()
            );
        }
        let kept = TruncatedNormal::new(Moments { mean: 0.0, sd: 1.0 }, cuts)?;
        Ok(Arc::new(Self { whole, bounds, kept }))
    }
}

impl Family for Truncated {
    fn at(&self, z: f64) -> Quantile {
        let behind = self.kept.at(z);
        let quantile = self.whole.at(behind.x());
        let slope = quantile.slope * behind.slope;
        // Next to a cut, x is the bound plus a small distance, which rounding must not carry past the bound.
        let end = usize::from(z > 0.0);
        let (anchor, offset) = if behind.anchor == self.kept.support()[end] && behind.offset.abs() < 1e-8 {
            (self.bounds[end], quantile.slope * behind.offset)
        } else if (self.bounds[0]..=self.bounds[1]).contains(&quantile.x()) {
            (quantile.anchor, quantile.offset)
        } else {
            (quantile.x().clamp(self.bounds[0], self.bounds[1]), 0.0)
        };
        Quantile { anchor, offset, slope }
    }

    fn standard(&self, x: f64) -> f64 {
        standard_anywhere(&self.kept, self.whole.standard(x))
    }

    fn nominal(&self) -> Moments {
        self.whole.nominal()
    }

    fn refit(&self, wanted: Moments) -> Option<Built> {
        Some(affine::refit(&self.whole, wanted).and_then(|whole| Self::build(whole, self.bounds)))
    }

    fn moment_source(&self) -> MomentSource {
        match self.whole.moment_source() {
            MomentSource::Infinite if self.bounds[1].is_infinite() => MomentSource::Infinite,
            _ => MomentSource::Quadrature,
        }
    }

    fn support(&self) -> [f64; 2] {
        let [lower, upper] = self.whole.support();
        [lower.max(self.bounds[0]), upper.min(self.bounds[1])]
    }

    fn end_densities(&self) -> [f64; 2] {
        [0, 1].map(|end| {
            let cut = self.kept.support()[end];
            let ln_before = match cut.is_finite() {
                true => normal::ln_pdf(cut) - self.whole.at(cut).slope.ln(),
                false => self.whole.end_densities()[end].ln(),
            };
            // At a cut so far out that both terms overflow, there is no density left.
            if ln_before.is_nan() { 0.0 } else { (ln_before - self.kept.ln_kept).exp() }
        })
    }
}
