//! Reliability analyses: the ask/tell machine, the design-point search, and the methods built on them.

mod analysis;
mod bundle;
mod design_point;
mod form;
mod gradient_check;
mod host;
mod limit_state;
mod method;
mod saddle;
mod scatter;
mod search;
mod verdict;

pub use analysis::{Analysis, Batch, Evaluator};
pub(crate) use method::kinds;

/// A point or a direction in standard normal space.
type Vector = nalgebra::DVector<f64>;
