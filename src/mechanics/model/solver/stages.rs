//! The kinds of stage: two static ones, and a dynamic one for each integrator.

use super::integrators::{INTEGRATORS, Integrator};
use crate::base::kind::fields;
use crate::base::{Error, Field, Kind, Result};
use crate::mechanics::model::definition::Bound;

#[derive(Clone, Copy)]
pub struct StageKind {
    pub kind: Kind,
    /// The values that each parameter may take.
    pub bounds: &'static [Bound],
    /// A stage is dynamic where it has one.
    pub integrator: Option<&'static Integrator>,
}

const TOLERANCE: Field = Field::number("tolerance", 1e-12);
const MAX_ITERATIONS: Field = Field::number("max_iterations", 40.0);

const LOAD_CONTROL: StageKind = StageKind {
    kind: Kind {
        name: "load_control",
        parameters: fields!["dt"],
        options: &[TOLERANCE, MAX_ITERATIONS],
        results: &[],
    },
    bounds: &[Bound::Finite("dt")],
    integrator: None,
};

const DISPLACEMENT_CONTROL: StageKind = StageKind {
    kind: Kind {
        name: "displacement_control",
        parameters: fields!["du"],
        options: &[Field::plain("node"), Field::plain("dof"), TOLERANCE, MAX_ITERATIONS],
        results: &[],
    },
    bounds: &[Bound::Finite("du")],
    integrator: None,
};

pub fn stage_kinds() -> impl Iterator<Item = StageKind> {
    let dynamic = |integrator: &'static Integrator| StageKind {
        kind: Kind { name: integrator.name, parameters: integrator.parameters, ..LOAD_CONTROL.kind },
        bounds: integrator.bounds,
        integrator: Some(integrator),
    };
    [LOAD_CONTROL, DISPLACEMENT_CONTROL].into_iter().chain(INTEGRATORS.iter().map(dynamic))
}

pub fn find_stage_kind(name: &str) -> Result<StageKind> {
    let unknown = || Error::unknown("stage", name, stage_kinds().map(|stage| stage.kind.name));
    stage_kinds().find(|stage| stage.kind.name == name).ok_or_else(unknown)
}

/// The integrator of the kind of stage that has this name, or none for a static one.
pub fn integrator_of(name: &str) -> Option<&'static Integrator> {
    INTEGRATORS.iter().find(|integrator| integrator.name == name)
}

impl StageKind {
    /// The caller's parameters with the defaults of those left out, once they have been found usable.
    pub fn complete(&self, given: &[f64]) -> Result<Vec<f64>> {
        let parameters = self.kind.complete(given)?;
        self.integrator.map_or(Ok(()), |integrator| (integrator.check)(&parameters))?;
        Ok(parameters)
    }
}
