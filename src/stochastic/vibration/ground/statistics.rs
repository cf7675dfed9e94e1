//! The table of a process's own statistics (Barbato 2007, section 7.2 and the appendix of chapter 7).

use std::f64::consts::TAU;

use super::interpolated;
use super::motion::{Motion, times};
use crate::base::error::fail;
use crate::base::kind::{self, fields};
use crate::base::{Field, Kind, Result, Results, check, interrupt, memory};
use crate::stochastic::probability::process::{Component, Modulation, Process};
use crate::stochastic::probability::{Variables, normal};
use crate::stochastic::vibration::arrays::{array, complete, frequencies};
use crate::stochastic::vibration::crossing;

type Compute = fn(&Process, &[f64], &mut Results) -> Result<()>;

const fn entry(name: &'static str, parameters: &'static [Field], results: &'static [Field]) -> Kind {
    Kind { name, parameters, options: &[], results }
}

const RATES: &[Field] = fields!["time", "crossing_rate", "crossings"];

static STATISTICS: [(Kind, Compute); 5] = [
    (entry("mean_square", &[], fields!["time", "mean_square"]), mean_square),
    (entry("spectrum", fields!["omega"], fields!["time", "omega", "spectrum"]), spectrum),
    (entry("crossing_rate", fields!["barrier"], RATES), crossing_rate),
    (entry("sampled_crossing_rate", fields!["barrier"], RATES), sampled_crossing_rate),
    (entry("filters", &[], fields!["omega", "zeta", "inverse_gamma"]), filters),
];

pub(crate) fn kinds() -> Vec<Kind> {
    STATISTICS.iter().map(|statistic| statistic.0).collect()
}

/// A statistic of the one process that `process` holds, at each of its steps.
///
/// | `kind` | `values` | gives |
/// | --- | --- | --- |
/// | `"spectrum"` | any number of ω | the evolutionary spectral density |
/// | `"mean_square"` | | that of a `"conte_peng"`, as do all that follow |
/// | `"crossing_rate"` | barrier | the closed form of Barbato (2007) |
/// | `"sampled_crossing_rate"` | barrier | the exact rate of crossings from one ordinate to the next |
/// | `"filters"` | | each component's oscillator |
pub fn process_statistic(kind: &str, process: &Variables, values: &[f64]) -> Result<Results> {
    let (described, compute) = kind::find("process statistic", kind, &STATISTICS, |entry| entry.0.name)?;
    let run = || {
        let (values, process, mut results) =
            (complete(described, values)?, process.only_process()?, Results::default());
        memory::room("the statistic", 8 * process.steps(), 8)?;
        compute(&process, &values, &mut results).map(|()| results)
    };
    run().map_err(|error| error.within(format_args!("statistic \"{kind}\"")))
}

fn mean_square(process: &Process, _: &[f64], results: &mut Results) -> Result<()> {
    let variance = Motion::of(process)?.variance(|_| 1.0);
    let squares: Vec<f64> = variance.iter().zip(process.mean()).map(|(v, mean)| v + mean * mean).collect();
    check::finite("the mean square", &squares)?;
    results.push_vector("time", times(process));
    results.push_vector("mean_square", squares);
    Ok(())
}

fn spectrum(process: &Process, omegas: &[f64], results: &mut Results) -> Result<()> {
    let (times, shape) = (times(process), [omegas.len(), process.steps()]);
    let mut densities = array("the spectrum", &shape)?;
    for source in process.sources()? {
        for (column, &t) in densities.chunks_exact_mut(omegas.len()).zip(&times) {
            interrupt::check()?;
            column.iter_mut().zip(source.spectrum(omegas, t)).for_each(|(sum, density)| *sum += density);
        }
    }
    check::finite("the spectrum", &densities)?;
    results.push_vector("time", times);
    results.push_vector("omega", frequencies(omegas)?);
    results.push_array("spectrum", &shape, densities);
    Ok(())
}

fn filters(process: &Process, _: &[f64], results: &mut Results) -> Result<()> {
    let components = &Motion::of(process)?.bank.components;
    let each = |value: &dyn Fn(&Component) -> f64| components.iter().map(value).collect();
    results.push_vector("omega", each(&Component::omega));
    results.push_vector("zeta", each(&|component| component.nu / component.omega()));
    results.push_vector(
        "inverse_gamma",
        each(&|component| interpolated::gamma(component, process.dt()).recip()),
    );
    Ok(())
}

/// The motion, and the distance of a barrier from its mean.
fn with_barrier(process: &Process, barrier: f64) -> Result<(Motion<'_>, f64)> {
    let mean = process.mean();
    if mean.iter().any(|&value| value != mean[0]) {
        fail!(InvalidValue, "the process's mean changes with time; a crossing rate needs a constant one");
    }
    Ok((Motion::of(process)?, (barrier - mean[0]).abs()))
}

/// `lag` is the share of a step's crossings that its own rate counts for only in the next step.
fn report_rates(process: &Process, rates: Vec<f64>, lag: f64, results: &mut Results) -> Result<()> {
    check::finite("the crossing rate", &rates)?;
    let sums = rates.iter().scan(0.0, |sum, rate| {
        *sum += rate;
        Some((*sum - lag * rate) * process.dt())
    });
    let crossings = sums.collect();
    results.push_vector("time", times(process));
    results.push_vector("crossing_rate", rates);
    results.push_vector("crossings", crossings);
    Ok(())
}

/// Equations 7.41 to 7.45, in which the curvature η² − ν² of a component's autocorrelation beside its cusp stands
/// for the variance of a derivative that does not exist.
fn crossing_rate(process: &Process, values: &[f64], results: &mut Results) -> Result<()> {
    let ((motion, barrier), h) = (with_barrier(process, values[0])?, 1e-6 * process.dt());
    let rate = |(t, amplitudes): (f64, &[f64])| {
        let (level, mut sums) = (motion.envelope.at(t), [0.0; 3]);
        let level_slope = (motion.envelope.at(t + h) - motion.envelope.at(t - h)) / (2.0 * h);
        for (component, &amplitude) in motion.bank.components.iter().zip(amplitudes) {
            if let Modulation::Gamma([_, beta, gamma, theta]) = component.amplitude
                && amplitude > 0.0
            {
                let (a, curvature) = (amplitude * level, component.eta.powi(2) - component.nu.powi(2));
                let slope = a * (beta / (t - theta) - gamma) + amplitude * level_slope;
                sums = [sums[0] + a * a, sums[1] + slope * slope + curvature * a * a, sums[2] + a * slope];
            }
        }
        let ([sd, speed], covariance) = ([sums[0].sqrt(), sums[1].sqrt()], sums[2]);
        if !sums[0].is_normal() || barrier > crossing::FARTHEST * sd {
            return Ok(0.0);
        }
        if sums[1] <= 0.0 || covariance.abs() / sd > speed {
            fail!(
                InvalidValue,
                "the closed form has no value at t = {t:?}, where components with nu above eta prevail; use \
                 \"sampled_crossing_rate\""
            );
        }
        Ok(crossing::rice(barrier / sd, speed / sd, covariance / sd / speed))
    };
    let rates = times(process).into_iter().zip(motion.bank.amplitudes()).map(rate).collect::<Result<_>>()?;
    report_rates(process, rates, 0.5, results)
}

/// The probability that one standard normal number is below `a` and another above `b`, where their correlation is
/// the cosine of `angle`. It grows from its value for equal numbers with Plackett's derivative.
fn below_then_above(a: f64, b: f64, angle: f64) -> f64 {
    const INTERVALS: usize = 256;
    // Squaring x crowds the points towards the layer at an angle of 0.
    let term = |i: usize| {
        let x = i as f64 / INTERVALS as f64;
        let (sin, cos) = (0.5 * angle * x * x).sin_cos();
        let weight = if i == INTERVALS { 1.0 } else { (2 + 2 * (i % 2)) as f64 };
        weight * x * (-0.125 * (((a - b) / sin).powi(2) + ((a + b) / cos).powi(2))).exp()
    };
    let sum: f64 = if angle > 0.0 { (1..=INTERVALS).map(term).sum() } else { 0.0 };
    (normal::cdf(-b) - normal::cdf(-a)).max(0.0) + 2.0 * angle * sum / (3.0 * INTERVALS as f64 * TAU)
}

/// The process counts as zero at t = 0.
fn sampled_crossing_rate(process: &Process, values: &[f64], results: &mut Results) -> Result<()> {
    let ((motion, barrier), dt) = (with_barrier(process, values[0])?, process.dt());
    let kept: Vec<f64> =
        motion.bank.components.iter().map(|c| (-c.nu * dt).exp() * (c.eta * dt).cos()).collect();
    let (mut before, mut rates) = (vec![0.0; kept.len()], Vec::new());
    let norm = |values: &[f64]| values.iter().copied().fold(0.0, f64::hypot);
    for (amplitudes, level) in motion.bank.amplitudes().zip(motion.levels()) {
        interrupt::check()?;
        let now: Vec<f64> = amplitudes.iter().map(|amplitude| amplitude * level).collect();
        let [first, second] = [norm(&before), norm(&now)];
        let probability = match (first > 0.0, second > 0.0) {
            (_, false) => 0.0,
            (false, true) => normal::cdf(-barrier / second),
            (true, true) => {
                let rho: f64 = (0..kept.len()).map(|k| before[k] / first * (now[k] / second) * kept[k]).sum();
                let [a, b] = [first, second].map(|sd| (barrier / sd).min(1e3));
                below_then_above(a, b, rho.clamp(-1.0, 1.0).acos())
            }
        };
        rates.push(probability / dt);
        before = now;
    }
    report_rates(process, rates, 0.0, results)
}
