//! A section's fibres in batches of one material, side by side in vector lanes, and the sums over them.

use std::array::from_fn;
use std::hint::black_box;
use std::ops::Range;

use multiversion::multiversion;

use super::{Material, Resultant, Section, Vector};
use crate::base::Result;
use crate::base::simd::{Column, LANES, Lanes, keep_loop};
use crate::base::vector::dot;
use crate::mechanics::material::Fibres;

/// Neighbouring fibres of one material, which its law takes in one call.
pub(super) struct Batch {
    pub material: usize,
    /// The number of its first fibre, and where that one's history starts.
    pub first: usize,
    pub history: usize,
    pub count: usize,
    pub groups: Range<usize>,
}

/// The fibres of a batch that share a vector. A lane without a fibre is all zeros.
#[derive(Default)]
pub(super) struct Group {
    pub direction: [Lanes; 4],
    /// Area times direction.
    pub lever: [Lanes; 4],
}

impl Group {
    pub(super) fn set(&mut self, lane: usize, direction: Vector, lever: Vector) {
        (0..4).for_each(|i| (self.direction[i][lane], self.lever[i][lane]) = (direction[i], lever[i]));
    }
}

/// How one dimension changes the direction and the lever of a fibre.
pub(super) struct Pull {
    pub group: usize,
    pub lane: usize,
    pub direction: Vector,
    pub lever: Vector,
}

/// All that one dimension moves or resizes.
pub(super) enum Pulls {
    /// A listed fibre.
    Fibre(Pull),
    /// The numbers of groups, each with its changes.
    Groups(Vec<(usize, Group)>),
}

impl Pulls {
    /// Adds the next fibre. One that is `alone` is all that the dimension has.
    pub(super) fn push(&mut self, pull: Pull, alone: bool) {
        match self {
            Self::Groups(pulls) if !alone => {
                let (_, mut all) = pulls.pop_if(|last| last.0 == pull.group).unwrap_or_default();
                all.set(pull.lane, pull.direction, pull.lever);
                pulls.push((pull.group, all));
            }
            _ => *self = Self::Fibre(pull),
        }
    }

    /// What the dimension does to the first `N` forces, from the stresses and tangents of all groups.
    #[inline(always)]
    pub(super) fn slopes<const N: usize>(
        &self,
        groups: &[Group],
        answers: &[[Lanes; 2]],
        e: &Vector,
    ) -> [f64; N] {
        match self {
            Self::Fibre(Pull { group, lane, direction, lever }) => {
                let ([stress, tangent], lane) = (&answers[*group], lane % LANES);
                let change = tangent[lane] * dot(&direction[..N], &e[..N]);
                from_fn(|i| stress[lane] * lever[i] + change * groups[*group].lever[i][lane])
            }
            Self::Groups(pulls) => {
                let mut sums = [Lanes::ZERO; N];
                for (group, Group { direction, lever }) in pulls {
                    let (&[stress, tangent], group) = (&answers[*group], &groups[*group]);
                    let change = tangent * Lanes::combine::<N>(direction, e);
                    for (i, sum) in sums.iter_mut().enumerate() {
                        *sum += stress * lever[i] + change * group.lever[i];
                    }
                }
                Lanes::sums(&sums)
            }
        }
    }
}

/// The first `N` forces and their tangent up to its diagonal, summed lane by lane.
pub(super) struct Sums<const N: usize> {
    force: [Lanes; N],
    tangent: [[Lanes; N]; N],
}

impl<const N: usize> Sums<N> {
    pub(super) const ZERO: Self = Self { force: [Lanes::ZERO; N], tangent: [[Lanes::ZERO; N]; N] };

    #[inline(always)]
    pub(super) fn add(&mut self, group: &Group, [stress, tangent]: [Lanes; 2]) {
        for i in 0..N {
            self.force[i] += stress * group.lever[i];
            let stiffness = tangent * group.lever[i];
            for j in 0..i + 1 {
                self.tangent[i][j] += stiffness * group.direction[j];
            }
        }
    }

    #[inline(always)]
    pub(super) fn total(&self, total: &mut Resultant) {
        total.force[..N].copy_from_slice(&Lanes::sums(&self.force));
        for (i, row) in black_box(&self.tangent).iter().enumerate() {
            for (j, lanes) in row[..i + 1].iter().enumerate() {
                let sum = lanes.sum();
                (total.tangent[i][j], total.tangent[j][i]) = (sum, sum);
            }
        }
    }
}

impl Section {
    /// Puts the forces at `deformation` into the components of `sum` that it has, and finds the new history.
    #[inline(always)]
    pub(crate) fn respond(
        &self,
        deformation: &Vector,
        old: &[f64],
        new: &mut [f64],
        sum: &mut Resultant,
    ) -> Result<()> {
        match self.order {
            1 => {
                let [stress, tangent] = self.respond_alone(&self.materials[0], deformation[0], old, new)?;
                (sum.force[0], sum.tangent[0][0]) =
                    (stress * self.fibres[0].area, tangent * self.fibres[0].area);
                Ok(())
            }
            2 => respond::<2>(self, deformation, old, new, sum),
            _ => respond::<4>(self, deformation, old, new, sum),
        }
    }

    /// The stress and the tangent of a single fibre.
    #[inline(always)]
    pub(super) fn respond_alone(
        &self,
        material: &Material,
        strain: f64,
        old: &[f64],
        new: &mut [f64],
    ) -> Result<[f64; 2]> {
        material.law.respond_alone(&self.values[material.parameters.clone()], strain, old, new)
    }

    /// A batch as its law takes it, with its `strains` at the deformation `e`.
    #[inline(always)]
    pub(super) fn strain<'a, const N: usize>(
        &'a self,
        batch: &Batch,
        (e, old): (&Vector, &'a [f64]),
        strains: &'a mut Column,
    ) -> Fibres<'a> {
        for (k, group) in self.groups[batch.groups.clone()].iter().enumerate() {
            strains.set(k, Lanes::combine::<N>(&group.direction, e));
            keep_loop();
        }
        let Material { parameters, history, .. } = &self.materials[batch.material];
        let (parameters, old) = (&self.values[parameters.clone()], &old[batch.history..]);
        Fibres { count: batch.count, parameters, strains, old, history: *history }
    }

    /// The tangent of the virgin section.
    pub(crate) fn initial(&self) -> Result<[Vector; 4]> {
        let (mut sums, mut total) = (Sums::<4>::ZERO, Resultant::default());
        for batch in &self.batches {
            let material = &self.materials[batch.material];
            let [modulus, _] = material.law.initial(&self.values[material.parameters.clone()], None)?;
            let answers = [Lanes::ZERO, Lanes([modulus; LANES])];
            self.groups[batch.groups.clone()].iter().for_each(|group| sums.add(group, answers));
        }
        sums.total(&mut total);
        Ok(total.tangent)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn respond<const N: usize>(
    section: &Section,
    e: &Vector,
    old: &[f64],
    new: &mut [f64],
    total: &mut Resultant,
) -> Result<()> {
    let (mut sums, mut strains, mut answers) = (Sums::<N>::ZERO, Column::default(), [Column::default(); 2]);
    for batch in &section.batches {
        let (fibres, law) =
            (section.strain::<N>(batch, (e, old), &mut strains), &section.materials[batch.material].law);
        law.respond(&fibres, &mut new[batch.history..], &mut answers)?;
        for (k, group) in section.groups[batch.groups.clone()].iter().enumerate() {
            sums.add(group, [answers[0].get(k), answers[1].get(k)]);
        }
    }
    sums.total(total);
    Ok(())
}
