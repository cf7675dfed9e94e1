//! What the variables move, sorted by where it lies.

use std::collections::BTreeMap;
use std::ops::Index;

use super::Layout;
use crate::mechanics::model::definition::{Definition, Seed, Slot, Target};

/// The variable and the weight of each seed of a number, with each slot's side by side.
pub(super) struct BySlot {
    starts: Vec<usize>,
    seeds: Vec<(usize, f64)>,
}

impl BySlot {
    fn new(definition: &Definition) -> Self {
        let own = definition.seeds.iter().filter_map(|seed| match seed.target {
            Target::Number(slot) => Some((slot, (seed.variable, seed.weight))),
            Target::Inside(..) => None,
        });
        let mut starts = vec![0; definition.numbers.values.len() + 1];
        own.clone().for_each(|(slot, _)| starts[slot] += 1);
        // Each slot is filled from its end.
        (1..starts.len()).for_each(|slot| starts[slot] += starts[slot - 1]);
        let mut seeds = vec![(0, 0.0); starts[starts.len() - 1]];
        for (slot, seed) in own.rev() {
            starts[slot] -= 1;
            seeds[starts[slot]] = seed;
        }
        Self { starts, seeds }
    }
}

impl Index<Slot> for BySlot {
    type Output = [(usize, f64)];

    #[inline]
    fn index(&self, slot: Slot) -> &Self::Output {
        &self.seeds[self.starts[slot]..self.starts[slot + 1]]
    }
}

pub(super) struct Moves {
    /// The value of each variable at which all parameters are as the definition has them.
    pub origin: Vec<f64>,
    /// The variable that comes first in a row of gradients.
    pub first: usize,
    /// For each number, the variables that move it and by how much.
    pub by_slot: BySlot,
    /// The numbers that move.
    pub slots: Vec<Slot>,
    /// For each element that moves, also by its nodes: a parameter, a variable and a weight.
    pub by_element: BTreeMap<usize, Vec<(usize, usize, f64)>>,
    /// The DOF and the slot of each nodal mass that moves.
    pub masses: Vec<(usize, Slot)>,
    /// Whether the lever arm of any tie moves.
    pub ties: bool,
    /// The elements whose mass moves, and those whose initial stiffness does.
    pub matrices: [Vec<usize>; 2],
}

impl Moves {
    pub fn new(definition: &Definition, layout: &Layout) -> Self {
        let by_slot = BySlot::new(definition);
        let mut by_element = BTreeMap::<usize, Vec<_>>::new();
        for &Seed { variable, target, weight } in &definition.seeds {
            if let Target::Inside(element, i) = target {
                by_element.entry(element).or_default().push((i, variable, weight));
            }
        }
        for (number, element) in definition.elements.iter().enumerate() {
            for (i, &slot) in element.coordinates.iter().enumerate() {
                for &(variable, weight) in &by_slot[slot] {
                    by_element.entry(number).or_default().push((i, variable, weight));
                }
            }
        }
        let moves = |slot: &Slot| !by_slot[*slot].is_empty();
        let masses = definition.nodes.iter().flat_map(|node| node.dofs.clone().zip(node.masses..));
        Self {
            origin: definition
                .variables
                .iter()
                .map(|own| own.map_or(0.0, |own| definition.value(own)))
                .collect(),
            slots: (0..definition.numbers.values.len()).filter(moves).collect(),
            masses: masses.filter(|(_, slot)| moves(slot)).collect(),
            ties: layout.ties.iter().filter_map(|tie| tie.arm).flatten().any(|slot| moves(&slot)),
            first: 0,
            matrices: Default::default(),
            by_slot,
            by_element,
        }
    }

    pub fn moves(&self, slot: Slot) -> bool {
        !self.by_slot[slot].is_empty()
    }

    /// Whether M, K₀ or a tie moves.
    pub fn structural(&self) -> bool {
        self.ties || !self.masses.is_empty() || self.matrices.iter().any(|elements| !elements.is_empty())
    }

    /// The places in a row of `count` gradients of the variables that move a number, and their weights.
    #[inline]
    pub fn places(&self, slot: Slot, count: usize) -> impl Iterator<Item = (usize, f64)> {
        let all =
            self.by_slot[slot].iter().map(|&(variable, weight)| (variable.wrapping_sub(self.first), weight));
        all.filter(move |&(place, _)| place < count)
    }

    /// Adds `slope` times the derivatives of a number to a row of gradients.
    #[inline]
    pub fn add(&self, slot: Slot, slope: f64, row: &mut [f64]) {
        self.places(slot, row.len()).for_each(|(place, weight)| row[place] += slope * weight);
    }
}
