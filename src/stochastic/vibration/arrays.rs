//! The large arrays of results and of frequencies, with their limits.

use crate::base::error::fail;
use crate::base::{Kind, Result, check};

/// The most numbers in one array.
const MOST_NUMBERS: usize = 500_000_000;
const MOST_FREQUENCIES: usize = 1_000_000;

/// Zeros of this shape.
pub(super) fn array(name: &str, shape: &[usize]) -> Result<Vec<f64>> {
    let count = shape.iter().fold(1, |product, extent| extent.saturating_mul(product));
    if count > MOST_NUMBERS {
        fail!(
            TooLarge,
            "{name} would have the shape {shape:?}; ask for at most {MOST_NUMBERS} numbers at a time"
        );
    }
    check::zeros(name, count, 1)
}

/// A copy of some circular frequencies.
pub(super) fn frequencies(omega: &[f64]) -> Result<Vec<f64>> {
    check::limit("frequencies", omega.len(), MOST_FREQUENCIES)?;
    check::finite("omega", omega)?;
    let mut copy = array("the frequencies", &[omega.len()])?;
    copy.copy_from_slice(omega);
    Ok(copy)
}

/// As [`Kind::complete`], where the one parameter `omega` is a list.
pub(super) fn complete(kind: &Kind, values: &[f64]) -> Result<Vec<f64>> {
    match kind.parameters {
        [field] if field.name == "omega" && !values.is_empty() => frequencies(values),
        _ => kind.complete(values),
    }
}
