//! Importance sampling from unit normal densities at design points (Barbato 2007, section 11.5).

use super::hypercube::Hypercubes;
use crate::base::Result;
use crate::base::options::Options;
use crate::stochastic::probability::stream::{LARGEST_SEED, Stream};
use crate::stochastic::probability::tally::Tally;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::search::limit_state::LimitState;
use crate::stochastic::reliability::vector::Vector;

/// The samples between two looks at the coefficient of variation.
const ROUND: usize = 100;
/// The coefficient of variation is not trusted to stop the sampling before this many failures.
const LEAST_HITS: usize = 50;

/// When to stop, and which random numbers to use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub seed: u64,
    pub target_cov: f64,
    pub max_samples: usize,
    /// Whether a sample that the host has no answer for counts as a failure, or is left out.
    pub unanswered_fails: bool,
    /// The samples in a Latin hypercube; 0 for none.
    pub strata: usize,
}

impl Plan {
    pub fn read(options: &Options, fewest_samples: usize) -> Result<Self> {
        Ok(Self {
            seed: options.whole("seed", 0, LARGEST_SEED)? as u64,
            target_cov: options.number_in("target_cov", 0.0, 1.0)?,
            max_samples: options.whole("max_samples", fewest_samples, 1_000_000_000)?,
            unanswered_fails: true,
            strata: 0,
        })
    }
}

/// The probability of g ≤ 0, as far as the samples so far tell.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    /// The weights over `unit`, so that their squares do not underflow.
    pub tally: Tally,
    unit: f64,
    hits: usize,
    /// The samples at which the host had no answer.
    pub unanswered: usize,
    /// The sum of their weights.
    unanswered_weight: f64,
}

impl Estimate {
    /// The samples that count.
    pub(crate) fn counted(&self, plan: Plan) -> usize {
        self.tally.count - if plan.unanswered_fails { 0 } else { self.unanswered }
    }

    /// The probability of the samples that count, by which a conditional probability is divided.
    pub(crate) fn answered_share(&self, plan: Plan) -> f64 {
        if plan.unanswered_fails {
            1.0
        } else {
            (1.0 - self.unanswered_weight * self.unit / self.tally.count as f64).max(f64::EPSILON)
        }
    }

    /// There is none until a sample has failed.
    pub fn probability(&self) -> Option<f64> {
        (self.hits > 0).then(|| (self.tally.mean * self.unit).min(1.0))
    }
}

/// Samples from an equal mix of densities at `centres`. Sample k takes the stream `first_stream` + k.
/// `visit` sees the estimate after each batch.
pub(crate) async fn sample(
    limit: &mut LimitState,
    centres: &[Vector],
    plan: Plan,
    first_stream: u64,
    visit: impl Fn(Estimate) + Sync,
) -> Result<()> {
    let size = limit.variables.standard_len();
    let batch = (BATCH_NUMBERS / size.max(limit.variables.len())).max(1);
    let halves: Vec<f64> = centres.iter().map(|centre| 0.5 * centre.norm_squared()).collect();
    let least = halves.iter().copied().fold(f64::INFINITY, f64::min);
    let mut cubes = Hypercubes::new(plan.seed, size, plan.strata);
    let mut draw = |k: usize| {
        let mut stream = Stream::new(plan.seed, first_stream + k as u64);
        let centre = &centres[((stream.uniform() * centres.len() as f64) as usize).min(centres.len() - 1)];
        Vector::from_vec(cubes.draw(k, &mut stream)) + centre
    };
    let weight = |u: &Vector| {
        let densities =
            centres.iter().zip(&halves).map(|(centre, half)| (centre.dot(u) - half - least).exp());
        centres.len() as f64 / densities.sum::<f64>()
    };

    let mut estimate = Estimate { unit: (-least).exp(), ..Estimate::default() };
    loop {
        let done = estimate.tally.count;
        // Where nearly all samples fail, the few that do not decide the error.
        let mixed = done - estimate.hits >= LEAST_HITS || done >= 10 * ROUND;
        let accurate = mixed && estimate.hits >= LEAST_HITS && estimate.tally.cov() <= plan.target_cov;
        if done == plan.max_samples || (done.is_multiple_of(ROUND) && accurate) {
            return Ok(());
        }
        let count = batch.min(ROUND - done % ROUND).min(plan.max_samples - done);
        let points: Vec<Vector> = (done..done + count).map(&mut draw).collect();
        for (u, g) in points.iter().zip(limit.values(&points).await?) {
            estimate.unanswered += usize::from(g.is_err());
            estimate.unanswered_weight += if g.is_err() { weight(u) } else { 0.0 };
            let hit = g.map_or(plan.unanswered_fails, |g| g <= 0.0);
            estimate.hits += usize::from(hit);
            estimate.tally.add(if hit { weight(u) } else { 0.0 });
        }
        visit(estimate);
    }
}
