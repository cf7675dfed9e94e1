//! The stages of the analysis, and what is recorded in them.

use super::path::{self, Segment};
use super::{Definition, Rule, Slot, item, next};
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Error, Field, Result, check};
use crate::mechanics::model::kinds::{self, Nodal, Scheme};
use crate::mechanics::newmark::Newmark;

/// The most steps of all stages together.
const MOST_STEPS: usize = 100_000_000;
const MOST_ITERATIONS: usize = 100_000;
/// Below this, rounding alone would fail the test.
const LEAST_TOLERANCE: f64 = 1e-14;

#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub scheme: Scheme,
    pub steps: usize,
    /// The slot of its first parameter.
    pub first: Slot,
    pub parameters: &'static [Field],
    /// The DOF under displacement control.
    pub controlled: Option<usize>,
    pub tolerance: f64,
    pub max_iterations: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Nodal(Nodal, usize),
    LoadFactor,
    /// An element, and the number under which it watches the response.
    Local(usize, usize),
}

/// A quantity times a scale, plus an offset.
#[derive(Clone, Copy, Debug)]
pub struct Response {
    pub quantity: Quantity,
    /// The slot of the scale. That of the offset comes next.
    pub scale: Slot,
}

impl Definition {
    /// The number of steps of all stages.
    pub fn steps(&self) -> usize {
        self.stages.iter().map(|stage| stage.steps).sum()
    }

    pub fn add_stage(
        &mut self,
        name: &str,
        steps: usize,
        parameters: &[f64],
        options: &str,
    ) -> Result<usize> {
        let (number, (kind, scheme)) =
            (next("stage", &self.stages)?, kinds::find("stage", name, kinds::STAGES)?);
        let read = || {
            let (options, values) = (Options::parse(&kind, options)?, kind.complete(parameters)?);
            check::whole("steps", steps as f64, 1, MOST_STEPS - self.steps())?;
            let tolerance = options.number("tolerance")?;
            let usable = (LEAST_TOLERANCE..=1e-2).contains(&tolerance);
            check::require("tolerance", tolerance, usable, "from 1e-14 to 1e-2")?;
            let mut controlled = None;
            let mut rules: Vec<Rule> = kind.parameters.iter().map(|field| Rule::Finite(field.name)).collect();
            match scheme {
                Scheme::LoadControl => {}
                Scheme::DisplacementControl => {
                    let index = |name| options.whole(name, 0, u32::MAX as usize);
                    controlled = Some(self.dof(index("node")?, index("dof")?)?);
                }
                Scheme::Newmark => {
                    Newmark::new(values[0], values[1], values[2])?;
                    rules = kind.parameters.iter().map(|field| Rule::NotNegative(field.name)).collect();
                    (rules[0], rules[2]) = (Rule::Positive("dt"), Rule::Positive("beta"));
                }
            }
            rules.iter().zip(&values).try_for_each(|(rule, &value)| rule.check(value))?;
            let (first, parameters) = (self.numbers.values.len(), kind.parameters);
            let max_iterations = options.whole("max_iterations", 1, MOST_ITERATIONS)?;
            Ok((
                Stage { scheme, steps, first, parameters, controlled, tolerance, max_iterations },
                rules,
                values,
            ))
        };
        let (stage, rules, values) = read().map_err(|e: Error| e.within(format!("stage \"{name}\"")))?;
        rules.into_iter().zip(values).for_each(|(rule, value)| _ = self.numbers.push(rule, &[value]));
        self.stages.push(stage);
        Ok(number)
    }

    pub fn add_response(&mut self, path: &str, parameters: &[f64]) -> Result<usize> {
        let number = next("response", &self.responses)?;
        let values = kinds::LOAD_FACTOR.complete(parameters).map_err(|e| e.within("a response"))?;
        let quantity = match *path::segments(path, &mut Default::default()) {
            [Segment("load_factor", None)] => Quantity::LoadFactor,
            [Segment("node", Some(node)), Segment(name, Some(dof))] => {
                Quantity::Nodal(kinds::find("nodal response", name, kinds::NODAL)?.1, self.dof(node, dof)?)
            }
            [Segment("element", Some(element)), _, ..] => {
                item("element", &self.elements, element)?;
                let watched = self.elements[element].part.watch(path::tail(path));
                Quantity::Local(element, watched.map_err(|e| e.within(format!("element {element}")))?)
            }
            _ => {
                let nodal = kinds::NODAL.iter().map(|entry| format!("node[i].{}[dof]", entry.0.name));
                let others = ["load_factor", "element[i].<its local response>"].map(String::from);
                return Err(Error::unknown("response", path, nodal.chain(others)));
            }
        };
        let scale = self.numbers.push(Rule::Finite("a response's scale or offset"), &values);
        self.responses.push(Response { quantity, scale });
        Ok(number)
    }

    pub fn set_recorded_steps(&mut self, steps: &[usize]) -> Result<()> {
        if steps.first() == Some(&0) || !steps.is_sorted_by(|a, b| a < b) {
            fail!(InvalidValue, "the recorded steps must count from 1 and rise; sort them, each once");
        }
        check::limit("recorded steps", steps.len(), MOST_STEPS)?;
        self.room_to_add(steps.len(), 8)?;
        self.recorded = steps.to_vec();
        Ok(())
    }
}
