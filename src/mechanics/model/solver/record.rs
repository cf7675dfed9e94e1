//! What a run keeps of its steps, and the results that are made of it.

use super::{Engine, Plan, in_element};
use crate::base::error::fail;
use crate::base::{Result, Results, memory};
use crate::mechanics::model::definition::Quantity;
use crate::mechanics::model::kinds::{Method, Nodal};

#[derive(Default)]
pub(super) struct Record {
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
    /// Starts a run, with room for these numbers of steps, responses and gradients.
    pub fn start(&mut self, method: Method, [steps, responses, gradients]: [usize; 3]) -> Result<()> {
        (self.method, self.converged, self.blocks) = (None, false, 1);
        self.clear();
        let mut room = self.steps.try_reserve(steps);
        let values = steps.saturating_mul(responses);
        let lists =
            [(&mut self.times, steps), (&mut self.quantities, values), (&mut self.gradients, gradients)];
        for (list, count) in lists {
            room = room.and(list.try_reserve(count));
        }
        if room.is_err() || !memory::has(0) {
            fail!(TooLarge, "there is no memory for the results of {steps} steps; record fewer");
        }
        self.method = Some(method);
        Ok(())
    }

    /// Forgets all steps.
    pub fn clear(&mut self) {
        self.completed = 0;
        self.steps.clear();
        self.times.clear();
        self.truncate([0, 0]);
    }

    /// Forgets all quantities and gradients after so many.
    pub fn truncate(&mut self, [quantities, gradients]: [usize; 2]) {
        self.quantities.truncate(quantities);
        self.gradients.truncate(gradients);
    }
}

impl Engine {
    /// Reads the responses of the converged trial.
    pub(super) fn measure(&mut self, plan: &Plan) -> Result<()> {
        let mut formed = None;
        for number in 0..self.definition.responses.len() {
            let quantity = match self.definition.responses[number].quantity {
                Quantity::LoadFactor => self.now.time,
                Quantity::Local(element, id) => {
                    self.parts[element].response(id).map_err(in_element(element))?
                }
                Quantity::Nodal(Nodal::Displacement, dof) => self.now.u[dof],
                Quantity::Nodal(Nodal::Velocity, dof) => self.now.v[dof],
                Quantity::Nodal(Nodal::Acceleration, dof) => self.now.a[dof],
                Quantity::Nodal(Nodal::Reaction { dynamic }, dof) => {
                    if formed.replace(dynamic) != Some(dynamic) {
                        self.find_residual(plan.dynamics.as_ref().filter(|_| dynamic));
                    }
                    self.balance.residual[dof]
                }
            };
            self.record.quantities.push(quantity);
        }
        Ok(())
    }

    /// Responses by recorded steps.
    pub fn responses(&self) -> impl Iterator<Item = f64> {
        let scales = self.definition.responses.iter().map(|response| response.scale).cycle();
        self.record
            .quantities
            .iter()
            .zip(scales)
            .map(|(q, slot)| self.numbers[slot] * q + self.numbers[slot + 1])
    }

    /// Variables by responses, at the last recorded step of a run that has ended well.
    pub fn gradient(&self) -> &[f64] {
        let count = self.definition.variables.len() * self.definition.responses.len();
        &self.record.gradients[self.record.gradients.len() - count..]
    }

    /// A vector as DOFs by nodes, with zeros where a node has fewer DOFs than others.
    pub(super) fn by_nodes(&self, vector: &[f64]) -> ([usize; 2], Vec<f64>) {
        let nodes = &self.definition.nodes;
        let most = nodes.iter().map(|node| node.dofs.len()).max().unwrap_or(0);
        let padded = nodes
            .iter()
            .flat_map(|node| vector[node.dofs.clone()].iter().chain(std::iter::repeat(&0.0)).take(most));
        ([most, nodes.len()], padded.copied().collect())
    }

    /// The most that [`Self::results`] holds.
    pub fn results_bytes(&self) -> usize {
        let (record, nodes) = (&self.record, &self.definition.nodes);
        let widest = nodes.iter().map(|node| node.dofs.len()).max().unwrap_or(0);
        16 * (record.steps.len()
            + record.quantities.len()
            + record.gradients.len()
            + 4 * widest * nodes.len())
    }

    /// The results of the last run, as far as it came.
    pub fn results(&self) -> Option<Results> {
        let (record, method, mut results) = (&self.record, self.record.method?, Results::default());
        let (variables, responses) = (self.definition.variables.len(), self.definition.responses.len());
        results.push_scalar("converged", f64::from(record.converged));
        results.push_scalar("completed_steps", record.completed as f64);
        results.push_scalar("iterations", self.iterations.count as f64);
        let motion =
            [("displacement", &self.old.u), ("velocity", &self.old.v), ("acceleration", &self.old.a)];
        for (name, vector) in motion {
            let (shape, values) = self.by_nodes(vector);
            results.push_array(name, &shape, values);
        }
        results.push_vector("step", record.steps.iter().map(|&step| step as f64).collect());
        results.push_vector("time", record.times.clone());
        results.push_array("response", &[responses, record.steps.len()], self.responses().collect());
        if record.converged && method != Method::Response {
            results.push_array("gradient", &[variables, responses], self.gradient().to_vec());
        }
        match method {
            Method::Response => {}
            Method::Ddm => {
                let shape = [variables, responses, record.steps.len()];
                // A run in blocks that has failed lacks those of the later blocks.
                if record.gradients.len() == shape.iter().product() {
                    results.push_array("gradient_history", &shape, record.gradients.clone());
                }
                results.push_scalar("blocks", record.blocks as f64);
            }
            Method::Adjoint => {
                results.push_scalar("tape_bytes", self.checkpoints.peak_bytes as f64);
                results.push_scalar("repeated_steps", self.checkpoints.repeated_steps as f64);
            }
        }
        Some(results)
    }
}
