//! The random inputs of a problem, as a map from standard normal space to the vector that the host sees.

use std::collections::{BTreeMap, HashMap};
use std::ffi::{CStr, CString};
use std::sync::{Arc, OnceLock};

use super::cholesky::Cholesky;
use super::marginal::Marginal;
use super::normal;
use crate::error::fail;
use crate::{Error, ErrorKind, Result, check};

/// Named random variables with their correlations, joined by the Nataf model.
///
/// A point u of independent standard normal values maps to z = L u, where L is the lower Cholesky factor of
/// the normal correlations, and each z maps to the x with F(x) = Φ(z).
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
    names: Vec<CString>,
    indices: HashMap<String, usize>,
    pub(super) marginals: Vec<Marginal>,
    /// The nonzero correlations of z, by (greater index, lesser index).
    pub(super) correlations: BTreeMap<(usize, usize), f64>,
    /// Made at first use, since a matrix that is still being filled need not be positive definite.
    factor: OnceLock<Result<Arc<Cholesky>>>,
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
        let Some(c_name) = CString::new(name).ok().filter(|_| !name.is_empty()) else {
            fail!(
                InvalidValue,
                "a variable is named {name:?}; give it a name that is not empty and has no NUL"
            );
        };
        if let Some(index) = self.indices.get(name) {
            fail!(InvalidValue, "variable {index} is already named \"{name}\"; choose another name");
        }
        let marginal = Marginal::new(distribution, values)
            .map_err(|error| error.within(format_args!("variable \"{name}\"")))?;
        let index = self.len();
        self.names.push(c_name);
        self.indices.insert(name.into(), index);
        self.marginals.push(marginal);
        self.factor.take();
        Ok(index)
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
        if rho == 0.0 {
            self.correlations.remove(&(i.max(j), i.min(j)));
        } else {
            let normal = a.expansion().normal_correlation(b.expansion(), rho).map_err(within)?;
            self.correlations.insert((i.max(j), i.min(j)), normal);
        }
        self.factor.take();
        Ok(())
    }

    /// The correlation of the normal variables z behind two variables, also called the fictive correlation.
    pub fn normal_correlation(&self, i: usize, j: usize) -> Result<f64> {
        self.marginal(i.max(j))?;
        Ok(if i == j { 1.0 } else { self.correlations.get(&(i.max(j), i.min(j))).copied().unwrap_or(0.0) })
    }

    /// The length of x.
    pub fn len(&self) -> usize {
        self.marginals.len()
    }

    /// Whether there are no variables.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length of u. Each variable adds one entry to u and one to x.
    pub fn standard_len(&self) -> usize {
        self.marginals.len()
    }

    /// The name of a variable.
    pub fn name(&self, index: usize) -> Result<&str> {
        Ok(self.c_name(index)?.to_str().unwrap_or_default())
    }

    /// The index of the variable with this name.
    pub fn index(&self, name: &str) -> Result<usize> {
        let unknown =
            || Error::unknown("variable", name, self.names.iter().map(|name| name.to_string_lossy()));
        self.indices.get(name).copied().ok_or_else(unknown)
    }

    /// The mean and standard deviation of a variable; for a truncated normal one, those after the cut.
    pub fn moments(&self, index: usize) -> Result<(f64, f64)> {
        Ok(self.marginal(index)?.moments())
    }

    /// The probability density of a variable at `x`.
    pub fn pdf(&self, index: usize, x: f64) -> Result<f64> {
        check::finite("x", &[x])?;
        Ok(self.marginal(index)?.pdf(x))
    }

    /// The probability that a variable is at most `x`.
    pub fn cdf(&self, index: usize, x: f64) -> Result<f64> {
        check::finite("x", &[x])?;
        Ok(normal::cdf(self.marginal(index)?.standard(x)))
    }

    /// The probability that a variable exceeds `x`, accurate where 1 − cdf would round to 0.
    pub fn sf(&self, index: usize, x: f64) -> Result<f64> {
        check::finite("x", &[x])?;
        Ok(normal::cdf(-self.marginal(index)?.standard(x)))
    }

    /// The x with cdf(x) = `p`. At 0 and 1 it is an end of the variable's range, which may be infinite.
    pub fn quantile(&self, index: usize, p: f64) -> Result<f64> {
        Ok(self.marginal(index)?.physical(standard_quantile(p)?))
    }

    /// The x with sf(x) = `p`.
    pub fn upper_quantile(&self, index: usize, p: f64) -> Result<f64> {
        Ok(self.marginal(index)?.physical(-standard_quantile(p)?))
    }

    /// The x of a point `u` of standard normal space.
    pub fn to_physical(&self, u: &[f64]) -> Result<Vec<f64>> {
        Ok(self.map(u)?.x)
    }

    /// The point of standard normal space of `x`, which must lie strictly inside every variable's range.
    pub fn to_standard(&self, x: &[f64]) -> Result<Vec<f64>> {
        check::length("x", x.len(), self.len())?;
        check::finite("x", x)?;
        let mut u: Vec<f64> =
            self.marginals.iter().zip(x).map(|(marginal, &x)| marginal.standard(x)).collect();
        if let Some(i) = u.iter().position(|z| !z.is_finite()) {
            let (name, [lower, upper]) = (self.name(i)?, self.marginals[i].support());
            fail!(
                InvalidValue,
                "\"{name}\" is {:?}; it must be well inside its range, {lower:?} to {upper:?}",
                x[i]
            );
        }
        self.factor()?.solve(&mut u);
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

    /// Refuses variables that no analysis can use.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_empty() {
            fail!(WrongSize, "there are no random variables; add at least one first");
        }
        self.factor().map(|_| ())
    }

    pub(crate) fn map(&self, u: &[f64]) -> Result<Mapped> {
        check::length("u", u.len(), self.standard_len())?;
        check::finite("u", u)?;
        let mut x = u.to_vec();
        self.factor()?.multiply(&mut x);
        let mut slopes = Vec::with_capacity(x.len());
        for (i, (marginal, value)) in self.marginals.iter().zip(&mut x).enumerate() {
            let quantile = marginal.at(*value);
            if !(quantile.x().is_finite() && quantile.slope.is_finite()) {
                let name = self.name(i)?;
                fail!(
                    InvalidValue,
                    "\"{name}\" overflows at the normal value {value:e}; stay nearer the origin"
                );
            }
            *value = quantile.x();
            slopes.push(quantile.slope);
        }
        Ok(Mapped { x, slopes })
    }

    /// (dx/du)ᵀ `gradient`.
    pub(crate) fn pull_back(&self, at: &Mapped, gradient: &[f64]) -> Result<Vec<f64>> {
        let mut pulled: Vec<f64> = gradient.iter().zip(&at.slopes).map(|(g, slope)| g * slope).collect();
        self.factor()?.multiply_transposed(&mut pulled);
        Ok(pulled)
    }

    pub(crate) fn c_name(&self, index: usize) -> Result<&CStr> {
        self.marginal(index)?;
        Ok(&self.names[index])
    }

    fn marginal(&self, index: usize) -> Result<&Marginal> {
        let Some(marginal) = self.marginals.get(index) else {
            fail!(OutOfRange, "there is no variable {index}; there are {}, counted from 0", self.len());
        };
        Ok(marginal)
    }

    pub(super) fn factor(&self) -> Result<&Cholesky> {
        let indefinite = |i: usize| {
            let message = format!(
                "the correlations are not positive definite in normal space: those of \"{}\" contradict those \
                 among the variables before it; weaken them, or set the pairs that were left at 0",
                self.names[i].to_string_lossy()
            );
            Error::new(ErrorKind::InvalidValue, message)
        };
        let factor = self
            .factor
            .get_or_init(|| Cholesky::new(self.len(), &self.correlations, indefinite).map(Arc::new));
        factor.as_deref().map_err(Error::clone)
    }
}

fn standard_quantile(p: f64) -> Result<f64> {
    check::require("p", p, (0.0..=1.0).contains(&p), "from 0 to 1")?;
    Ok(normal::quantile(p))
}
