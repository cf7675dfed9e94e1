//! The local Jacobian of a converged step, and the linear algebra on it.
//!
//! A part writes its Jacobian as a short [`Program`] of sparse sums over numbered registers, with zero and
//! identity entries left out. DDM runs the program with a row of gradients in each register. The adjoint
//! keeps the same program on a tape and runs its transpose, with one number in each register. So the two
//! methods cannot disagree, and no law, section or element holds code for either.

mod linearisation;
mod pool;
mod program;
mod rows;
mod tape;

pub(crate) use linearisation::{Linearisation, Phase, RegisterMap};
pub(crate) use program::Register;
pub(crate) use rows::{Rows, Seeds};
pub(crate) use tape::{Adjoints, Tape};
