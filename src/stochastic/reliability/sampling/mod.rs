//! What the sampling methods are built from: densities, estimates, and the search for failure modes.

pub(crate) mod adaptive;
mod boundary;
pub(crate) mod estimate;
pub(crate) mod failed_runs;
pub(crate) mod fit_check;
pub(crate) mod hypercube;
pub(crate) mod log;
pub(crate) mod mixture;
pub(crate) mod modes;
pub(crate) mod plan;
pub(crate) mod plane;
pub(crate) mod sampler;
pub(crate) mod space;
pub(crate) mod surface;
pub(crate) mod surrogate;
