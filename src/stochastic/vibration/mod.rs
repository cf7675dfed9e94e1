//! Random vibration: ground motions, exact statistics of linear systems, and tail-equivalent linearisation.

mod crossing;
mod distribution;
mod fourier;
mod ground;
mod linear;
mod series;
mod stationary;
mod statistic;
mod system;
mod telm;

use crate::base::error::fail;
use crate::base::{Kind, Result, check, memory};
pub use ground::{process_statistic, simulate};
pub(crate) use ground::{process_statistics, simulations};
pub use linear::LinearSystem;
pub(crate) use linear::{linear_statistics, linear_systems};
pub(crate) use statistic::kinds as statistics;
pub use statistic::statistic;

pub(crate) static METHODS: [crate::stochastic::reliability::driver::method::Method; 1] = [telm::METHOD];

/// The most numbers in one array.
const MOST_NUMBERS: usize = 500_000_000;
const MOST_FREQUENCIES: usize = 1_000_000;

/// Zeros of this shape.
fn array(name: &str, shape: &[usize]) -> Result<Vec<f64>> {
    let count = shape.iter().fold(1, |product, extent| extent.saturating_mul(product));
    if count > MOST_NUMBERS {
        fail!(
            TooLarge,
            "{name} would have the shape {shape:?}; ask for at most {MOST_NUMBERS} numbers at a time"
        );
    }
    check::zeros(name, count, 1)
}

/// A copy of some circular frequencies.
fn frequencies(omega: &[f64]) -> Result<Vec<f64>> {
    check::limit("frequencies", omega.len(), MOST_FREQUENCIES)?;
    check::finite("omega", omega)?;
    memory::room("the frequencies", omega.len(), 8).map(|()| omega.to_vec())
}

/// As [`Kind::complete`], where the one parameter `omega` is a list.
fn complete(kind: &Kind, values: &[f64]) -> Result<Vec<f64>> {
    match kind.parameters {
        [field] if field.name == "omega" && !values.is_empty() => frequencies(values),
        _ => kind.complete(values),
    }
}
