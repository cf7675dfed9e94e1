//! What the variables move, sorted by where it lies. A seed is the derivative of a parameter for a variable.

use std::collections::BTreeMap;

use crate::mechanics::model::definition::{Definition, Seed, Slot, Target, Tie};

/// A seed of one of an element's parameters.
#[derive(Clone, Copy)]
pub struct ElementSeed {
    pub parameter: usize,
    pub variable: usize,
    pub weight: f64,
}

pub struct Seeds {
    /// The value of each variable at which all parameters are as the definition has them.
    pub origin: Vec<f64>,
    /// The variable and the weight of each seed of a number, in the order of the slots, and where each slot's start.
    of_numbers: Vec<(usize, f64)>,
    starts: Vec<usize>,
    /// The numbers that move.
    pub slots: Vec<Slot>,
    /// For each element that moves, also by its nodes.
    pub by_element: BTreeMap<usize, Vec<ElementSeed>>,
    pub moves_lever_arms: bool,
}

impl Seeds {
    pub fn new(definition: &Definition, ties: &[Tie]) -> Self {
        let origin =
            definition.variables.iter().map(|own| own.map_or(0.0, |own| definition.value(own))).collect();
        let (of_numbers, starts) = sort_by_slot(definition);
        let mut seeds = Self {
            origin,
            of_numbers,
            starts,
            slots: Vec::new(),
            by_element: BTreeMap::new(),
            moves_lever_arms: false,
        };
        let mut by_element = BTreeMap::<usize, Vec<_>>::new();
        for &Seed { variable, target, weight } in &definition.seeds {
            if let Target::Inside(element, parameter) = target {
                by_element.entry(element).or_default().push(ElementSeed { parameter, variable, weight });
            }
        }
        for (number, element) in definition.elements.iter().enumerate() {
            for (parameter, &slot) in element.coordinates.iter().enumerate() {
                for &(variable, weight) in seeds.of_number(slot) {
                    by_element.entry(number).or_default().push(ElementSeed { parameter, variable, weight });
                }
            }
        }
        seeds.by_element = by_element;
        seeds.slots = (0..definition.numbers.values.len()).filter(|&slot| seeds.moves(slot)).collect();
        seeds.moves_lever_arms =
            ties.iter().filter_map(|tie| tie.arm).flatten().any(|slot| seeds.moves(slot));
        seeds
    }

    /// The variables that move a number, each with its weight.
    #[inline]
    pub fn of_number(&self, slot: Slot) -> &[(usize, f64)] {
        &self.of_numbers[self.starts[slot]..self.starts[slot + 1]]
    }

    #[inline]
    pub fn moves(&self, slot: Slot) -> bool {
        self.starts[slot] < self.starts[slot + 1]
    }
}

/// A counting sort, as a record that is a random process has a seed for each of its many ordinates.
fn sort_by_slot(definition: &Definition) -> (Vec<(usize, f64)>, Vec<usize>) {
    let given = definition.seeds.iter().filter_map(|seed| match seed.target {
        Target::Number(slot) => Some((slot, (seed.variable, seed.weight))),
        Target::Inside(..) => None,
    });
    let mut starts = vec![0; definition.numbers.values.len() + 1];
    given.clone().for_each(|(slot, _)| starts[slot] += 1);
    // Each slot is filled from its end.
    (1..starts.len()).for_each(|slot| starts[slot] += starts[slot - 1]);
    let mut sorted = vec![(0, 0.0); starts[starts.len() - 1]];
    for (slot, seed) in given.rev() {
        starts[slot] -= 1;
        sorted[starts[slot]] = seed;
    }
    (sorted, starts)
}
