//! The random inputs of a problem, as a map from standard normal space to the vector that the host sees.

use std::collections::{BTreeMap, HashMap};
use std::ffi::{CStr, CString};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::cholesky::Cholesky;
use super::marginal::Marginal;
use super::process::Process;
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result, check, memory};

/// The most entries of x, and of u.
const MOST_VARIABLES: usize = 10_000_000;

/// Named random variables with their correlations, joined by the Nataf model, and random processes.
///
/// A point u of independent standard normal values maps to z = L u, where L is the lower Cholesky factor of
/// the normal correlations, and each z maps to the x with F(x) = Φ(z). A process takes one entry of x for
/// each of its steps. Every index is a position in x.
///
/// ```
/// let mut variables = fesra::Variables::new();
/// let strength = variables.add("strength", "lognormal", &[300.0, 30.0])?;
/// let load = variables.add("load", "gumbel", &[150.0, 40.0])?;
/// variables.correlate(strength, load, 0.3)?;
/// let medians = variables.to_physical(&[0.0, 0.0])?;
/// assert!((variables.cdf(load, medians[load])? - 0.5).abs() < 1e-14);
/// # Ok::<(), fesra::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Variables {
    /// The position in x of each name.
    indices: HashMap<String, usize>,
    /// The length of x and of u.
    lengths: (usize, usize),
    name_bytes: usize,
    processes: Vec<(Place, Arc<Process>)>,
    /// One for each of `marginals`.
    places: Vec<Place>,
    pub(super) marginals: Vec<Marginal>,
    /// The nonzero correlations of z, by (greater, lesser) position in `marginals`.
    pub(super) correlations: BTreeMap<(usize, usize), f64>,
    /// The correlations as they were given.
    pub(super) pearson: BTreeMap<(usize, usize), f64>,
    /// The factor of the normal correlations. It is made at first use, since a matrix that is still being filled
    /// need not be positive definite.
    factor: OnceLock<Arc<Cholesky>>,
}

/// The name of a variable or process, and its entries in x and u.
#[derive(Clone, Debug)]
struct Place {
    name: CString,
    x: Range<usize>,
    u: Range<usize>,
}

impl Place {
    fn name(&self) -> &str {
        self.name.to_str().unwrap_or_default()
    }
}

/// A point x, with what it takes to carry a gradient there back to standard normal space.
#[derive(Debug)]
pub(crate) struct Mapped {
    pub x: Vec<f64>,
    /// dx/dz of each variable.
    slopes: Vec<f64>,
}

impl Variables {
    /// No variables yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a variable and returns its index. `values` are the mean and the standard deviation, followed
    /// by the lower and upper bound for `"beta"` and `"truncated_normal"`.
    pub fn add(&mut self, name: &str, distribution: &str, values: &[f64]) -> Result<usize> {
        let place = self.next_place(name, 1, 1)?;
        let marginal = Marginal::new(distribution, values)
            .map_err(|error| error.within(format_args!("variable \"{name}\"")))?;
        let index = self.occupy(&place);
        self.places.push(place);
        self.marginals.push(marginal);
        self.factor.take();
        Ok(index)
    }

    /// Appends the ordinates of a Gaussian process at t = dt, 2 dt, ..., and returns the index of the first.
    /// `values` are the steps, dt and the two-sided spectral density for `"white_noise"`; those and the filter's
    /// ω and ζ for `"kanai_tajimi"`; the steps, dt and the columns of a matrix for `"basis"`; or the steps, dt
    /// and each component's α, β, γ, θ, ν and η for `"conte_peng"`.
    pub fn add_process(&mut self, name: &str, kind: &str, values: &[f64]) -> Result<usize> {
        let process = Process::new(kind, values).map_err(|error| within_process(name, error))?;
        let place = self.next_place(name, process.steps(), process.pulses())?;
        let index = self.occupy(&place);
        self.processes.push((place, Arc::new(process)));
        Ok(index)
    }

    /// Changes a process. `"amin_ang"`, `"gamma"` and `"envelope"` modulate its newest term, `"add_filter"`
    /// adds a term that filters the same pulses, and `"mean"` sets its mean.
    pub fn modify_process(&mut self, name: &str, modifier: &str, values: &[f64]) -> Result<()> {
        let Some((_, process)) = self.processes.iter_mut().find(|(place, _)| place.name() == name) else {
            return Err(Error::unknown(
                "process",
                name,
                self.processes.iter().map(|(place, _)| place.name()),
            ));
        };
        *process = Arc::new(process.modified(modifier, values).map_err(|error| within_process(name, error))?);
        Ok(())
    }

    fn next_place(&self, name: &str, entries: usize, standard_entries: usize) -> Result<Place> {
        let Some(c_name) = CString::new(name).ok().filter(|_| !name.is_empty()) else {
            fail!(
                InvalidValue,
                "a variable is named {name:?}; give it a name that is not empty and has no NUL"
            );
        };
        if let Some(index) = self.indices.get(name) {
            fail!(InvalidValue, "variable {index} is already named \"{name}\"; choose another name");
        }
        let (x, u) = self.lengths;
        check::limit("random variables", (x + entries).max(u + standard_entries), MOST_VARIABLES)?;
        self.room()?;
        Ok(Place { name: c_name, x: x..x + entries, u: u..u + standard_entries })
    }

    fn occupy(&mut self, place: &Place) -> usize {
        self.indices.insert(place.name().into(), place.x.start);
        self.lengths = (place.x.end, place.u.end);
        self.name_bytes += place.name().len();
        place.x.start
    }

    /// Sets the Pearson correlation of two variables, in place of any earlier one.
    ///
    /// Pairs may come in any order. That the whole matrix is positive definite is checked when it is used.
    pub fn correlate(&mut self, i: usize, j: usize, rho: f64) -> Result<()> {
        let (a, b) = (self.marginal(i)?, self.marginal(j)?);
        let (first, second) = (self.name(i)?, self.name(j)?);
        let within = |error: Error| error.within(format_args!("correlation of \"{first}\" and \"{second}\""));
        if i == j {
            fail!(InvalidValue, "\"{first}\" cannot be correlated with itself; give two different indices");
        }
        check::require("rho", rho, rho.abs() < 1.0, "strictly between -1 and 1").map_err(within)?;
        let pair = self.pair(i, j)?;
        if rho == 0.0 {
            self.correlations.remove(&pair);
        } else {
            let normal = a.expansion().normal_correlation(b.expansion(), rho).map_err(within)?;
            self.correlations.insert(pair, normal);
        }
        self.pearson.insert(pair, rho);
        self.factor.take();
        Ok(())
    }

    /// The correlation of the normal variables z behind two variables, also called the fictive correlation.
    pub fn normal_correlation(&self, i: usize, j: usize) -> Result<f64> {
        let pair = self.pair(i, j)?;
        Ok(if i == j { 1.0 } else { self.correlations.get(&pair).copied().unwrap_or(0.0) })
    }

    /// The length of x.
    pub fn len(&self) -> usize {
        self.lengths.0
    }

    /// Whether there are no variables.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length of u. It is that of x, unless there is a `"conte_peng"`, or a `"basis"` that is not square.
    pub fn standard_len(&self) -> usize {
        self.lengths.1
    }

    /// The name of the variable or process at an index.
    pub fn name(&self, index: usize) -> Result<&str> {
        Ok(self.c_name(index)?.to_str().unwrap_or_default())
    }

    /// The index of the variable with this name, or of the first ordinate of the process.
    pub fn index(&self, name: &str) -> Result<usize> {
        let places = self.places.iter().chain(self.processes.iter().map(|(place, _)| place));
        let unknown = || Error::unknown("variable", name, places.map(Place::name));
        self.indices.get(name).copied().ok_or_else(unknown)
    }

    /// The x of a point `u` of standard normal space.
    pub fn to_physical(&self, u: &[f64]) -> Result<Vec<f64>> {
        Ok(self.map(u)?.x)
    }

    /// The point of standard normal space of `x`, which must lie strictly inside every variable's range.
    pub fn to_standard(&self, x: &[f64]) -> Result<Vec<f64>> {
        check::length("x", x.len(), self.len())?;
        check::finite("x", x)?;
        let scalars = self.marginals.iter().zip(&self.places);
        let mut z: Vec<f64> = scalars.map(|(marginal, place)| marginal.standard(x[place.x.start])).collect();
        if let Some(i) = z.iter().position(|z| !z.is_finite()) {
            let (name, [lower, upper]) = (self.places[i].name(), self.marginals[i].support());
            fail!(
                InvalidValue,
                "\"{name}\" is {:?}; it must be well inside its range, {lower:?} to {upper:?}",
                x[self.places[i].x.start]
            );
        }
        self.factor()?.solve(&mut z);
        let mut u = self.scatter(&z, vec![0.0; self.standard_len()]);
        for (place, process) in &self.processes {
            let pulses = process.to_standard(&x[place.x.clone()]);
            u[place.u.clone()].copy_from_slice(&pulses.map_err(|error| within_process(place.name(), error))?);
        }
        check::finite("the standard normal point of x", &u)?;
        Ok(u)
    }

    /// Turns the gradient of a function with respect to x into that with respect to u, at the point `u`.
    pub fn gradient_to_standard(&self, u: &[f64], gradient: &[f64]) -> Result<Vec<f64>> {
        check::length("gradient", gradient.len(), self.len())?;
        check::finite("gradient", gradient)?;
        let pulled = self.pull_back(&self.map(u)?, gradient)?;
        check::finite("the gradient in standard normal space", &pulled)?;
        Ok(pulled)
    }

    /// The most that a copy holds, or that a map or one more variable allocates.
    pub(crate) fn bytes(&self) -> usize {
        512 * self.indices.len()
            + 2 * self.name_bytes
            + 128 * self.pearson.len()
            + 48 * self.len().max(self.standard_len())
    }

    /// Refuses those where memory does not reach.
    pub(crate) fn room(&self) -> Result<()> {
        memory::room("the random variables", self.bytes(), 1)
    }

    /// Refuses variables that no analysis can use.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_empty() {
            fail!(WrongSize, "there are no random variables; add at least one first");
        }
        self.room()?;
        self.factor().map(|_| ())
    }

    pub(crate) fn map(&self, u: &[f64]) -> Result<Mapped> {
        check::length("u", u.len(), self.standard_len())?;
        check::finite("u", u)?;
        let mut z = self.gather(u);
        self.factor()?.multiply(&mut z);
        let (mut x, mut slopes) = (vec![0.0; self.len()], Vec::with_capacity(z.len()));
        for ((marginal, place), value) in self.marginals.iter().zip(&self.places).zip(z) {
            let quantile = marginal.at(value);
            if !(quantile.x().is_finite() && quantile.slope.is_finite()) {
                let name = place.name();
                fail!(
                    InvalidValue,
                    "\"{name}\" overflows at the normal value {value:e}; stay nearer the origin"
                );
            }
            x[place.x.start] = quantile.x();
            slopes.push(quantile.slope);
        }
        for (place, process) in &self.processes {
            let ordinates = process.realise(&u[place.u.clone()]);
            check::finite("x", &ordinates).map_err(|error| within_process(place.name(), error))?;
            x[place.x.clone()].copy_from_slice(&ordinates);
        }
        Ok(Mapped { x, slopes })
    }

    /// (dx/du)ᵀ `gradient`.
    pub(crate) fn pull_back(&self, at: &Mapped, gradient: &[f64]) -> Result<Vec<f64>> {
        let mut scalars: Vec<f64> = self
            .places
            .iter()
            .zip(&at.slopes)
            .map(|(place, slope)| gradient[place.x.start] * slope)
            .collect();
        self.factor()?.multiply_transposed(&mut scalars);
        let mut pulled = self.scatter(&scalars, vec![0.0; self.standard_len()]);
        for (place, process) in &self.processes {
            pulled[place.u.clone()].copy_from_slice(&process.pull_back(&gradient[place.x.clone()]));
        }
        Ok(pulled)
    }

    /// The covariance matrix of x, times `vector`.
    pub(crate) fn covariance_times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.len()];
        let (at, sd) = (|i: usize| self.places[i].x.start, |i: usize| self.marginals[i].moments().1);
        let diagonal = (0..self.marginals.len()).map(|i| (i, i, 1.0));
        for (i, j, rho) in
            self.pearson.iter().flat_map(|(&(i, j), &rho)| [(i, j, rho), (j, i, rho)]).chain(diagonal)
        {
            product[at(i)] += rho * sd(i) * (sd(j) * vector[at(j)]);
        }
        for (place, process) in &self.processes {
            // Scaled to unit size, lest it be lost beside the process's mean.
            let pulses = process.pull_back(&vector[place.x.clone()]);
            let size = pulses.iter().fold(f64::MIN_POSITIVE, |most, pulse| most.max(pulse.abs()));
            let ordinates = process.realise(&pulses.iter().map(|pulse| pulse / size).collect::<Vec<_>>());
            for ((out, x), mean) in product[place.x.clone()].iter_mut().zip(ordinates).zip(process.mean()) {
                *out = (x - mean) * size;
            }
        }
        product
    }

    /// The process of a set that holds one process and nothing else.
    pub(crate) fn only_process(&self) -> Result<Arc<Process>> {
        match (&self.processes[..], self.marginals.len()) {
            ([(_, process)], 0) => Ok(Arc::clone(process)),
            (processes, others) => fail!(
                InvalidValue,
                "the variables hold {} processes and {others} other variables; the excitation must be one \
                 process alone (\"form\" takes any mix)",
                processes.len()
            ),
        }
    }

    /// The entries of `u` that belong to `marginals`.
    pub(super) fn gather(&self, u: &[f64]) -> Vec<f64> {
        self.places.iter().map(|place| u[place.u.start]).collect()
    }

    /// `u` with the entries that belong to `marginals` replaced.
    pub(super) fn scatter(&self, scalars: &[f64], mut u: Vec<f64>) -> Vec<f64> {
        self.places.iter().zip(scalars).for_each(|(place, &value)| u[place.u.start] = value);
        u
    }

    pub(crate) fn c_name(&self, index: usize) -> Result<&CStr> {
        match self.process_at(index) {
            Some((place, _)) => Ok(&place.name),
            None => Ok(&self.places[self.position(index)?].name),
        }
    }

    /// The process that an entry of x belongs to, and its step.
    pub(super) fn ordinate(&self, index: usize) -> Option<(&Process, usize)> {
        self.process_at(index).map(|(place, process)| (&**process, index - place.x.start))
    }

    fn process_at(&self, index: usize) -> Option<&(Place, Arc<Process>)> {
        self.processes.iter().find(|(place, _)| place.x.contains(&index))
    }

    pub(super) fn marginal(&self, index: usize) -> Result<&Marginal> {
        Ok(&self.marginals[self.position(index)?])
    }

    /// The key of two entries of x in `correlations`.
    fn pair(&self, i: usize, j: usize) -> Result<(usize, usize)> {
        Ok((self.position(i.max(j))?, self.position(i.min(j))?))
    }

    /// Where an entry of x stands in `marginals`.
    fn position(&self, index: usize) -> Result<usize> {
        if let Some((place, _)) = self.process_at(index) {
            fail!(
                InvalidValue,
                "index {index} is an ordinate of the process \"{}\", which takes entries {} to {} of x; give \
                 the position in x of an ordinary variable",
                place.name(),
                place.x.start,
                place.x.end - 1
            );
        }
        let Ok(position) = self.places.binary_search_by_key(&index, |place| place.x.start) else {
            fail!(OutOfRange, "there is no variable {index}; there are {}, counted from 0", self.len());
        };
        Ok(position)
    }

    pub(super) fn factor(&self) -> Result<&Cholesky> {
        if let Some(factor) = self.factor.get() {
            return Ok(factor);
        }
        let indefinite = |i: usize| {
            let message = format!(
                "the correlations are not positive definite in normal space: those of \"{}\" contradict those \
                 among the variables before it; weaken them, or set the pairs that were left at 0",
                self.places[i].name()
            );
            Error::new(ErrorKind::InvalidValue, message)
        };
        let factor = Cholesky::new(self.marginals.len(), &self.correlations, indefinite)?;
        self.room()?;
        Ok(self.factor.get_or_init(|| Arc::new(factor)))
    }
}

fn within_process(name: &str, error: Error) -> Error {
    error.within(format_args!("process \"{name}\""))
}
