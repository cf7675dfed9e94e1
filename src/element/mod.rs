//! Elements: springs, trusses and beams, each a kinematics around a basic system of sections.

mod basic;
mod compatibility;
mod condensation;
mod formulation;
mod frame;
mod kinds;
mod kinematics;
mod linearise;
mod member;
mod quadrature;
mod transform;

pub(crate) use kinds::{build, kinds};
