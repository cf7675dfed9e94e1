//! Reliability analyses: the ask/tell machine, the design-point search, and the methods built on them.

mod analysis;
mod bundle;
mod crossing_rate;
mod curvature;
pub(crate) mod design_point;
mod directions;
mod form;
mod gradient_check;
mod host;
mod hypercube;
pub(crate) mod importance;
mod limit_state;
mod method;
mod moments;
mod multinormal;
mod principal_planes;
mod response_surface;
mod saddle;
mod sampling;
mod search;
mod sorm;
mod subset;
mod swings;
mod system;
mod verdict;
mod workers;

pub use analysis::{Analysis, Batch, Evaluator};
pub(crate) use directions::directions;
pub(crate) use host::{Host, lock};
pub(crate) use limit_state::{Gradients, LimitState, Sample};
pub(crate) use method::{METHODS, Method, Options, Task};
pub(crate) use search::{DesignPoint, Settings, descend};

/// A point or a direction in standard normal space.
pub(crate) type Vector = nalgebra::DVector<f64>;

/// What is left of a vector beside an orthonormal basis. A second pass removes what rounding has left of the first.
fn across(basis: &[Vector], vector: Vector) -> Vector {
    basis.iter().chain(basis).fold(vector, |rest, axis| &rest - axis * axis.dot(&rest))
}
