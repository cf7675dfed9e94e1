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
    #[inline(always)]
    fn cubic(&self, slope: S, strain: S) -> S {
        let (t, secant) = (strain / self.top.strain, secant_to(self.top));
        strain * (secant + (-t + 1.0) * ((self.foot - secant) * (-t + 1.0) + (secant - slope) * t))
    }

    /// The stress at `strain`, short of the top, coming from the point `last`.
    #[inline(always)]
    fn stress(&self, last: S, last_stress: S, strain: S) -> S {
        if self.top.strain.value() < TINY {
            return self.foot * strain;
        }
        let (from_foot, loading) = (last.value() < TINY, strain.value() > last.value());
        let slope = if from_foot || loading { self.top.slope } else { self.release };
        let curve = self.cubic(slope, strain);
        if from_foot {
            return curve;
        }
        let left =
            if loading { (self.top.strain - strain) / (self.top.strain - last) } else { strain / last };
        let gap = (last_stress - self.cubic(slope, last)) * left * left;
        curve + if loading { gap } else { gap * left }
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
        let virgin = strain.value() == 0.0 && peak.value() == 0.0 && widest.value() == 0.0;
        let on_envelope = -strain.value() > peak.value() || virgin;
        let top = compression(p, if on_envelope { -strain } else { peak });
        if on_envelope {
            let (largest_compression, stress) = (peak.max(-strain), -top.stress);
            return (
                stress,
                History { largest_compression, last_strain: strain, last_stress: stress, ..*old },
            );
        }
        let (plastic, secant) = unloading(p, top);
        let (opening, before) = (strain + plastic, old.last_strain + plastic);
        let crack = tension(p, secant, widest.max(opening));
        let stress = if opening.value() > widest.value() {
            crack.stress
        } else {
            let foot = secant_to(crack);
            let (side, sign) = if opening.value() <= 0.0 {
                // Unloading starts with Ec while the damage is slight, and never so steeply that the cubic would turn.
                let release = secant * p.ec * 3.0 / (secant * 2.0 + p.ec);
                (Side { top: Point { strain: peak - plastic, ..top }, foot, release }, -1.0)
            } else {
                (Side { top: crack, foot, release: foot }, 1.0)
            };
            side.stress(before * sign, old.last_stress * sign, opening * sign) * sign
        };
        let largest_opening = concrete::widen(p, widest, opening);
        (stress, History { largest_opening, last_strain: strain, last_stress: stress, ..*old })
    }
}
