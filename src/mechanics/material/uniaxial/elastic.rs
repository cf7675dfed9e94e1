//! Linear elasticity: σ = E ε.

use super::built_in::BuiltIn;
use crate::base::real::Real;
use crate::base::{Result, check};
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { e as "E" } }

pub(super) struct Elastic;

impl BuiltIn for Elastic {
    const NAME: &str = "elastic";
    const ARITHMETIC: bool = true;
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = ();

    fn check(p: &Parameters<f64>) -> Result<()> {
        check::positive("E", p.e)
    }

    #[inline(always)]
    fn step<S: Real>(p: &Parameters<S>, _: &(), strain: S) -> (S, ()) {
        (p.e * strain, ())
    }
}

/// The same with E = 1 and no parameter.
pub(super) struct Unit;

impl BuiltIn for Unit {
    const NAME: &str = "unit";
    const ARITHMETIC: bool = true;
    type Parameters<S: Real> = ();
    type History<S: Real> = ();

    fn check(_: &()) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn step<S: Real>(_: &(), _: &(), strain: S) -> (S, ()) {
        (strain, ())
    }
}
