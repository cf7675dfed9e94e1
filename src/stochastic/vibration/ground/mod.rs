//! Realisations and statistics of a process, such as the ground motion of Barbato (2007), chapter 7.

mod interpolated;
mod motion;
mod simulation;
mod spectral;
mod statistics;

pub(crate) use simulation::kinds as simulations;
pub use simulation::simulate;
pub(crate) use statistics::kinds as process_statistics;
pub use statistics::process_statistic;
