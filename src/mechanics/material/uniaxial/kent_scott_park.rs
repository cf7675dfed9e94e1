//! Concrete with the envelope of Kent, Scott and Park, the unloading of Karsan and Jirsa, and no tension.
//!
//! The equations are in magnitudes; at the interface compression is negative. Unloading and reloading
//! share one line, so the largest compression so far is the whole history. A step that ends on it is on
//! that line, and the virgin material at zero strain has the stiffness of compression.

use super::built_in::BuiltIn;
use crate::base::kind::fields;
use crate::base::scalar::{Scalar, pick};
use crate::base::{Field, Result, check};

pub(super) struct KentScottPark;

impl BuiltIn<4, 1> for KentScottPark {
    const NAME: &str = "kent_scott_park";
    const PARAMETERS: &[Field; 4] = fields!["fc", "eps_c", "fcu", "eps_cu"];
    const HISTORY: &[Field; 1] = fields!["largest_compression"];
    const ARITHMETIC: bool = true;

    fn check([fc, eps_c, fcu, eps_cu]: [f64; 4]) -> Result<()> {
        check::require("fc", fc, fc > 0.0, "a positive magnitude")?;
        check::require("eps_c", eps_c, eps_c > 0.0, "a positive magnitude")?;
        check::require("fcu", fcu, fcu >= 0.0, "zero or a positive magnitude")?;
        check::require("eps_cu", eps_cu, eps_cu > eps_c, "a magnitude above eps_c")
    }

    #[inline(always)]
    fn step<S: Scalar>(parameters: [S; 4], [peak]: [S; 1], strain: S) -> (S, [S; 1]) {
        let [fc, eps_c, _, eps_cu] = parameters;
        let compression = -strain;
        let loading = compression.value() > peak.value();
        let peak = pick(loading, compression, peak);
        let x = pick(peak.value() < eps_cu.value(), peak, eps_cu) / eps_c;
        let ratio = pick(x.value() < 2.0, x * (x * 0.145 + 0.13), (x - 2.0) * 0.707 + 0.834);
        let (top, run, initial) = (envelope(parameters, peak), peak - eps_c * ratio, fc * 2.0 / eps_c);
        let slope = pick(loading | (top.value() >= initial.value() * run.value()), initial, top / run);
        // On the envelope the peak is the compression, so nothing comes off the top.
        let stress = top - slope * (peak - compression);
        (pick((compression.value() < 0.0) | (stress.value() < 0.0), S::from(0.0), -stress), [peak])
    }
}

#[inline(always)]
fn envelope<S: Scalar>([fc, eps_c, fcu, eps_cu]: [S; 4], compression: S) -> S {
    let x = compression / eps_c;
    let falling = fc + (fcu - fc) * (compression - eps_c) / (eps_cu - eps_c);
    let beyond = pick(compression.value() < eps_cu.value(), falling, fcu);
    pick(compression.value() < eps_c.value(), fc * x * (-x + 2.0), beyond)
}
