//! The distribution of one entry of x, whatever the others are.

use super::set::Variables;
use crate::base::error::fail;
use crate::base::{Result, check};
use crate::stochastic::probability::normal;

impl Variables {
    /// The mean and standard deviation of an entry of x; for a truncated one, those after the cut. A variable
    /// whose variance is infinite is refused.
    pub fn moments(&self, index: usize) -> Result<(f64, f64)> {
        if let Some((process, step)) = self.ordinate(index) {
            return Ok((process.mean()[step], process.sd(step)));
        }
        let Some(moments) = self.marginal(index)?.moments() else {
            fail!(
                InvalidValue,
                "the upper tail of \"{}\" is so heavy that it has no sd; truncate it, or use a method that needs no \
                 moments, such as \"form\"",
                self.name(index)?
            );
        };
        Ok((moments.mean, moments.sd))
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

    /// The bounds of a variable, which may be infinite.
    pub(crate) fn support(&self, index: usize) -> Result<[f64; 2]> {
        Ok(self.marginal(index)?.support())
    }
}

fn standard_quantile(p: f64) -> Result<f64> {
    check::require("p", p, (0.0..=1.0).contains(&p), "from 0 to 1")?;
    Ok(normal::quantile(p))
}
