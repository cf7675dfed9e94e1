//! The kinds of process, and the modifiers that add modulation, filters and a mean to one.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::conte_peng::FilterBank;
use super::discrete::{Operator, Process, Term};
use super::filter::Filter;
use super::modulation::Modulation;
use crate::base::error::fail;
use crate::base::kind::{self, fields};
use crate::base::{Field, Kind, Result, check, memory};

const MOST_STEPS: usize = 1_000_000;
const MOST_TERMS: usize = 100;
const MOST_VALUES: usize = 100_000_000;

struct Entry<F> {
    kind: Kind,
    /// Whether the last parameter is a list of any length.
    open: bool,
    action: F,
}

const fn entry<F>(name: &'static str, parameters: &'static [Field], open: bool, action: F) -> Entry<F> {
    Entry { kind: Kind { name, parameters, options: &[], results: &[] }, open, action }
}

impl<F> Entry<F> {
    /// The values with their defaults. It also makes sure of the memory for a process of this many steps and terms.
    fn complete(&self, values: &[f64], steps: usize, terms: usize) -> Result<Vec<f64>> {
        check::limit("values", values.len(), MOST_VALUES)?;
        memory::room("the process", 3 * values.len() + steps * (terms + 6), 8)?;
        let fixed = self.kind.parameters.len();
        let (head, list) = values.split_at(if self.open { values.len().min(fixed) } else { values.len() });
        let head = self.kind.complete(head)?;
        check::finite("values", values)?;
        Ok([&head, list].concat())
    }
}

type Build = fn(&[f64]) -> Result<Process>;
type Modify = fn(&mut Process, &[f64]) -> Result<()>;

static KINDS: [Entry<Build>; 4] = [
    entry("white_noise", fields!["steps", "dt", "psd"], false, white_noise),
    entry("kanai_tajimi", fields!["steps", "dt", "psd", "omega", "zeta"], false, kanai_tajimi),
    entry("basis", fields!["steps", "dt", "matrix"], true, basis),
    entry("conte_peng", fields!["steps", "dt", "components"], true, conte_peng),
];

const AMIN_ANG: &[Field] =
    &[Field::plain("t1"), Field::plain("t2"), Field::plain("t3"), Field::plain("decay")];
const GAMMA: &[Field] = &[Field::plain("A"), Field::plain("B"), Field::plain("C"), Field::number("D", 0.0)];
const FILTER: &[Field] = &[Field::plain("omega"), Field::plain("zeta"), Field::number("factor", 1.0)];

static MODIFIERS: [Entry<Modify>; 5] = [
    entry("amin_ang", AMIN_ANG, false, amin_ang),
    entry("gamma", GAMMA, false, gamma),
    entry("envelope", fields!["values"], true, envelope),
    entry("add_filter", FILTER, false, add_filter),
    entry("mean", fields!["values"], true, mean),
];

/// The kinds of process, each with its parameters.
pub(crate) fn kinds() -> Vec<Kind> {
    KINDS.iter().map(|entry| entry.kind).collect()
}

/// The modifiers of a process, each with its parameters.
pub(crate) fn modifiers() -> Vec<Kind> {
    MODIFIERS.iter().map(|entry| entry.kind).collect()
}

impl Process {
    pub fn new(kind: &str, values: &[f64]) -> Result<Self> {
        let entry = kind::find("process kind", kind, &KINDS, |entry| entry.kind.name)?;
        let steps = values.first().map_or(0, |&steps| MOST_STEPS.min(steps as usize));
        let built = entry.complete(values, steps, 0).and_then(|values| (entry.action)(&values));
        built.map_err(|error| error.within(format_args!("kind \"{kind}\"")))
    }

    /// A copy with a modifier applied.
    pub fn modified(&self, modifier: &str, values: &[f64]) -> Result<Self> {
        let entry = kind::find("modifier", modifier, &MODIFIERS, |entry| entry.kind.name)?;
        let done = entry.complete(values, self.steps(), self.terms.len()).and_then(|values| {
            let mut copy = self.clone();
            (entry.action)(&mut copy, &values).map(|()| copy)
        });
        done.map_err(|error| error.within(format_args!("modifier \"{modifier}\"")))
    }

    /// Multiplies the newest term by a constant, and by a function of time if there is one.
    fn modulate(&mut self, factor: f64, modulation: Option<Modulation>) -> Result<()> {
        let newest = self.terms.len() - 1;
        let Term { weights, envelope, .. } = &mut self.terms[newest];
        let at = |step: usize| match &modulation {
            None => 1.0,
            Some(Modulation::Table(_, values)) => values[step],
            Some(other) => other.at((step + 1) as f64 * self.dt),
        };
        weights.iter_mut().enumerate().for_each(|(step, weight)| *weight *= factor * at(step));
        check::limit(
            "modulations of one term",
            envelope.modulations.len() + usize::from(modulation.is_some()),
            MOST_TERMS,
        )?;
        envelope.factor *= factor;
        envelope.modulations.extend(modulation);
        check::finite("the modulation", weights)?;
        if weights.iter().all(|&weight| weight == 0.0) {
            let end = self.dt * weights.len() as f64;
            fail!(
                InvalidValue,
                "the modulation is zero at every step; let it start before the end, t = {end:?}"
            );
        }
        Ok(())
    }

    /// One value for each step, from as many or from one.
    fn at_each_step(&self, values: &[f64]) -> Result<Vec<f64>> {
        match values.len() {
            1 => Ok(vec![values[0]; self.steps()]),
            count if count == self.steps() => Ok(values.to_vec()),
            count => fail!(
                WrongSize,
                "{count} values were given; give 1, or one for each of the {} steps",
                self.steps()
            ),
        }
    }
}

fn grid(values: &[f64]) -> Result<(usize, f64)> {
    let steps = check::whole("steps", values[0], 1, MOST_STEPS)?;
    check::positive("the time step dt", values[1])?;
    Ok((steps, values[1]))
}

fn white_noise(values: &[f64]) -> Result<Process> {
    let (steps, dt) = grid(values)?;
    check::positive("the spectral density psd", values[2])?;
    let pulse = (TAU * values[2] / dt).sqrt();
    check::positive("the variance 2 pi psd/dt", pulse * pulse)?;
    let terms = vec![Term::new(Operator::Identity, pulse, steps)];
    Ok(Process { dt, pulse: Some(pulse), mean: vec![0.0; steps], terms })
}

fn kanai_tajimi(values: &[f64]) -> Result<Process> {
    let mut process = white_noise(values)?;
    process.terms[0].operator = Operator::Filter(Filter::new(values[3], values[4], process.dt)?);
    Ok(process)
}

fn basis(values: &[f64]) -> Result<Process> {
    let ((steps, dt), entries) = (grid(values)?, &values[2..]);
    if !entries.len().is_multiple_of(steps) {
        fail!(WrongSize, "the matrix has {} entries; give whole columns of {steps} steps", entries.len());
    }
    let matrix = DMatrix::from_column_slice(steps, entries.len() / steps, entries);
    let terms = vec![Term::new(Operator::Basis(Arc::new(matrix)), 1.0, steps)];
    Ok(Process { dt, pulse: None, mean: vec![0.0; steps], terms })
}

fn conte_peng(values: &[f64]) -> Result<Process> {
    let (steps, dt) = grid(values)?;
    let terms =
        vec![Term::new(Operator::Bank(Arc::new(FilterBank::new(&values[2..], steps, dt)?)), 1.0, steps)];
    Ok(Process { dt, pulse: None, mean: vec![0.0; steps], terms })
}

fn amin_ang(process: &mut Process, values: &[f64]) -> Result<()> {
    let [t1, t2, t3, decay] = [0, 1, 2, 3].map(|i| values[i]);
    check::not_negative("t1", t1)?;
    check::require("t2", t2, t2 >= t1, "at least t1")?;
    check::require("t3", t3, t3 >= t2, "at least t2")?;
    check::not_negative("decay", decay)?;
    process.modulate(1.0, Some(Modulation::AminAng([t1, t2, t3, decay])))
}

fn gamma(process: &mut Process, values: &[f64]) -> Result<()> {
    let [a, b, c, d] = [0, 1, 2, 3].map(|i| values[i]);
    check::positive("A", a)?;
    check::not_negative("B", b)?;
    check::not_negative("C", c)?;
    process.modulate(1.0, Some(Modulation::Gamma([a, b, c, d])))
}

fn envelope(process: &mut Process, values: &[f64]) -> Result<()> {
    let factors = process.at_each_step(values)?;
    if factors.iter().all(|&factor| factor == factors[0]) {
        return process.modulate(factors[0], None);
    }
    process.modulate(1.0, Some(Modulation::Table(process.dt, factors.into())))
}

/// One more term of Sessa (2008), equation 2.12.
fn add_filter(process: &mut Process, values: &[f64]) -> Result<()> {
    let Some(pulse) = process.pulse else {
        fail!(InvalidValue, "this kind has no white noise to filter; start from \"kanai_tajimi\"");
    };
    if process.terms.len() == MOST_TERMS {
        fail!(TooLarge, "a process may have {MOST_TERMS} terms; use fewer filters, or a \"basis\"");
    }
    check::require("factor", values[2], values[2] != 0.0, "other than zero")?;
    let operator = Operator::Filter(Filter::new(values[0], values[1], process.dt)?);
    process.terms.push(Term::new(operator, pulse, process.steps()));
    process.modulate(values[2], None)
}

fn mean(process: &mut Process, values: &[f64]) -> Result<()> {
    process.mean = process.at_each_step(values)?;
    Ok(())
}
