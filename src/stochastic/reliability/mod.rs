//! Reliability analyses: the ask/tell driver, the design-point search, sampling, and the methods built on them.

pub(crate) mod driver;
pub(crate) mod methods;
pub(crate) mod sampling;
pub(crate) mod search;
pub(crate) mod vector;
