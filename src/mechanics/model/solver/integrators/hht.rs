//! The rule of Hilber, Hughes and Taylor (1977), which damps the highest modes and stays second-order accurate.
//!
//! With s = f + C v − P, it is M A + α s + (1 − α) s_old = 0, where A is the algorithmic acceleration. It follows
//! Newmark's rule with γ = 3/2 − α and β = (2 − α)² / 4. This α is OpenSees': 1 plus that of the paper.
//!
//! As Arnold and Brüls (2007) show, the acceleration a that is in equilibrium, M a + s = 0, turns this into
//! A = α a + (1 − α) a_old. So no old forces are needed, and the rule only has to remember A − a.

use super::integrator::{Integrator, Rates};
use crate::base::real::Real;
use crate::base::{Field, Result, check};
use crate::mechanics::model::definition::Bound;
use crate::mechanics::model::solver::damping::{RAYLEIGH_BOUNDS, RAYLEIGH_MASS, RAYLEIGH_STIFFNESS};
use crate::mechanics::newmark::{self, Newmark};

pub const HHT: Integrator = Integrator {
    name: "hht",
    parameters: &[Field::plain("dt"), Field::plain("alpha"), RAYLEIGH_MASS, RAYLEIGH_STIFFNESS],
    bounds: &[Bound::Positive("dt"), Bound::Positive("alpha"), RAYLEIGH_BOUNDS[0], RAYLEIGH_BOUNDS[1]],
    check: |parameters| check(parameters[0], parameters[1]),
    has_auxiliary: true,
    advance,
};

fn check(dt: f64, alpha: f64) -> Result<()> {
    let rule =
        "from 0.5 to 1, such as 0.9; add 1 to the negative alpha of Hilber, Hughes and Taylor, or of Abaqus";
    check::require("alpha", alpha, (0.5..=1.0).contains(&alpha), rule)?;
    let [dt, gamma, beta] = newmark_parameters(dt, alpha);
    Newmark::new(dt, gamma, beta).map(drop)
}

fn newmark_parameters<S: Real>(dt: S, alpha: S) -> [S; 3] {
    [dt, -alpha + 1.5, (alpha - 2.0) * (alpha - 2.0) / 4.0]
}

fn advance<S: Real>(parameters: &[S], increment: S, old: Rates<S>) -> Rates<S> {
    let (dt, alpha) = (parameters[0], parameters[1]);
    let (rule, old_algorithmic) = (newmark_parameters(dt, alpha), old.acceleration + old.auxiliary);
    let [velocity, algorithmic] = newmark::advance(rule, increment, old.velocity, old_algorithmic);
    let acceleration = (algorithmic + (alpha - 1.0) * old.acceleration) / alpha;
    Rates { velocity, acceleration, auxiliary: algorithmic - acceleration }
}
