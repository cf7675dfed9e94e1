//! Elements: springs, trusses and beams, each a kinematics around a basic system of sections; and solids.

mod basic;
mod compatibility;
mod condensation;
mod explicit;
mod formulation;
mod frame;
mod kinds;
mod kinematics;
mod linearise;
mod member;
mod quadrature;
pub(crate) mod solid;
mod station;
mod transform;

pub(crate) use kinds::{build, kinds};
