//! Files with any header and then numbers: PEER's AT2, ESM's ASCII, tables, and bare series.

use super::history::{History, MOST_POINTS};
use super::layout::{self, Context};
use super::line::{self, Line};
use super::names::{self, Names};
use super::number::Number;
use super::options::{Given, Layout};
use super::rows::{self, Rows};
use super::statements::Statements;
use super::table::Table;
use super::{header, number, quantity, text_columns};
use crate::base::error::fail;
use crate::base::{Result, interrupt};

pub(super) fn read(lines: &[Line], file_name: &str, ends_abruptly: bool, given: &Given) -> Result<History> {
    let length = header::length(lines)?;
    let rewritten = text_columns::rewrite(lines, length)?;
    let (whole_header, body) = lines.split_at(rewritten.as_ref().map_or(length, |table| table.start));
    let header = &whole_header[..whole_header.len().min(header::MOST_LINES)];
    let mut statements = Statements::default();
    header.iter().for_each(|&line| statements.read(line));
    let mut data = rewritten.as_ref().map_or_else(|| without_comments(body), |table| Ok(table.lines()))?;
    if rewritten.is_none() && statements.counts.is_empty() {
        data.drain(..header::read_bare_statements(&data, &mut statements));
    }
    if let Some(npts) = header::npts_line(header).filter(|_| statements.counts.is_empty()) {
        fail!(
            BadData,
            "line {}: the header names NPTS but does not give it and DT; write it as \"NPTS= 4000, DT= 0.01 SEC\"",
            header[npts].at
        );
    }
    statements.check()?;
    if data.is_empty() {
        let at = lines.last().map_or(1, |line| line.at);
        fail!(
            BadData,
            "line {at}: the file ends with no line of numbers; check for a cut-off download, and that it is a record in text"
        );
    }

    let decimal_commas = rewritten.is_none() && decimal_commas(whole_header, &data, &statements, given)?;
    let mut rows = Rows::read(&data, decimal_commas)?;
    if rewritten.is_none()
        && given.layout != Some(Layout::Columns)
        && !statements.promises(rows.rows.len())
        && layout::holds_pairs(&rows)
    {
        rows = rows.into_pairs();
    }
    interrupt::check()?;
    let names = Names::find(whole_header, &rows);
    let context = Context { given, statements: &statements, names: &names };
    let (layout, count) = match &rewritten {
        None => layout::decide(&rows, &context)?,
        Some(_) => (layout::of_text_table(&rows, &context)?, 0),
    };
    interrupt::check()?;

    // A series is a table of one column that has been wrapped.
    let table = match (layout, &rewritten) {
        (Layout::Rows, _) => None,
        (_, None) => Some(Table::new(&rows, &context, &[], None)?),
        (_, Some(text)) => Some(Table::new(&rows, &context, &text.is_text, text.clock)?),
    };
    let column = table.as_ref().map(Table::acceleration).transpose();
    let is_named =
        matches!((&table, &column), (Some(table), &Ok(Some(column))) if table.is_named_acceleration(column));
    // A line of names speaks of each column apart, and those have been looked at.
    let is_title =
        |line: &Line| table.is_none() || rows.first().width == 1 || !names.lines.contains(&line.at);
    let titles: Vec<Line> = header.iter().copied().filter(is_title).collect();
    match (is_named, rows.first().width) {
        (true, 2) => quantity::refuse_other_declaration(&titles)?,
        // The header may describe the other columns.
        (true, 3..) => {}
        _ => quantity::refuse_other_quantities(&titles, file_name)?,
    }
    let column = column?;
    let (values, stride) =
        column.map_or((&rows.numbers[..count], 1), |column| (&rows.numbers[column..], rows.first().width));
    let values = values.iter().step_by(stride);
    if values.len() > MOST_POINTS {
        fail!(
            TooLarge,
            "line {}: the file has {} points, and the limit is {MOST_POINTS}; shorten it",
            rows.last().at,
            values.len()
        );
    }
    if ends_abruptly && column.is_none_or(|column| column + 1 == stride) {
        rows::refuse_cut(rows.numbers[column.unwrap_or(0)..].iter().step_by(stride), rows.last().at)?;
    }
    let (start, dt) = match &table {
        Some(table) => table.start_and_step()?,
        None => (0.0, statements.step(given.dt, rows.first().at, "the file has no column of times")?),
    };
    if statements.counts.is_empty() {
        let has_times = table.as_ref().is_some_and(|table| table.time.is_some());
        if !has_times {
            header::refuse_stray_count(values.clone(), rows.first().at)?;
        }
        if let Some(line) = whole_header.last().filter(|&&line| !Statements::are_in(line)) {
            let is_row = match column.filter(|_| has_times) {
                Some(column) => is_timed_row(line, &rows, column, start, dt),
                None => is_untimed_row(line),
            };
            if is_row {
                fail!(
                    BadData,
                    "line {}: \"{}\" looks like a first row but is not all numbers; correct or remove it",
                    line.at,
                    line.excerpt()
                );
            }
        }
    }
    let name = table.as_ref().zip(column).and_then(|(table, column)| table.name(column));
    Ok(History {
        acceleration: values.map(|number| number.value).collect(),
        dt,
        start,
        unit: quantity::unit(name, header),
    })
}

fn without_comments<'a>(lines: &[Line<'a>]) -> Result<Vec<Line<'a>>> {
    let mut data = Vec::with_capacity(lines.len());
    for (i, line) in lines.iter().enumerate() {
        line::poll(i)?;
        if !line.is_comment() {
            data.push(*line);
        } else if lines.get(i + 1).is_some_and(|next| !next.is_comment()) {
            quantity::refuse_further_block(line)?;
        }
    }
    Ok(data)
}

/// Whether the header's last line is a damaged first row: it starts with the time before the first, or it has a value
/// and the times start late.
fn is_timed_row(line: &Line, rows: &Rows, column: usize, start: f64, dt: f64) -> bool {
    let value =
        names::cells(line.text, rows.first().width).and_then(|(cells, _)| number::parse(&cells[column]));
    // A title may end in a year or a number of its own.
    let is_like_values = |number: &Number| {
        !number.is_whole() || number.value == 0.0 || rows.column(column).take(100).all(Number::is_whole)
    };
    let value = value.filter(is_like_values);
    let has_value = start != 0.0
        && value.is_some_and(|number| number.value != dt && number.value != rows.rows.len() as f64);
    let text = line.text.trim_matches(number::is_separator);
    let firsts = [text.split(number::is_separator).next(), text.split([';', '\t', ' ']).next()];
    has_value
        || firsts
            .into_iter()
            .flatten()
            .filter_map(number::parse)
            .any(|first| (first.value - (start - dt)).abs() < 0.1 * dt)
}

/// The same for a file with no times: it is one word that starts as a number does, or mostly numbers with decimals.
fn is_untimed_row(line: &Line) -> bool {
    let text = line.text.trim_matches(number::is_separator);
    let words = || text.split(number::is_separator).filter(|word| !word.is_empty());
    let values = words().filter(|word| word.contains('.') && number::is_numeric(word)).count();
    let starts_as_number = text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        && text.contains(|c: char| c.is_ascii_digit());
    !line.is_comment()
        && ((starts_as_number && !text.contains(' '))
            || (values > 1 && values + 1 == words().count() && !text.contains([':', '='])))
}

fn decimal_commas(header: &[Line], data: &[Line], statements: &Statements, given: &Given) -> Result<bool> {
    if let Some(known) = given.decimal_comma.or(rows::has_decimal_commas(data)) {
        return Ok(known);
    }
    // Each line is whole numbers between commas. They are columns only if the first rises throughout.
    let wholes: Vec<_> =
        data.iter().filter_map(|line| line.text.trim().split(',').next()?.parse::<i64>().ok()).collect();
    let rising = wholes.is_sorted_by(|a, b| a < b);
    if rising && header.last().is_some_and(|line| line.text.contains(',') && !Statements::are_in(*line)) {
        return Ok(false);
    }
    if !statements.counts.is_empty() {
        return Ok(statements.promises(data.len()));
    }
    if !rising && data.iter().all(|line| line.text.matches(',').count() <= 1) {
        return Ok(true);
    }
    fail!(
        BadData,
        "line {}: a comma here could be a decimal mark or a separator; save it with semicolons, or give the option decimal=comma or decimal=point",
        data[0].at
    );
}
