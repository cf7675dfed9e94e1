//! Drawing samples and weighing them, for the methods that simulate.

pub(crate) mod hypercube;
pub(crate) mod importance;
