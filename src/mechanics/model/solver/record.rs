//! What a run keeps of its steps, and the results that are made of it.

use super::state::State;
use super::structure::Structure;
use super::tape::Tape;
use crate::base::kind::fields;
use crate::base::{Kind, Result, Results, memory};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Response,
    Ddm,
    Adjoint,
}

/// A way to run, with the results of every run and then these.
macro_rules! run {
    ($name:literal $(, $result:literal)*) => {
        Kind {
            name: $name,
            parameters: &[],
            options: &[],
            results: fields![
                "converged", "completed_steps", "iterations", "displacement", "velocity", "acceleration",
                "step", "time", "response" $(, $result)*
            ],
        }
    };
}

pub const RUNS: &[(Kind, Method)] = &[
    (run!("response"), Method::Response),
    (run!("ddm", "gradient", "gradient_history", "blocks"), Method::Ddm),
    (run!("adjoint", "gradient", "tape_bytes", "repeated_steps"), Method::Adjoint),
];

#[derive(Default)]
pub struct Record {
    /// How the last run was made, if there was one.
    pub method: Option<Method>,
    pub converged: bool,
    pub completed: usize,
    /// The number of runs among which DDM shares the variables.
    pub blocks: usize,
    /// The recorded steps that have been reached, and their times.
    pub steps: Vec<usize>,
    pub times: Vec<f64>,
    /// Responses by steps, before their scales and offsets.
    pub quantities: Vec<f64>,
    /// Variables by responses by steps. An adjoint run has the last step only.
    pub gradients: Vec<f64>,
}

impl Record {
    /// Starts a run, with room for so many recorded steps.
    pub fn start(&mut self, method: Method, structure: &Structure, steps: usize) -> Result<()> {
        (self.method, self.converged, self.blocks) = (None, false, 1);
        self.clear();
        let (variables, responses) =
            (structure.definition.variables.len(), structure.definition.responses.len());
        let steps_with_gradients = match method {
            Method::Response => 0,
            Method::Ddm => steps,
            Method::Adjoint => 1,
        };
        let what = "the results of so many recorded steps";
        memory::reserve(what, &mut self.steps, steps)?;
        memory::reserve(what, &mut self.times, steps)?;
        memory::reserve(what, &mut self.quantities, steps.saturating_mul(responses))?;
        memory::reserve(
            what,
            &mut self.gradients,
            steps_with_gradients.saturating_mul(responses * variables),
        )?;
        self.method = Some(method);
        Ok(())
    }

    /// Forgets all steps.
    pub fn clear(&mut self) {
        self.completed = 0;
        self.steps.clear();
        self.times.clear();
        self.quantities.clear();
        self.gradients.clear();
    }

    /// Responses by recorded steps.
    pub fn responses(&self, structure: &Structure) -> impl Iterator<Item = f64> {
        let (numbers, responses) = (&structure.numbers, structure.definition.responses.iter().cycle());
        self.quantities
            .iter()
            .zip(responses)
            .map(|(quantity, own)| numbers[own.scale] * quantity + numbers[own.offset])
    }

    /// Variables by responses, at the last recorded step of a run that has ended well.
    pub fn last_gradient(&self, structure: &Structure) -> &[f64] {
        let count = structure.definition.variables.len() * structure.definition.responses.len();
        &self.gradients[self.gradients.len() - count..]
    }

    /// The results of the last run, as far as it came.
    pub fn results(
        &self,
        method: Method,
        structure: &Structure,
        state: &State,
        tape: &Tape,
    ) -> Result<Results> {
        let (r, nodal_shape) = (&structure.registers, structure.nodal_shape());
        let numbers = self.steps.len() + self.quantities.len() + self.gradients.len();
        memory::room("the results", numbers + 2 * nodal_shape[0] * nodal_shape[1], 16)?;

        let (variables, responses) =
            (structure.definition.variables.len(), structure.definition.responses.len());
        let mut results = Results::default();
        results.push_scalar("converged", f64::from(self.converged));
        results.push_scalar("completed_steps", self.completed as f64);
        results.push_scalar("iterations", state.newton.corrections as f64);
        for (name, vector) in
            [("displacement", r.displacement), ("velocity", r.velocity), ("acceleration", r.acceleration)]
        {
            results.push_array(name, &nodal_shape, structure.by_nodes(vector.of(&state.committed)));
        }
        results.push_vector("step", self.steps.iter().map(|&step| step as f64).collect());
        results.push_vector("time", self.times.clone());
        results.push_array("response", &[responses, self.steps.len()], self.responses(structure).collect());
        if self.converged && method != Method::Response {
            results.push_array("gradient", &[variables, responses], self.last_gradient(structure).to_vec());
        }
        match method {
            Method::Response => {}
            Method::Ddm => {
                let shape = [variables, responses, self.steps.len()];
                // A run in blocks that has failed lacks those of the later blocks.
                if self.gradients.len() == shape.iter().product() {
                    results.push_array("gradient_history", &shape, self.gradients.clone());
                }
                results.push_scalar("blocks", self.blocks as f64);
            }
            Method::Adjoint => {
                results.push_scalar("tape_bytes", tape.peak_bytes as f64);
                results.push_scalar("repeated_steps", tape.repeated_steps as f64);
            }
        }
        Ok(results)
    }
}
