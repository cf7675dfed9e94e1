//! A response: a scale times a quantity of the step, plus an offset.

use super::elements::{Elements, in_element};
use super::registers::{Register, Registers, TIME};
use super::structure::Structure;
use super::sweep::{Derivative, in_order};
use crate::base::Result;
use crate::mechanics::model::definition::{Nodal, Quantity, Response};

/// Where a quantity is kept.
enum Source {
    Register(Register),
    Element { element: usize, response: usize },
}

#[inline]
fn source(quantity: Quantity, r: &Registers) -> Source {
    Source::Register(match quantity {
        Quantity::Local(element, response) => return Source::Element { element, response },
        Quantity::LoadFactor => TIME,
        Quantity::Nodal(Nodal::Displacement, dof) => r.displacement.at(dof),
        Quantity::Nodal(Nodal::Velocity, dof) => r.velocity.at(dof),
        Quantity::Nodal(Nodal::Acceleration, dof) => r.acceleration.at(dof),
        Quantity::Nodal(Nodal::Reaction, dof) => r.static_residual.at(dof),
        Quantity::Nodal(Nodal::DynamicReaction, dof) => r.residual.at(dof),
    })
}

/// The quantity at a converged step, before its scale and offset.
#[inline]
pub fn measure(quantity: Quantity, r: &Registers, values: &[f64], elements: &mut Elements) -> Result<f64> {
    match source(quantity, r) {
        Source::Register(register) => Ok(values[register]),
        Source::Element { element, response } => {
            elements.parts[element].response(response).map_err(in_element(element))
        }
    }
}

/// The linear map from a committed step to [`Registers::response`]. `measured` is the response's quantity there.
#[inline]
pub fn linearise<S: Derivative>(
    sweep: &mut S,
    structure: &Structure,
    response: &Response,
    measured: f64,
) -> Result<()> {
    let (r, scale) = (&structure.registers, structure.numbers[response.scale]);
    in_order![
        S,
        match source(response.quantity, r) {
            Source::Register(register) => sweep.set(r.response, scale, register),
            Source::Element { element, response } =>
                sweep.set_local_response(r.response, scale, element, response)?,
        },
        sweep.add_slope(r.response, measured, response.scale),
        sweep.add_slope(r.response, 1.0, response.offset),
    ];
    Ok(())
}
