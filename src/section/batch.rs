//! A section's fibres in batches of one material, side by side in vector lanes, and the sums over them.

use std::array::from_fn;
use std::hint::black_box;

use multiversion::multiversion;

use super::{Fibre, Material, Resultant, Section, Vector};
use crate::Result;
use crate::lanes::{LANES, Lanes};
use crate::material::Fibres;
use crate::scalar::dot;

const GROUP: usize = 6;

/// Neighbouring fibres of one material. A lane without a fibre is all zeros.
pub(super) struct Batch {
    pub material: usize,
    /// The number of its first fibre, and where that one's history starts.
    pub first: usize,
    pub history: usize,
    pub count: usize,
    pub direction: [Lanes; 4],
    /// Area times direction.
    pub lever: [Lanes; 4],
}

impl Batch {
    pub(super) fn new(material: usize, first: usize, history: usize) -> Self {
        Self { material, first, history, count: 0, direction: [Lanes::ZERO; 4], lever: [Lanes::ZERO; 4] }
    }

    pub(super) fn push(&mut self, fibre: &Fibre<f64>) {
        for (i, direction) in fibre.direction.into_iter().enumerate() {
            (self.direction[i][self.count], self.lever[i][self.count]) = (direction, fibre.area * direction);
        }
        self.count += 1;
    }
}

/// How one dimension changes the direction and the lever of a fibre, or of a whole batch.
pub(super) struct Pull<T> {
    pub batch: usize,
    pub direction: [T; 4],
    pub lever: [T; 4],
}

/// All that one dimension moves or resizes.
pub(super) enum Pulls {
    /// Of a listed fibre, in this lane of its batch.
    Fibre(usize, Pull<f64>),
    Batches(Vec<Pull<Lanes>>),
}

impl Pulls {
    /// Adds the next fibre. One that is `alone` is all that the dimension has.
    pub(super) fn push(&mut self, lane: usize, pull: Pull<f64>, alone: bool) {
        match self {
            Self::Batches(pulls) if !alone => {
                let mut all = pulls.pop_if(|last| last.batch == pull.batch).unwrap_or(Pull {
                    batch: pull.batch,
                    direction: [Lanes::ZERO; 4],
                    lever: [Lanes::ZERO; 4],
                });
                (0..4).for_each(|i| {
                    (all.direction[i][lane], all.lever[i][lane]) = (pull.direction[i], pull.lever[i])
                });
                pulls.push(all);
            }
            _ => *self = Self::Fibre(lane, pull),
        }
    }

    /// What the dimension does to the first `N` forces, from the stresses and tangents of all batches.
    #[inline(always)]
    pub(super) fn slopes<const N: usize>(
        &self,
        batches: &[Batch],
        answers: &[[Lanes; 2]],
        e: &Vector,
    ) -> [f64; N] {
        match self {
            Self::Fibre(lane, Pull { batch, direction, lever }) => {
                let ([stress, tangent], lane) = (&answers[*batch], lane % LANES);
                let change = tangent[lane] * dot(&direction[..N], &e[..N]);
                from_fn(|i| stress[lane] * lever[i] + change * batches[*batch].lever[i][lane])
            }
            Self::Batches(pulls) => {
                let mut sums = [Lanes::ZERO; N];
                for Pull { batch, direction, lever } in pulls {
                    let (&[stress, tangent], batch) = (&answers[*batch], &batches[*batch]);
                    let change = tangent * Lanes::combine::<N>(direction, e);
                    for (i, sum) in sums.iter_mut().enumerate() {
                        *sum += stress * lever[i] + change * batch.lever[i];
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
    pub(super) fn add(&mut self, batch: &Batch, &[stress, tangent]: &[Lanes; 2]) {
        for i in 0..N {
            self.force[i] += stress * batch.lever[i];
            let stiffness = tangent * batch.lever[i];
            for j in 0..i + 1 {
                self.tangent[i][j] += stiffness * batch.direction[j];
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
        let (parameters, mut answers) = (&self.values[material.parameters.clone()], [Lanes::ZERO; 2]);
        material.law.respond(
            &Fibres { count: 1, parameters, strains: &Lanes([strain; LANES]), old },
            new,
            &mut answers,
        )?;
        Ok([answers[0][0], answers[1][0]])
    }

    /// The tangent of the virgin section.
    pub(crate) fn initial(&self) -> Result<[Vector; 4]> {
        let (mut sums, mut total) = (Sums::<4>::ZERO, Resultant::default());
        for run in self.batches.chunk_by(|a, b| a.material == b.material) {
            let material = &self.materials[run[0].material];
            let [modulus, _] = material.law.initial(&self.values[material.parameters.clone()], None)?;
            run.iter().for_each(|batch| sums.add(batch, &[Lanes::ZERO, Lanes([modulus; LANES])]));
        }
        sums.total(&mut total);
        Ok(total.tangent)
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn respond<const N: usize>(
    section: &Section,
    e: &Vector,
    old: &[f64],
    new: &mut [f64],
    total: &mut Resultant,
) -> Result<()> {
    let mut sums = Sums::<N>::ZERO;
    // The laws of a few batches run back to back, so that the processor works on several at once.
    for batches in section.batches.chunks(GROUP) {
        let mut answers = [[Lanes::ZERO; 2]; GROUP];
        for (batch, answers) in batches.iter().zip(&mut answers) {
            let (material, strains) =
                (&section.materials[batch.material], &Lanes::combine::<N>(&batch.direction, e));
            let parameters = &section.values[material.parameters.clone()];
            let fibres = Fibres { count: batch.count, parameters, strains, old: &old[batch.history..] };
            material.law.respond(&fibres, &mut new[batch.history..], answers)?;
        }
        batches.iter().zip(&answers).for_each(|(batch, answers)| sums.add(batch, answers));
    }
    sums.total(total);
    Ok(())
}
