//! Four numbers that are computed side by side, in whatever vector registers the caller is compiled for.
//!
//! Nothing is fused and every sum has a fixed order, so all instruction sets give the same bits.

use std::ops::{Add, AddAssign, Deref, DerefMut, Mul};

use multiversion::multiversion;

use super::check::all_finite;
use super::vector::from_fn;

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

    /// Each weight times its column, added up.
    #[inline(always)]
    pub(crate) fn combine(columns: &[Self], weights: &[f64]) -> Self {
        let mut sum = columns[0] * weights[0];
        for i in 1..weights.len() {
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
    pub(crate) const ZERO: Self = Self([0.0; BATCH]);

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
        let (a, b) = (self.0, other.0);
        Self([a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]])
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
        let (a, b) = (self.0, other.0);
        Self([a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]])
    }
}

impl Mul<f64> for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self * Self([factor; LANES])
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
    for i in 0..sum.len().min(row.len()) {
        sum[i] += weight * row[i];
    }
}

/// Writes `weight` times a row to `target`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn set_scaled(target: &mut [f64], weight: f64, row: &[f64]) {
    for i in 0..target.len().min(row.len()) {
        target[i] = weight * row[i];
    }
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
