//! What a user's own law provides, in whatever language it is written.

use crate::base::Result;
use crate::mechanics::material::interface::MOST_VARIABLES;

/// The most inputs of a step.
pub(super) const INPUTS: usize = 1 + 2 * MOST_VARIABLES;

/// A step as a function from (strain, old history, parameters) to (stress, new history).
/// An error of kind `NotConverged` says that the step has no solution.
pub(crate) trait Routine: Send + Sync + 'static {
    fn check(&self, _parameters: &[f64]) -> Result<()> {
        Ok(())
    }

    /// Writes the outputs, and returns the tangent.
    fn step(&self, inputs: &[f64], outputs: &mut [f64]) -> Result<f64>;

    /// Writes d outputs / d inputs by rows, and says whether it can. Otherwise differences serve.
    fn jacobian(&self, inputs: &[f64], rows: &mut [f64]) -> Result<bool>;
}
