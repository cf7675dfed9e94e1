//! The lower Cholesky factor L of a correlation matrix. Each row is stored from its first nonzero entry
//! on, so an independent variable costs one number.

use std::collections::BTreeMap;

use crate::base::{Result, check};

/// A variance, given all earlier variables, that is below this is rounding error.
const LEAST_PIVOT: f64 = 1e-13;
/// About 14,000 variables that are all correlated.
const MOST_ENTRIES: usize = 100_000_000;

#[derive(Debug)]
pub(super) struct Cholesky {
    /// Row i is `entries[starts[i]..starts[i + 1]]`, and ends on the diagonal.
    starts: Vec<usize>,
    entries: Vec<f64>,
}

fn dot_of_ends(a: &[f64], b: &[f64]) -> f64 {
    let count = a.len().min(b.len());
    crate::base::vector::dot(&a[a.len() - count..], &b[b.len() - count..])
}

impl Cholesky {
    /// Factors the matrix with a unit diagonal and these entries at (row, column) below it.
    /// `indefinite` makes the error for the first row at which it is not positive definite.
    pub fn new(
        size: usize,
        below: &BTreeMap<(usize, usize), f64>,
        indefinite: impl FnOnce(usize) -> crate::base::Error,
    ) -> Result<Self> {
        let given = |i| below.range((i, 0)..(i, i)).map(|(&(_, j), &value)| (j, value));
        let mut starts = vec![0];
        for i in 0..size {
            starts.push(starts[i] + 1 + given(i).next().map_or(0, |(first, _)| i - first));
        }
        check::limit("entries in the factor of the correlations", starts[size], MOST_ENTRIES)?;
        let mut entries = check::zeros("the correlations", starts[size], 1)?;
        for i in 0..size {
            let (done, row) = entries[..starts[i + 1]].split_at_mut(starts[i]);
            let first = i + 1 - row.len();
            given(i).for_each(|(j, value)| row[j - first] = value);
            for (k, j) in (first..i).enumerate() {
                let diagonal = starts[j + 1] - 1;
                row[k] = (row[k] - dot_of_ends(&row[..k], &done[starts[j]..diagonal])) / done[diagonal];
            }
            let pivot = 1.0 - dot_of_ends(&row[..i - first], &row[..i - first]);
            if pivot.is_nan() || pivot < LEAST_PIVOT {
                return Err(indefinite(i));
            }
            row[i - first] = pivot.sqrt();
        }
        Ok(Self { starts, entries })
    }

    /// The entries of row i left of the diagonal, and the diagonal one.
    fn row(&self, i: usize) -> (&[f64], f64) {
        let diagonal = self.starts[i + 1] - 1;
        (&self.entries[self.starts[i]..diagonal], self.entries[diagonal])
    }

    /// v ← L v.
    pub fn multiply(&self, v: &mut [f64]) {
        for i in (0..v.len()).rev() {
            let (left, diagonal) = self.row(i);
            v[i] = diagonal * v[i] + dot_of_ends(left, &v[..i]);
        }
    }

    /// v ← L⁻¹ v.
    pub fn solve(&self, v: &mut [f64]) {
        for i in 0..v.len() {
            let (left, diagonal) = self.row(i);
            v[i] = (v[i] - dot_of_ends(left, &v[..i])) / diagonal;
        }
    }

    /// v ← Lᵀ v.
    pub fn multiply_transposed(&self, v: &mut [f64]) {
        for i in 0..v.len() {
            let ((left, diagonal), value) = (self.row(i), v[i]);
            v[i - left.len()..i].iter_mut().zip(left).for_each(|(v, l)| *v += l * value);
            v[i] = diagonal * value;
        }
    }

    /// v ← L⁻ᵀ v.
    pub fn solve_transposed(&self, v: &mut [f64]) {
        for i in (0..v.len()).rev() {
            let (left, diagonal) = self.row(i);
            let value = v[i] / diagonal;
            v[i - left.len()..i].iter_mut().zip(left).for_each(|(v, l)| *v -= l * value);
            v[i] = value;
        }
    }
}
