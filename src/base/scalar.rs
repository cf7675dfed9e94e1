//! The scalar of Newmark's rule.

use num_dual::{Dual64, DualNumCopy};

pub(crate) trait Scalar: DualNumCopy<Primitive = f64> {}

impl<T: DualNumCopy<Primitive = f64>> Scalar for T {}

/// `values` as dual numbers, of which number `moving` is the variable.
#[inline(always)]
pub(crate) fn along<const N: usize>(values: [f64; N], moving: Option<usize>) -> [Dual64; N] {
    std::array::from_fn(|i| Dual64::new(values[i], f64::from(moving == Some(i))))
}
