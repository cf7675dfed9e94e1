//! Concrete with the Popovics-Saenz envelope. It unloads and reloads on one line, in compression and in tension.
//!
//! Compression is negative. A step that ends on an earlier extreme is on that line, and the virgin material at
//! zero strain has the stiffness of compression.

use super::built_in::BuiltIn;
use super::concrete::{self, compression, secant_to, tension, unloading};
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result};

pub(super) struct PopovicsSaenz;

impl BuiltIn<7, 2> for PopovicsSaenz {
    const NAME: &str = "popovics_saenz";
    const PARAMETERS: &[Field; 7] = concrete::PARAMETERS;
    const HISTORY: &[Field; 2] = fields!["largest_compression", "largest_opening"];

    fn check(parameters: [f64; 7]) -> Result<()> {
        concrete::check(parameters)
    }

    #[inline(always)]
    fn step<S: Scalar>(parameters: [S; 7], [peak, widest]: [S; 2], strain: S) -> (S, [S; 2]) {
        if -strain.value() > peak.value() {
            return (-compression(parameters, -strain).stress, [-strain, widest]);
        }
        let (plastic, secant) = unloading(parameters, compression(parameters, peak));
        let opening = strain + plastic;
        if opening.value() <= 0.0 {
            return (secant * opening, [peak, widest]);
        }
        let widest = concrete::widen(parameters, widest, opening);
        (secant_to(tension(parameters, secant, widest)) * opening, [peak, widest])
    }
}
