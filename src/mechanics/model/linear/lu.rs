//! faer's sparse LU, for tangents that are unsymmetric or not positive definite.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::LuError;
use faer::sparse::linalg::lu::{self, LuRef, NumericLu, SymbolicLu};
use faer::{Conj, MatMut, Par};

use super::pattern::{Pattern, no_memory};
use crate::base::{Result, check, memory};

/// The right-hand sides that are solved together.
const BLOCK: usize = 32;

pub(super) struct Lu {
    symbolic: SymbolicLu<usize>,
    numeric: NumericLu<usize, f64>,
    /// The matrix is scaled by these on both sides, so that the choice of pivots is free of units.
    units: Vec<f64>,
    scaled: Vec<f64>,
    block: Vec<f64>,
    room: MemBuffer,
}

impl Lu {
    pub fn new(pattern: &Pattern) -> Result<Self> {
        let symbolic =
            lu::factorize_symbolic_lu(pattern.symbolic(), Default::default()).map_err(no_memory)?;
        let need = (symbolic.factorize_numeric_lu_scratch::<f64>(Par::Seq, Default::default()))
            .or(symbolic.solve_in_place_scratch::<f64>(BLOCK, Par::Seq))
            .or(symbolic.solve_transpose_in_place_scratch::<f64>(BLOCK, Par::Seq));
        let room = MemBuffer::try_new(need).map_err(no_memory)?;
        Ok(Self {
            symbolic,
            numeric: NumericLu::new(),
            units: pattern.zero_vector()?,
            scaled: pattern.zero_matrix()?,
            block: check::zeros("the right-hand sides", pattern.size(), BLOCK)?,
            room,
        })
    }

    /// Tells whether there is a factor. That of a singular matrix may hold infinities.
    pub fn factorise(&mut self, pattern: &Pattern, values: &[f64], units: &[f64]) -> Result<bool> {
        self.units.copy_from_slice(units);
        pattern
            .entries()
            .for_each(|(k, row, column)| self.scaled[k] = values[k] * units[row] * units[column]);
        let (matrix, stack) =
            (SparseColMatRef::new(pattern.symbolic(), &self.scaled), MemStack::new(&mut self.room));
        match self.symbolic.factorize_numeric_lu(
            &mut self.numeric,
            matrix,
            Par::Seq,
            stack,
            Default::default(),
        ) {
            Ok(_) => memory::room("the factor of the stiffness", 0, 0).map(|()| true),
            Err(LuError::SymbolicSingular { .. }) => Ok(false),
            Err(error) => Err(no_memory(error)),
        }
    }

    pub fn solve(&mut self, rhs: &mut [f64], width: usize, transposed: bool) {
        let (n, factor) = (self.units.len(), LuRef::new_unchecked(&self.symbolic, &self.numeric));
        for first in (0..width).step_by(BLOCK) {
            let (count, stack) = (BLOCK.min(width - first), MemStack::new(&mut self.room));
            let block = &mut self.block[..n * count];
            for (equation, (row, unit)) in rhs.chunks_exact(width).zip(&self.units).enumerate() {
                (0..count).for_each(|i| block[i * n + equation] = row[first + i] * unit);
            }
            let columns = MatMut::from_column_major_slice_mut(block, n, count);
            match transposed {
                false => factor.solve_in_place_with_conj(Conj::No, columns, Par::Seq, stack),
                true => factor.solve_transpose_in_place_with_conj(Conj::No, columns, Par::Seq, stack),
            }
            for (equation, (row, unit)) in rhs.chunks_exact_mut(width).zip(&self.units).enumerate() {
                (0..count).for_each(|i| row[first + i] = block[i * n + equation] * unit);
            }
        }
    }
}
