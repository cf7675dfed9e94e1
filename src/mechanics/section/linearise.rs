//! The Jacobian of a section's step, from those of its fibres.

use multiversion::multiversion;

use super::batch::{Batch, Group, Sums};
use super::fibre::Seat;
use super::{Material, Resultant, Section, Vector};
use crate::base::Result;
use crate::base::simd::{Column, LANES, Lanes};
use crate::mechanics::jacobian::{Linearisation, Register, Stage};
use crate::mechanics::part::body::Quantity;

/// Where a section's registers and parameters start within its part.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub deformation: Register,
    pub force: Register,
    pub history: Register,
    pub parameters: usize,
}

/// The watched quantities of one section, each with its register.
pub(crate) trait Probes: Iterator<Item = (Quantity, Register)> + Clone {}

impl<T: Iterator<Item = (Quantity, Register)> + Clone> Probes for T {}

/// Work space for any section. It grows in the dense step that makes room for all others.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    /// The Jacobian of one fibre.
    jacobian: Vec<f64>,
    /// For one batch, the stresses and then their slopes for each column of the Jacobian.
    stresses: Vec<Column>,
    /// The stresses and the tangents of each group.
    answers: Vec<[Lanes; 2]>,
    /// For each force, its slopes for the old history, and for the parameters.
    by_history: Vec<f64>,
    by_parameter: Vec<f64>,
}

impl Material {
    /// The columns of its Jacobian.
    #[inline]
    pub(super) fn columns(&self) -> usize {
        1 + self.history + self.parameters.len()
    }
}

/// The first `count` entries of a list that grows to hold them.
#[inline(always)]
fn room<T: Clone + Default>(list: &mut Vec<T>, count: usize) -> &mut [T] {
    if list.len() < count {
        list.resize(count, T::default());
    }
    &mut list[..count]
}

impl Section {
    /// Writes the conditional force, the watched responses and the new history, for the step that goes from
    /// the old history to the deformation of `at`.
    /// Finds the resultant too, unless it is `known`, and says whether anything reads the derivative of the deformation.
    #[inline(always)]
    pub(crate) fn linearise(
        &self,
        at: (&Vector, &[f64]),
        place: Place,
        watched: impl Probes,
        (scratch, sum, known): (&mut Scratch, &mut Resultant, bool),
        out: &mut Linearisation,
    ) -> Result<bool> {
        let touched = match self.order {
            1 => self.linearise_alone(at, place, watched.clone(), (scratch, sum), out),
            2 => linearise::<2, _>(self, at, place, watched.clone(), (scratch, (!known).then_some(sum)), out),
            _ => linearise::<4, _>(self, at, place, watched.clone(), (scratch, (!known).then_some(sum)), out),
        }?;
        let any_watched = watched.clone().next().is_some();
        if any_watched {
            self.watch(place, watched.clone(), sum, out);
        }
        Ok(touched | any_watched)
    }

    /// Writes the watched responses of the section as a whole.
    fn watch(&self, place: Place, watched: impl Probes, sum: &Resultant, out: &mut Linearisation) {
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
    }

    /// A section of one fibre, whose only dimension, if it has one, is its area.
    fn linearise_alone(
        &self,
        (deformation, old): (&Vector, &[f64]),
        place: Place,
        watched: impl Probes,
        (scratch, sum): (&mut Scratch, &mut Resultant),
        out: &mut Linearisation,
    ) -> Result<bool> {
        let (material, area) = (&self.materials[0], self.fibres[0].area);
        let row = room(&mut scratch.jacobian, (1 + material.history) * material.columns());
        let seat = Seat { index: 0, material, history: 0, spare: out.temporaries(material.history) };
        let (stress, touched) =
            self.linearise_fibre::<1>(seat, (deformation, old), place, watched.clone(), row, out)?;
        (sum.force[0], sum.tangent[0][0]) = (stress * area, row[0] * area);
        let (by_history, by_parameter) = row[1..material.columns()].split_at(material.history);
        out.enter(Stage::Conditional);
        out.add_all(by_history.iter().map(|slope| area * slope), place.history);
        if material.parameters.start > 0 {
            out.add_parameter(stress, place.parameters);
        }
        out.add_parameters(
            by_parameter.iter().map(|slope| area * slope),
            place.parameters + material.parameters.start,
        );
        out.assign(place.force);
        Ok(touched)
    }
}

/// A section of `N` deformations, but for its own watched responses. Says whether any history is touched.
#[multiversion(targets("x86_64+avx2"))]
fn linearise<const N: usize, W: Probes>(
    section: &Section,
    at: (&Vector, &[f64]),
    place: Place,
    watched: W,
    found: (&mut Scratch, Option<&mut Resultant>),
    out: &mut Linearisation,
) -> Result<bool> {
    let (scratch, total) = found;
    let every = if out.is_dense() || watched.clone().next().is_some() { u64::MAX } else { 0 };
    let remembers = out.any_live(place.history..place.history + section.history);
    // A whole group is written at once, so each force's slopes have room for one more.
    let (span, parameters) = (section.history + LANES, section.values.len());
    let (by_history, by_parameter) =
        (room(&mut scratch.by_history, N * span), room(&mut scratch.by_parameter, N * parameters));
    by_parameter.fill(0.0);
    let (answers, mut strains) = (room(&mut scratch.answers, section.groups.len()), Column::default());
    let (spare, mut any_touched) = (out.temporaries(section.longest_history), false);
    for batch in &section.batches {
        let (material, groups) = (&section.materials[batch.material], &section.groups[batch.groups.clone()]);
        let stresses = room(&mut scratch.stresses, 1 + material.columns());
        let marks = material.law.linearise_stresses(&section.strain::<N>(batch, at, &mut strains), stresses);
        if marks == u64::MAX {
            stresses.iter_mut().for_each(|column| column.set(groups.len() - 1, Lanes::ZERO));
        }
        let mut left = (marks | every) & ((1 << batch.count) - 1);
        while left != 0 {
            let fibre = left.trailing_zeros() as usize;
            let row = room(&mut scratch.jacobian, (1 + material.history) * material.columns());
            let history = batch.history + fibre * material.history;
            let seat = Seat { index: batch.first + fibre, material, history, spare };
            let (stress, touched) =
                section.linearise_fibre::<N>(seat, at, place, watched.clone(), row, out)?;
            stresses[0].0[fibre] = stress;
            stresses[1..].iter_mut().zip(&*row).for_each(|(column, &slope)| column.0[fibre] = slope);
            (left, any_touched) = (left & (left - 1), any_touched | touched);
        }
        for (k, answer) in answers[batch.groups.clone()].iter_mut().enumerate() {
            *answer = [stresses[0].get(k), stresses[1].get(k)];
        }
        let (of_history, of_parameters) = stresses[2..].split_at(material.history);
        if remembers {
            weigh_history::<N>(batch, groups, of_history, by_history, span);
        }
        for (parameter, slopes) in material.parameters.clone().zip(of_parameters) {
            if out.wants(place.parameters + parameter) {
                let mut sums = [Lanes::ZERO; N];
                for (k, group) in groups.iter().enumerate() {
                    (0..N).for_each(|i| sums[i] += slopes.get(k) * group.lever[i]);
                }
                let sums = Lanes::sums(&sums);
                (0..N).for_each(|i| by_parameter[i * parameters + parameter] += sums[i]);
            }
        }
    }
    if let Some(total) = total {
        let mut sums = Sums::<N>::ZERO;
        section.groups.iter().zip(&*answers).for_each(|(group, &answers)| sums.add(group, answers));
        sums.total(total);
    }
    for (dimension, pulls) in section.pulls.iter().enumerate() {
        if out.wants(place.parameters + dimension) {
            let slopes = pulls.slopes::<N>(&section.groups, answers, at.0);
            (0..N).for_each(|i| by_parameter[i * parameters + dimension] = slopes[i]);
        }
    }
    out.enter(Stage::Conditional);
    for i in 0..N {
        if remembers {
            out.add_all(by_history[i * span..][..section.history].iter().copied(), place.history);
        }
        out.add_parameters(by_parameter[i * parameters..][..parameters].iter().copied(), place.parameters);
        out.assign(place.force + i);
    }
    Ok(any_touched)
}

/// Writes each force's slopes for a batch's history into its row of `weights`, from the stresses' `slopes`.
#[inline(always)]
fn weigh_history<const N: usize>(
    batch: &Batch,
    groups: &[Group],
    slopes: &[Column],
    weights: &mut [f64],
    span: usize,
) {
    for i in 0..N {
        let weights = &mut weights[i * span + batch.history..];
        if let [slopes] = slopes {
            for (k, (weights, group)) in weights.as_chunks_mut().0.iter_mut().zip(groups).enumerate() {
                *weights = *(slopes.get(k) * group.lever[i]);
            }
            continue;
        }
        for (variable, column) in slopes.iter().enumerate() {
            for (fibre, slope) in column.0[..batch.count].iter().enumerate() {
                weights[fibre * slopes.len() + variable] =
                    slope * groups[fibre / LANES].lever[i][fibre % LANES];
            }
        }
    }
}
