//! What the test programs share. Each uses only some of it.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A JSON file of `tests/data`.
pub fn data(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(root().join("tests/data").join(name)).unwrap()).unwrap()
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|v| v.as_f64().unwrap()).collect()
}

pub fn largest(values: &[f64]) -> f64 {
    assert!(values.iter().all(|v| v.is_finite()), "not finite: {values:?}");
    values.iter().fold(0.0, |most, v| v.abs().max(most))
}

/// The largest gap, over the largest expected magnitude or over `floor` where that is more.
pub fn gap(found: &[f64], expected: &[f64], floor: f64) -> f64 {
    assert_eq!(found.len(), expected.len());
    let gaps: Vec<f64> = found.iter().zip(expected).map(|(f, e)| f - e).collect();
    largest(&gaps) / largest(expected).max(floor).max(f64::MIN_POSITIVE)
}

/// Compiles C99 sources, given from the project's root, against the shared library of this build.
pub fn compile_c(name: &str, sources: &[&str]) -> PathBuf {
    let libraries = std::env::current_exe().unwrap().parent().unwrap().to_owned();
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let target = env!("FESRA_TARGET");
    let compiler =
        cc::Build::new().target(target).host(target).opt_level(2).cargo_metadata(false).get_compiler();
    let mut command = compiler.to_command();
    command.current_dir(root()).args(["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-Iinclude"]);
    command.args(sources).arg("-o").arg(&program).arg("-L").arg(&libraries);
    command.arg(format!("-Wl,-rpath,{}", libraries.display())).args(["-lfesra", "-lm", "-pthread"]);
    output_of(&mut command);
    program
}

/// Runs a command that must succeed, and returns what it printed.
pub fn output_of(command: &mut Command) -> String {
    // Cargo's library path could put an older build of the library ahead of the one linked.
    let output = command.env_remove("LD_LIBRARY_PATH").output().unwrap();
    let (out, err) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let (program, arguments) = (command.get_program(), command.get_args());
    assert!(output.status.success(), "{program:?} {arguments:?}: {}\n{out}\n{err}", output.status);
    out.into_owned()
}

/// Compiles and runs `tests/c/NAME.c`, and returns what it printed.
pub fn run_c_test(name: &str) -> String {
    output_of(&mut Command::new(compile_c(name, &[&format!("tests/c/{name}.c")])))
}
