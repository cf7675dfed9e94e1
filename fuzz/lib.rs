//! The checks of the fuzz targets live with the tests, which build, lint and run them.
#![allow(dead_code)]

#[path = "../tests/hardening/fuzzed.rs"]
mod fuzzed;
#[path = "../tests/hardening/specimens.rs"]
mod specimens;

pub use fuzzed::{paths, record, state};
