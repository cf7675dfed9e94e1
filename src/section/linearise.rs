//! The Jacobian of a section's step, from those of its fibres.

use std::array::from_fn;

use super::{Fibre, Material, Move, Pull, Resultant, Run, Section, Vector};
use crate::Result;
use crate::body::Quantity;
use crate::kernel::{Linearisation, Register, Stage};
use crate::scalar::dot;

/// Where a section's registers and parameters start within its part.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub deformation: Register,
    pub force: Register,
    pub history: Register,
    pub parameters: usize,
}

/// Work space that fits any of the sections it was made for.
#[derive(Clone)]
pub(crate) struct Scratch {
    /// For one run, the stress row of each fibre's Jacobian, one after another, and room for the other rows of the last.
    rows: Vec<f64>,
    /// The stress and the tangent of each fibre.
    answers: Vec<[f64; 2]>,
    /// d force / d old history, and d force / d parameter.
    by_history: Vec<Vector>,
    by_parameter: Vec<Vector>,
}

impl Material {
    /// The columns of its Jacobian.
    fn columns(&self) -> usize {
        1 + self.history + self.parameters.len()
    }
}

impl Scratch {
    pub(crate) fn new<'a>(sections: impl Iterator<Item = &'a Section> + Clone) -> Self {
        let most = |size: fn(&Section) -> usize| sections.clone().map(size).max().unwrap_or(0);
        let rows = |section: &Section| {
            let materials =
                section.runs.iter().map(|run| (&section.materials[run.material], run.fibres.len()));
            materials
                .map(|(material, fibres)| (fibres + material.history) * material.columns())
                .max()
                .unwrap_or(0)
        };
        Self {
            rows: vec![0.0; most(rows)],
            answers: vec![[0.0; 2]; most(|section| section.fibres.len())],
            by_history: vec![[0.0; 4]; most(Section::history)],
            by_parameter: vec![[0.0; 4]; most(|section| section.values.len())],
        }
    }
}

/// One fibre in one step, and what its derivatives are made of.
struct Step<'a> {
    fibre: &'a Fibre<f64>,
    moves: &'a [Move],
    material: &'a Material,
    deformation: &'a [f64],
    /// The section's place, with `history` at this fibre's.
    place: Place,
    jacobian: &'a [f64],
}

impl Step<'_> {
    fn row(&self, row: usize) -> &[f64] {
        let columns = self.material.columns();
        &self.jacobian[row * columns..][..columns]
    }

    /// Adds `weight` times the derivative of the strain to the open sum.
    fn add_strain(&self, weight: f64, out: &mut Linearisation) {
        if weight == 0.0 && !out.is_dense() {
            return;
        }
        for i in 0..self.deformation.len() {
            out.add(weight * self.fibre.direction[i], self.place.deformation + i);
        }
        for Move { parameter, direction } in self.moves {
            out.add_parameter(weight * dot(direction, self.deformation), self.place.parameters + parameter);
        }
    }

    /// Adds a row of the law's Jacobian to the open sum.
    fn add_row(&self, row: usize, out: &mut Linearisation) {
        let (row, history) = (self.row(row), self.material.history);
        self.add_strain(row[0], out);
        out.add_all(row[1..=history].iter().copied(), self.place.history);
        out.add_parameters(
            row[1 + history..].iter().copied(),
            self.place.parameters + self.material.parameters.start,
        );
    }

    /// Writes the new history over the old. A variable whose old value is still needed waits in `spare`.
    fn advance(&self, spare: Register, out: &mut Linearisation) {
        let (count, first, dense) = (self.material.history, self.place.history, out.is_dense());
        let unchanged =
            |i: usize| self.row(1 + i).iter().enumerate().all(|(j, &w)| w == f64::from(j == 1 + i));
        let mut waiting = 0_u64;
        out.enter(Stage::History);
        for i in (0..count).filter(|&i| dense || !unchanged(i)) {
            self.add_row(1 + i, out);
            let needed = (i + 1..count).any(|later| dense || self.row(1 + later)[1 + i] != 0.0);
            waiting |= u64::from(needed && out.is_live(first + i)) << i;
            out.assign(if waiting >> i & 1 == 1 { spare + i } else { first + i });
        }
        for i in (0..count).filter(|i| waiting >> i & 1 == 1) {
            out.add(1.0, spare + i);
            out.assign(first + i);
        }
    }
}

impl Scratch {
    /// Adds what the history and the parameters of a run's fibres do to the force, in its first `N` components.
    #[inline(always)]
    fn add<const N: usize>(&mut self, run: &Run, fibres: &[Fibre<f64>], material: &Material) {
        let rows = || fibres.iter().zip(self.rows.chunks_exact(material.columns()));
        for variable in 0..material.history {
            let weights = self.by_history[run.history + variable..].iter_mut().step_by(material.history);
            for ((fibre, row), weights) in rows().zip(weights) {
                (0..N).for_each(|i| weights[i] = fibre.direction[i] * (fibre.area * row[1 + variable]));
            }
        }
        for (weights, column) in
            self.by_parameter[material.parameters.clone()].iter_mut().zip(1 + material.history..)
        {
            let mut sum: [f64; N] = from_fn(|i| weights[i]);
            for (fibre, row) in rows() {
                (0..N).for_each(|i| sum[i] += fibre.direction[i] * (fibre.area * row[column]));
            }
            weights[..N].copy_from_slice(&sum);
        }
    }

    /// Sets what one dimension does to the force, through the fibres that it moves.
    #[inline(always)]
    fn pull<const N: usize>(&mut self, dimension: usize, pulls: &[Pull], deformation: &Vector) {
        let mut sum = [0.0; N];
        for pull in pulls {
            let [stress, tangent] = self.answers[pull.fibre];
            let change = tangent * dot(&pull.direction[..N], &deformation[..N]);
            (0..N).for_each(|i| sum[i] += stress * pull.lever_slope[i] + change * pull.lever[i]);
        }
        self.by_parameter[dimension][..N].copy_from_slice(&sum);
    }
}

impl Section {
    /// Writes the conditional force, the watched responses and the new history, for the step that goes from
    /// the old history to the deformation of `at`.
    /// Returns the resultant, and whether anything reads the derivative of the deformation.
    pub(crate) fn linearise(
        &self,
        at: (&Vector, &[f64]),
        place: Place,
        watched: impl Iterator<Item = (Quantity, Register)> + Clone,
        scratch: &mut Scratch,
        out: &mut Linearisation,
    ) -> Result<(Resultant, bool)> {
        let (sum, touched) = match self.order {
            1 => self.linearise_fibres::<1>(at, place, watched.clone(), scratch, out),
            2 => self.linearise_fibres::<2>(at, place, watched.clone(), scratch, out),
            _ => self.linearise_fibres::<4>(at, place, watched.clone(), scratch, out),
        }?;
        out.enter(Stage::Conditional);
        let (by_history, by_parameter) =
            (&scratch.by_history[..self.history], &scratch.by_parameter[..self.values.len()]);
        for i in 0..self.order {
            out.add_all(by_history.iter().map(|weights| weights[i % 4]), place.history);
            out.add_parameters(by_parameter.iter().map(|weights| weights[i % 4]), place.parameters);
            out.assign(place.force + i);
        }
        out.enter(Stage::Response);
        for (quantity, register) in watched.clone() {
            match quantity {
                Quantity::Deformation { component } => out.add(1.0, place.deformation + component),
                Quantity::Force { component } => {
                    out.add(1.0, place.force + component);
                    out.add_all(sum.tangent[component].into_iter().take(self.order), place.deformation);
                }
                _ => continue,
            }
            out.assign(register);
        }
        Ok((sum, touched || watched.count() > 0))
    }

    /// Fills `scratch`, and writes what belongs to single fibres. Says whether any history is touched.
    fn linearise_fibres<const N: usize>(
        &self,
        (deformation, old): (&Vector, &[f64]),
        place: Place,
        watched: impl Iterator<Item = (Quantity, Register)> + Clone,
        scratch: &mut Scratch,
        out: &mut Linearisation,
    ) -> Result<(Resultant, bool)> {
        let (any_watched, dense) = (watched.clone().next().is_some(), out.is_dense());

        let mut any_touched = dense;
        scratch.by_parameter[..self.values.len()].fill([0.0; 4]);
        for run in &self.runs {
            let (material, mut first) = (&self.materials[run.material], run.history);
            let (parameters, spare) =
                (&self.values[material.parameters.clone()], out.temporaries(material.history));
            let (fibres, columns) = (&self.fibres[run.fibres.clone()], material.columns());
            for (k, (index, fibre)) in run.fibres.clone().zip(fibres).enumerate() {
                let (strain, jacobian) =
                    (dot(&fibre.direction[..N], &deformation[..N]), &mut scratch.rows[k * columns..]);
                let (stress, touched) =
                    material.law.linearise(parameters, strain, &old[first..], jacobian)?;
                scratch.answers[index] = [stress, jacobian[0]];
                if touched | any_watched | dense {
                    let place = Place { history: place.history + first, ..place };
                    let moves = &self.moves[self.first_move[index]..self.first_move[index + 1]];
                    let step =
                        Step { fibre, moves, material, deformation: &deformation[..N], place, jacobian };
                    watch_fibre(&step, index, touched, watched.clone(), out);
                    if touched | dense {
                        step.advance(spare, out);
                        any_touched = true;
                    }
                }
                first += material.history;
            }
            scratch.add::<N>(run, fibres, material);
        }
        let mut sum = Resultant::default();
        self.fibres.iter().zip(&scratch.answers).for_each(|(fibre, &answer)| sum.add::<N>(fibre, answer));
        for (dimension, pulls) in self.pulls.iter().enumerate() {
            if out.wants(place.parameters + dimension) {
                scratch.pull::<N>(dimension, pulls, deformation);
            }
        }
        Ok((sum.mirrored(), any_touched))
    }
}

/// Writes the watched responses of fibre number `index`.
fn watch_fibre(
    step: &Step,
    index: usize,
    touched: bool,
    watched: impl Iterator<Item = (Quantity, Register)>,
    out: &mut Linearisation,
) {
    out.enter(Stage::Response);
    for (quantity, register) in watched {
        match quantity {
            Quantity::Strain { fibre } if fibre == index => step.add_strain(1.0, out),
            Quantity::Stress { fibre } if fibre == index => step.add_row(0, out),
            Quantity::History { fibre, variable } if fibre == index => {
                if touched || out.is_dense() {
                    step.add_row(1 + variable, out);
                } else {
                    out.add(1.0, step.place.history + variable);
                }
            }
            _ => continue,
        }
        out.assign(register);
    }
}
