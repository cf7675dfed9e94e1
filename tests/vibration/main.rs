//! Random processes, TELM and its statistics, against reference answers, closed forms and Monte Carlo.

#[path = "../common/mod.rs"]
mod common;
mod hard_cases;
mod host;
mod linear;
mod processes;
mod reference;
mod support;
