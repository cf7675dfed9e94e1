//! What the caller says of a file.

use crate::base::error::fail;
use crate::base::kind::fields;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, check};

const KIND: Kind = Kind {
    name: "acceleration",
    parameters: &[],
    options: &[
        Field::plain("dt"),
        Field::plain("column"),
        Field::text("decimal", "auto"),
        Field::text("layout", "auto"),
    ],
    results: fields!["acceleration", "dt", "start", "unit"],
};

pub(crate) fn kinds() -> Vec<Kind> {
    vec![KIND]
}

/// What a line with several numbers means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// They follow each other in one series.
    Rows,
    /// They belong to one instant.
    Columns,
}

/// The options that were given.
pub(super) struct Given {
    pub dt: Option<f64>,
    /// The acceleration's column, counted from 0.
    pub column: Option<usize>,
    pub decimal_comma: Option<bool>,
    pub layout: Option<Layout>,
}

impl Given {
    pub fn parse(text: &str) -> Result<Self> {
        let options = Options::parse(&KIND, text)?;
        let dt = options.is_given("dt").then(|| options.number("dt")).transpose()?;
        dt.iter().try_for_each(|&dt| check::positive("dt", dt))?;
        let given = Self {
            dt,
            column: options.is_given("column").then(|| options.whole("column", 0, 1000)).transpose()?,
            decimal_comma: options
                .choice("decimal", &[("auto", None), ("point", Some(false)), ("comma", Some(true))])?,
            layout: options.choice(
                "layout",
                &[("auto", None), ("rows", Some(Layout::Rows)), ("columns", Some(Layout::Columns))],
            )?,
        };
        if given.layout == Some(Layout::Rows) && given.column.is_some() {
            fail!(
                InvalidValue,
                "layout=rows reads all numbers as one series, which has no column; give one of the two options"
            );
        }
        Ok(given)
    }
}
