//! The Jacobian of an element's step in its basic system: the condensation, applied to derivatives.

use super::basic::{Basic, deformation};
use super::formulation::Equations;
use super::station::{Inside, Station, add_length};
use crate::base::Result;
use crate::base::error::fail;
use crate::mechanics::jacobian::{Linearisation, Register, Stage};
use crate::mechanics::part::body::{State, Watched};

/// The terms of one equation in the sections' forces, numbered through all sections, and in the load.
pub(super) type Sources = (Vec<(f64, usize)>, Vec<(f64, usize)>);

/// The terms of each equation, for sections of this order.
pub(super) fn sources(equations: &Equations, order: usize) -> Vec<Sources> {
    let rows = equations.unknowns + equations.basic;
    let mut sources = vec![Sources::default(); rows];
    for (point, stress) in equations.stress.iter().enumerate() {
        stress.iter().for_each(|w| sources[w.row].0.push((w.factor.value, point * order + w.column)));
    }
    for y in equations.direct.iter().filter(|y| y.column >= rows) {
        sources[y.row].1.push((y.factor.value, y.column - rows));
    }
    sources
}

impl Basic {
    /// Writes the sections' programs, and carries their conditional forces through the elimination.
    pub(super) fn linearise(
        &mut self,
        [v, w]: [&[f64]; 2],
        [old, new]: [&State; 2],
        (watched, by_length): (Watched, bool),
        out: &mut Linearisation,
    ) -> Result<Inside> {
        let (unknowns, rows, layout) = (self.equations.unknowns, self.residual.len(), out.layout());
        // The last trial has left this very matrix, unless a later one has failed.
        let mut condensed = self.solved && !out.is_dense();
        for (x, &given) in self.x.iter_mut().zip(new.internal[..unknowns].iter().chain(v).chain(w)) {
            condensed &= std::mem::replace(x, given) == given;
        }
        let at = |point: usize| deformation(&self.equations.strain[point], &self.x, false);
        let inside =
            Station::linearise(&mut self.stations, at, (old, watched), (&mut self.scratch, condensed), out)?;
        if by_length || !condensed {
            self.balance();
            self.solved = self.condense(0.0, by_length);
        }
        // A dense step only makes room, and may be at another state than the last trial.
        self.solved &= !out.is_dense();
        if !self.solved && !out.is_dense() {
            fail!(
                Singular,
                "the element is at a limit point of its own, where it has no derivative; change the step"
            );
        }
        out.enter(Stage::Conditional);
        let residuals = out.temporaries(rows);
        for i in 0..rows {
            let equation = self.matrix.equation(i);
            let (from_sections, from_loads) = &self.sources[equation];
            from_sections.iter().for_each(|&(weight, force)| out.add(weight, inside.stresses + force));
            from_loads.iter().for_each(|&(weight, load)| out.add(weight, layout.load().start + load));
            self.matrix
                .multipliers(i, out.is_dense())
                .for_each(|(k, multiplier)| out.add(-multiplier, residuals + k));
            out.assign(residuals + i);
        }
        Ok(Inside { forces: residuals + unknowns, ..inside })
    }

    /// Writes the sections' deformations. The registers of the unknowns start at `x`, and those of the
    /// basic deformations, which are assigned, follow them. Coordinate i moves the length by `lengths[i]`.
    pub(super) fn substitute(&self, inside: Inside, x: Register, lengths: &[f64], out: &mut Linearisation) {
        let residuals = inside.forces - self.equations.unknowns;
        for i in (0..self.equations.unknowns).rev() {
            let row = self.matrix.row(i);
            let scale = -row[i].recip();
            out.add(scale, residuals + i);
            self.matrix.neighbours(i, out.is_dense()).iter().for_each(|&k| out.add(scale * row[k], x + k));
            add_length(scale * row[self.x.len() + 1], lengths, out);
            out.assign(x + i);
        }
        for (point, (station, strain)) in self
            .stations
            .iter()
            .zip(&self.equations.strain)
            .enumerate()
            .filter(|(_, (station, _))| station.reads)
        {
            let (order, shift) = (station.section.order(), deformation(strain, &self.x, true));
            for (component, &shift) in shift[..order].iter().enumerate() {
                for entry in strain.iter().filter(|entry| entry.row == component) {
                    out.add(entry.factor.value, x + entry.column);
                }
                add_length(shift, lengths, out);
                out.assign(inside.strains + point * order + component);
            }
        }
    }
}
