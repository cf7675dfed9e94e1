//! Sums and norms of short arrays of plain numbers, and loops over arrays that always compile to straight code.
//!
//! `std::array::from_fn`, an array's `map`, `Iterator::zip`, and `sum` or `for_each` after `map` go through generic
//! functions of the standard library that are slow to compile, and are not always inlined. A call for every entry
//! makes a hot loop several times slower, so such loops use [`from_fn`], [`map`] and [`zip`].
#![allow(clippy::needless_range_loop)]

/// The array whose entry `i` is `entry(i)`.
#[inline(always)]
pub(crate) fn from_fn<T: Blank, const N: usize>(mut entry: impl FnMut(usize) -> T) -> [T; N] {
    let mut array = [T::blank(); N];
    for i in 0..N {
        array[i] = entry(i);
    }
    array
}

/// The array of `function` of each entry.
#[inline(always)]
pub(crate) fn map<T: Copy, U: Blank, const N: usize>(
    array: &[T; N],
    mut function: impl FnMut(T) -> U,
) -> [U; N] {
    from_fn(
        #[inline(always)]
        |i| function(array[i]),
    )
}

/// A number, or an array of numbers, that can stand in an array until its own value is known.
pub(crate) trait Blank: Copy {
    fn blank() -> Self;
}

impl<S: super::real::Real> Blank for S {
    #[inline(always)]
    fn blank() -> Self {
        S::from(0.0)
    }
}

impl<T: Blank, const N: usize> Blank for [T; N] {
    #[inline(always)]
    fn blank() -> Self {
        [T::blank(); N]
    }
}

/// The pairs of two sequences, until either ends.
#[inline(always)]
pub(crate) fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Pairs<A::IntoIter, B::IntoIter> {
    Pairs(a.into_iter(), b.into_iter())
}

pub(crate) struct Pairs<A, B>(A, B);

impl<A: Iterator, B: Iterator> Iterator for Pairs<A, B> {
    type Item = (A::Item, B::Item);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match (self.0.next(), self.1.next()) {
            (Some(a), Some(b)) => Some((a, b)),
            _ => None,
        }
    }
}

/// The first `N` of `values`, with zeros after them where there are fewer.
#[inline(always)]
pub(crate) fn padded<const N: usize>(values: &[f64]) -> [f64; N] {
    from_fn(|i| if i < values.len() { values[i] } else { 0.0 })
}

/// Copies `values` to the start of `target`. Where their number is known, this needs no call.
#[inline(always)]
pub(crate) fn copy(target: &mut [f64], values: &[f64]) {
    let target = &mut target[..values.len()];
    for (i, &value) in values.iter().enumerate() {
        target[i] = value;
    }
}

/// The sum of the products, as far as both go.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sum = -0.0;
    for i in 0..if a.len() < b.len() { a.len() } else { b.len() } {
        sum += a[i] * b[i];
    }
    sum
}

/// The largest magnitude, and NaN where there is one.
#[inline(always)]
pub(crate) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    // Magnitudes are in the order of their bits, with NaN above all.
    let mut most = 0;
    for value in values {
        most = most.max(value.abs().to_bits());
    }
    f64::from_bits(most)
}

/// Adds `scale` times a row to a sum.
#[inline(always)]
pub(crate) fn add_scaled<const N: usize>(sum: &mut [f64; N], scale: f64, row: &[f64; N]) {
    for i in 0..N {
        sum[i] += scale * row[i];
    }
}
