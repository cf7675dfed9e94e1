//! Loads: a series in time, and the forces, member loads and ground motions that it scales.

use std::collections::BTreeMap;

use super::{Definition, Rule, Slot, item, next};
use crate::base::error::fail;
use crate::base::{Result, check};
use crate::mechanics::model::kinds::{self, Shape};

const MOST_ORDINATES: usize = 100_000_000;
const MOST_DIRECTIONS: usize = 1000;

#[derive(Clone, Debug)]
pub struct Load {
    pub shape: Shape,
    /// The slot of its factor. A path's time step and ordinates come next.
    pub factor: Slot,
    pub ordinates: usize,
    /// For each loaded node, the first of its forces.
    pub nodal: BTreeMap<usize, Slot>,
    /// For each loaded element, the first component of its load.
    pub spread: BTreeMap<usize, Slot>,
    /// The DOFs of a node along which it is the acceleration of the ground.
    pub ground: Vec<usize>,
}

/// A load's factor times its series, at one time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Amplitude {
    pub value: f64,
    /// d value / d time.
    pub rate: f64,
    /// d value / d number, for the numbers that move it.
    pub slopes: [(Slot, f64); 4],
}

impl Load {
    #[inline]
    pub fn amplitude(&self, numbers: &[f64], time: f64) -> Amplitude {
        let factor = numbers[self.factor];
        let plain = |series: f64, rate: f64| Amplitude {
            value: factor * series,
            rate: factor * rate,
            slopes: [series, 0.0, 0.0, 0.0].map(|slope| (self.factor, slope)),
        };
        match self.shape {
            Shape::Constant => plain(1.0, 0.0),
            Shape::Linear => plain(time, 1.0),
            Shape::Path => self.interpolate(numbers, time).unwrap_or_else(|| plain(0.0, 0.0)),
        }
    }

    /// A path within its ordinates. On one of them the rate is the mean of both sides.
    #[inline]
    fn interpolate(&self, numbers: &[f64], time: f64) -> Option<Amplitude> {
        let (factor, dt, first) = (numbers[self.factor], numbers[self.factor + 1], self.factor + 2);
        let (values, last, position) = (&numbers[first..][..self.ordinates], self.ordinates - 1, time / dt);
        let nearest = (position + 0.5) as usize;
        let on_ordinate = (position - nearest as f64).abs() <= 1e-14 * position.max(1.0);
        let (left, share) =
            if on_ordinate { (nearest, 0.0) } else { (position as usize, position - position.trunc()) };
        let right = left.saturating_add(usize::from(!on_ordinate));
        if right > last || (position < 0.0 && !on_ordinate) {
            return None;
        }
        let (before, after) =
            if on_ordinate { (left.saturating_sub(1), last.min(left + 1)) } else { (left, right) };
        let rate = factor * (values[after] - values[before]) / ((after - before) as f64 * dt);
        let series = values[left] + share * (values[right] - values[left]);
        let slopes = [
            (self.factor, series),
            (self.factor + 1, -rate * position),
            (first + left, factor * (1.0 - share)),
            (first + right, factor * share),
        ];
        Some(Amplitude { value: factor * series, rate, slopes })
    }
}

impl Definition {
    pub fn add_load(&mut self, series: &str, parameters: &[f64]) -> Result<usize> {
        let (number, (kind, shape)) =
            (next("load", &self.loads)?, kinds::find("series", series, kinds::SERIES)?);
        let (factor, ordinates) = match (shape, parameters) {
            (Shape::Path, [factor, dt, values @ ..]) if values.len() > 1 => {
                if values.len() > MOST_ORDINATES {
                    fail!(TooLarge, "the path has {} values; the limit is {MOST_ORDINATES}", values.len());
                }
                self.room_to_add(values.len(), 64)?;
                check::finite("factor", &[*factor])?;
                check::positive("dt", *dt)?;
                check::finite("value", values)?;
                let slot = self.numbers.push(Rule::Finite("factor"), &[*factor]);
                self.numbers.push(Rule::Positive("dt"), &[*dt]);
                self.numbers.push(Rule::Finite("value"), values);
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
                (self.numbers.push(Rule::Finite("factor"), &factor), 0)
            }
        };
        let (nodal, spread, ground) = Default::default();
        self.loads.push(Load { shape, factor, ordinates, nodal, spread, ground });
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
        let known = item("load", &self.loads, load)?.spread.get(&element).copied();
        let size = item("element", &self.elements, element)?.part.load_size();
        if size == 0 {
            fail!(InvalidValue, "element {element} takes no load of its own; load its nodes");
        }
        check::length("w", w.len(), size)?;
        let first = self.add_up("w", known, w)?;
        self.loads[load].spread.insert(element, first);
        Ok(())
    }

    /// Adds `values` to those from slot `known` on, or gives them slots of their own.
    fn add_up(&mut self, name: &'static str, known: Option<Slot>, values: &[f64]) -> Result<Slot> {
        check::finite(name, values)?;
        let Some(first) = known else { return Ok(self.numbers.push(Rule::Finite(name), values)) };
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
