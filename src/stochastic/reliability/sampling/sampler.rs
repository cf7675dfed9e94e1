//! Draws samples from a mixture in rounds, and has the host evaluate them.

use super::estimate::Estimate;
use super::failed_runs::FailedRuns;
use super::hypercube::Hypercubes;
use super::mixture::{Density, Failure, Mixture};
use super::plan::Plan;
use super::space::{Outcome, Space};
use crate::base::{Result, interrupt};
use crate::stochastic::probability::stream::Stream;
use crate::stochastic::reliability::vector::Vector;

/// The samples between two looks at the coefficient of variation.
const ROUND: usize = 100;
/// The most failures that [`Sampler::run`] returns.
const KEPT: usize = 128;

/// One sample, and what the host made of it.
pub(crate) struct Draw {
    pub u: Vector,
    pub density: Density,
    pub weight: f64,
    pub outcome: Outcome,
}

/// The samples of one analysis. Sample k takes the stream `first_stream` + k.
pub(crate) struct Sampler {
    pub space: Space,
    pub plan: Plan,
    first_stream: u64,
    cubes: Hypercubes,
    /// The samples so far, from all mixtures.
    pub samples: usize,
    pub failed_runs: FailedRuns,
}

impl Sampler {
    pub fn new(space: Space, plan: Plan, first_stream: u64) -> Self {
        let cubes = Hypercubes::new(plan.seed, space.size(), plan.strata);
        Self { space, plan, first_stream, cubes, samples: 0, failed_runs: FailedRuns::default() }
    }

    /// The samples that may still be drawn.
    pub fn left(&self) -> usize {
        self.plan.max_samples - self.samples
    }

    pub fn is_between_rounds(&self) -> bool {
        self.samples.is_multiple_of(ROUND)
    }

    /// The next samples: one batch, which ends with the round at the latest.
    pub async fn batch(&mut self, mixture: &Mixture) -> Result<Vec<Draw>> {
        // A response surface answers without the driver, which otherwise looks for an interruption.
        if self.space.host.is_surrogate() {
            interrupt::check()?;
        }
        let count = self.space.batch().min(ROUND - self.samples % ROUND).min(self.left());
        let (mut points, mut densities) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for k in self.samples..self.samples + count {
            let mut stream = Stream::new(self.plan.seed, self.first_stream + k as u64);
            let density = mixture.choose(&mut stream);
            let normals = self.cubes.draw(k, &mut stream).into();
            points.push(mixture.transform(density, normals, &mut stream));
            densities.push(density);
        }
        let outcomes = self.space.outcomes(&points).await?;
        self.samples += count;
        outcomes.iter().filter_map(|outcome| outcome.err()).for_each(|cause| self.failed_runs.add(cause));
        let draws = points.into_iter().zip(densities).zip(outcomes);
        Ok(draws
            .map(|((u, density), outcome)| Draw { weight: mixture.weight(&u), u, density, outcome })
            .collect())
    }

    /// Samples from one mixture until the plan is met. `visit` sees the estimate after each batch. It returns the first
    /// few failures.
    pub async fn run(
        &mut self,
        mixture: &Mixture,
        visit: &(dyn Fn(&Self, Estimate) + Sync),
    ) -> Result<Vec<Failure>> {
        let (mut failures, most) = (Vec::new(), KEPT.min(self.space.batch()));
        let mut estimate = Estimate::new(self.plan.count_failed_runs);
        while self.left() > 0 && !(self.is_between_rounds() && estimate.meets(self.plan.target_cov)) {
            for draw in self.batch(mixture).await? {
                if estimate.add(draw.weight, draw.outcome) && failures.len() < most {
                    failures.push(Failure { u: draw.u, weight: draw.weight });
                }
            }
            visit(self, estimate);
        }
        Ok(failures)
    }
}
