//! Builds variables and runs FORM for the other modules.

use std::fmt::Debug;

use fesra::{Analysis, ErrorKind, Result, Results, Variables};
use serde_json::Value;

use crate::formula;

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

pub fn variables(list: &[(&str, &[f64])]) -> Variables {
    let mut variables = Variables::new();
    for (i, (distribution, values)) in list.iter().enumerate() {
        variables.add(&format!("x{i}"), distribution, values).unwrap();
    }
    variables
}

pub fn standard(count: usize) -> Variables {
    variables(&vec![("normal", &[0.0, 1.0][..]); count])
}

/// The distribution and the parameters of a variable in a reference file.
pub fn described(variable: &Value) -> (&str, Vec<f64>) {
    let values = ["mean", "sd", "lower", "upper"].iter().filter_map(|key| variable[key].as_f64());
    (variable["distribution"].as_str().unwrap(), values.collect())
}

pub fn from_json<'a>(list: impl IntoIterator<Item = &'a Value>) -> Variables {
    let list: Vec<_> = list.into_iter().map(described).collect();
    variables(&list.iter().map(|(name, values)| (*name, &values[..])).collect::<Vec<_>>())
}

pub fn form(variables: &Variables, options: &[(&str, f64)]) -> Analysis {
    let mut analysis = Analysis::new("form", variables).unwrap();
    for (name, value) in options {
        analysis.set(name, &[*value]).unwrap();
    }
    analysis
}

/// Runs the analysis on a formula, with a host that fails wherever `fails` says.
pub fn run_where(analysis: &mut Analysis, g: &str, fails: impl Fn(&[f64]) -> bool) -> Result<Results> {
    analysis.run_with(|x, values, gradient| {
        if fails(x) {
            return Err(fesra::Error::new(ErrorKind::NotConverged, "Newton diverged"));
        }
        values[0] = formula::evaluate(g, x, gradient);
        Ok(())
    })?;
    analysis.results()
}

/// A number as it is read back after being printed with this many significant digits.
pub fn printed(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap()
}

/// A response at x, which also writes its gradient where one is wanted.
pub type Function<'a> = &'a dyn Fn(&[f64], Option<&mut [f64]>) -> f64;

/// Runs a method on a host that cannot fail.
pub fn run_on(
    method: &str,
    variables: &Variables,
    options: &[(&str, f64)],
    host: Function,
) -> Result<Results> {
    let mut analysis = Analysis::new(method, variables)?;
    options.iter().try_for_each(|(name, value)| analysis.set(name, &[*value]))?;
    analysis.run_with(|x, values, gradient| {
        values[0] = host(x, gradient);
        Ok(())
    })?;
    analysis.results()
}

pub fn solve(variables: &Variables, g: &str, options: &[(&str, f64)]) -> Results {
    run_where(&mut form(variables, options), g, |_| false).unwrap_or_else(|error| panic!("{g}: {error}"))
}

pub fn beta(results: &Results) -> f64 {
    results.scalar("beta").unwrap()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64, what: impl Debug) {
    assert!((found - expected).abs() <= tolerance, "{what:?}: found {found:e}, expected {expected:e}");
}

#[track_caller]
pub fn assert_all_near(found: &[f64], expected: &[f64], tolerance: f64, what: impl Debug) {
    assert_eq!(found.len(), expected.len());
    for (i, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert_near(*found, *expected, tolerance, (&what, i));
    }
}

#[track_caller]
pub fn assert_refused(outcome: Result<impl Debug>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}
