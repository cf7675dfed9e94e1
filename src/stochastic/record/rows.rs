//! Splits lines into numbers, once it is clear what a comma means in them.

use super::number::{self, Number};
use super::{Line, MOST_POINTS};
use crate::base::Result;
use crate::base::error::fail;

/// The numbers of all lines, and for each line its number and where its numbers end.
pub(super) struct Rows {
    pub numbers: Vec<Number>,
    pub ends: Vec<(usize, usize)>,
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    (line.starts_with(['#', '%', '!']) || line.starts_with("//")) && !is_cell_error(line)
}

/// What a spreadsheet writes for a value that it could not compute, such as #DIV/0!.
fn is_cell_error(line: &str) -> bool {
    let word = line.split(number::is_separator).next().unwrap_or_default();
    word.starts_with('#')
        && word.len() > 2
        && (word.ends_with(['!', '?']) || word.contains('/') || word.starts_with("####"))
}

fn is_between_digits(line: &[u8], at: usize) -> bool {
    line[at] == b','
        && at > 0
        && line[at - 1].is_ascii_digit()
        && line.get(at + 1).is_some_and(u8::is_ascii_digit)
}

/// Whether commas are decimal marks; `None` where the lines could be read either way.
pub(super) fn has_decimal_commas(lines: &[Line]) -> Option<bool> {
    let lines = || lines.iter().map(|line| line.1.trim_matches([' ', '\t', ',', ';']));
    let inner = |line: &str| (0..line.len()).any(|at| is_between_digits(line.as_bytes(), at));
    let otherwise_split = |line: &str| line.contains(|c| c != ',' && number::is_separator(c));
    if lines().any(|line| line.contains('.')) || !lines().any(inner) {
        Some(false)
    } else if lines().any(|line| inner(line) && otherwise_split(line)) {
        Some(true)
    } else {
        lines().any(|line| line.contains(",-")).then_some(false)
    }
}

/// The cells of a line. Blanks divide a cell into words.
fn cells(line: &str, decimal_commas: bool) -> impl Iterator<Item = &str> {
    let (bytes, mut quoted, mut start) = (line.as_bytes(), false, 0);
    // Tabs may also pad columns, so they only count as blanks.
    let divides = move |&at: &usize| {
        quoted ^= bytes[at] == b'"';
        let is_mark = decimal_commas
            && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
            && (at == 0 || bytes[at - 1] != b'"');
        matches!(bytes[at], b';' | b'|') || (bytes[at] == b',' && !quoted && !is_mark)
    };
    (0..bytes.len()).filter(divides).chain([bytes.len()]).map(move |end| {
        line[std::mem::replace(&mut start, end + 1)..end].trim_matches([' ', '\t', '"', '\''])
    })
}

fn split((at, line): Line, decimal_commas: bool, numbers: &mut Vec<Number>) -> Result<()> {
    let line = line.trim_matches([' ', '\t', ';', '|']).trim_end_matches([',', ' ']);
    let line = if decimal_commas { line } else { line.trim_start_matches(',') };
    if !decimal_commas
        && line.contains([';', '\t'])
        && (0..line.len()).any(|at| is_between_digits(line.as_bytes(), at))
    {
        fail!(
            BadData,
            "line {at}: a comma here could be a decimal mark or a separator; use one decimal mark throughout"
        );
    }
    for cell in cells(line, decimal_commas) {
        if cell.is_empty() {
            fail!(BadData, "line {at}: a cell is empty; fill in the value");
        }
        for word in cell.split([' ', '\t', '"', '\'']).filter(|word| !word.is_empty()) {
            let foreign = word.contains(if decimal_commas { '.' } else { ',' });
            if foreign || number::parse_run(word, numbers).is_none() {
                let word: String = word.chars().take(40).collect();
                fail!(
                    BadData,
                    "line {at}: \"{word}\" is not a finite number; correct it, or start a comment with #"
                );
            }
        }
    }
    Ok(())
}

impl Rows {
    pub(super) fn read(lines: &[Line], decimal_commas: bool) -> Result<Self> {
        let mut rows = Self { numbers: Vec::new(), ends: Vec::new() };
        for &line in lines {
            split(line, decimal_commas, &mut rows.numbers)?;
            rows.ends.push((line.0, rows.numbers.len()));
            if rows.numbers.len() > 4 * MOST_POINTS {
                fail!(
                    TooLarge,
                    "line {}: the file has more than {} numbers; shorten it",
                    line.0,
                    4 * MOST_POINTS
                );
            }
        }
        Ok(rows)
    }

    /// The number of the line that holds number `index`.
    pub(super) fn line_of(&self, index: usize) -> usize {
        self.ends.iter().find(|end| end.1 > index).or(self.ends.last()).map_or(0, |end| end.0)
    }

    /// The count of numbers that all lines share.
    pub(super) fn width(&self) -> Result<usize> {
        let (first, width) = self.ends.first().copied().unwrap_or_default();
        if let Some(pair) = self.ends.windows(2).find(|pair| pair[1].1 - pair[0].1 != width) {
            let (line, count) = (pair[1].0, pair[1].1 - pair[0].1);
            fail!(
                BadData,
                "line {line}: it has {count} numbers but line {first} has {width}; check for a missing value or a cut-off file"
            );
        }
        Ok(width)
    }
}

pub(super) fn refuse_cut<'a>(
    numbers: impl DoubleEndedIterator<Item = &'a Number>,
    line: usize,
) -> Result<()> {
    if number::last_is_cut(numbers) {
        fail!(
            BadData,
            "line {line}: the file ends within its last number; check for a cut-off download, or end the line"
        );
    }
    Ok(())
}
