//! Bilinear kinematic hardening: the elastic trial stress is clamped to b E ε ± (1 − b) fy.
//! A step that ends on a bound is elastic, so its derivative is the elastic one.

use super::built_in::{BuiltIn, check_hardening};
use crate::base::real::Real;
use crate::base::{Result, check};
use crate::mechanics::material::rounding::ON_THE_SURFACE;
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { e as "E", fy, b } }
variables! { pub struct History { plastic_strain } }

pub(super) struct Bilinear;

impl BuiltIn for Bilinear {
    const NAME: &str = "bilinear";
    const ARITHMETIC: bool = true;
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        let Parameters { e, fy, b } = *p;
        check::positive("E", e)?;
        check::positive("fy", fy)?;
        check_hardening(b)
    }

    #[inline(always)]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let Parameters { e, fy, b } = *p;
        let trial = e * (strain - old.plastic_strain);
        let (centre, radius) = (b * e * strain, (-b + 1.0) * fy);
        let relative = (trial - centre).value();
        if relative.abs() - radius.value() <= ON_THE_SURFACE * (fy.value() + (e * strain).value().abs()) {
            return (trial, *old);
        }
        let stress = centre + radius * relative.signum();
        (stress, History { plastic_strain: strain - stress / e })
    }
}
