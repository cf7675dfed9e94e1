//! Shear connectors: the envelope of Ollgaard, Slutter and Fisher (1971), with cyclic rules after Eligehausen,
//! Popov and Bertero (1983). The strain is the slip, and the stress the force (per length, in a beam).
//!
//! The elastic trial force is clamped between two bounds. Each is the friction until the slip nears the furthest
//! so far on its side, then a line of slope k0 up to the envelope, then the envelope. A step that ends on a bound
//! is elastic.

use super::built_in::{BuiltIn, ON_THE_SURFACE};
use crate::base::kind::fields;
use crate::base::scalar::Scalar;
use crate::base::{Field, Result, check};

pub(super) struct ShearConnector;

impl BuiltIn<6, 3> for ShearConnector {
    const NAME: &str = "shear_connector";
    const PARAMETERS: &[Field; 6] = &[
        Field::plain("fmax"),
        Field::plain("slip_u"),
        Field::plain("friction"),
        Field::plain("k0"),
        Field::plain("beta"),
        Field::number("alpha", 0.4),
    ];
    const HISTORY: &[Field; 3] = fields!["plastic_slip", "largest_slip", "smallest_slip"];

    fn check([fmax, slip_u, friction, k0, beta, alpha]: [f64; 6]) -> Result<()> {
        check::positive("fmax", fmax)?;
        check::positive("slip_u", slip_u)?;
        check::require("friction", friction, (0.0..fmax).contains(&friction), "at least 0 and below fmax")?;
        check::positive("beta", beta)?;
        check::require("k0", k0, k0 > fmax * beta, "above fmax times beta")?;
        check::require("alpha", alpha, alpha > 0.0 && alpha < 1.0, "between 0 and 1")
    }

    #[inline(always)]
    fn step<S: Scalar>(parameters: [S; 6], [plastic, largest, smallest]: [S; 3], slip: S) -> (S, [S; 3]) {
        let [_, slip_u, friction, k0, ..] = parameters;
        let trial = k0 * (slip - plastic);
        let (largest, smallest) = (largest.or_larger(slip), -(-smallest).or_larger(-slip));
        let (side, worst) = (trial.value().signum(), largest.or_larger(-smallest));
        let furthest = if side > 0.0 { largest } else { -smallest };
        // Friction cannot exceed what the connector has carried.
        let sliding = -(-friction).or_larger(-envelope(parameters, worst));
        // Past the ultimate slip, on either side, all but the friction is lost within half as much again.
        let intact = S::from(0.0).or_larger(-(-S::from(1.0)).or_larger(worst / slip_u * 2.0 - 3.0));
        let top = sliding + intact * (envelope(parameters, furthest) - sliding);
        let bound = sliding.or_larger(top - k0 * (furthest - slip * side));
        if trial.value().abs() - bound.value() <= ON_THE_SURFACE * (k0 * worst).value() {
            return (trial, [plastic, largest, smallest]);
        }
        (bound * side, [slip - bound * side / k0, largest, smallest])
    }
}

/// Ollgaard's fmax y^α with y = 1 − exp(−β slip), rounded near zero so that it starts with slope k0.
#[inline(always)]
fn envelope<S: Scalar>([fmax, _, _, k0, beta, alpha]: [S; 6], slip: S) -> S {
    let (y, rest) = (-(-beta * slip).exp_m1(), -alpha + 1.0);
    let start = (fmax * beta / k0).power(rest.recip());
    if y.value() == 0.0 { k0 * slip } else { fmax * y / (start + (-start + 1.0) * y).power(rest) }
}
