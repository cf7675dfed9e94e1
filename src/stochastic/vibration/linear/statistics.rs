//! The table of a linear system's statistics.

use super::cascade::Cascade;
use super::expansion::Expansion;
use super::march::{Hazards, Instant, March};
use super::moments::Moments;
use super::onset::Onset;
use super::panel::POINTS;
use crate::base::error::fail;
use crate::base::kind::{self, fields};
use crate::base::{Field, Kind, Result, Results, check, interrupt};
use crate::stochastic::probability::Variables;
use crate::stochastic::probability::process::{Process, Source};
use crate::stochastic::vibration::arrays::{array, complete, frequencies};
use crate::stochastic::vibration::crossing::{self, Barrier, HAZARDS};

struct Problem<'a> {
    expansion: &'a Expansion,
    process: &'a Process,
    sources: Vec<Source>,
    /// For each response.
    onsets: Vec<Onset>,
}

type Compute = fn(&Problem, &[f64]) -> Result<Results>;

const fn entry(name: &'static str, parameters: &'static [Field], results: &'static [Field]) -> Kind {
    Kind { name, parameters, options: &[], results }
}

/// The spectral characteristics, and then these results.
macro_rules! moments_and {
    ($last:literal) => {
        fields![
            "variance",
            "derivative_variance",
            "central_frequency",
            "bandwidth",
            "derivative_correlation",
            $last
        ]
    };
}

const MOMENTS: &[Field] = moments_and!["time"];
const PASSAGE: &[Field] = fields![
    "crossing_rate",
    "vanmarcke_hazard",
    "modified_vanmarcke_hazard",
    "upper_bound",
    "poisson",
    "vanmarcke",
    "modified_vanmarcke",
    "time"
];
const BARRIERS: &[Field] = &[Field::plain("barrier"), Field::number("second_barrier", 0.0)];

static STATISTICS: [(Kind, Compute); 5] = [
    (entry("moments", &[], MOMENTS), moments),
    (entry("covariance", &[], fields!["covariance", "time"]), covariance),
    (entry("first_passage", BARRIERS, PASSAGE), first_passage),
    (entry("stationary", &[], moments_and!["covariance"]), stationary),
    (
        entry("spectral_density", fields!["omega"], fields!["omega", "density_real", "density_imaginary"]),
        density,
    ),
];

pub(crate) fn kinds() -> Vec<Kind> {
    STATISTICS.iter().map(|statistic| statistic.0).collect()
}

pub(super) fn compute(
    kind: &str,
    expansion: &Expansion,
    excitation: &Variables,
    values: &[f64],
) -> Result<Results> {
    let (described, compute) = kind::find("linear statistic", kind, &STATISTICS, |entry| entry.0.name)?;
    let run = || {
        let (values, process) = (complete(described, values)?, excitation.only_process()?);
        if process.mean().iter().any(|&mean| mean != 0.0) {
            fail!(
                InvalidValue,
                "the excitation has a mean; leave it out, and allow for its response in the barriers"
            );
        }
        let sources = process.sources()?;
        let onset = |each| interrupt::check().map(|()| Onset::new(expansion.order(each), &sources));
        let onsets = expansion.responses.iter().map(onset).collect::<Result<_>>()?;
        compute(&Problem { expansion, process: &process, sources, onsets }, &values)
    };
    run().map_err(|error| error.within(format_args!("statistic \"{kind}\"")))
}

impl Problem<'_> {
    /// Calls `visit` at t = 0 and at the end of each time step, and returns their times.
    fn march(
        &self,
        hazards: Option<Hazards>,
        mut visit: impl FnMut(usize, &March) -> Result<()>,
    ) -> Result<Vec<f64>> {
        let dt = self.process.dt();
        let mut times = array("the times", &[self.process.steps() + 1])?;
        times.iter_mut().enumerate().for_each(|(step, time)| *time = step as f64 * dt);
        check::finite("the duration", &times[times.len() - 1..])?;
        let mut march = March::new(self.expansion, &self.sources, [dt, times[times.len() - 1]], hazards)?;
        visit(0, &march)?;
        for (step, &time) in times.iter().enumerate().skip(1) {
            march.step(dt, time)?;
            visit(step, &march)?;
        }
        Ok(times)
    }

    /// An array of times by responses for each of the first N `names`, from what `read` gives for one response.
    fn histories<const N: usize>(
        &self,
        names: &[Field],
        hazards: Option<Hazards>,
        read: impl Fn(&Instant, usize) -> [f64; N],
    ) -> Result<Results> {
        let shape = [self.process.steps() + 1, self.onsets.len()];
        let mut arrays =
            names[..N].iter().map(|field| array(field.name, &shape)).collect::<Result<Vec<_>>>()?;
        let times = self.march(hazards, |step, march| {
            for k in 0..shape[1] {
                arrays
                    .iter_mut()
                    .zip(read(&march.now, k))
                    .for_each(|(array, value)| array[step + shape[0] * k] = value);
            }
            Ok(())
        })?;
        let mut results = Results::default();
        names.iter().zip(arrays).for_each(|(field, values)| results.push_array(field.name, &shape, values));
        results.push_vector("time", times);
        Ok(results)
    }

    fn characteristics(&self, moments: &Moments, k: usize) -> [f64; 5] {
        let [frequency, bandwidth, correlation] = moments.shape(self.onsets[k]);
        [moments.variances[0], moments.variances[1], frequency, bandwidth, correlation]
    }

    fn check_stationary(&self) -> Result<()> {
        let mut branches = self.sources.iter().flat_map(|source| &source.branches);
        if branches.any(|branch| !branch.envelope.modulations.is_empty()) {
            fail!(
                InvalidValue,
                "the excitation is not stationary; use white or filtered noise with no modulation"
            );
        }
        self.expansion.check_damped()
    }
}

fn moments(problem: &Problem, _: &[f64]) -> Result<Results> {
    problem.histories(MOMENTS, None, |point, k| problem.characteristics(&point.moments[k], k))
}

fn covariance(problem: &Problem, _: &[f64]) -> Result<Results> {
    let (m, mut results) = (problem.onsets.len(), Results::default());
    let shape = [m, m, problem.process.steps() + 1];
    let mut matrices = array("the covariance", &shape)?;
    let times = problem.march(None, |step, march| {
        if step > 0 {
            let matrix = &mut matrices[step * m * m..][..m * m];
            march.with_modal(&march.now, |modal| problem.expansion.covariance(modal, matrix))?;
        }
        Ok(())
    })?;
    results.push_array("covariance", &shape, matrices);
    results.push_vector("time", times);
    Ok(results)
}

/// Barbato (2007), equations 9.2 to 9.15.
fn first_passage(problem: &Problem, values: &[f64]) -> Result<Results> {
    check::require("barrier", values[0], values[0] != 0.0, "other than zero, where the response starts")?;
    let opposite = values[1] == 0.0 || (values[1] > 0.0) != (values[0] > 0.0);
    check::require("second_barrier", values[1], opposite, "of the other sign than the first, or 0 for none")?;
    let distances: Vec<f64> =
        values.iter().filter(|&&barrier| barrier != 0.0).map(|barrier| barrier.abs()).collect();
    let hazards = |k: usize, moments: &Moments| {
        let [sd, speed] = moments.variances.map(f64::sqrt);
        if speed.is_infinite() {
            fail!(
                InvalidValue,
                "response {k}, counted from 0, has no derivative under this excitation, like a velocity under white \
                 noise, so its crossing rate is infinite; filter the excitation, or leave the response out"
            );
        }
        if !moments.is_resolved() {
            if distances.iter().any(|&distance| distance < 8.0 * sd.max(moments.noise[0].sqrt())) {
                fail!(
                    InvalidValue,
                    "a barrier is so near zero that rounding in response {k} would cross it; raise it"
                );
            }
            return Ok([0.0; 3]);
        }
        let [_, bandwidth, correlation] = moments.shape(problem.onsets[k]);
        let barrier = |distance: &f64| {
            let level = distance / sd;
            Barrier { level, rate: crossing::rice(level, speed / sd, correlation), bandwidth }
        };
        let barriers: Vec<Barrier> = distances.iter().map(barrier).collect();
        let rates = HAZARDS.map(|(_, hazard)| hazard.rate(&barriers));
        check::finite("the hazard of so low a barrier", &rates).map(|()| rates)
    };
    problem.histories(PASSAGE, Some(&hazards), |point, k| {
        let ([a, b, c], integrals) = (point.hazards[k], point.integrals[k]);
        let [p, q, r] = integrals.map(|integral| crossing::probability(0.0, integral));
        [a, b, c, crossing::upper_bound(0.0, integrals[0]), p, q, r]
    })
}

fn stationary(problem: &Problem, _: &[f64]) -> Result<Results> {
    problem.check_stationary()?;
    let (expansion, m, mut results) = (problem.expansion, problem.onsets.len(), Results::default());
    let mut cascade = Cascade::new(&expansion.poles, &problem.sources, &[])?;
    let (mut state, mut matrix) = (cascade.start()?, array("the covariance", &[m, m])?);
    cascade.advance(&mut state, f64::INFINITY, &POINTS)?;
    let moments = expansion.moments(&state, expansion.no_stationary_part())?;
    moments.iter().try_for_each(|moments| check::finite("a variance", &moments.noise))?;
    for (j, field) in MOMENTS[..5].iter().enumerate() {
        results.push_vector(field.name, (0..m).map(|k| problem.characteristics(&moments[k], k)[j]).collect());
    }
    expansion.covariance(&state, &mut matrix)?;
    results.push_array("covariance", &[m, m], matrix);
    Ok(results)
}

/// Sessa (2008), equation 5.50, with the conjugate transpose.
fn density(problem: &Problem, omegas: &[f64]) -> Result<Results> {
    problem.check_stationary()?;
    let (m, mut results) = (problem.onsets.len(), Results::default());
    let shape = [m, m, omegas.len()];
    let [mut real, mut imaginary] = [array("the density", &shape)?, array("the density", &shape)?];
    for (j, (&omega, load)) in omegas.iter().zip(problem.sources[0].spectrum(omegas, 0.0)).enumerate() {
        interrupt::check()?;
        let transfer = problem.expansion.transfer(omega);
        for (place, k) in (j * m * m..).zip(0..m * m) {
            let entry = transfer[k % m] * transfer[k / m].conj() * load;
            (real[place], imaginary[place]) = (entry.re, entry.im);
        }
    }
    check::finite("the density", &real)?;
    results.push_vector("omega", frequencies(omegas)?);
    results.push_array("density_real", &shape, real);
    results.push_array("density_imaginary", &shape, imaginary);
    Ok(results)
}
