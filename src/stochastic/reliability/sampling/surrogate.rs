//! The response surfaces of a whole system, on which DP-RS-Sim samples.

use super::adaptive::LEAST_BETA;
use super::plane::{Plane, Source};
use super::space::Space;
use super::surface::Surface;
use crate::stochastic::reliability::driver::answer::Response;
use crate::stochastic::reliability::driver::system::System;
use crate::stochastic::reliability::search::descent::descend;
use crate::stochastic::reliability::search::limit_state::Sample;
use crate::stochastic::reliability::search::options::Search;
use crate::stochastic::reliability::vector::Vector;

/// What stands in for the host: the surfaces of each component, and how the components make a system.
pub(crate) struct Surrogate {
    pub components: Vec<Vec<Surface>>,
    pub system: System,
}

impl Surrogate {
    pub fn values(&self, u: &Vector) -> Vec<f64> {
        self.components.iter().map(|surfaces| Surface::ruling(surfaces, u).1).collect()
    }

    pub fn respond(&self, u: &[f64], gradients: bool) -> Response {
        let (u, mut gradient) = (Vector::from_column_slice(u), Vec::new());
        for surfaces in self.components.iter().filter(|_| gradients) {
            gradient.extend(&Surface::ruling(surfaces, &u).0.gradient(&u));
        }
        Response { values: self.values(&u), gradient }
    }

    /// The planes around which to sample. There are none if the origin fails.
    pub async fn planes(&self, space: &Space, search: &Search) -> Vec<Plane> {
        let (origin, mut planes) = (Vector::zeros(space.size()), Vec::<Plane>::new());
        let at_origin = self.values(&origin);
        if at_origin[self.system.ruling(&at_origin).1] <= 0.0 {
            return planes;
        }
        for set in &self.system.cut_sets {
            // The nearest point of a parallel system is a corner, and no design point of a component.
            if set.len() > 1 && planes.len() < 200 {
                let host = space.host.reduced(System::parallel(set.clone()));
                let mut limit = search.limit(space.variables.clone(), host);
                if let Some(start) = limit.sample(origin.clone()).await.ok().filter(Sample::has_plane)
                    && let Ok(corner) =
                        descend(&mut limit, start, search.settings, false, &|_: &Sample| {}).await
                {
                    planes.push(Plane::at(corner));
                    if set.iter().all(|&component| self.components[component].len() == 1) {
                        continue;
                    }
                }
            }
            let least = if set.len() > 1 { LEAST_BETA } else { 0.0 };
            for surface in set.iter().flat_map(|&component| &self.components[component]) {
                let plane = Plane { alpha: surface.alpha(), beta: surface.beta(), source: Source::Boundary };
                if plane.beta >= least && planes.iter().all(|known| known.distance_to(&plane) > 0.1) {
                    planes.push(plane);
                }
            }
        }
        planes
    }
}
