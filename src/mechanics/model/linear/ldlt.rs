//! faer's sparse LDLᵀ for symmetric positive definite matrices, and a solve for many right-hand sides.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::cholesky::simplicial::{self, SymbolicSimplicialCholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use multiversion::multiversion;

use super::pattern::{Pattern, no_memory};
use crate::base::{Result, check, memory};

/// A pivot below this share of its equation's stiffness may be rounding alone.
pub(super) const DOUBTFUL_PIVOT: f64 = 1e-10;
/// The gap between an entry and its mirror image that counts as rounding, as a share of their stiffnesses.
const ASYMMETRY: f64 = 1e-14;

/// An entry of the upper triangle.
struct Upper {
    position: usize,
    mirror: usize,
    row: usize,
    column: usize,
}

pub(super) struct Ldlt {
    upper: Vec<Upper>,
    triangle: SymbolicSparseColMat<usize>,
    values: Vec<f64>,
    symbolic: SymbolicSimplicialCholesky<usize>,
    /// By columns: one over the pivot, and then L below it.
    factor: Vec<f64>,
    /// The same L by rows: where each starts, and the column of each entry with its place in `factor`.
    row_starts: Vec<usize>,
    by_rows: Vec<(usize, usize)>,
    room: MemBuffer,
}

impl Ldlt {
    pub fn new(pattern: &Pattern) -> Result<Self> {
        let (n, mut starts, mut upper) = (pattern.size(), vec![0], Vec::new());
        for (position, row, column) in pattern.entries().filter(|&(_, row, column)| row <= column) {
            upper.push(Upper { position, mirror: pattern.position(column, row), row, column });
            starts.extend((row == column).then_some(upper.len()));
        }
        let rows = upper.iter().map(|entry| entry.row).collect();
        let triangle = SymbolicSparseColMat::new_checked(n, n, starts, None, rows);
        let mut room = MemBuffer::try_new(StackReq::any_of(&[
            simplicial::prefactorize_symbolic_cholesky_scratch::<usize>(n, upper.len()),
            simplicial::factorize_simplicial_symbolic_cholesky_scratch::<usize>(n),
            simplicial::factorize_simplicial_numeric_ldlt_scratch::<usize, f64>(n),
        ]))
        .map_err(no_memory)?;
        let (stack, mut parents, mut counts) = (MemStack::new(&mut room), vec![0; n], vec![0; n]);
        let tree =
            simplicial::prefactorize_symbolic_cholesky(&mut parents, &mut counts, triangle.as_ref(), stack);
        let symbolic =
            simplicial::factorize_simplicial_symbolic_cholesky(triangle.as_ref(), tree, &counts, stack)
                .map_err(no_memory)?;
        let factor = check::zeros("the factor of the stiffness", symbolic.len_val(), 1)?;
        let (starts, rows) = (symbolic.col_ptr(), symbolic.row_idx());
        let (mut by_rows, mut row_starts) = (Vec::new(), Vec::new());
        memory::reserve("the factor of the stiffness", &mut by_rows, factor.len())?;
        memory::reserve("the factor of the stiffness", &mut row_starts, n + 1)?;
        by_rows.extend(
            (0..n).flat_map(|column| (starts[column] + 1..starts[column + 1]).map(move |k| (column, k))),
        );
        by_rows.sort_unstable_by_key(|&(column, k)| (rows[k], column));
        row_starts.extend((0..=n).map(|row| by_rows.partition_point(|entry| rows[entry.1] < row)));
        Ok(Self {
            values: check::zeros("the stiffness", upper.len(), 1)?,
            upper,
            triangle,
            symbolic,
            factor,
            row_starts,
            by_rows,
            room,
        })
    }

    /// Tells whether the matrix is symmetric and clearly positive definite. Only then is the factor of use.
    pub fn factorise(&mut self, values: &[f64], units: &[f64]) -> bool {
        for (entry, value) in self.upper.iter().zip(&mut self.values) {
            *value = values[entry.position];
            if (*value - values[entry.mirror]).abs() * units[entry.row] * units[entry.column] > ASYMMETRY {
                return false;
            }
        }
        let outcome = simplicial::factorize_simplicial_numeric_ldlt(
            &mut self.factor,
            SparseColMatRef::new(self.triangle.as_ref(), &self.values),
            Default::default(),
            &self.symbolic,
            MemStack::new(&mut self.room),
        );
        outcome.is_ok()
            && self.symbolic.col_ptr().iter().zip(units).all(|(&first, unit)| {
                let pivot = self.factor[first];
                self.factor[first] = pivot.recip();
                pivot * unit * unit > DOUBTFUL_PIVOT
            })
    }

    pub fn solve(&self, rhs: &mut [f64], width: usize) {
        let (starts, rows) = (self.symbolic.col_ptr(), self.symbolic.row_idx());
        let factor = Factor {
            starts,
            rows,
            values: &self.factor,
            row_starts: &self.row_starts,
            by_rows: &self.by_rows,
        };
        if width == 1 { _ = sweep::<1>(factor, rhs, 1) } else { solve_blocks(factor, rhs, width) }
    }
}

#[derive(Clone, Copy)]
struct Factor<'a> {
    starts: &'a [usize],
    rows: &'a [usize],
    values: &'a [f64],
    row_starts: &'a [usize],
    by_rows: &'a [(usize, usize)],
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn solve_blocks(factor: Factor, rhs: &mut [f64], width: usize) {
    let mut lane = 0;
    while lane < width {
        lane += match width - lane {
            48.. => sweep::<48>(factor, &mut rhs[lane..], width),
            40.. => sweep::<40>(factor, &mut rhs[lane..], width),
            24.. => sweep::<24>(factor, &mut rhs[lane..], width),
            20.. => sweep::<20>(factor, &mut rhs[lane..], width),
            16.. => sweep::<16>(factor, &mut rhs[lane..], width),
            12.. => sweep::<12>(factor, &mut rhs[lane..], width),
            8.. => sweep::<8>(factor, &mut rhs[lane..], width),
            4.. => sweep::<4>(factor, &mut rhs[lane..], width),
            _ => sweep::<1>(factor, &mut rhs[lane..], width),
        };
    }
}

/// Solves for the first `N` right-hand sides, with one equation's held in vector registers. Returns `N`.
#[inline(always)]
fn sweep<const N: usize>(factor: Factor, rhs: &mut [f64], width: usize) -> usize {
    let Factor { starts, rows, values, row_starts, by_rows } = factor;
    for (row, ends) in row_starts.windows(2).enumerate().filter(|(_, ends)| ends[0] < ends[1]) {
        let terms = by_rows[ends[0]..ends[1]].iter().map(|&(column, k)| (column, values[k]));
        reduce::<N>(rhs, width, (row, 1.0), terms);
    }
    for (column, ends) in starts.windows(2).enumerate().rev() {
        let below = ends[0] + 1..ends[1];
        // The rows just solved come last, so that the others need not wait for them.
        let terms = rows[below.clone()].iter().copied().zip(values[below].iter().copied()).rev();
        reduce::<N>(rhs, width, (column, values[ends[0]]), terms);
    }
    N
}

/// Scales one equation's right-hand sides, and takes multiples of others from them.
#[inline(always)]
fn reduce<const N: usize>(
    rhs: &mut [f64],
    width: usize,
    (own, scale): (usize, f64),
    terms: impl Iterator<Item = (usize, f64)>,
) {
    let mut sum = [0.0; N];
    sum.iter_mut().zip(&rhs[own * width..][..N]).for_each(|(sum, entry)| *sum = scale * entry);
    for (other, weight) in terms {
        for (sum, known) in sum.iter_mut().zip(&rhs[other * width..][..N]) {
            *sum -= weight * known;
        }
    }
    rhs[own * width..][..N].copy_from_slice(&sum);
}
