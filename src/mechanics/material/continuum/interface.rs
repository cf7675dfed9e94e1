//! A continuum law as elements use it, with its sizes hidden.

use std::sync::Arc;

use super::strain_basis::Tensor;
use crate::base::{Kind, Result};
use crate::mechanics::jacobian::{Linearisation, Register};

/// The stress, and the rows of its derivative with respect to the strain.
#[derive(Clone, Copy)]
pub(crate) struct StressAndTangent {
    pub stress: Tensor,
    pub tangent: [Tensor; 6],
}

impl StressAndTangent {
    pub(crate) const ZERO: Self = Self { stress: [0.0; 6], tangent: [[0.0; 6]; 6] };
}

/// Where a point's registers and its law's parameters start within their part.
#[derive(Clone, Copy)]
pub(crate) struct PointRegisters {
    pub strain: Register,
    /// The stress at fixed strain.
    pub stress: Register,
    pub history: Register,
    pub parameters: usize,
}

/// A continuum law with the values of its parameters.
pub(crate) trait Continuum: Send + Sync {
    fn kind(&self) -> &'static Kind;

    /// The number of coordinates of its strain: 4 in plane strain and 6 in space.
    fn coordinates(&self) -> usize;

    fn branches(&self) -> usize;

    /// The number of history variables of one point.
    fn history(&self) -> usize;

    /// The history variable that is a local response, with its number.
    fn readable(&self) -> Option<(&'static str, usize)>;

    /// The values of the first of its kind's parameters: all but a count of branches.
    fn values(&self) -> &[f64];

    /// The same law with other values.
    fn with(&self, values: &[f64]) -> Result<Arc<dyn Continuum>>;

    /// The same law, except that it never yields.
    fn with_initial_stiffness(&self) -> Arc<dyn Continuum>;

    fn respond(&self, strain: &Tensor, old: &[f64], new: &mut [f64]) -> StressAndTangent;

    /// Writes the conditional stress and the new history, and the readable variable where it is `watched`.
    /// Also says whether anything reads the derivative of the distortion. `scratch` has room for the history.
    fn linearise(
        &self,
        at: (&Tensor, &[f64]),
        registers: PointRegisters,
        watched: Option<Register>,
        scratch: &mut [Tensor],
        out: &mut Linearisation,
    ) -> (StressAndTangent, bool);
}
