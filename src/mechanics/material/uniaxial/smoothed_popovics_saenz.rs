//! The Popovics-Saenz envelope with cubic unloading and reloading (Barbato 2007, section 11.7.1).
//!
//! On each side of the plastic strain two cubics run out to the furthest point so far. They share their slope at
//! the plastic strain, and the reloading one meets the envelope with its slope, so the stress has no kink. A state
//! between them closes its distance to the one ahead by a power of the way left, which is a cubic again and does
//! not depend on the size of the steps. A zero increment unloads.

use super::built_in::BuiltIn;
use super::concrete::{self, Parameters, Point, compression, secant_to, tension, unloading};
use crate::base::Result;
use crate::base::real::{Real, TINY};
use crate::mechanics::material::variables::variables;

variables! { pub struct History { largest_compression, largest_opening, last_strain, last_stress } }

/// One side of the plastic strain, with strains measured from there and stresses as magnitudes.
struct Side<S> {
    top: Point<S>,
    /// The slope at the plastic strain, and the one that unloading from `top` starts with.
    foot: S,
    release: S,
}

impl<S: Real> Side<S> {
    /// The cubic from the plastic strain to the top, where it has `slope`.
    #[inline]
    fn cubic(&self, slope: S, strain: S) -> S {
        let (t, secant) = (strain / self.top.strain, secant_to(self.top));
        strain * (secant + (-t + 1.0) * ((self.foot - secant) * (-t + 1.0) + (secant - slope) * t))
    }

    /// The stress at `strain`, short of the top, coming from the point `last`.
    #[inline]
    fn stress(&self, last: S, last_stress: S, strain: S) -> S {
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

pub(super) struct SmoothedPopovicsSaenz;

impl BuiltIn for SmoothedPopovicsSaenz {
    const NAME: &str = "smoothed_popovics_saenz";
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        concrete::check(p)
    }

    #[inline]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let (peak, widest) = (old.largest_compression, old.largest_opening);
        if -strain.value() > peak.value()
            || (strain.value() == 0.0 && peak.value() == 0.0 && widest.value() == 0.0)
        {
            let stress = -compression(p, -strain).stress;
            return (
                stress,
                History {
                    largest_compression: peak.max(-strain),
                    last_strain: strain,
                    last_stress: stress,
                    ..*old
                },
            );
        }
        let top = compression(p, peak);
        let (plastic, secant) = unloading(p, top);
        let (opening, before, crack) =
            (strain + plastic, old.last_strain + plastic, tension(p, secant, widest));
        let foot = secant_to(crack);
        let stress = if opening.value() <= 0.0 {
            // Unloading starts with Ec while the damage is slight, and never so steeply that the cubic would turn.
            let release = secant * p.ec * 3.0 / (secant * 2.0 + p.ec);
            let side = Side { top: Point { strain: peak - plastic, ..top }, foot, release };
            -side.stress(-before, -old.last_stress, -opening)
        } else if opening.value() > widest.value() {
            tension(p, secant, opening).stress
        } else {
            Side { top: crack, foot, release: foot }.stress(before, old.last_stress, opening)
        };
        let largest_opening = concrete::widen(p, widest, opening);
        (stress, History { largest_opening, last_strain: strain, last_stress: stress, ..*old })
    }
}
