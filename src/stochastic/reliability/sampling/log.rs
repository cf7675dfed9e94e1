//! The results of a sampling method, as they stand at any time.

use std::sync::{Arc, Mutex};

use super::estimate::Estimate;
use super::failed_runs::{FailedRuns, NOTABLE_SHARE};
use super::plan::Plan;
use super::sampler::Sampler;
use crate::base::error::fail;
use crate::base::{Result, Results};
use crate::stochastic::reliability::driver::host::{Host, lock};

/// A failure probability and its error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probability {
    pub pf: f64,
    pub cov: f64,
    pub reached_target: bool,
    /// The probability that a run has no answer.
    pub no_answer: f64,
}

/// What a sampling method knows so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Standing {
    /// There is none until a sample has failed.
    pub probability: Option<Probability>,
    /// Until then, a bound that holds with about 95% confidence.
    pub bound: Option<f64>,
    pub samples: usize,
    pub failed_runs: FailedRuns,
    /// The part of the coefficient of variation that is due to a response surface.
    pub fit_error: Option<f64>,
}

impl Standing {
    pub fn of(sampler: &Sampler, estimate: &Estimate) -> Self {
        // If every sample fails, the next one still may not.
        let cov = estimate.cov().max(1.0 / estimate.counted() as f64);
        let (reached_target, no_answer) = (cov <= sampler.plan.target_cov, estimate.no_answer_probability());
        Self {
            probability: estimate.probability().map(|pf| Probability { pf, cov, reached_target, no_answer }),
            samples: sampler.samples,
            failed_runs: sampler.failed_runs,
            ..Self::default()
        }
    }

    fn report(&self, plan: Plan) -> Results {
        let (mut results, mut warning) = (Results::default(), None);
        match (self.probability.filter(|_| self.failed_runs.total < self.samples), self.bound) {
            (Some(Probability { pf, cov, reached_target, no_answer }), _) => {
                results.push_scalar("pf", pf);
                results.push_scalar("cov", cov);
                results.push_scalar("reached_target", f64::from(reached_target));
                let share = if plan.count_failed_runs { (no_answer / pf).min(1.0) } else { 0.0 };
                results.push_scalar("no_answer_share", share);
                warning = (no_answer >= NOTABLE_SHARE * pf).then(|| match plan.count_failed_runs {
                    true => format!("runs with no answer count as failures, and make up {:.0}% of pf", 100.0 * share),
                    false => format!(
                        "runs with no answer are left out, and as failures they would add about {no_answer:.1e} to pf"
                    ),
                });
            }
            (None, Some(bound)) => results.push_scalar("pf_upper_bound", bound.min(1.0)),
            (None, None) => {}
        }
        self.fit_error.into_iter().for_each(|error| results.push_scalar("fit_error", error));
        results.push_scalar("samples", self.samples as f64);
        results.push_scalar("conditional", f64::from(!plan.count_failed_runs && self.failed_runs.total > 0));
        self.failed_runs.report(&mut results, warning);
        results
    }
}

#[derive(Debug, Default)]
struct Entries {
    now: Standing,
    /// Earlier estimates: samples, pf and cov, at least 5% of the samples apart.
    history: Vec<[f64; 3]>,
}

/// The place where a sampling method writes its standing, and from which the caller's results come.
pub(crate) struct Log(Arc<Mutex<Entries>>);

impl Log {
    pub fn new(host: &Host, plan: Plan) -> Self {
        let entries = Arc::new(Mutex::new(Entries::default()));
        let shared = Arc::clone(&entries);
        host.report_with(move || {
            let Entries { now, history } = &*lock(&shared);
            let mut results = now.report(plan);
            results.push_array("history", &[3, history.len()], history.concat());
            results
        });
        Self(entries)
    }

    pub fn now(&self) -> Standing {
        lock(&self.0).now
    }

    pub fn update(&self, standing: Standing) {
        let (mut entries, samples) = (lock(&self.0), standing.samples as f64);
        let due = entries.history.last().is_none_or(|last| samples >= 1.05 * last[0]);
        entries
            .history
            .extend(standing.probability.filter(|_| due).map(|found| [samples, found.pf, found.cov]));
        entries.now = standing;
    }

    /// Ends the method with `outcome`. One that has refused leaves no pf, and one that has no pf refuses.
    pub fn conclude(&self, outcome: Result<()>) -> Result<()> {
        let Standing { probability, bound, samples, failed_runs, .. } = self.now();
        if outcome.is_err() {
            lock(&self.0).now.probability = None;
            return outcome;
        }
        if failed_runs.total == samples {
            fail!(HostFailed, "the host failed at all {samples} samples; check that it runs at the medians");
        }
        if probability.is_none() {
            let bound = bound.map_or("unknown".into(), |bound| {
                format!("below {:.2e} (\"pf_upper_bound\")", bound.min(1.0))
            });
            fail!(
                NotConverged,
                "{samples} samples gave no estimate of failure, so pf is {bound}; raise \"max_samples\", or use a method for rare events"
            );
        }
        Ok(())
    }
}
