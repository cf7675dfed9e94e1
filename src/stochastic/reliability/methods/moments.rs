//! The results that `fosm` and `sampled_moments` share.

use nalgebra::DMatrix;

use crate::base::Results;

/// The results hold square matrices of this many rows.
pub(super) const MOST_RESPONSES: usize = 5000;

/// A ratio, and zero where its divisor is: a response with no scatter is correlated with nothing.
pub(super) fn over(value: f64, divisor: f64) -> f64 {
    if divisor == 0.0 { 0.0 } else { value / divisor }
}

pub(super) fn push_matrix(results: &mut Results, name: &str, matrix: DMatrix<f64>) {
    results.push_array(name, &[matrix.nrows(), matrix.ncols()], matrix.data.into());
}

/// The standard deviations of a covariance matrix.
pub(super) fn deviations(covariance: &DMatrix<f64>) -> Vec<f64> {
    (0..covariance.nrows()).map(|i| covariance[(i, i)].clamp(0.0, f64::INFINITY).sqrt()).collect()
}

pub(super) fn report(mean: Vec<f64>, covariance: DMatrix<f64>, correlation: DMatrix<f64>) -> Results {
    let mut results = Results::default();
    results.push_vector("mean", mean);
    results.push_vector("sd", deviations(&covariance));
    push_matrix(&mut results, "covariance", covariance);
    push_matrix(&mut results, "correlation", correlation);
    results
}
