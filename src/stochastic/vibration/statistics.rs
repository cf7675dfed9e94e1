//! The table of statistics that follow from tail-equivalent systems with no host run.

use super::statistic::Statistic;
use super::system::Systems;
use super::{distribution, series, stationary};
use crate::base::{Kind, Result, Results, check, kind, memory};
use crate::stochastic::probability::Variables;

static STATISTICS: [Statistic; 4] =
    [distribution::STATISTIC, stationary::MOMENTS, stationary::FIRST_PASSAGE, series::STATISTIC];

/// The statistics, each with its parameters and results.
pub(crate) fn kinds() -> Vec<Kind> {
    STATISTICS.iter().map(|statistic| statistic.kind).collect()
}

/// A statistic of the linear `systems` that a `"telm"` analysis has found. `excitation` is one process: that of
/// the analysis, or any other with the same time step.
///
/// | `kind` | `values` | gives |
/// | --- | --- | --- |
/// | `"distribution"` | \[time, tail\] | the CDF and PDF at each threshold |
/// | `"stationary"` | threshold\[, tail\] | variance, spectral moments and crossing rate |
/// | `"first_passage"` | duration, barrier\[, second barrier, tail\] | stationary first passage |
/// | `"series"` | barrier\[, second barrier, samples, seed, tail\] | first passage from rest, by sampling |
///
/// ```
/// // A first-order system, x ← 0.9 x + f dt, whose variance is 2π psd dt / (1 − 0.81).
/// let mut noise = fesra::Variables::new();
/// noise.add_process("f", "white_noise", &[200.0, 0.1, 1.0])?;
/// let mut telm = fesra::Analysis::new("telm", &noise)?;
/// telm.set("thresholds", &[5.0])?;
/// let weights: Vec<f64> = (0..200).rev().map(|k| 0.1 * 0.9_f64.powi(k)).collect();
/// telm.run_with(|f, x, gradient| {
///     x[0] = f.iter().zip(&weights).map(|(f, weight)| f * weight).sum();
///     if let Some(gradient) = gradient {
///         gradient.copy_from_slice(&weights);
///     }
///     Ok(())
/// })?;
/// let stationary = fesra::statistic("stationary", &telm.results()?, &noise, &[5.0])?;
/// assert!((stationary.scalar("variance")? - 0.2 * std::f64::consts::PI / 0.19).abs() < 1e-9);
/// # Ok::<(), fesra::Error>(())
/// ```
pub fn statistic(kind: &str, systems: &Results, excitation: &Variables, values: &[f64]) -> Result<Results> {
    let statistic = kind::find("statistic", kind, &STATISTICS, |statistic| statistic.kind.name)?;
    let compute = || {
        let (values, excitation) = (statistic.kind.complete(values)?, excitation.only_process()?);
        memory::room("the statistic", excitation.steps().max(excitation.pulses()), 1024)?;
        check::positive("tail", values[values.len() - 1])?;
        (statistic.compute)(&Systems::read(systems, &excitation)?, &values)
    };
    compute().map_err(|error| error.within(format_args!("statistic \"{kind}\"")))
}
