//! The Jacobian of an element's step in its basic system: the condensation, applied to derivatives.

use super::basic::{Basic, deformation};
use super::formulation::Equations;
use crate::Result;
use crate::body::{State, Watched};
use crate::error::fail;
use crate::kernel::{Linearisation, Register, Stage};
use crate::section::Place;

/// Where the derivatives inside an element are.
#[derive(Clone, Copy)]
pub(super) struct Inside {
    /// The eliminated residuals, at fixed unknowns and basic deformations.
    residuals: Register,
    /// The basic forces, at fixed basic deformations and length.
    pub forces: Register,
    /// The sections' deformations.
    strains: Register,
    /// Whether anything reads those.
    pub reads: bool,
}

/// The terms of one equation in the sections' forces, numbered through all sections, and in the load.
pub(super) type Sources = (Vec<(f64, usize)>, Vec<(f64, usize)>);

/// The terms of each equation, for sections of this order.
pub(super) fn sources(equations: &Equations, order: usize) -> Vec<Sources> {
    let rows = equations.unknowns + equations.basic;
    let mut sources = vec![Sources::default(); rows];
    for (point, stress) in equations.stress.iter().enumerate() {
        stress.iter().for_each(|w| sources[w.row].0.push((w.value.re, point * order + w.column)));
    }
    for y in equations.direct.iter().filter(|y| y.column >= rows) {
        sources[y.row].1.push((y.value.re, y.column - rows));
    }
    sources
}

impl Basic {
    /// Writes the sections' programs, and carries their conditional forces through the elimination.
    pub(super) fn linearise(
        &mut self,
        [v, w]: [&[f64]; 2],
        [old, new]: [&State; 2],
        watched: Watched,
        out: &mut Linearisation,
    ) -> Result<Inside> {
        let (unknowns, rows, layout) = (self.equations.unknowns, self.residual.len(), out.layout());
        for (x, given) in self.x.iter_mut().zip(new.internal[..unknowns].iter().chain(v).chain(w)) {
            *x = *given;
        }
        let order = self.stations[0].section.order();
        let strains = out.promises(order * self.stations.len());
        let stresses = out.temporaries(order * self.stations.len());
        for (point, (station, strain)) in self.stations.iter_mut().zip(&self.equations.strain).enumerate() {
            let place = Place {
                deformation: strains + point * order,
                force: stresses + point * order,
                history: layout.history().start + station.history.start,
                parameters: station.parameters.start,
            };
            let at = (&deformation(strain, &self.x, false), &old.history[station.history.clone()]);
            (station.resultant, station.reads) =
                station.section.linearise(at, place, watched.at(point), &mut self.scratch, out)?;
        }
        self.balance();
        self.solved = self.condense(0.0, true);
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
            from_sections.iter().for_each(|&(weight, force)| out.add(weight, stresses + force));
            from_loads.iter().for_each(|&(weight, load)| out.add(weight, layout.load().start + load));
            out.add_all(
                self.matrix.row(i)[..i.min(unknowns)].iter().map(|multiplier| -multiplier),
                residuals,
            );
            out.assign(residuals + i);
        }
        let reads = self.stations.iter().any(|station| station.reads);
        Ok(Inside { residuals, forces: residuals + unknowns, strains, reads })
    }

    /// Writes the sections' deformations. The registers of the unknowns start at `x`, and those of the
    /// basic deformations, which are assigned, follow them. Coordinate i moves the length by `lengths[i]`.
    pub(super) fn substitute(&self, inside: Inside, x: Register, lengths: &[f64], out: &mut Linearisation) {
        let add_length = |weight: f64, out: &mut Linearisation| {
            if weight != 0.0 || out.is_dense() {
                out.add_parameters(lengths.iter().map(|slope| weight * slope), 0);
            }
        };
        for i in (0..self.equations.unknowns).rev() {
            let row = self.matrix.row(i);
            let scale = -row[i].recip();
            out.add(scale, inside.residuals + i);
            out.add_all(row[i + 1..self.residual.len()].iter().map(|entry| scale * entry), x + i + 1);
            add_length(scale * row[self.x.len() + 1], out);
            out.assign(x + i);
        }
        for (point, (station, strain)) in self.stations.iter().zip(&self.equations.strain).enumerate() {
            let (order, shift) = (station.section.order(), deformation(strain, &self.x, true));
            for component in (0..order).filter(|_| station.reads) {
                for entry in strain.iter().filter(|entry| entry.row == component) {
                    out.add(entry.value.re, x + entry.column);
                }
                add_length(shift[component], out);
                out.assign(inside.strains + point * order + component);
            }
        }
    }
}
