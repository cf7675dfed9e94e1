//! Descriptions of the things that are chosen by name: laws, sections, elements, distributions, methods.

use super::check;
use super::error::{Error, Result, fail};

/// What a parameter or option is when the caller leaves it out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Preset {
    /// There is no fixed default.
    None,
    /// This number.
    Number(f64),
    /// This word.
    Text(&'static str),
}

/// One parameter, option or result of a kind.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its name, which is case-sensitive.
    pub name: &'static str,
    /// Its default.
    pub preset: Preset,
}

impl Field {
    pub(crate) const fn plain(name: &'static str) -> Self {
        Self { name, preset: Preset::None }
    }

    pub(crate) const fn all<const N: usize>(names: [&'static str; N]) -> [Self; N] {
        let (mut fields, mut i) = ([Self::plain(""); N], 0);
        while i < N {
            fields[i].name = names[i];
            i += 1;
        }
        fields
    }

    pub(crate) const fn number(name: &'static str, preset: f64) -> Self {
        Self { name, preset: Preset::Number(preset) }
    }

    pub(crate) const fn text(name: &'static str, preset: &'static str) -> Self {
        Self { name, preset: Preset::Text(preset) }
    }
}

/// The fields with these names.
macro_rules! fields {
    ($($name:literal),*) => { const { &[$($crate::Field::plain($name)),*] } };
}
pub(crate) use fields;

/// A law, section, element, distribution or method.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Kind {
    /// The name that chooses it.
    pub name: &'static str,
    /// The numbers that its constructor takes, in order. Those with a default come last and may be left out.
    pub parameters: &'static [Field],
    /// What can be set by name.
    pub options: &'static [Field],
    /// What can be read by name.
    pub results: &'static [Field],
}

impl Kind {
    /// The caller's parameters, checked for count and finiteness, with the defaults of those left out.
    pub(crate) fn complete(&self, given: &[f64]) -> Result<Vec<f64>> {
        let preset = |field: &Field| match field.preset {
            Preset::Number(value) => Some(value),
            _ => None,
        };
        let rest: Option<Vec<f64>> =
            self.parameters.get(given.len()..).and_then(|rest| rest.iter().map(preset).collect());
        let Some(rest) = rest else {
            let show = |f: &Field| preset(f).map_or(f.name.into(), |_| format!("[{}]", f.name));
            let names: Vec<String> = self.parameters.iter().map(show).collect();
            let wanted = if names.is_empty() { "none".into() } else { names.join(", ") };
            fail!(WrongSize, "{} parameters were given; it takes {wanted}", given.len());
        };
        for (field, &value) in self.parameters.iter().zip(given) {
            check::finite(field.name, &[value])?;
        }
        Ok([given, &rest].concat())
    }
}

/// The entry of `table` that is called `name`, or an error that lists all names.
pub(crate) fn find<'a, T>(
    what: &str,
    name: &str,
    table: &'a [T],
    name_of: impl Fn(&T) -> &str,
) -> Result<&'a T> {
    table
        .iter()
        .find(|entry| name_of(entry) == name)
        .ok_or_else(|| Error::unknown(what, name, table.iter().map(&name_of)))
}
