//! The dual number: a value and its derivative in one direction.

use super::chain_rule::{ChainRule, arithmetic, operator};
use super::number::Real;

/// `T` may carry derivatives itself. Then those of `slope` are mixed second derivatives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<T = f64> {
    pub value: T,
    pub slope: T,
}

impl<T> Dual<T> {
    #[inline(always)]
    pub(crate) fn new(value: T, slope: T) -> Self {
        Self { value, slope }
    }
}

impl<T: Real> ChainRule for Dual<T> {
    type Inner = T;

    #[inline(always)]
    fn constant(value: T) -> Self {
        Self { value, slope: T::from(0.0) }
    }

    #[inline(always)]
    fn inner(self) -> T {
        self.value
    }

    #[inline(always)]
    fn with_value(self, value: T) -> Self {
        Self { value, slope: self.slope }
    }

    #[inline]
    fn unary(self, value: T, slope: T) -> Self {
        Self { value, slope: slope * self.slope }
    }

    #[inline]
    fn binary(self, other: Self, value: T, by_self: T, by_other: T) -> Self {
        Self { value, slope: by_self * self.slope + by_other * other.slope }
    }

    #[inline]
    fn signed_sum(self, other: Self, value: T, sign: f64) -> Self {
        Self { value, slope: self.slope + other.slope * sign }
    }

    #[inline]
    fn scaled(self, value: T, factor: f64) -> Self {
        Self { value, slope: self.slope * factor }
    }
}

arithmetic!([T: Real] Dual<T>);

/// `values` as dual numbers, of which number `moving` is the variable.
#[inline]
pub(crate) fn along<const N: usize>(values: [f64; N], moving: Option<usize>) -> [Dual; N] {
    let mut numbers = [Dual::new(0.0, 0.0); N];
    for i in 0..N {
        numbers[i] = Dual::new(values[i], f64::from(moving == Some(i)));
    }
    numbers
}
