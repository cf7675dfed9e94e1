//! faer's sparse LDLᵀ for symmetric positive definite matrices, and a solve for many right-hand sides.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::cholesky::simplicial::{self, SymbolicSimplicialCholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use multiversion::multiversion;

use super::{DOUBTFUL_PIVOT, Pattern, no_memory};
use crate::{Result, check};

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
        Ok(Self {
            values: check::zeros("the stiffness", upper.len(), 1)?,
            upper,
            triangle,
            symbolic,
            factor,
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
        let factor = (self.symbolic.col_ptr(), self.symbolic.row_idx(), &self.factor[..]);
        if width == 1 { _ = sweep::<1>(factor, rhs, 1) } else { solve_blocks(factor, rhs, width) }
    }
}

/// The starts of the columns, the rows and the values.
type Factor<'a> = (&'a [usize], &'a [usize], &'a [f64]);

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn solve_blocks(factor: Factor, rhs: &mut [f64], width: usize) {
    let mut lane = 0;
    while lane < width {
        lane += match width - lane {
            32.. => sweep::<32>(factor, &mut rhs[lane..], width),
            24.. => sweep::<24>(factor, &mut rhs[lane..], width),
            16.. => sweep::<16>(factor, &mut rhs[lane..], width),
            8.. => sweep::<8>(factor, &mut rhs[lane..], width),
            _ => sweep::<1>(factor, &mut rhs[lane..], width),
        };
    }
}

/// Solves for the first `N` right-hand sides, with one equation's held in vector registers. Returns `N`.
#[inline(always)]
fn sweep<const N: usize>((starts, rows, values): Factor, rhs: &mut [f64], width: usize) -> usize {
    let below = |ends: &[usize]| rows[ends[0] + 1..ends[1]].iter().zip(&values[ends[0] + 1..ends[1]]);
    for (column, ends) in starts.windows(2).enumerate() {
        let mut known = [0.0; N];
        known.copy_from_slice(&rhs[column * width..][..N]);
        for (row, weight) in below(ends) {
            let target = &mut rhs[row * width..][..N];
            (0..N).for_each(|i| target[i] -= weight * known[i]);
        }
    }
    for (column, ends) in starts.windows(2).enumerate().rev() {
        let own = &rhs[column * width..][..N];
        let mut sum: [f64; N] = std::array::from_fn(|i| own[i] * values[ends[0]]);
        for (row, weight) in below(ends) {
            let known = &rhs[row * width..][..N];
            (0..N).for_each(|i| sum[i] -= weight * known[i]);
        }
        rhs[column * width..][..N].copy_from_slice(&sum);
    }
    N
}
