//! Linear viscous dampers between two nodes.

use super::{Definition, Rule, Slot, next};
use crate::base::error::fail;
use crate::base::{Result, check};

#[derive(Clone, Debug)]
pub struct Dashpot {
    pub coefficient: Slot,
    pub dofs: Vec<usize>,
    /// How far a unit of each of `dofs` stretches it.
    pub weights: Vec<f64>,
}

impl Dashpot {
    /// Its DOFs, each with its weight.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        self.dofs.iter().copied().zip(self.weights.iter().copied())
    }

    /// Its stretch, or the rate of it, from a vector of all DOFs.
    pub fn stretch(&self, motion: &[f64]) -> f64 {
        self.terms().map(|(dof, weight)| weight * motion[dof]).sum()
    }
}

impl Definition {
    pub fn add_dashpot(&mut self, nodes: &[usize], coefficient: f64, direction: &[f64]) -> Result<usize> {
        let (number, rule) = (next("dashpot", &self.dashpots)?, Rule::NotNegative("a dashpot's coefficient"));
        check::length("nodes", nodes.len(), 2)?;
        if nodes[0] == nodes[1] {
            fail!(InvalidValue, "node {} is given twice; a dashpot joins different nodes", nodes[0]);
        }
        rule.check(coefficient)?;
        check::finite("direction", direction)?;
        let (mut dofs, mut weights) = (Vec::new(), Vec::new());
        for (&node, sign) in nodes.iter().zip([-1.0, 1.0]) {
            for (dof, weight) in direction.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
                dofs.push(self.dof(node, dof)?);
                weights.push(sign * weight);
            }
        }
        if dofs.is_empty() {
            fail!(InvalidValue, "the dashpot's direction is empty or zero; give the cosines of its axis");
        }
        self.dashpots.push(Dashpot { coefficient: self.numbers.push(rule, &[coefficient]), dofs, weights });
        Ok(number)
    }
}
