//! The maps between standard normal space and x, for points and for gradients.

use super::set::{Variables, within_process};
use crate::base::error::fail;
use crate::base::{Result, check};

/// A point x, with what it takes to carry a gradient there back to standard normal space.
#[derive(Debug)]
pub(crate) struct Mapped {
    pub x: Vec<f64>,
    /// dx/dz of each variable.
    slopes: Vec<f64>,
}

impl Variables {
    /// The x of a point `u` of standard normal space.
    pub fn to_physical(&self, u: &[f64]) -> Result<Vec<f64>> {
        Ok(self.map(u)?.x)
    }

    /// The point of standard normal space of `x`, which must lie strictly inside every variable's range.
    /// A constant must have its value, and its entry of u is 0.
    pub fn to_standard(&self, x: &[f64]) -> Result<Vec<f64>> {
        check::length("x", x.len(), self.len())?;
        check::finite("x", x)?;
        let scalars = self.marginals.iter().zip(&self.places);
        let mut z: Vec<f64> = scalars.map(|(marginal, place)| marginal.point(x[place.x.start])).collect();
        if let Some(i) = z.iter().position(|z| !z.is_finite()) {
            let (name, [lower, upper]) = (self.places[i].name(), self.marginals[i].support());
            if self.marginals[i].is_constant() {
                fail!(
                    InvalidValue,
                    "\"{name}\" is {:?}; it is a constant, and must be {lower:?}",
                    x[self.places[i].x.start]
                );
            }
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

    /// The entries of `u` that belong to `marginals`.
    #[inline]
    pub(super) fn gather(&self, u: &[f64]) -> Vec<f64> {
        self.places.iter().map(|place| u[place.u.start]).collect()
    }

    /// `u` with the entries that belong to `marginals` replaced.
    pub(super) fn scatter(&self, scalars: &[f64], mut u: Vec<f64>) -> Vec<f64> {
        self.places.iter().zip(scalars).for_each(|(place, &value)| u[place.u.start] = value);
        u
    }
}
