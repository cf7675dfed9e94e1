//! What a rule of time integration provides.

use crate::base::real::Dual;
use crate::base::{Field, Result};
use crate::mechanics::model::definition::Bound;

/// The rates of one DOF at one time.
#[derive(Clone, Copy)]
pub struct Rates<S> {
    pub velocity: S,
    pub acceleration: S,
    /// Whatever else the rule remembers. It starts at zero, and is zero after a step of a rule that has none.
    pub auxiliary: S,
}

/// An implicit rule that holds the structure in equilibrium at the end of each step.
pub struct Integrator {
    /// The name of its stage.
    pub name: &'static str,
    /// The stage's parameters, starting with `dt`, and the values that each may take.
    pub parameters: &'static [Field],
    pub bounds: &'static [Bound],
    /// Refuses parameters with which the rule does not work.
    pub check: fn(&[f64]) -> Result<()>,
    /// Whether it uses [`Rates::auxiliary`].
    pub has_auxiliary: bool,
    /// The new rates, from the parameters, the displacement's increment and the old rates. They must be linear in
    /// the last two. The tangent, DDM and the adjoint all follow from this function.
    pub advance: fn(&[Dual], Dual, Rates<Dual>) -> Rates<Dual>,
}
