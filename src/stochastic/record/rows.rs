//! Splits lines into numbers, once it is clear what a comma means in them.

use super::history::MOST_POINTS;
use super::line::{self, Line};
use super::number::{self, Number};
use crate::base::Result;
use crate::base::error::fail;

/// The numbers of some lines.
pub(super) struct Rows {
    pub numbers: Vec<Number>,
    /// For each row, its line in the file and how many numbers it has.
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub at: usize,
    pub width: usize,
}

fn is_between_digits(line: &[u8], at: usize) -> bool {
    line[at] == b','
        && at > 0
        && line[at - 1].is_ascii_digit()
        && line.get(at + 1).is_some_and(u8::is_ascii_digit)
}

/// Whether commas are decimal marks; `None` where the lines could be read either way.
pub(super) fn has_decimal_commas(lines: &[Line]) -> Option<bool> {
    let lines = || lines.iter().take(100_000).map(|line| line.text.trim_matches([' ', '\t', ',', ';']));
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

fn split(Line { at, text: line }: Line, decimal_commas: bool, numbers: &mut Vec<Number>) -> Result<()> {
    let before = numbers.len();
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
            line::poll(numbers.len())?;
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
    if numbers.len() == before {
        fail!(BadData, "line {at}: a cell is empty; fill in the value");
    }
    Ok(())
}

impl Rows {
    /// There is at least one line.
    pub fn read(lines: &[Line], decimal_commas: bool) -> Result<Self> {
        let (mut numbers, mut rows) = (Vec::new(), Vec::with_capacity(lines.len()));
        for &line in lines {
            let before = numbers.len();
            split(line, decimal_commas, &mut numbers)?;
            rows.push(Row { at: line.at, width: numbers.len() - before });
            if numbers.len() > 4 * MOST_POINTS {
                fail!(
                    TooLarge,
                    "line {}: the file has more than {} numbers; shorten it",
                    line.at,
                    4 * MOST_POINTS
                );
            }
        }
        Ok(Self { numbers, rows })
    }

    pub fn first(&self) -> Row {
        self.rows[0]
    }

    pub fn last(&self) -> Row {
        self.rows[self.rows.len() - 1]
    }

    /// The line that holds number `index`.
    pub fn line_of(&self, index: usize) -> usize {
        let mut end = 0;
        let holds = |row: &&Row| {
            end += row.width;
            end > index
        };
        self.rows.iter().find(holds).map_or(self.last().at, |row| row.at)
    }

    /// The count of numbers that all lines share.
    pub fn width(&self) -> Result<usize> {
        let Row { at: first, width } = self.first();
        if let Some(Row { at, width: count }) = self.rows.iter().find(|row| row.width != width) {
            fail!(
                BadData,
                "line {at}: it has {count} numbers but line {first} has {width}; check for a missing value or a cut-off file"
            );
        }
        Ok(width)
    }

    /// One column, where all rows but the last are as wide as the first.
    pub fn column(&self, column: usize) -> impl DoubleEndedIterator<Item = &Number> + Clone {
        self.numbers[column..].iter().step_by(self.first().width)
    }

    /// The first number of each row.
    pub fn firsts(&self) -> impl Iterator<Item = &Number> {
        self.rows
            .iter()
            .scan(0, |start, row| Some(&self.numbers[std::mem::replace(start, *start + row.width)]))
    }

    /// The same numbers, two to a row.
    pub fn into_pairs(self) -> Self {
        let pairs = |row: &Row| std::iter::repeat_n(Row { at: row.at, width: 2 }, row.width / 2);
        Self { rows: self.rows.iter().flat_map(pairs).collect(), numbers: self.numbers }
    }
}

/// Refuses numbers of a fixed format whose last has lost digits.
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
