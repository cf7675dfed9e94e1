//! Identifies the tail-equivalent system of each design point, and makes the results.

use std::sync::Arc;

use crate::base::error::fail;
use crate::base::{Error, Result, Results, check, interrupt};
use crate::stochastic::probability::normal;
use crate::stochastic::probability::process::Process;
use crate::stochastic::reliability::sampling::estimate::Estimate;
use crate::stochastic::reliability::search::descent::DesignPoint;
use crate::stochastic::reliability::vector::Vector;
use crate::stochastic::vibration::fourier;

/// The transform of an impulse response is taken over this many times its length.
const PADDING: usize = 4;

struct Solution {
    beta: f64,
    /// dβ/d(threshold).
    beta_slope: f64,
    u: Vector,
    irf: Vec<f64>,
    /// The linear system's response under no excitation.
    offset: f64,
}

impl Solution {
    /// The linear system has the same design point: X = median + a · u, with a = rise u*/β² (equation 4.19).
    ///
    /// Its weights w on the excitation's ordinates solve Sᵀ w = a (equation 4.20). S may be singular, as where
    /// a modulation is zero, so w starts from the mix of the host's gradients that the search ended with, which
    /// solves this to the search's tolerance. One least-squares step follows; for white noise it is exact.
    fn new(process: &Process, median: f64, threshold: f64, point: DesignPoint) -> Result<Self> {
        let pull = |w: &Vector| Vector::from_vec(process.pull_back(w.as_slice()));
        let (rise, beta) = (threshold - median, point.distance);
        let aim = &point.direction * rise.signum();
        let mut weights = Vector::from_vec(point.host_gradient);
        let slope = pull(&weights).dot(&aim);
        weights /= slope;
        let residual = &aim - pull(&weights);
        if let Some(descent) = Vector::from_vec(process.fluctuation(residual.as_slice())).try_normalize(0.0) {
            let image = pull(&descent);
            weights += descent * (image.dot(&residual) / image.norm_squared());
        }
        weights *= rise.abs() / beta / pull(&weights).norm();
        let irf: Vec<f64> = weights.iter().rev().map(|weight| weight / process.dt()).collect();
        if !(slope > 0.0 && check::all_finite(&irf)) {
            fail!(Singular, "no linear system has its design point; check the host's gradient");
        }
        let offset = median - weights.iter().zip(process.mean()).map(|(w, mean)| w * mean).sum::<f64>();
        Ok(Self { beta, beta_slope: rise.signum() / slope, u: point.direction * beta, irf, offset })
    }
}

/// What is known so far about each threshold.
pub(super) struct Progress {
    process: Arc<Process>,
    thresholds: Vec<f64>,
    pub median: f64,
    outcomes: Vec<Option<Result<Solution>>>,
    pub estimates: Vec<Estimate>,
}

impl Progress {
    pub fn new(process: Arc<Process>, thresholds: &[f64]) -> Self {
        Self {
            process,
            thresholds: thresholds.to_vec(),
            median: f64::NAN,
            outcomes: thresholds.iter().map(|_| None).collect(),
            estimates: vec![Estimate::default(); thresholds.len()],
        }
    }

    pub fn record(&mut self, k: usize, point: Result<DesignPoint>) {
        let threshold = self.thresholds[k];
        let solution = point.and_then(|point| Solution::new(&self.process, self.median, threshold, point));
        let within = |error: Error| error.within(format_args!("thresholds[{k}] = {threshold:?}"));
        self.outcomes[k] = Some(solution.map_err(within));
    }

    fn solution(&self, k: usize) -> Option<&Solution> {
        self.outcomes[k].as_ref()?.as_ref().ok()
    }

    fn errors(&self) -> impl Iterator<Item = &Error> {
        self.outcomes.iter().filter_map(|outcome| outcome.as_ref()?.as_ref().err())
    }

    pub fn design_point(&self, k: usize) -> Option<Vector> {
        self.solution(k).map(|solution| solution.u.clone())
    }

    /// The first threshold's error, if any failed.
    pub fn outcome(&self) -> Result<()> {
        let (failed, count) = (self.errors().count(), self.thresholds.len());
        self.errors().next().map_or(Ok(()), |error| {
            Err(error.clone().within(format_args!("{failed} of {count} thresholds failed")))
        })
    }

    /// A column of `rows` numbers for each threshold: NaN where it has no solution.
    fn columns(&self, rows: usize, column: impl Fn(&Solution) -> Vec<f64>) -> Vec<f64> {
        let all = 0..self.thresholds.len();
        all.flat_map(|k| self.solution(k).map_or_else(|| vec![f64::NAN; rows], &column)).collect()
    }

    pub fn report(&self) -> Results {
        let (process, count) = (&self.process, self.thresholds.len());
        let (steps, dt) = (process.steps(), process.dt());
        let each = |value: fn(&Solution) -> f64| self.columns(1, |solution| vec![value(solution)]);
        let mut results = Results::default();
        results.push_vector("thresholds", self.thresholds.clone());
        results.push_vector("failed", (0..count).map(|k| f64::from(self.solution(k).is_none())).collect());
        results.push_text("message", &self.errors().map(Error::to_string).collect::<Vec<_>>().join("\n"));
        results.push_vector("beta", each(|solution| solution.beta));
        results.push_vector("pf", each(|solution| normal::cdf(-solution.beta)));
        results.push_vector("beta_slope", each(|solution| solution.beta_slope));
        results.push_scalar("median", self.median);
        let excitations = self.columns(steps, |solution| process.realise(solution.u.as_slice()));
        results.push_array("design_point", &[steps, count], excitations);
        let points = self.columns(process.pulses(), |solution| solution.u.as_slice().to_vec());
        results.push_array("design_point_standard", &[process.pulses(), count], points);
        results.push_scalar("dt", dt);
        results.push_array("irf", &[steps, count], self.columns(steps, |solution| solution.irf.clone()));
        results.push_vector("offset", each(|solution| solution.offset));

        let transform = fourier::Response::new(PADDING * steps, dt);
        let omega: Vec<f64> = transform.frequencies().collect();
        let shape = [omega.len(), count];
        let parts = self.columns(2 * omega.len(), |solution| {
            // The caller drops results that were interrupted.
            if interrupt::check().is_err() {
                return vec![0.0; 2 * omega.len()];
            }
            transform.of(&solution.irf).iter().flat_map(|h| [h.re, h.im]).collect()
        });
        results.push_vector("omega", omega);
        results.push_array("frf_real", &shape, parts.iter().copied().step_by(2).collect());
        results.push_array("frf_imaginary", &shape, parts.iter().copied().skip(1).step_by(2).collect());

        let each = |value: fn(&Estimate) -> f64| self.estimates.iter().map(value).collect();
        if self.estimates.iter().any(|estimate| estimate.samples() > 0) {
            results.push_vector("pf_sampled", each(|estimate| estimate.probability().unwrap_or(f64::NAN)));
            results.push_vector("cov", each(|estimate| estimate.cov()));
            results.push_vector("samples", each(|estimate| estimate.samples() as f64));
            results.push_vector("failed_samples", each(|estimate| estimate.unanswered() as f64));
        }
        results
    }
}
