//! The linear law that has another's initial stiffness, as a function of that law's parameters.

use std::sync::Arc;

use super::interface::{Fibres, Uniaxial};
use crate::base::Result;
use crate::base::simd::Column;

struct InitialStiffness(Arc<dyn Uniaxial>);

pub(crate) fn with_initial_stiffness(law: &Arc<dyn Uniaxial>) -> Arc<dyn Uniaxial> {
    Arc::new(InitialStiffness(law.clone()))
}

impl Uniaxial for InitialStiffness {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn parameters(&self) -> Vec<&str> {
        self.0.parameters()
    }

    fn history(&self) -> Vec<&str> {
        Vec::new()
    }

    fn check(&self, parameters: &[f64]) -> Result<()> {
        self.0.check(parameters)
    }

    fn respond_alone(&self, parameters: &[f64], strain: f64, _: &[f64], _: &mut [f64]) -> Result<[f64; 2]> {
        self.initial(parameters, None).map(|[modulus, _]| [modulus * strain, modulus])
    }

    fn respond(&self, fibres: &Fibres, _: &mut [f64], [stresses, tangents]: &mut [Column; 2]) -> Result<()> {
        let [modulus, _] = self.initial(fibres.parameters, None)?;
        for fibre in 0..fibres.count {
            (stresses.0[fibre], tangents.0[fibre]) = (modulus * fibres.strains.0[fibre], modulus);
        }
        Ok(())
    }

    fn linearise(
        &self,
        parameters: &[f64],
        strain: f64,
        _: &[f64],
        jacobian: &mut [f64],
    ) -> Result<(f64, u64)> {
        jacobian[0] = self.initial(parameters, None)?[0];
        for (i, slope) in jacobian[1..=parameters.len()].iter_mut().enumerate() {
            *slope = self.initial(parameters, Some(i))?[1] * strain;
        }
        Ok((jacobian[0] * strain, 0))
    }

    fn initial(&self, parameters: &[f64], by: Option<usize>) -> Result<[f64; 2]> {
        self.0.initial(parameters, by)
    }
}
