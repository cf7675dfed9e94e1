//! One point of a continuum law, whose deformation is the strain and whose force is the stress.

use std::array::from_fn;
use std::sync::Arc;

use super::body::{Solid, downcast};
use super::geometry::{MOST_LOADS, MOST_PARAMETERS, Shape, SolidGeometry};
use crate::base::real::Real;
use crate::base::{Field, Result};
use crate::mechanics::material::continuum::{Continuum, strain_basis};
use crate::mechanics::part::body::Body;

#[derive(Clone, Copy)]
struct Point;

type InPlane = Solid<Point, 3, 4, 1>;
type InSpace = Solid<Point, 6, 6, 1>;

impl<const U: usize, const M: usize> SolidGeometry<U, M, 1> for Point {
    const PARAMETERS: &[Field] = &[];
    const LOADS: usize = 0;

    fn signature(self) -> &'static str {
        "point"
    }

    fn check(_: &[f64]) -> Result<()> {
        Ok(())
    }

    fn shape<S: Real>(self, _: [S; MOST_PARAMETERS]) -> Shape<S, U, M, 1> {
        let rows = from_fn(|coordinate| {
            from_fn(|i| strain_basis::OF_COMPONENTS[coordinate][strain_basis::components(M)[i]].into())
        });
        Shape { rows: [rows], volumes: [1.0.into()], loading: [[0.0.into(); U]; MOST_LOADS] }
    }

    fn mass<S: Real>(self, _: [S; MOST_PARAMETERS], _: bool) -> Option<Vec<S>> {
        None
    }
}

pub(crate) fn point(law: Arc<dyn Continuum>) -> Result<Box<dyn Body>> {
    if law.coordinates() == 6 { InSpace::build(Point, &[], law) } else { InPlane::build(Point, &[], law) }
}

/// The law of a body that is such a point.
pub(crate) fn law_of(body: &dyn Body) -> Option<&Arc<dyn Continuum>> {
    downcast::<InPlane>(body).map(|point| &point.law).or(downcast::<InSpace>(body).map(|point| &point.law))
}
