//! Random vibration: ground motions, exact statistics of linear systems, and tail-equivalent linearisation.

mod arrays;
mod crossing;
mod distribution;
mod fourier;
mod ground;
mod linear;
mod series;
mod stationary;
mod statistic;
mod statistics;
mod system;
mod telm;

pub use ground::{process_statistic, simulate};
pub(crate) use ground::{process_statistics, simulations};
pub use linear::LinearSystem;
pub(crate) use linear::{linear_statistics, linear_systems};
pub(crate) use statistics::kinds as statistics;
pub use statistics::statistic;

pub(crate) static METHODS: [crate::stochastic::reliability::driver::method::Method; 1] = [telm::METHOD];
