//! The Jacobian of a continuum point's step, from the small one of each branch. Its cost is linear in their number.

use std::array::from_fn;

use multiversion::multiversion;
use num_dual::DualSVec64;

use super::Answer;
use super::overlay::{Branch, Overlay, Tuned};
use super::strain_basis::Modes;
use crate::base::scalar::{slopes, variables};
use crate::base::vector::add_scaled;
use crate::mechanics::jacobian::{Linearisation, Register, Stage};

/// Where a point's registers and its law's parameters start within their part.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// The modes of the strain, and those of the stress at fixed strain.
    pub strain: Register,
    pub stress: Register,
    pub history: Register,
    pub parameters: usize,
}

/// The stress and the new history of a branch.
type Step<const D: usize, const H: usize, const N: usize> = ([DualSVec64<N>; D], [DualSVec64<N>; H]);

impl<const P: usize, const Q: usize> Branch<P, Q> {
    /// Turns derivatives with respect to the properties into those for the law's parameters.
    #[inline(always)]
    fn by_parameters(&self, by_properties: &[f64]) -> [f64; P] {
        let mut sums = [0.0; P];
        for (weight, slopes) in by_properties.iter().zip(&self.slopes) {
            add_scaled(&mut sums, *weight, slopes);
        }
        sums
    }
}

impl<L: Overlay<P, Q>, const P: usize, const Q: usize, const D: usize, const H: usize, const N: usize>
    Tuned<L, P, Q, D, H, N>
{
    /// Adds a row of a branch's Jacobian, whose columns are the distortion, the old history and the properties.
    #[inline(always)]
    fn add_row(row: &[f64; N], branch: &Branch<P, Q>, place: Place, out: &mut Linearisation) {
        out.add_all(row[..D].iter().copied(), place.strain + 1);
        out.add_all(row[D..D + H].iter().copied(), place.history);
        out.add_parameters(branch.by_parameters(&row[D + H..]).into_iter(), place.parameters);
    }

    /// Writes a branch's new history over the old. While old values are still needed, new ones wait in `spare`.
    #[inline(always)]
    fn advance(
        rows: &[[f64; N]; H],
        branch: &Branch<P, Q>,
        place: Place,
        spare: Register,
        out: &mut Linearisation,
    ) {
        let waiting = if (0..H).any(|i| out.is_live(place.history + i)) { H - 1 } else { 0 };
        out.enter(Stage::History);
        for (i, row) in rows.iter().enumerate() {
            Self::add_row(row, branch, place, out);
            out.assign(if i < waiting { spare + i } else { place.history + i });
        }
        for i in 0..waiting {
            out.add(1.0, spare + i);
            out.assign(place.history + i);
        }
    }

    /// Writes the new value of the readable variable, which follows the plastic distortion.
    #[inline(never)]
    fn watch(
        rows: &[[f64; N]; H],
        branch: &Branch<P, Q>,
        place: Place,
        register: Register,
        out: &mut Linearisation,
    ) {
        out.enter(Stage::Response);
        rows.iter().skip(D).take(1).for_each(|row| Self::add_row(row, branch, place, out));
        out.assign(register);
    }

    /// What a branch that does not flow has to write, where it is watched or the step is dense.
    #[inline(never)]
    fn stand_still(
        branch: &Branch<P, Q>,
        place: Place,
        watched: Option<Register>,
        spare: Register,
        out: &mut Linearisation,
    ) {
        let unchanged = from_fn(|i| from_fn(|j| f64::from(j == D + i)));
        watched.into_iter().for_each(|register| Self::watch(&unchanged, branch, place, register, out));
        if out.is_dense() {
            Self::advance(&unchanged, branch, place, spare, out);
        }
    }

    /// The step of a branch that flows, in dual numbers. Plain ones find out whether it does.
    #[inline(always)]
    fn flow(&self, branch: &Branch<P, Q>, old: [f64; H], strain: &Modes) -> Option<Step<D, H, N>> {
        L::flow(branch.properties, old, from_fn::<_, D, _>(|i| strain[1 + i])).filter(|_| self.yields)?;
        L::flow(variables(&branch.properties, D + H), variables(&old, D), variables(&strain[1..], 0))
    }

    #[inline(always)]
    fn write_step(
        &self,
        (strain, old): (&Modes, &[f64]),
        place: Place,
        watched: Option<Register>,
        scratch: &mut [Modes],
        out: &mut Linearisation,
    ) -> (Answer, bool) {
        let (dense, spare) = (out.is_dense(), out.temporaries(H));
        let (mut stress, mut tangent, mut shear) = ([0.0; D], [[0.0; D]; D], 0.0);
        // Only the first `remembered` history variables may have a derivative.
        let (mut by_parameters, mut reads, mut remembered) = ([[0.0; P]; D], dense, 0);
        for (index, branch) in self.branches.iter().enumerate() {
            let old: [f64; H] = from_fn(|i| old[index * H + i]);
            let own = Place { history: place.history + index * H, ..place };
            let by_history = &mut scratch[index * H..][..H];
            if out.any_live(own.history..own.history + H) {
                remembered = (index + 1) * H;
            }
            if let Some((flowing, new)) = self.flow(branch, old, strain) {
                for (i, flowing) in flowing.into_iter().enumerate() {
                    let row = slopes(flowing);
                    stress[i] += flowing.re;
                    add_scaled(&mut tangent[i], 1.0, &from_fn(|j| row[j]));
                    (0..H).for_each(|j| by_history[j][i] = row[D + j]);
                    add_scaled(&mut by_parameters[i], 1.0, &branch.by_parameters(&row[D + H..]));
                }
                let mut rows = [[0.0; N]; H];
                (0..H).for_each(|i| rows[i] = slopes(new[i]));
                watched.into_iter().for_each(|register| Self::watch(&rows, branch, own, register, out));
                Self::advance(&rows, branch, own, spare, out);
                reads = true;
                continue;
            }
            let modulus = branch.properties[0];
            for (i, elastic) in Self::elastic(strain, &old).into_iter().enumerate() {
                stress[i] += modulus * elastic;
                (0..H).for_each(|j| by_history[j][i] = if i == j { -modulus } else { 0.0 });
                add_scaled(&mut by_parameters[i], elastic, &branch.slopes[0]);
            }
            shear += modulus;
            if dense || watched.is_some() {
                Self::stand_still(branch, own, watched, spare, out);
            }
        }
        out.enter(Stage::Conditional);
        out.add_parameters(slopes(self.bulk).into_iter().map(|slope| slope * strain[0]), place.parameters);
        out.assign(place.stress);
        for (i, row) in by_parameters.into_iter().enumerate() {
            out.add_all(scratch[..remembered].iter().map(|weights| weights[i]), place.history);
            out.add_parameters(row.into_iter(), place.parameters);
            out.assign(place.stress + 1 + i);
        }
        (self.answer(strain, stress, tangent, shear), reads)
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn write_step<
    L: Overlay<P, Q>,
    const P: usize,
    const Q: usize,
    const D: usize,
    const H: usize,
    const N: usize,
>(
    law: &Tuned<L, P, Q, D, H, N>,
    at: (&Modes, &[f64]),
    place: Place,
    watched: Option<Register>,
    scratch: &mut [Modes],
    out: &mut Linearisation,
) -> (Answer, bool) {
    law.write_step(at, place, watched, scratch, out)
}
