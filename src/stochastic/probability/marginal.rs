//! One random variable's distribution, chosen by name and given by its mean and standard deviation.

use std::sync::{Arc, OnceLock};

use super::family::extreme::{Gumbel, Power};
use super::family::gamma_beta::{Beta, Gamma};
use super::family::plain::{Lognormal, Normal, Uniform};
use super::family::truncated::TruncatedNormal;
use super::family::{Built, Family, Quantile};
use super::nataf::Expansion;
use super::normal;
use crate::base::error::fail;
use crate::base::{Field, Kind, Result, check, kind};

#[derive(Debug)]
struct Distribution {
    kind: Kind,
    build: fn(&[f64]) -> Built,
}

const MOMENTS: &[Field] = &[Field::plain("mean"), Field::plain("sd")];
const BOUNDED: &[Field] =
    &[Field::plain("mean"), Field::plain("sd"), Field::plain("lower"), Field::plain("upper")];

const fn entry(name: &'static str, parameters: &'static [Field], build: fn(&[f64]) -> Built) -> Distribution {
    Distribution { kind: Kind { name, parameters, options: &[], results: &[] }, build }
}

static DISTRIBUTIONS: [Distribution; 12] = [
    entry("normal", MOMENTS, Normal::build),
    entry("lognormal", MOMENTS, Lognormal::build),
    entry("uniform", MOMENTS, Uniform::build),
    entry("beta", BOUNDED, Beta::build),
    entry("gamma", MOMENTS, Gamma::build),
    entry("exponential", MOMENTS, Power::exponential),
    entry("rayleigh", MOMENTS, Power::rayleigh),
    entry("gumbel", MOMENTS, Gumbel::largest),
    entry("gumbel_min", MOMENTS, Gumbel::smallest),
    entry("frechet", MOMENTS, Power::frechet),
    entry("weibull", MOMENTS, Power::weibull),
    entry("truncated_normal", BOUNDED, TruncatedNormal::build),
];

/// The distributions, each with its parameters.
pub(crate) fn kinds() -> Vec<Kind> {
    DISTRIBUTIONS.iter().map(|distribution| distribution.kind).collect()
}

#[derive(Clone, Debug)]
pub(super) struct Marginal {
    distribution: &'static Distribution,
    /// The mean, the sd, and any bounds.
    parameters: Vec<f64>,
    family: Arc<dyn Family>,
    expansion: OnceLock<Arc<Expansion>>,
}

impl Marginal {
    pub fn new(name: &str, values: &[f64]) -> Result<Self> {
        let distribution = kind::find("distribution", name, &DISTRIBUTIONS, |d| d.kind.name)?;
        let built = distribution.kind.complete(values).and_then(|values| Self::build(distribution, values));
        built.map_err(|error| error.within(format_args!("distribution \"{name}\"")))
    }

    fn build(distribution: &'static Distribution, parameters: Vec<f64>) -> Result<Self> {
        check::positive("sd", parameters[1])?;
        let family = (distribution.build)(&parameters)?;
        let (low, high) = (family.at(-3.0).x(), family.at(3.0).x());
        if !(high - low).is_finite() {
            fail!(InvalidValue, "its values overflow; use units that make the mean and sd smaller");
        }
        Ok(Self { distribution, parameters, family, expansion: OnceLock::new() })
    }

    pub fn parameters(&self) -> &[f64] {
        &self.parameters
    }

    /// The same distribution with one parameter changed.
    pub fn with(&self, parameter: usize, value: f64) -> Result<Self> {
        let mut parameters = self.parameters.clone();
        parameters[parameter] = value;
        Self::build(self.distribution, parameters)
    }

    pub fn expansion(&self) -> &Expansion {
        let sd = self.family.has_given_moments().then_some(self.parameters[1]);
        self.expansion.get_or_init(|| Arc::new(Expansion::new(&*self.family, sd)))
    }

    /// The variable's own mean and standard deviation.
    pub fn moments(&self) -> (f64, f64) {
        if self.family.has_given_moments() {
            (self.parameters[0], self.parameters[1])
        } else {
            self.expansion().moments
        }
    }

    pub fn at(&self, z: f64) -> Quantile {
        self.family.at(z)
    }

    pub fn support(&self) -> [f64; 2] {
        self.family.support()
    }

    /// The x with F(x) = Φ(z). An infinite z gives an end of the support.
    pub fn physical(&self, z: f64) -> f64 {
        if z.is_infinite() { self.support()[usize::from(z > 0.0)] } else { self.at(z).x() }
    }

    /// The z with Φ(z) = F(x), which is infinite at and beyond the ends of the support.
    pub fn standard(&self, x: f64) -> f64 {
        match self.support() {
            [lower, _] if x <= lower => f64::NEG_INFINITY,
            [_, upper] if x >= upper => f64::INFINITY,
            _ => self.family.standard(x),
        }
    }

    pub fn pdf(&self, x: f64) -> f64 {
        if let Some(end) = self.support().iter().position(|&end| x == end) {
            return self.family.end_densities()[end];
        }
        // Past 60, φ(z) over even the smallest slope underflows.
        let z = self.standard(x);
        if z.abs() > 60.0 { 0.0 } else { (normal::ln_pdf(z) - self.at(z).slope.ln()).exp() }
    }
}
