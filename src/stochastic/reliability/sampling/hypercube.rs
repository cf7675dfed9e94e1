//! Standard normal samples by their number: independent, or in Latin hypercubes.

use crate::base::Result;
use crate::base::options::Options;
use crate::stochastic::probability::stream::Stream;
use crate::stochastic::probability::{Variables, normal};

/// The most numbers in one hypercube.
const MOST_NUMBERS: usize = 1 << 26;
/// The streams that shuffle the strata start here, far above those of the samples.
const SHUFFLES: u64 = 1 << 62;

/// The samples in one hypercube; 0 for none.
pub(crate) fn read(options: &Options, variables: &Variables) -> Result<usize> {
    options.whole("latin_hypercube", 0, MOST_NUMBERS / variables.standard_len())
}

/// The most that hypercubes of this many samples hold.
pub(crate) fn bytes(strata: usize, variables: &Variables) -> usize {
    4 * strata * (1 + variables.standard_len())
}

pub(crate) struct Hypercubes {
    seed: u64,
    strata: usize,
    /// The hypercube at hand, and for each variable the stratum of each of its samples.
    current: Option<usize>,
    orders: Vec<Vec<u32>>,
}

impl Hypercubes {
    pub(crate) fn new(seed: u64, size: usize, strata: usize) -> Self {
        Self { seed, strata, current: None, orders: vec![Vec::new(); size] }
    }

    /// Sample number `k`, whose own stream this is.
    pub(crate) fn draw(&mut self, k: usize, stream: &mut Stream) -> Vec<f64> {
        if self.strata == 0 {
            return stream.normals(self.orders.len());
        }
        let (cube, strata) = (k / self.strata, self.strata);
        if self.current.replace(cube) != Some(cube) {
            let mut shuffler = Stream::new(self.seed, SHUFFLES + cube as u64);
            for order in &mut self.orders {
                *order = (0..strata as u32).collect();
                shuffler.shuffle(order);
            }
        }
        let share = |order: &Vec<u32>| (f64::from(order[k % strata]) + stream.uniform()) / strata as f64;
        self.orders.iter().map(share).map(|p| normal::quantile(p.min(1.0 - f64::EPSILON))).collect()
    }
}
