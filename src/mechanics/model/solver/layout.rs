//! Which DOFs are equations, and where each element's matrix goes in the structure's.

use crate::base::Result;
use crate::base::error::fail;
use crate::mechanics::model::definition::{Definition, Hold, Tie};
use crate::mechanics::model::linear::{Entries, Pattern};

/// An entry of an element's matrix, its position in the structure's, and its factor there.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub entry: u32,
    pub position: u32,
    pub factor: f64,
}

pub(super) struct Layout {
    /// The DOF of each equation.
    pub free: Vec<usize>,
    /// Masters are set before they are read.
    pub ties: Vec<Tie>,
    /// The elements that touch a DOF which is not free.
    pub bound: Vec<usize>,
    /// For each element.
    pub shares: Vec<Vec<Share>>,
    /// For each DOF, the equations that move it and by how much.
    terms: Vec<Vec<(usize, f64)>>,
    /// The ties' factors that `terms` and `shares` were made with.
    factors: Option<Vec<f64>>,
}

impl Layout {
    pub fn new(definition: &Definition) -> Result<(Self, Pattern)> {
        let is_free = |dof: &usize| matches!(definition.holds[*dof], Hold::Free);
        let elements = &definition.elements;
        let mut layout = Self {
            free: (0..definition.holds.len()).filter(is_free).collect(),
            ties: definition.ordered_ties(),
            bound: (0..elements.len()).filter(|&e| !elements[e].dofs.iter().all(is_free)).collect(),
            shares: Vec::new(),
            terms: vec![Vec::new(); definition.holds.len()],
            factors: None,
        };
        if layout.free.is_empty() {
            fail!(InvalidValue, "the model has no free DOF; add nodes, or fix fewer");
        }
        let renumbering = layout.pattern(definition).renumbering()?;
        layout
            .free
            .clone()
            .into_iter()
            .zip(renumbering)
            .for_each(|(dof, equation)| layout.free[equation] = dof);
        let pattern = layout.pattern(definition);
        if u32::try_from(pattern.len()).is_err() {
            fail!(TooLarge, "the stiffness has {} entries; the limit is {}", pattern.len(), u32::MAX);
        }
        Ok((layout, pattern))
    }

    fn find_terms(&mut self, numbers: &[f64]) {
        self.terms.iter_mut().for_each(Vec::clear);
        self.free.iter().enumerate().for_each(|(equation, &dof)| self.terms[dof].push((equation, 1.0)));
        for tie in &self.ties {
            for (equation, factor) in self.terms[tie.master].clone() {
                let (terms, factor) = (&mut self.terms[tie.follower], factor * tie.factor(numbers));
                match terms.iter_mut().find(|term| term.0 == equation) {
                    Some(term) => term.1 += factor,
                    None => terms.push((equation, factor)),
                }
            }
        }
    }

    /// An element couples its equations, and so do a dashpot and the mass of a follower.
    fn pattern(&mut self, definition: &Definition) -> Pattern {
        self.find_terms(&definition.numbers.values);
        let coupled = (definition.elements.iter().map(|element| &element.dofs[..]))
            .chain(definition.dashpots.iter().map(|dashpot| &dashpot.dofs[..]))
            .chain(self.ties.iter().map(|tie| std::slice::from_ref(&tie.follower)));
        let equations = |dofs: &[usize]| dofs.iter().flat_map(|&dof| &self.terms[dof]).map(|t| t.0).collect();
        Pattern::new(self.free.len(), &coupled.map(equations).collect::<Vec<_>>())
    }

    /// Visits the positions, with their factors, that an entry between two DOFs goes to.
    #[inline]
    fn spread(&self, pattern: &Pattern, row: usize, column: usize, mut visit: impl FnMut(usize, f64)) {
        for &(column, right) in &self.terms[column] {
            self.terms[row]
                .iter()
                .for_each(|&(row, left)| visit(pattern.position(row, column), left * right));
        }
    }

    /// Brings the shares to these coordinates.
    pub fn connect(&mut self, definition: &Definition, numbers: &[f64], pattern: &Pattern) {
        let factors = Some(self.ties.iter().map(|tie| tie.factor(numbers)).collect());
        if factors == self.factors {
            return;
        }
        self.find_terms(numbers);
        let shares = |dofs: &[usize]| {
            let mut shares = Vec::with_capacity(dofs.len().pow(2));
            let places = dofs.iter().flat_map(|&column| dofs.iter().map(move |&row| (row, column)));
            for (entry, (row, column)) in (0..).zip(places) {
                self.spread(pattern, row, column, |position, factor| {
                    shares.push(Share { entry, position: position as u32, factor });
                });
            }
            shares
        };
        self.shares = definition.elements.iter().map(|element| shares(&element.dofs)).collect();
        self.factors = factors;
    }

    /// Adds `scale` times a matrix between DOFs to one between equations.
    pub fn reduce(&self, pattern: &Pattern, matrix: &Entries, scale: f64, sum: &mut [f64]) {
        for &(row, column, value) in &matrix.0 {
            self.spread(pattern, row, column, |position, factor| sum[position] += scale * factor * value);
        }
    }

    /// Makes a vector of all DOFs from one of the equations.
    #[inline]
    pub fn expand(&self, numbers: &[f64], reduced: &[f64], vector: &mut [f64]) {
        vector.fill(0.0);
        self.free.iter().zip(reduced).for_each(|(&dof, value)| vector[dof] = *value);
        self.follow(numbers, vector);
    }

    /// Adds the masters' entries to their followers'.
    #[inline]
    pub fn follow(&self, numbers: &[f64], vector: &mut [f64]) {
        self.ties.iter().for_each(|tie| vector[tie.follower] += tie.factor(numbers) * vector[tie.master]);
    }

    /// The transpose of [`Self::follow`]: adds the followers' forces to their masters'.
    #[inline]
    pub fn fold(&self, numbers: &[f64], vector: &mut [f64]) {
        self.ties
            .iter()
            .rev()
            .for_each(|tie| vector[tie.master] += tie.factor(numbers) * vector[tie.follower]);
    }

    /// The equations' entries of a vector.
    #[inline]
    pub fn pick(&self, vector: &[f64], reduced: &mut [f64]) {
        reduced.iter_mut().zip(&self.free).for_each(|(entry, &dof)| *entry = vector[dof]);
    }
}
