//! Whether several numbers to a line are one series or the columns of a table.

use super::names::{Names, Role};
use super::options::{Given, Layout};
use super::rows::{Row, Rows};
use super::statements::{Stated, Statements};
use super::times;
use crate::base::Result;
use crate::base::error::fail;

/// What a file says of its numbers, besides the numbers themselves.
pub(super) struct Context<'a> {
    pub given: &'a Given,
    pub statements: &'a Statements,
    pub names: &'a Names,
}

impl Context<'_> {
    /// The time step, where it is known without a column of times.
    pub fn dt(&self) -> Option<f64> {
        self.given.dt.or(self.statements.steps.first().map(|step| step.value))
    }
}

/// Whether all lines are as wide as the first, but for a last one that may be shorter.
fn is_block(rows: &Rows) -> bool {
    let width = rows.first().width;
    rows.rows.iter().rev().skip(1).all(|row| row.width == width) && rows.last().width <= width
}

/// Whether the numbers rise all the way along the lines, as no table's do.
fn is_ramp(rows: &Rows) -> bool {
    rows.first().width > 2 && rows.numbers.is_sorted_by(|a, b| a.value < b.value)
}

/// Whether each line holds several pairs of a time and a value.
pub(super) fn holds_pairs(rows: &Rows) -> bool {
    let times = || rows.numbers.iter().step_by(2);
    rows.first().width >= 4
        && rows.numbers.len() >= 12
        && rows.rows.iter().all(|row| row.width % 2 == 0)
        && !is_ramp(rows)
        && times().is_sorted_by(|a, b| a.value < b.value)
        && times::look_like_times(times(), None)
}

/// The layout under which the numbers from column `first` on are far smoother than under the other. A record changes
/// less in one step than in several, and less than from one component to another. It only ever stops a reading.
fn smoother(rows: &Rows, first: usize) -> Option<Layout> {
    let width = rows.first().width;
    let [mut along, mut around, mut down] = [0.0; 3];
    if rows.rows.len() < 9 || width < first + 2 {
        return None;
    }
    for pair in rows.numbers.windows(2 * width).step_by(width).take(100_000) {
        let change = |from: usize, to: usize| (pair[to].value - pair[from].value).abs();
        along += (first + 1..width).map(|k| change(k - 1, k)).sum::<f64>() / (width - first - 1) as f64;
        around += change(width - 1, width + first);
        down += (first..width).map(|k| change(k, width + k)).sum::<f64>() / (width - first) as f64;
    }
    if along.max(around) < 0.75 * down {
        Some(Layout::Rows)
    } else {
        (down < 0.5 * along.max(around)).then_some(Layout::Columns)
    }
}

/// The layout, and for one series how many of the numbers belong to it.
pub(super) fn decide(rows: &Rows, context: &Context) -> Result<(Layout, usize)> {
    let Context { given, statements, names } = *context;
    let (Row { at: first, width }, lines, count) = (rows.first(), rows.rows.len(), rows.numbers.len());
    let is_block = is_block(rows);
    let has_times = width > 1 && !is_ramp(rows) && times::look_like_times(rows.firsts(), context.dt());

    if let Some(&Stated { at, value }) = statements.counts.first() {
        let second = rows.numbers.get(width).map_or(0.0, |number| number.value);
        let steps_by_dt =
            context.dt().is_some_and(|dt| ((second - rows.numbers[0].value) / dt - 1.0).abs() < 0.1);
        if statements.promises(lines) && is_block && rows.last().width == width && (lines > 1 || width == 1) {
            if given.layout == Some(Layout::Rows) && width > 1 {
                fail!(
                    BadData,
                    "line {at}: the header promises {lines} points, one for each line, so this is a table; leave out layout=rows"
                );
            }
        } else if has_times && lines > 2 && (steps_by_dt || (lines > 7 && !statements.promises(count))) {
            rows.width()?;
            fail!(
                BadData,
                "line {at}: the header promises {value} points but {lines} times follow; check for a cut-off download"
            );
        } else {
            return promised_series(rows, context).map(|count| (Layout::Rows, count));
        }
    }
    if width == 1 && is_block {
        return Ok((Layout::Columns, count));
    }
    let is_table = has_times || !names.roles.is_empty() || statements.promises(lines);
    match given.layout {
        Some(Layout::Columns) => return Ok((Layout::Columns, count)),
        Some(Layout::Rows) => {
            if (has_times && lines > 7) || names.roles.contains(&Role::Time) {
                fail!(
                    BadData,
                    "line {first}: the file has a column of times, so it is a table and not one series; leave out layout=rows"
                );
            }
            return refuse_gap(rows).map(|()| (Layout::Rows, count));
        }
        None if is_block
            && has_times
            && width > 3
            && names.roles.is_empty()
            && smoother(rows, 1) == Some(Layout::Rows) =>
        {
            fail!(
                BadData,
                "line {first}: each line seems to hold a time and then {} values of one series; if so, remove the times and give the options dt and layout=rows, and if they are columns, give layout=columns and the option column",
                width - 1
            )
        }
        None if is_table => return Ok((Layout::Columns, count)),
        None => {}
    }
    let ends_short = lines > 1 && rows.last().width < width;
    if !is_block {
        refuse_gap(rows)?;
        fail!(
            BadData,
            "line {first}: the lines hold different counts of numbers; if they are one series, give the option layout=rows"
        );
    }
    match (given.column, ends_short, smoother(rows, 0)) {
        (None, _, _) if lines == 1 && (width > 4 || context.dt().is_some()) => Ok((Layout::Rows, count)),
        (None, true, None | Some(Layout::Rows)) => Ok((Layout::Rows, count)),
        (None, true, Some(Layout::Columns)) => fail!(
            BadData,
            "line {}: these look like {width} columns whose last row is cut off; check the download, or give the option layout=rows if they are one series",
            rows.last().at
        ),
        (Some(_), false, None | Some(Layout::Columns)) => Ok((Layout::Columns, count)),
        (Some(_), true, _) => fail!(
            BadData,
            "line {}: the last line is short, so this is one series with {width} values to a line, or a table that is cut off; for one series, leave out the option column and give layout=rows",
            rows.last().at
        ),
        (_, false, _) => fail!(
            BadData,
            "line {first}: each line has {width} numbers, and the first are not evenly rising times. If they are one series, {width} values to a line, give the option layout=rows; if each column is a series of its own, give layout=columns and the option column"
        ),
    }
}

/// Lines with a column of text are always a table.
pub(super) fn of_text_table(rows: &Rows, context: &Context) -> Result<Layout> {
    let lines = rows.rows.len();
    if let Some(Stated { at, value }) =
        context.statements.counts.first().filter(|_| !context.statements.promises(lines))
    {
        fail!(
            BadData,
            "line {at}: the header promises {value} points but the table has {lines} rows; check for a cut-off download"
        );
    }
    if context.given.layout == Some(Layout::Rows) {
        fail!(
            BadData,
            "line {}: the file has a column of text, so it is a table and not one series; leave out layout=rows",
            rows.first().at
        );
    }
    Ok(Layout::Columns)
}

/// Refuses a series with as many values on nearly all of its lines, and fewer or more on one before the last.
fn refuse_gap(rows: &Rows) -> Result<()> {
    let (full, usual) = (&rows.rows[..rows.rows.len() - 1], rows.rows[(rows.rows.len() - 1) / 2].width);
    let usual = [usual, rows.first().width]
        .into_iter()
        .max_by_key(|&width| full.iter().filter(|row| row.width == width).count())
        .unwrap_or(usual);
    let mut odd = full.iter().filter(|row| row.width != usual);
    if full.len() >= 4
        && odd.clone().count() <= 1 + full.len() / 100
        && let Some(Row { at, width }) = odd.next()
    {
        fail!(
            BadData,
            "line {at}: it has {width} numbers but most lines have {usual}; check for a missing value, or start it with # if it holds no values"
        );
    }
    Ok(())
}

/// The count of values in a series whose header promises one.
fn promised_series(rows: &Rows, context: &Context) -> Result<usize> {
    let (counts, count, last) = (&context.statements.counts, rows.numbers.len(), rows.last().at);
    let Stated { at, value } = counts
        .iter()
        .copied()
        .find(|stated| stated.value == count as f64)
        .unwrap_or(counts[counts.len() - 1]);
    let points = value as usize;
    if count < points {
        fail!(
            BadData,
            "line {at}: the header promises {points} points but the file ends at line {last} with {count}; check for a cut-off download"
        );
    }
    // Some programs fill the last line with zeros.
    if rows.line_of(points - 1) != last || rows.numbers[points..].iter().any(|number| number.value != 0.0) {
        if rows.rows.len() < points
            && rows.first().width > 1
            && (!context.names.roles.is_empty()
                || (is_block(rows) && smoother(rows, 0) == Some(Layout::Columns)))
        {
            fail!(
                BadData,
                "line {at}: the header promises {points} points but the table has {} rows; check for a cut-off download",
                rows.rows.len()
            );
        }
        fail!(
            BadData,
            "line {}: the file holds {count} values but line {at} promises {points}; if it is one series and all belong to it, correct NPTS",
            rows.line_of(points)
        );
    }
    if context.given.layout == Some(Layout::Columns) && rows.first().width > 1 {
        fail!(
            BadData,
            "line {at}: the header promises {points} points, which makes all the numbers one series; leave out layout=columns"
        );
    }
    Ok(points)
}
