//! Random inputs: marginal distributions, the Nataf map, random processes and random streams.

mod cholesky;
mod family;
mod incomplete;
mod marginal;
mod nataf;
pub(crate) mod normal;
mod one_variable;
pub(crate) mod process;
mod root;
mod sensitivity;
pub(crate) mod stream;
pub(crate) mod tally;
mod variables;

pub(crate) use marginal::kinds;
pub use variables::Variables;
