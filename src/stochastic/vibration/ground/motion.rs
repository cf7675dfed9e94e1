//! The ground motion of Conte and Peng (1997), as its simulations and statistics see it.

use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::probability::process::{Envelope, FilterBank, Process};

/// A process of the kind `"conte_peng"`.
#[derive(Clone, Copy)]
pub(super) struct Motion<'a> {
    pub process: &'a Process,
    pub bank: &'a FilterBank,
    /// What modifiers have multiplied it by.
    pub envelope: &'a Envelope,
}

impl<'a> Motion<'a> {
    pub fn of(process: &'a Process) -> Result<Self> {
        let Some((bank, envelope)) = process.bank() else {
            fail!(InvalidValue, "the process is of another kind; this takes a \"conte_peng\"");
        };
        Ok(Self { process, bank, envelope })
    }

    /// The envelope at each step.
    pub fn levels(self) -> Vec<f64> {
        times(self.process).into_iter().map(|t| self.envelope.at(t)).collect()
    }

    /// The variance at each step, where each component's stationary process has the given one.
    pub fn variance(self, each: impl Fn(usize) -> f64) -> Vec<f64> {
        let term = |(k, amplitude): (usize, &f64)| amplitude * amplitude * each(k);
        let sums =
            self.bank.amplitudes().map(|amplitudes| amplitudes.iter().enumerate().map(term).sum::<f64>());
        sums.zip(self.levels()).map(|(sum, level)| sum * level * level).collect()
    }
}

/// The times of the ordinates.
pub(super) fn times(process: &Process) -> Vec<f64> {
    (1..=process.steps()).map(|step| step as f64 * process.dt()).collect()
}
