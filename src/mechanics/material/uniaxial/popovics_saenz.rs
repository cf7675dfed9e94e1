//! Concrete with the Popovics-Saenz envelope. It unloads and reloads on one line, in compression and in tension.
//!
//! Compression is negative. A step that ends on an earlier extreme is on that line, and the virgin material at
//! zero strain has the stiffness of compression.

use super::built_in::BuiltIn;
use super::concrete::{self, Parameters, compression, secant_to, tension, unloading};
use crate::base::Result;
use crate::base::real::Real;
use crate::mechanics::material::variables::variables;

variables! { pub struct History { largest_compression, largest_opening } }

pub(super) struct PopovicsSaenz;

impl BuiltIn for PopovicsSaenz {
    const NAME: &str = "popovics_saenz";
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        concrete::check(p)
    }

    #[inline]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let top = compression(p, old.largest_compression.max(-strain));
        if -strain.value() > old.largest_compression.value() {
            return (-top.stress, History { largest_compression: -strain, ..*old });
        }
        let (plastic, secant) = unloading(p, top);
        let opening = strain + plastic;
        if opening.value() <= 0.0 {
            return (secant * opening, *old);
        }
        let largest_opening = concrete::widen(p, old.largest_opening, opening);
        (secant_to(tension(p, secant, largest_opening)) * opening, History { largest_opening, ..*old })
    }
}
