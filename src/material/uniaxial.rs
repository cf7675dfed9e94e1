//! A law as sections use it: built in or the user's own, with its sizes hidden.

use crate::Result;

/// The most parameters of a law, and the most history variables.
pub(crate) const MOST_VARIABLES: usize = 64;

/// Only a user's own law can fail. A step with no solution is no failure: its stress is NaN.
pub(crate) trait Uniaxial: Send + Sync {
    fn name(&self) -> &str;

    fn parameters(&self) -> Vec<&str>;

    fn history(&self) -> Vec<&str>;

    fn check(&self, parameters: &[f64]) -> Result<()>;

    /// Stress and tangent for a run of fibres, whose histories lie one after another.
    fn respond(
        &self,
        parameters: &[f64],
        strains: &[f64],
        old: &[f64],
        new: &mut [f64],
        out: &mut [[f64; 2]],
    ) -> Result<()>;

    /// The stress of one fibre, and whether the step touches its history.
    ///
    /// `jacobian` gets a row for the stress and, where the history is touched, one for each new history
    /// variable. Its columns are the strain, the old history and the parameters.
    fn linearise(
        &self,
        parameters: &[f64],
        strain: f64,
        old: &[f64],
        jacobian: &mut [f64],
    ) -> Result<(f64, bool)>;

    /// The tangent of the virgin material at zero strain, and its derivative for one parameter.
    fn initial(&self, parameters: &[f64], by: Option<usize>) -> Result<[f64; 2]>;
}
