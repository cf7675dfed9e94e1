//! The tail-equivalent linearisation method (Fujimura and Der Kiureghian 2007; Sessa 2008, chapter 4).

mod report;
mod sweep;

use std::sync::{Arc, Mutex};

use crate::base::error::fail;
use crate::base::kind::fields;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::host::{Host, lock};
use crate::stochastic::reliability::driver::method::{Method, Task};
use crate::stochastic::reliability::sampling::mixture::Mixture;
use crate::stochastic::reliability::sampling::plan::Plan;
use crate::stochastic::reliability::sampling::sampler::Sampler;
use crate::stochastic::reliability::search::descent::Settings;
use crate::stochastic::reliability::search::options::start_points;
use report::Progress;
use sweep::Sweep;

const MOST_THRESHOLDS: usize = 1000;
/// The most steps times thresholds.
const MOST_ORDINATES: usize = 10_000_000;

pub(super) const METHOD: Method = Method {
    kind: Kind {
        name: "telm",
        parameters: &[],
        options: &[
            Field::plain("thresholds"),
            Field::number("starts", 1.0),
            Field::number("max_iterations", 300.0),
            Field::number("tolerance", 4.5e-3),
            Field::number("max_samples", 0.0),
            Field::number("target_cov", 0.1),
            Field::number("seed", 0.0),
            Field::plain("start_point"),
            Field::plain("start_point_standard"),
        ],
        results: fields![
            "thresholds",
            "failed",
            "message",
            "beta",
            "pf",
            "beta_slope",
            "median",
            "design_point",
            "design_point_standard",
            "dt",
            "irf",
            "offset",
            "omega",
            "frf_real",
            "frf_imaginary",
            "pf_sampled",
            "cov",
            "samples",
            "failed_samples",
            "converged",
            "evaluations",
            "gradient_evaluations",
            "failed_evaluations"
        ],
    },
    prepare,
};

fn prepare(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let process = variables.only_process()?;
    let thresholds = options.array("thresholds")?.to_vec();
    let most = MOST_THRESHOLDS.min(MOST_ORDINATES / process.steps().max(process.pulses()));
    if thresholds.len() > most {
        fail!(TooLarge, "there are {} thresholds; give at most {most} at a time", thresholds.len());
    }
    if let Some(k) = thresholds.iter().position(|&threshold| threshold == 0.0) {
        fail!(
            InvalidValue,
            "thresholds[{k}] is zero, which lies in neither tail; make it positive or negative"
        );
    }
    host.needs(process.steps().max(process.pulses()) * (1024 + 192 * thresholds.len()));
    let starts = options.whole("starts", 1, 100)?;
    let given = start_points(options, &variables)?;
    let settings = Settings {
        max_iterations: options.whole("max_iterations", 1, 1_000_000)?,
        tolerance: options.number_in("tolerance", 1e-7, 0.05)?,
        damping: 1.0,
    };
    let plan = Plan::read(options, 0)?;

    Ok(Box::pin(async move {
        if thresholds.is_empty() {
            fail!(WrongSize, "the option \"thresholds\" is empty; set it to the response levels of interest");
        }
        if !given.is_empty() && given.len() != thresholds.len() {
            fail!(
                WrongSize,
                "there are {} start points; give one for each of the {} thresholds",
                given.len(),
                thresholds.len()
            );
        }
        let progress = Arc::new(Mutex::new(Progress::new(process, &thresholds)));
        let shared = Arc::clone(&progress);
        host.report_with(move || lock(&shared).report());
        let mut sweep = Sweep::begin(variables, host, settings, starts).await?;
        lock(&progress).median = sweep.median;
        for equal in sweep.order(&thresholds).chunk_by(|&a, &b| thresholds[a] == thresholds[b]) {
            let outcome = sweep.solve(thresholds[equal[0]], given.get(equal[0])).await;
            equal.iter().for_each(|&k| lock(&progress).record(k, outcome.clone()));
        }
        for (k, &threshold) in thresholds.iter().enumerate() {
            let Some(centre) = lock(&progress).design_point(k) else { continue };
            let visit = |_: &Sampler, estimate| lock(&progress).estimates[k] = estimate;
            Sampler::new(sweep.space(threshold), plan, (k as u64) << 32)
                .run(&Mixture::at(centre), &visit)
                .await?;
        }
        lock(&progress).outcome()
    }))
}
