//! The failure probability by Monte Carlo, and by importance sampling around the design points.

use std::sync::{Arc, Mutex};

use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, Results};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::host::{Host, lock};
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};
use crate::stochastic::reliability::driver::system::System;
use crate::stochastic::reliability::sampling::hypercube;
use crate::stochastic::reliability::sampling::importance::{self, Estimate, Plan};
use crate::stochastic::reliability::search::limit_state::{Gradients, LimitState};
use crate::stochastic::reliability::search::options::Search;
use crate::stochastic::reliability::vector::Vector;

pub(crate) const RESULTS: &[Field] = fields_with![counts; "pf", "cov", "reached_target", "samples", "failed_samples", "conditional", "pf_upper_bound", "history"];

pub(crate) const MONTE_CARLO: Method = Method {
    kind: Kind {
        name: "monte_carlo",
        parameters: &[],
        options: fields_with![sampling, system; "latin_hypercube" = 0.0],
        results: RESULTS,
    },
    prepare: |options, variables, host| prepare(options, variables, host, None),
};

pub(crate) const IMPORTANCE_SAMPLING: Method = Method {
    kind: Kind {
        name: "importance_sampling",
        parameters: &[],
        options: fields_with![sampling, search, system;],
        results: RESULTS,
    },
    prepare: |options, variables, host| prepare(options, variables, host, Some(Search::read(options)?)),
};

/// A design point this much further out than the nearest adds too little to be worth samples.
const FAR: f64 = 2.0;

/// What a sampling method knows so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Standing {
    /// The probability and its coefficient of variation, once a sample has failed.
    pub estimate: Option<(f64, f64)>,
    /// Until then, a bound that holds with about 95% confidence.
    pub bound: Option<f64>,
    pub samples: usize,
    pub unanswered: usize,
}

/// The present standing, and earlier estimates: samples, pf and cov, at least 5% of the samples apart.
#[derive(Debug, Default)]
pub(crate) struct Log {
    pub now: Standing,
    history: Vec<[f64; 3]>,
}

impl Log {
    pub(crate) fn update(&mut self, standing: Standing) {
        let samples = standing.samples as f64;
        let due = self.history.last().is_none_or(|last| samples >= 1.05 * last[0]);
        self.history.extend(standing.estimate.filter(|_| due).map(|(pf, cov)| [samples, pf, cov]));
        self.now = standing;
    }

    fn report(&self, plan: Plan) -> Results {
        let mut results = self.now.report(plan);
        results.push_array("history", &[3, self.history.len()], self.history.concat());
        results
    }
}

impl Standing {
    /// Has the host report whatever is written to the returned place.
    pub(crate) fn shared(host: &Host, plan: Plan) -> Arc<Mutex<Log>> {
        let log = Arc::new(Mutex::new(Log::default()));
        let shared = Arc::clone(&log);
        host.report_with(move || lock(&shared).report(plan));
        log
    }

    fn report(&self, plan: Plan) -> Results {
        let mut results = Results::default();
        match (self.estimate.filter(|_| self.unanswered < self.samples), self.bound) {
            (Some((pf, cov)), _) => {
                results.push_scalar("pf", pf);
                results.push_scalar("cov", cov);
                results.push_scalar("reached_target", f64::from(cov <= plan.target_cov));
            }
            (None, Some(bound)) => results.push_scalar("pf_upper_bound", bound.min(1.0)),
            (None, None) => {}
        }
        results.push_scalar("samples", self.samples as f64);
        results.push_scalar("failed_samples", self.unanswered as f64);
        results.push_scalar("conditional", f64::from(!plan.unanswered_fails && self.unanswered > 0));
        results
    }

    /// Refuses to end with no estimate.
    pub(crate) fn conclude(&self) -> Result<()> {
        let samples = self.samples;
        if self.unanswered == samples {
            fail!(HostFailed, "the host failed at all {samples} samples; check that it runs at the medians");
        }
        if self.estimate.is_none() {
            let bound = self.bound.map_or("unknown".into(), |bound| {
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

/// The plan of a method that does nothing but sample.
pub(crate) fn plan(options: &Options) -> Result<Plan> {
    Ok(Plan { unanswered_fails: options.whole("count_failed_runs", 0, 1)? == 1, ..Plan::read(options, 10)? })
}

fn prepare(options: &Options, variables: Variables, host: Host, search: Option<Search>) -> Result<Task> {
    let strata = if search.is_some() { 0 } else { hypercube::read(options, &variables)? };
    host.needs(hypercube::bytes(strata, &variables));
    let (plan, host) = (Plan { strata, ..plan(options)? }, host.reduced(System::read(options)?));
    Ok(Box::pin(async move {
        let mut centres = Vec::new();
        if let Some(search) = search {
            let mut limit = search.limit(variables.clone(), host.clone());
            let points = search.find(&mut limit).await?;
            // Where the medians fail, the design points lead away from failure, and the origin serves best.
            let near =
                points.iter().filter(|point| limit.sign() > 0.0 && point.distance < points[0].distance + FAR);
            centres.extend(near.map(|point| &point.direction * point.distance));
        }
        around(centres, variables, host, plan).await
    }))
}

/// Samples around these points or, where there are none, at the origin, and reports as it goes.
pub(crate) async fn around(
    mut centres: Vec<Vector>,
    variables: Variables,
    host: Host,
    plan: Plan,
) -> Result<()> {
    let plain = centres.is_empty();
    centres.extend(plain.then(|| Vector::zeros(variables.standard_len())));
    let standing = Standing::shared(&host, plan);
    let visit = |estimate: Estimate| {
        let (samples, counted) = (estimate.tally.count, estimate.counted(plan) as f64);
        // If every sample fails, the next one still may not.
        let cov = estimate.tally.cov().max(1.0 / counted);
        let found = estimate.probability().map(|pf| ((pf / estimate.answered_share(plan)).min(1.0), cov));
        let bound = plain.then_some(3.0 / counted);
        lock(&standing).update(Standing { estimate: found, bound, samples, unanswered: estimate.unanswered });
    };
    importance::sample(&mut LimitState::new(variables, host, Gradients::Host), &centres, plan, 0, visit)
        .await?;
    lock(&standing).now.conclude()
}
