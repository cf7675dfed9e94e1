//! A law that a user writes in Rust, differentiated as the built-in ones are.

use super::routine::{INPUTS, Routine};
use crate::base::Result;
use crate::base::real::{Dual, Graph, Real};
use crate::mechanics::material::interface::MOST_VARIABLES;

/// A uniaxial law of the user's own. It needs no tangent and no derivative code.
///
/// ```
/// use fesra::{Law, Part, Real, Result};
///
/// struct Softening;
///
/// impl Law for Softening {
///     fn name(&self) -> &str { "softening" }
///     fn parameters(&self) -> &[&str] { &["E", "fy"] }
///     fn history(&self) -> &[&str] { &[] }
///     fn step<S: Real>(&self, strain: S, _: &[S], p: &[S], _: &mut [S]) -> Result<S> {
///         Ok(p[1] * (p[0] * strain / p[1]).tanh())
///     }
/// }
///
/// let (mut stress, mut tangent) = ([0.0], [0.0]);
/// Part::material_from(Softening, &[2.0, 1.0])?.trial(&[0.5], &mut stress, Some(&mut tangent))?;
/// assert!((tangent[0] - 2.0 / 1_f64.cosh().powi(2)).abs() < 1e-15);
/// # Ok::<(), fesra::Error>(())
/// ```
pub trait Law: Send + Sync + 'static {
    /// Its name in messages and saved states.
    fn name(&self) -> &str;

    /// The names of its parameters, in order.
    fn parameters(&self) -> &[&str];

    /// The names of its history variables, which start at zero.
    fn history(&self) -> &[&str];

    /// Refuses unphysical parameters.
    fn check(&self, _parameters: &[f64]) -> Result<()> {
        Ok(())
    }

    /// The stress at `strain`, reached in one step from the `old` history. `new` comes as a copy of `old`.
    ///
    /// An error of kind [`NotConverged`](crate::ErrorKind::NotConverged) asks for a smaller step. Any other fails
    /// the call, which a reliability analysis takes as a point that has no answer. To report a fault that must end
    /// the whole analysis, mark the error as [`fatal`](crate::Error::fatal).
    fn step<S: Real>(&self, strain: S, old: &[S], parameters: &[S], new: &mut [S]) -> Result<S>;
}

pub(crate) struct RustLaw<L> {
    pub law: L,
    /// The number of its history variables.
    pub history: usize,
}

impl<L: Law> RustLaw<L> {
    /// Runs the law on `lift`ed inputs, and shows each output to `visit`.
    fn run<S: Real>(
        &self,
        inputs: &[f64],
        lift: impl Fn(usize, f64) -> S,
        mut visit: impl FnMut(usize, S),
    ) -> Result<()> {
        let (history, zero) = (self.history, S::from(0.0));
        let (mut lifted, mut new) = ([zero; INPUTS], [zero; MOST_VARIABLES]);
        inputs.iter().enumerate().for_each(|(i, &input)| lifted[i] = lift(i, input));
        let ((old, parameters), new) = (lifted[1..inputs.len()].split_at(history), &mut new[..history]);
        new.copy_from_slice(old);
        visit(0, self.law.step(lifted[0], old, parameters, new)?);
        new.iter().zip(1..).for_each(|(&output, i)| visit(i, output));
        Ok(())
    }
}

impl<L: Law> Routine for RustLaw<L> {
    fn check(&self, parameters: &[f64]) -> Result<()> {
        self.law.check(parameters)
    }

    fn step(&self, inputs: &[f64], outputs: &mut [f64]) -> Result<f64> {
        let mut tangent = 0.0;
        self.run(
            inputs,
            |i, input| Dual::new(input, f64::from(i == 0)),
            |i, output| {
                outputs[i] = output.value;
                tangent = if i == 0 { output.slope } else { tangent };
            },
        )?;
        Ok(tangent)
    }

    fn jacobian(&self, inputs: &[f64], rows: &mut [f64]) -> Result<bool> {
        Graph::with(inputs.len(), |graph| {
            self.run(
                inputs,
                |column, input| graph.input(input, column),
                |row, output| graph.write_row(output, &mut rows[row * inputs.len()..][..inputs.len()]),
            )
        })?;
        Ok(true)
    }
}
