//! The one place where mechanics and reliability meet: a function from variables to responses.

use super::error::Result;

/// What an analysis calls to learn the responses at a point: a host's solver, or any function.
pub trait Evaluator {
    /// Writes the responses at `x` to `values` and, where `gradient` is given, their derivatives with respect
    /// to x, one response after another. `gradient` comes filled with zeros.
    ///
    /// An error that is [`fatal`](crate::Error::fatal), or of kind [`Cancelled`](crate::ErrorKind::Cancelled) or
    /// [`TooLarge`](crate::ErrorKind::TooLarge), stops the run. Any other error, and any number that is not finite,
    /// says that there is no answer at this point, and the analysis goes on without it if it can.
    fn evaluate(&mut self, x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>) -> Result<()>;

    /// The evaluator's own name for an entry of x, if it has one. An analysis refuses to run where one of its
    /// variables has that name at another index.
    fn variable_name(&self, _index: usize) -> Option<&str> {
        None
    }
}

impl<F: FnMut(&[f64], &mut [f64], Option<&mut [f64]>) -> Result<()>> Evaluator for F {
    fn evaluate(&mut self, x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>) -> Result<()> {
        self(x, values, gradient)
    }
}
