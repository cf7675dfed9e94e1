//! Sums and norms of short arrays of plain numbers.

/// The first `N` of `values`, with zeros after them where there are fewer.
#[inline(always)]
pub(crate) fn padded<const N: usize>(values: &[f64]) -> [f64; N] {
    std::array::from_fn(|i| values.get(i).copied().unwrap_or(0.0))
}

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The largest magnitude, and NaN where there is one.
#[inline(always)]
pub(crate) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    // Magnitudes are in the order of their bits, with NaN above all.
    f64::from_bits(values.fold(0, |most, value| most.max(value.abs().to_bits())))
}

/// Adds `scale` times a row to a sum.
#[inline(always)]
pub(crate) fn add_scaled<const N: usize>(sum: &mut [f64; N], scale: f64, row: &[f64; N]) {
    for i in 0..N {
        sum[i] += scale * row[i];
    }
}
