//! The lines of a file.

use super::history::MOST_POINTS;
use super::number;
use crate::base::error::fail;
use crate::base::{Result, interrupt};

/// A line that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Its place in the file, counted from 1.
    pub at: usize,
    pub text: &'a str,
}

/// Looks for an interruption now and then, in a loop over lines.
#[inline]
pub(super) fn poll(index: usize) -> Result<()> {
    if index % 4096 == 4095 { interrupt::check() } else { Ok(()) }
}

/// The lines that hold anything, less a last one that only says that the data end.
pub(super) fn split(text: &str) -> Result<Vec<Line<'_>>> {
    let mut lines = Vec::new();
    for (at, text) in (1..).zip(text.lines()) {
        poll(at)?;
        if !text.chars().all(number::is_separator) {
            lines.push(Line { at, text });
        }
        if lines.len() == 2 * MOST_POINTS {
            fail!(
                TooLarge,
                "the file has more than {} lines; the limit is {MOST_POINTS} points",
                lines.len()
            );
        }
    }
    if lines.last().is_some_and(Line::is_end_mark) {
        lines.pop();
    }
    Ok(lines)
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        let text = self.text.trim_start();
        (text.starts_with(['#', '%', '!']) || text.starts_with("//")) && !is_cell_error(text)
    }

    pub fn is_numeric(&self) -> bool {
        number::is_numeric(self.text)
    }

    /// Its start, to quote in a message.
    pub fn excerpt(&self) -> String {
        self.text.trim().chars().take(60).collect()
    }

    fn is_end_mark(&self) -> bool {
        let text = self.text.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
        matches!(&text[..], "end" | "eof" | "end data" | "end of data" | "end of file" | "end of record")
    }
}

/// What a spreadsheet writes for a value that it could not compute, such as #DIV/0!.
fn is_cell_error(line: &str) -> bool {
    let word = line.split(number::is_separator).next().unwrap_or_default();
    word.starts_with('#')
        && word.len() > 2
        && (word.ends_with(['!', '?']) || word.contains('/') || word.starts_with("####"))
}
