//! The mean and the standard deviation of a pushover curve: by FOSM, from one run, and by Monte Carlo.

use fesra::{Analysis, Evaluator, Model, Result, Results, Variables};

/// The pairs of concrete variables that Barbato, Gu and Conte (2010) correlate, where those come first in the order
/// fc, eps_c, fcu, eps_cu of the core and fc, eps_c, eps_cu of the cover.
pub const CONCRETE_CORRELATIONS: [(usize, usize, f64); 9] = [
    (0, 2, 0.8),
    (1, 3, 0.8),
    (0, 4, 0.8),
    (5, 6, 0.8),
    (1, 5, 0.8),
    (3, 6, 0.8),
    (2, 4, 0.64),
    (1, 6, 0.64),
    (3, 5, 0.64),
];

/// A model whose one response, at every recorded step, is the roof displacement in mm.
#[derive(Clone)]
pub struct Curve {
    pub model: Model,
    /// The parameters that each of its variables stands for.
    pub paths: Vec<Vec<String>>,
}

impl Evaluator for Curve {
    fn evaluate(&mut self, x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>) -> Result<()> {
        for (paths, &value) in self.paths.iter().zip(x) {
            paths.iter().try_for_each(|path| self.model.set_parameter(path, value))?;
        }
        let outcome = self.model.run(if gradient.is_some() { "ddm" } else { "response" });
        // A run that fails still counts for the steps that it reached.
        let results = self.model.results()?;
        values.iter_mut().zip(results.get("response")?).for_each(|(value, reached)| *value = *reached);
        outcome?;
        if let Some(gradient) = gradient {
            gradient.copy_from_slice(results.get("gradient_history")?);
        }
        Ok(())
    }
}

pub struct Pushover {
    pub curve: Curve,
    pub variables: Variables,
    pub recorded_steps: usize,
    /// The base shear of the last step, in kN.
    pub shear: f64,
}

impl Pushover {
    pub fn moments(&self, method: &str, options: &[(&str, usize)]) -> Result<Results> {
        let mut analysis = Analysis::new(method, &self.variables)?;
        options
            .iter()
            .chain(&[("responses", self.recorded_steps)])
            .try_for_each(|&(name, value)| analysis.set(name, &[value as f64]))?;
        analysis.run_parallel(&mut self.curve.clone())?;
        analysis.results()
    }

    /// Prints both estimates at each tenth of the load.
    pub fn compare(&self, samples: usize) -> Result<()> {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let fosm = self.moments("fosm", &[])?;
        let sampled = self.moments("sampled_moments", &[("samples", samples), ("threads", threads)])?;
        println!(
            "# Sampled moments are of the runs that reached each load; {} reached the full load.",
            sampled.scalar("samples")?
        );
        println!("base shear kN, FOSM mean mm, sd, sampled mean mm, sd");
        for tenth in 1..=10 {
            print!("{}", self.shear * tenth as f64 / 10.0);
            for (results, name) in [(&fosm, "mean"), (&fosm, "sd"), (&sampled, "mean"), (&sampled, "sd")] {
                print!(", {:.2}", results.get(name)?[tenth * self.recorded_steps / 10 - 1]);
            }
            println!();
        }
        Ok(())
    }
}
