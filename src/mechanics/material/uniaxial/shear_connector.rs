//! Shear connectors: the envelope of Ollgaard, Slutter and Fisher (1971), with cyclic rules after Eligehausen,
//! Popov and Bertero (1983). The strain is the slip, and the stress the force (per length, in a beam).
//!
//! The elastic trial force is clamped between two bounds. Each is the friction until the slip nears the furthest
//! so far on its side, then a line of slope k0 up to the envelope, then the envelope. A step that ends on a bound
//! is elastic.

use super::built_in::BuiltIn;
use crate::base::real::Real;
use crate::base::{Result, check};
use crate::mechanics::material::rounding::ON_THE_SURFACE;
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { fmax, slip_u, friction, k0, beta, alpha = 0.4 } }
variables! { pub struct History { plastic_slip, largest_slip, smallest_slip } }

pub(super) struct ShearConnector;

impl BuiltIn for ShearConnector {
    const NAME: &str = "shear_connector";
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        let Parameters { fmax, slip_u, friction, k0, beta, alpha } = *p;
        check::positive("fmax", fmax)?;
        check::positive("slip_u", slip_u)?;
        check::require("friction", friction, (0.0..fmax).contains(&friction), "at least 0 and below fmax")?;
        check::positive("beta", beta)?;
        check::require("k0", k0, k0 > fmax * beta, "above fmax times beta")?;
        check::require("alpha", alpha, alpha > 0.0 && alpha < 1.0, "between 0 and 1")
    }

    #[inline]
    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let (slip, k0) = (strain, p.k0);
        let trial = k0 * (slip - old.plastic_slip);
        let new = History {
            largest_slip: old.largest_slip.max(slip),
            smallest_slip: old.smallest_slip.min(slip),
            ..*old
        };
        let (side, worst) = (trial.value().signum(), new.largest_slip.max(-new.smallest_slip));
        let furthest = if side > 0.0 { new.largest_slip } else { -new.smallest_slip };
        // Friction cannot exceed what the connector has carried.
        let sliding = p.friction.min(envelope(p, worst));
        // Past the ultimate slip, on either side, all but the friction is lost within half as much again.
        let intact = S::from(0.0).max(S::from(1.0).min(worst / p.slip_u * -2.0 + 3.0));
        let top = sliding + intact * (envelope(p, furthest) - sliding);
        let bound = sliding.max(top - k0 * (furthest - slip * side));
        if trial.value().abs() - bound.value() <= ON_THE_SURFACE * k0.value() * worst.value() {
            return (trial, new);
        }
        (bound * side, History { plastic_slip: slip - bound * side / k0, ..new })
    }
}

/// Ollgaard's fmax y^α with y = 1 − exp(−β slip), rounded near zero so that it starts with slope k0.
#[inline(always)]
fn envelope<S: Real>(p: &Parameters<S>, slip: S) -> S {
    let Parameters { fmax, k0, beta, alpha, .. } = *p;
    let (y, rest) = (-(-beta * slip).exp_m1(), -alpha + 1.0);
    let start = (fmax * beta / k0).powf(rest.recip());
    if y.value() == 0.0 { k0 * slip } else { fmax * y / (start + (-start + 1.0) * y).powf(rest) }
}
