//! The Popovics-Saenz envelope with cubic unloading and reloading (Barbato 2007, section 11.7.1).
//!
//! On each side of the plastic strain two cubics run out to the furthest point so far. They share their slope at
//! the plastic strain, and the reloading one meets the envelope with its slope, so the stress has no kink. A state
//! between them closes its distance to the one ahead by a power of the way left, which is a cubic again and does
//! not depend on the size of the steps. A zero increment unloads.

use super::built_in::BuiltIn;
use super::concrete::{self, Point, compression, secant_to, tension, unloading};
use crate::base::kind::fields;
use crate::base::scalar::{Scalar, TINY};
use crate::base::{Field, Result};

pub(super) struct SmoothedPopovicsSaenz;

/// One side of the plastic strain, with strains measured from there and stresses as magnitudes.
struct Side<S> {
    top: Point<S>,
    /// The slope at the plastic strain, and the one that unloading from `top` starts with.
    foot: S,
    release: S,
}

impl<S: Scalar> Side<S> {
    /// The cubic from the plastic strain to the top, where it has `slope`.
    #[inline(always)]
    fn cubic(&self, slope: S, strain: S) -> S {
        let (t, secant) = (strain / self.top.strain, secant_to(self.top));
        strain * (secant + (-t + 1.0) * ((self.foot - secant) * (-t + 1.0) + (secant - slope) * t))
    }

    /// The stress at `strain`, short of the top, coming from the point `last`.
    #[inline(always)]
    fn stress(&self, [last, last_stress]: [S; 2], strain: S) -> S {
        if self.top.strain.value() < TINY {
            self.foot * strain
        } else if last.value() < TINY {
            self.cubic(self.top.slope, strain)
        } else if strain.value() > last.value() {
            let left = (self.top.strain - strain) / (self.top.strain - last);
            self.cubic(self.top.slope, strain)
                + (last_stress - self.cubic(self.top.slope, last)) * left * left
        } else {
            let left = strain / last;
            self.cubic(self.release, strain)
                + (last_stress - self.cubic(self.release, last)) * left * left * left
        }
    }
}

impl BuiltIn<7, 4> for SmoothedPopovicsSaenz {
    const NAME: &str = "smoothed_popovics_saenz";
    const PARAMETERS: &[Field; 7] = concrete::PARAMETERS;
    const HISTORY: &[Field; 4] =
        fields!["largest_compression", "largest_opening", "last_strain", "last_stress"];

    fn check(parameters: [f64; 7]) -> Result<()> {
        concrete::check(parameters)
    }

    #[inline(always)]
    fn step<S: Scalar>(
        parameters: [S; 7],
        [peak, widest, last, last_stress]: [S; 4],
        strain: S,
    ) -> (S, [S; 4]) {
        if -strain.value() > peak.value()
            || (strain.value() == 0.0 && peak.value() == 0.0 && widest.value() == 0.0)
        {
            let stress = -compression(parameters, -strain).stress;
            return (stress, [peak.or_larger(-strain), widest, strain, stress]);
        }
        let top = compression(parameters, peak);
        let (plastic, secant) = unloading(parameters, top);
        let (opening, before, crack) =
            (strain + plastic, last + plastic, tension(parameters, secant, widest));
        let (ec, foot) = (parameters[0], secant_to(crack));
        let stress = if opening.value() <= 0.0 {
            // Unloading starts with Ec while the damage is slight, and never so steeply that the cubic would turn.
            let release = secant * ec * 3.0 / (secant * 2.0 + ec);
            -Side { top: Point { strain: peak - plastic, ..top }, foot, release }
                .stress([-before, -last_stress], -opening)
        } else if opening.value() > widest.value() {
            tension(parameters, secant, opening).stress
        } else {
            Side { top: crack, foot, release: foot }.stress([before, last_stress], opening)
        };
        (stress, [peak, concrete::widen(parameters, widest, opening), strain, stress])
    }
}
