//! Builds excitations and runs TELM for the other modules.

use std::fmt::Debug;

use fesra::{Analysis, ErrorKind, Evaluator, Result, Results, Variables};

pub fn process(kind: &str, values: &[f64]) -> Variables {
    let mut variables = Variables::new();
    variables.add_process("ground", kind, values).unwrap();
    variables
}

pub fn modified(mut variables: Variables, modifier: &str, values: &[f64]) -> Variables {
    variables.modify_process("ground", modifier, values).unwrap();
    variables
}

pub fn telm(excitation: &Variables, thresholds: &[f64], options: &[(&str, f64)]) -> Analysis {
    let mut analysis = Analysis::new("telm", excitation).unwrap();
    analysis.set("thresholds", thresholds).unwrap();
    for (name, value) in options {
        analysis.set(name, &[*value]).unwrap();
    }
    analysis
}

pub fn solve(mut analysis: Analysis, host: &mut impl Evaluator) -> Results {
    analysis.run(host).unwrap();
    analysis.results().unwrap()
}

pub fn column<'a>(results: &'a Results, name: &str, k: usize) -> &'a [f64] {
    let rows = results.shape(name).unwrap()[0];
    &results.get(name).unwrap()[k * rows..][..rows]
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "found {found:e}, expected {expected:e}");
}

#[track_caller]
pub fn assert_refused(outcome: Result<impl Debug>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}
