//! One-dimensional plasticity with linear isotropic and kinematic hardening, by return mapping:
//! f = |σ − H_kin εp| − (fy + H_iso a), where a is the cumulative plastic strain.
//! A step that ends on f = 0 is elastic, so its derivative is the elastic one.

use super::built_in::BuiltIn;
use crate::base::real::Real;
use crate::base::{Result, check};
use crate::mechanics::material::rounding::ON_THE_SURFACE;
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { e as "E", fy, h_iso as "H_iso", h_kin as "H_kin" } }
variables! { pub struct History { plastic_strain, cumulative_plastic_strain } }

pub(super) struct J2;

impl BuiltIn for J2 {
    const NAME: &str = "j2";
    const ARITHMETIC: bool = true;
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        let Parameters { e, fy, h_iso, h_kin } = *p;
        check::positive("E", e)?;
        check::positive("fy", fy)?;
        check::not_negative("H_iso", h_iso)?;
        check::not_negative("H_kin", h_kin)
    }

    #[inline(always)]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let Parameters { e, fy, h_iso, h_kin } = *p;
        let trial = e * (strain - old.plastic_strain);
        let (relative, radius) =
            (trial - h_kin * old.plastic_strain, fy + h_iso * old.cumulative_plastic_strain);
        let side = relative.value().signum();
        let excess = relative * side - radius;
        if excess.value() <= ON_THE_SURFACE * (radius.value() + (e * strain).value().abs()) {
            return (trial, *old);
        }
        let flow = excess / (e + h_iso + h_kin);
        let new = History {
            plastic_strain: old.plastic_strain + flow * side,
            cumulative_plastic_strain: old.cumulative_plastic_strain + flow,
        };
        // From the yield surface, so that the tangent without hardening is exactly zero.
        (h_kin * new.plastic_strain + (fy + h_iso * new.cumulative_plastic_strain) * side, new)
    }
}
