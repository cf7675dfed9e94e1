//! The complex numbers of modal analysis.

pub(super) type C = nalgebra::Complex<f64>;
