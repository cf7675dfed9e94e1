//! Eight numbers that are computed side by side, in whatever vector registers the caller is compiled for.
//!
//! Nothing is fused and every sum has a fixed order, so all instruction sets give the same bits.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Deref, DerefMut, Mul};

use multiversion::multiversion;

/// Doubles in a cache line, and in the widest vector.
pub(crate) const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub(crate) const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        let half: [f64; 4] = from_fn(|i| self[i] + self[i + 4]);
        (half[0] + half[2]) + (half[1] + half[3])
    }

    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        self.iter().fold(true, |all, &lane| all & (lane == 0.0))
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

/// Adds `weight` times a row to `sum`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn add_scaled(sum: &mut [f64], weight: f64, row: &[f64]) {
    sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += weight * entry);
}

/// Whether a long row has no NaN and no infinity.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn is_finite(row: &[f64]) -> bool {
    crate::check::all_finite(row)
}
