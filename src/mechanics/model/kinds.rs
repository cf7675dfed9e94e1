//! What a model chooses by name: constraints, series, stages, responses and ways to run.

use crate::base::kind::{self, fields};
use crate::base::{Field, Kind, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Constraint {
    Fixed,
    EqualDof,
    RigidDiaphragm,
    RigidLink,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Constant,
    Linear,
    Path,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    LoadControl,
    DisplacementControl,
    Newmark,
}

/// What is read at a DOF of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Nodal {
    Displacement,
    Velocity,
    Acceleration,
    /// The force of the support, with or without its share of inertia and damping.
    Reaction {
        dynamic: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Response,
    Ddm,
    Adjoint,
}

const fn taking(name: &'static str, parameters: &'static [Field], options: &'static [Field]) -> Kind {
    Kind { name, parameters, options, results: &[] }
}

pub(super) const MODEL: Kind = taking(
    "model",
    &[],
    &[Field::text("mass", "lumped"), Field::number("memory_budget", 1e9), Field::number("threads", 1.0)],
);

pub(super) const CONSTRAINTS: &[(Kind, Constraint)] = &[
    (taking("fixed", &[], &[]), Constraint::Fixed),
    (taking("equal_dof", &[], &[]), Constraint::EqualDof),
    (taking("rigid_diaphragm", &[], &[]), Constraint::RigidDiaphragm),
    (taking("rigid_link", &[], &[]), Constraint::RigidLink),
];

pub(super) const SERIES: &[(Kind, Shape)] = &[
    (taking("constant", &[Field::number("factor", 1.0)], &[]), Shape::Constant),
    (taking("linear", &[Field::number("factor", 1.0)], &[]), Shape::Linear),
    (taking("path", fields!["factor", "dt", "value"], &[]), Shape::Path),
];

const TOLERANCE: Field = Field::number("tolerance", 1e-12);
const ITERATIONS: Field = Field::number("max_iterations", 40.0);
const CONTROLLED: &[Field] = &[Field::plain("node"), Field::plain("dof"), TOLERANCE, ITERATIONS];
const NEWMARK: &[Field] = &[
    Field::plain("dt"),
    Field::number("gamma", 0.5),
    Field::number("beta", 0.25),
    Field::number("rayleigh_mass", 0.0),
    Field::number("rayleigh_stiffness", 0.0),
];

pub(super) const STAGES: &[(Kind, Scheme)] = &[
    (taking("load_control", fields!["dt"], &[TOLERANCE, ITERATIONS]), Scheme::LoadControl),
    (taking("displacement_control", fields!["du"], CONTROLLED), Scheme::DisplacementControl),
    (taking("newmark", NEWMARK, &[TOLERANCE, ITERATIONS]), Scheme::Newmark),
];

const fn response(name: &'static str) -> Kind {
    taking(name, const { &[Field::number("scale", 1.0), Field::number("offset", 0.0)] }, &[])
}

pub(super) const LOAD_FACTOR: Kind = response("load_factor");

pub(super) const NODAL: &[(Kind, Nodal)] = &[
    (response("displacement"), Nodal::Displacement),
    (response("velocity"), Nodal::Velocity),
    (response("acceleration"), Nodal::Acceleration),
    (response("reaction"), Nodal::Reaction { dynamic: false }),
    (response("dynamic_reaction"), Nodal::Reaction { dynamic: true }),
];

/// A way to run, with the results of every run and then these.
macro_rules! run {
    ($name:literal $(, $result:literal)*) => {
        Kind {
            results: fields![
                "converged", "completed_steps", "iterations", "displacement", "velocity", "acceleration",
                "step", "time", "response" $(, $result)*
            ],
            ..taking($name, &[], &[])
        }
    };
}

pub(super) const RUNS: &[(Kind, Method)] = &[
    (run!("response"), Method::Response),
    (run!("ddm", "gradient", "gradient_history", "blocks"), Method::Ddm),
    (run!("adjoint", "gradient", "tape_bytes", "repeated_steps"), Method::Adjoint),
];

/// The entry of a table that has this name.
pub(super) fn find<T: Copy>(what: &str, name: &str, table: &[(Kind, T)]) -> Result<(Kind, T)> {
    kind::find(what, name, table, |entry| entry.0.name).copied()
}

fn listed<T>(table: &[(Kind, T)]) -> Vec<Kind> {
    table.iter().map(|entry| entry.0).collect()
}

pub(crate) fn models() -> Vec<Kind> {
    vec![MODEL]
}

pub(crate) fn constraints() -> Vec<Kind> {
    listed(CONSTRAINTS)
}

pub(crate) fn series() -> Vec<Kind> {
    listed(SERIES)
}

pub(crate) fn stages() -> Vec<Kind> {
    listed(STAGES)
}

pub(crate) fn responses() -> Vec<Kind> {
    [listed(NODAL), vec![LOAD_FACTOR]].concat()
}

pub(crate) fn runs() -> Vec<Kind> {
    listed(RUNS)
}
