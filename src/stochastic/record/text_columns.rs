//! Tables with columns of text, such as a station's code or the time of day.

use std::fmt::Write;

use super::line::{self, Line};
use super::number;
use super::statements::Statements;
use super::words::among;
use crate::base::Result;
use crate::base::error::fail;

/// Such a table, written again in numbers alone. A text has become 0, and a time of day the seconds since the first.
pub(super) struct Rewritten {
    /// The index of its first row among the file's lines.
    pub start: usize,
    pub is_text: Vec<bool>,
    pub clock: Option<usize>,
    text: String,
    places: Vec<usize>,
}

impl Rewritten {
    pub fn lines(&self) -> Vec<Line<'_>> {
        self.places.iter().zip(self.text.lines()).map(|(&at, text)| Line { at, text }).collect()
    }
}

/// The cells between marks, or between blanks where `mark` is one. Quotes keep a cell together.
fn cells(text: &str, mark: char) -> Vec<&str> {
    let mut quoted = false;
    let divides = |c: char| {
        quoted ^= c == '"';
        !quoted && (c == mark || (mark == ' ' && c == '\t'))
    };
    let cells = text.split(divides).filter(|cell| mark != ' ' || !cell.is_empty());
    cells.map(|cell| cell.trim_matches([' ', '\t', '"', '\''])).collect()
}

/// Such as 2020-01-02 or 2.1.2020.
fn is_date(cell: &str) -> bool {
    let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    ['-', '.'].into_iter().any(|mark| cell.split(mark).all(is_whole) && cell.split(mark).count() == 3)
}

fn is_number(cell: &str) -> bool {
    !cell.is_empty() && !cell.contains(' ') && number::is_numeric(cell) && !is_date(cell)
}

/// The seconds since midnight of a cell that holds hh:mm:ss, perhaps after a date, and their decimals.
fn time_of_day(cell: &str) -> Option<(f64, usize)> {
    let (hours, rest) = cell.split_once(':')?;
    let (minutes, rest) = rest.split_once(':')?;
    let hours: u8 = hours.rsplit(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
    let seconds = number::parse(rest.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').next()?)?;
    let minutes = 60.0 * f64::from(hours) + f64::from(minutes.parse::<u8>().ok()?);
    Some((60.0 * minutes + seconds.value, seconds.shape.decimals.into()))
}

/// `None` where the file has no column of text. `header` is the count of lines before the first of numbers alone.
pub(super) fn rewrite(lines: &[Line], header: usize) -> Result<Option<Rewritten>> {
    let has_date = |line: &Line| line.text.split(number::is_separator).any(is_date);
    let mut is_plain = lines.get(header).is_some_and(|first| !has_date(first));
    for (i, line) in lines.iter().enumerate().skip(header) {
        line::poll(i)?;
        is_plain = is_plain && (line.is_numeric() || line.is_comment());
    }
    // The last line that has a number beside other cells shows the table's shape.
    let with_mark = |line| {
        let Line { text, .. } = line;
        let has_numbers = |&mark: &char| {
            let cells = cells(text, mark);
            cells.len() > 1 && cells.iter().any(|cell| is_number(cell))
        };
        Some((line, [';', '\t', '|', ',', ' '].into_iter().find(has_numbers)?))
    };
    let ending = || lines.iter().copied().rev().filter(|line| !line.is_comment());
    let Some((last, mark)) = ending().take(if is_plain { 0 } else { 20 }).find_map(with_mark) else {
        return Ok(None);
    };
    let pattern: Vec<bool> = cells(last.text, mark).into_iter().map(is_number).collect();
    let is_row = |line: &Line| {
        let cells = cells(line.text, mark);
        cells.len() == pattern.len()
            && cells.iter().zip(&pattern).all(|(cell, &number)| !number || is_number(cell))
    };

    // The table starts with the first three rows in a run, or with a shorter run that ends the file.
    let (mut start, mut run) = (0, 0);
    for (i, line) in lines.iter().enumerate() {
        line::poll(i)?;
        if line.is_comment() {
            continue;
        }
        (start, run) = if is_row(line) && !Statements::are_in(*line) {
            (if run == 0 { i } else { start }, run + 1)
        } else {
            (i, 0)
        };
        // Lines such as "Latitude 35.1" have a row's shape too, but a line of names comes soon after them.
        let is_names = |line: &Line| {
            !line.is_comment()
                && !line.text.contains(|c: char| c.is_ascii_digit())
                && !cells(line.text, mark).into_iter().any(is_number)
        };
        if run >= 3 && !lines[i..].iter().take(20_usize.saturating_sub(run)).any(is_names) {
            break;
        }
    }
    let rows: Vec<Line> = lines[start..].iter().copied().filter(|line| !line.is_comment()).collect();
    if run == 0 || rows.len() < 2 {
        return Ok(None);
    }

    let (mut texts, mut numbers) = (vec![0; pattern.len()], vec![0; pattern.len()]);
    for (i, row) in rows.iter().enumerate() {
        line::poll(i)?;
        for (k, cell) in cells(row.text, mark)
            .into_iter()
            .take(pattern.len())
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty())
        {
            *(if is_number(cell) { &mut numbers[k] } else { &mut texts[k] }) += 1;
        }
    }
    let is_text: Vec<bool> =
        (0..pattern.len()).map(|k| !pattern[k] && (numbers[k] == 0 || texts[k] > numbers[k])).collect();
    if !(0..pattern.len()).any(|k| is_text[k] && texts[k] > 0) {
        return Ok(None);
    }
    let is_summary =
        |cell: &&str| among(&cell.to_lowercase(), "total sum mean average max maximum min minimum");
    let summarises = |line: &Line| cells(line.text, mark).first().is_some_and(is_summary);
    if summarises(&last) && !summarises(&rows[0]) {
        fail!(
            BadData,
            "line {}: \"{}\" looks like a summary and not a sample; remove it",
            last.at,
            last.excerpt()
        );
    }
    let first = cells(rows[0].text, mark);
    if let Some(before) =
        lines[..start].last().filter(|line| !line.is_comment() && !Statements::are_in(**line))
    {
        let cells = cells(before.text, mark);
        let repeats = |k: usize| {
            is_text[k]
                && !first[k].is_empty()
                && (cells.get(k) == Some(&first[k])
                    || cells.get(k).is_some_and(|cell| time_of_day(cell).is_some())
                        && time_of_day(first[k]).is_some())
        };
        if cells.len() > 1 && (0..pattern.len()).any(repeats) {
            fail!(
                BadData,
                "line {}: \"{}\" looks like a first row but lacks a number; correct or remove it",
                before.at,
                before.excerpt()
            );
        }
    }

    // A clock that shows whole seconds alone cannot give the step.
    let ticks = |k: usize| {
        rows.iter().take(2).any(|row| {
            cells(row.text, mark).get(k).and_then(|cell| time_of_day(cell)).is_some_and(|time| time.1 > 0)
        })
    };
    let clock = (0..pattern.len()).find(|&k| is_text[k] && ticks(k));
    let (mut text, mut origin) = (String::new(), None);
    for (i, row) in rows.iter().enumerate() {
        line::poll(i)?;
        let cells = cells(row.text, mark);
        if cells.len() != pattern.len() {
            fail!(
                BadData,
                "line {}: it has {} cells but line {} has {}; check for a missing value or a cut-off file",
                row.at,
                cells.len(),
                last.at,
                pattern.len()
            );
        }
        for (k, cell) in cells.into_iter().enumerate() {
            if Some(k) == clock {
                let Some((time, decimals)) = time_of_day(cell) else {
                    fail!(
                        BadData,
                        "line {}: \"{cell}\" is not a time of day; write it as hh:mm:ss.sss",
                        row.at
                    );
                };
                // The day may change during the record.
                let elapsed = (time - *origin.get_or_insert(time)).rem_euclid(86_400.0);
                _ = write!(text, "{elapsed:.0$};", decimals.min(9));
            } else if is_text[k] {
                text.push_str("0;");
            } else if cell.is_empty() {
                fail!(BadData, "line {}: a cell is empty; fill in the value", row.at);
            } else {
                // Within one cell, a comma can only be a decimal mark.
                _ = write!(text, "{};", cell.replace(',', "."));
            }
        }
        text.push('\n');
    }
    let is_text = (0..pattern.len()).map(|k| is_text[k] && Some(k) != clock).collect();
    Ok(Some(Rewritten { start, is_text, clock, text, places: rows.iter().map(|row| row.at).collect() }))
}
