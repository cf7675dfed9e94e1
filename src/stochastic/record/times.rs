//! Columns of times.

use super::number::Number;
use super::rows::Row;
use crate::base::Result;
use crate::base::error::fail;

/// The first steps of a column. These are enough to tell what it is.
fn steps<'a>(column: impl Iterator<Item = &'a Number>) -> Vec<f64> {
    let values: Vec<f64> = column.take(100_000).map(|number| number.value).collect();
    values.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2]
}

/// Whether a column is meant as times, even if some are wrong: most of its steps are alike, or it rises for long.
/// `dt` is the step that the header or the caller gives.
pub(super) fn look_like_times<'a>(column: impl Iterator<Item = &'a Number>, dt: Option<f64>) -> bool {
    let near = |step: f64, usual: f64| (step - usual).abs() < 0.25 * usual;
    match steps(column)[..] {
        [] => false,
        [step] => near(step, dt.unwrap_or(step)),
        ref steps => {
            let usual = median(steps);
            let alike = steps.iter().filter(|&&step| near(step, usual)).count();
            3 * alike >= 2 * steps.len() || (steps.len() >= 7 && steps.iter().all(|&step| step > 0.0))
        }
    }
}

/// Whether a column counts the rows.
pub(super) fn counts_rows<'a>(column: impl Iterator<Item = &'a Number> + Clone) -> bool {
    let values = column.map(|number| number.value);
    values.clone().next().is_some_and(|first| {
        first.fract() == 0.0
            && values.clone().nth(1).is_some()
            && values.enumerate().all(|(k, value)| value == first + k as f64)
    })
}

/// The first time and the step, where the times are even as far as they are printed.
pub(super) fn even_step(times: &[Number], rows: &[Row]) -> Result<(f64, f64)> {
    let [first, .., last] = times else {
        fail!(BadData, "line {}: one row gives no time step; check for a cut-off file", rows[0].at);
    };
    let (count, largest) = ((times.len() - 1) as f64, first.value.abs().max(last.value.abs()));
    let dt = (last.value - first.value) / count;
    let digits = times.iter().map(|time| time.digits).max().unwrap_or(0);
    let resolution = 10_f64.powf(largest.log10().floor() + 1.0 - f64::from(digits));
    // Printing rounds the times only where the step is not a whole number of last digits.
    let rounded = ((dt / resolution).round() - dt / resolution).abs() * count > 0.5;
    let slack =
        1e-3 * dt.abs() + (if rounded { resolution } else { 0.0 } + 2e-7 * largest).min(0.2 * dt.abs());
    let off = |&i: &usize| (times[i].value - first.value - i as f64 * dt).abs() > slack;
    if dt.is_normal() && dt > 0.0 && !(0..times.len()).any(|i| off(&i)) {
        // The division leaves a rounding error that the file does not have.
        return Ok((first.value, format!("{dt:.11e}").parse().unwrap_or(dt)));
    }
    let step = |i: usize| times[i].value - times[i - 1].value;
    let usual = median(&steps(times.iter()));
    let odd = (1..times.len()).find(|&i| step(i) <= 0.0 || (step(i) - usual).abs() > 1.5 * slack);
    let i = odd.or((1..times.len()).find(off)).unwrap_or(1);
    let (at, from, to) = (rows[i].at, times[i - 1].value, times[i].value);
    fail!(
        BadData,
        "line {at}: the time steps are uneven or do not rise, going from {from} to {to} where the usual step is {}; resample the record",
        usual as f32
    );
}
