//! The stages of the analysis, and what is recorded in them.

use super::items::{Quantity, Response, Stage};
use super::kinds;
use super::lists::{Definition, item, next};
use super::numbers::Bound;
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::path::{Name, Segment, split_first};
use crate::base::{Error, Kind, Result, check, memory};

/// The most steps of all stages together.
const MOST_STEPS: usize = 100_000_000;
const MOST_ITERATIONS: usize = 100_000;
/// Below this, rounding alone would fail the test.
const LEAST_TOLERANCE: f64 = 1e-14;

impl Definition {
    /// The number of steps of all stages.
    pub fn steps(&self) -> usize {
        self.stages.iter().map(|stage| stage.steps).sum()
    }

    /// Adds a stage whose parameters have been completed. `bounds` has one entry for each.
    pub fn add_stage(
        &mut self,
        kind: Kind,
        steps: usize,
        parameters: &[f64],
        bounds: &[Bound],
        options: &Options,
    ) -> Result<usize> {
        let number = next("stage", &self.stages)?;
        check::whole("steps", steps as f64, 1, MOST_STEPS - self.steps())?;
        let tolerance = options.number("tolerance")?;
        let usable = (LEAST_TOLERANCE..=1e-2).contains(&tolerance);
        check::require("tolerance", tolerance, usable, "from 1e-14 to 1e-2")?;
        let max_iterations = options.whole("max_iterations", 1, MOST_ITERATIONS)?;
        let index = |name| options.whole(name, 0, u32::MAX as usize);
        let controlled = options.has("node").then(|| self.dof(index("node")?, index("dof")?)).transpose()?;
        bounds.iter().zip(parameters).try_for_each(|(bound, &value)| bound.check(value))?;

        let first = self.numbers.values.len();
        for (&bound, &value) in bounds.iter().zip(parameters) {
            self.numbers.push(bound, &[value]);
        }
        self.stages.push(Stage { kind, steps, first, controlled, tolerance, max_iterations });
        Ok(number)
    }

    pub fn add_response(&mut self, path: &str, parameters: &[f64]) -> Result<usize> {
        let number = next("response", &self.responses)?;
        let values = kinds::LOAD_FACTOR.complete(parameters).map_err(|e| e.within("a response"))?;
        let quantity = self.find_quantity(path)?;
        let scale = self.numbers.push(Bound::Finite("a response's scale or offset"), &values);
        self.responses.push(Response { quantity, scale, offset: scale + 1 });
        Ok(number)
    }

    /// The quantity at `path`. Where it lies inside an element, the element watches it from now on.
    fn find_quantity(&mut self, path: &str) -> Result<Quantity> {
        if let Some((Segment("element", Some(element)), Some(inside))) = split_first(path) {
            item("element", &self.elements, element)?;
            let watched = self.elements[element].part.watch(inside);
            return Ok(Quantity::Local(
                element,
                watched.map_err(|e| e.within(format!("element {element}")))?,
            ));
        }
        match *Name::parse(path).unwrap_or_default().segments() {
            [Segment("load_factor", None)] => Ok(Quantity::LoadFactor),
            [Segment("node", Some(node)), Segment(name, Some(dof))] => Ok(Quantity::Nodal(
                kinds::find("nodal response", name, kinds::NODAL)?.1,
                self.dof(node, dof)?,
            )),
            _ => {
                let nodal = kinds::NODAL.iter().map(|entry| format!("node[i].{}[dof]", entry.0.name));
                let others = ["load_factor", "element[i].<its local response>"].map(String::from);
                Err(Error::unknown("response", path, nodal.chain(others)))
            }
        }
    }

    pub fn set_recorded_steps(&mut self, steps: &[usize]) -> Result<()> {
        if steps.first() == Some(&0) || !steps.is_sorted_by(|a, b| a < b) {
            fail!(InvalidValue, "the recorded steps must count from 1 and rise; sort them, each once");
        }
        check::limit("recorded steps", steps.len(), MOST_STEPS)?;
        let more = steps.len().saturating_sub(self.recorded.len());
        memory::reserve("the recorded steps", &mut self.recorded, more)?;
        steps.clone_into(&mut self.recorded);
        Ok(())
    }
}
