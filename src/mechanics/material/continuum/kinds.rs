//! The list of continuum laws.

use std::sync::Arc;

use super::branches::Branches;
use super::clay::Clay;
use super::elastic::Elastic;
use super::interface::Continuum;
use super::j2::J2;
use super::overlay::{self, Overlay};
use crate::base::{Field, Kind, Result};
use crate::mechanics::material::variables::Variables;

type Builder = fn(&'static Kind, &[f64]) -> Result<Arc<dyn Continuum>>;

struct Entry {
    kind: Kind,
    build: Builder,
}

/// The distortions of a strain.
const IN_SPACE: usize = 5;
const IN_PLANE: usize = 3;

/// The fields of several lists, one after another. `N` is their number.
const fn joined<const N: usize>(lists: &[&[Field]]) -> [Field; N] {
    let (mut all, mut next, mut list) = ([Field::plain(""); N], 0, 0);
    while list < lists.len() {
        all.split_at_mut(next).1.split_at_mut(lists[list].len()).0.copy_from_slice(lists[list]);
        (next, list) = (next + lists[list].len(), list + 1);
    }
    all
}

/// The entry of an [`Overlay`] for this many distortions. All its sizes follow from its variables.
macro_rules! entry {
    ($name:literal, $law:ident, $distortions:ident) => {{
        const VALUES: &[Field] = <<$law as Overlay>::Parameters<f64> as Variables<f64>>::FIELDS;
        const COUNT: &[Field] = $law::BRANCH_COUNT.as_slice();
        const HARDENING: &[Field] = <<$law as Overlay>::Hardening<f64> as Variables<f64>>::FIELDS;
        const TENSORS: &[Field] = Field::all(["strain", "stress", "stress_zz"])
            .split_at(if $distortions == IN_PLANE { 3 } else { 2 })
            .0;
        const PROPERTIES: usize = <<$law as Overlay>::Properties<f64> as Variables<f64>>::COUNT;
        const HISTORY: usize = overlay::history::<$law>($distortions);
        const COLUMNS: usize = $distortions + HISTORY + PROPERTIES;
        let parameters = const { &joined::<{ VALUES.len() + COUNT.len() }>(&[VALUES, COUNT]) };
        let results = const { &joined::<{ TENSORS.len() + HARDENING.len() }>(&[TENSORS, HARDENING]) };
        Entry {
            kind: Kind { name: $name, parameters, options: &[], results },
            build: Branches::<$law, { VALUES.len() }, PROPERTIES, $distortions, HISTORY, COLUMNS>::build,
        }
    }};
}

/// The UMAT numbers the laws in space in this order, so a new one goes last.
static LAWS: &[Entry] = &[
    entry!("elastic_3d", Elastic, IN_SPACE),
    entry!("elastic_plane_strain", Elastic, IN_PLANE),
    entry!("j2_3d", J2, IN_SPACE),
    entry!("j2_plane_strain", J2, IN_PLANE),
    entry!("multi_yield_clay_3d", Clay, IN_SPACE),
    entry!("multi_yield_clay_plane_strain", Clay, IN_PLANE),
];

pub(crate) fn kinds() -> impl Iterator<Item = Kind> {
    LAWS.iter().map(|entry| entry.kind)
}

/// The continuum law of this name, where there is one.
pub(crate) fn find(name: &str, parameters: &[f64]) -> Option<Result<Arc<dyn Continuum>>> {
    let Entry { kind, build } = LAWS.iter().find(|entry| entry.kind.name == name)?;
    let law = kind.complete(parameters).and_then(|parameters| build(kind, &parameters));
    Some(law.map_err(|error| error.within(format!("law \"{name}\""))))
}
