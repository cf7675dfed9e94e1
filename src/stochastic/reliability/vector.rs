//! Vectors in standard normal space.

/// A point or a direction in standard normal space.
pub(crate) type Vector = nalgebra::DVector<f64>;

/// What is left of a vector beside an orthonormal basis. A second pass removes what rounding has left of the first.
pub(crate) fn across(basis: &[Vector], vector: Vector) -> Vector {
    basis.iter().chain(basis).fold(vector, |rest, axis| &rest - axis * axis.dot(&rest))
}
