//! The linear equations of the unloaded structure, as dense matrices.

use super::Engine;
use crate::base::error::fail;
use crate::base::{Result, Results, check};
use crate::mechanics::model::linear::Entries;
use crate::mechanics::part::Part;

const MOST_EQUATIONS: usize = 5000;

impl Engine {
    pub fn matrices(&mut self) -> Result<Results> {
        let (definition, n) = (self.definition.clone(), self.layout.free.len());
        if n > MOST_EQUATIONS {
            fail!(TooLarge, "the model has {n} free DOFs; dense matrices may have {MOST_EQUATIONS} rows");
        }
        self.tune(None)?;
        let mut factors = None;
        for &stage in &definition.stages {
            factors = factors.or(self.plan(stage)?.dynamics.map(|dynamics| dynamics.damping));
        }
        // The equations are ordered for the solver, and the rows by node and DOF.
        let mut dofs = self.layout.free.clone();
        dofs.sort_unstable();
        let rows: Vec<usize> = self.layout.free.iter().map(|dof| dofs.partition_point(|d| d < dof)).collect();
        let dense = |engine: &Self, name: &str, terms: &[(&Entries, f64)]| -> Result<Vec<f64>> {
            let pattern = &engine.tangent.solver.pattern;
            let (mut sum, mut matrix) = (vec![0.0; pattern.len()], check::zeros(name, n, n)?);
            terms
                .iter()
                .for_each(|(entries, scale)| engine.layout.reduce(pattern, entries, *scale, &mut sum));
            pattern.entries().for_each(|(k, row, column)| matrix[rows[row] + n * rows[column]] = sum[k]);
            Ok(matrix)
        };

        let (mut results, [by_mass, by_stiffness]) = (Results::default(), factors.unwrap_or_default());
        self.assemble_constants([true, true], true)?;
        results.push_array("mass", &[n, n], dense(self, "the mass", &[(&self.mass, 1.0)])?);
        let terms = [(&self.mass, by_mass), (&self.stiffness, by_stiffness), (&self.viscosity, 1.0)];
        results.push_array("damping", &[n, n], dense(self, "the damping", &terms)?);
        self.assemble_constants([true, true], false)?;
        results.push_array("stiffness", &[n, n], dense(self, "the stiffness", &[(&self.stiffness, 1.0)])?);

        self.try_elements()?;
        let mut loads = check::zeros("the loads", n, definition.loads.len())?;
        for (number, (load, column)) in definition.loads.iter().zip(loads.chunks_mut(n)).enumerate() {
            self.loading.amplitudes[number].rate = self.numbers[load.factor];
            self.find_residual_by_time(Part::trial_tangents)?;
            self.loading.amplitudes[number].rate = 0.0;
            column.iter_mut().zip(&dofs).for_each(|(entry, &dof)| *entry = 0.0 - self.balance.by_time[dof]);
        }
        results.push_array("load", &[n, definition.loads.len()], loads);

        let [most, nodes] = self.by_nodes(&self.now.u).0;
        let mut weights = check::zeros("the displacements", n, most * nodes)?;
        for (row, &dof) in dofs.iter().enumerate() {
            let mut moved = vec![0.0; definition.holds.len()];
            moved[dof] = 1.0;
            self.layout.follow(&self.numbers, &mut moved);
            weights[row..].iter_mut().step_by(n).zip(self.by_nodes(&moved).1).for_each(|(to, u)| *to = u);
        }
        results.push_array("displacement", &[n, most, nodes], weights);
        results.finite()
    }
}
