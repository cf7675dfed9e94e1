//! Formats that are named and refused. Their headers hold blocks of numbers that could pass for a record, and one
//! file may hold several channels, raw counts, or velocities and displacements too.

use super::header;
use super::line::Line;
use super::number;
use crate::base::Result;
use crate::base::error::fail;

/// The name of the format that the first lines show.
fn recognise(lines: &[Line]) -> Option<&'static str> {
    let lower = |line: &Line| {
        line.text
            .chars()
            .take(200)
            .collect::<String>()
            .to_lowercase()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let start: Vec<String> = lines.iter().take(60).map(lower).collect();
    let (first, says) = (start.first()?, |words: &str| start.iter().any(|line| line.contains(words)));
    let is_whole_numbers = |line: &Line| {
        line.text.len() >= 60 && line.text.chars().all(|c| c.is_ascii_digit() || c == ' ' || c == '-')
    };
    let has_numeric_header = lines.iter().take(60).any(is_whole_numbers)
        && start.iter().any(|line| line.contains('.') && number::is_numeric(line));
    let is_accelerogram = start.iter().take(3).any(|line| line.contains("corrected accelerogram"));
    let smc_kinds = [
        "0 unknown",
        "1 uncorrected accelerogram",
        "2 corrected accelerogram",
        "3 velocity",
        "4 displacement",
        "5 response spectra",
        "6 fourier amplitude",
    ];
    if smc_kinds.iter().any(|kind| first.starts_with(kind)) {
        Some("the SMC format of the USGS")
    } else if (first.contains("(format v") && first.contains("text lines"))
        || says("integer-header values follow")
    {
        Some("the COSMOS format")
    } else if is_accelerogram
        && (says("gns science") || says("geonet") || says("geological and nuclear sciences"))
    {
        Some("the V1A or V2A format of GeoNet")
    } else if is_accelerogram
        && (has_numeric_header || ["csmip", "cdmg", "cgs", "chan "].into_iter().any(says))
    {
        Some("the CSMIP format (Volume 1, 2 or 3), or one like it")
    } else if first.contains("vol1ds") {
        Some("the V1 format of Iran's BHRC")
    } else {
        None
    }
}

/// Whether someone has kept an agency's title above a plain table or a PEER record.
fn has_been_converted(lines: &[Line]) -> bool {
    let width = |line: &Line| line.text.split(number::is_separator).filter(|word| !word.is_empty()).count();
    let body: Vec<&Line> = lines
        .iter()
        .skip_while(|line| !line.is_numeric())
        .filter(|line| !line.is_comment())
        .take(200)
        .collect();
    let is_table = body.len() > 1
        && body.iter().all(|line| line.is_numeric() && width(line) == width(body[0]) && width(line) <= 4);
    is_table
        || header::npts_line(
            &lines[..lines.iter().take(header::MOST_LINES).take_while(|line| !line.is_numeric()).count()],
        )
        .is_some()
}

pub(super) fn refuse(lines: &[Line]) -> Result<()> {
    if let Some(format) = recognise(lines).filter(|_| !has_been_converted(lines)) {
        fail!(
            BadData,
            "line {}: this file is in {format}, which fesra does not read; export one channel as columns of time and acceleration, with a reader of that format such as gmprocess",
            lines[0].at
        );
    }
    Ok(())
}
