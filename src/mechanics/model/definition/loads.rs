//! Loads: a series in time, and the forces, member loads and ground motions that it scales.

use super::items::Load;
use super::kinds;
use super::lists::{Definition, item, next};
use super::numbers::{Bound, Slot};
use super::series::{Series, Shape};
use crate::base::error::fail;
use crate::base::{Result, check};

const MOST_ORDINATES: usize = 100_000_000;
const MOST_DIRECTIONS: usize = 1000;

impl Definition {
    pub fn add_load(&mut self, series: &str, parameters: &[f64]) -> Result<usize> {
        let (number, (kind, shape)) =
            (next("load", &self.loads)?, kinds::find("series", series, kinds::SERIES)?);
        let (factor, ordinates) = match (shape, parameters) {
            (Shape::Path, [factor, dt, values @ ..]) if values.len() > 1 => {
                if values.len() > MOST_ORDINATES {
                    fail!(TooLarge, "the path has {} values; the limit is {MOST_ORDINATES}", values.len());
                }
                self.numbers.reserve(2 + values.len())?;
                check::finite("factor", &[*factor])?;
                check::positive("dt", *dt)?;
                check::finite("value", values)?;
                let slot = self.numbers.push(Bound::Finite("factor"), &[*factor]);
                self.numbers.push(Bound::Positive("dt"), &[*dt]);
                self.numbers.push(Bound::Finite("value"), values);
                (slot, values.len())
            }
            (Shape::Path, _) => fail!(
                WrongSize,
                "series \"path\": {} parameters were given; it takes factor, dt and two values or more",
                parameters.len()
            ),
            _ => {
                let factor =
                    kind.complete(parameters).map_err(|e| e.within(format!("series \"{series}\"")))?;
                (self.numbers.push(Bound::Finite("factor"), &factor), 0)
            }
        };
        let (nodal, distributed, ground) = Default::default();
        self.loads.push(Load { series: Series { shape, factor, ordinates }, nodal, distributed, ground });
        Ok(number)
    }

    pub fn add_nodal_load(&mut self, load: usize, node: usize, force: &[f64]) -> Result<()> {
        let known = item("load", &self.loads, load)?.nodal.get(&node).copied();
        check::length("force", force.len(), item("node", &self.nodes, node)?.dofs.len())?;
        let first = self.add_up("force", known, force)?;
        self.loads[load].nodal.insert(node, first);
        Ok(())
    }

    pub fn add_element_load(&mut self, load: usize, element: usize, w: &[f64]) -> Result<()> {
        let known = item("load", &self.loads, load)?.distributed.get(&element).copied();
        let size = item("element", &self.elements, element)?.part.load_size();
        if size == 0 {
            fail!(InvalidValue, "element {element} takes no load of its own; load its nodes");
        }
        check::length("w", w.len(), size)?;
        let first = self.add_up("w", known, w)?;
        self.loads[load].distributed.insert(element, first);
        Ok(())
    }

    /// Adds `values` to those from slot `known` on, or gives them slots of their own.
    fn add_up(&mut self, name: &'static str, known: Option<Slot>, values: &[f64]) -> Result<Slot> {
        check::finite(name, values)?;
        let Some(first) = known else { return Ok(self.numbers.push(Bound::Finite(name), values)) };
        let sums: Vec<f64> = values.iter().zip(&self.numbers.values[first..]).map(|(a, b)| a + b).collect();
        check::finite(name, &sums)?;
        self.numbers.values[first..][..sums.len()].copy_from_slice(&sums);
        Ok(first)
    }

    pub fn add_ground_motion(&mut self, load: usize, dof: usize) -> Result<()> {
        item("load", &self.loads, load)?;
        if !self.nodes.iter().any(|node| dof < node.dofs.len()) {
            fail!(OutOfRange, "no node has a DOF {dof} for the ground to move along; add the nodes first");
        }
        check::limit("directions of one ground motion", self.loads[load].ground.len() + 1, MOST_DIRECTIONS)?;
        self.loads[load].ground.push(dof);
        Ok(())
    }
}
