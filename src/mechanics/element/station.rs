//! An element's integration points, and what it finds from them in its basic system.

use std::ops::Range;
use std::sync::Arc;

use crate::base::Result;
use crate::mechanics::jacobian::{Linearisation, Register};
use crate::mechanics::part::body::{State, Watched};
use crate::mechanics::section::{Place, Resultant, Scratch, Section, Vector};

/// An integration point.
#[derive(Clone)]
pub(super) struct Station {
    pub section: Arc<Section>,
    pub history: Range<usize>,
    pub parameters: Range<usize>,
    pub resultant: Resultant,
    /// Whether the last linearisation reads the derivative of its deformation.
    pub reads: bool,
}

/// The basic forces, and their slopes at fixed history.
#[derive(Clone, Copy)]
pub(super) struct Forces<const V: usize> {
    pub q: [f64; V],
    /// By rows.
    pub stiffness: [[f64; V]; V],
    /// By columns.
    pub by_load: [[f64; V]; 3],
    /// Found only by a linearisation that wants it.
    pub by_length: [f64; V],
}

/// Where the derivatives inside an element are.
#[derive(Clone, Copy)]
pub(super) struct Inside {
    /// The sections' deformations, and their forces at fixed deformations.
    pub strains: Register,
    pub stresses: Register,
    /// The basic forces, at fixed basic deformations and length.
    pub forces: Register,
    /// Whether anything reads `strains`.
    pub reads: bool,
}

impl Station {
    /// One for each section. Their parameters follow the element's `own`.
    pub(super) fn all(sections: &[Arc<Section>], own: usize) -> Vec<Self> {
        let (mut history, mut parameters) = (0..0, own..own);
        let station = |section: &Arc<Section>| {
            history = history.end..history.end + section.history();
            parameters = parameters.end..parameters.end + section.values().len();
            let (history, parameters) = (history.clone(), parameters.clone());
            Self {
                section: section.clone(),
                history,
                parameters,
                resultant: Resultant::default(),
                reads: false,
            }
        };
        sections.iter().map(station).collect()
    }

    /// Finds the resultant at a deformation, from the element's old history, and its share of the new.
    #[inline(always)]
    pub(super) fn respond(&mut self, e: &Vector, old: &[f64], new: &mut [f64]) -> Result<()> {
        self.section.respond(
            e,
            &old[self.history.start..],
            &mut new[self.history.start..],
            &mut self.resultant,
        )
    }

    /// Writes the programs of all sections, each at its `deformation`. Their resultants may be `known` already.
    /// The basic forces are left to assign.
    #[inline(always)]
    pub(super) fn linearise(
        stations: &mut [Self],
        deformation: impl Fn(usize) -> Vector,
        (old, watched): (&State, Watched),
        (scratch, known): (&mut Scratch, bool),
        out: &mut Linearisation,
    ) -> Result<Inside> {
        let (order, mut reads) = (stations[0].section.order(), false);
        let (strains, stresses) =
            (out.promises(order * stations.len()), out.temporaries(order * stations.len()));
        for (point, station) in stations.iter_mut().enumerate() {
            let place = Place {
                deformation: strains + point * order,
                force: stresses + point * order,
                history: out.layout().history().start + station.history.start,
                parameters: station.parameters.start,
            };
            let (at, found) = (
                (&deformation(point), &old.history[station.history.start..]),
                (&mut *scratch, &mut station.resultant, known),
            );
            station.reads = station.section.linearise(at, place, watched.at(point), found, out)?;
            reads |= station.reads;
        }
        Ok(Inside { strains, stresses, forces: stresses, reads })
    }
}

/// Adds `weight` times the derivative of the length, which coordinate i moves by `lengths[i]`, to the open sum.
#[inline(always)]
pub(super) fn add_length(weight: f64, lengths: &[f64], out: &mut Linearisation) {
    if !lengths.is_empty() {
        out.add_parameters(lengths.iter().map(|slope| weight * slope), 0);
    }
}
