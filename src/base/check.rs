//! Checks on numbers and sizes that come from the caller.

use super::error::{Result, fail};
use super::memory;

/// Whether no value is NaN or infinite. It has no early exit, so it vectorises.
#[inline]
pub(crate) fn all_finite(values: &[f64]) -> bool {
    // Only an exponent of all ones carries into the sign bit.
    let carry = |value: &f64| (value.to_bits() & f64::INFINITY.to_bits()) + f64::MIN_POSITIVE.to_bits();
    values.iter().fold(0, |any, value| any | carry(value)) >> 63 == 0
}

/// Refuses NaN and infinity, naming the first such entry of `name`.
#[inline]
pub(crate) fn finite(name: &str, values: &[f64]) -> Result<()> {
    if !all_finite(values)
        && let Some(i) = values.iter().position(|value| !value.is_finite())
    {
        if values.len() > 1 {
            fail!(InvalidValue, "{name}[{i}] is {}; it must be a finite number", values[i]);
        }
        fail!(InvalidValue, "{name} is {}; it must be a finite number", values[i]);
    }
    Ok(())
}

/// Refuses a value unless it is finite and `holds`; `rule` completes "it must be ...".
pub(crate) fn require(name: &str, value: f64, holds: bool, rule: &str) -> Result<()> {
    finite(name, &[value])?;
    if !holds {
        fail!(InvalidValue, "{name} is {value:?}; it must be {rule}");
    }
    Ok(())
}

/// Refuses a value that is not above zero.
pub(crate) fn positive(name: &str, value: f64) -> Result<()> {
    require(name, value, value > 0.0, "positive")
}

/// Refuses a value below zero.
pub(crate) fn not_negative(name: &str, value: f64) -> Result<()> {
    require(name, value, value >= 0.0, "zero or positive")
}

/// A count or index that came as a float, which must lie in `least..=most`.
pub(crate) fn whole(name: &str, value: f64, least: usize, most: usize) -> Result<usize> {
    if value.fract() != 0.0 || value < least as f64 || value > most as f64 {
        fail!(InvalidValue, "{name} is {value:?}; it must be a whole number from {least} to {most}");
    }
    Ok(value as usize)
}

/// Refuses an array of the wrong length.
#[inline]
pub(crate) fn length(name: &str, given: usize, wanted: usize) -> Result<()> {
    if given != wanted {
        fail!(WrongSize, "{name} has {given} entries; it must have {wanted}");
    }
    Ok(())
}

/// A `rows` by `columns` array of zeros, or an error where memory does not reach.
pub(crate) fn zeros(name: &str, rows: usize, columns: usize) -> Result<Vec<f64>> {
    match rows.checked_mul(columns).map(bytemuck::allocation::try_zeroed_vec) {
        Some(Ok(zeros)) if memory::has(0) => Ok(zeros),
        _ => fail!(TooLarge, "there is no memory for {name}, {rows} x {columns} numbers; ask for fewer"),
    }
}

/// Refuses more than `most` of `what`.
pub(crate) fn limit(what: &str, count: usize, most: usize) -> Result<()> {
    if count > most {
        fail!(TooLarge, "that makes {count} {what}, and the limit is {most}; use fewer");
    }
    Ok(())
}
