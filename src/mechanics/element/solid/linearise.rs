//! The Jacobian of a solid's step, from those of its points.

use std::array::from_fn;

use super::{Geometry, MOST_OWN, Solid};
use crate::base::real::Dual;
use crate::base::vector::{add_scaled, dot};
use crate::mechanics::jacobian::{Linearisation, Register, Stage};
use crate::mechanics::material::continuum::{PointRegisters, StressAndTangent, strain_basis};
use crate::mechanics::part::body::{Quantity, State, Watched};

/// What one parameter of the geometry does at fixed deformation, load and history.
#[derive(Clone, Copy)]
struct Shift<const U: usize, const M: usize, const K: usize> {
    strains: [[f64; M]; K],
    force: [f64; U],
}

impl<G: Geometry<U, M, K>, const U: usize, const M: usize, const K: usize> Solid<G, U, M, K> {
    fn shift(&self, parameter: usize, answers: &[StressAndTangent; K], state: &State) -> Shift<U, M, K> {
        let (shape, (u, load)) = (self.geometry.shape(self.along(parameter)), state.input.split_at(U));
        let strains = shape.rows.map(|rows| rows.map(|row| dot(&row.map(|entry| entry.slope), u)));
        let mut force = [0.0; U];
        for (point, StressAndTangent { stress, tangent }) in answers.iter().enumerate() {
            for (mode, row) in shape.rows[point].iter().enumerate() {
                let stress = Dual::new(stress[mode], dot(&tangent[mode], &strains[point]));
                add_scaled(&mut force, 1.0, &row.map(|entry| (entry * shape.volumes[point] * stress).slope));
            }
        }
        for (load, loading) in load.iter().zip(&shape.loading) {
            add_scaled(&mut force, -load, &loading.map(|entry| entry.slope));
        }
        Shift { strains, force }
    }

    pub(super) fn write_step(&mut self, old: &State, new: &State, watched: Watched, out: &mut Linearisation) {
        let (layout, own, history) = (out.layout(), G::PARAMETERS.len(), self.law.history());
        let (strains, stresses) = (out.promises(K * M), out.temporaries(K * M));
        let mut reads = [false; K];
        let answers: [StressAndTangent; K] = from_fn(|point| {
            let registers = PointRegisters {
                strain: strains + point * M,
                stress: stresses + point * M,
                history: layout.history().start + point * history,
                parameters: own,
            };
            let variable = watched.at(point).find(|probe| matches!(probe.0, Quantity::History { .. }));
            let at = (&self.strain(point, new), &old.history[point * history..][..history]);
            let answer;
            (answer, reads[point]) =
                self.law.linearise(at, registers, variable.map(|probe| probe.1), &mut self.scratch, out);
            watch::<M>(&answer, registers, watched.at(point), out);
            answer
        });

        let mut shifts = [None; MOST_OWN];
        (0..own).filter(|&i| out.wants(i)).for_each(|i| shifts[i] = Some(self.shift(i, &answers, new)));
        let shifts = || shifts[..own].iter().map(Option::as_ref);
        out.enter(Stage::Conditional);
        for (i, register) in layout.force().enumerate() {
            for (point, rows) in self.shape.rows.iter().enumerate() {
                out.add_all(rows.iter().map(|row| self.shape.volumes[point] * row[i]), stresses + point * M);
            }
            out.add_all(
                self.shape.loading[..G::LOADS].iter().map(|loading| -loading[i]),
                layout.load().start,
            );
            out.add_parameters(shifts().map(|shift| shift.map_or(0.0, |shift| shift.force[i])), 0);
            out.assign(register);
        }

        out.enter(Stage::Deformation);
        for (point, rows) in self.shape.rows.iter().enumerate() {
            // No history depends on the change of volume, which is the first mode.
            let is_watched = watched.at(point).next().is_some();
            for mode in (usize::from(!is_watched)..M).filter(|_| reads[point] || is_watched) {
                out.add_all(rows[mode].into_iter(), layout.deformation().start);
                out.add_parameters(shifts().map(|shift| shift.map_or(0.0, |s| s.strains[point][mode])), 0);
                out.assign(strains + point * M + mode);
            }
        }
    }
}

/// Writes the watched strains and stresses of a point.
fn watch<const M: usize>(
    answer: &StressAndTangent,
    registers: PointRegisters,
    watched: impl Iterator<Item = (Quantity, Register)>,
    out: &mut Linearisation,
) {
    out.enter(Stage::Response);
    for (quantity, register) in watched {
        let by_strain = match quantity {
            Quantity::Deformation { component } => strain_basis::in_strain(component),
            Quantity::Force { component } => {
                let weights = strain_basis::in_stress(component);
                out.add_all(weights.into_iter().take(M), registers.stress);
                from_fn(|mode| dot(&weights, &answer.tangent.map(|row| row[mode])))
            }
            _ => continue,
        };
        out.add_all(by_strain.into_iter().take(M), registers.strain);
        out.assign(register);
    }
}
