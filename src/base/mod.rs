//! What both towers stand on: errors, checks, names, options, results, numbers and threads.

pub(crate) mod check;
pub(crate) mod error;
pub(crate) mod evaluator;
pub(crate) mod hash;
pub(crate) mod interrupt;
pub(crate) mod kind;
pub(crate) mod memory;
pub(crate) mod options;
pub(crate) mod path;
pub(crate) mod real;
pub(crate) mod results;
pub(crate) mod root;
pub(crate) mod simd;
pub(crate) mod threads;
pub(crate) mod vector;

pub use error::{Error, ErrorKind, Result};
pub use evaluator::Evaluator;
pub use kind::{Field, Kind, Preset};
pub use results::Results;
