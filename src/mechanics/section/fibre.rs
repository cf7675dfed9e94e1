//! The Jacobian of a single fibre's step: its new history, and its watched responses.

use super::{Fibre, Material, Move, Place, Section, Vector};
use crate::base::Result;
use crate::base::vector::dot;
use crate::mechanics::jacobian::{Linearisation, Register, Stage};
use crate::mechanics::part::body::Quantity;

/// One fibre in one step, and what its derivatives are made of.
struct Step<'a, const N: usize> {
    fibre: &'a Fibre<f64>,
    moves: &'a [Move],
    material: &'a Material,
    deformation: &'a Vector,
    /// The section's place, with `history` at this fibre's.
    place: Place,
    jacobian: &'a [f64],
}

/// Which fibre of a section, and where its history starts there.
#[derive(Clone, Copy)]
pub(super) struct Seat<'a> {
    pub index: usize,
    pub material: &'a Material,
    pub history: usize,
    /// A temporary for each history variable.
    pub spare: Register,
}

impl Section {
    /// Fills in the Jacobian of one fibre's law, and writes what belongs to that fibre alone.
    /// Returns its stress, and whether its history is touched.
    #[inline(always)]
    pub(super) fn linearise_fibre<const N: usize>(
        &self,
        Seat { index, material, history, spare }: Seat,
        (deformation, old): (&Vector, &[f64]),
        place: Place,
        watched: impl Iterator<Item = (Quantity, Register)>,
        jacobian: &mut [f64],
        out: &mut Linearisation,
    ) -> Result<(f64, bool)> {
        let (fibre, parameters) = (&self.fibres[index], &self.values[material.parameters.clone()]);
        let strain = dot(&fibre.direction[..N], deformation);
        let (stress, touched) = material.law.linearise(parameters, strain, &old[history..], jacobian)?;
        let (place, touched) =
            (Place { history: place.history + history, ..place }, touched | out.is_dense());
        let moves = &self.moves[self.first_move[index]..self.first_move[index + 1]];
        let step = Step::<N> { fibre, moves, material, deformation, place, jacobian };
        for (quantity, register) in watched {
            step.watch(index, touched, quantity, register, out);
        }
        if touched {
            step.advance(spare, out);
        }
        Ok((stress, touched))
    }
}

impl<const N: usize> Step<'_, N> {
    #[inline(always)]
    fn row(&self, row: usize) -> &[f64] {
        let columns = self.material.columns();
        &self.jacobian[row * columns..][..columns]
    }

    /// Adds `weight` times the derivative of the strain to the open sum, and after it these of the old history.
    #[inline(always)]
    fn add_strain(&self, weight: f64, by_history: &[f64], out: &mut Linearisation) {
        for i in 0..N {
            out.add(weight * self.fibre.direction[i], self.place.deformation + i);
        }
        out.add_all(by_history.iter().copied(), self.place.history);
        for Move { parameter, direction } in self.moves {
            out.add_parameter(
                weight * dot(&direction[..N], self.deformation),
                self.place.parameters + parameter,
            );
        }
    }

    /// Adds a row of the law's Jacobian to the open sum.
    fn add_row(&self, row: usize, out: &mut Linearisation) {
        let (row, history) = (self.row(row), self.material.history);
        self.add_strain(row[0], &row[1..1 + history], out);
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

    /// Writes a watched response, if it is one of this fibre, whose number is `index`.
    fn watch(
        &self,
        index: usize,
        touched: bool,
        quantity: Quantity,
        register: Register,
        out: &mut Linearisation,
    ) {
        out.enter(Stage::Response);
        match quantity {
            Quantity::Strain { fibre } if fibre == index => self.add_strain(1.0, &[], out),
            Quantity::Stress { fibre } if fibre == index => self.add_row(0, out),
            Quantity::History { fibre, variable } if fibre == index && touched => {
                self.add_row(1 + variable, out)
            }
            Quantity::History { fibre, variable } if fibre == index => {
                out.add(1.0, self.place.history + variable)
            }
            _ => return,
        }
        out.assign(register);
    }
}
