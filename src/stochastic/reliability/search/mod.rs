//! The search for design points, and the shape of the limit-state surface around them.

pub(crate) mod bundle;
pub(crate) mod curvature;
mod curvature_probe;
pub(crate) mod descent;
pub(crate) mod design_point;
pub(crate) mod diagnosis;
mod differences;
pub(crate) mod directions;
pub(crate) mod limit_state;
pub(crate) mod options;
mod roughness;
pub(crate) mod saddle;
