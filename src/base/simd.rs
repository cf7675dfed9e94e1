//! Four numbers that are computed side by side, in whatever vector registers the caller is compiled for.
//!
//! Nothing is fused and every sum has a fixed order, so all instruction sets give the same bits.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Deref, DerefMut, Mul};

use multiversion::multiversion;

use super::check::all_finite;

pub(crate) const LANES: usize = 4;
/// The most fibres that a law takes in one call.
pub(crate) const BATCH: usize = 8 * LANES;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub(crate) const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        (self[0] + self[2]) + (self[1] + self[3])
    }

    /// The sum of each.
    #[inline(always)]
    pub(crate) fn sums<const N: usize>(all: &[Self; N]) -> [f64; N] {
        // Unless they pass through memory, the compiler splits the vectors that lead to a sum into scalars.
        let all = std::hint::black_box(all);
        from_fn(|i| all[i].sum())
    }

    /// The first `N` of `columns`, each times its weight, added up.
    #[inline(always)]
    pub(crate) fn combine<const N: usize>(columns: &[Self; 4], weights: &[f64; 4]) -> Self {
        let mut sum = columns[0] * weights[0];
        for i in 1..N {
            sum += columns[i] * weights[i];
        }
        sum
    }
}

impl Deref for Lanes {
    type Target = [f64; LANES];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Lanes {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// A number for each fibre of a batch.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct Column(pub [f64; BATCH]);

impl Column {
    /// Those of fibres `LANES * group` and on.
    #[inline(always)]
    pub(crate) fn get(&self, group: usize) -> Lanes {
        Lanes(self.0.as_chunks().0[group % (BATCH / LANES)])
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, group: usize, lanes: Lanes) {
        self.0.as_chunks_mut().0[group % (BATCH / LANES)] = lanes.0;
    }
}

impl Add for Lanes {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| self[i] + other[i]))
    }
}

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(from_fn(|i| self[i] * other[i]))
    }
}

impl Mul<f64> for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self(from_fn(|i| self[i] * factor))
    }
}

/// For a short loop over [`Lanes`]: stops the compiler from making vectors across its rounds, lane by lane.
#[inline(always)]
pub(crate) fn keep_loop() {
    std::hint::black_box(());
}

/// Adds `weight` times a row to `sum`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn add_scaled(sum: &mut [f64], weight: f64, row: &[f64]) {
    sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += weight * entry);
}

/// Whether a row has no NaN and no infinity.
#[inline]
pub(crate) fn is_finite(row: &[f64]) -> bool {
    #[multiversion(targets("x86_64+avx2"))]
    fn long(row: &[f64]) -> bool {
        all_finite(row)
    }
    if row.len() < 2 * LANES { row.iter().all(|value| value.is_finite()) } else { long(row) }
}
