//! Bilinear kinematic hardening: the elastic trial stress is clamped to b E ε ± (1 − b) fy.
//! A step that ends on a bound is elastic, so its derivative is the elastic one.

use super::built_in::{BuiltIn, ON_THE_SURFACE, check_hardening};
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(super) struct Bilinear;

impl BuiltIn<3, 1> for Bilinear {
    const NAME: &str = "bilinear";
    const PARAMETERS: &[Field; 3] = fields!["E", "fy", "b"];
    const HISTORY: &[Field; 1] = fields!["plastic_strain"];
    const ARITHMETIC: bool = true;

    fn check([e, fy, b]: [f64; 3]) -> Result<()> {
        check::positive("E", e)?;
        check::positive("fy", fy)?;
        check_hardening(b)
    }

    #[inline(always)]
    fn step<S: Scalar>([e, fy, b]: [S; 3], [plastic]: [S; 1], strain: S) -> (S, [S; 1]) {
        let trial = e * (strain - plastic);
        let (centre, radius) = (b * e * strain, (-b + 1.0) * fy);
        let relative = (trial - centre).value();
        if relative.abs() - radius.value() <= ON_THE_SURFACE * (fy.value() + (e * strain).value().abs()) {
            return (trial, [plastic]);
        }
        let stress = centre + radius * relative.signum();
        (stress, [strain - stress / e])
    }
}
