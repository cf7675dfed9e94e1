//! The rule of Newmark (1959), as a stage of a model.

use super::integrator::{Integrator, Rates};
use crate::base::Field;
use crate::base::real::Real;
use crate::mechanics::model::definition::Bound;
use crate::mechanics::model::solver::damping::{RAYLEIGH_BOUNDS, RAYLEIGH_MASS, RAYLEIGH_STIFFNESS};
use crate::mechanics::newmark::{self, Newmark};

pub const NEWMARK: Integrator = Integrator {
    name: "newmark",
    parameters: &[
        Field::plain("dt"),
        Field::number("gamma", 0.5),
        Field::number("beta", 0.25),
        RAYLEIGH_MASS,
        RAYLEIGH_STIFFNESS,
    ],
    bounds: &[
        Bound::Positive("dt"),
        Bound::NotNegative("gamma"),
        Bound::Positive("beta"),
        RAYLEIGH_BOUNDS[0],
        RAYLEIGH_BOUNDS[1],
    ],
    check: |parameters| Newmark::new(parameters[0], parameters[1], parameters[2]).map(drop),
    has_auxiliary: false,
    advance,
};

fn advance<S: Real>(parameters: &[S], increment: S, old: Rates<S>) -> Rates<S> {
    let rule = [parameters[0], parameters[1], parameters[2]];
    let [velocity, acceleration] = newmark::advance(rule, increment, old.velocity, old.acceleration);
    Rates { velocity, acceleration, auxiliary: S::from(0.0) }
}
