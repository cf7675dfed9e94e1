//! PEER's AT2 format: a header that gives NPTS and DT, and then the values, several to a line.

use super::rows::{self, Rows};
use super::{Hints, Line, MOST_POINTS, Record, header, number, table};
use crate::base::Result;
use crate::base::error::fail;

/// A header is at most this many lines.
const HEADER_LINES: usize = 200;

/// What the header says, and the index of the last line that says it.
#[derive(Clone, Copy)]
pub(super) struct Promise {
    index: usize,
    points: f64,
    dt: f64,
}

/// Where `key` stands in a line as a word of its own.
fn find(line: &str, key: &str) -> Option<usize> {
    let letter = |c: char| c.is_alphabetic();
    line.match_indices(key)
        .map(|found| found.0)
        .find(|&at| !line[..at].ends_with(letter) && !line[at + key.len()..].starts_with(letter))
}

/// The number that follows `key`, as in "dt= .0050 sec", and the rest of the line.
fn after<'a>(line: &'a str, key: &str) -> Option<(f64, &'a str)> {
    let rest = line[find(line, key)? + key.len()..].trim_start_matches([' ', '\t', '=', ':', ';', '"']);
    let rest = if key == "npts" { rest.trim_start_matches(',') } else { rest };
    let end = rest.find(|c: char| !c.is_ascii_digit() && !"+-.,ed".contains(c)).unwrap_or(rest.len());
    let word = rest[..end].trim_end_matches([',', 'e', 'd']);
    let word = if word.contains('.') { word.split(',').next()? } else { word };
    Some((number::parse(word)?.value, &rest[end..]))
}

/// The two numbers of the old form, "7997 0.0050 NPTS, DT".
fn before(line: &str) -> Option<(f64, f64)> {
    let words = line[..find(line, "npts")?].trim_matches(|c| number::is_separator(c) || c == '#');
    let (points, dt) = words.split_once(number::is_separator)?;
    Some((number::parse(points)?.value, number::parse(dt.trim_matches(number::is_separator))?.value))
}

/// What the header promises; `None` where the file does not speak of NPTS.
pub(super) fn promise(lines: &[Line]) -> Result<Option<Promise>> {
    let header: Vec<String> = lines.iter().take(HEADER_LINES).map(|line| line.1.to_lowercase()).collect();
    let Some(named) = header.iter().position(|line| find(line, "npts").is_some()) else { return Ok(None) };
    let on_line = |index: usize| {
        if let Some((points, dt)) = before(&header[index]).filter(|_| after(&header[index], "npts").is_none())
        {
            return Some(Promise { index, points, dt });
        }
        let (points, _) = after(&header[index], "npts")?;
        let step = |other: usize| Some((other, after(header.get(other)?, "dt")?));
        let (other, (dt, unit)) = [index, index + 1, index.wrapping_sub(1)].into_iter().find_map(step)?;
        Some(Promise { index: index.max(other), points, dt: dt / header::per_second(unit) })
    };
    let Some(promise) = (named..header.len()).find_map(on_line) else {
        fail!(
            BadData,
            "line {}: the header names NPTS but does not give it and DT; write it as \"NPTS= 4000, DT= 0.01 SEC\"",
            lines[named].0
        );
    };
    let (at, Promise { points, dt, .. }) = (lines[promise.index].0, promise);
    if points > MOST_POINTS as f64 {
        fail!(
            TooLarge,
            "line {at}: the header promises {points} points, and the limit is {MOST_POINTS}; check NPTS"
        );
    }
    if points < 1.0 || points.fract() != 0.0 || dt <= 0.0 {
        fail!(
            BadData,
            "line {at}: NPTS is {points} and DT is {dt}; they must be a positive whole number and a positive time"
        );
    }
    Ok(Some(promise))
}

pub(super) fn read(lines: &[Line], promise: Promise, ends_abruptly: bool, hints: &Hints) -> Result<Record> {
    let (at, points) = (lines[promise.index].0, promise.points as usize);
    let words = lines[promise.index + 1..].iter().take_while(|line| {
        line.1.trim_start().starts_with(|c: char| !c.is_ascii_digit() && !"+-.\"".contains(c))
            && !number::is_numeric(line.1)
    });
    let (header, data) = lines.split_at(promise.index + 1 + words.count());
    header::check_quantity(header)?;
    let data: Vec<Line> = data.iter().copied().filter(|line| !rows::is_comment(line.1)).collect();
    // One value to a line leaves commas in doubt, and the count of lines settles it.
    let decimal_commas =
        hints.decimal_comma.or(rows::has_decimal_commas(&data)).unwrap_or(data.len() == points);
    let rows = Rows::read(&data, decimal_commas)?;
    if data.len() == points && rows.width().is_ok_and(|width| width > 1) && points > 1 {
        let record = table::read(lines, ends_abruptly, hints)?;
        if record.acceleration.len() != points || (record.dt / promise.dt - 1.0).abs() > 1e-3 {
            fail!(
                BadData,
                "line {at}: DT is {} but the times below step by {}; correct one of them",
                promise.dt,
                record.dt
            );
        }
        return Ok(record);
    }
    let (count, last) = (rows.numbers.len(), data.last().map_or(at, |line| line.0));
    if count < points {
        fail!(
            BadData,
            "line {at}: the header promises {points} points but the file ends at line {last} with {count}; check for a cut-off download"
        );
    }
    // Some programs fill the last line with zeros.
    if rows.line_of(points - 1) != last || rows.numbers[points..].iter().any(|number| number.value != 0.0) {
        fail!(
            BadData,
            "line {}: the file holds {count} values but line {at} promises {points}; correct NPTS",
            rows.line_of(points)
        );
    }
    if rows.width() == Ok(2) && is_times(&rows, promise.dt) {
        fail!(
            BadData,
            "line {at}: the header promises {points} points but {} times follow; check for a cut-off download",
            data.len()
        );
    }
    if ends_abruptly {
        rows::refuse_cut(rows.numbers.iter(), last)?;
    }
    let acceleration = rows.numbers[..points].iter().map(|number| number.value).collect();
    Ok(Record { acceleration, dt: promise.dt, start: 0.0, unit: header::unit(None, header) })
}

/// Whether the first of two columns rises by `dt`: half of a table, rather than a whole record two to a line.
fn is_times(rows: &Rows, dt: f64) -> bool {
    let step = |pair: &[number::Number]| (pair[2].value - pair[0].value) / dt;
    rows.numbers.len() > 4 && rows.numbers.windows(3).step_by(2).all(|pair| (step(pair) - 1.0).abs() < 0.1)
}
