//! Ground-motion files: PEER's AT2 in its old and new forms, and columns of time and acceleration.

mod decode;
mod header;
mod number;
mod peer;
mod rows;
mod table;

use std::path::Path;

use crate::base::error::fail;
use crate::base::kind::fields;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, Results, check, memory};

const KIND: Kind = Kind {
    name: "acceleration",
    parameters: &[],
    options: &[Field::plain("dt"), Field::plain("column"), Field::text("decimal", "auto")],
    results: fields!["acceleration", "dt", "start", "unit"],
};

/// The most points in a record.
const MOST_POINTS: usize = 10_000_000;

pub(crate) fn kinds() -> Vec<Kind> {
    vec![KIND]
}

/// What the caller knows of the file.
struct Hints {
    dt: Option<f64>,
    /// The acceleration's column, counted from 0.
    column: Option<usize>,
    decimal_comma: Option<bool>,
}

struct Record {
    acceleration: Vec<f64>,
    dt: f64,
    start: f64,
    unit: Option<&'static str>,
}

/// A line that is neither empty nor a comment among the numbers, with its number counted from 1.
type Line<'a> = (usize, &'a str);

/// Reads a ground-motion file, and gives `"acceleration"` as written, `"dt"`, `"start"` and `"unit"`.
///
/// `options` may be empty, or say what the file does not: `"dt=0.02 column=2 decimal=comma"`.
pub fn read_record(path: impl AsRef<Path>, options: &str) -> Result<Results> {
    let (path, hints) = (path.as_ref(), hints(options)?);
    let record = decode::read(path)
        .and_then(|text| parse(&text, &hints))
        .map_err(|error| error.within(path.display()))?;
    let mut results = Results::default();
    results.push_vector("acceleration", record.acceleration);
    results.push_scalar("dt", record.dt);
    results.push_scalar("start", record.start);
    results.push_text("unit", record.unit.unwrap_or_default());
    Ok(results)
}

fn hints(text: &str) -> Result<Hints> {
    let options = Options::parse(&KIND, text)?;
    let dt = options.is_given("dt").then(|| options.number("dt")).transpose()?;
    dt.iter().try_for_each(|&dt| check::positive("dt", dt))?;
    Ok(Hints {
        dt,
        column: options.is_given("column").then(|| options.whole("column", 0, 1000)).transpose()?,
        decimal_comma: options
            .choice("decimal", &[("auto", None), ("point", Some(false)), ("comma", Some(true))])?,
    })
}

/// Refuses a text for whose lines, numbers and names there is no memory.
fn room(text: &str) -> Result<()> {
    let (lines, longest) = text.lines().fold((0, 0), |(count, most), line| (count + 1, line.len().max(most)));
    let marks = text.bytes().filter(|byte| !byte.is_ascii_digit()).count();
    memory::room(
        "the record",
        192 * lines.min(2 * MOST_POINTS) + 32 * marks + 512 * longest.min(marks) + text.len(),
        1,
    )
}

fn parse(text: &str, hints: &Hints) -> Result<Record> {
    room(text)?;
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.chars().all(number::is_separator));
    let mut lines: Vec<Line> = lines.take(2 * MOST_POINTS).collect();
    if lines.len() == 2 * MOST_POINTS {
        fail!(TooLarge, "the file has more than {} lines; the limit is {MOST_POINTS} points", lines.len());
    }
    if lines.last().is_some_and(|line| header::is_end_mark(line.1)) {
        lines.pop();
    }
    let ends_abruptly = lines
        .last()
        .is_some_and(|last| last.1.as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end);
    let record = match peer::promise(&lines)? {
        Some(promise) => peer::read(&lines, promise, ends_abruptly, hints)?,
        None => table::read(&lines, ends_abruptly, hints)?,
    };
    if let Some(dt) = hints.dt.filter(|dt| (dt / record.dt - 1.0).abs() > 1e-4) {
        fail!(BadData, "the file's time step is {} but dt={dt} was given; leave the option out", record.dt);
    }
    Ok(record)
}
