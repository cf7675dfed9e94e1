//! The Jacobian of a section's step, from those of its fibres.

use super::{Fibre, Material, Move, Resultant, Section, Vector};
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
    jacobian: Vec<f64>,
    /// d force / d old history, and d force / d parameter.
    by_history: Vec<Vector>,
    by_parameter: Vec<Vector>,
}

impl Scratch {
    pub(crate) fn new<'a>(sections: impl Iterator<Item = &'a Section> + Clone) -> Self {
        let most = |size: fn(&Section) -> usize| sections.clone().map(size).max().unwrap_or(0);
        let jacobian = |section: &Section| {
            let size = |m: &Material| (1 + m.history) * (1 + m.history + m.parameters.len());
            section.materials.iter().map(size).max().unwrap_or(0)
        };
        Self {
            jacobian: vec![0.0; most(jacobian)],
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
        let columns = 1 + self.material.history + self.material.parameters.len();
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
        for Move { parameter, slope } in self.moves {
            out.add_parameter(
                weight * dot(&slope.direction, self.deformation),
                self.place.parameters + parameter,
            );
        }
    }

    /// Adds a row of the law's Jacobian to the open sum.
    fn add_row(&self, row: usize, out: &mut Linearisation) {
        let (row, history) = (self.row(row), self.material.history);
        self.add_strain(row[0], out);
        for (i, &weight) in row[1..=history].iter().enumerate() {
            out.add(weight, self.place.history + i);
        }
        for (parameter, &weight) in self.material.parameters.clone().zip(&row[1 + history..]) {
            out.add_parameter(weight, self.place.parameters + parameter);
        }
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

impl Section {
    /// Writes the conditional force, the watched responses and the new history.
    /// Returns the resultant, and whether anything reads the derivative of the deformation.
    pub(crate) fn linearise(
        &self,
        (deformation, old): (&Vector, &[f64]),
        place: Place,
        watched: impl Iterator<Item = (Quantity, Register)> + Clone,
        scratch: &mut Scratch,
        out: &mut Linearisation,
    ) -> (Resultant, bool) {
        let any_watched = watched.clone().next().is_some();
        let (mut sum, mut reads) = (Resultant::default(), any_watched || out.is_dense());
        let (by_parameter, by_history) =
            (&mut scratch.by_parameter[..self.values.len()], &mut scratch.by_history);
        by_parameter.fill([0.0; 4]);
        let moving = (0..self.materials[0].parameters.start).any(|i| out.wants(place.parameters + i));
        for run in &self.runs {
            let material = &self.materials[run.material];
            let (parameters, spare) =
                (&self.values[material.parameters.clone()], out.temporaries(material.history));
            for index in run.fibres.clone() {
                let (fibre, first) =
                    (&self.fibres[index], run.history + (index - run.fibres.start) * material.history);
                let strain = dot(&fibre.direction[..self.order], deformation);
                let (stress, touched) =
                    material.law.linearise(parameters, strain, &old[first..], &mut scratch.jacobian);
                let step = Step {
                    fibre,
                    moves: if moving {
                        &self.moves[self.first_move[index]..self.first_move[index + 1]]
                    } else {
                        &[]
                    },
                    material,
                    deformation: &deformation[..self.order],
                    place: Place { history: place.history + first, ..place },
                    jacobian: &scratch.jacobian,
                };
                let (row, lever) = (step.row(0), fibre.direction.map(|a| a * fibre.area));
                sum.add::<4>(fibre, [stress, row[0]]);
                for (weights, slope) in by_history[first..].iter_mut().zip(&row[1..=material.history]) {
                    *weights = lever.map(|a| a * slope);
                }
                for (parameter, slope) in material.parameters.clone().zip(&row[1 + material.history..]) {
                    (0..4).for_each(|i| by_parameter[parameter][i] += lever[i] * slope);
                }
                for Move { parameter, slope } in step.moves {
                    let force =
                        stress * slope.area + row[0] * fibre.area * dot(&slope.direction, deformation);
                    let change =
                        |i: usize| force * fibre.direction[i] + stress * fibre.area * slope.direction[i];
                    (0..4).for_each(|i| by_parameter[*parameter][i] += change(i));
                }
                if any_watched {
                    watch_fibre(&step, index, touched, watched.clone(), out);
                }
                if touched || out.is_dense() {
                    step.advance(spare, out);
                    reads = true;
                }
            }
        }
        out.enter(Stage::Conditional);
        for i in 0..self.order {
            for (register, weights) in (place.history..).zip(&by_history[..self.history]) {
                out.add(weights[i], register);
            }
            for (parameter, weights) in (place.parameters..).zip(by_parameter.iter()) {
                out.add_parameter(weights[i], parameter);
            }
            out.assign(place.force + i);
        }
        out.enter(Stage::Response);
        for (quantity, register) in watched {
            match quantity {
                Quantity::Deformation { component } => out.add(1.0, place.deformation + component),
                Quantity::Force { component } => {
                    out.add(1.0, place.force + component);
                    (0..self.order).for_each(|i| out.add(sum.tangent[component][i], place.deformation + i));
                }
                _ => continue,
            }
            out.assign(register);
        }
        (sum, reads)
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
