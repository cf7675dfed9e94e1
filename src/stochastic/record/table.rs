//! Columns of time and acceleration, or of acceleration alone.

use super::header::{self, Role};
use super::number::{self, Number};
use super::rows::{self, Rows};
use super::{Hints, Line, MOST_POINTS, Record};
use crate::base::Result;
use crate::base::error::fail;

pub(super) fn read(lines: &[Line], ends_abruptly: bool, hints: &Hints) -> Result<Record> {
    let (header, data) = lines.split_at(header_length(lines));
    let data: Vec<Line> = data.iter().copied().filter(|line| !rows::is_comment(line.1)).collect();
    let (Some(&(first, _)), Some(&(last, _))) = (data.first(), data.last()) else {
        let at = lines.last().map_or(1, |line| line.0);
        fail!(
            BadData,
            "line {at}: the file ends with no line of numbers; it must be PEER AT2, or columns of time and acceleration with no text beside them"
        );
    };
    if data.len() > MOST_POINTS {
        fail!(
            TooLarge,
            "line {last}: the file has {} points, and the limit is {MOST_POINTS}; shorten it",
            data.len()
        );
    }
    header::check_quantity(header)?;
    let rows = Rows::read(&data, decimal_commas(header, &data, hints)?)?;
    let width = rows.width()?;
    let names = column_names(header, width);
    let (time, column) = choose(&names, width, hints, first)?;
    let numbers = |column: usize| rows.numbers.iter().skip(column).step_by(width);
    if ends_abruptly && column + 1 == width {
        rows::refuse_cut(numbers(column), last)?;
    }
    let (start, dt) = match (time, hints.dt) {
        (Some(time), _) => {
            let (start, dt) = even_step(&numbers(time).copied().collect::<Vec<_>>(), &data)?;
            let per_second = names.get(time).map_or(1.0, |name| header::per_second(name));
            (start / per_second, dt / per_second)
        }
        (None, Some(dt)) => (0.0, dt),
        (None, None) => fail!(
            BadData,
            "line {first}: the file has no column of times; give its time step as the option dt"
        ),
    };
    // A first row whose time is spoilt still has its value, and leaves the times starting late.
    let has_value = |line: &str| {
        let value = header::names(line, width).and_then(|cells| number::parse(&cells[column]));
        start != 0.0 && value.is_some_and(|number| number.value != dt && number.value != data.len() as f64)
    };
    let is_row = |line: &&Line| has_value(line.1) || is_broken_row(line.1, time.map(|_| start - dt), dt);
    if let Some(&(at, line)) = header.last().filter(is_row) {
        fail!(
            BadData,
            "line {at}: \"{}\" looks like a first row but is not all numbers; correct or remove it",
            line.trim()
        );
    }
    let unit = header::unit(names.get(column).map(String::as_str), header);
    Ok(Record { acceleration: numbers(column).map(|number| number.value).collect(), dt, start, unit })
}

/// The lines before the numbers. A whole number alone, such as a year, is a title if words follow it.
fn header_length(lines: &[Line]) -> usize {
    let is_title = |i: usize| {
        let wide =
            |line: &Line| line.1.split(number::is_separator).filter(|word| !word.is_empty()).count() > 1;
        let whole =
            lines[i].1.trim_matches(number::is_separator).parse::<u32>().is_ok_and(|number| number > 0);
        whole && lines.get(i + 1).is_some_and(|next| !number::is_numeric(next.1) && wide(next))
    };
    (0..lines.len()).find(|&i| number::is_numeric(lines[i].1) && !is_title(i)).unwrap_or(lines.len())
}

/// Whether the last line of the header starts as a row would: with the time before the first, or with a value.
fn is_broken_row(line: &str, time: Option<f64>, dt: f64) -> bool {
    let line = line.trim_matches(number::is_separator);
    let Some(time) = time else {
        return line.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && line.contains(|c: char| c.is_ascii_digit())
            && !line.contains(' ');
    };
    let firsts = [line.split(number::is_separator).next(), line.split([';', '\t', ' ']).next()];
    firsts.into_iter().flatten().filter_map(number::parse).any(|first| (first.value - time).abs() < 0.1 * dt)
}

fn decimal_commas(header: &[Line], data: &[Line], hints: &Hints) -> Result<bool> {
    if let Some(known) = hints.decimal_comma.or(rows::has_decimal_commas(data)) {
        return Ok(known);
    }
    // Each line is whole numbers between commas. They are columns only if the first rises throughout.
    let wholes: Vec<_> =
        data.iter().filter_map(|line| line.1.trim().split(',').next()?.parse::<i64>().ok()).collect();
    let rising = wholes.is_sorted_by(|a, b| a < b);
    if rising && header.last().is_some_and(|line| line.1.contains(',')) {
        return Ok(false);
    }
    if !rising && data.iter().all(|line| line.1.matches(',').count() <= 1) {
        return Ok(true);
    }
    fail!(
        BadData,
        "line {}: a comma here could be a decimal mark or a separator; save it with semicolons, or give the option decimal=comma or decimal=point",
        data[0].0
    );
}

/// The columns' names, each with its unit where a second line holds those; none where no line has `width`.
fn column_names(header: &[Line], width: usize) -> Vec<String> {
    let mut lines = header
        .iter()
        .rev()
        .take(3)
        .filter_map(|line| header::names(line.1, width).filter(|_| line.1.contains(char::is_alphabetic)));
    let (last, before) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let tells = |names: &[String]| {
        names.iter().any(|name| matches!(header::role(name), Role::Acceleration | Role::Motion))
    };
    if tells(&last) || !tells(&before) {
        return last;
    }
    before.iter().zip(last).map(|(name, unit)| format!("{name} ({unit})")).collect()
}

/// The column of times, if any, and that of the acceleration.
fn choose(names: &[String], width: usize, hints: &Hints, line: usize) -> Result<(Option<usize>, usize)> {
    let role = |column: usize| names.get(column).map_or(Role::Unknown, |name| header::role(name));
    let having = |wanted: Role| (0..width).filter(move |&column| role(column) == wanted);
    let unnamed = (width > 1 && role(0) == Role::Unknown && hints.column != Some(0)).then_some(0);
    let time = having(Role::Time).next().filter(|_| width > 1).or(unnamed);
    let others =
        (0..width).filter(|&column| Some(column) != time && (width == 1 || role(column) != Role::Index));
    let (named, others): (Vec<usize>, Vec<usize>) = (having(Role::Acceleration).collect(), others.collect());
    match (hints.column, &named[..], &others[..]) {
        (Some(column), ..) if column >= width || Some(column) == time => {
            fail!(
                OutOfRange,
                "line {line}: column {column} is the time or past the end; the file has {width}, counted from 0"
            )
        }
        (Some(column), ..) | (None, &[column], _) => Ok((time, column)),
        (None, _, &[column]) if role(column) != Role::Motion => Ok((time, column)),
        _ => fail!(
            BadData,
            "line {line}: it is not clear which of {width} columns is the acceleration; name it in a header, or give the option column"
        ),
    }
}

/// The first time and the step, where the times are even as far as they are printed.
fn even_step(times: &[Number], lines: &[Line]) -> Result<(f64, f64)> {
    let [first, .., last] = times else {
        fail!(BadData, "line {}: one row gives no time step; check for a cut-off file", lines[0].0);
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
    let mut steps: Vec<f64> = (1..times.len()).map(step).collect();
    steps.sort_by(f64::total_cmp);
    let usual = steps[(steps.len() - 1) / 2];
    let odd = (1..times.len()).find(|&i| step(i) <= 0.0 || (step(i) - usual).abs() > 1.5 * slack);
    let i = odd.or((1..times.len()).find(off)).unwrap_or(1);
    let (at, from, to) = (lines[i].0, times[i - 1].value, times[i].value);
    fail!(
        BadData,
        "line {at}: the time steps are uneven or do not rise, going from {from} to {to} where the usual step is {}; resample the record",
        usual as f32
    );
}
