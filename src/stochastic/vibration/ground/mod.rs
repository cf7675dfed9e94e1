//! Realisations and statistics of a process, such as the ground motion of Barbato (2007), chapter 7.

mod interpolated;
mod simulation;
mod spectral;
mod statistics;

use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::probability::process::{Bank, Envelope, Process};
pub(crate) use simulation::kinds as simulations;
pub use simulation::simulate;
pub(crate) use statistics::kinds as process_statistics;
pub use statistics::process_statistic;

/// A process of the kind `"conte_peng"`.
#[derive(Clone, Copy)]
struct Motion<'a> {
    process: &'a Process,
    bank: &'a Bank,
    /// What modifiers have multiplied it by.
    envelope: &'a Envelope,
}

impl<'a> Motion<'a> {
    fn of(process: &'a Process) -> Result<Self> {
        let Some((bank, envelope)) = process.bank() else {
            fail!(InvalidValue, "the process is of another kind; this takes a \"conte_peng\"");
        };
        Ok(Self { process, bank, envelope })
    }

    /// The envelope at each step.
    fn levels(self) -> Vec<f64> {
        times(self.process).into_iter().map(|t| self.envelope.at(t)).collect()
    }

    /// The variance at each step, where each component's stationary process has the given one.
    fn variance(self, each: impl Fn(usize) -> f64) -> Vec<f64> {
        let term = |(k, amplitude): (usize, &f64)| amplitude * amplitude * each(k);
        let sums =
            self.bank.amplitudes().map(|amplitudes| amplitudes.iter().enumerate().map(term).sum::<f64>());
        sums.zip(self.levels()).map(|(sum, level)| sum * level * level).collect()
    }
}

/// The times of the ordinates.
fn times(process: &Process) -> Vec<f64> {
    (1..=process.steps()).map(|step| step as f64 * process.dt()).collect()
}
