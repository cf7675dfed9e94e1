//! The lower Cholesky factor L of a correlation matrix. Each row is stored from its first nonzero entry
//! on, so an independent variable costs one number.

use super::correlations::Correlations;
use crate::base::{Error, Result, check, interrupt};

/// A variance, given all earlier variables, that is below this is rounding error.
const LEAST_PIVOT: f64 = 1e-13;
/// About 14,000 variables that are all correlated.
pub(super) const MOST_ENTRIES: usize = 100_000_000;
/// How many rows are factored together, so that each earlier row is read from memory once for all of them.
const PANEL: usize = 8;

#[derive(Debug)]
pub(super) struct Cholesky {
    /// Row i is `entries[starts[i]..starts[i + 1]]`, and ends on the diagonal.
    starts: Vec<usize>,
    entries: Vec<f64>,
}

/// The last entries of both, as many as the shorter has.
#[inline]
fn ends<'a>(a: &'a [f64], b: &'a [f64]) -> (&'a [f64], &'a [f64]) {
    let count = a.len().min(b.len());
    (&a[a.len() - count..], &b[b.len() - count..])
}

#[inline]
fn dot_of_ends(a: &[f64], b: &[f64]) -> f64 {
    let (a, b) = ends(a, b);
    crate::base::vector::dot(a, b)
}

/// The same product by eight partial sums, which the processor works on at once.
fn long_dot_of_ends(a: &[f64], b: &[f64]) -> f64 {
    let (a, b) = ends(a, b);
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        (0..8).for_each(|k| sums[k] += a[k] * b[k]);
    }
    sums.iter().sum::<f64>() + dot_of_ends(a_rest, b_rest)
}

impl Cholesky {
    /// Factors the matrix of `size` rows that has a unit diagonal and these entries below it.
    /// `indefinite` makes the error for the first row at which it is not positive definite.
    pub fn new(size: usize, below: &Correlations, indefinite: &dyn Fn(usize) -> Error) -> Result<Self> {
        let mut starts = vec![0];
        for i in 0..size {
            starts.push(starts[i] + 1 + below.row(i).next().map_or(0, |first| i - first.column));
        }
        check::limit("entries in the factor of the correlations", starts[size], MOST_ENTRIES)?;
        let mut entries = check::zeros("the correlations", starts[size], 1)?;
        let first_column = |i: usize| i + 1 - (starts[i + 1] - starts[i]);
        for i in 0..size {
            below.row(i).for_each(|pair| entries[starts[i] + pair.column - first_column(i)] = pair.normal);
        }
        for top in (0..size).step_by(PANEL) {
            interrupt::check()?;
            let bottom = size.min(top + PANEL);
            for j in (top..bottom).map(first_column).min().unwrap_or(top)..bottom {
                let (done, later) = entries.split_at_mut(starts[j + 1]);
                let (left, diagonal) = done[starts[j]..].split_at_mut(j - first_column(j));
                if j >= top {
                    let pivot = 1.0 - long_dot_of_ends(left, left);
                    if pivot.is_nan() || pivot < LEAST_PIVOT {
                        return Err(indefinite(j));
                    }
                    diagonal[0] = pivot.sqrt();
                }
                for i in (top.max(j + 1)..bottom).filter(|&i| first_column(i) <= j) {
                    let (row, k) = (&mut later[starts[i] - starts[j + 1]..], j - first_column(i));
                    row[k] = (row[k] - long_dot_of_ends(&row[..k], left)) / diagonal[0];
                }
            }
        }
        Ok(Self { starts, entries })
    }

    /// The entries of row i left of the diagonal, and the diagonal one.
    #[inline]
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
