//! Keeps the matrices that do not change with the state, and their derivatives.

use super::body::Matrix;
use crate::base::{Result, kind};

pub(super) const NAMES: [(&str, usize); 3] =
    [("initial_stiffness", 0), ("lumped_mass", 1), ("consistent_mass", 2)];

/// A matrix, its slopes for the wanted parameters, and the same summed for each gradient that moves it.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub matrix: Matrix,
    pub by_gradient: Vec<(usize, Vec<f64>)>,
}

/// Each is computed when it is first asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Matrices(pub [Option<Constant>; NAMES.len()]);

impl Matrices {
    /// The most that a copy holds.
    pub(super) fn bytes(&self) -> usize {
        let each = |c: &Constant| {
            (1 + c.matrix.slopes.len() + c.by_gradient.len()) * (8 * c.matrix.value.len() + 64)
        };
        self.0.iter().flatten().map(each).sum()
    }

    pub(super) fn clear(&mut self) {
        *self = Self::default();
    }
}

/// The number of the matrix that has this name.
pub(super) fn number(name: &str) -> Result<usize> {
    Ok(kind::find("matrix", name, &NAMES, |entry| entry.0)?.1)
}
