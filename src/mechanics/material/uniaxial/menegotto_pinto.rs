//! The Menegotto-Pinto law with the isotropic hardening of Filippou and others (1983), as Barbato and
//! Conte (2006, equations 9 to 20) give it, with the sign of their equation 20 corrected.
//!
//! A zero increment stays on its branch. At a3 = 0 the derivative is the one towards positive a3.

use super::built_in::{BuiltIn, check_hardening};
use super::transition::{Branch, span};
use crate::base::kind::fields;
use crate::base::scalar::{Scalar, sign};
use crate::base::{Field, Result, check};

pub(super) struct MenegottoPinto;

impl BuiltIn<8, 8> for MenegottoPinto {
    const NAME: &str = "menegotto_pinto";
    const PARAMETERS: &[Field; 8] = fields!["E", "fy", "b", "R0", "a1", "a2", "a3", "a4"];
    const HISTORY: &[Field; 8] = fields![
        "direction",
        "reversal_strain",
        "reversal_stress",
        "span",
        "R",
        "largest_plastic_excursion",
        "largest_strain",
        "last_strain"
    ];

    fn check([e, fy, b, r0, a1, a2, a3, a4]: [f64; 8]) -> Result<()> {
        check::positive("E", e)?;
        check::positive("fy", fy)?;
        check_hardening(b)?;
        check::positive("R0", r0)?;
        check::require("a1", a1, (0.0..=r0).contains(&a1), "between 0 and R0, so that R stays positive")?;
        check::positive("a2", a2)?;
        check::not_negative("a3", a3)?;
        check::not_negative("a4", a4)
    }

    #[inline(always)]
    fn step<S: Scalar>([e, fy, b, r0, a1, a2, a3, a4]: [S; 8], old: [S; 8], strain: S) -> (S, [S; 8]) {
        let [mut direction, er, sr, width, sharpness, mut excursion, mut largest, last] = old;
        let mut branch = Branch { origin: [er, sr], span: width, sharpness };
        let side = sign(strain.value() - last.value());
        if side != 0.0 && side != direction.value() {
            let ey = fy / e;
            if direction.value() == 0.0 {
                (branch.span, branch.sharpness) = (ey * side, r0);
            } else {
                let origin = [last, branch.stress(e, b, last)];
                excursion = excursion.or_larger((last - er - width).magnitude());
                largest = largest.or_larger(last.magnitude());
                let xi = excursion / ey;
                let intercept = (-b + 1.0) * fy + a3 * e * S::from(0.0).or_larger(largest - a4 * ey);
                let sharpness = r0 - a1 * xi / (a2 + xi);
                branch = Branch { origin, span: span(origin, e, b, intercept * side), sharpness };
            }
            direction = side.into();
        }
        let stress = if direction.value() == 0.0 { e * strain } else { branch.stress(e, b, strain) };
        let Branch { origin: [er, sr], span, sharpness } = branch;
        (stress, [direction, er, sr, span, sharpness, excursion, largest, strain])
    }
}
