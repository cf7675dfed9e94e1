//! Where the header ends and the numbers begin.

use super::line::{self, Line};
use super::number::{self, Number};
use super::statements::{Stated, Statements};
use super::words::tokens;
use crate::base::Result;
use crate::base::error::fail;

/// A header is read as far as this many lines.
pub(super) const MOST_LINES: usize = 200;

/// The index of the last line that names NPTS, as PEER's headers do, among the first lines.
pub(super) fn npts_line(lines: &[Line]) -> Option<usize> {
    let names =
        |line: &Line| !line.is_numeric() && tokens(line.text).iter().any(|token| token.word() == "npts");
    let first = lines.iter().take(MOST_LINES).position(names)?;
    // One that comes after numbers starts another record, and so is no part of this header.
    Some(
        first
            + lines[first..]
                .iter()
                .take(MOST_LINES)
                .take_while(|line| !line.is_numeric())
                .enumerate()
                .filter(|(_, line)| names(line))
                .last()?
                .0,
    )
}

/// The count of lines before those that hold numbers alone.
pub(super) fn length(lines: &[Line]) -> Result<usize> {
    if let Some(npts) = npts_line(lines) {
        let is_words = |line: &&Line| {
            let starts_as_number =
                line.text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.\"".contains(c));
            !line.is_numeric()
                && (!starts_as_number
                    || !line.text.contains(|c: char| c.is_ascii_digit())
                    || Statements::are_in(**line))
        };
        return Ok(npts + 1 + lines[npts + 1..].iter().take(MOST_LINES).take_while(is_words).count());
    }
    // A whole number alone, such as a year, is a title if words follow it.
    let is_title = |i: usize| {
        let is_wide =
            |line: &Line| line.text.split(number::is_separator).filter(|word| !word.is_empty()).count() > 1;
        let is_whole =
            lines[i].text.trim_matches(number::is_separator).parse::<u32>().is_ok_and(|number| number > 0);
        is_whole && lines.get(i + 1).is_some_and(|next| !next.is_numeric() && is_wide(next))
    };
    for (i, line) in lines.iter().enumerate() {
        line::poll(i)?;
        if line.is_numeric() && !is_title(i) {
            return Ok(i);
        }
    }
    Ok(lines.len())
}

/// The first numbers of a line that holds nothing else. There are none where its commas could be decimal marks.
fn numbers(line: Option<&Line>) -> Vec<Number> {
    let text = line.map_or("", |line| line.text.trim_matches(number::is_separator));
    let has_decimal_commas = !text.contains('.') && !text.contains(", ");
    let words = text
        .split(|c| number::is_separator(c) && !(c == ',' && has_decimal_commas))
        .filter(|word| !word.is_empty());
    words.take(3).map(number::parse).collect::<Option<_>>().unwrap_or_default()
}

/// Reads a count and a step that stand above the values with no name, as in "4684 0.01", and returns how many lines
/// they take.
pub(super) fn read_bare_statements(lines: &[Line], statements: &mut Statements) -> usize {
    let [first, second, third] = [0, 1, 2].map(|i| numbers(lines.get(i)));
    let count_and_step = |a: Number, b: Number| {
        let fits = |count: Number, step: Number| {
            count.is_whole() && count.value >= 2.0 && step.value > 0.0 && step.value < 1.0
        };
        [(a, b), (b, a)]
            .into_iter()
            .find(|&(count, step)| fits(count, step))
            .map(|(count, step)| (count.value, Some(step.value)))
    };
    // Alone on its line, a number is a count only if it is the right one.
    let follow = |count: f64, skipped: usize| {
        let words = |line: &Line| line.text.split_whitespace().count();
        let rest = &lines[skipped..];
        count == rest.len() as f64
            || (count > rest.len() as f64 && count == rest.iter().map(words).sum::<usize>() as f64)
    };
    let (found, taken) = match (&first[..], &second[..]) {
        // In a table the first number rises from row to row.
        (&[a, b], &[next, _]) => (
            count_and_step(a, b).filter(|&(count, _)| {
                next.value <= a.value
                    && (next.value == 0.0
                        || follow(count, 1)
                        || numbers(lines.get(2)).first().is_some_and(|later| later.value > next.value))
            }),
            1,
        ),
        (&[a, b], _) if lines.len() > 1 => (count_and_step(a, b), 1),
        (&[a], &[b])
            if !third.is_empty() && count_and_step(a, b).is_some_and(|(count, _)| follow(count, 2)) =>
        {
            (count_and_step(a, b), 2)
        }
        (&[a], _)
            if a.is_whole()
                && a.value >= 5.0
                && follow(a.value, 1)
                && lines[1..].iter().any(|line| line.text.contains(['.', ','])) =>
        {
            (Some((a.value, None)), 1)
        }
        _ => (None, 0),
    };
    let Some((count, step)) = found else { return 0 };
    statements.counts.push(Stated { at: lines[0].at, value: count });
    statements.steps.extend(step.map(|value| Stated { at: lines[0].at, value }));
    taken
}

/// Refuses values whose first is whole and far above the rest: a year, or a count that is not the right one.
pub(super) fn refuse_stray_count<'a>(
    mut values: impl Iterator<Item = &'a Number> + Clone,
    at: usize,
) -> Result<()> {
    if let Some(first) = values.next().filter(|first| first.is_whole() && first.value >= 10.0)
        && values.clone().all(|other| 2.0 * other.value.abs() < first.value)
        && values.clone().filter(|other| other.value.fract() != 0.0).count() >= 5
    {
        fail!(
            BadData,
            "line {at}: {} looks like a count or a title, but {} values follow; check for a cut-off download, remove it, or give it a decimal point if it is a value",
            first.value,
            values.count()
        );
    }
    Ok(())
}
