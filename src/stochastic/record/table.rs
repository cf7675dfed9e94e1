//! Finds the times and the acceleration among a table's columns.

use super::layout::Context;
use super::names::{self, Role};
use super::number::Number;
use super::quantity::Quantity;
use super::rows::Rows;
use super::times;
use crate::base::Result;
use crate::base::error::fail;

const ACCELERATION: Role = Role::Holds(Quantity::Acceleration);

pub(super) struct Table<'a> {
    rows: &'a Rows,
    context: &'a Context<'a>,
    /// What each column holds, by its name and by its numbers.
    roles: Vec<Role>,
    pub time: Option<usize>,
    /// Whether the times' unit is known to be seconds, or to be what their name says.
    time_is_named: bool,
}

impl<'a> Table<'a> {
    /// `is_text` marks the columns that held text, and `clock` is one that held the time of day.
    pub fn new(
        rows: &'a Rows,
        context: &'a Context<'a>,
        is_text: &[bool],
        clock: Option<usize>,
    ) -> Result<Self> {
        let (width, names) = (rows.width()?, context.names);
        let mut roles = names.roles.clone();
        roles.resize(width, Role::Unknown);
        for (k, role) in roles.iter_mut().enumerate() {
            let is_symbol = names.texts.get(k).is_some_and(|name| name.len() == 1);
            let is_serial = || {
                rows.column(k).all(|number| number.value.fract() == 0.0)
                    && rows.column(k).is_sorted_by(|a, b| a.value <= b.value)
            };
            *role = match *role {
                ACCELERATION if is_text.get(k) == Some(&true) => fail!(
                    BadData,
                    "line {}: the column \"{}\" holds text; write its numbers with no unit or other letters",
                    rows.first().at,
                    names.texts[k]
                ),
                _ if is_text.get(k) == Some(&true) => Role::Text,
                Role::Time | Role::Index if width == 1 => Role::Unknown,
                // "T" is also the transverse component.
                Role::Time
                    if is_symbol
                        && width > 2
                        && rows.column(k).any(|number| number.value < 0.0)
                        && !times::look_like_times(rows.column(k), None) =>
                {
                    Role::Component
                }
                Role::Index if !is_serial() => Role::Unknown,
                Role::Unknown | Role::Component
                    if width > 1
                        && k == 0
                        && context.given.column != Some(0)
                        && times::counts_rows(rows.column(k)) =>
                {
                    Role::Index
                }
                role => role,
            };
        }
        if let Some(k) =
            roles.iter().position(|&role| role == Role::Frequency).filter(|_| !roles.contains(&Role::Time))
        {
            fail!(
                BadData,
                "line {}: with its column \"{}\" this is a spectrum; read the file of accelerations against time",
                rows.first().at,
                names.texts[k]
            );
        }
        let named = roles.iter().position(|&role| role == Role::Time).or(clock);
        // With no name, only the first column of numbers can be the times, after one that counts the rows.
        let leading = roles.iter().position(|role| !matches!(role, Role::Index | Role::Text)).filter(|&k| {
            matches!(roles[k], Role::Unknown | Role::Component)
                && context.given.column != Some(k)
                && roles[k + 1..].iter().any(|&role| role != Role::Text)
                && times::look_like_times(rows.column(k), context.dt())
        });
        let time = named.or(leading);
        time.iter().chain(&clock).for_each(|&k| roles[k] = Role::Time);
        Ok(Self { rows, context, roles, time, time_is_named: named.is_some() })
    }

    pub fn name(&self, column: usize) -> Option<&str> {
        self.context.names.texts.get(column).map(String::as_str)
    }

    /// Whether a column's own name says that it holds accelerations.
    pub fn is_named_acceleration(&self, column: usize) -> bool {
        self.roles[column] == ACCELERATION
    }

    /// The acceleration's column: the one that the caller gives, or the only one that it can be.
    pub fn acceleration(&self) -> Result<usize> {
        let (at, width) = (self.rows.first().at, self.roles.len());
        let having =
            |wanted: &[Role]| Vec::from_iter((0..width).filter(|&k| wanted.contains(&self.roles[k])));
        let (named, possible) = (
            having(&[ACCELERATION, Role::Component]),
            having(&[ACCELERATION, Role::Component, Role::Unknown]),
        );
        let others = having(&[Role::Holds(Quantity::Velocity), Role::Holds(Quantity::Displacement)]);
        let describe = |k: usize| match self.roles[k] {
            Role::Holds(quantity) => {
                format!("\"{}\" is a {}", self.name(k).unwrap_or_default(), quantity.name())
            }
            _ => String::new(),
        };
        match (self.context.given.column, &named[..], &possible[..]) {
            (Some(column), ..)
                if column >= width || matches!(self.roles[column], Role::Time | Role::Text) =>
            {
                fail!(
                    OutOfRange,
                    "line {at}: column {column} is the time, is text or is past the end; the file has {width}, counted from 0"
                )
            }
            (Some(column), ..) if others.contains(&column) => {
                fail!(
                    BadData,
                    "line {at}: the column {}; read a column or a file of accelerations",
                    describe(column)
                )
            }
            (Some(column), ..) => Ok(column),
            (None, &[column], _) if self.roles[column] == ACCELERATION => Ok(column),
            (None, _, &[column]) if others.is_empty() => Ok(column),
            (None, _, []) => match others.first() {
                Some(&other) if width == 1 => fail!(
                    BadData,
                    "line {at}: the column {}; read the file of accelerations",
                    describe(other)
                ),
                Some(&other) => fail!(
                    BadData,
                    "line {at}: no name says which of {width} columns is the acceleration, and {}; read the file of accelerations",
                    describe(other)
                ),
                None => fail!(
                    BadData,
                    "line {at}: the file has no column of values beside its times; check that it is a record"
                ),
            },
            (None, ..) => {
                let names: Vec<&str> = possible.iter().filter_map(|&k| self.name(k)).take(12).collect();
                let listed = if names.is_empty() {
                    String::new()
                } else {
                    format!(" (it could be {})", names.join(", "))
                };
                fail!(
                    BadData,
                    "line {at}: it is not clear which of {width} columns is the acceleration{listed}; give the option column, which counts all {width} from 0"
                )
            }
        }
    }

    /// The first time and the step.
    pub fn start_and_step(&self) -> Result<(f64, f64)> {
        let (Context { given, statements, .. }, at) = (self.context, self.rows.first().at);
        let Some(time) = self.time else {
            let lack = if self.roles.contains(&Role::Index) {
                "the file has a column that counts its rows, but none of times"
            } else {
                "the file has no column of times"
            };
            return Ok((0.0, statements.step(given.dt, at, lack)?));
        };
        let (start, step) =
            times::even_step(&self.rows.column(time).copied().collect::<Vec<Number>>(), &self.rows.rows)?;
        let is_dt = |step: f64| self.context.dt().is_some_and(|dt| (step / dt - 1.0).abs() < 5e-3);
        let per_second = match self.name(time).and_then(names::per_second) {
            Some(per_second) => per_second,
            None if is_dt(step / 1e3) => 1e3,
            // No accelerograph takes a second or more for a step.
            None if step >= 1.0 && !is_dt(step) && (!self.time_is_named || step > 1.0) => fail!(
                BadData,
                "line {at}: the times step by {step}, with no unit; give the step in seconds as the option dt, which is dt={} if they are milliseconds",
                step / 1e3
            ),
            None => 1.0,
        };
        statements.check_step(step / per_second)?;
        Ok((start / per_second, step / per_second))
    }
}
