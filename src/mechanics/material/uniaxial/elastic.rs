//! Linear elasticity: σ = E ε.

use super::built_in::BuiltIn;
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(crate) struct Elastic;

impl BuiltIn<1, 0> for Elastic {
    const NAME: &str = "elastic";
    const PARAMETERS: &[Field; 1] = fields!["E"];
    const HISTORY: &[Field; 0] = &[];
    const ARITHMETIC: bool = true;

    fn check([e]: [f64; 1]) -> Result<()> {
        check::positive("E", e)
    }

    #[inline(always)]
    fn step<S: Scalar>([e]: [S; 1], _: [S; 0], strain: S) -> (S, [S; 0]) {
        (e * strain, [])
    }
}

/// The same with E = 1 and no parameter.
pub(crate) struct Unit;

impl BuiltIn<0, 0> for Unit {
    const NAME: &str = "unit";
    const PARAMETERS: &[Field; 0] = &[];
    const HISTORY: &[Field; 0] = &[];

    fn check(_: [f64; 0]) -> Result<()> {
        Ok(())
    }

    fn step<S: Scalar>(_: [S; 0], _: [S; 0], strain: S) -> (S, [S; 0]) {
        (strain, [])
    }
}
