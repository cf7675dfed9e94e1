//! Von Mises plasticity with linear isotropic and kinematic hardening, by radial return (Simo and Hughes 1998).
//! Under uniaxial stress it is the law `j2` with the same E, fy, H_iso and H_kin.

use std::array::from_fn;

use super::elastic::Elastic;
use super::overlay::Overlay;
use super::yielding::outside;
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(super) const PARAMETERS: &[Field] = fields!["E", "nu", "fy", "H_iso", "H_kin"];

const ROOT_3: f64 = 1.732_050_807_568_877_2;

pub(super) struct J2;

impl Overlay<5, 4> for J2 {
    const READABLE: Option<&str> = Some("cumulative_plastic_strain");

    fn check([e, nu, fy, h_iso, h_kin]: [f64; 5]) -> Result<()> {
        Elastic::check([e, nu])?;
        check::positive("fy", fy)?;
        check::not_negative("H_iso", h_iso)?;
        check::not_negative("H_kin", h_kin)
    }

    fn bulk<S: Scalar>([e, nu, ..]: [S; 5]) -> S {
        Elastic::bulk([e, nu])
    }

    /// G, and over it the yield stress and the two hardening moduli in shear.
    fn branch<S: Scalar>([e, nu, fy, h_iso, h_kin]: [S; 5], _: usize, _: usize) -> [S; 4] {
        let [g] = Elastic::branch([e, nu], 0, 1);
        [g, fy / (g * ROOT_3), h_iso / (g * 3.0), h_kin / (g * 3.0)]
    }

    #[inline(always)]
    fn flow<S: Scalar, const D: usize, const H: usize>(
        [g, yield_strain, isotropic, kinematic]: [S; 4],
        old: [S; H],
        distortion: [S; D],
    ) -> Option<([S; D], [S; H])> {
        let radius = |cumulative: S| yield_strain + isotropic * cumulative * ROOT_3;
        let relative = from_fn(|i| distortion[i] - old[i] * (kinematic + 1.0));
        let (excess, normal) = outside(relative, radius(old[D]), distortion)?;
        let flow = excess / (isotropic + kinematic + 1.0);
        let new: [S; H] = from_fn(|i| old[i] + if i < D { flow * normal[i] } else { flow / ROOT_3 });
        // From the yield surface, so that no digits cancel after a large step.
        Some((from_fn(|i| g * (kinematic * new[i] + radius(new[D]) * normal[i])), new))
    }
}
