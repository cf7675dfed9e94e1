//! The options that the sampling methods share.

use crate::base::Result;
use crate::base::options::Options;
use crate::stochastic::probability::stream::LARGEST_SEED;

/// When to stop, and which random numbers to use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub seed: u64,
    pub target_cov: f64,
    pub max_samples: usize,
    /// Whether a run with no answer counts as a failure, or is left out.
    pub count_failed_runs: bool,
    /// The samples in a Latin hypercube; 0 for none.
    pub strata: usize,
}

impl Plan {
    pub fn read(options: &Options, fewest_samples: usize) -> Result<Self> {
        Ok(Self {
            seed: options.whole("seed", 0, LARGEST_SEED)? as u64,
            target_cov: options.number_in("target_cov", 0.0, 1.0)?,
            max_samples: options.whole("max_samples", fewest_samples, 1_000_000_000)?,
            count_failed_runs: !options.has("count_failed_runs")
                || options.whole("count_failed_runs", 0, 1)? == 1,
            strata: 0,
        })
    }
}
