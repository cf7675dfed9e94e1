//! The ASCII files of NIED's K-NET and KiK-net: 17 lines of header, and then the digitiser's counts, eight to a line.

use super::history::{History, MOST_POINTS};
use super::line::Line;
use super::options::Given;
use super::rows::Rows;
use super::words::{Token, tokens};
use crate::base::error::fail;
use crate::base::{Result, check};

/// `None` for a file of another format. The counts have an offset, so the acceleration is the counts less their mean,
/// times the scale factor; that gives the header's "Max. Acc.".
pub(super) fn read(lines: &[Line], ends_abruptly: bool, given: &Given) -> Result<Option<History>> {
    let length = lines.iter().take(30).take_while(|line| !line.is_numeric()).count();
    let (header, data) = lines.split_at(length);
    let field = |key: [&str; 2]| {
        let mut all = header.iter().map(|line| (line, tokens(line.text)));
        let (line, tokens) = all.find(|(_, tokens)| tokens.iter().map(Token::word).take(2).eq(key))?;
        let numbers = tokens
            .iter()
            .filter_map(|token| if let Token::Number(value) = token { Some(*value) } else { None });
        Some((line, numbers.collect::<Vec<f64>>()))
    };
    let (Some((rate_line, rate)), Some((scale_line, scale))) =
        (field(["sampling", "freq"]), field(["scale", "factor"]))
    else {
        return Ok(None);
    };
    if field(["origin", "time"]).is_none() && !scale_line.text.contains('/') {
        return Ok(None);
    }
    let rate = match rate[..] {
        [rate] if rate.is_normal() && rate > 0.0 => rate,
        _ => fail!(
            BadData,
            "line {}: this K-NET file gives no sampling frequency; write it as \"100Hz\"",
            rate_line.at
        ),
    };
    let scale = match scale[..] {
        [gal, counts]
            if (gal / counts).is_normal() && gal > 0.0 && scale_line.text.to_lowercase().contains("gal") =>
        {
            gal / counts
        }
        _ => fail!(
            BadData,
            "line {}: this K-NET file gives no scale factor; write it as \"3920(gal)/6182761\"",
            scale_line.at
        ),
    };
    let Some(last) = data.last() else {
        fail!(
            BadData,
            "line {}: this K-NET file ends with no line of numbers; check for a cut-off download",
            header[length - 1].at
        );
    };
    if given.column.is_some_and(|column| column > 0) {
        fail!(OutOfRange, "a K-NET file holds one component; leave out the option column");
    }
    let rows = Rows::read(data, false)?;
    let count = rows.numbers.len();
    check::limit("points", count, MOST_POINTS)?;
    if let Some(index) = rows.numbers.iter().position(|number| number.value.fract() != 0.0) {
        fail!(
            BadData,
            "line {}: a K-NET file holds whole counts; if these have been scaled already, remove its header and give the option dt",
            rows.line_of(index)
        );
    }
    if let Some((line, duration)) = field(["duration", "time"])
        && let Some(promised) = duration.first().map(|duration| (duration * rate).round())
        && !(promised..promised + rate).contains(&(count as f64))
    {
        fail!(
            BadData,
            "line {}: the header promises {promised} points but the file ends at line {} with {count}; check for a cut-off download",
            line.at,
            last.at
        );
    }
    // Each count ends at the eighth of nine places.
    let is_aligned = |line: &Line| line.text.trim_end().len() % 9 == 8;
    if ends_abruptly && !is_aligned(last) && data.len() > 1 && data[..data.len() - 1].iter().all(is_aligned) {
        fail!(
            BadData,
            "line {}: the file ends within its last number; check for a cut-off download",
            last.at
        );
    }
    let mean = rows.numbers.iter().map(|number| number.value).sum::<f64>() / count as f64;
    let acceleration: Vec<f64> = rows.numbers.iter().map(|number| (number.value - mean) * scale).collect();
    check::finite("the scaled acceleration", &acceleration)?;
    Ok(Some(History { acceleration, dt: rate.recip(), start: 0.0, unit: Some("gal") }))
}
