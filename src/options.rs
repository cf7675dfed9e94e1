//! The options of a constructor, given as text: `rule=lobatto points=5`.

use crate::error::fail;
use crate::{Field, Kind, Preset, Result, check, kind};

/// The caller's options, checked against the names that the kind has.
pub(crate) struct Options<'a> {
    fields: &'static [Field],
    given: Vec<(&'a str, &'a str)>,
}

impl<'a> Options<'a> {
    /// Pairs are separated by blanks or commas, and blanks around `=` are allowed.
    pub(crate) fn parse(kind: &Kind, text: &'a str) -> Result<Self> {
        let gap = |c: char| c.is_whitespace() || c == ',';
        let (mut given, mut rest) = (Vec::new(), text.trim_matches(gap));
        while !rest.is_empty() {
            let Some((name, after)) = rest.split_once('=') else {
                fail!(InvalidValue, "option \"{rest}\" has no value; write options as name=value");
            };
            let (name, after) = (name.trim(), after.trim_start());
            let (value, after) = after.split_once(gap).unwrap_or((after, ""));
            kind::find("option", name, kind.options, |field| field.name)?;
            if given.iter().any(|&(earlier, _)| earlier == name) {
                fail!(InvalidValue, "option \"{name}\" is given twice; give it once");
            }
            given.push((name, value));
            rest = after.trim_start_matches(gap);
        }
        Ok(Self { fields: kind.options, given })
    }

    fn text(&self, name: &str) -> Result<String> {
        if let Some((_, value)) = self.given.iter().find(|(given, _)| *given == name) {
            return Ok((*value).into());
        }
        match kind::find("option", name, self.fields, |field| field.name)?.preset {
            Preset::Number(value) => Ok(value.to_string()),
            Preset::Text(value) => Ok(value.into()),
            Preset::None => fail!(InvalidValue, "option \"{name}\" has no default; give it as {name}=value"),
        }
    }

    /// What the chosen word stands for.
    pub(crate) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T> {
        Ok(kind::find(name, &self.text(name)?, choices, |choice| choice.0)?.1)
    }

    pub(crate) fn is_given(&self, name: &str) -> bool {
        self.given.iter().any(|(given, _)| *given == name)
    }

    /// A finite number.
    pub(crate) fn number(&self, name: &str) -> Result<f64> {
        let text = self.text(name)?;
        let Ok(value) = text.parse() else {
            fail!(InvalidValue, "{name} is \"{text}\"; it must be a number, with a decimal point");
        };
        check::finite(name, &[value]).map(|()| value)
    }

    /// A count in `least..=most`.
    pub(crate) fn whole(&self, name: &str, least: usize, most: usize) -> Result<usize> {
        let text = self.text(name)?;
        let Ok(value) = text.parse() else {
            fail!(InvalidValue, "{name} is \"{text}\"; it must be a whole number from {least} to {most}");
        };
        check::whole(name, value, least, most)
    }
}
