//! A linear system as its user sees it: matrices in, and modes and statistics out.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::complex::C;
use super::expansion::Expansion;
use super::modes::Modes;
use super::reduction::Reduced;
use super::statistics;
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, Results, check, interrupt, threads};
use crate::stochastic::probability::Variables;
use crate::stochastic::vibration::arrays::{array, frequencies};

const MOST_DOFS: usize = 5000;
/// The modes of a system of this size are found in a small part of a second.
const MOST_BRIEF_DOFS: usize = 150;
const MOST_RESPONSES: usize = 5000;

const KIND: Kind = Kind {
    name: "linear_system",
    parameters: &[],
    options: &[Field::number("modes", 0.0), Field::number("basis", 0.0)],
    results: &[],
};

pub(crate) fn linear_systems() -> Vec<Kind> {
    vec![KIND]
}

/// The system M ü + C u̇ + K u = p f(t) under one random process f, in its complex modes.
///
/// ```
/// // An oscillator's stationary variance under white noise is π psd / (c k).
/// let system = fesra::LinearSystem::new(&[2.0], &[0.5], &[80.0], &[1.0], "")?;
/// let mut noise = fesra::Variables::new();
/// noise.add_process("f", "white_noise", &[100.0, 0.1, 3.0])?;
/// let variance = system.statistic("stationary", &noise, &[])?.scalar("variance")?;
/// assert!((variance - std::f64::consts::PI * 3.0 / 40.0).abs() < 1e-14);
/// # Ok::<(), fesra::Error>(())
/// ```
#[derive(Clone)]
pub struct LinearSystem {
    solved: Arc<Solved>,
    /// Unless responses have been set, it is made at first use.
    expansion: OnceLock<Arc<Expansion>>,
}

struct Solved {
    reduced: Reduced,
    modes: Modes,
}

impl fmt::Debug for LinearSystem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "LinearSystem({} DOFs)", self.size())
    }
}

impl LinearSystem {
    /// Finds the complex modes. The matrices are column-major, with a row for each entry of the `load` p, which is
    /// −M r for a ground acceleration. DOFs may be massless. `options` may say `modes=k` to keep the lowest k
    /// complex modes, and `basis=k` to seek them among the lowest k undamped ones.
    pub fn new(
        mass: &[f64],
        damping: &[f64],
        stiffness: &[f64],
        load: &[f64],
        options: &str,
    ) -> Result<Self> {
        let (n, options) = (load.len(), Options::parse(&KIND, options)?);
        let [kept, basis] = ["modes", "basis"].map(|name| options.whole(name, 0, MOST_DOFS));
        let (kept, basis) = (kept?, basis?);
        if n > MOST_DOFS {
            fail!(TooLarge, "the system has {n} DOFs; condense it to at most {MOST_DOFS}");
        }
        for (name, matrix) in [("mass", mass), ("damping", damping), ("stiffness", stiffness)] {
            if matrix.len() != n * n {
                fail!(
                    WrongSize,
                    "the {name} has {} entries; for a load of {n} it must be {n} x {n}",
                    matrix.len()
                );
            }
            check::finite(name, matrix)?;
        }
        check::finite("load", load)?;
        if load.iter().all(|&force| force == 0.0) {
            fail!(
                InvalidValue,
                "the load is empty or zero; give the force at each DOF, or -M r for a ground motion"
            );
        }
        let solve = move |matrices: [&[f64]; 3], load: &[f64]| {
            let reduced = Reduced::new(matrices, load, basis)?;
            Ok(Solved { modes: Modes::new(&reduced, kept)?, reduced })
        };
        // An eigenvalue solver cannot be broken off, so a long one runs where an interrupted call can leave it.
        let mut solved = None;
        if n > MOST_BRIEF_DOFS && threads::can_leave_behind(24 * n * n) {
            let copy = |values: &[f64]| {
                interrupt::check()?;
                let mut copy = array("a matrix", &[values.len()])?;
                copy.copy_from_slice(values);
                Ok::<_, crate::Error>(copy)
            };
            let (mass, damping, stiffness, load) =
                (copy(mass)?, copy(damping)?, copy(stiffness)?, copy(load)?);
            solved =
                threads::leave_behind_if_interrupted(move || solve([&mass, &damping, &stiffness], &load));
        }
        let solved = solved.unwrap_or_else(|| solve([mass, damping, stiffness], load))?;
        Ok(Self { solved: Arc::new(solved), expansion: OnceLock::new() })
    }

    /// The number of DOFs.
    pub fn size(&self) -> usize {
        self.solved.reduced.basis.nrows()
    }

    /// Makes response k the sum of column k of `displacement` times u, and of `velocity`, if given, times u̇. Until
    /// this is called, the responses are the displacements of all DOFs.
    pub fn set_responses(&mut self, displacement: &[f64], velocity: Option<&[f64]>) -> Result<()> {
        let (n, count) = (self.size(), displacement.len() / self.size());
        if count == 0 || displacement.len() != n * count {
            fail!(WrongSize, "displacement has {} entries; give whole columns of {n}", displacement.len());
        }
        if count > MOST_RESPONSES {
            fail!(TooLarge, "there are {count} responses; give at most {MOST_RESPONSES} at a time");
        }
        check::finite("displacement", displacement)?;
        if let Some(velocity) = velocity {
            check::length("velocity", velocity.len(), displacement.len())?;
            check::finite("velocity", velocity)?;
        }
        let weights = |k: usize| {
            [Some(displacement), velocity]
                .map(|all| all.map_or_else(|| vec![0.0; n], |all| all[k * n..][..n].to_vec()))
        };
        self.expansion =
            Arc::new(Expansion::new(&self.solved.reduced, &self.solved.modes, count, weights)?).into();
        Ok(())
    }

    fn expansion(&self) -> Result<&Expansion> {
        if let Some(expansion) = self.expansion.get() {
            return Ok(expansion);
        }
        let (n, Solved { reduced, modes }) = (self.size(), &*self.solved);
        let weights = |k: usize| [(0..n).map(|i| f64::from(i == k)).collect(), vec![0.0; n]];
        let expansion = Expansion::new(reduced, modes, n, weights)?;
        Ok(self.expansion.get_or_init(|| Arc::new(expansion)))
    }

    /// The modes by rising `"omega"`, the modulus of the eigenvalue, with `"damping_ratio"`, the eigenvalue and the
    /// shape. A conjugate pair is one entry, and so is each real eigenvalue.
    pub fn modes(&self) -> Result<Results> {
        let (n, Solved { reduced, modes }, mut results) = (self.size(), &*self.solved, Results::default());
        let mut all: Vec<_> =
            modes.own.iter().flat_map(|group| group.poles.iter().map(move |pole| (group, pole))).collect();
        all.sort_by(|a, b| a.1.lambda.norm().total_cmp(&b.1.lambda.norm()));
        let shape = [n, all.len()];
        let [mut real, mut imaginary] = [array("the shapes", &shape)?, array("the shapes", &shape)?];
        for (k, (group, pole)) in all.iter().enumerate() {
            interrupt::check()?;
            let mut mode = vec![C::ZERO; n];
            for (j, [amount, _]) in group.shape(reduced, pole) {
                mode.iter_mut()
                    .zip(&reduced.basis.as_slice()[j * n..])
                    .for_each(|(sum, entry)| *sum += amount * entry);
            }
            let largest = mode
                .iter()
                .fold(C::ZERO, |most, &entry| if entry.norm() > most.norm() { entry } else { most });
            for (place, entry) in (k * n..).zip(mode) {
                let entry = entry.fdiv(largest);
                (real[place], imaginary[place]) = (entry.re, entry.im * pole.lambda.im.signum());
            }
        }
        let each =
            |value: fn(C) -> f64| all.iter().map(|(_, pole)| value(pole.lambda / reduced.unit)).collect();
        results.push_vector("omega", each(C::norm));
        results.push_vector("damping_ratio", each(|lambda| lambda.re.abs() / lambda.norm()));
        results.push_vector("eigenvalue_real", each(|lambda| lambda.re));
        results.push_vector("eigenvalue_imaginary", each(|lambda| lambda.im.abs()));
        results.push_array("shape_real", &shape, real);
        results.push_array("shape_imaginary", &shape, imaginary);
        results.finite()
    }

    /// The steady responses to f = exp(iωt): `"frf_real"` and `"frf_imaginary"`, frequencies by responses.
    pub fn frequency_response(&self, omega: &[f64]) -> Result<Results> {
        let listed = frequencies(omega)?;
        let (expansion, mut results) = (self.expansion()?, Results::default());
        expansion.check_damped()?;
        let shape = [omega.len(), expansion.responses.len()];
        let [mut real, mut imaginary] = [array("the responses", &shape)?, array("the responses", &shape)?];
        for (j, &omega) in omega.iter().enumerate() {
            interrupt::check()?;
            for (place, value) in (j..).step_by(shape[0]).zip(expansion.transfer(omega)) {
                (real[place], imaginary[place]) = (value.re, value.im);
            }
        }
        results.push_vector("omega", listed);
        results.push_array("frf_real", &shape, real);
        results.push_array("frf_imaginary", &shape, imaginary);
        Ok(results)
    }

    /// A statistic of the responses to the one process that `excitation` holds, taken in continuous time. Those from
    /// rest are given at t = 0 and at each of its steps.
    ///
    /// | `kind` | `values` | gives |
    /// | --- | --- | --- |
    /// | `"moments"` | | variances, central frequency and bandwidth, from rest |
    /// | `"covariance"` | | the responses' covariance matrix, from rest |
    /// | `"first_passage"` | barrier\[, second barrier\] | hazards and probabilities, from rest |
    /// | `"stationary"` | | the moments and the covariance matrix in the long run |
    /// | `"spectral_density"` | any number of ω | the stationary spectral density matrix |
    pub fn statistic(&self, kind: &str, excitation: &Variables, values: &[f64]) -> Result<Results> {
        statistics::compute(kind, self.expansion()?, excitation, values)
    }
}
