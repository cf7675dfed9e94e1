//! Random vibration: tail-equivalent linearisation, and the statistics of linear systems.

mod crossing;
mod distribution;
mod fourier;
mod series;
mod stationary;
mod statistic;
mod system;
mod telm;

pub(crate) use statistic::kinds as statistics;
pub use statistic::statistic;

pub(crate) static METHODS: [crate::reliability::Method; 1] = [telm::METHOD];
