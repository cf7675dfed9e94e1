//! The Jacobian of a solid's step, from those of its points.

use super::body::Solid;
use super::geometry::{MOST_PARAMETERS, SolidGeometry};
use crate::base::real::Dual;
use crate::base::vector::{add_scaled, dot, from_fn, map};
use crate::mechanics::jacobian::{Linearisation, Phase};
use crate::mechanics::material::continuum::{PointRegisters, StressAndTangent, strain_basis};
use crate::mechanics::part::body::{Quantity, State, Watched, WatchedAtPoint};

/// The derivatives with respect to one parameter of the geometry, at fixed deformation, load and history.
#[derive(Clone, Copy)]
struct GeometrySlopes<const U: usize, const M: usize, const K: usize> {
    strains: [[f64; M]; K],
    force: [f64; U],
}

impl<G: SolidGeometry<U, M, K>, const U: usize, const M: usize, const K: usize> Solid<G, U, M, K> {
    #[inline(never)]
    fn slopes(
        &self,
        parameter: usize,
        responses: &[StressAndTangent; K],
        state: &State,
    ) -> GeometrySlopes<U, M, K> {
        let (shape, (u, load)) = (self.geometry.shape(self.along(parameter)), state.input.split_at(U));
        let strains = map(&shape.rows, |rows| map(&rows, |row| dot(&map(&row, |entry| entry.slope), u)));
        let mut force = [0.0; U];
        for (point, StressAndTangent { stress, tangent }) in responses.iter().enumerate() {
            for (coordinate, row) in shape.rows[point].iter().enumerate() {
                let stress = Dual::new(stress[coordinate], dot(&tangent[coordinate], &strains[point]));
                add_scaled(&mut force, 1.0, &map(row, |entry| (entry * shape.volumes[point] * stress).slope));
            }
        }
        for (load, loading) in load.iter().zip(&shape.loading) {
            add_scaled(&mut force, -load, &map(loading, |entry| entry.slope));
        }
        GeometrySlopes { strains, force }
    }

    pub(super) fn write_step(&mut self, old: &State, new: &State, watched: Watched, out: &mut Linearisation) {
        let (layout, own, history) = (out.layout(), G::PARAMETERS.len(), self.law.history());
        let (strains, stresses) = (out.live_temporaries(K * M), out.temporaries(K * M));
        let mut reads = [false; K];
        let mut responses = [StressAndTangent::ZERO; K];
        for point in 0..K {
            let registers = PointRegisters {
                strain: strains + point * M,
                stress: stresses + point * M,
                history: layout.history().start + point * history,
                parameters: own,
            };
            let variable = watched.at(point).find(|probe| matches!(probe.0, Quantity::History { .. }));
            let at = (&self.strain(point, new), &old.history[point * history..][..history]);
            (responses[point], reads[point]) =
                self.law.linearise(at, registers, variable.map(|probe| probe.1), &mut self.scratch, out);
            if !watched.at(point).is_empty() {
                watch(M, &responses[point], registers, watched.at(point), out);
            }
        }

        let mut by_geometry = [None; MOST_PARAMETERS];
        (0..own)
            .filter(|&i| out.wants(i))
            .for_each(|i| by_geometry[i] = Some(self.slopes(i, &responses, new)));
        let by_geometry = || by_geometry[..own].iter().map(Option::as_ref);
        out.enter(Phase::Conditional);
        for (i, register) in layout.force().enumerate() {
            for (point, rows) in self.shape.rows.iter().enumerate() {
                out.add_all(rows.iter().map(|row| self.shape.volumes[point] * row[i]), stresses + point * M);
            }
            out.add_all(
                self.shape.loading[..G::LOADS].iter().map(|loading| -loading[i]),
                layout.load().start,
            );
            out.add_parameters(by_geometry().map(|slopes| slopes.map_or(0.0, |slopes| slopes.force[i])), 0);
            out.assign(register);
        }

        out.enter(Phase::Deformation);
        for (point, rows) in self.shape.rows.iter().enumerate() {
            // No history depends on the change of volume, which is the first coordinate.
            let is_watched = !watched.at(point).is_empty();
            for coordinate in (usize::from(!is_watched)..M).filter(|_| reads[point] || is_watched) {
                out.add_all(rows[coordinate].iter(), layout.deformation().start);
                out.add_parameters(
                    by_geometry().map(|slopes| slopes.map_or(0.0, |s| s.strains[point][coordinate])),
                    0,
                );
                out.assign(strains + point * M + coordinate);
            }
        }
    }
}

/// Writes the watched strains and stresses of a point.
fn watch(
    coordinates: usize,
    response: &StressAndTangent,
    registers: PointRegisters,
    watched: WatchedAtPoint,
    out: &mut Linearisation,
) {
    out.enter(Phase::Response);
    for (quantity, register) in watched {
        let by_strain = match quantity {
            Quantity::Deformation { component } => strain_basis::in_strain(component),
            Quantity::Force { component } => {
                let weights = strain_basis::in_stress(component);
                out.add_all(weights.into_iter().take(coordinates), registers.stress);
                from_fn(|coordinate| dot(&weights, &map(&response.tangent, |row| row[coordinate])))
            }
            _ => continue,
        };
        out.add_all(by_strain.into_iter().take(coordinates), registers.strain);
        out.assign(register);
    }
}
