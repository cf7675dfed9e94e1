//! Moves derivatives between a part and a host's global arrays, for many gradients at once.

use std::ops::Range;

use super::handle::Part;
use crate::base::error::fail;
use crate::base::simd::is_finite;
use crate::base::vector::zip;
use crate::base::{Result, check};

/// How a host stores one global vector for each gradient of a call.
///
/// The entry of equation `e` for the call's `k`th gradient is at `e * equation_stride + k * gradient_stride`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns {
    equations: usize,
    equation_stride: usize,
    gradient_stride: usize,
}

impl Columns {
    /// One vector of `equations` numbers after another, as LAPACK takes right-hand sides.
    pub fn by_gradient(equations: usize) -> Self {
        Self::strided(equations, 1, equations)
    }

    /// All `gradients` of one equation side by side, which is the fastest.
    pub fn by_equation(equations: usize, gradients: usize) -> Self {
        Self::strided(equations, gradients, 1)
    }

    /// Any other layout.
    pub fn strided(equations: usize, equation_stride: usize, gradient_stride: usize) -> Self {
        Self { equations, equation_stride, gradient_stride }
    }

    /// The length of an array that holds `count` gradients.
    pub(crate) fn extent(&self, count: usize) -> Result<usize> {
        let Self { equations, equation_stride, gradient_stride } = *self;
        if equations == 0 || count == 0 {
            return Ok(0);
        }
        let (down, across) =
            (equation_stride.saturating_mul(equations - 1), gradient_stride.saturating_mul(count - 1));
        let apart = |stride: usize, items: usize, other: usize| items == 1 || stride > other;
        let distinct = (apart(equation_stride, equations, across) && apart(gradient_stride, count, 0))
            || (apart(gradient_stride, count, down) && apart(equation_stride, equations, 0));
        if !distinct {
            fail!(
                WrongSize,
                "strides {equation_stride} and {gradient_stride} make entries overlap; for {equations} equations and {count} gradients use 1 and {equations}, or {count} and 1"
            );
        }
        Ok(down.saturating_add(across).saturating_add(1))
    }

    /// Where the entries of an equation lie, from the first to the last; `None` where it is fixed.
    #[inline]
    fn span(&self, equation: i32, count: usize) -> Option<Range<usize>> {
        let first = usize::try_from(equation).ok().filter(|_| count > 0)? * self.equation_stride;
        Some(first..first + (count - 1) * self.gradient_stride + 1)
    }
}

impl Part {
    fn check_assembly(
        &self,
        equations: &[i32],
        gradients: &Range<usize>,
        length: usize,
        columns: Columns,
    ) -> Result<()> {
        check::length("equations", equations.len(), self.size())?;
        self.ledger.check_range(gradients)?;
        let (extent, count) = (columns.extent(gradients.len())?, columns.equations);
        if length < extent {
            fail!(WrongSize, "the global array has {length} entries; with these strides it needs {extent}");
        }
        if let Some(i) = equations.iter().position(|&e| usize::try_from(e).is_ok_and(|e| e >= count)) {
            let equation = equations[i];
            fail!(
                OutOfRange,
                "equations[{i}] is {equation}, but there are {count}, counted from 0; mark a fixed one with -1"
            );
        }
        Ok(())
    }

    /// Adds `scale` times the conditional derivatives into a host's right-hand sides.
    ///
    /// `equations` has the host's equation for each of the part's forces, and is negative where one is fixed.
    pub fn add_conditional(
        &mut self,
        equations: &[i32],
        gradients: Range<usize>,
        scale: f64,
        rhs: &mut [f64],
        columns: Columns,
    ) -> Result<()> {
        self.prepare_assembly(equations, &gradients, scale, rhs.len(), columns)?;
        self.assemble(equations, gradients, scale, rhs, columns);
        Ok(())
    }

    /// All of [`Self::add_conditional`] that can fail.
    pub(crate) fn prepare_assembly(
        &mut self,
        equations: &[i32],
        gradients: &Range<usize>,
        scale: f64,
        length: usize,
        columns: Columns,
    ) -> Result<()> {
        self.check_assembly(equations, gradients, length, columns)?;
        check::finite("scale", &[scale])?;
        if scale.abs() <= 1.0 {
            return self.condition_packed(gradients);
        }
        self.condition(gradients)?;
        let mut derivatives = (0..self.size()).flat_map(|i| &self.conditional_row(i)[gradients.clone()]);
        if derivatives.any(|derivative| !(scale * derivative).is_finite()) {
            fail!(InvalidValue, "scale = {scale:?} times a derivative overflows; check it and the seeds");
        }
        Ok(())
    }

    /// The rest of it.
    pub(crate) fn assemble(
        &self,
        equations: &[i32],
        gradients: Range<usize>,
        scale: f64,
        rhs: &mut [f64],
        columns: Columns,
    ) {
        for (i, &equation) in equations.iter().enumerate() {
            let Some(span) = columns.span(equation, gradients.len()) else { continue };
            self.add_conditional_row(
                i,
                gradients.clone(),
                scale,
                &mut rhs[span],
                columns.gradient_stride.max(1),
            );
        }
    }

    /// [`unconditional`](Self::unconditional) with `du` taken from a host's solution; zero where it is fixed.
    pub fn take_unconditional(
        &mut self,
        equations: &[i32],
        gradients: Range<usize>,
        du: &[f64],
        columns: Columns,
    ) -> Result<()> {
        self.check_assembly(equations, &gradients, du.len(), columns)?;
        let (count, stride) = (gradients.len(), columns.gradient_stride.max(1));
        for (&equation, span) in equations.iter().filter_map(|e| Some((e, columns.span(*e, count)?))) {
            let finite = match stride {
                1 => is_finite(&du[span]),
                _ => du[span].iter().step_by(stride).all(|value| value.is_finite()),
            };
            if !finite {
                fail!(
                    InvalidValue,
                    "du is NaN or infinite in equation {equation}; check the host's solution"
                );
            }
        }
        self.give(gradients, |i, row| match columns.span(equations[i], count) {
            None => row.fill(0.0),
            Some(span) if stride == 1 => row.copy_from_slice(&du[span]),
            Some(span) => zip(row, du[span].iter().step_by(stride)).for_each(|(to, from)| *to = *from),
        })
    }
}
