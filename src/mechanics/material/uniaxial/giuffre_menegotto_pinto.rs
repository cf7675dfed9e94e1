//! The Giuffrè-Menegotto-Pinto law with the isotropic hardening of Filippou and others (1983), in the
//! parameters that users of OpenSees know from Steel02.
//!
//! After a reversal the asymptote is b E ε ± (1 − b) fy k, with k = 1 + a ((εmax − εmin) / (2 a' εy))^0.8;
//! (a, a') is (a3, a4) rising and (a1, a2) falling. R = R0 (1 − cR1 ξ / (cR2 + ξ)), where ξ εy is the
//! distance from the asymptotes' meeting point to the extreme strain ahead. A zero increment stays on
//! its branch. Where ξ is zero to rounding, as after an elastic cycle, its derivative is the mean of both sides.

use super::built_in::{BuiltIn, ON_THE_SURFACE, check_hardening};
use super::transition::{Branch, span};
use crate::base::kind::fields;
use crate::base::scalar::{Scalar, sign};
use crate::base::{Field, Result, check};

pub(super) struct GiuffreMenegottoPinto;

impl BuiltIn<10, 8> for GiuffreMenegottoPinto {
    const NAME: &str = "giuffre_menegotto_pinto";
    const PARAMETERS: &[Field; 10] = fields!["E", "fy", "b", "R0", "cR1", "cR2", "a1", "a2", "a3", "a4"];
    const HISTORY: &[Field; 8] = fields![
        "direction",
        "reversal_strain",
        "reversal_stress",
        "span",
        "R",
        "highest_reversal",
        "lowest_reversal",
        "last_strain"
    ];

    fn check([e, fy, b, r0, cr1, cr2, a1, a2, a3, a4]: [f64; 10]) -> Result<()> {
        check::positive("E", e)?;
        check::positive("fy", fy)?;
        check_hardening(b)?;
        check::positive("R0", r0)?;
        check::require("cR1", cr1, (0.0..=1.0).contains(&cr1), "between 0 and 1, so that R stays positive")?;
        check::positive("cR2", cr2)?;
        check::not_negative("a1", a1)?;
        check::positive("a2", a2)?;
        check::not_negative("a3", a3)?;
        check::positive("a4", a4)
    }

    #[inline(always)]
    fn step<S: Scalar>(parameters: [S; 10], old: [S; 8], strain: S) -> (S, [S; 8]) {
        let [e, fy, b, r0, cr1, cr2, a1, a2, a3, a4] = parameters;
        let [mut direction, er, sr, width, sharpness, mut highest, mut lowest, last] = old;
        let mut branch = Branch { origin: [er, sr], span: width, sharpness };
        let side = sign(strain.value() - last.value());
        if side != 0.0 && side != direction.value() {
            let ey = fy / e;
            if direction.value() == 0.0 {
                (branch.span, branch.sharpness) = (ey * side, r0);
            } else {
                if side > 0.0 && last.value() < lowest.value() {
                    lowest = last;
                } else if side < 0.0 && last.value() > highest.value() {
                    highest = last;
                }
                let (top, bottom) = (ey.or_larger(highest), -ey.or_larger(-lowest));
                let (gain, range, ahead) = if side > 0.0 { (a3, a4, top) } else { (a1, a2, bottom) };
                let k = gain * ((top - bottom) / (range * ey * 2.0)).powf(0.8) + 1.0;
                let origin = [last, branch.stress(e, b, last)];
                let span = span(origin, e, b, (-b + 1.0) * fy * k * side);
                let xi = (ahead - last - span) / ey;
                let xi = if xi.value().abs() > ON_THE_SURFACE { xi.magnitude() } else { S::from(0.0) };
                branch = Branch { origin, span, sharpness: r0 * (-cr1 * xi / (cr2 + xi) + 1.0) };
            }
            direction = side.into();
        }
        let stress = if direction.value() == 0.0 { e * strain } else { branch.stress(e, b, strain) };
        let Branch { origin: [er, sr], span, sharpness } = branch;
        (stress, [direction, er, sr, span, sharpness, highest, lowest, strain])
    }
}
