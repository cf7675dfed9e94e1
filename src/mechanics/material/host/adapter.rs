//! Runs a user's own law as sections run any other, and checks what it returns.

use std::sync::Arc;

use super::differences::{Base, Sample};
use super::routine::{INPUTS, Routine};
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result, check};
use crate::mechanics::material::interface::{MOST_VARIABLES, Uniaxial};

pub(crate) struct HostLaw {
    name: String,
    parameters: Vec<String>,
    history: Vec<String>,
    routine: Box<dyn Routine>,
}

/// The names in a list, which must be fit for paths.
fn names(what: &str, list: &str, taken: &[&str]) -> Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    for name in list.split([' ', ',']).filter(|name| !name.is_empty()) {
        if !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
            fail!(
                InvalidValue,
                "the {what} \"{name}\" has more than letters, digits and underscores; rename it"
            );
        }
        if taken.contains(&name) || names.iter().any(|earlier| earlier == name) {
            fail!(
                InvalidValue,
                "the {what} \"{name}\" is given twice, or is one of {}; rename it",
                taken.join(", ")
            );
        }
        if names.len() == MOST_VARIABLES {
            fail!(
                TooLarge,
                "a law's limit is {MOST_VARIABLES} of each, and it has more than that of {what}s"
            );
        }
        names.push(name.into());
    }
    Ok(names)
}

impl HostLaw {
    /// The lists of parameters and of history variables are separated by blanks or commas. Once they are
    /// accepted, `routine` is given the number of history variables.
    pub(crate) fn uniaxial<R: Routine>(
        name: &str,
        [parameters, history]: [&str; 2],
        routine: impl FnOnce(usize) -> R,
    ) -> Result<Arc<dyn Uniaxial>> {
        if name.is_empty() {
            fail!(
                InvalidValue,
                "the law's name is empty; give it one, which saved states are checked against"
            );
        }
        let parameters = names("parameter", parameters, &["area", "mass"])?;
        let history = names("history variable", history, &["strain", "stress", "force", "deformation"])?;
        Ok(Arc::new(Self {
            name: name.into(),
            routine: Box::new(routine(history.len())),
            parameters,
            history,
        }))
    }

    fn inputs<'a>(
        &self,
        room: &'a mut [f64; INPUTS],
        strain: f64,
        old: &[f64],
        parameters: &[f64],
    ) -> &'a mut [f64] {
        let (history, inputs) = (self.history.len(), &mut room[..1 + self.history.len() + parameters.len()]);
        inputs[0] = strain;
        inputs[1..=history].copy_from_slice(&old[..history]);
        inputs[1 + history..].copy_from_slice(parameters);
        inputs
    }

    /// The step's outputs and tangent; `None` where it has no finite solution.
    fn sample(&self, inputs: &[f64]) -> Result<Option<Sample>> {
        let mut sample = Sample { outputs: [0.0; 1 + MOST_VARIABLES], tangent: 0.0 };
        let outputs = &mut sample.outputs[..=self.history.len()];
        sample.tangent = match self.routine.step(inputs, outputs) {
            Err(error) if error.kind() == ErrorKind::NotConverged && !error.is_fatal() => return Ok(None),
            answer => answer.map_err(|error| self.within(error))?,
        };
        Ok((sample.tangent.is_finite() && check::all_finite(outputs)).then_some(sample))
    }

    /// A step that must have a solution.
    fn solved(&self, inputs: &[f64]) -> Result<Sample> {
        let Some(sample) = self.sample(inputs)? else {
            fail!(
                HostFailed,
                "law \"{}\" has no finite stress, tangent and history at a strain of {}; check its parameters, and that it sets them all",
                self.name,
                inputs[0]
            );
        };
        Ok(sample)
    }

    fn within(&self, error: Error) -> Error {
        error.within(format_args!("law \"{}\"", self.name))
    }
}

impl Uniaxial for HostLaw {
    fn name(&self) -> &str {
        &self.name
    }

    fn parameters(&self) -> Vec<&str> {
        self.parameters.iter().map(String::as_str).collect()
    }

    fn history(&self) -> Vec<&str> {
        self.history.iter().map(String::as_str).collect()
    }

    fn check(&self, parameters: &[f64]) -> Result<()> {
        self.routine.check(parameters)?;
        let Some(virgin) =
            self.sample(self.inputs(&mut [0.0; INPUTS], 0.0, &[0.0; MOST_VARIABLES], parameters))?
        else {
            fail!(
                InvalidValue,
                "it has no finite stress and tangent at zero strain; check its parameters, and that it sets both"
            );
        };
        check::require(
            "its virgin stress at zero strain",
            virgin.outputs[0],
            virgin.outputs[0] == 0.0,
            "zero; apply a prestress as a load",
        )
    }

    fn respond_alone(
        &self,
        parameters: &[f64],
        strain: f64,
        old: &[f64],
        new: &mut [f64],
    ) -> Result<[f64; 2]> {
        let (history, mut room) = (self.history.len(), [0.0; INPUTS]);
        if strain.is_finite()
            && let Some(sample) = self.sample(self.inputs(&mut room, strain, old, parameters))?
        {
            new[..history].copy_from_slice(&sample.outputs[1..=history]);
            return Ok([sample.outputs[0], sample.tangent]);
        }
        Ok([f64::NAN; 2])
    }

    fn linearise(
        &self,
        parameters: &[f64],
        strain: f64,
        old: &[f64],
        jacobian: &mut [f64],
    ) -> Result<(f64, u64)> {
        let (history, mut room) = (self.history.len(), [0.0; INPUTS]);
        let inputs = self.inputs(&mut room, strain, old, parameters);
        let (columns, sample) = (inputs.len(), self.solved(inputs)?);
        let (rows, [stress, tangent]) =
            (&mut jacobian[..(1 + history) * columns], [sample.outputs[0], sample.tangent]);
        let mut slack = 1e-6 * tangent.abs();
        if !self.routine.jacobian(inputs, rows).map_err(|error| self.within(error))? {
            let base =
                Base { sample, outputs: 1 + history, size: stress.abs().max((tangent * strain).abs()) };
            for column in 0..columns {
                let guess = if column <= history && strain != 0.0 { strain.abs() } else { 1.0 };
                let slopes =
                    base.column(inputs, column, guess, column <= history, |inputs| self.sample(inputs));
                let slopes = slopes.map_err(|error| self.within(error))?;
                rows[column..]
                    .iter_mut()
                    .step_by(columns)
                    .zip(slopes)
                    .for_each(|(entry, slope)| *entry = slope);
            }
            slack *= 1e3;
        }
        // Entries that are not finite stay: most are never used, and a derivative that meets one is refused.
        // A tangent that only speeds up Newton's method would make every gradient wrong.
        if (rows[0] - tangent).abs() > slack
            && (rows[0] - tangent).abs() > 1e-6 * self.initial(parameters, None)?[0].abs()
        {
            fail!(
                HostFailed,
                "law \"{}\" gives the tangent {tangent} at a strain of {strain}, where d stress / d strain is {}; return the consistent tangent, and check its Jacobian",
                self.name,
                rows[0]
            );
        }
        rows[0] = tangent;
        let changes = |i: usize| (0..columns).any(|j| rows[(1 + i) * columns + j] != f64::from(j == 1 + i));
        Ok((stress, (0..history).fold(0, |changed, i| changed | u64::from(changes(i)) << i)))
    }

    fn initial(&self, parameters: &[f64], by: Option<usize>) -> Result<[f64; 2]> {
        let mut room = [0.0; INPUTS];
        let inputs = self.inputs(&mut room, 0.0, &[0.0; MOST_VARIABLES], parameters);
        let as_output = |sample: Sample| Sample { outputs: [sample.tangent; _], ..sample };
        let sample = as_output(self.solved(inputs)?);
        let Some(by) = by else { return Ok([sample.tangent, 0.0]) };
        let (base, column) =
            (Base { sample, outputs: 1, size: sample.tangent.abs() }, 1 + self.history.len() + by);
        let slopes =
            base.column(inputs, column, 1.0, false, |inputs| Ok(self.sample(inputs)?.map(as_output)));
        Ok([sample.tangent, slopes.map_err(|error| self.within(error))?[0]])
    }
}
