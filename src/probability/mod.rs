//! Random variables: marginal distributions, and the Nataf map from standard normal space to them.

mod cholesky;
mod family;
mod incomplete;
mod marginal;
mod nataf;
pub(crate) mod normal;
mod root;
mod sensitivity;
mod variables;

pub(crate) use marginal::kinds;
pub use variables::Variables;
