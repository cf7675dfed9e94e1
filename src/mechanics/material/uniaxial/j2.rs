//! One-dimensional plasticity with linear isotropic and kinematic hardening, by return mapping:
//! f = |σ − H_kin εp| − (fy + H_iso a), where a is the cumulative plastic strain.
//! A step that ends on f = 0 is elastic, so its derivative is the elastic one.

use super::built_in::{BuiltIn, ON_THE_SURFACE};
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(super) struct J2;

impl BuiltIn<4, 2> for J2 {
    const NAME: &str = "j2";
    const PARAMETERS: &[Field; 4] = fields!["E", "fy", "H_iso", "H_kin"];
    const HISTORY: &[Field; 2] = fields!["plastic_strain", "cumulative_plastic_strain"];
    const ARITHMETIC: bool = true;

    fn check([e, fy, h_iso, h_kin]: [f64; 4]) -> Result<()> {
        check::positive("E", e)?;
        check::positive("fy", fy)?;
        check::not_negative("H_iso", h_iso)?;
        check::not_negative("H_kin", h_kin)
    }

    #[inline(always)]
    fn step<S: Scalar>([e, fy, h_iso, h_kin]: [S; 4], old: [S; 2], strain: S) -> (S, [S; 2]) {
        let [plastic, cumulative] = old;
        let trial = e * (strain - plastic);
        let (relative, radius) = (trial - h_kin * plastic, fy + h_iso * cumulative);
        let side = relative.value().signum();
        let excess = relative * side - radius;
        if excess.value() <= ON_THE_SURFACE * (radius.value() + (e * strain).value().abs()) {
            return (trial, old);
        }
        let flow = excess / (e + h_iso + h_kin);
        let (plastic, cumulative) = (plastic + flow * side, cumulative + flow);
        // From the yield surface, so that the tangent without hardening is exactly zero.
        (h_kin * plastic + (fy + h_iso * cumulative) * side, [plastic, cumulative])
    }
}
