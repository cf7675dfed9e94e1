//! The list of distributions, each with its name and parameters.

use super::family::extreme::{GeneralizedExtreme, Gumbel, Power};
use super::family::gamma_beta::{Beta, Gamma};
use super::family::interface::Built;
use super::family::plain::{Constant, Lognormal, Normal, Uniform};
use super::family::table::Table;
use super::family::truncated::Truncated;
use super::family::truncated_normal::TruncatedNormal;
use super::marginal::Marginal;
use crate::base::error::fail;
use crate::base::{Field, Kind, Result, check, kind};

struct Distribution {
    kind: Kind,
    build: fn(&[f64]) -> Built,
    /// Whether `build` makes the distribution before the cut, from the parameters without `lower` and `upper`.
    is_cut_afterwards: bool,
}

const fn entry(name: &'static str, parameters: &'static [Field], build: fn(&[f64]) -> Built) -> Distribution {
    Distribution {
        kind: Kind { name, parameters, options: &[], results: &[] },
        build,
        is_cut_afterwards: false,
    }
}

/// Each line of `truncatable` also gives `truncated_<name>`, which takes `lower` and `upper` before any defaults.
macro_rules! distributions {
    (plain { $($name:literal ($($field:literal),* $(; $($optional:literal = $preset:literal),*)?) $build:path;)* }
     truncatable { $($whole:literal ($($own:literal),* $(; $shift:literal = $zero:literal)?) $make:path;)* }) => {
        &[
            $(entry($name, &[$(Field::plain($field),)* $($(Field::number($optional, $preset),)*)?], $build),)*
            $(entry($whole, &[$(Field::plain($own),)* $(Field::number($shift, $zero))?], $make),)*
            $(Distribution { is_cut_afterwards: true, ..entry(
                concat!("truncated_", $whole),
                &[$(Field::plain($own),)* Field::plain("lower"), Field::plain("upper"), $(Field::number($shift, $zero))?],
                $make,
            ) },)*
        ]
    };
}

static DISTRIBUTIONS: &[Distribution] = distributions! {
    plain {
        "constant" ("value") Constant::build;
        "uniform" ("mean", "sd") Uniform::build;
        "uniform_by_bounds" ("lower", "upper") Uniform::by_bounds;
        "beta" ("mean", "sd", "lower", "upper") Beta::build;
        "beta_by_shapes" ("alpha", "beta"; "lower" = 0.0, "upper" = 1.0) Beta::by_shapes;
        "table" ("probabilities", "quantiles") Table::build;
        "truncated_normal" ("mean", "sd", "lower", "upper") TruncatedNormal::build;
        "normal" ("mean", "sd") Normal::build;
    }
    truncatable {
        "lognormal" ("mean", "sd"; "shift" = 0.0) Lognormal::build;
        "lognormal_by_log" ("mu", "sigma"; "shift" = 0.0) Lognormal::by_log;
        "lognormal_by_median" ("median", "sigma"; "shift" = 0.0) Lognormal::by_median;
        "gamma" ("mean", "sd"; "shift" = 0.0) Gamma::build;
        "gamma_by_shape" ("shape", "scale"; "shift" = 0.0) Gamma::by_shape;
        "exponential" ("mean", "sd") Power::exponential;
        "exponential_by_rate" ("rate"; "shift" = 0.0) Power::exponential_by_rate;
        "rayleigh" ("mean", "sd") Power::rayleigh;
        "rayleigh_by_scale" ("scale"; "shift" = 0.0) Power::rayleigh_by_scale;
        "gumbel" ("mean", "sd") Gumbel::largest;
        "gumbel_by_location" ("location", "scale") Gumbel::largest_by_location;
        "gumbel_min" ("mean", "sd") Gumbel::smallest;
        "gumbel_min_by_location" ("location", "scale") Gumbel::smallest_by_location;
        "frechet" ("mean", "sd"; "shift" = 0.0) Power::frechet;
        "frechet_by_shape" ("shape", "scale"; "shift" = 0.0) Power::frechet_by_shape;
        "weibull" ("mean", "sd"; "shift" = 0.0) Power::weibull;
        "weibull_by_shape" ("shape", "scale"; "shift" = 0.0) Power::weibull_by_shape;
        "gev" ("mean", "sd", "shape") GeneralizedExtreme::build;
        "gev_by_location" ("location", "scale", "shape") GeneralizedExtreme::by_location;
    }
};

/// The distributions, each with its parameters.
pub(crate) fn kinds() -> Vec<Kind> {
    DISTRIBUTIONS.iter().map(|distribution| distribution.kind).collect()
}

/// The distribution of this name, with these parameters.
pub(super) fn marginal(name: &str, values: &[f64]) -> Result<Marginal> {
    let distribution = kind::find("distribution", name, DISTRIBUTIONS, |entry| entry.kind.name)?;
    let family = if name == "table" { Table::build(values) } else { distribution.family(values) };
    family.and_then(Marginal::new).map_err(|error| error.within(format_args!("distribution \"{name}\"")))
}

impl Distribution {
    fn place(&self, parameter: &str) -> Option<usize> {
        self.kind.parameters.iter().position(|field| field.name == parameter)
    }

    /// The values with the defaults of those left out. All are finite, except that a cut may be at infinity.
    fn complete(&self, given: &[f64]) -> Result<Vec<f64>> {
        let cuts = self.place("lower").filter(|_| self.kind.name.starts_with("truncated_"));
        let Some(lower) = cuts.filter(|_| given.len() <= self.kind.parameters.len()) else {
            return self.kind.complete(given);
        };
        let open = |k: &usize| given.get(*k).is_some_and(|bound| bound.is_infinite());
        let mut values = given.to_vec();
        (lower..lower + 2).filter(open).for_each(|k| values[k] = 0.0);
        let mut values = self.kind.complete(&values)?;
        values[..given.len()].copy_from_slice(given);
        Ok(values)
    }

    fn family(&self, given: &[f64]) -> Built {
        let mut values = self.complete(given)?;
        for name in ["scale", "rate"] {
            self.place(name).map_or(Ok(()), |k| check::positive(name, values[k]))?;
        }
        let bounds = self.place("lower").map(|lower| [values[lower], values[lower + 1]]);
        if let Some(lower) = self.place("lower").filter(|_| self.is_cut_afterwards) {
            values.drain(lower..lower + 2);
        }
        let sd = self.place("sd").map(|k| values[k]);
        sd.map_or(Ok(()), |sd| check::not_negative("sd", sd))?;
        let family = if sd == Some(0.0) { Constant::build(&values)? } else { (self.build)(&values)? };
        match (bounds, family.support()) {
            (Some([lower, upper]), [value, same]) if value == same && !(lower..=upper).contains(&value) => {
                fail!(InvalidValue, "it is the constant {value:?}, which must lie between lower and upper")
            }
            (Some(bounds), [least, most]) if self.is_cut_afterwards && least < most => {
                Truncated::build(family, bounds)
            }
            _ => Ok(family),
        }
    }
}
