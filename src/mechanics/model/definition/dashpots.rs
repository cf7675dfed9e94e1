//! Linear viscous dampers between two nodes.

use super::items::Dashpot;
use super::lists::{Definition, next};
use super::numbers::Bound;
use crate::base::error::fail;
use crate::base::{Result, check};

impl Definition {
    pub fn add_dashpot(&mut self, nodes: &[usize], coefficient: f64, direction: &[f64]) -> Result<usize> {
        let (number, bound) =
            (next("dashpot", &self.dashpots)?, Bound::NotNegative("a dashpot's coefficient"));
        check::length("nodes", nodes.len(), 2)?;
        if nodes[0] == nodes[1] {
            fail!(InvalidValue, "node {} is given twice; a dashpot joins different nodes", nodes[0]);
        }
        bound.check(coefficient)?;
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
        self.dashpots.push(Dashpot { coefficient: self.numbers.push(bound, &[coefficient]), dofs, weights });
        Ok(number)
    }
}
