//! The table of methods, and the options that a caller has given one.

use std::pin::Pin;

use super::host::Host;
use super::{
    crossing_rate, form, gradient_check, moments, multinormal, principal_planes, response_surface, sampling,
    sorm, subset, swings,
};
use crate::error::fail;
use crate::{Kind, Preset, Result, Variables, check, memory};

const MOST_VALUES: usize = 1_000_000;

/// A method's algorithm, suspended wherever it waits for the host.
pub(crate) type Task = Pin<Box<dyn Future<Output = Result<()>> + Send>>;

#[derive(Debug)]
pub(crate) struct Method {
    pub kind: Kind,
    /// Reads and checks the options, and makes the task. Nothing is computed until the task is polled.
    pub prepare: fn(&Options, Variables, Host) -> Result<Task>,
}

pub(crate) static METHODS: [Method; 13] = [
    form::METHOD,
    gradient_check::METHOD,
    sorm::METHOD,
    sampling::MONTE_CARLO,
    sampling::IMPORTANCE_SAMPLING,
    subset::METHOD,
    multinormal::METHOD,
    moments::FOSM,
    moments::SAMPLED,
    swings::METHOD,
    crossing_rate::METHOD,
    principal_planes::METHOD,
    response_surface::METHOD,
];

/// A method's own options or results, with a default after `=`, and then the named groups that methods share.
macro_rules! fields_with {
    (@[$($done:expr),*]) => { const { &[$($done),*] } };
    (@[$($done:expr),*] search $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::number("starts", 1.0), $crate::Field::number("max_iterations", 300.0),
            $crate::Field::number("tolerance", 1e-3), $crate::Field::number("differences", 0.0),
            $crate::Field::number("difference_step", 1e-5)] $($rest)*]
    };
    (@[$($done:expr),*] sampling $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::number("seed", 0.0), $crate::Field::number("target_cov", 0.05),
            $crate::Field::number("max_samples", 1e5), $crate::Field::number("count_failed_runs", 1.0)] threaded $($rest)*]
    };
    (@[$($done:expr),*] system $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::number("responses", 1.0), $crate::Field::plain("cut_sets")] $($rest)*]
    };
    (@[$($done:expr),*] timed $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::plain("times")] $($rest)*]
    };
    (@[$($done:expr),*] gridded $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::plain("grid")] $($rest)*]
    };
    (@[$($done:expr),*] planar $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::plain("heights")] $($rest)*]
    };
    (@[$($done:expr),*] threaded $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::number("threads", 1.0)] $($rest)*]
    };
    (@[$($done:expr),*] counts $($rest:ident)*) => {
        fields_with![@[$($done,)* $crate::Field::plain("converged"), $crate::Field::plain("evaluations"),
            $crate::Field::plain("gradient_evaluations"), $crate::Field::plain("failed_evaluations")] $($rest)*]
    };
    ($($group:ident),*; $($name:literal = $preset:literal),*) => {
        fields_with![@[$($crate::Field::number($name, $preset)),*] $($group)*]
    };
    ($($group:ident),*; $($name:literal),*) => { fields_with![@[$($crate::Field::plain($name)),*] $($group)*] };
}
pub(super) use fields_with;

/// A method with a value for each of its options.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub method: &'static Method,
    values: Vec<Vec<f64>>,
}

impl Options {
    /// The defaults of a method.
    pub fn new(method: &'static Method) -> Self {
        let preset = |preset| if let Preset::Number(value) = preset { vec![value] } else { Vec::new() };
        Self { method, values: method.kind.options.iter().map(|field| preset(field.preset)).collect() }
    }

    fn position(&self, name: &str) -> Result<usize> {
        let fields = self.method.kind.options;
        let unknown = || crate::Error::unknown("option", name, fields.iter().map(|field| field.name));
        fields.iter().position(|field| field.name == name).ok_or_else(unknown)
    }

    /// The most that a copy holds, or that a method makes of them.
    pub fn bytes(&self) -> usize {
        let cut_sets = if self.position("cut_sets").is_ok() { self.responses().unwrap_or(0) } else { 0 };
        48 * (self.values.iter().map(Vec::len).sum::<usize>() + cut_sets)
    }

    /// A copy with one option changed.
    pub fn with(&self, name: &str, values: &[f64]) -> Result<Self> {
        check::limit("numbers in one option", values.len(), MOST_VALUES)?;
        memory::room("the options", self.bytes() + size_of_val(values), 1)?;
        let mut changed = self.clone();
        changed.values[self.position(name)?] = values.to_vec();
        if values.is_empty() && self.method.kind.options[self.position(name)?].preset == Preset::None {
            fail!(WrongSize, "{name} is empty; give at least one number");
        }
        check::finite(name, values)?;
        Ok(changed)
    }

    /// An option that is one number, from `least` to `most`.
    pub fn number(&self, name: &str, least: f64, most: f64) -> Result<f64> {
        let value = self.single(name)?;
        check::require(name, value, (least..=most).contains(&value), &format!("from {least:e} to {most:e}"))?;
        Ok(value)
    }

    /// An option that is one whole number, from `least` to `most`.
    pub fn whole(&self, name: &str, least: usize, most: usize) -> Result<usize> {
        check::whole(name, self.single(name)?, least, most)
    }

    /// An option that is any number of numbers.
    pub fn array(&self, name: &str) -> Result<&[f64]> {
        Ok(&self.values[self.position(name)?])
    }

    /// How many responses the evaluator returns: one, unless the method has the option `"responses"`.
    pub fn responses(&self) -> Result<usize> {
        if self.position("responses").is_ok() { self.whole("responses", 1, 1_000_000) } else { Ok(1) }
    }

    /// How many threads may evaluate a batch: one, unless the method has the option `"threads"`.
    pub fn threads(&self) -> Result<usize> {
        if self.position("threads").is_ok() { self.whole("threads", 1, crate::threads::MOST) } else { Ok(1) }
    }

    fn single(&self, name: &str) -> Result<f64> {
        let values = self.array(name)?;
        check::length(name, values.len(), 1)?;
        Ok(values[0])
    }
}
