//! Laws of a continuum, in 3D and in plane strain.
//!
//! Each is an elastic bulk modulus beside one or more branches that act in parallel on the distortion.
//! They work on the [`modes`] of the strain, so one function serves both dimensions.

mod clay;
mod elastic;
mod j2;
mod linearise;
mod overlay;
pub(crate) mod strain_basis;
mod yielding;

use std::sync::Arc;

use crate::base::kind::fields;
use crate::base::{Field, Kind, Result};
use crate::mechanics::jacobian::{Linearisation, Register};
use clay::Clay;
use elastic::Elastic;
use j2::J2;
pub(crate) use linearise::Place;
use overlay::Tuned;
use strain_basis::Modes;

/// The modes of the stress, and the rows of their derivative with respect to those of the strain.
#[derive(Clone, Copy, Default)]
pub(crate) struct Answer {
    pub stress: Modes,
    pub tangent: [Modes; 6],
}

/// A continuum law with the values of its parameters, as elements use it.
pub(crate) trait Continuum: Send + Sync {
    fn kind(&self) -> &'static Kind;

    /// The number of its modes: 4 in plane strain and 6 in space.
    fn modes(&self) -> usize;

    fn branches(&self) -> usize;

    /// The number of history variables of one point.
    fn history(&self) -> usize;

    /// The history variables that are local responses, each with its number.
    fn readable(&self) -> Option<(&'static str, usize)>;

    /// The values of the first of its kind's parameters: all but a count of branches.
    fn values(&self) -> &[f64];

    fn with(&self, values: &[f64]) -> Result<Arc<dyn Continuum>>;

    /// The law that never yields.
    fn unloaded(&self) -> Arc<dyn Continuum>;

    fn respond(&self, strain: &Modes, old: &[f64], new: &mut [f64]) -> Answer;

    /// Writes the conditional stress and the new history, and the readable variable where it is `watched`.
    /// Also says whether anything reads the derivative of the distortion. `scratch` has room for the history.
    fn linearise(
        &self,
        at: (&Modes, &[f64]),
        place: Place,
        watched: Option<Register>,
        scratch: &mut [Modes],
        out: &mut Linearisation,
    ) -> (Answer, bool);
}

type Entry = (Kind, fn(&'static Kind, &[f64]) -> Result<Arc<dyn Continuum>>);

const fn law(name: &'static str, parameters: &'static [Field], results: &'static [Field]) -> Kind {
    Kind { name, parameters, options: &[], results }
}

const IN_SPACE: &[Field] = fields!["strain", "stress"];
const IN_PLANE: &[Field] = fields!["strain", "stress", "stress_zz"];
const J2_IN_SPACE: &[Field] = fields!["strain", "stress", "cumulative_plastic_strain"];
const J2_IN_PLANE: &[Field] = fields!["strain", "stress", "stress_zz", "cumulative_plastic_strain"];

/// The numbers after a law are those of [`Tuned`]. The UMAT numbers the laws in space in this order, so a new
/// one goes last.
static LAWS: &[Entry] = &[
    (law("elastic_3d", elastic::PARAMETERS, IN_SPACE), Tuned::<Elastic, 2, 1, 5, 0, 6>::build),
    (law("elastic_plane_strain", elastic::PARAMETERS, IN_PLANE), Tuned::<Elastic, 2, 1, 3, 0, 4>::build),
    (law("j2_3d", j2::PARAMETERS, J2_IN_SPACE), Tuned::<J2, 5, 4, 5, 6, 15>::build),
    (law("j2_plane_strain", j2::PARAMETERS, J2_IN_PLANE), Tuned::<J2, 5, 4, 3, 4, 11>::build),
    (law("multi_yield_clay_3d", clay::PARAMETERS, IN_SPACE), Tuned::<Clay, 4, 2, 5, 5, 12>::build),
    (law("multi_yield_clay_plane_strain", clay::PARAMETERS, IN_PLANE), Tuned::<Clay, 4, 2, 3, 3, 8>::build),
];

pub(super) fn kinds() -> impl Iterator<Item = Kind> {
    LAWS.iter().map(|entry| entry.0)
}

/// The continuum law of this name, where there is one.
pub(crate) fn find(name: &str, parameters: &[f64]) -> Option<Result<Arc<dyn Continuum>>> {
    let (kind, build) = LAWS.iter().find(|entry| entry.0.name == name)?;
    let law = kind.complete(parameters).and_then(|parameters| build(kind, &parameters));
    Some(law.map_err(|error| error.within(format!("law \"{name}\""))))
}
