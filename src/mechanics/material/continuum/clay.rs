//! Clay whose strength does not depend on pressure: von Mises surfaces in parallel (Iwan 1967), fitted to a
//! hyperbolic backbone at equal steps of stress (Elgamal et al. 2003). Each is elastic and perfectly plastic, so
//! Masing's rule holds exactly, and a step of any size needs no iteration.

use std::array::from_fn;

use super::overlay::Overlay;
use super::yielding::outside;
use crate::base::error::fail;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(super) const PARAMETERS: &[Field] = &[
    Field::plain("G"),
    Field::plain("K"),
    Field::plain("tau_max"),
    Field::plain("gamma_max"),
    Field::number("surfaces", 20.0),
];

pub(super) struct Clay;

impl Overlay<4, 2> for Clay {
    fn check([g, k, strength, peak]: [f64; 4]) -> Result<()> {
        check::positive("G", g)?;
        check::positive("K", k)?;
        check::positive("tau_max", strength)?;
        check::positive("gamma_max", peak)?;
        if g * peak <= strength {
            fail!(
                InvalidValue,
                "the backbone cannot reach tau_max = {strength:?}: G gamma_max is only {:?}; raise gamma_max above tau_max/G = {:?}",
                g * peak,
                strength / g
            );
        }
        Ok(())
    }

    fn bulk<S: Scalar>([_, k, ..]: [S; 4]) -> S {
        k
    }

    /// The modulus that the backbone loses at one of its corners, and the strain there.
    fn branch<S: Scalar>([g, _, strength, peak]: [S; 4], index: usize, count: usize) -> [S; 2] {
        // The hyperbola's secant modulus falls linearly with the stress. These are ratios to G.
        let secant = |corner: usize| {
            let share = corner as f64 / count as f64;
            strength / (g * peak) * share + (1.0 - share)
        };
        let slope = |after: usize| match after {
            0 => S::from(1.0),
            _ if after == count => S::from(0.0),
            _ => secant(after) * secant(after + 1),
        };
        let (corner, first) = (index + 1, strength / (g * count as f64));
        // The first side has the slope G, and so is shorter than its chord. The others are parallel to theirs.
        let strain = first * (secant(corner).recip() * corner as f64 - secant(1).recip() + 1.0);
        [g * (slope(index) - slope(corner)), strain]
    }

    #[inline(always)]
    fn flow<S: Scalar, const D: usize, const H: usize>(
        [g, yield_strain]: [S; 2],
        old: [S; H],
        distortion: [S; D],
    ) -> Option<([S; D], [S; H])> {
        let (excess, normal) = outside(from_fn(|i| distortion[i] - old[i]), yield_strain, distortion)?;
        let strength = g * yield_strain;
        Some((normal.map(|normal| strength * normal), from_fn(|i| old[i] + excess * normal[i])))
    }
}
