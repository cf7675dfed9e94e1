//! From a path to results.

use std::path::Path;

use super::history::History;
use super::options::Given;
use super::{agencies, decode, knet, line, plain};
use crate::base::error::fail;
use crate::base::{Result, Results};

/// Reads a ground-motion file, and gives `"acceleration"` as written, `"dt"`, `"start"` and `"unit"`.
///
/// `options` may be empty, or say what the file does not: `"dt=0.02 column=2 decimal=comma"`, or
/// `"dt=0.01 layout=rows"` for one series with several values to a line.
pub fn read_record(path: impl AsRef<Path>, options: &str) -> Result<Results> {
    let (path, given) = (path.as_ref(), Given::parse(options)?);
    let history = read(path, &given).map_err(|error| error.within(path.display()))?;
    let mut results = Results::default();
    results.push_vector("acceleration", history.acceleration);
    results.push_scalar("dt", history.dt);
    results.push_scalar("start", history.start);
    results.push_text("unit", history.unit.unwrap_or_default());
    Ok(results)
}

fn read(path: &Path, given: &Given) -> Result<History> {
    let text = decode::read(path)?;
    let lines = line::split(&text)?;
    // Only a file whose last line has no line end can have been cut within a number.
    let ends_abruptly = lines
        .last()
        .is_some_and(|last| last.text.as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end);
    let history = match knet::read(&lines, ends_abruptly, given)? {
        Some(history) => history,
        None => {
            agencies::refuse(&lines)?;
            plain::read(
                &lines,
                &path.file_name().unwrap_or_default().to_string_lossy(),
                ends_abruptly,
                given,
            )?
        }
    };
    if let Some(dt) = given.dt.filter(|dt| (dt / history.dt - 1.0).abs() > 1e-4) {
        fail!(
            BadData,
            "the file's time step is {} but dt={dt} was given; leave the option out, or correct the file",
            history.dt
        );
    }
    Ok(history)
}
