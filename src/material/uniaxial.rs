//! A law as sections use it: built in or the user's own, with its sizes hidden.

use crate::Result;
use crate::lanes::Lanes;

/// The most parameters of a law, and the most history variables.
pub(crate) const MOST_VARIABLES: usize = 64;

/// A batch of fibres of one material, one to a lane, at the start of a step.
#[derive(Clone, Copy)]
pub(crate) struct Fibres<'a> {
    pub count: usize,
    pub parameters: &'a [f64],
    pub strains: &'a Lanes,
    /// Their histories, one after another. More may follow.
    pub old: &'a [f64],
}

/// Only a user's own law can fail. A step with no solution is no failure: its stress is NaN.
pub(crate) trait Uniaxial: Send + Sync {
    fn name(&self) -> &str;

    fn parameters(&self) -> Vec<&str>;

    fn history(&self) -> Vec<&str>;

    fn check(&self, parameters: &[f64]) -> Result<()>;

    /// The new histories, the stresses and the tangents. Lanes without a fibre stay as they are, or finite.
    fn respond(&self, fibres: &Fibres, new: &mut [f64], out: &mut [Lanes; 2]) -> Result<()>;

    /// Where the law runs as a vector: the stresses, and then each column of the first row of
    /// [`linearise`](Self::linearise). Returns a bit for each fibre that needs that call all the same.
    fn linearise_stresses(&self, _fibres: &Fibres, _out: &mut [Lanes]) -> u8 {
        u8::MAX
    }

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
