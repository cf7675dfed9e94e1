//! Isotropic linear elasticity.

use super::overlay::Overlay;
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(super) const PARAMETERS: &[Field] = fields!["E", "nu"];

pub(super) struct Elastic;

impl Overlay<2, 1> for Elastic {
    fn check([e, nu]: [f64; 2]) -> Result<()> {
        check::positive("E", e)?;
        check::require("nu", nu, nu > -1.0 && nu < 0.5, "above -1 and below 0.5")
    }

    fn bulk<S: Scalar>([e, nu]: [S; 2]) -> S {
        e / (-nu * 6.0 + 3.0)
    }

    fn branch<S: Scalar>([e, nu]: [S; 2], _: usize, _: usize) -> [S; 1] {
        [e / (nu * 2.0 + 2.0)]
    }

    fn flow<S: Scalar, const D: usize, const H: usize>(
        _: [S; 1],
        _: [S; H],
        _: [S; D],
    ) -> Option<([S; D], [S; H])> {
        None
    }
}
